#include "app/window/restore/speed.h"

#include "analysis/pipeline/faults.h"
#include "analysis/track/scale.h"
#include "analysis/track/speed.h"
#include "app/document/document.h"
#include "app/window/shell/actions.h"
#include "widgets/controls/guarded_box.h"
#include "widgets/controls/panels.h"

#include <QDialog>
#include <QDialogButtonBox>
#include <QDoubleSpinBox>
#include <QFormLayout>
#include <QGuiApplication>
#include <QLabel>
#include <QMainWindow>
#include <QPushButton>
#include <QSettings>
#include <QStatusBar>
#include <QToolButton>

namespace recitar {
namespace {

struct Field {
    QString id;
    QString label;
    QString tip;
    QString suffix;
    double minimum = 0;
    double maximum = 0;
    double step = 1;
    int decimals = 0;
};

/// One speed as a ratio, in cents and in rpm, and the speed that the track's tuning suggests.
class SpeedDialog : public QDialog {
public:
    SpeedDialog(QWidget& parent, Document& document, JobBoard& jobs)
        : QDialog(&parent), m_document(document), m_job(jobs),
          m_speed(m_document.settings().number(speedSetting))
    {
        setWindowTitle(tr("Correct the speed"));
        m_form->addRow(noteLabel(tr("Few 78s were cut at 78 rpm. A new speed changes pitch and "
                                    "length together, and your corrections move with it.")));
        addSpeeds();
        addSuggestion();
        auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel |
                                             QDialogButtonBox::Reset);
        m_refusal->setObjectName("speed-refusal");
        m_refusal->setWordWrap(true);
        m_form->addRow(m_refusal);
        m_form->addRow(buttons);
        describe(buttons->button(QDialogButtonBox::Ok), tr("OK"),
                 tr("Read the recording again at this speed"));
        describe(buttons->button(QDialogButtonBox::Cancel), tr("Cancel"),
                 tr("Keep the speed as it is"));
        describe(buttons->button(QDialogButtonBox::Reset), tr("Reset"),
                 tr("Go back to the speed of the transfer"));
        connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
        connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
        connect(buttons->button(QDialogButtonBox::Reset), &QPushButton::clicked, this,
                [this] { setSpeed(1); });
        setSpeed(m_speed);
        measure();
        resize(fontMetrics().height() * 28, 0);
    }

    double speed() const { return m_speed; }
    double referenceHz() const { return m_reference->value(); }

    /// A click on OK that brought a refusal leaves the dialog open, for it to be read.
    void accept() override
    {
        if (!std::exchange(m_refusedByClick, false)) {
            QDialog::accept();
        }
    }

private:
    QDoubleSpinBox* addField(const Field& field)
    {
        auto* box = new GuardedBox<QDoubleSpinBox>;
        box->explainRefusals([this](const QString& text) {
            m_refusal->setText(text);
            m_refusedByClick = QGuiApplication::mouseButtons() != Qt::NoButton;
        });
        box->setObjectName(field.id);
        box->setDecimals(field.decimals);
        box->setRange(field.minimum, field.maximum);
        box->setSingleStep(field.step);
        box->setSuffix(field.suffix);
        describe(box, QString(field.label).remove('&'), field.tip);
        m_form->addRow(field.label, box);
        return box;
    }

    /// A field whose value outlasts the dialog, because it belongs to the user's turntable or
    /// taste.
    QDoubleSpinBox* addRemembered(const Field& field, double initial)
    {
        QDoubleSpinBox* box = addField(field);
        box->setValue(QSettings().value(field.id, initial).toDouble());
        connect(this, &QDialog::accepted, box,
                [box] { QSettings().setValue(box->objectName(), box->value()); });
        return box;
    }

    void addSpeeds()
    {
        m_form->addRow(headingLabel(tr("Speed")));
        m_transfer =
            addRemembered({"speed-transfer", tr("&Transferred at"),
                           tr("How fast the turntable ran, such as 78, 78.26, 45 or 33.33"),
                           tr(" rpm"), 10, 200, 1, 2},
                          78);
        m_rpm = addField({"speed-rpm", tr("&Play at"), tr("How fast the record should turn"),
                          tr(" rpm"), 2.5, 800, 0.1, 2});
        m_ratio =
            addField({"speed-ratio", tr("R&atio"), tr("Above 1 is faster, higher and shorter"), "",
                      speedSetting.minimum, speedSetting.maximum, 0.001, 4});
        m_cents = addField({"speed-cents", tr("Pitch c&hange"), tr("A semitone is 100 cents"),
                            tr(" cents"), -2400, 2400, 5, 1});
        const auto follow = [this](QDoubleSpinBox* box,
                                   const std::function<double(double)>& toSpeed) {
            connect(box, &QDoubleSpinBox::valueChanged, this,
                    [=, this](double value) { setSpeed(toSpeed(value), box); });
        };
        follow(m_transfer, [this](double) { return m_speed; });
        follow(m_rpm, [this](double rpm) { return rpm / m_transfer->value(); });
        follow(m_ratio, [](double ratio) { return ratio; });
        follow(m_cents, speedFromCents);
    }

    void addSuggestion()
    {
        m_form->addRow(headingLabel(tr("From the tuning")));
        m_reference = addRemembered(
            {"speed-reference", tr("Re&ference A"),
             tr("The pitch that the musicians tuned to: 440 today, often 435 before the 1920s"),
             tr(" Hz"), referenceASetting.minimum, referenceASetting.maximum, 1, 1},
            440);
        if (differIn({&referenceASetting, 1}, m_document.settings(), {})) {
            m_reference->setValue(m_document.settings().number(referenceASetting));
        }
        m_finding->setObjectName("speed-finding");
        m_finding->setMinimumHeight(3 * fontMetrics().lineSpacing());
        m_finding->setAlignment(Qt::AlignTop);
        m_finding->setWordWrap(true);
        m_form->addRow(m_finding);
        m_suggest->setObjectName("speed-suggest");
        m_suggest->setAutoDefault(false);
        describe(m_suggest, tr("Use the suggestion"),
                 tr("Take the nearest speed at which the held notes are in tune"));
        m_form->addRow(QString(), m_suggest);
        connect(m_suggest, &QPushButton::clicked, this,
                [this] { setSpeed(m_speed * speedFromCents(-offsetCents())); });
        connect(m_reference, &QDoubleSpinBox::valueChanged, this, &SpeedDialog::showFinding);
        connect(&m_job, &Job::abandoned, this, &SpeedDialog::showFinding);
    }

    void measure()
    {
        m_job.start(
            [graph = m_document.graph()](const Progress& progress) {
                return tuningOf(graph.tracked(progress), 440, progress);
            },
            [this,
             speed = m_document.settings().number(speedSetting)](std::optional<SideTuning> tuning) {
                m_tuning = tuning;
                if (m_tuning) {
                    m_tuning->cents -= centsBetween(1, speed);
                }
                showFinding();
            });
        showFinding();
    }

    /// How sharp the notes would be at the speed in the fields.
    double offsetCents() const
    {
        return std::remainder(m_tuning->cents + centsBetween(m_reference->value(), 440 * m_speed),
                              100);
    }

    void showFinding()
    {
        m_suggest->setEnabled(m_tuning.has_value());
        if (!m_tuning) {
            m_finding->setText(m_job.running() ? tr("Finding the pitch…")
                                               : tr("Too few notes are held to tell the tuning."));
            return;
        }
        const int cents = qRound(offsetCents());
        const QString state = cents == 0  ? tr("in tune")
                              : cents > 0 ? tr("%1 cents sharp").arg(cents)
                                          : tr("%1 cents flat").arg(-cents);
        m_finding->setText(
            (m_tuning->ofAccompaniment ? tr("At this speed the accompaniment is %1. ")
                                       : tr("At this speed the singer's held notes are %1. "))
                .arg(state) +
            (!m_tuning->reliable()
                 ? tr("The notes agree poorly among themselves, so do not rely on this.")
                 : tr("Tuning tells only the nearest semitone: check the key against the score.")));
    }

    /// The field that is being typed in keeps its text.
    void setSpeed(double speed, const QWidget* typedIn = nullptr)
    {
        m_refusal->clear();
        m_refusedByClick = false;
        m_speed =
            std::round(std::clamp(speed, speedSetting.minimum, speedSetting.maximum) * 1e6) / 1e6;
        for (const auto& [box, value] : {std::pair(m_ratio, m_speed),
                                         {m_rpm, m_speed * m_transfer->value()},
                                         {m_cents, centsBetween(1, m_speed)}}) {
            if (box != typedIn) {
                const QSignalBlocker quiet(box);
                box->setValue(value);
            }
        }
        showFinding();
    }

    Document& m_document;
    Job m_job;
    double m_speed;
    std::optional<SideTuning> m_tuning; ///< Of the transfer as it is, against A at 440 Hz.
    QFormLayout* m_form = new QFormLayout(this);
    QDoubleSpinBox* m_transfer = nullptr;
    QDoubleSpinBox* m_rpm = nullptr;
    QDoubleSpinBox* m_ratio = nullptr;
    QDoubleSpinBox* m_cents = nullptr;
    QDoubleSpinBox* m_reference = nullptr;
    QLabel* m_refusal = headingLabel({});
    bool m_refusedByClick = false;
    QLabel* m_finding = new QLabel;
    QPushButton* m_suggest = new QPushButton(tr("&Use the suggestion"));
};

void askForSpeed(QWidget& parent, Document& document, JobBoard& jobs)
{
    SpeedDialog dialog(parent, document, jobs);
    if (dialog.exec() == QDialog::Accepted) {
        Settings settings = document.settings();
        settings.set(speedSetting, dialog.speed());
        settings.set(referenceASetting, dialog.referenceHz());
        document.changeSettings(QObject::tr("Correct the speed"), settings);
    }
}

} // namespace

Speed::Speed(QMainWindow& window, Document& document, JobBoard& jobs, Actions& actions)
{
    m_action =
        actions.add({Place::RestoreSource, "speed", QObject::tr("Correct the &speed…"),
                     QObject::tr("Play the transfer faster or slower, by ratio, rpm or cents, "
                                 "or by the tuning")},
                    [&window, &document, &jobs] { askForSpeed(window, document, jobs); });
    // A changed speed is easily forgotten, so it stays in view.
    auto* button = new QToolButton;
    button->setAutoRaise(true);
    describe(button, QObject::tr("Speed"),
             QObject::tr("The speed is corrected. Click to change it"));
    window.statusBar()->addPermanentWidget(button);
    button->hide();
    QObject::connect(button, &QToolButton::clicked, m_action, &QAction::trigger);
    QObject::connect(&document, &Document::settingsChanged, button, [&document, button] {
        const double speed = document.settings().number(speedSetting);
        button->setText(QObject::tr("Speed × %1").arg(speed, 0, 'g', 5));
        button->setVisible(speed != 1);
    });
}

} // namespace recitar
