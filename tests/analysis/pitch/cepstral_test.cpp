#include "analysis/base/error.h"
#include "analysis/pitch/cepstral.h"
#include "analysis/pitch/segmentation.h"
#include "tests/support/check.h"
#include "tests/support/vowels.h"

#include <numbers>

using namespace recitar;
using namespace recitar::test;

class CepstralTest : public QObject {
    Q_OBJECT

private slots:
    void eachFrameNamesTheStageThatVoicedIt()
    {
        std::vector<float> rawHz(30, 200);
        rawHz[10] = 400;
        std::fill_n(&rawHz[20], 10, 0);
        PitchAnalysis analysis{segment(rawHz, {})};
        for (const float hz : rawHz) {
            analysis.candidates.push_back({{{hz, 1}}});
        }
        PitchTrack track = analysis.track;
        track[3] = {.manual = true};
        const std::vector<StagedFrame> stages = pitchStages(analysis, track, {});
        for (const auto& [frame, name] :
             {std::pair{0, "first-pass"}, {3, "manual"}, {10, "second-pass"}, {25, "none"}}) {
            QCOMPARE(stageName(stages[frame].stage), name);
            QCOMPARE(stages[frame].rawHz, rawHz[frame]);
        }
    }

    void trackerFollowsAGlideAtAnyRate()
    {
        const Curve glide = [](double seconds) { return 140 * std::exp2(1.5 * seconds); };
        for (const int rate : {4000, 8192, 44100, 96000}) {
            const Audio sound = mixed(vowel(rate, 1, glide), whiteNoise(rate, 1, 1e-4));
            const auto recording = recordingOf(sound);
            const PitchAnalysis found = trackCepstral(*recording, {}, {});
            QCOMPARE(std::ssize(found.track), frameCount(sound));
            for (Index i = 4; i < frameCount(sound) - 4; ++i) {
                QVERIFY(found.track[i].voiced());
                VERIFY_NEAR(centsBetween(glide(frameTime(i)), found.track[i].pitchHz), 0, 20);
                VERIFY_AT_LEAST(found.track[i].confidence, 0.6);
            }
            VERIFY_NEAR(1 / pitchCepstrum(*recording, 80, {}).peakSeconds,
                        found.candidates[80].front().pitchHz, 1e-3);
        }
    }

    void trackerFindsNoVoiceInNoiseOrSilence()
    {
        for (const double rms : {0.0, 0.1}) {
            const auto track = trackCepstral(*recordingOf(whiteNoise(16000, 3, rms)), {}, {}).track;
            VERIFY_AT_MOST(std::ranges::count_if(track, &PitchFrame::voiced), rms * 300);
        }
        QCOMPARE(std::ssize(trackCepstral(*recordingOf({8000, {}}), {}, {}).track), 1);
    }

    void trackerRangeIsASetting()
    {
        const auto soprano = recordingOf(vowel(16000, 0.3, steady(880)));
        const Settings high = settingsOf("cepstral.highest=1100");
        VERIFY_NEAR(trackCepstral(*soprano, high, {}).track[20].pitchHz, 880, 5);
        QVERIFY_THROWS_EXCEPTION(UsageError,
                                 trackCepstral(*soprano, settingsOf("cepstral.lowest=700"), {}));
    }

    void fiveFramesAreVoicedBelowAVarianceOf20()
    {
        // One frame that lies d off the line of five gives a variance of 4 d² / 25.
        for (const auto& [off, voiced] : {std::pair{11.0F, true}, {11.4F, false}}) {
            QCOMPARE(segment(std::array<float, 5>{200, 210, 220 + off, 230, 240}, {})[0].voiced(),
                     voiced);
        }
        // The tracker's own threshold, on a wobble that a quarter of it would lose.
        const Curve wobble = [](double t) {
            return 400 + 9 * std::sin(2 * std::numbers::pi * t / 0.032);
        };
        const auto recording =
            recordingOf(mixed(vowel(16000, 0.6, wobble), whiteNoise(16000, 0.6, 1e-3)));
        const auto trackAt = [&](const QString& settings) {
            return trackCepstral(*recording, settingsOf(settings), {}).track;
        };
        QVERIFY(trackAt("") == trackAt("cepstral.variance=20"));
        const PitchAnalysis found = trackCepstral(*recording, {}, {});
        std::vector<float> estimates;
        estimates.reserve(found.candidates.size());
        for (const Candidates& candidates : found.candidates) {
            estimates.push_back(candidates.front().pitchHz);
        }
        const auto voicedOf = [](const PitchTrack& track) {
            return runsOf(track, Voicing::Voiced);
        };
        QVERIFY(voicedOf(found.track) == voicedOf(segment(estimates, {.varianceHz2 = 20})));
        QVERIFY(voicedOf(found.track) != voicedOf(segment(estimates, {.varianceHz2 = 5})));
    }

    void segmentationBridgesTwoFramesButNotThree()
    {
        std::vector<float> estimates(30);
        for (int i = 0; i < 30; ++i) {
            estimates[i] = 200 + 7 * static_cast<float>(i);
        }
        estimates[7] = estimates[8] = estimates[17] = estimates[18] = estimates[19] = 590;
        const PitchTrack track = segment(estimates, {});
        QCOMPARE(runsOf(track, Voicing::Voiced), (std::vector<FrameRange>{{0, 17}, {20, 30}}));
        VERIFY_NEAR(track[8].pitchHz, 256, 1e-3);
        QVERIFY(track[8].confidence < track[3].confidence);
    }
};

QTEST_APPLESS_MAIN(CepstralTest)
#include "cepstral_test.moc"
