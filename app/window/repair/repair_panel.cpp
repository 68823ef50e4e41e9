#include "app/window/repair/repair_panel.h"

#include "analysis/pipeline/faults.h"
#include "app/document/document.h"
#include "app/window/repair/repairs.h"
#include "widgets/controls/panels.h"
#include "widgets/controls/setting_text.h"
#include "widgets/plot/timeline.h"
#include "widgets/style/units.h"
#include "widgets/views/trace_plot.h"

#include <QGridLayout>
#include <QHeaderView>
#include <QKeyEvent>
#include <QLabel>
#include <QToolButton>
#include <QTreeWidget>

namespace recitar {
namespace {

constexpr int listedRows = 5;

QString extentOf(const HandRepair& repair)
{
    const double seconds = repair.toSeconds - repair.fromSeconds;
    const QString length =
        seconds < 1 ? QObject::tr("%1 ms").arg(1000 * seconds, 0, 'f', seconds < 0.01 ? 1 : 0)
                    : QObject::tr("%1 s").arg(seconds, 0, 'f', 1);
    return repair.isBox() ? QObject::tr("%1, %2–%3 Hz")
                                .arg(length)
                                .arg(repair.lowHz, 0, 'f', 0)
                                .arg(repair.highHz, 0, 'f', 0)
                          : length;
}

/// Wow is too quick to draw, so it is a band about the drift.
TracePlot::Content speedCurve(const Wow& wow, double seconds)
{
    // Of curvePen(): one hue, solid and dashed.
    constexpr Index solid = 15;
    constexpr Index dashed = 1;
    TracePlot::Content content{.title = QObject::tr("Speed"),
                               .x = {QObject::tr("Time"), "s", {0, seconds}},
                               .y = {QObject::tr("Speed"), "%"}};
    const std::size_t steps =
        std::max({wow.drift.size(), wow.depths.size(), (wow.flutterDepths.size() + 1) / 2});
    for (const int side : {0, -1, 1}) {
        TracePlot::Trace& trace = content.traces.emplace_back(
            TracePlot::Trace{.look = side == 0 ? solid : dashed, .step = wow.stepSeconds});
        for (std::size_t step = 0; step < steps; ++step) {
            const auto at = [](const auto& values, std::size_t place) {
                return values.empty() ? 0.0 : values[std::min(place, values.size() - 1)];
            };
            const double swing =
                std::abs(at(wow.depths, step)) + std::abs(at(wow.flutterDepths, 2 * step));
            trace.values.push_back(static_cast<float>(100 * (at(wow.drift, step) + side * swing)));
        }
    }
    return content;
}

/// Those whose middle no repair has cut out.
std::vector<LockedGroove> groovesLeftIn(const Document& document)
{
    std::vector<LockedGroove> grooves = document.recording()
                                            ? document.recording()->findings().lockedGrooves
                                            : std::vector<LockedGroove>();
    std::erase_if(grooves, [&](const LockedGroove& groove) {
        const double middle = (groove.fromSeconds + groove.toSeconds) / 2;
        return std::ranges::any_of(document.repairs(), [&](const HandRepair& repair) {
            return repair.kind == HandRepair::Kind::CutOut && repair.fromSeconds < middle &&
                   repair.toSeconds > middle;
        });
    });
    return grooves;
}

QToolButton* plainButton(const QString& id, const QString& text, const QString& tip)
{
    auto* button = new QToolButton;
    button->setObjectName(id);
    button->setText(text);
    button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    describe(button, text, tip);
    return button;
}

} // namespace

RepairPanel::RepairPanel(Document& document, Timeline& timeline, JobBoard& jobs, Repairs& repairs)
    : m_document(document), m_page(new QWidget), m_found(noteLabel({})),
      m_steady(plainButton(
          "steady", tr("Steady the speed"),
          tr("Take out the wow, flutter and drift; your corrections move with the sound"))),
      m_speed(new TracePlot),
      m_unlock(plainButton("cut-repeats", tr("Cut out the repeats"),
                           tr("Leave out the turns that the needle played again"))),
      m_list(new QTreeWidget),
      m_remove(plainButton("remove-repair", tr("Remove the chosen repair"),
                           tr("Remove the repair that is chosen in the list (Del)"))),
      m_job(jobs)
{
    m_found->setObjectName("found");
    m_speed->setObjectName("speed-curve");
    m_speed->setFixedHeight(8 * m_speed->fontMetrics().height());
    describe(m_speed, tr("Speed"),
             tr("How fast the record ran along the side; the broken lines are the swing of its wow "
                "and flutter"));
    m_list->setObjectName("repairs");
    m_list->setHeaderLabels({tr("At"), tr("Repair"), tr("Extent")});
    m_list->setRootIsDecorated(false);
    m_list->setUniformRowHeights(true);
    m_list->setSelectionMode(QAbstractItemView::ExtendedSelection);
    m_list->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    m_list->setFixedHeight((listedRows + 2) * (m_list->fontMetrics().height() + 2));
    m_list->installEventFilter(this);
    describe(m_list, tr("Repairs by hand"), tr("Click a repair to go to it; Del removes it"));

    auto* byHand = new QWidget;
    auto* grid = new QGridLayout(byHand);
    grid->setContentsMargins({});
    grid->setSpacing(4);
    for (int place = 0; QAction * action : repairs.actions()) {
        grid->addWidget(buttonFor(action), place / 2, place % 2);
        grid->setColumnStretch(place++ % 2, 1);
    }
    grid->addWidget(m_list, 3, 0, 1, 2);
    grid->addWidget(m_remove, 4, 0, 1, 2);
    QWidget* section =
        folded(tr("Repairs by hand"), tr("Mend one place, and see what you have mended"), byHand);
    auto* column = new QVBoxLayout(m_page);
    column->setContentsMargins({});
    column->setSpacing(5);
    column->addWidget(m_found);
    column->addWidget(m_steady);
    column->addWidget(m_unlock);
    column->addWidget(section);

    connect(m_steady, &QToolButton::clicked, this, [this] {
        Settings settings = m_document.settings();
        settings.set(wowSetting, "auto");
        m_document.changeSettings(changeText(wowSetting, settings), settings);
    });
    connect(m_unlock, &QToolButton::clicked, this,
            [this, &repairs] { repairs.cutOut(groovesLeftIn(m_document)); });
    connect(m_remove, &QToolButton::clicked, this, &RepairPanel::removeChosen);
    connect(m_list, &QTreeWidget::itemSelectionChanged, this,
            [this] { m_remove->setEnabled(!m_list->selectedItems().empty()); });
    for (const auto signal : {&QTreeWidget::itemClicked, &QTreeWidget::itemActivated}) {
        connect(m_list, signal, this, [this, &timeline](QTreeWidgetItem* item) {
            const HandRepair& repair = m_document.repairs().at(m_list->indexOfTopLevelItem(item));
            const Interval span{repair.fromSeconds, repair.toSeconds};
            timeline.select(span);
            timeline.placeCursor(span.from);
            timeline.showAround(span, std::min(10 * span.length(), span.length() + 2));
        });
    }
    connect(&document, &Document::audioChanged, this, [this] {
        m_job.cancel();
        m_wow.reset();
        measureWow();
    });
    connect(&document, &Document::analysisChanged, this, &RepairPanel::measureWow);
    connect(&document, &Document::repairsChanged, this, [this, section] {
        if (m_list->topLevelItemCount() == 0 && !m_document.repairs().empty()) {
            unfold(section);
        }
        showRepairs();
        showFindings();
    });
    showFindings();
    showRepairs();
}

QWidget* RepairPanel::speedPlot() const
{
    return m_speed;
}

/// After the tracker, which is more urgent.
void RepairPanel::measureWow()
{
    showFindings();
    if (m_wow || m_job.running() || !m_document.analysis()) {
        return;
    }
    m_job.start(
        [transfer = m_document.graph().transfer()](const Progress& progress) {
            return wowOf(*transfer->audio.inMemory(), transfer->info, transfer->readWith, progress);
        },
        [this](Wow wow) {
            m_wow = std::move(wow);
            showFindings();
        });
}

void RepairPanel::showFindings()
{
    m_steady->setVisible(m_wow && *m_wow && !m_document.info().wow);
    m_speed->setVisible(m_wow && *m_wow);
    if (m_wow && *m_wow) {
        m_speed->setContent(speedCurve(*m_wow, m_document.audio().seconds()));
    }
    m_unlock->setVisible(!groovesLeftIn(m_document).empty());
    if (!m_document.recording()) {
        m_found->setText(m_document.isOpen() ? tr("Looking for damage…") : QString());
        return;
    }
    QStringList faults;
    for (const std::string& fault :
         faultsFound(*m_document.recording(), m_document.info(), m_wow.value_or(Wow()))) {
        faults.append(toQString(fault));
    }
    m_found->setText(faults.empty() ? tr("Found no damage.")
                                    : tr("Found %1.").arg(faults.join("; ")));
}

void RepairPanel::showRepairs()
{
    m_list->clear();
    for (const HandRepair& repair : m_document.repairs()) {
        m_list->addTopLevelItem(new QTreeWidgetItem(
            {timeText(repair.fromSeconds, 3), labelOf(repair.kind), extentOf(repair)}));
    }
    m_list->scrollToBottom();
    m_remove->setEnabled(false);
}

void RepairPanel::removeChosen()
{
    HandRepairs kept;
    for (int row = 0; const HandRepair& repair : m_document.repairs()) {
        if (!m_list->topLevelItem(row++)->isSelected()) {
            kept.push_back(repair);
        }
    }
    m_document.changeRepairs(m_list->selectedItems().size() > 1 ? tr("Remove repairs")
                                                                : tr("Remove a repair"),
                             std::move(kept));
}

bool RepairPanel::eventFilter(QObject* /*watched*/, QEvent* event)
{
    if (event->type() != QEvent::ShortcutOverride && event->type() != QEvent::KeyPress) {
        return false;
    }
    // For the window, these keys change the track.
    const int key = static_cast<QKeyEvent*>(event)->key();
    if (key != Qt::Key_Delete && key != Qt::Key_Backspace) {
        return false;
    }
    if (event->type() == QEvent::KeyPress) {
        removeChosen();
    }
    event->accept();
    return true;
}

} // namespace recitar
