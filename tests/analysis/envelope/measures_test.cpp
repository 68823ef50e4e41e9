#include "analysis/envelope/formants/span_measures.h"
#include "analysis/envelope/frame.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/export.h"
#include "analysis/signal/math/random.h"
#include "tests/support/check.h"
#include "tests/support/files.h"
#include "tests/support/resonant_vowels.h"
#include "tests/support/sounds.h"

#include <QProcess>
#include <QStandardPaths>
#include <QTest>

using namespace recitar;
using namespace recitar::test;

namespace {

constexpr int rate = 22050;

Curve always(double value)
{
    return [value](double) { return value; };
}

SpanMeasures measured(const Audio& audio, const Curve& pitchHz, const Settings& settings = {})
{
    const PitchTrack track = trackOf(audio, pitchHz);
    return measureSpan({audio, track, settings}, {frameAt(0.1), frameAt(audio.seconds() - 0.1)});
}

/// Ringing pulses at about 150 Hz, each with a period and an amplitude that stray at random.
struct Pulses {
    Audio audio{rate, std::vector<float>(std::size_t{2} * rate)};
    double jitter = 0;
    double shimmer = 0;

    Pulses(double periodStray, double amplitudeStray)
    {
        double count = 0;
        std::pair last{1.0, 1.0};
        for (double time = 0; time < 1.98; time += last.first / 150, ++count) {
            const auto draw = [&](int seed) {
                return 2 * randomUniform(seed, std::llround(count)) - 1;
            };
            const std::pair now{1 + periodStray * draw(1), 1 + amplitudeStray * draw(2)};
            jitter += std::abs(now.first - last.first);
            shimmer += std::abs(now.second - last.second);
            last = now;
            for (Index n = audio.sampleAt(time) + 1; n < audio.sampleAt(time + 0.015); ++n) {
                const double since = static_cast<double>(n) / rate - time;
                audio.samples[n] +=
                    static_cast<float>(600 * now.second * since * std::exp(-1200 * since) *
                                       std::sin(2 * std::numbers::pi * 700 * since));
            }
        }
        jitter /= count;
        shimmer /= count;
    }
};

} // namespace

/// The measures of a span, and what the analysis finds for itself where the track does not help.
class MeasuresTest : public QObject {
    Q_OBJECT

private slots:
    void aVibratoKeepsTheDepthThatATrackLoses()
    {
        for (const auto& [hz, cents] : {std::pair{5.0, 40.0}, {6.5, 90.0}}) {
            const auto swinging = [hz = hz](double extent) {
                return [=](double t) {
                    return 260 * std::exp2(extent / 1200 * std::sin(2 * std::numbers::pi * hz * t));
                };
            };
            const Audio audio =
                harmonicSound(rate, 2, swinging(cents), [](double at) { return 30 / at; });
            const Vibrato vibrato =
                measured(audio, swinging(0.87 * cents)).pitch.vibrato.value_or(Vibrato());
            VERIFY_NEAR(vibrato.rateHz, hz, 0.05);
            VERIFY_NEAR(vibrato.extentCents, cents, 0.05 * cents);
        }
    }

    void jitterAndShimmerAreThoseOfThePulses()
    {
        const Pulses uneven(0.015, 0);
        VERIFY_NEAR(measured(uneven.audio, always(150)).jitter.value_or(0), uneven.jitter,
                    0.1 * uneven.jitter);
        const Pulses wavering(0, 0.08);
        const SpanMeasures measures = measured(wavering.audio, always(150));
        VERIFY_NEAR(measures.shimmer.value_or(0), wavering.shimmer, 0.1 * wavering.shimmer);
        VERIFY_AT_MOST(measures.jitter.value_or(1), 0.0005);
    }

    void theMeasuresAreNearPraats()
    {
        const QString praat = QStandardPaths::findExecutable("praat_nogui");
        if (praat.isEmpty()) {
            QSKIP("Praat is not installed");
        }
        const Folder folder;
        const auto script = folder.write("measure.praat", R"(
            sound = Read from file: "in.wav"
            To Pitch: 0, 75, 600
            pitch = Get mean: 0.1, 1.9, "Hertz"
            selectObject: sound
            pulses = To PointProcess (periodic, cc): 75, 600
            jitter = Get jitter (local): 0.1, 1.9, 0.0001, 0.02, 1.3
            plusObject: sound
            shimmer = Get shimmer (local): 0.1, 1.9, 0.0001, 0.02, 1.3, 1.6
            selectObject: sound
            To Harmonicity (cc): 0.01, 75, 0.1, 1
            ratio = Get mean: 0.1, 1.9
            selectObject: sound
            To Formant (burg): 0, 5, 5000, 0.025, 50
            first = Get quantile: 1, 0.1, 1.9, "hertz", 0.5
            second = Get quantile: 2, 0.1, 1.9, "hertz", 0.5
            writeInfo: pitch, " ", jitter, " ", shimmer, " ", ratio, " ", first, " ", second
        )");
        const auto byPraat = [&](const Audio& audio, int column) {
            writeAudio(folder / "in.wav", audio, {.sampleFormat = SampleFormat::Float32}, {});
            QProcess process;
            process.start(praat, {"--run", qtPath(script)});
            process.waitForFinished(-1);
            return process.readAllStandardOutput().split(' ').value(column).toDouble();
        };
        const Audio rough = mixed(Pulses(0.012, 0.07).audio, whiteNoise(rate, 2, 1e-3));
        const SpanMeasures ours = measured(rough, always(150));
        VERIFY_NEAR(ours.pitch.meanHz, byPraat(rough, 0), 0.3);
        VERIFY_NEAR(ours.jitter.value_or(0) / byPraat(rough, 1), 1, 0.1);
        VERIFY_NEAR(ours.shimmer.value_or(0) / byPraat(rough, 2), 1, 0.15);

        const Audio vowel = resonantVowels[3].sound(rate, 2, 120);
        const Audio breathy =
            mixed(vowel, whiteNoise(rate, 2, dbToGain(levelDb(vowel.samples) - 18)));
        VERIFY_NEAR(measured(breathy, always(120)).harmonicsToNoiseDb.value_or(0),
                    byPraat(breathy, 3), 1);
        for (const int formant : {0, 1}) {
            VERIFY_NEAR(measured(vowel, always(120)).formantsHz.at(formant).value_or(0) /
                            byPraat(vowel, 4 + formant),
                        1, 0.04);
        }
    }

    void noiseLowersTheRatioAndTheCepstralPeak()
    {
        const Audio voice = resonantVowels[0].sound(rate, 1, 180);
        double lastPeakDb = 100;
        for (const double db : {30, 20, 10}) {
            const double rms = std::pow(10, (levelDb(voice.samples) - db) / 20);
            const SpanMeasures measures =
                measured(mixed(voice, whiteNoise(rate, 1, rms)), always(180));
            VERIFY_NEAR(measures.harmonicsToNoiseDb.value_or(0), db, 1);
            VERIFY_AT_MOST(measures.cepstralPeakDb.value_or(100), lastPeakDb - 1);
            lastPeakDb = measures.cepstralPeakDb.value_or(0);
        }
    }

    void theSingersFormantIsReadAgainstTheStrongestHarmonic()
    {
        const auto amplitude = [](double hz) {
            return std::abs(hz - 600) < 1 ? 0.2 : std::abs(hz - 2800) < 1 ? 0.05 : 0.005;
        };
        const SpanMeasures measures =
            measured(harmonicSound(rate, 1, always(200), amplitude), always(200));
        VERIFY_NEAR(measures.singersFormantHz.value_or(0), 2800, 10);
        VERIFY_NEAR(measures.singersFormantDb.value_or(0), -12, 0.5);
    }

    void anOffsetMovesNoFormant()
    {
        Audio audio = resonantVowels[3].sound(rate, 0.5, 130);
        std::ranges::for_each(audio.samples, [](float& sample) { sample += 0.3F; });
        const SpanMeasures measures = measured(audio, always(130));
        for (std::size_t i = 0; i < 3; ++i) {
            const double hz = resonantVowels[3].formantsHz.at(i);
            VERIFY_NEAR(measures.formantsHz.at(i).value_or(0), hz, 0.05 * hz);
        }
    }

    void aTenorsSecondFormantIsFound()
    {
        const ResonantVowel tenor{{650, 1030, 2500, 2800, 3300}};
        const Curve pitch = [](double t) { return 262 * std::exp2(0.04 * std::sin(35 * t)); };
        const Audio audio =
            harmonicSound(rate, 1, pitch, [&](double hz) { return tenor.amplitude(hz, rate); });
        VERIFY_NEAR(
            measured(mixed(audio, whiteNoise(rate, 1, 1e-4)), pitch).formantsHz[1].value_or(0),
            1030, 100);
    }

    void silenceHasNoMeasures()
    {
        const SpanMeasures measures = measured(whiteNoise(rate, 1, 0.1), always(0));
        for (const auto& [name, value] : columnsOf(measures, 0, 1)) {
            QCOMPARE(value.empty(), !name.ends_with("_s"));
        }
    }

    void notesAreReadAgainstTheReference()
    {
        QCOMPARE(nearestNote(435, 440).cents, -20);
        QCOMPARE(nearestNote(277.2, 440).name, "C♯4");
        QCOMPARE(nearestNote(0, 440).name, "");
        Settings settings;
        settings.set(referenceASetting, 415);
        const ScaleNote note = measured(sine(rate, 0.5, 207.5), always(207.5), settings).note;
        QCOMPARE(note.name, "A3");
        QCOMPARE(note.cents, 0);
    }

    void theBestHeldNoteIsNotTheLongestPhrase()
    {
        // A run of three seconds, and from 4 to 5 s one note with a wide vibrato.
        const PitchTrack track = trackOf(sine(rate, 6, 100), [](double t) {
            return t < 3            ? 150 * std::exp2(t / 2)
                   : t > 4 && t < 5 ? 300 * std::exp2(std::sin(35 * t) / 12)
                                    : 0;
        });
        VERIFY_NEAR(frameTime(bestHeldFrame(track).value_or(0)), 4.5, 0.02);
        QVERIFY(!bestHeldFrame(PitchTrack(10)));
    }

    void whereTheTrackIsSilentTheSoundGivesTheSpacing()
    {
        const Audio trumpet =
            harmonicSound(rate, 1, always(466), [](double hz) { return 30 / hz; });
        const PitchTrack silent = trackOf(trumpet, always(0));
        const Setting& spacing = settingNamed("envelope.spacing");
        Settings settings;
        VERIFY_NEAR(envelopeFrame({trumpet, silent, settings}, 0.5).spacingHz, 466, 1);
        QCOMPARE(envelopeFrame({whiteNoise(rate, 1, 0.1), silent, settings}, 0.5).spacingHz, 160.0);
        QCOMPARE(settings.number(spacing), 160.0);
        settings.set(spacing, 160);
        QCOMPARE(envelopeFrame({trumpet, silent, settings}, 0.5).spacingHz, 160.0);
    }
};

QTEST_APPLESS_MAIN(MeasuresTest)
#include "measures_test.moc"
