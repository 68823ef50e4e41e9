#include "analysis/restore/stems.h"
#include "tests/app/window/driver.h"
#include "widgets/controls/message_bar.h"
#include "widgets/views/spectrogram_view.h"

#include <QAbstractButton>
#include <QAction>
#include <QApplication>
#include <QComboBox>
#include <QDir>
#include <QDockWidget>
#include <QFile>
#include <QLineEdit>
#include <QMenu>
#include <QMenuBar>
#include <QSpinBox>
#include <QTabBar>
#include <QTextBrowser>
#include <QToolBar>
#include <QToolButton>

using namespace recitar;
using namespace recitar::test;

class ControlsTest : public QObject {
    Q_OBJECT

    std::unique_ptr<Driver> ui;

    Timeline& timeline() { return ui->bench().timeline; }

private slots:
    void init()
    {
        ui = std::make_unique<Driver>();
        ui->open(ui->song());
    }

    void cleanup() { ui.reset(); }

    void aFaderDragIsOneStepAndSettingsCanBeUndone()
    {
        const QWidget* fader = ui->reveal("mix.surface");
        const QPoint middle = ui->centreOf(fader);
        ui->drag({middle - QPoint(fader->width() / 2 - 6, 0), middle});
        VERIFY_NEAR(ui->document().settings().numberOr(surfaceSetting, 99), -24, 3);
        ui->choose("voice-and-accompaniment");
        QVERIFY(ui->document().settings().is(accompanimentSetting, "0"));

        ui->type("declick.threshold", "20,5");
        QCOMPARE(ui->document().settings().number(declickSetting), 20.5);
        ui->type("declick.threshold", "off");
        QVERIFY(ui->document().settings().is(declickSetting, "off"));
        ui->select(0.05, 0.45);
        ui->choose("noise-from-selection");
        VERIFY_NEAR(ui->document().settings().numberOr(noiseToSetting, 99), 0.45, 0.005);
        QVERIFY(ui->history()[0].contains(QRegularExpression("^Surface: -2\\d dB$")));
        QCOMPARE(ui->history()[1], "Whole record");
        QVERIFY(ui->history().contains("Click threshold: off"));
        while (!ui->history().isEmpty()) {
            ui->key(Qt::Key_Z, Qt::ControlModifier);
        }
        QVERIFY(ui->document().settings() == Settings());
    }

    void menusAndControlsKeepTheKeysTheyNeed()
    {
        ui->select(0.8, 1.2);
        const double cursor = timeline().cursor();
        const Interval hz = ui->bench().views.spectrogram().frequencies();
        const auto press = [this](Qt::Key key) {
            QTest::keyClick(ui->window().windowHandle(), key);
        };
        ui->key(Qt::Key_F, Qt::AltModifier);
        press(Qt::Key_Right);
        QCOMPARE(QApplication::activePopupWidget(), ui->window().findChild<QMenu*>("edit-menu"));
        press(Qt::Key_A); // Select all, not Accept.
        QCOMPARE(timeline().selection(), timeline().whole());

        auto* list = ui->window().findChild<QComboBox*>("window-length");
        ui->click(ui->centreOf(list));
        press(Qt::Key_End);
        press(Qt::Key_Return);
        QCOMPARE(list->currentText(), "200 ms");
        list->setFocus(Qt::TabFocusReason);
        ui->key(Qt::Key_Up);
        QCOMPARE(list->currentText(), "130 ms");
        QCOMPARE(timeline().cursor(), cursor);
        QCOMPARE(ui->bench().views.spectrogram().frequencies(), hz);
        QVERIFY(ui->history().isEmpty());

        // A number has no use for letters.
        ui->key(Qt::Key_6);
        ui->reveal("harmonic")->setFocus();
        ui->key(Qt::Key_S);
        QCOMPARE(ui->history(), QStringList{"Mark silent"});
    }

    void tabGoesRoundEveryPanel()
    {
        ui->select(0.8, 1.2);
        for (const QDockWidget* dock : ui->window().findChildren<QDockWidget*>()) {
            ui->reveal(dock->objectName());
            ui->bench().views.editor().setFocus();
            QSet<const QWidget*> reached;
            do {
                ui->key(Qt::Key_Tab);
                QVERIFY2(!reached.contains(ui->window().focusWidget()),
                         qPrintable(dock->objectName() + " traps the focus"));
                reached.insert(ui->window().focusWidget());
            } while (!ui->bench().views.spectrogram().hasFocus());
            for (const QWidget* control : dock->findChildren<QWidget*>()) {
                const auto* button = qobject_cast<const QAbstractButton*>(control);
                const bool byArrows = button != nullptr && button->group() != nullptr;
                QVERIFY2(reached.contains(control) || !control->isVisible() ||
                             !control->isEnabled() || control->focusProxy() != nullptr ||
                             (control->focusPolicy() & Qt::TabFocus) == 0 || byArrows,
                         qPrintable(control->accessibleName()));
            }
            // And it never goes to a panel behind a tab, where it could not be seen.
            for (const QWidget* control : reached) {
                QVERIFY2(control->mapTo(&ui->window(), QPoint()).x() >= 0,
                         qPrintable(control->accessibleName()));
            }
        }
    }

    void everyControlIsNamedExplainedAndWithinReachOfTheKeyboard()
    {
        QStringList faults;
        for (const QWidget* control : ui->window().findChildren<QWidget*>()) {
            const bool operable = control->inherits("QAbstractButton") ||
                                  control->inherits("QSlider") || control->inherits("QComboBox") ||
                                  control->inherits("QAbstractSpinBox");
            const bool qtsOwn = control->objectName().startsWith("qt_") ||
                                control->inherits("QTableCornerButton") ||
                                control->parent()->inherits("QTabBar") ||
                                control->parent()->inherits("QMenuBar");
            const bool decoration = control->testAttribute(Qt::WA_TransparentForMouseEvents);
            if (operable && !qtsOwn && !decoration &&
                (control->toolTip().isEmpty() || control->accessibleName().isEmpty() ||
                 (control->focusPolicy() & Qt::TabFocus) == 0)) {
                faults.append(QString("%1 %2 %3")
                                  .arg(control->metaObject()->className(),
                                       control->accessibleName(), control->toolTip()));
            }
        }
        QList<QKeySequence> taken;
        for (const QAction* action : ui->window().findChildren<QAction*>()) {
            for (const QKeySequence& keys : action->shortcuts()) {
                const QObjectList owners = action->associatedObjects();
                if (taken.contains(keys) || std::ranges::none_of(owners, [](QObject* owner) {
                        return owner->inherits("QMenu");
                    })) {
                    faults.append(keys.toString());
                }
                taken.append(keys);
            }
        }
        QCOMPARE(faults.join("; "), QString());
        VERIFY_AT_MOST(ui->window().minimumSizeHint().width(), 1366);
        VERIFY_AT_MOST(ui->window().minimumSizeHint().height(), 700);

        for (const QTabBar* tabs : ui->window().findChildren<QTabBar*>()) {
            QVERIFY(!tabs->isVisible() || tabs->sizeHint().width() <= tabs->width());
        }

        auto* box = static_cast<QAbstractButton*>(ui->reveal("estimator-lpc"));
        box->setFocus();
        ui->key(Qt::Key_Backtab, Qt::ShiftModifier);
        ui->key(Qt::Key_Tab);
        QVERIFY(box->hasFocus());
        ui->key(Qt::Key_Space);
        QVERIFY(box->isChecked());
    }

    void anActionHasOneNameAndAMenuNoLetterTwice()
    {
        QStringList faults;
        for (const QToolButton* button : ui->window().findChildren<QToolButton*>()) {
            const QAction* action = button->defaultAction();
            if (action == nullptr || button->toolButtonStyle() == Qt::ToolButtonIconOnly) {
                continue;
            }
            QString name = action->text();
            for (const QObject* owner : action->associatedObjects()) {
                name += ' ' + owner->property("title").toString();
            }
            name.remove('&');
            const QString shown = button->text().remove('&').remove(u'…').section(" (", 0, 0);
            if (!std::ranges::all_of(shown.split(' '), [&](const QString& word) {
                    return name.contains(word, Qt::CaseInsensitive);
                })) {
                faults.append(shown + " for " + name);
            }
        }
        for (const QMenu* menu : ui->window().menuBar()->findChildren<QMenu*>()) {
            QString letters;
            for (const QAction* action : menu->actions()) {
                letters += QKeySequence::mnemonic(action->text()).toString().right(1);
            }
            for (const QChar letter : letters) {
                if (letters.count(letter) > 1) {
                    faults.append(menu->title() + " has " + letter + " twice in " + letters);
                }
            }
        }
        faults.removeDuplicates();
        QVERIFY2(faults.isEmpty(), qPrintable(faults.join("; ")));
    }

    void theSpectrumFoldsAwayAndANoticeCoversNoView()
    {
        const QWidget& spectrum = ui->bench().views.spectrum();
        ui->key(Qt::Key_F9);
        QVERIFY(!spectrum.isVisible());
        ui->key(Qt::Key_F9);
        QVERIFY(spectrum.isVisible());
        ui->bench().messages.warn("Mind this");
        QTest::qWait(20);
        const QWidget& notice = ui->bench().views.messageBar();
        QVERIFY(notice.isVisible());
        VERIFY_AT_LEAST(notice.mapTo(&ui->window(), QPoint()).y(),
                        ui->window().centralWidget()->geometry().bottom());
    }

    void thePanelsInFrontAreRemembered()
    {
        const auto inFront = [this](const QString& id) {
            // Qt moves the panels behind a tab out of the window.
            const auto* dock = ui->window().findChild<QWidget*>(id + "-dock");
            return dock->isVisible() && dock->x() >= 0;
        };
        ui->reveal("study-dock");
        QTRY_VERIFY(inFront("spectrum"));
        ui->reveal("review-dock");
        ui->reveal("history-dock");
        ui->window().close();
        ui->restart();
        ui->open(ui->path("song.wav"));
        QTRY_VERIFY(inFront("history") && inFront("review") && !inFront("spectrum"));
        QVERIFY(ui->window().findChild<QAction*>("arrange-restore")->isChecked());
    }

    void eachArrangementHasItsOwnPanels()
    {
        const auto shown = [this] {
            QStringList titles;
            for (const QDockWidget* dock : ui->bench().docks.all()) {
                titles += dock->isHidden() ? QStringList() : QStringList{dock->windowTitle()};
            }
            return titles.join(' ');
        };
        QCOMPARE(shown(), "Spectrum Restore Review Finish Markers History");
        const int width = ui->bench().views.editor().width();
        ui->click(ui->centreOf(ui->reveal("arrange-analyse-button")));
        QCOMPARE(shown(), "Spectrum Envelopes Stages Measure Transform History");
        QTRY_COMPARE(ui->bench().views.editor().width(), width);
        ui->key(Qt::Key_F7);
        QCOMPARE(shown(), "Spectrum Restore Review Finish Markers History");
    }

    void toAnalyseTheSpectrogramHasMostOfASmallScreen()
    {
        ui->window().resize(1366, 740);
        ui->key(Qt::Key_F8);
        const Plot& spectrogram = ui->bench().views.spectrogram();
        QTRY_VERIFY(spectrogram.map().area.height() > 0.6 * 740);
        VERIFY_AT_LEAST(spectrogram.map().area.width(), 0.6 * 1366);
    }

    void aLayoutFromBeforeTheStagesPanelGainsIt()
    {
        ui->key(Qt::Key_F8);
        ui->choose("large-spectrum");
        ui->window().findChild<QDockWidget*>("stages-dock")->setObjectName("warp-dock");
        ui->window().close();
        ui->restart();
        ui->open(ui->path("song.wav"));
        auto* stages = ui->window().findChild<QDockWidget*>("stages-dock");
        QVERIFY(!stages->isHidden());
        QVERIFY(ui->window().tabifiedDockWidgets(stages).contains(
            ui->window().findChild<QDockWidget*>("study-dock")));
        QTest::qWait(20);
        QVERIFY(ui->window().findChild<QAction*>("large-spectrum")->isChecked());
    }

    void exportAndTheHearButtonsShowInANarrowWindow()
    {
        ui->type("shift.semitones", "2");
        ui->key(Qt::Key_6);
        ui->window().resize(1024, 700);
        QTRY_COMPARE(ui->window().width(), 1024);
        for (const QToolBar* bar :
             {&ui->bench().actions.toolBar(), &ui->bench().actions.bottomBar()}) {
            for (QAction* action : bar->actions()) {
                QTRY_VERIFY2(!action->isVisible() || bar->widgetForAction(action)->isVisible(),
                             qPrintable(action->objectName()));
            }
        }
    }

    void aValueOutOfRangeIsRefusedInWordsUntilAGoodOneComes()
    {
        ui->type("declick.threshold", "500");
        QCOMPARE(ui->message(), "Click threshold cannot be “500”: it takes 8 to 40 dB, or off.");
        QVERIFY(ui->history().isEmpty());
        ui->type("declick.threshold", "10");
        QCOMPARE(ui->message(), "");
        QCOMPARE(ui->history(), QStringList{"Click threshold: 10 dB"});

        auto* top = static_cast<QSpinBox*>(ui->reveal("top-level"));
        const int before = top->value();
        top->setFocus();
        top->selectAll();
        ui->enter("300");
        QVERIFY2(ui->message().contains("-120 to 30 dB"), qPrintable(ui->message()));
        QCOMPARE(top->value(), before);
    }

    void aProblemGoesWithItsCause()
    {
        ui->reveal("room.kind")->setFocus();
        ui->key(Qt::Key_End);
        ui->settle();
        QCOMPARE(ui->message(), "“Room” is file, but “Impulse response” names no impulse response");
        // A change that does not cure it leaves it.
        ui->type("eq.bass", "-1");
        ui->settle();
        QVERIFY(ui->message().contains("Impulse response"));
        ui->type("room.file", "absent.wav");
        ui->settle();
        QVERIFY2(QDir::fromNativeSeparators(ui->message()).startsWith(ui->path("absent.wav")),
                 qPrintable(ui->message()));
        ui->type("room.file", "song.wav");
        ui->settle();
        QCOMPARE(ui->message(), "");
        QCOMPARE(ui->history().last(), "Impulse response: song.wav");

        ui->willSetUpExport([](QWidget* dialog) {
            typeInto(dialog, "export-to", "side.m4a");
            QVERIFY(textOf(dialog, "export-note").contains("must end in"));
            typeInto(dialog, "export-to", "side.flac");
            QCOMPARE(textOf(dialog, "export-note"), "");
        });
        ui->choose("export-audio");
        ui->settle();
        QVERIFY(QFile::exists(ui->path("side.flac")));
    }

    void theManualOpensAndItsLinksAndSearchWork()
    {
        ui->choose("walkthrough");
        auto* text = ui->window().findChild<QTextBrowser*>("manual-text");
        QVERIFY(text->isVisible() && text->toPlainText().startsWith("Restoring a side"));
        QTextCursor link = text->document()->find(QRegularExpression("The window(?= is the)"));
        QVERIFY(link.charFormat().isAnchor());
        link.setPosition(link.selectionStart() + 2);
        QTest::mouseClick(text->viewport(), Qt::LeftButton, {}, text->cursorRect(link).center());
        QVERIFY(text->toPlainText().startsWith("The window"));
        auto* search = ui->window().findChild<QLineEdit*>("manual-search");
        QTest::keyClicks(search, "homomorphic vocoder");
        QTest::keyClick(search, Qt::Key_Return);
        QCOMPARE(text->textCursor().selectedText(), "homomorphic vocoder");
    }
};

QTEST_MAIN(ControlsTest)
#include "controls_test.moc"
