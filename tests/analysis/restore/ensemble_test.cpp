#include "analysis/pipeline/project/saved_side.h"
#include "analysis/pitch/guided.h"
#include "analysis/pitch/similar.h"
#include "analysis/pitch/trackers.h"
#include "analysis/restore/ensemble/voice_search.h"
#include "analysis/track/review.h"
#include "tests/support/check.h"
#include "tests/support/discs.h"
#include "tests/support/duet.h"
#include "tests/support/files.h"
#include "tests/support/graphs.h"

#include <QTest>

using namespace recitar;
using namespace recitar::test;

namespace {

Graph withVoices(const Audio& audio, const Curve& first, const Curve& second,
                 const QString& settings = {})
{
    const Graph solo = graphOf(audio, first, settings);
    Side side = solo.side();
    side.voices.push_back({std::make_shared<const PitchTrack>(trackOf(audio, second)), false});
    return solo.with(side);
}

Audio soundOf(const Graph& graph, SoundName name)
{
    return readWhole(graph.sound(name));
}

} // namespace

class EnsembleTest : public QObject {
    Q_OBJECT

    const Graph duet = withVoices(twoSingers(), upperPitch, lowerPitch);

    Graph changed(const std::function<void(Side&)>& change) const
    {
        Side side = duet.side();
        change(side);
        return duet.with(side);
    }

private slots:
    void eachSingerIsFoundAndStaysInOneVoice()
    {
        const auto found = findVoices(*recordingOf(twoSingers()), {});
        QCOMPARE(found.size(), 2);
        VERIFY_AT_LEAST(shareRight(found[0].track, upperPitch), 0.9);
        VERIFY_AT_LEAST(shareRight(found[1].track, lowerPitch), 0.9);
        QCOMPARE(findVoices(*recordingOf(twoSingers()), settingsOf("melody.voices=1")).size(), 1);
    }

    void aSoloKeepsItsOneTrack()
    {
        const auto recording = recordingOf(example().record);
        const auto found = findVoices(*recording, {});
        QCOMPARE(found.size(), 1);
        QVERIFY(found[0].track == analysePitch(*recording, {}).track);
    }

    void theStemsHoldOneSingerEachAndSumToTheVoice()
    {
        const Audio upper = soundOf(duet, output::voiceStemApart[0]);
        const Audio lower = soundOf(duet, output::voiceStemApart[1]);
        VERIFY_AT_LEAST(snrDb(upperSinger().samples, upper.samples), 12);
        VERIFY_AT_LEAST(snrDb(lowerSinger().samples, lower.samples), 12);
        const Audio both = soundOf(duet, output::voiceStem);
        VERIFY_AT_LEAST(snrDb(both.samples, mixed(upper, lower).samples), 100);
        VERIFY_AT_LEAST(snrDb(mixed(upperSinger(), lowerSinger()).samples, both.samples), 18);
    }

    void aUnisonIsNotTakenTwice()
    {
        const Audio one = lowerSinger();
        const Graph unison = withVoices(withHiss(one, 0.001), lowerPitch, lowerPitch);
        VERIFY_AT_LEAST(snrDb(one.samples, soundOf(unison, output::restored).samples), 18);
    }

    void aSpanHasTheSamplesOfTheWhole()
    {
        const Audio whole = soundOf(duet, output::restored);
        const Graph fresh = withVoices(twoSingers(), upperPitch, lowerPitch);
        const Excerpt part = fresh.sound(output::restored).read({50'001, 53'000}, {});
        QVERIFY(std::ranges::equal(part.samples, std::span(whole.samples).subspan(50'001, 2999)));
    }

    void fadersSolosAndInstrumentsLeaveAVoiceOut()
    {
        const Audio lower = soundOf(duet, output::voiceStemApart[1]);
        const Graph solo = changed([](Side& side) { side.voices[1].solo = true; });
        VERIFY_AT_LEAST(snrDb(lower.samples, soundOf(solo, output::restored).samples), 100);
        const Graph faded = changed([](Side& side) {
            side.voices[0].gainDb = Voice::leastGainDb;
            side.voices[1].gainDb = -6;
        });
        VERIFY_NEAR(levelDb(soundOf(faded, output::restored).samples), levelDb(lower.samples) - 6,
                    0.01);
        const Graph played = changed([](Side& side) { side.voices[0].isInstrument = true; });
        VERIFY_AT_LEAST(snrDb(lowerSinger().samples, soundOf(played, output::restored).samples),
                        12);
        VERIFY_AT_LEAST(
            snrDb(upperSinger().samples, soundOf(played, output::accompanimentStem).samples), 10);
    }

    void millersVocoderSingsEachVoice()
    {
        const Audio sung = soundOf(
            withVoices(twoSingers(), steady(440), steady(262), "engine=miller"), output::restored);
        for (const double hz : {440, 524}) {
            VERIFY_AT_LEAST(amplitudeAt(sung, hz, 1, 1.4), 5 * amplitudeAt(sung, 480, 1, 1.4));
        }
    }

    void aSwapIsDoubtedAndOutlastsAnotherAnalysis()
    {
        Side side = duet.side();
        QVERIFY(doubtfulSwaps(side.track(), *side.voices[1].track).empty());
        const std::vector<Candidates> none(side.track().size());
        const std::vector<PitchAnalysis> proposal{{side.track(), none},
                                                  {*side.voices[1].track, none}};
        side.exchangeFrames(1, {frameAt(5.4), frameAt(9)}, {});
        const auto doubts = doubtfulSwaps(side.track(), *side.voices[1].track);
        QCOMPARE(doubts.size(), 1);
        VERIFY_NEAR(frameTime(doubts[0].frames.begin), 5.4, 0.02);

        const Side again = side.with(settingsOf("melody.sensitivity=1")).adopting(proposal);
        QVERIFY(!again.pending() && again.track() == side.track() &&
                *again.voices[1].track == *side.voices[1].track);
    }

    void voicesAreSaved()
    {
        Side side = duet.side();
        side.audioPath = "/a.wav";
        side.voices[0].name = "Nellie \"<b>\" Melba";
        side.voices[0].gainDb = -4;
        side.voices[0].solo = side.voices[1].isInstrument = true;
        const Side read = parseSide(sideAsJson({side}, "/"), "/").side;
        QCOMPARE(read.voices.size(), 2);
        QCOMPARE(read.voices[0].name, side.voices[0].name);
        QVERIFY(read.voices[0].solo && read.voices[1].isInstrument && read.gains() == side.gains());
        VERIFY_AT_LEAST(shareRight(*read.voices[1].track, lowerPitch), 1);
    }

    /// Two voices a fifth apart are the second and third harmonics of a pitch that nobody sings.
    void aStrokeReckonsWithTheOtherVoiceOrTakesTheNamedHarmonic()
    {
        const Audio audio = withHiss(mixed(
            vowel(16000, 3, phrase), vowel(16000, 3, [](double t) { return 1.5 * phrase(t); })));
        const auto recording = recordingOf(audio);
        const std::vector<float> stroke(200, 220);
        const auto traced = [&](const Recording& in, std::optional<int> harmonic) {
            return pitchAlongStroke(in, frameAt(1), stroke, {}, harmonic)[100];
        };
        const PitchTrack other = trackOf(audio, [](double t) { return 1.5 * phrase(t); });
        VERIFY_NEAR(traced(withoutLines(*recording, {&other}), {}), 220, 10);
        VERIFY_NEAR(traced(*recording, 1), 220, 10);
        VERIFY_NEAR(traced(*recording, 2), 110, 5);
        const FrameRange box{frameAt(1), frameAt(2)};
        VERIFY_NEAR(pitchWithinBox(*recording, box, 400, 480, {}, 2)[80].pitchHz, 220, 10);
    }

    void aSingerBesideASilencedInstrumentIsKept_data()
    {
        QTest::addColumn<bool>("onSinger");
        QTest::newRow("the track is on the instrument") << false;
        QTest::newRow("the track is on the singer") << true;
    }

    void aSingerBesideASilencedInstrumentIsKept()
    {
        QFETCH(const bool, onSinger);
        const auto under = [](double t) { return t > 8.5 && t < 9.5 ? singerPitch(t - 2.5) : 0; };
        const Audio audio = mixed(singerAndReed(), harmonicSound(16000, 15.5, under, [](double hz) {
                                      return vowelAmplitude(hz) / 12;
                                  }));
        const auto recording = recordingOf(audio);
        PitchTrack track = trackOf(
            audio, [&](double t) { return onSinger && under(t) > 0 ? under(t) : eitherPitch(t); });
        const FrameRange example{frameAt(2.9), frameAt(5.1)};
        applyPatch(track, setVoicing(track, {}, example, Voicing::Silent));
        const auto without = [&](const PitchTrack& line, const Progress&) {
            return withoutLines(*recording, {&line});
        };
        for (const TrackPatch& patch :
             similarCorrections(*recording, track, example, {}, {}, without)) {
            applyPatch(track, patch);
        }
        VERIFY_AT_LEAST(shareRight(track, under), 0.85);
        VERIFY_AT_LEAST(shareRight(track, singerPitch), 0.98);
        VERIFY_AT_MOST(shareRight(track, reedPitch), 0.05);
    }
};

QTEST_GUILESS_MAIN(EnsembleTest)
#include "ensemble_test.moc"
