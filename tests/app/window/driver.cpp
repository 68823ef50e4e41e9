#include "tests/app/window/driver.h"

#include "analysis/pipeline/export.h"
#include "tests/support/sounds.h"
#include "widgets/controls/message_bar.h"
#include "widgets/views/spectrogram_view.h"
#include "widgets/views/voicing_lane.h"

#include <QApplication>
#include <QComboBox>
#include <QDialog>
#include <QDir>
#include <QDockWidget>
#include <QLineEdit>
#include <QMenu>
#include <QProcess>
#include <QPushButton>
#include <QScrollArea>
#include <QSettings>
#include <QToolButton>
#include <QTreeWidget>
#include <QUndoStack>
#include <QWindow>

namespace recitar::test {

double songPitch(double seconds)
{
    const double vibrato = 1 + 0.025 * std::sin(35 * seconds);
    return seconds > 0.5 && seconds < 1.5   ? 220 * vibrato
           : seconds > 1.9 && seconds < 2.6 ? 330 * vibrato
                                            : 0;
}

Driver::Driver()
{
    // Nothing is read from or left in the folders of whoever runs the tests.
    QDir().mkpath(path("home"));
    qputenv("HOME", path("home").toLocal8Bit());
    qputenv("XDG_CONFIG_HOME", path("config").toLocal8Bit());
    qputenv("XDG_DATA_HOME", path("data").toLocal8Bit());
    qputenv("SDL_AUDIODRIVER", "none");
    if (!qEnvironmentVariableIsSet("RECITAR_TEST_SOUND_SERVER")) {
        // Nothing is played on the loudspeakers of whoever runs the tests.
        qputenv("PULSE_SERVER", "unix:" + path("no-server").toLocal8Bit());
    }
    QSettings::setDefaultFormat(QSettings::IniFormat);
    QSettings::setPath(QSettings::IniFormat, QSettings::UserScope, path("config"));
    QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    setUpApplication();
    QSettings().setValue("aim/whole-record", false);
    QSettings().setValue("toggles/show-follows-hear", false);
    QObject::connect(&m_watch, &QTimer::timeout, [this] { meetDialog(); });
    m_watch.start(10);
    restart();
}

Driver::~Driver()
{
    if (!m_dialogs.empty()) {
        QTest::qFail("A dialog that was expected never came", __FILE__, __LINE__);
    }
}

void Driver::restart()
{
    m_window.reset();
    m_window = std::make_unique<MainWindow>();
    m_window->setWindowState(Qt::WindowNoState);
    m_window->resize(1366, 740);
    m_window->show();
    QVERIFY(QTest::qWaitForWindowActive(m_window.get()));
}

QString Driver::message() const
{
    return bench().views.messageBar().text();
}

QStringList Driver::history() const
{
    QStringList names;
    for (int i = 0; i < document().undoStack().index(); ++i) {
        names.append(document().undoStack().command(i)->actionText());
    }
    return names;
}

QString Driver::song(const QString& name) const
{
    constexpr int rate = 11025;
    writeAudio(path(name).toStdString(),
               mixed(harmonicSound(rate, 3, songPitch, [](double hz) { return 30 / hz; }),
                     whiteNoise(rate, 3, 0.003)),
               {}, {});
    return path(name);
}

void Driver::open(const QString& file)
{
    m_window->start(file);
    settle();
}

void Driver::settle() const
{
    // Twice, because drawing what has arrived may ask for more.
    for (int round = 0; round < 2; ++round) {
        QCoreApplication::processEvents();
        QVERIFY(QTest::qWaitFor([this] { return bench().jobs.idle(); }, 120'000));
    }
}

void Driver::key(int key, Qt::KeyboardModifiers modifiers) const
{
    m_window->activateWindow();
    QVERIFY(QTest::qWaitForWindowActive(m_window.get()));
    QTest::keyClick(m_window->windowHandle(), static_cast<Qt::Key>(key), modifiers);
}

void Driver::choose(const QString& actionId) const
{
    auto* action = m_window->findChild<QAction*>(actionId);
    QVERIFY2(action != nullptr && action->isEnabled(), qPrintable(actionId));
    for (QObject* owner : action->associatedObjects()) {
        if (auto* menu = qobject_cast<QMenu*>(owner)) {
            menu->popup({});
            // Newer Qt takes a click for a dismissal unless the pointer has travelled in the menu.
            const QPoint place = menu->actionGeometry(action).center();
            for (int away = 8; away >= 0; --away) {
                QTest::mouseMove(menu->windowHandle(), place - QPoint(away, 0));
            }
            QTest::mouseClick(menu, Qt::LeftButton, {}, place);
            return;
        }
    }
    QFAIL("The action is in no menu");
}

QWidget* Driver::reveal(const QString& objectName) const
{
    auto* control = m_window->findChild<QWidget*>(objectName);
    for (QWidget* part = control; part != nullptr; part = part->parentWidget()) {
        if (const auto* dock = qobject_cast<QDockWidget*>(part)) {
            if (dock->isHidden()) {
                choose(bench().docks.belongs(dock, Arrangement::Restore) ? "arrange-restore"
                                                                         : "arrange-analyse");
            }
            part->raise();
        } else if (part->isHidden()) {
            part->parentWidget()->findChild<QToolButton*>()->click();
        }
    }
    QTest::qWait(20);
    for (QWidget* part = control; part != nullptr; part = part->parentWidget()) {
        if (auto* area = qobject_cast<QScrollArea*>(part)) {
            area->ensureWidgetVisible(control);
            // In a wide font, a row may not fit, and its square is at the left.
            const QPoint left = control->mapTo(area->widget(), control->rect().center() -
                                                                   QPoint(control->width() / 2, 0));
            area->ensureVisible(left.x(), left.y(), 0, 0);
        }
    }
    return control;
}

void Driver::type(const QString& setting, const QString& text) const
{
    QWidget* control = reveal(setting)->focusProxy();
    control->setFocus();
    key(Qt::Key_A, Qt::ControlModifier);
    QTest::keyClicks(control, text);
    QTest::keyClick(control, Qt::Key_Return);
    bench().views.editor().setFocus();
}

void Driver::enter(const QString& text) const
{
    for (const QChar letter : text) {
        QTest::keyClick(m_window->windowHandle(), letter.toLatin1());
    }
    key(Qt::Key_Return);
    QCoreApplication::processEvents();
}

void Driver::clickRow(const QString& list, int row, int column) const
{
    const auto* rows = static_cast<QTreeWidget*>(reveal(list));
    click(rows->viewport()->mapTo(m_window.get(),
                                  rows->visualRect(rows->model()->index(row, column)).center()));
}

QString Driver::label(const QString& objectName) const
{
    return textOf(m_window.get(), objectName).trimmed();
}

QPoint Driver::at(double seconds, double hz) const
{
    const SpectrogramView& view = bench().views.spectrogram();
    return view.mapTo(m_window.get(), view.map().pixel(seconds, hz).toPoint());
}

QPoint Driver::at(double seconds, Voicing row) const
{
    return bench().views.lane().mapTo(m_window.get(),
                                      bench().views.lane().pixelOf(seconds, row).toPoint());
}

QPoint Driver::centreOf(const QWidget* widget) const
{
    // A layout that is still due would move the widget from under the click. Each one may ask for
    // its parent's.
    for (const QWidget* level = widget; level != nullptr; level = level->parentWidget()) {
        QCoreApplication::sendPostedEvents(nullptr, QEvent::LayoutRequest);
    }
    return widget->mapTo(m_window.get(), widget->rect().center());
}

void Driver::click(QPoint place) const
{
    drag({place});
}

void Driver::doubleClick(QPoint place) const
{
    QTest::mouseDClick(m_window->windowHandle(), Qt::LeftButton, {}, place);
}

void Driver::drag(const std::vector<QPoint>& places, Qt::KeyboardModifiers modifiers,
                  bool release) const
{
    QWindow* handle = m_window->windowHandle();
    QTest::mouseMove(handle, places.front());
    QTest::mousePress(handle, Qt::LeftButton, modifiers, places.front());
    for (std::size_t i = 1; i < places.size(); ++i) {
        for (int step = 1; step <= 4; ++step) {
            QTest::mouseMove(handle, places[i - 1] + (places[i] - places[i - 1]) * step / 4);
        }
    }
    if (release) {
        QTest::mouseRelease(handle, Qt::LeftButton, modifiers, places.back());
    }
}

void Driver::wheel(QPoint place, int notches, Qt::KeyboardModifiers modifiers) const
{
    QWheelEvent event(place, m_window->mapToGlobal(place), {}, {0, 120 * notches}, {}, modifiers,
                      Qt::NoScrollPhase, false);
    QApplication::sendEvent(m_window->windowHandle(), &event);
}

void Driver::select(double fromSeconds, double toSeconds) const
{
    key(Qt::Key_Escape);
    drag({at(fromSeconds, 1000), at(toSeconds, 1000)}, Qt::ShiftModifier);
}

void Driver::willChooseFile(const QString& file)
{
    willMeet([file](QWidget* dialog) {
        auto* name = dialog->findChild<QLineEdit*>("fileNameEdit");
        QVERIFY2(name != nullptr, "This is not a file dialog");
        name->setText(file);
        QTest::keyClick(name, Qt::Key_Return);
    });
}

void Driver::willAnswer(const QString& button)
{
    willMeet([button](QWidget* dialog) {
        for (QPushButton* each : dialog->findChildren<QPushButton*>()) {
            if (each->text().remove('&') == button) {
                QTest::mouseClick(each, Qt::LeftButton);
                return;
            }
        }
        QFAIL(qPrintable("The dialog has no button " + button));
    });
}

void Driver::willMeet(std::function<void(QWidget*)> handle)
{
    m_dialogs.push_back(std::move(handle));
}

void Driver::meetDialog()
{
    auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget());
    if (dialog == nullptr || dialog->property("met").toBool()) {
        return;
    }
    dialog->setProperty("met", true);
    // Outside this timer's call, so that it can meet a dialog that this one opens.
    QTimer::singleShot(0, dialog, [this, dialog] {
        if (dialog->objectName() == "export-dialog") {
            if (const auto setUp = std::exchange(m_setUp, {})) {
                setUp(dialog);
            }
            if (dialog->isVisible() && !m_dialogs.empty() &&
                !dialog->findChild<QLineEdit*>("export-to")->isModified()) {
                press(dialog, "export-choose");
            }
            if (dialog->isVisible()) {
                QTest::keyClick(dialog, Qt::Key_Return);
            }
        } else if (m_dialogs.empty()) {
            QTest::qFail(
                qPrintable("A dialog came that was not expected: " + dialog->windowTitle()),
                __FILE__, __LINE__);
        } else {
            const auto handle = m_dialogs.front();
            m_dialogs.pop_front();
            handle(dialog);
        }
        if (dialog->isVisible()) {
            dialog->reject();
        }
    });
}

void typeInto(QWidget* dialog, const QString& name, const QString& text)
{
    auto* control = dialog->findChild<QWidget*>(name);
    QVERIFY2(control != nullptr, qPrintable(name));
    control->setFocus();
    QWidget* target = control->focusProxy() != nullptr ? control->focusProxy() : control;
    QTest::keyClick(target, Qt::Key_A, Qt::ControlModifier);
    QTest::keyClicks(target, text);
}

void press(QWidget* dialog, const QString& name)
{
    auto* control = dialog->findChild<QWidget*>(name);
    QVERIFY2(control != nullptr, qPrintable(name));
    control = control->focusProxy() != nullptr ? control->focusProxy() : control;
    // Near its left end, where a check box has its square.
    QTest::mouseClick(control, Qt::LeftButton, {}, {8, control->height() / 2});
}

void pick(QWidget* dialog, const QString& name, int row)
{
    auto* box = dialog->findChild<QComboBox*>(name);
    box->setFocus();
    QTest::keyClick(box, Qt::Key_Home);
    for (int step = 0; step < row && box->currentIndex() < row; ++step) {
        QTest::keyClick(box, Qt::Key_Down);
    }
    QCOMPARE(box->currentIndex(), row);
}

QString textOf(const QWidget* dialog, const QString& name)
{
    return dialog->findChild<QWidget*>(name)->property("text").toString();
}

QStringList columnOf(const QWidget* dialog, const QString& list, int column)
{
    const auto* rows = dialog->findChild<QTreeWidget*>(list);
    QStringList texts;
    for (int row = 0; row < rows->topLevelItemCount(); ++row) {
        texts.append(rows->topLevelItem(row)->text(column));
    }
    return texts;
}

QByteArray contentsOf(const QString& file)
{
    QFile opened(file);
    return opened.open(QIODevice::ReadOnly) ? opened.readAll() : QByteArray();
}

bool runCli(const QStringList& arguments)
{
    return QProcess::execute(RECITAR_CLI, arguments) == 0;
}

} // namespace recitar::test
