#include "analysis/base/error.h"
#include "analysis/base/parallel.h"
#include "analysis/envelope/measures.h"
#include "analysis/envelope/residual.h"
#include "analysis/envelope/ridges.h"
#include "analysis/signal/resample.h"
#include "tests/support/arma.h"
#include "tests/support/check.h"
#include "tests/support/envelopes.h"
#include "tests/support/poles.h"
#include "tests/support/vowels.h"

using namespace recitar;
using namespace recitar::test;

namespace {

constexpr double pi = std::numbers::pi;

void addEveryEstimator()
{
    QTest::addColumn<int>("row");
    for (int row = 0; row < std::ssize(estimators()); ++row) {
        QTest::newRow(std::string(estimators()[row].name).c_str()) << row;
    }
}

const Estimator& currentEstimator()
{
    QFETCH(int, row);
    return estimators()[row];
}

} // namespace

class EnvelopeTest : public QObject {
    Q_OBJECT

private slots:
    void recoversAKnownEnvelope_data() { addEveryEstimator(); }
    void recoversAKnownEnvelope()
    {
        const std::map<std::string_view, double> targetsDb{{"tdc", 0.6},
                                                           {"spline", 0.6},
                                                           {"tdc-bounded", 1.5},
                                                           {"dap", 2.5},
                                                           {"true-envelope", 2.5},
                                                           {"regularized-cepstrum", 2},
                                                           {"true-envelope-2d", 3},
                                                           {"true-envelope-hybrid", 3}};
        const Estimator& estimator = currentEstimator();
        for (const Arma& arma : armaEnvelopes()) {
            for (const auto& [rate, pitchHz] :
                 {std::pair{16000, 100}, {16000, 250}, {44100, 173}}) {
                const EnvelopeError error = errorOf(estimator, {}, arma, rate, pitchHz);
                if (targetsDb.contains(estimator.name)) {
                    VERIFY_AT_MOST(error.absoluteDb, targetsDb.at(estimator.name));
                }
                // All share one level scale, though the cepstrum runs below the harmonics.
                VERIFY_AT_MOST(estimator.name == "cepstrum" ? error.shapeDb : error.absoluteDb, 4);
            }
        }
    }

    void hardSoundsGiveASensibleCurve_data() { addEveryEstimator(); }
    void hardSoundsGiveASensibleCurve()
    {
        const Audio soprano = harmonicSound(
            44100, 0.3, [](double) { return 1047; },
            [](double hz) { return hz < 3500 ? 200 / hz : 0; });
        const Audio record =
            resample(mixed(armaSound({}, 8000, 0.3, 220), whiteNoise(8000, 0.3, 0.001)), 48000);
        Audio click{16000, std::vector<float>(4800)};
        click.samples[2400] = 1;
        const std::vector<PitchedSound> sounds{
            {whiteNoise(22050, 0.3, 0.1), 0},
            {whiteNoise(22050, 0.3, 0.1), 130},
            {soprano, 1047},
            {soprano, 0},
            {mixed(soprano, whiteNoise(44100, 0.3, 0.001)), 1047},
            {sine(8000, 0.3, 1100), 1100},
            {sine(4000, 0.3, 1390), 1390},
            {sine(4000, 0.3, 440), 1900},
            {record, 220},
            {record, 0},
            {click, 0},
            {{8000, std::vector<float>(2400, 0.5F)}, 0}};
        const Estimator& estimator = currentEstimator();
        // A pole on a steady tone is as sharp as the tone.
        const double aboveDb =
            estimator.name.starts_with("lpc") || estimator.name == "dap" ? 20 : 10;
        for (const PitchedSound& sound : sounds) {
            const std::vector<float> levels = sound.envelope(estimator).curve.levelDb;
            const Spectrum spectrum = frameSpectrum({sound.audio, sound.track, {}}, 0.15);
            QCOMPARE(levels.size(), spectrum.levelDb.size());
            QVERIFY(std::ranges::all_of(levels, [](float db) { return std::isfinite(db); }));
            const double overDb = std::ranges::max(levels) - std::ranges::max(spectrum.levelDb);
            VERIFY_AT_MOST(overDb, aboveDb);
            // The last sound is a constant, which makes no peak.
            VERIFY_AT_LEAST(overDb, &sound == &sounds.back() ? -60 : -20);
        }
        for (const Index length : {0, 1, 2400}) {
            for (const double pitchHz : {0, 200}) {
                const PitchedSound silence({8000, std::vector<float>(length)}, pitchHz);
                QCOMPARE(std::ranges::max(silence.envelope(estimator, {}, 0).curve.levelDb),
                         floorDb);
            }
        }
    }

    void everySettingActsAndItsExtremesAreFinite_data() { addEveryEstimator(); }
    void everySettingActsAndItsExtremesAreFinite()
    {
        const Estimator& estimator = currentEstimator();
        const PitchedSound sound(mixed(armaSound({}, 8000, 0.3, 190), whiteNoise(8000, 0.3, 0.003)),
                                 190);
        const Settings base = settingsOf("channel.scale=log");
        const std::vector<float> usual = sound.envelope(estimator, base).curve.levelDb;
        for (const Setting& setting : envelopeSettings()) {
            const bool own =
                std::ranges::count(estimator.settings, setting.name, &Setting::name) > 0;
            if (!own && !setting.name.starts_with("envelope.") &&
                !(setting.name.starts_with("decompose.") && estimator.name.ends_with("2d"))) {
                continue;
            }
            std::vector<Settings> extremes(2, base);
            for (const int end : {0, 1}) {
                if (setting.kind == Setting::Kind::Choice) {
                    extremes[end].set(setting, setting.choices()[end]);
                } else {
                    extremes[end].set(setting, end == 0 ? setting.minimum : setting.maximum);
                }
            }
            bool acts = false;
            for (const Settings& settings : extremes) {
                const std::vector<float> levels = sound.envelope(estimator, settings).curve.levelDb;
                QVERIFY2(std::ranges::all_of(levels, [](float db) { return std::isfinite(db); }),
                         std::string(setting.name).c_str());
                acts = acts || levels != usual;
            }
            // Nothing in this sound is masked.
            QVERIFY2(acts || !own || setting.name == "tdc-masked.margin",
                     std::string(setting.name).c_str());
        }
    }

    void aFrameDependsOnNeitherCompanyNorThreads_data() { addEveryEstimator(); }
    void aFrameDependsOnNeitherCompanyNorThreads()
    {
        const PitchedSound sound(mixed(armaSound({}, 8000, 1.2, 150), whiteNoise(8000, 1.2, 0.003)),
                                 150);
        std::vector<Envelope> many;
        withThreads(1, [&] {
            many = currentEstimator().estimate({sound.audio, sound.track, {}}, {{0.1, 0.51, 1.1}});
        });
        QVERIFY(many[1].curve.levelDb ==
                sound.envelope(currentEstimator(), {}, 0.51).curve.levelDb);
    }

    void peaksFollowHarmonicsThatTheTrackMisses()
    {
        const PitchedSound sound(armaSound({}, 16000, 0.3, 102), 100);
        const std::vector<EnvelopePeak> peaks = framePeaks({sound.audio, sound.track, {}}, 0.15);
        QCOMPARE(peaks.size(), 78);
        for (int k = 1; k <= 78; ++k) {
            VERIFY_NEAR(peaks[k - 1].hz, 102 * k, 2);
            VERIFY_NEAR(peaks[k - 1].levelDb, Arma().levelDb(102.0 * k / 8000), 0.3);
        }
    }

    void withoutAPitchPeaksAreThoseOfTheSpectrum()
    {
        const PitchedSound sound(mixed(sine(16000, 0.3, 733, 0.1), sine(16000, 0.3, 1951, 0.01)),
                                 0);
        const Envelope envelope = sound.envelope("tdc");
        VERIFY_NEAR(envelope.curve.at(733), -20, 0.3);
        VERIFY_NEAR(envelope.curve.at(1951), -40, 0.3);
    }

    void roughnessOfACosineIsItsCurvature()
    {
        Envelope envelope{.curve = {.stepHz = 10}, .bandHz = 4000};
        for (int k = 0; k <= 400; ++k) {
            envelope.curve.levelDb.push_back(static_cast<float>(6 * std::cos(2 * pi * k / 100)));
        }
        VERIFY_NEAR(roughness(envelope), 6 * std::pow(2 * pi / 10, 2) / std::numbers::sqrt2, 0.01);
    }

    void crestsAreFoundUnderAStrongFundamental()
    {
        const Envelope envelope{
            .curve = {100, {-10, -10, -20, -30, -25, -30, -29, -40, -35, -40, -80, -75, -80}},
            .bandHz = 1200};
        const std::vector<EnvelopePeak> crests = crestsOf(envelope);
        QCOMPARE(crests.size(), 2);
        QCOMPARE(crests[0].hz, 400);
        QCOMPARE(crests[1].hz, 800);
    }

    void ridgesFollowAMovingFormant()
    {
        std::vector<std::vector<EnvelopePeak>> crests;
        std::vector<double> seconds;
        for (int i = 0; i < 20; ++i) {
            const Arma arma{.zeroRadii = {0, 0}, .poleAngles = {0.15, 0.5 + 0.005 * i}};
            crests.push_back(
                crestsOf(PitchedSound(armaSound(arma, 8000, 0.3, 100), 100).envelope("tdc")));
            seconds.push_back(0.01 * i);
        }
        const std::vector<Ridge> ridges = joinCrests(crests, seconds);
        QCOMPARE(ridges.size(), 2);
        QCOMPARE(ridges[1].size(), 20);
        VERIFY_NEAR(ridges[0].back().hz, 600, 25);
        VERIFY_NEAR(ridges[1].front().hz, 2000, 25);
        VERIFY_NEAR(ridges[1].back().hz, 2380, 25);
    }

    void theResidualIsTheSource_data() { addEveryEstimator(); }
    void theResidualIsTheSource()
    {
        Audio pulses{8000, std::vector<float>(4000)};
        for (Index n = 0; n < pulses.size(); ++n) {
            pulses.samples[n] = n % 80 == 0 ? 0.079F : -0.001F;
        }
        const PitchedSound sound(audioOf(8000, throughPoles(pulses.samples, knownFilter())), 100);
        const Audio residual =
            envelopeResidual(currentEstimator(), {sound.audio, sound.track, {}}, {1000, 3000});
        QCOMPARE(residual.size(), 2000);
        const std::span<const float> source = std::span(pulses.samples).subspan(1000, 2000);
        VERIFY_NEAR(levelDb(residual.samples),
                    levelDb(std::span(sound.audio.samples).subspan(1000, 2000)), 2);
        std::vector<float> scaled = residual.samples;
        const auto gain = static_cast<float>(dbToGain(levelDb(source) - levelDb(scaled)));
        std::ranges::for_each(scaled, [&](float& sample) { sample *= gain; });
        VERIFY_AT_LEAST(snrDb(source, scaled), 15);
    }

    void anUnknownNameListsTheOthers()
    {
        try {
            estimatorNamed("straight");
            QFAIL("no error");
        } catch (const UsageError& error) {
            QVERIFY(QString(error.what()).contains("pitch-adaptive"));
        }
    }
};

QTEST_GUILESS_MAIN(EnvelopeTest)
#include "envelope_test.moc"
