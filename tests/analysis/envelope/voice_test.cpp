#include "analysis/base/error.h"
#include "analysis/envelope/formants/numbering.h"
#include "analysis/envelope/formants/voice_measures.h"
#include "analysis/pitch/residual/pitch_marks.h"
#include "analysis/pitch/trackers.h"
#include "analysis/signal/math/random.h"
#include "analysis/signal/resample.h"
#include "tests/support/check.h"
#include "tests/support/envelopes.h"
#include "tests/support/poles.h"
#include "tests/support/resonant_vowels.h"
#include "tests/support/vowels.h"

using namespace recitar;
using namespace recitar::test;

namespace {

Formants formantsOf(const PitchedSound& sound, const Settings& settings = {})
{
    return trackFormants({sound.audio, sound.track, settings}, {8, 9}).front();
}

PitchTrack sung(double seconds, const Curve& cents)
{
    PitchTrack track;
    for (Index i = 0; i < frameAt(seconds); ++i) {
        track.push_back(
            {static_cast<float>(220 * std::exp2(cents(frameTime(i)) / 1200)), Voicing::Voiced});
    }
    return track;
}

} // namespace

/// Formants, the measures of a note, and the pitch and its marks from the LPC residual.
class VoiceTest : public QObject {
    Q_OBJECT

private slots:
    void formantsOfKnownVowelsAtAnyRate_data()
    {
        QTest::addColumn<int>("rate");
        QTest::addColumn<int>("pitchHz");
        QTest::addColumn<bool>("falling");
        for (const int rate : {8000, 11025, 16000, 44100, 96000}) {
            for (const int pitchHz : {95, 125, 160, 200}) {
                QTest::addRow("%d Hz, pitch %d", rate, pitchHz) << rate << pitchHz << true;
                QTest::addRow("%d Hz, pitch %d, flat", rate, pitchHz) << rate << pitchHz << false;
            }
        }
    }

    void formantsOfKnownVowelsAtAnyRate()
    {
        QFETCH(int, rate);
        QFETCH(int, pitchHz);
        QFETCH(bool, falling);
        for (ResonantVowel vowel : resonantVowels) {
            vowel.falling = falling;
            const Formants found = formantsOf({vowel.sound(rate, 0.11, pitchHz), 1.0 * pitchHz});
            for (std::size_t i = 0; i < found.size(); ++i) {
                VERIFY_NEAR(found[i].hz, vowel.formantsHz[i], 0.05 * vowel.formantsHz[i]);
            }
            VERIFY_NEAR(found[1].bandwidthHz, ResonantVowel::bandwidthsHz[1], 25);
        }
    }

    void predictionAloneFindsPolesAndTheirBandwidths()
    {
        std::vector<double> power;
        for (int k = 0; k <= 500; ++k) {
            power.push_back(std::pow(
                ResonantVowel{{600, 1500, 2500, 3400, 9000}, false}.amplitude(8.0 * k, 8000), 2));
        }
        const std::vector<Resonance> poles = predictedResonances(power, 4000, 8);
        QCOMPARE(poles.size(), 4);
        VERIFY_NEAR(poles[1].hz, 1500, 1);
        VERIFY_NEAR(poles[1].bandwidthHz, 90, 1);
    }

    void preEmphasisFindsTheUpperFormantsOfARaggedVoice()
    {
        // Ragged harmonics leave the frame to linear prediction.
        const ResonantVowel& vowel = resonantVowels[3];
        const auto amplitude = [&](double hz) {
            return vowel.amplitude(hz, 16000) *
                   dbToGain(3 * randomNormal(3, std::llround(hz / 105))) / std::hypot(1, hz / 1500);
        };
        const PitchedSound sound(harmonicSound(16000, 0.11, steady(105), amplitude), 105);
        const Formants found = formantsOf(sound);
        for (std::size_t i = 0; i < found.size(); ++i) {
            VERIFY_NEAR(found[i].hz, vowel.formantsHz[i], 0.06 * vowel.formantsHz[i]);
        }
        for (const char* other :
             {"formants.pre-emphasis=off", "formants.ceiling=4000", "formants.window=0.05"}) {
            QVERIFY2(formantsOf(sound, settingsOf(other)) != found, other);
        }
    }

    void aNarrowBandHasFewerFormantsAndARestNone()
    {
        const ResonantVowel& vowel = resonantVowels[0];
        PitchedSound sound(resample(resample(vowel.sound(16000, 0.2, 110), 6400), 44100), 110);
        const Formants found = formantsOf(sound);
        VERIFY_NEAR(found[0].hz, 710, 35);
        VERIFY_NEAR(found[2].hz, 2500, 125);
        QCOMPARE(found[3].hz, 0);
        sound.track[8] = {0, Voicing::Unvoiced};
        QVERIFY(formantsOf(sound) == Formants{});
        QVERIFY(formantsOf({{8000, std::vector<float>(900)}, 100}) == Formants{});
        QCOMPARE(formantsCsv(std::array{Formants{{{500.04, 60}}}, Formants{}}, 10),
                 "time_s,f1_hz,b1_hz,f2_hz,b2_hz,f3_hz,b3_hz,f4_hz,b4_hz\n"
                 "0.0640,500.0,60.0,,,,,,\n0.0704,,,,,,,,\n");
    }

    void aPassingResonanceDoesNotRenumberTheFormants()
    {
        const std::vector<Resonance> vowel{{400, 70}, {2000, 90}, {2800, 120}, {3700, 150}};
        const auto secondFormantHz = [&](Index frames, double bandwidthHz) {
            std::vector<std::vector<Resonance>> all(40, vowel);
            for (std::vector<Resonance>& frame : std::span(all).subspan(10, frames)) {
                frame.insert(frame.begin() + 1, {1100, bandwidthHz});
            }
            return numberFormants(all)[11][1].hz;
        };
        QCOMPARE(secondFormantHz(3, 1000), 2000);
        // One that is sharp and stays is a formant.
        QCOMPARE(secondFormantHz(20, 100), 1100);
    }

    void aFrameHasTheSameFormantsInAnySpan()
    {
        const PitchedSound sound(
            mixed(resonantVowels[1].sound(12000, 1, 140), whiteNoise(12000, 1, 0.003)), 140);
        const std::vector<Formants> all = trackFormants({sound.audio, sound.track, {}}, {0, 150});
        QVERIFY(std::ranges::equal(trackFormants({sound.audio, sound.track, {}}, {120, 135}),
                                   std::span(all).subspan(120, 15)));
    }

    void vibratoIsMeasuredThroughGlidesAndSteps()
    {
        for (const double rateHz : {4.3, 5.8, 7.5}) {
            const PitchTrack track = sung(3, [=](double t) {
                return 60 * std::sin(2 * std::numbers::pi * rateHz * t) + 40 * t +
                       (t > 1.6 ? 400 : 0) + 4 * randomNormal(1, frameAt(t));
            });
            const Vibrato found = measureVoice(track, {0, 9999}).vibrato.value_or(Vibrato{});
            VERIFY_NEAR(found.rateHz, rateHz, 0.1);
            VERIFY_NEAR(found.extentCents, 60, 3);
            VERIFY_NEAR(found.share, 0.82, 0.1);
        }
    }

    void aScaleAndJitterAreNoVibrato()
    {
        PitchTrack track = sung(2.56, [](double t) { return t < 1.279 ? 0 : 1200; });
        track.resize(500);
        const VoiceMeasures measures = measureVoice(track, {-5, 600});
        VERIFY_NEAR(measures.meanHz, 220 * std::numbers::sqrt2, 0.01);
        QCOMPARE(measures.lowestHz, 220);
        QCOMPARE(measures.highestHz, 440);
        QCOMPARE(measures.voicedSeconds, 2.56);
        QVERIFY(!measures.vibrato);
        QVERIFY(!measureVoice(sung(2, [](double t) { return 20 * randomNormal(2, frameAt(t)); }),
                              {0, 400})
                     .vibrato);
        QCOMPARE(measureVoice(track, {420, 480}).voicedSeconds, 0);
    }

    void theResidualTrackerFollowsAVoiceAndNoNoise()
    {
        const Settings settings = settingsOf("tracker=residual");
        const Curve glide = [](double t) { return t < 1.5 ? 90 * std::exp2(2 * t) : 0; };
        for (const int rate : {8000, 44100}) {
            const Audio sound = mixed(vowel(rate, 2, glide), whiteNoise(rate, 2, 1e-3));
            const PitchTrack track = analysePitch(*recordingOf(sound), settings).track;
            QCOMPARE(std::ssize(track), frameCount(sound));
            for (Index i = 5; i < frameAt(1.47); ++i) {
                VERIFY_NEAR(centsBetween(glide(frameTime(i)), track[i].pitchHz), 0, 25);
            }
            QVERIFY(std::none_of(track.begin() + frameAt(1.55), track.end(),
                                 std::mem_fn(&PitchFrame::voiced)));
        }
        QCOMPARE(analysePitch(*recordingOf({8000, {}}), settings).track.size(), 1);
        QVERIFY_THROWS_EXCEPTION(UsageError,
                                 analysePitch(*recordingOf(sine(8000, 0.1, 200)),
                                              settingsOf("tracker=residual residual.lowest=1200")));
    }

    void aMomentOfRoughnessIsNoOctaveLeap()
    {
        const Audio rough = harmonicSound(
            8000, 0.6, [](double t) { return std::abs(t - 0.3) < 0.025 ? 100 : 0; },
            [](double hz) {
                return std::llround(hz / 100) % 2 == 1 ? 0.25 * vowelAmplitude(hz) : 0;
            });
        const PitchAnalysis found =
            analysePitch(*recordingOf(mixed(vowel(8000, 0.6, steady(200)), rough)),
                         settingsOf("tracker=residual"));
        VERIFY_NEAR(found.candidates[frameAt(0.3)].front().pitchHz, 100, 2);
        VERIFY_NEAR(found.track[frameAt(0.3)].pitchHz, 200, 2);
    }

    void pitchMarksLieOnUnevenPulsesOfEitherPolarity()
    {
        for (const float height : {0.05F, -0.05F}) {
            Audio pulses = whiteNoise(8000, 0.6, 1e-4);
            std::vector<double> times;
            for (Index n = 40; n < pulses.size();
                 n += 62 + static_cast<Index>(randomBits(1, n) % 5)) {
                pulses.samples[n] += height;
                times.push_back(static_cast<double>(n) / 8000);
            }
            const PitchedSound sound(audioOf(8000, throughPoles(pulses.samples, knownFilter())),
                                     125);
            const std::vector<double> marks = pitchMarks(
                *recordingOf(sound.audio, settingsOf("declick.threshold=off")), sound.track);
            VERIFY_NEAR(marks.size(), times.size(), 1);
            for (const double time : std::span(times).subspan(1, times.size() - 2)) {
                VERIFY_NEAR(*std::ranges::lower_bound(marks, time - 0.004), time, 1e-4);
            }
        }
    }
};

QTEST_APPLESS_MAIN(VoiceTest)
#include "voice_test.moc"
