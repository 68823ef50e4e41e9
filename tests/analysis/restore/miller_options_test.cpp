#include "analysis/restore/miller/articulation.h"
#include "analysis/restore/miller/vocoder.h"
#include "tests/support/check.h"
#include "tests/support/discs.h"
#include "tests/support/graphs.h"

#include <QTest>

using namespace recitar;
using namespace recitar::test;

namespace {

constexpr int rate = 10000;

double twoPhrases(double seconds)
{
    return (seconds > 1 && seconds < 2) || (seconds > 4 && seconds < 5) ? 211 : 0;
}

} // namespace

/// What Miller describes, and did not use.
class MillerOptionsTest : public QObject {
    Q_OBJECT

private slots:
    void hammettsWindowIsLongOnlyWhereTheVoiceIsSteady()
    {
        // A held note, a slow glide, a fast one, and a held note whose level leaps at 3.5 s.
        const Curve pitch = [](double t) {
            return 200 *
                   std::exp2(std::clamp(t - 1, 0.0, 1.0) * 0.25 + std::clamp(t - 2, 0.0, 0.4) * 2);
        };
        Audio audio = vowel(rate, 4, pitch);
        std::for_each(audio.samples.begin() + audio.sampleAt(3.5), audio.samples.end(),
                      [](float& sample) { sample *= 0.2F; });
        const auto recording = recordingOf(audio);
        const PitchTrack track = trackOf(audio, pitch);
        const Settings settings = settingsOf("engine=miller miller.window=adaptive");
        miller::ArticulationAnalyser analyser(*recording, track, settings, {});
        for (const auto& [seconds, length] :
             {std::pair{0.5, 1024}, {1.5, 512}, {2.2, 256}, {3.0, 1024}, {3.5, 256}}) {
            QCOMPARE(analyser.at(frameAt(seconds)).windowLength, length);
        }
        const Audio voice{rate,
                          millerVoice(*recording, track, settings, audio.range(), {}).samples};
        for (const double seconds : {0.5, 1.5, 2.1, 3.7}) {
            VERIFY_NEAR(levelDb(between(voice, seconds, seconds + 0.2)),
                        levelDb(between(audio, seconds, seconds + 0.2)), 1);
        }
        const SampleRange span{21000, 21500};
        QVERIFY(millerVoice(*recording, track, settings, span, {}).samples ==
                Excerpt(voice.samples, span).samples);
    }

    void pulsesOnWholeSamplesAreSingleAndRough()
    {
        const Audio audio = vowel(rate, 3, twoPhrases);
        const auto recording = recordingOf(audio);
        const PitchTrack track = trackOf(audio, twoPhrases);
        const Settings whole = settingsOf("miller.pulses=whole");
        const Excerpt pulses = millerExcitation({}, *recording, track, whole, {12000, 17000});
        VERIFY_NEAR(std::ranges::count_if(pulses.samples, [](float x) { return x != 0; }), 105.5,
                    1);
        VERIFY_NEAR(levelDb(pulses.samples), 0, 0.1);

        // What lies between the high harmonics of the excitation is the roughness.
        const auto betweenDb = [&](const Settings& settings) {
            const Audio made{
                rate, millerExcitation({}, *recording, track, settings, audio.range()).samples};
            double power = 0;
            for (int hz = 3000; hz < 3130; hz += 2) {
                power += std::pow(amplitudeAt(made, hz, 1.2, 1.8), 2);
            }
            return 10 * std::log10(power);
        };
        VERIFY_AT_LEAST(betweenDb(whole), betweenDb({}) + 30);
    }

    void aPhraseFadesAsAPersonSetIt()
    {
        const Graph usual = graphOf(vowel(rate, 6, twoPhrases), twoPhrases, "engine=miller");
        Side side = usual.side();
        side.voices.front().fades = {{1, 2, 0, 0.3}};
        const Graph faded = usual.with(side);
        const Audio before = readWhole(usual.sound(output::voice));
        const Audio after = readWhole(faded.sound(output::voice));
        // 60 dB in 0.3 s.
        VERIFY_NEAR(levelDb(between(after, 2.08, 2.13)) - levelDb(between(after, 2.18, 2.23)), 20,
                    1.5);
        VERIFY_AT_MOST(levelDb(between(before, 2.1, 2.2)), -120);
        VERIFY_AT_MOST(levelDb(between(after, 0.94, 0.97)),
                       levelDb(between(before, 0.94, 0.97)) - 10);
        QVERIFY(std::ranges::equal(between(after, 3, 6), between(before, 3, 6)));
        QVERIFY(readWhole(Graph(side, usual.transfer()).sound(output::voice)).samples ==
                after.samples);
    }

    void twoFadesShareAShortGapInProportion()
    {
        PitchTrack track(200, {200, Voicing::Voiced});
        std::fill_n(&track[100], 19, PitchFrame());
        const std::array<miller::PhraseFade, 2> fades{
            {{0, frameTime(99), 0.05, 0.3}, {frameTime(119), 9, 0.1, 0.05}}};
        const auto cue = [&](Index frame) { return miller::cueAt(track, frame, {0.05, fades}); };
        QCOMPARE(cue(113).source, 99);
        VERIFY_NEAR(cue(114).gain, 0.001, 1e-6);
        QCOMPARE(cue(115).source, 119);
    }
};

QTEST_GUILESS_MAIN(MillerOptionsTest)
#include "miller_options_test.moc"
