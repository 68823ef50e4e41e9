#include "analysis/base/error.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/batch/input.h"
#include "analysis/pipeline/project/saved_side.h"
#include "analysis/pipeline/renderer.h"
#include "analysis/pitch/trackers.h"
#include "analysis/signal/math/random.h"
#include "app/document/playing/listening.h"
#include "app/document/playing/play_stream.h"
#include "app/document/sounds.h"
#include "app/document/tiles.h"
#include "tests/support/check.h"
#include "tests/support/projects.h"
#include "tests/support/sounds.h"

#include <QUndoStack>

#include <thread>

#include <QSignalSpy>

using namespace recitar;
using namespace recitar::test;

namespace {

constexpr int rate = 8000;

double melody(double seconds)
{
    return std::fmod(seconds, 1.5) < 0.4 ? 0 : 220 + 6 * std::sin(35 * seconds);
}

Audio song(double seconds)
{
    return mixed(harmonicSound(rate, seconds, melody, [](double hz) { return 30 / hz; }),
                 whiteNoise(rate, seconds, 0.003));
}

LazyAudio soundFrom(Audio audio)
{
    return lazyAudioOf(std::make_shared<const Audio>(std::move(audio)));
}

struct Rig {
    JobBoard board;
    Document document{board};
    Sounds sounds{document, board};

    explicit Rig(Audio audio, const Settings& settings = {}, PitchTrack track = {})
    {
        Side side{.settings = settings, .voices = {{.pending = track.empty()}}};
        side.setTrack(std::move(track));
        const Transfer transfer{std::make_shared<const Audio>(std::move(audio))};
        document.open({std::make_shared<const Transfer>(transfer)}, side.fitted(transfer.audio));
    }

    explicit Rig(const Project& project)
    {
        Side side{project.audioPath, {}, project.settings, {{.pending = false}}};
        side.setTrack(project.track);
        document.open(Reading::of(project.audioPath, project.settings, {}), side);
    }

    /// Made without the document's cache.
    Audio fresh(Part part) const
    {
        return Renderer(document.recording(), document.sharedTrack(), document.settings())
            .render(part);
    }

    bool settle() const
    {
        return QTest::qWaitFor([this] { return board.idle(); }, 120'000);
    }

    void mark(FrameRange frames, Voicing voicing)
    {
        document.edit("Mark", setVoicing(document.track(), document.candidates(), frames, voicing));
    }

    void set(const Setting& setting, std::string_view value)
    {
        Settings settings = document.settings();
        settings.set(setting, value);
        document.changeSettings("Set", settings);
    }
};

} // namespace

class DocumentTest : public QObject {
    Q_OBJECT

private slots:
    void theNewestJobWinsAndTheOlderIsStopped()
    {
        JobBoard board;
        Job job(board);
        const auto stopped = std::make_shared<std::atomic<bool>>(false);
        std::vector<int> results;
        const auto take = [&](int value) { results.push_back(value); };
        job.start(
            [stopped](const Progress& progress) {
                try {
                    for (;; std::this_thread::yield()) {
                        progress.check();
                    }
                } catch (const Cancelled&) {
                    *stopped = true;
                }
                return 1;
            },
            take);
        job.start([](const Progress&) { return 2; }, take);
        job.follow([](const Progress&) { return 3; }, take);
        job.follow([](const Progress&) { return 4; }, take);
        QTRY_VERIFY(board.idle() && *stopped);
        QCOMPARE(results, (std::vector{2, 4}));

        QString failure;
        connect(&board, &JobBoard::failed, this, [&](const QString& text) { failure = text; });
        job.start([](const Progress&) -> int { throw Error("the cause"); }, take);
        QTRY_COMPARE(failure, QString("the cause"));
    }

    void whatTheEndOfAJobThrowsIsTold()
    {
        JobBoard board;
        Job job(board);
        QSignalSpy failures(&board, &JobBoard::failed);
        job.start([](const Progress&) { return 1; }, [](int) { throw Error("too late"); });
        QTRY_COMPARE(failures.size(), 1);
        QCOMPARE(failures[0][0], "too late");
        QVERIFY(board.idle());
    }

    void changesThatWaitForTheFileAreAllMade()
    {
        const Folder folder;
        Rig rig(writeStereoProject(folder));
        rig.set(settingNamed("source.undo-riaa"), "on");
        rig.set(settingNamed("source.curve"), "custom");
        rig.set(settingNamed("mix.voice"), "-3");
        rig.document.changeSetting("Speed", speedSetting, "1.25");
        rig.document.changeSetting("Speed", speedSetting, "1");
        QVERIFY(rig.document.rereading() && rig.settle());
        const Settings all =
            settingsOf("source.channel=left source.undo-riaa=on source.curve=custom mix.voice=-3");
        QVERIFY(rig.document.settings() == all);
        QVERIFY(rig.document.audio().samples == readAudio(folder / "a.wav", all).audio.samples);
    }

    void undoKeepsNoAudioAndReadsTheFileAgain()
    {
        const Folder folder;
        const Project project = writeStereoProject(folder);
        Rig rig(project);
        QVERIFY(rig.settle());
        const Audio first = readWhole(rig.sounds.sound(sound_id::restored));
        rig.document.switchSettings();
        for (const auto& [name, value] : {std::pair{"source.channel", "right"},
                                          {"source.speed", "1.25"},
                                          {"source.curve", "custom"}}) {
            const std::weak_ptr earlier = rig.document.graph().recorded().inMemory();
            rig.set(settingNamed(name), value);
            QVERIFY(rig.settle());
            QTRY_VERIFY(earlier.expired());
        }
        rig.document.undoStack().setIndex(0);
        QVERIFY(rig.document.track() == project.track && !rig.sounds.upToDate());
        QVERIFY(rig.settle() && rig.sounds.upToDate() && !rig.document.isModified());
        QVERIFY(readWhole(rig.sounds.sound(sound_id::restored)).samples == first.samples);
    }

    void anUndoThatNeedsAFileThatHasGoneSaysSoAndCanBeSaved()
    {
        const Folder folder;
        const Project project = writeStereoProject(folder);
        Rig rig(project);
        rig.set(speedSetting, "1.25");
        QVERIFY(rig.settle());
        std::filesystem::remove(project.audioPath);
        const QSignalSpy failures(&rig.board, &JobBoard::failed);
        rig.document.undoStack().undo();
        QVERIFY(rig.settle() && !rig.sounds.upToDate());
        VERIFY_MENTIONS(failures.value(0).value(0).toString().toStdString(), "a.wav");
        writeSide(folder / "b.recitar", {rig.document.side()});
        QCOMPARE(readProject(folder / "b.recitar").track, project.track);
        rig.document.undoStack().redo();
        QVERIFY(rig.settle() && rig.sounds.upToDate());
    }

    void bothSetsOfSettingsKeepWhatWasMeasuredForThem()
    {
        Rig rig(song(3), settingsOf("horn.extend=on"));
        QVERIFY(rig.settle());
        const auto hornOfA = rig.document.graph().ready(output::colour).get();
        const std::weak_ptr heldForA = rig.document.graph().ready(output::colour);
        rig.document.switchSettings();
        rig.set(declickSetting, "20");
        QVERIFY(rig.settle());
        const std::weak_ptr heldForB = rig.document.graph().ready(output::colour);
        QVERIFY(hornOfA != nullptr && heldForB.lock().get() != hornOfA);
        for (const auto& held : {heldForA, heldForB, heldForA}) {
            rig.document.switchSettings();
            QVERIFY(!rig.document.analysing() && !held.expired());
            QVERIFY(rig.document.graph().ready(output::colour) == held.lock() && rig.settle());
        }
    }

    void fadersAndEditsTogetherGiveWhatAFreshRenderDoes()
    {
        Rig rig(song(4));
        QVERIFY(rig.settle());
        const std::vector<std::pair<const char*, const char*>> changes{
            {"mix.voice", "-3"},    {"mix.accompaniment", "-6"}, {"eq.high-pass", "200"},
            {"mix.surface", "-20"}, {"surface.reduction", "12"}, {"mix.accompaniment", "off"},
            {"engine", "miller"}};
        for (Index first = 50; const auto& [name, value] : changes) {
            rig.set(settingNamed(name), value);
            rig.mark({first, first + 30}, Voicing::Silent);
            first += 70;
            QVERIFY(rig.settle());
            QVERIFY2(readWhole(rig.sounds.sound(sound_id::restored)).samples ==
                         rig.fresh(Part::Restored).samples,
                     name);
            QVERIFY2(readWhole(rig.sounds.sound(sound_id::removed)).samples ==
                         rig.fresh(Part::Removed).samples,
                     name);
        }
    }

    void partialRendersEqualAFullRender_data()
    {
        QTest::addColumn<QString>("engine");
        QTest::newRow("harmonic") << "harmonic";
        QTest::newRow("miller") << "miller";
    }

    void partialRendersEqualAFullRender()
    {
        QFETCH(QString, engine);
        Settings settings;
        settings.set(engineSetting, engine.toStdString());
        Rig rig(song(6), settings);
        QVERIFY(rig.settle());
        for (Index step = 0; step < 10; ++step) {
            const Audio before = readWhole(rig.sounds.sound(sound_id::restored));
            const auto first = static_cast<Index>(900 * randomUniform(1, step));
            const FrameRange frames{first,
                                    first + 5 + static_cast<Index>(90 * randomUniform(2, step))};
            if (step % 4 == 3) {
                rig.document.edit("Up", transposePitch(rig.document.track(), frames, 1.5));
            } else {
                rig.mark(frames, static_cast<Voicing>(step % 4));
            }
            QVERIFY(rig.settle());
            const Audio partial = readWhole(rig.sounds.sound(sound_id::restored));
            const Audio full = rig.fresh(Part::Restored);
            QVERIFY(partial.samples == full.samples);
            const SampleRange near{full.sampleAt(frameTime(frames.begin) - 1),
                                   full.sampleAt(frameTime(frames.end) + 1)};
            for (Index n = 0; n < full.size(); ++n) {
                QVERIFY(near.contains(n) || full.samples[n] == before.samples[n]);
            }
        }
    }

    void correctionsSurviveAnotherTrackerAndUndoBringsBackTheTrack()
    {
        const Audio audio = song(3);
        const PitchTrack saved = trackOf(audio, [](double) { return 123; });
        Rig rig(audio, {}, saved);
        QVERIFY(rig.settle());
        QVERIFY(rig.document.track() == saved);
        rig.mark({100, 120}, Voicing::Unvoiced);
        const PitchTrack corrected = rig.document.track();
        rig.set(trackerSetting,
                rig.document.settings().is(trackerSetting, "cepstral") ? "melody" : "cepstral");
        QVERIFY(rig.settle());
        QCOMPARE(rig.document.track()[110].voicing, Voicing::Unvoiced);
        VERIFY_NEAR(rig.document.track()[160].pitchHz, melody(frameTime(160)), 5);
        rig.document.undoStack().undo();
        QVERIFY(rig.document.track() == corrected);
        rig.document.undoStack().undo();
        QVERIFY(rig.document.track() == saved && !rig.document.isModified());
    }

    void aChangeGivesTheTrackThatTheCommandLineGives_data()
    {
        QTest::addColumn<QString>("value");
        QTest::addColumn<bool>("tracksAgain");
        QTest::newRow("declick.threshold") << "20" << true;
        QTest::newRow("source.channel") << "right" << true;
        QTest::newRow("source.speed") << "1.25" << true;
        QTest::newRow("mix.accompaniment") << "0" << false;
    }

    void aChangeGivesTheTrackThatTheCommandLineGives()
    {
        QFETCH(QString, value);
        QFETCH(bool, tracksAgain);
        const std::string name = QTest::currentDataTag();
        const Folder folder;
        const Project project = writeStereoProject(folder);
        Rig rig(project);
        QVERIFY(rig.settle());
        rig.set(settingNamed(name), value.toStdString());
        QVERIFY(rig.settle());
        Input input(folder / "a.recitar", {.settings = {{name, value.toStdString()}}});
        QVERIFY(rig.document.settings() == input.settings());
        QVERIFY(rig.document.track() == *input.track());
        QCOMPARE(rig.document.track()[100].pitchHz < 300, tracksAgain);
        QVERIFY(std::ranges::any_of(rig.document.track(), &PitchFrame::manual));
        QVERIFY(readWhole(rig.sounds.sound(sound_id::restored)).samples ==
                input.renderer()->render(Part::Restored).samples);
    }

    void undoingAnEditMadeBeforeTheTrackerFinishedGivesTheTrackersFrames()
    {
        Rig rig(song(3));
        rig.mark({100, 200}, Voicing::Unvoiced);
        QVERIFY(rig.settle());
        QCOMPARE(rig.document.track()[150].voicing, Voicing::Unvoiced);
        rig.document.undoStack().undo();
        QVERIFY(rig.document.track() == rig.document.analysis()->track);
    }

    void heldAnalysisWaitsButNotForEver()
    {
        Rig rig(song(1));
        const std::stop_source neverReleased;
        connect(&rig.document, &Document::opened, this,
                [&] { rig.document.holdAnalysis(neverReleased.get_token()); });
        const QDeadlineTimer hold(400);
        rig.document.open({rig.document.graph().transfer()}, Side().fitted(rig.document.audio()));
        QVERIFY(rig.document.analysing() && rig.settle());
        QVERIFY(hold.hasExpired() && !rig.document.side().pending());
    }

    void cancelledAnalysisCanBeTakenUp()
    {
        Rig rig(song(3));
        rig.board.foremost()->cancel();
        QVERIFY(rig.board.idle() && !rig.sounds.upToDate() && !rig.sounds.catchingUp());
        rig.document.analyseAgain();
        QVERIFY(rig.settle());
        QVERIFY(rig.sounds.upToDate() && !rig.document.isModified());
    }

    void theStreamLoopsAndChangesSoundWithoutAStep()
    {
        const LazyAudio up = soundFrom({rate, std::vector(rate, 0.5F)});
        PlayStream stream(up, {1000, 3000}, 2000, true);
        std::vector<float> heard(6000);
        stream.pull(std::span(heard).first(1500));
        stream.exchange(amplified(up, -1));
        stream.setLooping(false);
        stream.pull(std::span(heard).subspan(1500));
        QCOMPARE(heard[1499], 0.5F);
        QCOMPARE(heard[2000], -0.5F);
        QCOMPARE(heard[3500], 0.0F);
        for (std::size_t n = 1; n < heard.size(); ++n) {
            VERIFY_NEAR(heard[n], heard[n - 1], 0.02);
        }
        QCOMPARE(stream.positionAfter(500), 2500);
        QCOMPARE(stream.positionAfter(1200), 1200);
        QVERIFY(!stream.positionAfter(3000));
    }

    void theToneHasTheTracksPitchInAnySpan()
    {
        const Audio audio = song(2);
        const auto track = std::make_shared<const PitchTrack>(
            trackOf(audio, [](double seconds) { return seconds > 0.5 ? 311 : 0; }));
        const LazyAudio tone = pitchTone(track, rate, audio.size(), 0.1);
        const Audio whole = readWhole(tone);
        VERIFY_NEAR(SpectrumAnalyser(rate, 0.5, 8).spectrum(whole.samples, rate).at(311), -20, 0.1);
        VERIFY_AT_MOST(levelDb(between(whole, 0, 0.49)), -150);
        QVERIFY(tone.read({9001, 9500}, {}).samples ==
                Excerpt(whole.samples, {9001, 9500}).samples);
    }

    void loudnessIsMatchedWithoutTheRests()
    {
        Audio quiet = sine(rate, 6, 300, 0.05);
        std::fill_n(quiet.samples.begin(), 3 * rate, 0.0F);
        VERIFY_NEAR(
            matchingGain(soundFrom(quiet), soundFrom(sine(rate, 6, 500, 0.2)), quiet.range()), 4,
            0.05);
    }

    void theFirstViewIsOfTheBandThatTheMusicOccupies()
    {
        const auto upTo = [](double topHz) {
            return mixed(
                harmonicSound(48000, 2, melody, [=](double hz) { return hz < topHz ? 0.02 : 0; }),
                whiteNoise(48000, 2, 0.005));
        };
        VERIFY_NEAR(survey(upTo(3800)).bandHz, 5000, 700);
        VERIFY_NEAR(survey(upTo(12000)).bandHz, 15000, 1000);
        VERIFY_NEAR(survey(upTo(3800)).loudestDb, -34, 2);
        QCOMPARE(survey({4000, {0}}).bandHz, 2000);
    }

    void aToneLiesOnItsOwnRowOnEitherAxis()
    {
        JobBoard board;
        TileCache cache(board, 2 << 20);
        cache.reset(spectraOf(soundFrom(sine(rate, 60, 1000, 0.5)), 0.06), 60);
        QList<QRgb> greys;
        for (int shade = 0; shade < 256; ++shade) {
            greys.append(qRgb(shade, shade, shade));
        }
        for (const bool logarithmic : {false, true}) {
            const TileStyle style{250, 4000, logarithmic, 300, -60, 0, greys};
            for (int second = 10; second < 20; ++second) {
                cache.tilesFor(second, second + 1, 500, style);
                QTRY_VERIFY(board.idle());
            }
            const QImage image = cache.tilesFor(19, 20, 500, style).back().image;
            const int row = logarithmic ? 150 : 240;
            VERIFY_NEAR(qRed(image.pixel(5, row)), 255 * (60 - 6) / 60.0, 4);
            VERIFY_AT_MOST(qRed(image.pixel(5, row + 20)) + qRed(image.pixel(5, row - 20)), 10);
            VERIFY_AT_MOST(cache.bytesHeld(), 2 << 20);
        }
    }

    void aClickStaysVisibleFarOut()
    {
        Audio audio{rate, std::vector<float>(60 * rate)};
        audio.samples[123'457] = 1;
        const auto columns = spectraOf(soundFrom(audio), 0.02)({5, 10, 6, 4000}, {});
        VERIFY_AT_LEAST(columns[1].at(2000), -35);
        VERIFY_AT_MOST(columns[2].at(2000), floorDb);
    }
};

QTEST_GUILESS_MAIN(DocumentTest)
#include "document_test.moc"
