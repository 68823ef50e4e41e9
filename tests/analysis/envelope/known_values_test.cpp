#include "analysis/envelope/fitting/all_pole.h"
#include "analysis/envelope/fitting/band_pass.h"
#include "analysis/envelope/fitting/lifter.h"
#include "analysis/envelope/modulation.h"
#include "analysis/signal/math/random.h"
#include "tests/support/arma.h"
#include "tests/support/check.h"
#include "tests/support/envelopes.h"
#include "tests/support/resonant_vowels.h"
#include "tests/support/vowels.h"

using namespace recitar;
using namespace recitar::test;

namespace {

constexpr double pi = std::numbers::pi;

/// As an old record has it: ragged harmonics of 250 Hz, some of them lost in the noise.
PitchedSound wornSound(std::uint64_t seed)
{
    const auto amplitude = [=](double hz) {
        const double chance = randomUniform(seed, std::llround(hz / 250));
        return hz > 1500 && chance < 0.4 ? 0 : dbToGain(-20 - hz / 150 - 25 * chance);
    };
    return {
        mixed(harmonicSound(8000, 0.3, steady(250), amplitude), whiteNoise(8000, 0.3, 1e-3, seed)),
        250};
}

std::vector<double> every2Ms(int first, int end)
{
    std::vector<double> seconds;
    for (int i = first; i < end; ++i) {
        seconds.push_back(0.002 * i);
    }
    return seconds;
}

} // namespace

/// The value that each estimator must give, on clean sounds and on ones like real records.
class KnownValuesTest : public QObject {
    Q_OBJECT

private slots:
    void everyEstimatorHasTheLevelOfAFlatSpectrum()
    {
        const PitchedSound sound(harmonicSound(8000, 0.3, steady(125), steady(0.01)), 125);
        for (const Estimator& estimator : estimators()) {
            if (estimator.name != "cepstrum") {
                const bool loose =
                    estimator.name.starts_with("true-") || estimator.name.starts_with("tdc-");
                VERIFY_NEAR(sound.envelope(estimator).curve.at(1500), -40, loose ? 1.05 : 0.5);
            }
        }
    }

    void theFilterBankAgreesWithTheKnownEnvelope()
    {
        for (const char* scale : {"linear", "log"}) {
            const Settings settings =
                settingsOf(QString("channel.bank=filters channel.scale=") + scale);
            VERIFY_AT_MOST(errorOf(estimatorNamed("channel"), settings, {}, 16000, 137).absoluteDb,
                           1.2);
        }
        for (const double offsetHz : {0, 100, -200}) {
            const Audio tone = sine(8000, 0.2, 1000 + offsetHz);
            std::vector<std::complex<double>> band(tone.samples.begin(), tone.samples.end());
            BandPass(1000, 200, 8000).forward(band);
            VERIFY_NEAR(std::abs(band.back()), 0.5 / std::hypot(1, std::pow(offsetHz / 100, 4)),
                        5e-4);
        }
    }

    void theFilterBankIsNotLate()
    {
        Audio click{8000, std::vector<float>(2400)};
        click.samples[1200] = 1;
        const auto levelAt = [&](double seconds) {
            return PitchedSound(click, 0)
                .envelope(estimatorNamed("channel"), settingsOf("channel.bank=filters"), seconds)
                .curve.at(2000);
        };
        // Its ringing is longer than its rise.
        VERIFY_NEAR(levelAt(0.144), levelAt(0.156), 3);
    }

    void eachPredictionIsItsOwnMethod()
    {
        const PitchedSound sound = wornSound(1);
        const Settings settings;
        const EnvelopeFrame frame = envelopeFrame({sound.audio, sound.track, settings}, 0.15);
        const Index order = sound.envelope("lpc").order;
        QCOMPARE(order, std::llround(0.35 * 8000 / 250));
        const std::vector<double> samples = frameSamples(sound.audio, frame, order);
        const auto own = std::span(samples).subspan(order);
        const std::vector<double> weights = hannWeights(std::ssize(own));
        std::vector<double> windowed(own.size());
        std::ranges::transform(own, weights, windowed.begin(), std::multiplies());
        for (const auto& [name, predictor] :
             {std::pair{"lpc", levinson(autocorrelation(windowed, order))},
              {"lpc-burg", burg(own, order, weights)},
              {"lpc-covariance", covarianceMethod(samples, order)}}) {
            const Envelope wanted = predictorEnvelope(predictor, frame, samples);
            QCOMPARE(sound.envelope(name).predictionGainDb, wanted.predictionGainDb);
        }
        // Least squares over the frame is what no other predictor can beat.
        QVERIFY(sound.envelope("lpc-covariance").predictionGainDb >
                sound.envelope("lpc-burg").predictionGainDb);
    }

    void preEmphasisLeavesThePolesToTheFormants()
    {
        const ResonantVowel vowel{{550, 1790, 2520, 3450, 9000}};
        const PitchedSound sound(vowel.sound(8000, 0.3, 100), 100);
        const auto errorDb = [&](const QString& emphasis) {
            return sound
                .envelope("lpc", settingsOf("lpc.memory=0.001 lpc.pre-emphasis=" + emphasis))
                .errorAtPeaksDb;
        };
        VERIFY_AT_MOST(errorDb("100"), 0.7 * errorDb("off"));
    }

    void maskingReachesFurtherUpThanDown()
    {
        const PitchedSound sound(sine(16000, 0.3, 1000, 0.1), 0);
        const Spectrum threshold =
            sound.envelope("tdc-masked", settingsOf("envelope.band=4000")).maskingThreshold;
        const auto barksAway = [](double barks) {
            return 650 * std::sinh(std::asinh(1000.0 / 650) + barks / 7);
        };
        VERIFY_NEAR(threshold.at(barksAway(1)), -20 - 10 - 15, 0.5);
        VERIFY_NEAR(threshold.at(barksAway(-0.5)), -20 - 10 - 13.5, 0.5);
    }

    void theHammingLifterIsWiderThanItsOrder()
    {
        const std::vector<float> lifter = hammingLifter(100);
        VERIFY_NEAR(lifter.at(83), 0.54, 1e-6);
        VERIFY_NEAR(lifter.size(), 167, 1);
        VERIFY_NEAR(lifter.at(165), 0.08, 1e-3);
        QCOMPARE(rectangularLifter(2.25), (std::vector<float>{1, 1, 1, 0.25}));
    }

    void sharpeningGivesBackTheContrastOfNeighbours()
    {
        const auto amplitude = [](double hz) {
            return dbToGain(-40 + 2 * std::cos(2 * pi * hz / 500));
        };
        const PitchedSound sound(harmonicSound(8000, 0.3, steady(125), amplitude), 125);
        const auto contrastDb = [&](const QString& settings) {
            const Spectrum curve = sound.envelope("pitch-adaptive", settingsOf(settings)).curve;
            return curve.at(2000) - curve.at(2250);
        };
        // At a quarter of the period, the lifter is 1 + 2 × 0.15 times as high.
        VERIFY_NEAR(contrastDb("") / contrastDb("pitch-adaptive.sharpening=0"), 1.3, 0.03);
    }

    void regularisationShrinksARippleByAKnownFactor()
    {
        const auto amplitude = [](double hz) {
            return dbToGain(-45 + 6 * std::cos(2 * pi * hz / 1000));
        };
        const Spectrum curve =
            PitchedSound(harmonicSound(8000, 0.3, steady(100), amplitude), 100)
                .envelope("regularized-cepstrum", settingsOf("regularized-cepstrum.smoothing=0.5"))
                .curve;
        // 1 / (1 + λ / (1 - λ) × (radians of the ripple in a spacing)²).
        VERIFY_NEAR(curve.at(2000) - curve.at(2500), 12 / (1 + std::pow(2 * pi / 10, 2)), 0.2);
    }

    void thePitchBetweenFramesIsInterpolated()
    {
        const PitchTrack track{{100, Voicing::Voiced}, {200, Voicing::Voiced}, {}};
        VERIFY_NEAR(pitchAt(track, 0.25 * frameSeconds), 125, 1e-9);
        QCOMPARE(pitchAt(track, 1.4 * frameSeconds), 200);
        QCOMPARE(pitchAt(track, 1.6 * frameSeconds), 0);
    }

    void dapRefinesRaggedFramesWithoutSpikes()
    {
        int unrefined = 0;
        for (std::uint64_t seed = 1; seed <= 30; ++seed) {
            const PitchedSound sound = wornSound(seed);
            const Envelope envelope = sound.envelope("dap");
            unrefined += envelope.curve.levelDb ==
                         sound.envelope("dap", settingsOf("dap.rounds=0")).curve.levelDb;
            const double highestDb =
                std::ranges::max(envelope.peaks, {}, &EnvelopePeak::levelDb).levelDb;
            VERIFY_AT_MOST(std::ranges::max(envelope.curve.levelDb), highestDb + 12);
        }
        VERIFY_AT_MOST(unrefined, 3);
    }

    void aNullIsNoHarmonic()
    {
        // The noise has 6 σ² / N in each bin of a Hann window of N samples.
        const double noiseDb = 10 * std::log10(6 * 1e-6 / 128);
        for (std::uint64_t seed = 1; seed <= 60; ++seed) {
            for (const EnvelopePeak& peak : wornSound(seed).envelope("spline").peaks) {
                VERIFY_AT_LEAST(peak.levelDb, noiseDb - 12);
            }
        }
    }

    void noCurveTowersAboveItsOutermostPeaks()
    {
        for (const bool rising : {false, true}) {
            const auto amplitude = [=](double hz) {
                return (rising ? hz > 3500 : hz < 400) ? 0.3 : 0.003;
            };
            const PitchedSound sound(harmonicSound(8000, 0.3, steady(300), amplitude), 300);
            for (const char* name : {"tdc", "tdc-bounded", "tdc-masked", "spline",
                                     "regularized-cepstrum", "jittered-cepstrum"}) {
                VERIFY_AT_MOST(std::ranges::max(sound.envelope(name).curve.levelDb),
                               20 * std::log10(0.3) + 6);
            }
        }
    }

    void the2dEnvelopeBeatsAMovingAverageInErrorAndFlicker()
    {
        // A vowel that swells and fades six times a second, in noise.
        Audio audio = armaSound({}, 12000, 0.5, 150);
        for (Index n = 0; n < audio.size(); ++n) {
            audio.samples[n] *= static_cast<float>(
                dbToGain(5 * std::sin(2 * pi * 6 * static_cast<double>(n) / 12000)));
        }
        const PitchedSound sound(mixed(audio, whiteNoise(12000, 0.5, 0.03)), 150);
        const auto estimate = [&](const QString& settings) {
            return estimatorNamed("true-envelope-2d")
                .estimate({sound.audio, sound.track, settingsOf(settings)}, every2Ms(30, 220));
        };
        const std::vector<Envelope> flat = estimate("true-envelope-2d.modulation=250");
        std::vector<Envelope> averaged = flat;
        for (std::size_t i = 8; i + 8 < flat.size(); ++i) {
            for (std::size_t k = 0; k < flat[i].curve.levelDb.size(); ++k) {
                float& level = averaged[i].curve.levelDb[k] = 0;
                for (const Envelope& near : std::span(flat).subspan(i - 8, 17)) {
                    level += near.curve.levelDb[k] / 17;
                }
            }
        }
        const auto judge = [](const std::vector<Envelope>& all) {
            const auto inner = std::span(all).subspan(8, all.size() - 16);
            ModulationSpectrum modulation(4000, 5000);
            modulation.add(inner);
            double error = 0;
            for (const Envelope& envelope : inner) {
                for (const EnvelopePeak& peak : std::span(envelope.peaks).first(13)) {
                    error += std::pow(envelope.curve.at(peak.hz) - peak.levelDb, 2);
                }
            }
            return std::pair{error, modulation.flickerDb()};
        };
        const auto [error, flicker] = judge(estimate(""));
        VERIFY_AT_MOST(error, judge(averaged).first);
        VERIFY_AT_MOST(flicker, judge(averaged).second);
        VERIFY_AT_LEAST(judge(estimate("true-envelope-2d.modulation=29")).second, 1.3 * flicker);

        const QString paper = "true-envelope-2d.along-time=above true-envelope-2d.reach=0.016 "
                              "true-envelope-2d.modulation=";
        QVERIFY(sound.envelope("true-envelope-2d", settingsOf(paper + "15")).curve.levelDb !=
                sound.envelope("true-envelope-2d", settingsOf(paper + "29")).curve.levelDb);
    }

    void aRestDoesNotDragThe2dEnvelopeDown()
    {
        Audio audio = armaSound({}, 8000, 0.3, 200);
        std::fill_n(audio.samples.begin(), 1080, 0.0F);
        const PitchedSound sound(audio, 200);
        VERIFY_NEAR(sound.envelope("true-envelope-2d").curve.at(600), Arma().levelDb(0.15), 1.5);
    }

    void aKnownModulationHasItsPowerAtItsRate()
    {
        std::vector<Envelope> envelopes;
        for (const double seconds : every2Ms(0, 64)) {
            const auto level = static_cast<float>(-40 + 3 * std::sin(2 * pi * 125 * seconds));
            envelopes.push_back({.curve = {1000, {-40, -40, level, level}}});
        }
        ModulationSpectrum moving(2000, 3000);
        ModulationSpectrum still(0, 1000);
        QVERIFY(moving.spectrum().levelDb.empty());
        moving.add(envelopes);
        still.add(envelopes);
        VERIFY_NEAR(moving.flickerDb(), 3 / std::numbers::sqrt2, 0.01);
        // A Hann window keeps two thirds of a sine's power in its bin.
        VERIFY_NEAR(moving.spectrum().at(125), 10 * std::log10(4.5 * 2 / 3), 0.05);
        VERIFY_AT_MOST(std::ranges::max(still.spectrum().levelDb), -80);
    }
};

QTEST_APPLESS_MAIN(KnownValuesTest)
#include "known_values_test.moc"
