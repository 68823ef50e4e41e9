#include "analysis/base/error.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/export.h"
#include "analysis/pipeline/graph/graph.h"
#include "analysis/pipeline/steps/table.h"
#include "analysis/repair/recording.h"
#include "analysis/signal/math/random.h"
#include "tests/support/check.h"
#include "tests/support/discs.h"
#include "tests/support/graphs.h"
#include "tests/support/projects.h"

#include <future>
#include <latch>

using namespace recitar;
using namespace recitar::test;
using namespace std::chrono_literals;

namespace {

constexpr int sampleRate = 8000;

Graph graphOfSong(const QString& settings = "", Index budget = 50'000'000)
{
    static const Audio song =
        withHiss(vowel(sampleRate, 8, [](double t) { return phrase(std::fmod(t, 3)); }));
    return graphOf(song, [](double t) { return phrase(std::fmod(t, 3)); }, settings, budget);
}

Graph changed(const Graph& graph, const QString& settings)
{
    Side side = graph.side();
    side.settings = settingsOf(settings);
    return graph.with(side);
}

Graph silenced(const Graph& graph, FrameRange frames)
{
    PitchTrack track = graph.track();
    std::fill_n(&track[frames.begin], frames.size(), PitchFrame{.manual = true});
    Side side = graph.side();
    side.setTrack(track);
    return graph.with(side);
}

/// Passes the original on, reads the track within a tenth of a second, and tells of each render.
Sound watched(const Graph& graph, const std::function<void(const Rendering&)>& seen,
              Cost cost = Cost::High)
{
    const auto make = [=](const StepInputs&) -> StepResult {
        return {.render =
                    [=](const Rendering& at) {
                        seen(at);
                        return asOutputs(at[0].part(at.span));
                    },
                .inputFor = [](SampleRange span) { return span.widened(sampleRate / 10); },
                .cost = cost};
    };
    return graph.sound({.outputs = {SoundName{cost == Cost::High ? "watched" : "cheap"}},
                        .inputs = {output::original, output::voices},
                        .make = make},
                       "");
}

/// A render that holds still until it is let go, on a thread of its own.
struct HeldRender {
    std::latch begun{1};
    std::atomic<bool> released = false;
    std::atomic<int> renders = 0;
    std::stop_source stop;
    Sound sound = watched(graphOfSong(), [this](const Rendering& at) {
        if (renders++ == 0) {
            for (begun.count_down(); !released; std::this_thread::sleep_for(1ms)) {
                at.progress.check();
            }
        }
    });
    SampleRange span{1000, 9000};
    std::future<Excerpt> first = readAside(Progress(stop.get_token()));

    HeldRender() { begun.wait(); }
    ~HeldRender() { released = true; }

    std::future<Excerpt> readAside(const Progress& progress = {})
    {
        return std::async(std::launch::async, [=, this] { return sound.read(span, progress); });
    }
};

} // namespace

class GraphTest : public QObject {
    Q_OBJECT

private slots:
    void everyInputIsMadeByOneStep()
    {
        std::map<std::string_view, int> makers;
        for (const Step& step : steps()) {
            for (const OutputName& output : step.outputs) {
                QCOMPARE(++makers[output.name], 1);
            }
        }
        for (const Step& step : steps()) {
            QVERIFY(step.make);
            for (const OutputName& output : step.otherwise) {
                QCOMPARE(makers[output.name], 1);
            }
            for (const Step::Input& input : step.inputs) {
                QCOMPARE(makers[input.name], 1);
            }
        }
    }

    void aChangeMakesStaleWhatReadsIt_data()
    {
        QTest::addColumn<QString>("base");
        QTest::addColumn<QString>("change");
        QTest::addColumn<QString>("stale");
        const auto row = [](const char* base, const char* change, const QString& stale) {
            QTest::addRow("%s, then %s", base, change) << base << change << stale;
        };
        const QString fromRepair =
            "repaired proposal separated voice horn mix restored transformed";
        row("", "", "");
        row("", "source.channel=right", fromRepair);
        row("transform.source=restored", "declick.threshold=20", fromRepair);
        row("", "tracker=cepstral", "proposal separated voice mix restored transformed");
        row("", "envelope.window=0.1", "transformed");
        row("engine=miller", "envelope.window=0.1", "voice mix restored transformed");
        row("", "engine=miller", "voice mix restored");
        row("", "surface.wear=off", "separated voice mix restored");
        row("", "surface.reduction=12", "");
        row("mix.accompaniment=0", "surface.reduction=12", "mix restored");
        row("", "horn.extend=on", "mix restored");
        row("", "room.kind=taps", "restored");
        row("transform.source=restored", "mix.accompaniment=0", "mix restored transformed");
        row("", "cut.from=1", "restored transformed");
        row("", "shift.semitones=2", "transformed");
        row("", "export.depth=16", "");
    }

    void aChangeMakesStaleWhatReadsIt()
    {
        QFETCH(QString, base);
        QFETCH(QString, change);
        QFETCH(QString, stale);
        const Graph before = graphOfSong(base);
        const Graph after = changed(before, base + " " + change);
        QStringList found;
        for (const OutputName output : std::initializer_list<OutputName>{
                 output::repaired, output::proposal, output::separated, output::voice, output::horn,
                 output::mix, output::restored, output::transformed}) {
            const bool differs = before.key(output) != after.key(output);
            QCOMPARE(isStale(output, before.settings(), after.settings()), differs);
            QCOMPARE(isStale(output, after.settings(), before.settings()), differs);
            found += differs ? QStringList{QString::fromUtf8(output.name)} : QStringList();
        }
        QCOMPARE(found.join(' '), stale);
    }

    void onlyWhatIsMissingOrWithinReachOfAnEditIsRendered()
    {
        const Graph graph = graphOfSong();
        std::vector<SampleRange> rendered;
        const auto note = [&](const Rendering& at) { rendered.push_back(at.span); };
        const Sound sound = watched(graph, note);
        QVERIFY(sound.read({-50, 9000}, {}).samples ==
                Excerpt(graph.audio().samples, {-50, 9000}).samples);
        sound.read({500, 8000}, {});
        sound.read({20000, 21000}, {});
        QCOMPARE(rendered.size(), 2U);
        // The gaps on both sides of what is there take one render.
        QVERIFY(sound.read({0, 40000}, {}).samples ==
                Excerpt(graph.audio().samples, {0, 40000}).samples);
        QCOMPARE(rendered.size(), 3U);
        VERIFY_AT_LEAST(rendered.back().begin, 9000);

        const Sound edited = watched(silenced(graph, {frameAt(2), frameAt(2.1)}), note);
        const SampleRange difference = edited.differenceFrom(sound);
        VERIFY_NEAR(difference.begin, 1.9 * sampleRate, 130);
        VERIFY_NEAR(difference.end, 2.2 * sampleRate, 130);
        edited.read({0, 40000}, {});
        QCOMPARE(rendered.size(), 4U);
        VERIFY_AT_MOST(rendered.back().size(), 0.7 * sampleRate);
        // As after an undo: another track with the first one's frames.
        watched(silenced(graph, {0, 0}), note).read({0, 40000}, {});
        QCOMPARE(rendered.size(), 4U);
    }

    void theCacheKeepsItsBudgetAndCheapBlocksLeaveTheCostlyAlone()
    {
        const Graph graph = graphOfSong("", 200'000);
        std::atomic<int> costly = 0;
        const Sound stem = watched(graph, [&](const Rendering&) { ++costly; });
        const Sound cheap = watched(graph, [](const Rendering&) {}, Cost::Low);
        const SampleRange kept{0, stem.lengthThatFits()};
        stem.read(kept, {});
        for (Index step = 0; step < 100; ++step) {
            const auto first = static_cast<Index>(6e4 * randomUniform(3, step));
            const SampleRange span{first, first + 7000};
            QVERIFY(cheap.read(span, {}).samples == Excerpt(graph.audio().samples, span).samples);
            VERIFY_AT_MOST(stem.cache->bytesHeld(), 200'000);
        }
        stem.read(kept, {});
        QCOMPARE(costly.load(), 1);
        QVERIFY(readWhole(stem).samples == graph.audio().samples);
        VERIFY_AT_MOST(stem.cache->bytesHeld(), 200'000);
    }

    void twoReadersOfOneSpanShareARender()
    {
        HeldRender held;
        auto second = held.readAside();
        QVERIFY(second.wait_for(100ms) == std::future_status::timeout);
        held.released = true;
        QVERIFY(second.get().samples == held.first.get().samples);
        QCOMPARE(held.renders, 1);
    }

    void playbackNeverWaitsForAJob()
    {
        HeldRender held;
        QCOMPARE(held.sound.read(held.span, Progress().urgent()).range(), held.span);
        QVERIFY(held.first.wait_for(0ms) == std::future_status::timeout);
    }

    void aWaitingReaderTakesOverARenderThatWasCancelled()
    {
        HeldRender held;
        auto second = held.readAside();
        QVERIFY(second.wait_for(50ms) == std::future_status::timeout);
        held.stop.request_stop();
        QVERIFY_THROWS_EXCEPTION(Cancelled, held.first.get());
        QVERIFY(second.get().samples == Excerpt(graphOfSong().audio().samples, held.span).samples);
    }

    void hissReductionAndFadersMakeNoStemAgain()
    {
        const Graph graph = graphOfSong("mix.accompaniment=0");
        const Sound first = graph.sound(output::restored);
        readWhole(first);
        const Index held = first.cache->bytesHeld();
        const QString other = "mix.accompaniment=-3 mix.surface=-20 surface.reduction=10";
        QVERIFY(readWhole(changed(graph, other).sound(output::restored)).samples ==
                readWhole(graphOfSong(other, 0).sound(output::restored)).samples);
        // A stem that was made again would have another key, and so take more room.
        QCOMPARE(first.cache->bytesHeld(), held);
        VERIFY_AT_LEAST(held, 2 * sizeof(float) * first.length);
    }

    void theCacheChangesNoSample_data()
    {
        QTest::addColumn<QString>("settings");
        const QString finish =
            " mix.accompaniment=-6 mix.bed=-20 eq.bass=4 room.kind=taps cut.from=1 cut.fade-in=0.5";
        QTest::newRow("harmonic") << "horn.extend=on horn.flatten=50" + finish;
        QTest::newRow("miller") << "engine=miller surface.model=off" + finish;
    }

    void theCacheChangesNoSample()
    {
        QFETCH(QString, settings);
        Graph graph = graphOfSong(settings);
        const Audio unedited = readWhole(graph.sound(output::restored));
        const Sound before = graph.sound(output::restored);
        Side side = silenced(graph, {frameAt(4), frameAt(4.3)}).side();
        side.repairs = {{HandRepair::Kind::TurnDown, 4.5, 4.6, 100, 2000, -20}};
        graph = graph.with(side);
        const Graph uncached(side, graph.transfer());
        for (const SoundName& name : {output::restored, output::removed}) {
            QVERIFY(readWhole(graph.sound(name)).samples ==
                    readWhole(uncached.sound(name)).samples);
        }
        const SampleRange difference = graph.sound(output::restored).differenceFrom(before);
        VERIFY_AT_MOST(difference.size(), 4 * sampleRate);
        const Audio edited = readWhole(graph.sound(output::restored));
        QVERIFY(edited.samples != unedited.samples);
        for (Index n = 0; n < edited.size(); ++n) {
            QVERIFY(difference.contains(n) || edited.samples[n] == unedited.samples[n]);
        }
    }

    void aChangeOfTheCutTouchesOnlyThatEnd()
    {
        const Graph graph = graphOfSong("cut.from=1 cut.to=7 cut.fade-out=1");
        const auto difference = [&](const char* other) {
            return graph.sound(output::restored)
                .differenceFrom(changed(graph, other).sound(output::restored));
        };
        QCOMPARE(difference("cut.from=2 cut.to=7 cut.fade-out=1"),
                 (SampleRange{0, 2 * sampleRate}));
        QCOMPARE(difference("cut.from=1 cut.to=7.5"),
                 (SampleRange{6 * sampleRate, 8 * sampleRate}));
    }

    void aStepCannotReadASettingThatItDoesNotDeclare()
    {
        const auto make = [](const StepInputs& in) {
            return StepResult{.value = in.settings.number(speedSetting)};
        };
        const Step step{.outputs = {SoundName{"careless"}}, .make = make};
        QVERIFY_THROWS_EXCEPTION(std::logic_error, graphOfSong().sound(step, ""));
    }

    void aMeasurementLastsWhileAGraphHasItsKey()
    {
        std::optional<Graph> graph = graphOfSong("horn.extend=on");
        const std::weak_ptr measured = graph->value(output::horn);
        graph = changed(silenced(*graph, {100, 200}), "horn.extend=off");
        QVERIFY(graph->ready(output::horn) && graph->ready(output::horn) == measured.lock());
        graph = changed(*graph, "declick.threshold=20");
        QVERIFY(measured.expired() && !graph->ready(output::horn));
    }

    void aReplacedReferenceIsMeasuredAgain()
    {
        const Folder folder;
        const std::filesystem::path path = folder / "reference.wav";
        writeAudio(path, resample(example().voice, sampleRate), {}, {});
        Side side = graphOfSong("horn.flatten=100").side();
        side.settings.set(settingNamed("horn.reference"), path.string());
        const Graph first = graphOfSong().with(side);
        const auto measured = first.value(output::resonances);
        QVERIFY(first.with(side).ready(output::resonances) == measured);

        writeAudio(path, silence(sampleRate, 2), {}, {});
        const Graph second = first.with(side);
        VERIFY_MENTIONS(errorOf([&] { second.sound(output::restored); }), "is no reference");
        QVERIFY(second.ready(output::horn) == first.ready(output::horn));
    }

    void theHistoryHasOnlyTheStepsThatRan()
    {
        const Graph graph = graphOfSong("surface.reduction=12 envelope.window=0.1 mix.bed=-20 "
                                        "room.kind=taps shift.semitones=2 cut.to=5");
        QCOMPARE(graph.sound(output::restored).history,
                 "voice restored; synthetic surface noise added; synthetic reverberation added; "
                 "mix.bed -20; room.kind taps; cut.to 5");
        QCOMPARE(graph.sound(output::surfaceStem).history,
                 "surface stem; surface.reduction 12; cut.to 5");
        QCOMPARE(graph.sound(output::transformed).history,
                 "transformed; envelope.window 0.1; cut.to 5; shift.semitones 2");
        QCOMPARE(graph.sound(output::original).history, "original sound");
        VERIFY_MENTIONS(
            changed(graph, "engine=miller miller.extension=3000").sound(output::voiceStem).history,
            "the voice above 3000 Hz is synthetic");
    }
};

QTEST_APPLESS_MAIN(GraphTest)
#include "graph_test.moc"
