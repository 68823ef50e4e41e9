#include "analysis/pipeline/export.h"
#include "tests/app/window/driver.h"
#include "tests/support/resonant_vowels.h"
#include "widgets/plot/drawing.h"
#include "widgets/plot/figure.h"
#include "widgets/style/theme.h"

#include <QApplication>
#include <QCheckBox>
#include <QClipboard>
#include <QDialog>
#include <QDockWidget>
#include <QLabel>
#include <QPainter>
#include <QRegularExpression>
#include <QSpinBox>
#include <QXmlStreamReader>

using namespace recitar;
using namespace recitar::test;

class PlotsTest : public QObject {
    Q_OBJECT

    std::unique_ptr<Driver> ui;

    SpectrumView& spectrum() const { return ui->bench().views.spectrum(); }

    QPoint inWindow(QPointF pixel) const
    {
        return spectrum().mapTo(&ui->window(), pixel.toPoint());
    }

    void hover(QPoint place) const { QTest::mouseMove(ui->window().windowHandle(), place); }

    void tick(const QString& name) const
    {
        QWidget* box = ui->reveal(name);
        ui->click(box->mapTo(&ui->window(), QPoint(8, box->height() / 2)));
        ui->settle();
    }

    QStringList legend() const
    {
        QStringList labels;
        for (const LegendEntry& entry : spectrum().figureLegend()) {
            labels.append(entry.label);
        }
        return labels;
    }

    QByteArray exported(const QString& action, const QString& name) const
    {
        ui->willChooseFile(ui->path(name));
        ui->choose(action);
        ui->settle();
        return contentsOf(ui->path(name));
    }

    /// The cell of a CSV file in the first row whose first cell is at least `x`.
    static double cell(const QByteArray& csv, double x, int column)
    {
        for (const QByteArray& row : csv.split('\n').mid(1)) {
            if (row.split(',').front().toDouble() >= x) {
                return row.split(',').value(column).toDouble();
            }
        }
        return std::nan("");
    }

private slots:
    void init()
    {
        ui = std::make_unique<Driver>();
        // 160 Hz with a vibrato of 5.5 Hz and 30 cents, which is 12 dB quieter from 1.3 s on.
        const Curve pitch = [](double t) {
            return t > 0.2 && t < 1.8
                       ? 160 * std::exp2(0.025 * std::sin(2 * std::numbers::pi * 5.5 * t))
                       : 0;
        };
        Audio audio = mixed(
            harmonicSound(8000, 2, pitch,
                          [](double hz) { return 3 * resonantVowels[3].amplitude(hz, 8000); }),
            whiteNoise(8000, 2, 1e-4));
        for (float& sample : std::span(audio.samples).subspan(10400)) {
            sample /= 4;
        }
        writeAudio(ui->path("vowel.wav").toStdString(), audio, {}, {});
        ui->open(ui->path("vowel.wav"));
        ui->key(Qt::Key_F8);
        ui->choose("large-spectrum");
        QTest::qWait(30);
        ui->click(ui->at(0.8, 500));
        ui->settle();
        // These tests count the curves of the estimators.
        ui->choose("show-noise");
    }

    void cleanup() { ui.reset(); }

    void aLargeSpectrumIsAMainView()
    {
        ui->window().resize(1366, 700);
        QTRY_COMPARE(ui->window().size(), QSize(1366, 700));
        const auto& views = ui->bench().views;
        QTRY_COMPARE(spectrum().width(), views.editor().width());
        VERIFY_AT_LEAST(spectrum().height(), 150);
        QVERIFY(ui->window().findChild<QWidget*>("history-dock")->x() >= 0);
        ui->key(Qt::Key_F7);
        QTRY_VERIFY(views.spectrumDock().x() >= views.editor().width());
        auto* history = ui->window().findChild<QDockWidget*>("history-dock");
        QVERIFY(ui->window().tabifiedDockWidgets(&views.spectrumDock()).contains(history));
    }

    void theSpectrumZoomsByItselfAndReadsOut()
    {
        const PlotMap home = spectrum().map();
        const QPoint place = inWindow(home.pixel(1790, home.y.at(0.95)));
        ui->wheel(place, 4);
        VERIFY_AT_MOST(spectrum().map().x.length(), 0.7 * home.x.length());
        QVERIFY(ui->bench().views.spectrogram().frequencies() == home.x);
        hover(place);
        VERIFY_NEAR(spectrum().readOut().section(' ', 0, 0).toDouble(), 1790, 15);
        VERIFY_NEAR(spectrum().readOut().section("True envelope: ", 1).remove(" dB").toDouble(),
                    ui->bench().envelopes.curves().front().envelope.curve.at(1790), 0.7);
        ui->wheel(place, 2, Qt::ShiftModifier);
        VERIFY_AT_MOST(spectrum().map().y.length(), 0.7 * home.y.length());
        const double fromHz = spectrum().map().x.from;
        ui->drag({place, place - QPoint(60, 0)});
        VERIFY_AT_LEAST(spectrum().map().x.from, fromHz + 30);
        ui->doubleClick(place);
        QVERIFY(spectrum().map().x == home.x && spectrum().map().y == home.y);
    }

    void familiesAreTickedAndOneIsPointedAtOrShownAlone()
    {
        const QPen look = spectrum().figureLegend().back().pen;
        tick("family-lpc");
        QCOMPARE(legend().size(), 6);
        QCOMPARE(spectrum().figureLegend().back().pen, look);
        const int order = ui->bench().envelopes.curves().front().envelope.order;
        QCOMPARE(legend()[1], QString("LPC, order %1").arg(order));
        QCOMPARE(ui->label("order-lpc"), QString("order %1").arg(order));

        hover(ui->centreOf(ui->reveal("estimator-lpc")));
        QTRY_VERIFY(spectrum().legendStrip().entries()[2].pen.color().alpha() < 100);
        QCOMPARE(spectrum().legendStrip().entries()[1].pen.color().alpha(), 255);
        const QPoint entry = inWindow(spectrum().legendStrip().places()[2].center());
        ui->click(entry);
        QCOMPARE(legend().size(), 2);
        QVERIFY(legend()[1].startsWith("LPC (Burg)"));
        ui->click(ui->centreOf(ui->reveal("alone-lpc-burg")));
        QCOMPARE(legend().size(), 6);
        ui->click(ui->centreOf(ui->reveal("no-estimators")));
        QCOMPARE(legend(), QStringList{"Original"});
    }

    void everyEstimatorHasItsOwnLookAndAPlaceInTheLegend()
    {
        ui->bench().envelopes.setFamilyTicked({}, true);
        ui->settle();
        QTRY_COMPARE(legend().size(), 19);
        const LegendStrip& strip = spectrum().legendStrip();
        for (std::size_t i = 0; i < strip.entries().size(); ++i) {
            QCOMPARE(std::ranges::count(strip.entries(), strip.entries()[i].pen, &LegendEntry::pen),
                     1);
            VERIFY_AT_MOST(strip.places()[i].bottom(), spectrum().map().area.top());
        }
    }

    void aHeldCurveStaysWhileTheCursorMoves()
    {
        ui->key(Qt::Key_H, Qt::ShiftModifier);
        ui->click(ui->at(1.6, 500));
        ui->settle();
        const QList<LegendEntry> entries(spectrum().legendStrip().entries().begin(),
                                         spectrum().legendStrip().entries().end());
        const QString held = legend().back();
        QVERIFY2(held.contains(QRegularExpression(
                     "^Held: True envelope, order \\d+; vowel, Original at 0:00.")),
                 qPrintable(held));
        QCOMPARE(entries[2].pen.color(), entries[1].pen.color());
        QVERIFY(entries[2].pen != entries[1].pen);
        const QByteArray csv = exported("export-spectrum", "spectrum.csv");
        QVERIFY(csv.startsWith("frequency_hz,\"Original (dB)\",\"True envelope, order "));
        VERIFY_NEAR(cell(csv, 1000, 3) - cell(csv, 1000, 2), 12, 1);
        ui->open(ui->song());
        QCOMPARE(legend().back(), held);
        ui->choose("release-curves");
        QCOMPARE(legend().size(), 2);
    }

    void aFileOpensOnAHeldNoteAndTheRowChoosesItsEnvelopes()
    {
        ui->open(ui->song());
        VERIFY_NEAR(ui->bench().timeline.cursor(), 1, 0.05);
        QVERIFY(legend().back().startsWith("True envelope"));
        ui->key(Qt::Key_F7);
        QVERIFY(ui->window().findChild<QWidget*>("estimators-button")->isVisible());
        ui->choose("tick-lpc");
        ui->settle();
        QCOMPARE(legend().size(), 3);
    }

    void ridgesLieOnAGreyPicture()
    {
        const auto grey = [this] {
            return qIsGray(ui->bench().views.spectrogram().colours().last());
        };
        QVERIFY(!grey());
        ui->choose("ridges");
        QVERIFY(grey());
        ui->choose("ridges");
        QVERIFY(!grey());
    }

    void notesFollowTheSidesReference()
    {
        if (!canRenderSvg()) {
            QSKIP("This build has no Qt SVG");
        }
        ui->choose("note-axis");
        // 160 Hz is 51 cents below E3 at an A of 440, and that note itself at 427.
        ui->type("tuning.reference", "427");
        ui->select(0.3, 1.2);
        ui->settle();
        QVERIFY2(ui->label("pitch-measures").contains(QRegularExpression("E3 [+-]0[0-4]")),
                 qPrintable(ui->label("pitch-measures")));
        QCOMPARE(ui->bench().views.spectrogram().notesReferenceHz(), 427.0);
        QVERIFY(exported("export-view", "notes.svg").contains(">C4<"));
    }

    void anExportedSpectrogramHasNoSelection()
    {
        if (!canRenderSvg()) {
            QSKIP("This build has no Qt SVG");
        }
        ui->choose("envelopes");
        const auto shapes = [this](const QString& name) {
            return exported("export-view", name).count("<rect");
        };
        ui->key(Qt::Key_End);
        const auto plain = shapes("plain.svg");
        VERIFY_AT_LEAST(plain, 1);
        ui->select(0.3, 1.2);
        QCOMPARE(shapes("selected.svg"), plain);
    }

    void aPitchLineFarOutShowsEverySwing()
    {
        // Half a minute in 200 pixels, where a cycle of the vibrato is about one pixel.
        PitchTrack track;
        for (Index i = 0; i < frameAt(30); ++i) {
            track.push_back(
                {static_cast<float>(300 + 20 * std::sin(38 * frameTime(i))), Voicing::Voiced});
        }
        QImage image(200, 100, QImage::Format_ARGB32);
        image.fill(0);
        QPainter painter(&image);
        drawPitchLine(painter, {image.rect(), {0, 30}, {250, 350}}, track);
        for (int x = 2; x < 198; ++x) {
            QVERIFY(qAlpha(image.pixel(x, 32)) > 0 && qAlpha(image.pixel(x, 68)) > 0);
        }
    }

    void figuresAreWhiteSizedAndTitledInADarkTheme()
    {
        if (!canRenderSvg()) {
            QSKIP("This build has no Qt SVG");
        }
        ui->choose("theme-dark");
        ui->willMeet([](QWidget* dialog) {
            dialog->findChild<QSpinBox*>("plot-width")->setValue(127);
            QTest::keyClick(dialog, Qt::Key_Return);
        });
        ui->choose("plot-size");
        ui->reveal("stages-dock");
        ui->settle();
        for (const auto& [action, words] :
             {std::pair<QString, QStringList>{
                  "export-view",
                  {"Frequency (Hz)", "Time (min:s)", "Unvoiced", "Pitch", ">0:01.0<"}},
              {"export-spectrum",
               {"Level (dB)", "Frequency (Hz)", ">-40<", "True envelope, order"}},
              {"export-stage-plot-3", {"Quefrency (ms)", "Track 1"}}}) {
            const QByteArray svg = exported(action, action + ".svg");
            QXmlStreamReader reader(svg);
            while (!reader.atEnd()) {
                reader.readNext();
            }
            QVERIFY(!reader.hasError());
            for (const QString& word : words) {
                QVERIFY2(svg.contains(word.toUtf8()), qPrintable(word));
            }
            QVERIFY(exported(action, action + ".csv").count('\n') > 100);
        }
        const QImage picture = QImage::fromData(exported("export-spectrum", "spectrum.png"));
        QCOMPARE(picture.size(), QSize(1500, 1181));
        QCOMPARE(picture.pixelColor(1499, 1180), QColor(Qt::white));
        QCOMPARE(picture.pixelColor(1433, 147), QColor(Qt::white));
        QVERIFY(exported("export-spectrum", "spectrum.pdf").contains("/MediaBox [0 0 360"));
        QVERIFY(isDark(spectrum().palette()));
        ui->choose("theme-light");
        QTRY_VERIFY(!isDark(spectrum().palette()));
    }

    void theExportedSpectrogramShowsTheNote()
    {
        ui->key(Qt::Key_E);
        const QImage picture = QImage::fromData(exported("export-view", "view.png"));
        const auto lightnessAt = [&](double across) {
            const QRect strip(qRound(across * picture.width()), picture.height() / 2, 20,
                              picture.height() / 4);
            return picture.copy(strip)
                .scaled(1, 1, {}, Qt::SmoothTransformation)
                .pixelColor(0, 0)
                .lightness();
        };
        VERIFY_AT_LEAST(lightnessAt(0.35), lightnessAt(0.16) + 30);
    }

    void formantsAreDrawnReadAndThoseOfTheCommandLine()
    {
        const auto near = [&](double hz) {
            ui->bench().views.spectrogram().flush();
            return ui->window().grab(QRect(ui->at(1, hz) - QPoint(0, 2), QSize(20, 5))).toImage();
        };
        const QImage plain = near(1790);
        ui->key(Qt::Key_D, Qt::ShiftModifier);
        ui->settle();
        QVERIFY(near(1790) != plain);
        const QString values = ui->label("formant-values");
        VERIFY_NEAR(values.section("F1 ", 1).section(' ', 0, 0).toDouble(), 550, 27);
        VERIFY_NEAR(values.section("F3 ", 1).section(' ', 0, 0).toDouble(), 2520, 125);
        QVERIFY(runCli({"formants", ui->path("vowel.wav"), "-o", ui->path("cli.csv")}));
        const QByteArray csv = exported("export-formants", "formants.csv");
        QCOMPARE(csv, contentsOf(ui->path("cli.csv")));
        VERIFY_NEAR(cell(csv, 1, 3), 1790, 90);
        QVERIFY(!runCli({"formants", ui->path("vowel.wav"), "-o", ui->path("cli.txt")}));
        QVERIFY(runCli({"marks", ui->path("vowel.wav"), "-o", ui->path("marks.csv")}));
        VERIFY_NEAR(contentsOf(ui->path("marks.csv")).count('\n'), 1.6 * 160, 12);

        ui->select(0.5, 1.1);
        ui->key(Qt::Key_S);
        ui->click(ui->at(0.8, 500));
        ui->settle();
        QVERIFY(ui->label("formant-values").startsWith("None"));
    }

    void theVibratoOfASelectionIsShownAndCopied()
    {
        ui->reveal("pitch-measures");
        ui->select(0.3, 1.2);
        ui->settle();
        QVERIFY2(ui->label("pitch-measures").contains("Vibrato 5.5 Hz"),
                 qPrintable(ui->label("pitch-measures")));
        ui->choose("copy-measures");
        ui->settle();
        const QStringList values =
            QApplication::clipboard()->text().section('\n', 1, 1).split('\t');
        VERIFY_NEAR(values.at(3).toDouble(), 160, 0.5);
        VERIFY_NEAR(values.at(7).toDouble(), 30, 1.5);
    }

    void modulationSpectraShowWhichEstimatorFlickers()
    {
        if (!canRenderSvg()) {
            QSKIP("This build has no Qt SVG");
        }
        tick("estimator-true-envelope-2d");
        ui->select(0.3, 1.2);
        ui->choose("modulation");
        ui->settle();
        const QByteArray csv = exported("export-modulation", "modulation.csv");
        QCOMPARE(csv.count('\n'), 10);
        VERIFY_AT_MOST(cell(csv, 125, 2), cell(csv, 125, 1) - 6);
        QVERIFY(exported("export-modulation", "modulation.svg").contains("2 to 3 kHz"));
    }
};

QTEST_MAIN(PlotsTest)
#include "plots_test.moc"
