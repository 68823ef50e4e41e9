#include "analysis/base/error.h"
#include "analysis/base/parallel.h"
#include "analysis/envelope/estimator.h"
#include "analysis/signal/math/offset.h"
#include "tests/support/check.h"
#include "tests/support/transforms.h"

using namespace recitar;
using namespace recitar::test;

namespace {

constexpr int rate = 16000;

/// Every method, with `second` where one is needed.
QStringList everyMethod(const QString& second)
{
    return {"shift.semitones=-5",
            "shift.semitones=4 shift.method=resample",
            "shift.semitones=-7 shift.method=resample shift.keep-formants=off",
            "formant.ratio=1.2 formant.method=resample formant.curve=500:600",
            "cross.file=" + second,
            "cross.method=lpc cross.swap=on cross.file=" + second,
            "cross.method=channel cross.whiten=off cross.file=" + second,
            "morph.envelope-end=1 morph.file=" + second};
}

} // namespace

class TransformerTest : public QObject {
    Q_OBJECT

    SoundFiles m_files;

private slots:
    void anOffsetBecomesNoDrone()
    {
        const Audio plain = vowel(rate, 1, steady(170));
        Audio raised = plain;
        std::ranges::for_each(raised.samples, [](float& sample) { sample += 0.2F; });
        const auto likenessDb = [&](const QString& settings) {
            Audio shifted = transformed(raised, settings);
            std::ranges::for_each(shifted.samples, [](float& sample) { sample -= 0.2F; });
            return snrDb(between(transformed(plain, settings), 0.1, 0.9),
                         between(shifted, 0.1, 0.9));
        };
        VERIFY_AT_LEAST(likenessDb("shift.semitones=5"), 40);
        // A project that was saved with the fault keeps its sound.
        VERIFY_AT_MOST(likenessDb("shift.semitones=5 transform.version=1"), 20);
    }

    void timingStays()
    {
        const Audio sound =
            vowel(rate, 1, [](double s) { return std::abs(s - 0.5) < 0.2 ? 170 : 0; });
        const auto middleOf = [](const Audio& audio) {
            double moment = 0;
            double energy = 0;
            for (Index n = 0; n < audio.size(); ++n) {
                energy += audio.samples[n] * audio.samples[n];
                moment += audio.samples[n] * audio.samples[n] * static_cast<double>(n) / rate;
            }
            return moment / energy;
        };
        for (const QString& settings : everyMethod(m_files.add(vowel(rate, 1, steady(230))))) {
            if (!settings.contains("morph")) {
                VERIFY_NEAR(middleOf(transformed(sound, settings)), middleOf(sound),
                            settings.contains("shift.method=resample") ? 0.007 : 0.004);
            }
        }
    }

    void secondSoundStartsWithTheSpanAndRepeats()
    {
        const Audio sound = vowel(rate, 1, steady(130));
        Audio other = whiteNoise(rate, 0.25, 0.1);
        removeMean(other.samples);
        const Audio result = transformed(
            sound, "transform.from=0.3 morph.excitation=1 morph.envelope=1 morph.file=" +
                       m_files.add(other));
        for (const double start : {0.3, 0.55}) {
            VERIFY_AT_LEAST(
                snrDb(between(other, 0.03, 0.24), between(result, start + 0.03, start + 0.24)), 80);
        }
    }

    void spanEdgesDoNotClick()
    {
        const Audio sound =
            harmonicSound(rate, 1, steady(150), [](double hz) { return hz < 1000 ? 0.1 : 0; });
        const Audio result = transformed(
            sound, "shift.semitones=5 shift.keep-formants=off transform.from=0.3 transform.to=0.7");
        QVERIFY(std::ranges::equal(between(sound, 0, 0.3), between(result, 0, 0.3)));
        QVERIFY(std::ranges::equal(between(sound, 0.7, 1), between(result, 0.7, 1)));
        VERIFY_NEAR(centsOff(result, 0.5, 150 * 1.33484), 0, 2);
        for (const double edge : {0.3, 0.7}) {
            VERIFY_AT_MOST(strongestDb(result, edge, 3000, 7900), -90);
        }
    }

    void anySpanEqualsTheWhole()
    {
        const Curve vibrato = [](double seconds) { return 180 + 9 * std::sin(35 * seconds); };
        const Audio sound = mixed(vowel(4000, 14, vibrato), whiteNoise(4000, 14, 0.003));
        for (const QString& settings : everyMethod(m_files.add(vowel(8000, 3, steady(111))))) {
            const Transformer transformer = transformerOf(sound, settings + " transform.from=0.5");
            Audio whole;
            withThreads(1, [&] { whole = transformer.render(); });
            for (const Index begin : {1990, 24150, 37001, 52000}) {
                const SampleRange span{begin, begin + 900};
                QVERIFY2(transformer.render(span).samples == Excerpt(whole.samples, span).samples,
                         qPrintable(settings));
            }
        }
    }

    void restoredSoundCanBeTransformed()
    {
        const Audio sound = vowel(8000, 1, steady(200));
        const PitchTrack half =
            trackOf(sound, [](double seconds) { return seconds < 0.5 ? 200 : 0; });
        const Audio result =
            transformerOf(sound, "transform.source=restored shift.semitones=2", half).render();
        VERIFY_NEAR(centsOff(result, 0.25, 200 * 1.12246), 0, 3);
        VERIFY_AT_MOST(levelDb(between(result, 0.8, 1)), -100);
    }

    void everyEstimatorCanSupplyTheEnvelope()
    {
        const Audio sound = mixed(vowel(8000, 0.4, steady(150)), whiteNoise(8000, 0.4, 1e-4));
        for (const Estimator& estimator : estimators()) {
            const Audio changed = transformed(sound, "formant.ratio=1.25 transform.estimator=" +
                                                         QString::fromUtf8(estimator.name));
            const double errorDb = harmonicErrorDb(
                changed, 0.2, 150, [](double hz) { return vowelAmplitude(hz / 1.25); }, 3600);
            QVERIFY2(errorDb < 3, estimator.name.data());
        }
    }

    void oddInputsStayFinite()
    {
        QStringList all = everyMethod(m_files.add(whiteNoise(8000, 0.001, 0.1)));
        all << "shift.semitones=24 formant.ratio=0.5 formant.method=resample"
            << "shift.semitones=-24 formant.ratio=2 formant.curve=1:9000"
            << "shift.semitones=24 shift.method=resample"
            << "cross.swap=on cross.file=" + m_files.add(whiteNoise(8000, 0.1, 0));
        for (const Audio& sound : {whiteNoise(4000, 0.2, 0.2), whiteNoise(96000, 0.02, 0.2),
                                   whiteNoise(8000, 0.2, 0), sine(8000, 0.2, 3999, 0.5)}) {
            const PitchTrack wild = trackOf(sound, [](double seconds) {
                return frameAt(seconds) % 7 < 3 ? lowestPitchHz : 5000;
            });
            for (const QString& settings : all) {
                VERIFY_AT_MOST(levelDb(transformerOf(sound, settings, wild).render().samples), 0);
            }
        }
    }

    void wrongRequestsAreNamed()
    {
        const Audio sound = sine(8000, 1, 200);
        QVERIFY_THROWS_EXCEPTION(UsageError, transformerOf(sound, "transform.from=2"));
        QVERIFY_THROWS_EXCEPTION(UsageError,
                                 transformerOf(sound, "transform.from=0.5 transform.to=0.4"));
        QVERIFY_THROWS_EXCEPTION(Error, transformerOf(sound, "cross.file=" + m_files.absent()));
        const std::stop_source stop;
        stop.request_stop();
        QVERIFY_THROWS_EXCEPTION(
            Cancelled,
            transformerOf(sound, "shift.semitones=1").render(Progress(stop.get_token())));
    }
};

QTEST_APPLESS_MAIN(TransformerTest)
#include "transformer_test.moc"
