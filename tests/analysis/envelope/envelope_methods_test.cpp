#include "analysis/envelope/fitting/true_discrete_cepstrum.h"
#include "analysis/envelope/measures.h"
#include "analysis/envelope/ridges.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/signal/math/linear.h"
#include "analysis/signal/math/random.h"
#include "tests/support/arma.h"
#include "tests/support/check.h"
#include "tests/support/envelopes.h"
#include "tests/support/poles.h"
#include "tests/support/vowels.h"

using namespace recitar;
using namespace recitar::test;

namespace {

constexpr double pi = std::numbers::pi;

/// Harmonics of 200 Hz whose levels are scattered over 30 dB.
PitchedSound raggedSound(std::uint64_t seed)
{
    const auto amplitude = [=](double hz) {
        return dbToGain(-25 - 30 * randomUniform(seed, std::llround(hz / 200)));
    };
    return {harmonicSound(16000, 0.3, [](double) { return 200; }, amplitude), 200};
}

} // namespace

class EnvelopeMethodsTest : public QObject {
    Q_OBJECT

private slots:
    void ordersFollowThePitch()
    {
        for (const int pitchHz : {100, 250}) {
            const PitchedSound sound(armaSound({}, 16000, 0.3, pitchHz), pitchHz);
            VERIFY_NEAR(sound.envelope("true-envelope").order, 8000.0 / pitchHz, 1);
        }
    }

    void tdcPassesThroughItsPeaks()
    {
        for (const char* order : {"1.1", "2", "4"}) {
            const Envelope envelope =
                raggedSound(1).envelope("tdc", settingsOf(QString("tdc.order=") + order));
            QVERIFY(envelope.order > std::ssize(envelope.peaks));
            // What is left is the straight line between two points of the curve's grid.
            VERIFY_AT_MOST(errorAtPeaksDb(envelope.curve, envelope.peaks), 0.15);
        }
    }

    void releasedFormsKeepTheirBoundsAndAreSmoother()
    {
        Index maskedPeaks = 0;
        double gain = 0;
        for (std::uint64_t seed = 1; seed <= 12; ++seed) {
            const PitchedSound sound = raggedSound(seed);
            const Envelope bounded = sound.envelope("tdc-bounded");
            const Envelope masked = sound.envelope("tdc-masked");
            VERIFY_AT_MOST(roughness(bounded), 0.95 * roughness(sound.envelope("tdc")));
            VERIFY_AT_MOST(roughness(masked), roughness(bounded) + 1e-3);
            maskedPeaks += std::ranges::count(masked.bounds, -HUGE_VAL, &PeakBounds::lowDb);
            gain += roughness(bounded) - roughness(masked);
            for (std::size_t m = 0; m < bounded.peaks.size(); ++m) {
                const auto [hz, levelDb] = bounded.peaks[m];
                VERIFY_NEAR(bounded.curve.at(hz), levelDb, 1.2);
                if (std::isfinite(masked.bounds[m].lowDb)) {
                    VERIFY_NEAR(masked.curve.at(hz), levelDb, 1.2);
                } else {
                    VERIFY_AT_MOST(levelDb, masked.maskingThreshold.at(hz) - 3);
                    VERIFY_AT_MOST(masked.curve.at(hz), masked.maskingThreshold.at(hz) - 2.7);
                }
            }
        }
        VERIFY_AT_LEAST(maskedPeaks, 10);
        VERIFY_AT_LEAST(gain, 1);
    }

    void theQuadraticProgramIsSolvedToItsOptimum()
    {
        constexpr Index count = 30;
        for (std::uint64_t seed = 0; seed < 30; ++seed) {
            const Index order = 34 + 2 * static_cast<Index>(seed);
            std::vector<double> angles;
            std::vector<PeakBounds> bounds;
            for (Index m = 0; m < count; ++m) {
                angles.push_back(
                    pi * (static_cast<double>(m) + 0.3 + 0.4 * randomUniform(seed, m)) / count);
                const double level = 4 * randomNormal(seed + 100, m);
                bounds.push_back({m % 5 == 2 ? -HUGE_VAL : level - 2, level + 2});
            }
            const std::vector<double> c = trueDiscreteCepstrum(angles, bounds, order);
            // At the optimum, the gradient q⁴ c[q] is a sum of the touched constraints' rows, each
            // with the sign of its side (Karush, Kuhn and Tucker).
            std::vector<std::vector<double>> rows;
            for (Index m = 0; m < count; ++m) {
                std::vector<double> row(order, 1);
                for (Index q = 1; q < order; ++q) {
                    row[q] = 2 * std::cos(static_cast<double>(q) * angles[m]);
                }
                const double level = dot(row, c.data());
                VERIFY_AT_LEAST(level, bounds[m].lowDb - 0.005);
                VERIFY_AT_MOST(level, bounds[m].highDb + 0.005);
                if (level < bounds[m].lowDb + 0.005 || level > bounds[m].highDb - 0.005) {
                    addScaled(rows.emplace_back(order), row.data(),
                              level < bounds[m].highDb - 1 ? 1 : -1);
                }
            }
            std::vector<double> gradient(order);
            for (Index q = 0; q < order; ++q) {
                gradient[q] = std::pow(static_cast<double>(q), 4) * c[q];
            }
            Matrix normal(std::ssize(rows), std::ssize(rows));
            std::vector<double> right;
            for (Index i = 0; i < normal.rows(); ++i) {
                right.push_back(dot(rows[i], gradient.data()));
                for (Index j = 0; j <= i; ++j) {
                    normal(i, j) = dot(rows[i], rows[j].data());
                }
            }
            const std::vector<double> multipliers = Cholesky(normal).solve(right);
            VERIFY_AT_LEAST(std::ranges::min(multipliers), -1e-6 * std::ranges::max(multipliers));
            VERIFY_NEAR(dot(multipliers, right.data()) / dot(gradient, gradient.data()), 1, 1e-8);
        }
    }

    void theTrueEnvelopeLiesAboveTheSpectrum()
    {
        for (const PitchedSound& sound :
             {raggedSound(4), PitchedSound(whiteNoise(16000, 0.3, 0.1), 0)}) {
            const Spectrum spectrum = frameSpectrum({sound.audio, sound.track, {}}, 0.15);
            for (const char* lifter : {"hamming", "rectangular"}) {
                const Envelope envelope = sound.envelope(
                    "true-envelope", settingsOf(QString("true-envelope.lifter=") + lifter));
                double nearestDb = HUGE_VAL;
                for (std::size_t k = 0; k < spectrum.levelDb.size(); ++k) {
                    nearestDb = std::min<double>(nearestDb,
                                                 envelope.curve.levelDb[k] - spectrum.levelDb[k]);
                }
                VERIFY_NEAR(nearestDb, 0, 1.001);
            }
        }
    }

    void allPoleEnvelopesShowThePolesAndThePredictionGain()
    {
        const Audio source = whiteNoise(8000, 0.3, 0.01);
        const PitchedSound sound(audioOf(8000, throughPoles(source.samples, knownFilter())), 0);
        for (const std::string name : {"lpc", "lpc-burg", "lpc-covariance"}) {
            Settings settings = settingsOf(QString::fromStdString(name) + ".memory=0.0005");
            settings.set(settingNamed("envelope.window"), 0.2);
            const Envelope envelope = sound.envelope(name, settings);
            const std::vector<EnvelopePeak> crests = crestsOf(envelope);
            QCOMPARE(crests.size(), 2);
            VERIFY_NEAR(crests[0].hz, 800, 25);
            VERIFY_NEAR(crests[1].hz, 2400, 25);
            VERIFY_NEAR(*envelope.predictionGainDb,
                        levelDb(between(sound.audio, 0.05, 0.25)) -
                            levelDb(between(source, 0.05, 0.25)),
                        0.2);
        }
    }

    void dapIsNotDrawnToTheHarmonicsAsLpcIs()
    {
        const Arma poles{.poleRadii = {0.95, 0.95}, .zeroRadii = {0, 0}};
        const auto error = [&](const std::string& name) {
            return errorOf(estimatorNamed(name),
                           settingsOf(QString::fromStdString(name) + ".memory=0.0005"), poles, 8000,
                           345)
                .absoluteDb;
        };
        VERIFY_AT_MOST(error("dap"), 0.5 * error("lpc"));
    }

    void regularisationAndJitterTradeFitForSmoothness()
    {
        const PitchedSound sound = raggedSound(5);
        const Envelope loose = sound.envelope("regularized-cepstrum",
                                              settingsOf("regularized-cepstrum.smoothing=0.3"));
        const Envelope tight = sound.envelope("regularized-cepstrum");
        for (const Envelope& smoother : {loose, sound.envelope("jittered-cepstrum")}) {
            VERIFY_AT_MOST(roughness(smoother), roughness(tight));
            VERIFY_AT_LEAST(errorAtPeaksDb(smoother.curve, tight.peaks),
                            errorAtPeaksDb(tight.curve, tight.peaks));
        }
    }

    void the2dEnvelopeFlickersLessAndTheHybridIsBoth()
    {
        const PitchedSound sound(
            mixed(armaSound({}, 16000, 0.5, 200), whiteNoise(16000, 0.5, 0.01)), 200);
        std::vector<double> seconds;
        for (int i = 50; i < 200; ++i) {
            seconds.push_back(0.002 * i);
        }
        const auto estimate = [&](std::string_view name, const Settings& settings) {
            return estimatorNamed(name).estimate({sound.audio, sound.track, settings}, seconds);
        };
        const auto flat =
            estimate("true-envelope-2d", settingsOf("true-envelope-2d.modulation=250"));
        const auto smooth = estimate("true-envelope-2d", {});
        const auto hybrid = estimate("true-envelope-hybrid", {});
        const auto plain = estimate("true-envelope", {});
        double plainChange = 0;
        double flatChange = 0;
        double smoothChange = 0;
        for (std::size_t i = 1; i < seconds.size(); ++i) {
            plainChange += std::abs(plain[i].curve.at(6000) - plain[i - 1].curve.at(6000));
            flatChange += std::abs(flat[i].curve.at(6000) - flat[i - 1].curve.at(6000));
            smoothChange += std::abs(smooth[i].curve.at(6000) - smooth[i - 1].curve.at(6000));
            QCOMPARE(hybrid[i].curve.at(6000), smooth[i].curve.at(6000));
            VERIFY_NEAR(hybrid[i].curve.at(800), flat[i].curve.at(800), 1);
        }
        VERIFY_AT_MOST(smoothChange, 0.3 * flatChange);
        VERIFY_AT_MOST(smoothChange, 0.7 * plainChange);
    }
};

QTEST_APPLESS_MAIN(EnvelopeMethodsTest)
#include "envelope_methods_test.moc"
