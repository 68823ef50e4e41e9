#include "analysis/base/error.h"
#include "analysis/base/parallel.h"
#include "analysis/pitch/guided.h"
#include "analysis/pitch/trackers.h"
#include "analysis/restore/example.h"
#include "analysis/track/review.h"
#include "tests/support/check.h"
#include "tests/support/songs.h"
#include "tests/support/vowels.h"

#include <numbers>

using namespace recitar;
using namespace recitar::test;

namespace {

Curve vibrato(double hz, double cents)
{
    return [=](double t) {
        return hz * std::exp2(cents / 1200 * std::sin(2 * std::numbers::pi * 5.8 * t));
    };
}

Curve falling(double lowestHz)
{
    return [=](double hz) { return hz < lowestHz ? 0 : 10 / hz; };
}

PitchTrack tracked(const Audio& audio, const QString& settings = "")
{
    return analysePitch(*recordingOf(audio), settingsOf(settings)).track;
}

double percentRight(const PitchTrack& found, const PitchTrack& truth, double cents = 50)
{
    double right = 0;
    for (std::size_t i = 0; i < truth.size(); ++i) {
        right += found[i].voiced() == truth[i].voiced() &&
                 (!truth[i].voiced() ||
                  std::abs(centsBetween(truth[i].pitchHz, found[i].pitchHz)) < cents);
    }
    return 100 * right / static_cast<double>(truth.size());
}

Index countOf(const PitchTrack& track, Voicing voicing, double from, double to)
{
    return std::ranges::count(track.begin() + frameAt(from), track.begin() + frameAt(to), voicing,
                              &PitchFrame::voicing);
}

} // namespace

class MelodyTest : public QObject {
    Q_OBJECT

private slots:
    void followsAToneThatIsAlone_data()
    {
        QTest::addColumn<double>("hz");
        QTest::addColumn<double>("cents");
        QTest::addColumn<double>("lowestHz");
        QTest::addColumn<int>("rate");
        for (const double hz : {65.0, 110.0, 262.0, 523.0, 880.0, 1400.0}) {
            QTest::addRow("%g Hz, steady", hz) << hz << 0.0 << 0.0 << 16000;
            QTest::addRow("%g Hz, wide vibrato", hz) << hz << 90.0 << 0.0 << 44100;
        }
        QTest::newRow("no fundamental") << 440.0 << 0.0 << 500.0 << 8000;
        QTest::newRow("nothing below the fifth harmonic") << 110.0 << 50.0 << 500.0 << 96000;
    }

    void followsAToneThatIsAlone()
    {
        QFETCH(double, hz);
        QFETCH(double, cents);
        QFETCH(double, lowestHz);
        QFETCH(int, rate);
        const Audio tone = harmonicSound(rate, 1.5, vibrato(hz, cents), [&](double f) {
            return falling(lowestHz)(f) * (f < 7000);
        });
        VERIFY_AT_LEAST(percentRight(tracked(tone), trackOf(tone, vibrato(hz, cents)), 25), 94);
    }

    void findsNobodyInNoiseOrSilence()
    {
        QCOMPARE(countOf(tracked(whiteNoise(16000, 3, 0.1)), Voicing::Silent, 0, 3), frameAt(3));
        QCOMPARE(countOf(tracked(example().surface), Voicing::Silent, 0, 8), frameAt(8));
        for (const std::size_t samples : {0, 1, 5000}) {
            const Audio silence{8000, std::vector<float>(samples)};
            const PitchTrack track = tracked(silence);
            QCOMPARE(std::ssize(track), frameCount(silence));
            QVERIFY(runsOf(track, Voicing::Voiced).empty());
        }
    }

    void followsTheSingerAndNotALouderSteadyNote()
    {
        const Curve sung = [](double t) {
            return t > 1.5 && t < 4.5 ? vibrato(t < 3 ? 294 : 330, 60)(t) : 0;
        };
        const Audio organ = harmonicSound(16000, 6, steady(196), [](double hz) { return 16 / hz; });
        const Audio record = mixed(mixed(harmonicSound(16000, 6, sung, falling(0)), organ),
                                   whiteNoise(16000, 6, 0.003));
        VERIFY_AT_LEAST(percentRight(tracked(record), trackOf(record, sung)), 95);
    }

    void leavesThePianoOfTheExampleAlone()
    {
        const PitchTrack track = tracked(example().record);
        VERIFY_AT_LEAST(percentRight(track, example().track), 95);
        QCOMPARE(countOf(track, Voicing::Voiced, 0, 0.9), 0);
    }

    void marksAHissNextToAPhraseButNotOneFarAway()
    {
        const Curve sung = [](double t) { return t > 2 && t < 3.5 ? vibrato(220, 40)(t) : 0; };
        Audio record =
            mixed(harmonicSound(16000, 4.5, sung, falling(0)), whiteNoise(16000, 4.5, 0.001));
        const Audio hiss = whiteNoise(16000, 0.15, 0.01, 7);
        for (const double start : {0.5, 1.85}) {
            std::ranges::copy(hiss.samples, record.samples.begin() + record.sampleAt(start));
        }
        const PitchTrack track = tracked(record);
        VERIFY_AT_LEAST(countOf(track, Voicing::Unvoiced, 1.85, 2), 15);
        QCOMPARE(countOf(track, Voicing::Unvoiced, 0, 1.7), 0);
    }

    void offersThePitchAmongItsCandidatesOnAnyThreadCount()
    {
        const auto recording = recordingOf(example().record);
        const PitchAnalysis found = analysePitch(*recording, {});
        QCOMPARE(found.candidates.size(), found.track.size());
        const Candidates& candidates = found.candidates[frameAt(2.6)];
        VERIFY_NEAR(centsBetween(pitchAt(example().track, 2.6), candidates[0].pitchHz), 0, 20);
        VERIFY_AT_MOST(candidates[1].strength, candidates[0].strength);
        VERIFY_AT_LEAST(found.track[frameAt(2.6)].confidence, 0.9);
        PitchTrack alone;
        withThreads(1, [&] { alone = analysePitch(*recording, {}).track; });
        QVERIFY(alone == found.track);
    }

    void obeysItsSettings()
    {
        for (const PitchFrame& frame : tracked(example().record, "melody.highest=300")) {
            VERIFY_AT_MOST(frame.pitchHz, 330);
        }
        VERIFY_AT_LEAST(
            countOf(tracked(example().record, "melody.sensitivity=5"), Voicing::Voiced, 0, 8.9),
            countOf(tracked(example().record, "melody.sensitivity=-5"), Voicing::Voiced, 0, 8.9) +
                30);
        QVERIFY_THROWS_EXCEPTION(UsageError,
                                 tracked(example().record, "melody.lowest=400 melody.highest=300"));
    }

    void aRoughStrokeAlongAnyHarmonicGivesThePitch()
    {
        const auto recording = recordingOf(example().record);
        const FrameRange frames{frameAt(2.35), frameAt(3.05)};
        const PitchTrack truth(example().track.begin() + frames.begin,
                               example().track.begin() + frames.end);
        for (const float harmonic : {1.0F, 2.0F, 3.0F, 7.0F}) {
            const std::vector<float> stroke(frames.size(), harmonic * 378);
            PitchTrack snapped;
            for (const float hz : pitchAlongStroke(*recording, frames.begin, stroke)) {
                snapped.push_back({.pitchHz = hz, .voicing = Voicing::Voiced});
            }
            VERIFY_AT_LEAST(percentRight(snapped, truth, 25), 97);
            VERIFY_AT_LEAST(
                percentRight(pitchWithinBox(*recording, frames, harmonic * 340, harmonic * 400),
                             truth, 25),
                97);
        }
        const PitchTrack inNoise =
            pitchWithinBox(*recordingOf(example().surface), frames, 300, 600);
        VERIFY_AT_MOST(countOf(inNoise, Voicing::Voiced, 0, 0.65), 10);
    }

    void reviewNamesEachKindOfDoubtWorstFirst()
    {
        PitchTrack track(1500);
        const auto sing = [&](Range frames, const Curve& hz, float confidence) {
            for (Index i = frames.begin; i < frames.end; ++i) {
                track[i] = {static_cast<float>(hz(frameTime(i))), Voicing::Voiced, confidence};
            }
        };
        sing({0, 200}, vibrato(200, 50), 1);
        sing({200, 230}, vibrato(400, 50), 1);
        sing({300, 500}, steady(330), 1);
        sing({600, 606}, vibrato(250, 50), 1);
        sing({700, 1000}, vibrato(250, 50), 1);
        sing({800, 850}, vibrato(250, 50), 0.5F);
        std::fill_n(&track[1200], 20, PitchFrame{.confidence = 0.4F});
        std::vector<std::pair<Index, Doubt>> found;
        for (const DoubtfulSpan& span : doubtfulSpans(track)) {
            found.emplace_back(span.frames.begin, span.reason);
        }
        const std::vector<std::pair<Index, Doubt>> expected{{300, Doubt::Steady},
                                                            {800, Doubt::Weak},
                                                            {1200, Doubt::MaybeSung},
                                                            {200, Doubt::OctaveJump},
                                                            {600, Doubt::VeryShort}};
        QVERIFY(found == expected);
        for (PitchFrame& frame : track) {
            frame.manual = true;
        }
        QVERIFY(doubtfulSpans(track).empty());
    }
};

QTEST_APPLESS_MAIN(MelodyTest)
#include "melody_test.moc"
