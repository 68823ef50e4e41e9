#include "analysis/pipeline/batch/restore_files.h"
#include "analysis/pipeline/export.h"
#include "analysis/signal/spectrum.h"
#include "tests/support/check.h"
#include "tests/support/discs.h"
#include "tests/support/files.h"
#include "tests/support/vowels.h"

using namespace recitar;
using namespace recitar::test;

namespace {

/// A singer's spectrum falls to a shelf, on which the highs lie.
double singer(double hz)
{
    return 0.08 / (1 + std::pow(hz / 900, 2.5)) + 0.0008;
}

double throughHorn(double hz)
{
    return singer(hz) / (1 + std::pow(250 / hz, 6)) / (1 + std::pow(hz / 3600, 16));
}

double lowNote(double seconds)
{
    return seconds > 0.5 && seconds < 2.5 ? 140 : 0;
}

double resonanceDb(double hz)
{
    return 12 / (1 + 100 * std::pow(hz / 1100 - 1100 / hz, 2));
}

/// Up and down an octave, with vibrato.
double scales(double seconds)
{
    return 200 * std::exp2(0.5 * sineAt(0.21, seconds) + 0.05 * sineAt(5.5, seconds));
}

Renderer rendererOf(const Audio& audio, const Curve& pitchHz, const QString& settings)
{
    return {recordingOf(audio), std::make_shared<PitchTrack>(trackOf(audio, pitchHz)),
            settingsOf(settings)};
}

double harmonicDb(const Audio& audio, double hz)
{
    return 20 * std::log10(amplitudeAt(audio, hz, 1, 2));
}

void addVersions()
{
    QTest::addColumn<QString>("version");
    QTest::addColumn<double>("consonantSeconds");
    QTest::addColumn<double>("reachSeconds");
    QTest::addColumn<double>("toleranceDb");
    QTest::newRow("1") << "horn.version=1" << 0.0 << 0.05 << 12.0;
    // The network has not met this singer's flat shelf, and gives more of the highs to breath.
    QTest::newRow("2") << "horn.version=2" << 0.15 << 0.5 << 15.0;
}

} // namespace

class HornTest : public QObject {
    Q_OBJECT

    Audio m_record = withHiss(harmonicSound(16000, 3, lowNote, throughHorn), 1e-5);

private slots:
    void theMissingHarmonicsComeBack_data() { addVersions(); }

    void theMissingHarmonicsComeBack()
    {
        const Audio voice = harmonicSound(16000, 3, lowNote, singer);
        const Audio plain = rendererOf(m_record, lowNote, "").render(Part::Restored);
        QFETCH(QString, version);
        const Audio made =
            rendererOf(m_record, lowNote, "horn.extend=on " + version).render(Part::Restored);
        QFETCH(double, toleranceDb);
        for (const double hz : {140, 5600, 7000}) {
            VERIFY_AT_MOST(harmonicDb(plain, hz), harmonicDb(voice, hz) - 28);
            VERIFY_NEAR(harmonicDb(made, hz), harmonicDb(voice, hz), toleranceDb);
        }
        for (const double hz : {420, 1400, 2800}) {
            VERIFY_NEAR(harmonicDb(made, hz), harmonicDb(plain, hz), 0.01);
        }
    }

    void theyFollowTheVoiceAndNotTheTrack_data() { addVersions(); }

    void theyFollowTheVoiceAndNotTheTrack()
    {
        // Harmonic 40 of this track lies 28 Hz off, where a window of a second hears nothing.
        const Curve sharp = [](double t) { return 1.005 * lowNote(t); };
        QFETCH(QString, version);
        const Audio added =
            rendererOf(m_record, sharp, "horn.extend=on " + version).render(Part::Added);
        VERIFY_AT_LEAST(harmonicDb(added, 5600), harmonicDb(added, 5628) + 20);
        VERIFY_AT_LEAST(harmonicDb(added, 140), levelDb(between(added, 1, 2)) + 2);
    }

    void eachEndHasItsAmountAndRestsHaveNothing_data() { addVersions(); }

    void eachEndHasItsAmountAndRestsHaveNothing()
    {
        QFETCH(QString, version);
        QFETCH(double, consonantSeconds);
        const auto added = [&](const QString& more) {
            return rendererOf(m_record, lowNote, "horn.extend=on " + version + " " + more)
                .render(Part::Added);
        };
        const Audio both = added("");
        const Audio less = added("horn.low=off horn.high=-6");
        VERIFY_NEAR(harmonicDb(less, 5600), harmonicDb(both, 5600) - 6, 0.01);
        VERIFY_AT_MOST(harmonicDb(less, 140), harmonicDb(both, 140) - 60);
        for (const auto rest : {between(both, 0, 0.49 - consonantSeconds),
                                between(both, 2.51 + consonantSeconds, 3)}) {
            QVERIFY(std::ranges::all_of(rest, [](float sample) { return sample == 0; }));
        }
    }

    void aVoiceWithItsBandIsLeftAlone()
    {
        const Audio voice = withHiss(harmonicSound(16000, 3, lowNote, singer), 1e-5);
        QVERIFY(rendererOf(voice, lowNote, "horn.extend=on horn.flatten=100")
                    .render(Part::Restored)
                    .samples == rendererOf(voice, lowNote, "").render(Part::Restored).samples);
    }

    void aLowRateGetsTheHighsThroughTheExportRate()
    {
        const Folder folder;
        writeAudio(folder / "a.wav", resample(m_record, 8000), {}, {});
        restoreFile(folder / "a.wav", folder / "b.wav",
                    {.input = {.settings = {{"horn.extend", "on"}, {"export.rate", "44100"}}}});
        const Audio made = readAudio(folder / "b.wav", {}).audio;
        QCOMPARE(made.size(), 3 * 44100);
        QCOMPARE(workingRate(8000, settingsOf("export.rate=44100")), 8000);
        VERIFY_NEAR(harmonicDb(made, 7000),
                    harmonicDb(harmonicSound(16000, 3, lowNote, singer), 7000), 12);
    }

    void finishingIsLocal_data() { addVersions(); }

    void finishingIsLocal()
    {
        QFETCH(QString, version);
        QFETCH(double, reachSeconds);
        const QString settings =
            "horn.extend=on eq.bell1=6 mix.bed=-10 cut.from=0.2 cut.fade-in=1 " + version;
        const Audio record = withHiss(harmonicSound(22050, 5, scales, throughHorn), 1e-4);
        const Renderer renderer = rendererOf(record, scales, settings);
        const Audio whole = renderer.render(Part::Restored);
        for (const SampleRange span : {SampleRange{0, 7001}, {33333, 33340}, {90001, 110250}}) {
            QVERIFY(renderer.render({Part::Restored}, span).front().samples ==
                    Excerpt(whole.samples, span).samples);
        }
        const Curve broken = [](double t) { return t > 2.4 && t < 2.6 ? 0 : scales(t); };
        const Audio edited = rendererOf(record, broken, settings).render(Part::Restored);
        const SampleRange reach = renderer.affectedBy({frameAt(2.4), frameAt(2.6) + 1});
        QVERIFY(edited.samples != whole.samples &&
                reach.size() < record.sampleAt(2.5 + 2 * reachSeconds));
        for (Index n = 0; n < record.size(); ++n) {
            QVERIFY(edited.samples[n] == whole.samples[n] || reach.contains(n));
        }
    }

    void aResonanceIsFoundAndFlattenedByTheAmount()
    {
        const Audio record = harmonicSound(16000, 21, scales, [](double hz) {
            return throughHorn(hz) * dbToGain(resonanceDb(hz));
        });
        const auto peakDb = [&](const QString& settings) {
            const Audio made{16000, rendererOf(record, scales, settings)
                                        .render({Part::Restored}, {0, 80000})
                                        .front()
                                        .samples};
            SpectrumAnalyser analyser(16000, 0.04);
            std::vector<float> power(analyser.binCount());
            for (Index centre = 0; centre < made.size(); centre += 160) {
                std::ranges::transform(power, analyser.power(made.samples, centre), power.begin(),
                                       std::plus());
            }
            const auto at = [&](double hz) {
                return powerToDb(power[std::llround(hz / analyser.stepHz())]);
            };
            return at(1100) - (at(850) + at(1420)) / 2;
        };
        const double before = peakDb("");
        const double after = peakDb("horn.flatten=100");
        VERIFY_AT_LEAST(before, 9);
        VERIFY_AT_MOST(after, before - 4);
        VERIFY_NEAR(peakDb("horn.flatten=50"), (before + after) / 2, 0.5);
    }

    void aReferenceGivesItsSpectrum()
    {
        const Folder folder;
        const auto colour = [](double hz) { return dbToGain(hz > 1200 ? 6 : 0); };
        writeAudio(folder / "modern.wav", harmonicSound(16000, 5, scales, singer), {}, {});
        writeAudio(folder / "hiss.wav", whiteNoise(16000, 2, 0.01), {}, {});
        const Audio record = harmonicSound(16000, 5, scales,
                                           [&](double hz) { return throughHorn(hz) * colour(hz); });
        const Audio wanted = harmonicSound(16000, 5, scales, throughHorn);
        const auto with = [&](const char* name) {
            return rendererOf(record, scales,
                              "horn.flatten=100 horn.reference=" + qtPath(folder / name))
                .render(Part::Restored);
        };
        const auto stepDb = [](const Audio& audio) {
            SpectrumAnalyser analyser(16000, 0.04);
            std::array<double, 2> powers{};
            for (Index centre = 0; centre < audio.size(); centre += 160) {
                const auto power = analyser.power(audio.samples, centre);
                for (int hz = 600; hz < 1000; hz += 10) {
                    powers[0] += power[std::llround(hz / analyser.stepHz())];
                    powers[1] += power[std::llround(2.4 * hz / analyser.stepHz())];
                }
            }
            return 10 * std::log10(powers[1] / powers[0]);
        };
        VERIFY_NEAR(stepDb(record), stepDb(wanted) + 6, 0.2);
        VERIFY_NEAR(stepDb(with("modern.wav")), stepDb(wanted), 1);
        VERIFY_MENTIONS(errorOf([&] { with("hiss.wav"); }), "hiss.wav: holds less than a second");
    }
};

QTEST_APPLESS_MAIN(HornTest)
#include "horn_test.moc"
