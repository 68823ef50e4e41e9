#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/export.h"
#include "analysis/pipeline/renderer.h"
#include "analysis/signal/math/random.h"
#include "tests/app/window/driver.h"
#include "tests/app/window/sound/sound_server.h"
#include "tests/support/sounds.h"
#include "widgets/views/spectrum_view.h"
#include "widgets/views/waveform_view.h"

#include <QAction>
#include <QUndoStack>

using namespace recitar;
using namespace recitar::test;

namespace {

/// Seeded use of the window that never waits for background work.
class RandomUser {
public:
    RandomUser(Driver& ui, int seed) : m_ui(ui), m_seed(seed) {}

    int below(Index count) { return static_cast<int>(randomBits(m_seed, m_draws++) % count); }
    /// How often Space has started playback.
    int plays() const { return m_plays; }

    void act(int steps)
    {
        for (int step = 0; step < steps; ++step) {
            const int kind = below(26);
            if (kind < 5) {
                pressOneOf({Qt::Key_1,         Qt::Key_2, Qt::Key_3, Qt::Key_4, Qt::Key_5,
                            Qt::Key_6,         Qt::Key_V, Qt::Key_U, Qt::Key_S, Qt::Key_I,
                            Qt::Key_W,         Qt::Key_N, Qt::Key_A, Qt::Key_P, Qt::Key_F5,
                            Qt::Key_Backspace, Qt::Key_X, Qt::Key_7, Qt::Key_8, Qt::Key_K});
            } else if (kind < 11) {
                drag();
            } else if (kind < 13) {
                pressOneOf({Qt::Key_Z, Qt::Key_Y, Qt::Key_Up, Qt::Key_Down}, Qt::ControlModifier);
            } else if (kind < 15) {
                zoom();
            } else if (kind < 17) {
                pressOneOf({Qt::Key_F, Qt::Key_G, Qt::Key_H, Qt::Key_L, Qt::Key_O, Qt::Key_R,
                            Qt::Key_M, Qt::Key_T, Qt::Key_Escape, Qt::Key_End, Qt::Key_Home,
                            Qt::Key_BracketLeft, Qt::Key_BracketRight});
            } else if (kind < 19) {
                pressOneOf({Qt::Key_O, Qt::Key_R, Qt::Key_M, Qt::Key_L, Qt::Key_F, Qt::Key_K},
                           Qt::ShiftModifier);
            } else if (kind < 21) {
                finish();
            } else if (kind < 23) {
                const bool cuts = below(2) == 0;
                pressOneOf(cuts ? std::vector<int>{Qt::Key_T}
                                : std::vector<int>{Qt::Key_F7, Qt::Key_F8, Qt::Key_D, Qt::Key_E},
                           cuts ? Qt::ControlModifier : Qt::NoModifier);
            } else if (kind < 25) {
                analyse();
            } else {
                playAndStop();
            }
            QCoreApplication::processEvents();
        }
    }

private:
    QPoint place()
    {
        const QWidget& top = m_ui.bench().views.waveform();
        const QSize room = m_ui.bench().views.editor().size() - QSize(0, top.y());
        return top.mapTo(&m_ui.window(), QPoint{below(room.width()), below(room.height())});
    }

    void pressOneOf(const std::vector<int>& keys, Qt::KeyboardModifiers modifiers = {})
    {
        m_ui.key(keys[below(std::ssize(keys))], modifiers);
    }

    void drag()
    {
        const bool selecting = below(3) == 0;
        m_ui.drag({place(), place(), place()}, selecting ? Qt::ShiftModifier : Qt::NoModifier);
    }

    /// In time or in frequency, and often as far as it goes.
    void zoom()
    {
        const Qt::KeyboardModifiers axis = below(2) == 0 ? Qt::ShiftModifier : Qt::NoModifier;
        const int notches = std::array{-500, -20, -3, 3, 20, 500}[below(6)];
        m_ui.wheel(place(), notches, Qt::ControlModifier | axis);
    }

    /// A fader, the equaliser, the horn, the cut or a repair's setting, as their controls set them.
    void finish()
    {
        const std::vector<std::pair<const char*, std::vector<const char*>>> choices{
            {"mix.accompaniment", {"off", "0", "-12"}},
            {"mix.surface", {"off", "-20"}},
            {"mix.bed", {"off", "-20"}},
            {"eq.high-pass", {"off", "120"}},
            {"eq.bell1", {"0", "6"}},
            {"horn.extend", {"on", "off"}},
            {"horn.flatten", {"0", "80"}},
            {"cut.fade-in", {"0", "0.2"}},
            {"surface.reduction", {"12", "30"}},
            {"source.speed", {"1", "0.8", "1.25"}},
            {"harmonic.model", {"on", "off"}}};
        const auto& [name, values] = choices[below(std::ssize(choices))];
        Settings settings = m_ui.document().settings();
        settings.set(settingNamed(name), values[below(std::ssize(values))]);
        m_ui.document().changeSettings(name, settings);
    }

    /// The stages, and the editing of envelopes with a stroke across the spectrum.
    void analyse()
    {
        const std::array ids{"stage-pitch",     "stage-frame",    "stage-response",
                             "stage-synthesis", "stage-residual", "stage-sinusoids",
                             "stage-cepstra",   "edit-formants",  "draw-envelope",
                             "draw-envelope",   "use-miller"};
        m_ui.window().findChild<QAction*>(ids.at(below(std::ssize(ids))))->trigger();
        if (m_ui.bench().envelopeEditing.editor().mode() == EnvelopeEditor::Mode::Draw) {
            m_ui.settle();
            const QPoint middle = m_ui.centreOf(&m_ui.bench().views.spectrum());
            m_ui.drag({middle, middle + QPoint(below(90), below(30))});
        }
    }

    void playAndStop()
    {
        for (int presses = 1 + below(5); presses > 0; --presses) {
            m_ui.key(Qt::Key_Space);
            m_plays += m_ui.window().findChild<QAction*>("play")->text() == "&Stop" ? 1 : 0;
            QTest::qWait(below(3) * 5);
        }
    }

    Driver& m_ui;
    int m_seed;
    Index m_draws = 0;
    int m_plays = 0;
};

} // namespace

/// RECITAR_TEST_SEED gives another run.
class StressTest : public QObject {
    Q_OBJECT

    SoundServer server;
    std::unique_ptr<Driver> ui;
    int seed = 7 + qEnvironmentVariableIntValue("RECITAR_TEST_SEED");
    /// The first track is of the sound with any repair that came before it, also once that is
    /// undone.
    bool trackedWithRepairs = false;

    /// Returns as soon as the file is the document, with its analysis still to come.
    void openDiscarding(const QString& file)
    {
        ui->document().undoStack().setClean();
        QEventLoop loop;
        // The result of a gesture may still arrive, and would rightly be asked about.
        connect(&ui->document().undoStack(), &QUndoStack::indexChanged, &loop,
                [this] { ui->document().undoStack().setClean(); });
        connect(&ui->document(), &Document::opened, &loop, &QEventLoop::quit);
        ui->window().start(file);
        loop.exec();
        QVERIFY(ui->document().analysing());
        trackedWithRepairs = false;
    }

    /// No stale result is left in the document, and undo leads back to the tracker's track.
    void verifyDocument(const PitchTrack& automatic)
    {
        ui->settle();
        const double highestHz = ui->document().audio().rate / 2.0;
        for (const PitchFrame& frame : ui->track()) {
            QVERIFY(frame.voiced() ? frame.pitchHz >= lowestPitchHz && frame.pitchHz < highestHz
                                   : frame.pitchHz == 0);
        }
        const Document& document = ui->document();
        QVERIFY(readWhole(ui->bench().sounds.sound(sound_id::restored)).samples ==
                Renderer(document.recording(), document.sharedTrack(), document.settings())
                    .render(Part::Restored)
                    .samples);
        const QStringList done = ui->history();
        for (qsizetype steps = done.size(); steps > 0; --steps) {
            ui->key(Qt::Key_Z, Qt::ControlModifier);
        }
        if (trackedWithRepairs) {
            ui->key(Qt::Key_F5);
        }
        ui->settle();
        QVERIFY2(ui->track() == automatic, qPrintable(done.join(", ")));
    }

private slots:
    void initTestCase() { server.start(11025); }

    void init()
    {
        ui = std::make_unique<Driver>();
        ui->open(ui->song());
        connect(&ui->document(), &Document::repairsChanged, this, [this] {
            trackedWithRepairs |=
                ui->document().side().pending() && !ui->document().repairs().empty();
        });
    }

    void cleanup() { ui.reset(); }

    void randomUseLeavesASoundDocumentThatCanAllBeUndone()
    {
        const PitchTrack automatic = ui->track();
        RandomUser user(*ui, seed);
        openDiscarding(ui->song("second.wav"));
        user.act(250);
        VERIFY_AT_LEAST(ui->history().size(), 5);
        QVERIFY(user.plays() > 0 || !server.running());
        verifyDocument(automatic);
    }

    void filesOpenedDuringAnalysisLeaveNothingBehind()
    {
        const PitchTrack automatic = ui->track();
        const auto write = [this](const QString& name, int rate, double seconds) {
            const auto pitch = [](double at) { return songPitch(std::fmod(at, 3)); };
            writeAudio(ui->path(name).toStdString(),
                       harmonicSound(rate, seconds, pitch, [](double hz) { return 30 / hz; }), {},
                       {});
            return ui->path(name);
        };
        const std::array files{write("long.wav", 8000, 30), write("short.wav", 48000, 0.02),
                               write("wide.wav", 44100, 2)};
        RandomUser user(*ui, seed);
        for (int round = 0; round < 12; ++round) {
            openDiscarding(files[round % files.size()]);
            user.act(user.below(2) * user.below(20));
        }
        openDiscarding(ui->path("song.wav"));
        user.act(10);
        verifyDocument(automatic);

        // The window closes with work in hand.
        openDiscarding(files.front());
    }
};

QTEST_MAIN(StressTest)
#include "stress_test.moc"
