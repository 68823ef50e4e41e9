#include "analysis/envelope/fitting/complex_cepstrum.h"
#include "analysis/envelope/fitting/true_discrete_cepstrum.h"
#include "analysis/envelope/methods/true_envelope.h"
#include "analysis/pipeline/all_settings.h"
#include "tests/support/arma.h"
#include "tests/support/check.h"
#include "tests/support/envelopes.h"
#include "tests/support/vowels.h"

#include <QTest>

using namespace recitar;
using namespace recitar::test;

/// The orders of the estimators and of their penalties, and the cepstra that the window shows.
class OrdersTest : public QObject {
    Q_OBJECT

private slots:
    void aWholeOrderIsTheOrderAtAnyPitch()
    {
        int typed = 0;
        for (const Estimator& estimator : estimators()) {
            for (const Setting& setting : estimator.settings) {
                if (setting.overruledBy == nullptr) {
                    continue;
                }
                ++typed;
                // The true discrete cepstrum needs more coefficients than there are peaks.
                const int order = estimator.family == interpolatingFamily ? 90 : 14;
                Settings settings;
                settings.set(*setting.overruledBy, order);
                QVERIFY(applies(setting, {}) && !applies(setting, settings));
                for (const double hz : {130.0, 210.0}) {
                    const PitchedSound sound(vowel(8000, 0.3, steady(hz)), hz);
                    QCOMPARE(sound.envelope(estimator, settings).order, order);
                }
            }
        }
        QCOMPARE(typed, 14);
    }

    void eachDerivativeIsLeastInItsOwnCurve()
    {
        const std::vector<double> angles{0.3, 0.7, 1.2, 1.9, 2.3, 2.8};
        const std::vector<PeakBounds> bounds{{0, 0}, {12, 12},   {-5, -5},
                                             {3, 3}, {-20, -20}, {-12, -12}};
        const auto penalty = [&](int solvedFor, int derivative) {
            const std::vector<double> series = trueDiscreteCepstrum(angles, bounds, 24, solvedFor);
            double sum = 0;
            for (std::size_t q = 1; q < series.size(); ++q) {
                sum += std::pow(static_cast<double>(q), 2 * derivative) * series[q] * series[q];
            }
            return sum;
        };
        for (const int own : {1, 2, 3}) {
            for (const int other : {own % 3 + 1, (own + 1) % 3 + 1}) {
                VERIFY_AT_MOST(penalty(own, own), 0.99 * penalty(other, own));
            }
        }
    }

    void withAnyDerivativeTheCurvePassesThroughHundredsOfPeaks()
    {
        const PitchedSound sound(vowel(44100, 0.3, steady(90)), 90);
        for (const char* derivative : {"1", "3"}) {
            const Envelope envelope =
                sound.envelope("tdc", settingsOf(QString("tdc.derivative=") + derivative));
            VERIFY_AT_LEAST(envelope.peaks.size(), 200);
            VERIFY_AT_MOST(envelope.errorAtPeaksDb, 0.1);
        }
    }

    void fourPolesAndFourZerosFindAFilterOfThatOrder()
    {
        const Arma arma;
        const double allPoleDb =
            errorOf(estimatorNamed("dap"), settingsOf("dap.poles=8"), arma, 8000, 110).shapeDb;
        const double fittedDb =
            errorOf(estimatorNamed("arma"), settingsOf("arma.poles=4"), arma, 8000, 110).absoluteDb;
        VERIFY_AT_MOST(fittedDb, 0.15);
        VERIFY_AT_MOST(fittedDb, allPoleDb / 3);
    }

    void theComplexCepstrumOfAnEchoLiesOnItsSide()
    {
        // log(1 + a / z^d) is a / z^d - a² / (2 z^2d) + ...
        for (const int side : {1, -1}) {
            std::vector<float> samples(64);
            samples[30] = 1;
            samples[30 + side * 10] = 0.5F;
            const std::vector<float> values = complexCepstrum(samples).values;
            const auto at = [&](int quefrency) {
                return values[std::ssize(values) / 2 + quefrency];
            };
            VERIFY_NEAR(at(side * 10), 0.5, 1e-4);
            VERIFY_NEAR(at(side * 20), -0.125, 1e-4);
            VERIFY_NEAR(at(-side * 10), 0, 1e-4);
        }
    }

    void theRoundsRiseToTheTrueEnvelope()
    {
        const PitchedSound sound(vowel(8000, 0.3, steady(200)), 200);
        const Settings settings;
        const std::vector<Spectrum> rounds =
            trueEnvelopeRounds(envelopeFrame({sound.audio, sound.track, settings}, 0.15), settings);
        VERIFY_AT_LEAST(rounds.size(), 3);
        VERIFY_AT_MOST(rounds.front().at(1000), rounds.back().at(1000) - 5);
        VERIFY_NEAR(rounds.back().at(1000), sound.envelope("true-envelope").curve.at(1000), 0.01);
    }
};

QTEST_GUILESS_MAIN(OrdersTest)
#include "orders_test.moc"
