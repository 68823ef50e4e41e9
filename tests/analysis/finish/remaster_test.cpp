#include "analysis/finish/remaster/haze.h"
#include "analysis/finish/remaster/tone.h"
#include "analysis/pipeline/batch/restore_files.h"
#include "analysis/pipeline/export.h"
#include "analysis/pipeline/presets.h"
#include "analysis/pipeline/steps/outputs.h"
#include "analysis/signal/fir.h"
#include "tests/support/check.h"
#include "tests/support/discs.h"
#include "tests/support/files.h"
#include "tests/support/graphs.h"

using namespace recitar;
using namespace recitar::test;

namespace {

constexpr const char* remaster =
    "mix.accompaniment=0 surface.reduction=full horn.tone=on horn.clear=on horn.extend=on ";
/// For what is tested apart from the measurement.
constexpr const char* knownEdges = "horn.low-edge=250 horn.high-edge=3500 ";

Audio filteredBy(const Audio& audio, const GainCurve& gainDb)
{
    const Fir filter = Fir::minimumPhase(gainDb, audio.rate);
    return {audio.rate, filter.apply(Excerpt(audio.samples, audio.range()), audio.range()).samples};
}

/// With a hump at 1.2 kHz.
Audio hornRecordOf(const Audio& audio, double lowHz = 250, double highHz = 3500)
{
    return withHiss(filteredBy(audio, [=](double hz) {
        const double octaves = std::log2((hz + 1) / 1200);
        return 8 * std::exp(-2 * octaves * octaves) -
               20 * std::log10((1 + std::pow(lowHz / (hz + 1), 6)) *
                               (1 + std::pow(hz / highHz, 12)));
    }));
}

double bandDb(const Audio& audio, double fromHz, double toHz)
{
    return levelDb(filteredBy(audio, [=](double hz) {
                       return hz > fromHz && hz < toHz ? 0.0 : -90.0;
                   }).samples);
}

double nobody(double /*seconds*/)
{
    return 0;
}

double exampleSinger(double seconds)
{
    return pitchAt(example().track, seconds);
}

/// From 1 to 3 s, a chord of A minor whose bass is `bassHz`.
Audio chordOn(double bassHz)
{
    Audio chord = silence(32000, 4);
    for (const double semitones : {0, 15, 19}) {
        const double hz = bassHz * std::exp2(semitones / 12);
        chord = mixed(chord, harmonicSound(
                                 32000, 4, [hz](double t) { return t > 1 && t < 3 ? hz : 0; },
                                 [hz](double at) { return 0.04 * hz / at; }));
    }
    return chord;
}

Audio soundOf(const Graph& graph, SoundName name)
{
    return readWhole(graph.sound(name));
}

} // namespace

class RemasterTest : public QObject {
    Q_OBJECT

    Audio m_music = music(22050);
    Audio m_record = hornRecordOf(m_music);

private slots:
    void theEdgesAreFoundAndAnElectricalRecordLacksLess()
    {
        const horn::Colour acoustic = horn::measureColour(*recordingOf(m_record));
        QVERIFY(acoustic.metHorn);
        VERIFY_NEAR(std::log2(acoustic.edges.lowHz / 180), 0, 0.5);
        VERIFY_NEAR(std::log2(acoustic.edges.highHz / 3700), 0, 0.5);
        const horn::Colour electrical =
            horn::measureColour(*recordingOf(hornRecordOf(m_music, 70, 6000)));
        VERIFY_AT_MOST(electrical.edges.lowHz, acoustic.edges.lowHz / 1.3);
        VERIFY_AT_LEAST(electrical.edges.highHz, acoustic.edges.highHz);
    }

    void theToneComesNearerTheOriginalAtTheSameLoudness()
    {
        const auto humpDb = [](const Audio& audio) {
            return bandDb(audio, 900, 1600) - bandDb(audio, 200, 450);
        };
        const auto toned = [&](const QString& more) {
            return soundOf(graphOf(m_record, exampleSinger, "mix.accompaniment=0 " + more),
                           output::restored);
        };
        const Audio plain = toned("");
        const Audio evened = toned("horn.tone=on");
        VERIFY_AT_LEAST(humpDb(plain), humpDb(m_music) + 8);
        VERIFY_NEAR(humpDb(evened), humpDb(m_music), 0.6 * (humpDb(plain) - humpDb(m_music)));
        VERIFY_NEAR(humpDb(toned("horn.tone=on horn.amount=50")),
                    (humpDb(plain) + humpDb(evened)) / 2, 1);
        VERIFY_NEAR(levelDb(evened.samples), levelDb(plain.samples), 2);
    }

    void theBandComesBackWithoutAHoleAndTheStemsStayAsTheyWere()
    {
        const Graph graph = graphOf(m_record, exampleSinger, remaster);
        const Audio made = soundOf(graph, output::restored);
        const auto shapeDb = [](const Audio& audio, double hz) {
            return bandDb(audio, hz / 1.2, hz * 1.2) - bandDb(audio, 400, 2000);
        };
        for (const double hz : {3500, 4500, 6000, 9000}) {
            VERIFY_AT_LEAST(shapeDb(made, hz), shapeDb(made, hz / 1.3) - 15);
        }
        const Graph faithful = graphOf(m_record, exampleSinger, "surface.reduction=full");
        VERIFY_AT_LEAST(shapeDb(made, 6000), shapeDb(soundOf(faithful, output::voice), 6000) + 20);
        for (const SoundName stem : {output::voiceStem, output::accompanimentStem}) {
            QVERIFY(soundOf(graph, stem).samples == soundOf(faithful, stem).samples);
        }
        VERIFY_MENTIONS(graph.sound(output::restored).history,
                        "the accompaniment outside the recorded band is synthetic");
    }

    void whatIsInventedIsAllThatTheExtensionAdds()
    {
        const QString settings = QString(remaster) + knownEdges + "mix.accompaniment=-6 ";
        const Graph graph = graphOf(m_record, exampleSinger, settings);
        const Audio without = soundOf(
            graphOf(m_record, exampleSinger, settings + "horn.extend=off"), output::restored);
        VERIFY_AT_LEAST(snrDb(soundOf(graph, output::added).samples,
                              difference(soundOf(graph, output::restored), without).samples),
                        60);
    }

    void aChordGetsItsOwnBassAndHarmonicsInTune_data()
    {
        QTest::addColumn<double>("bassHz");
        QTest::newRow("A2") << 110.0;
        QTest::newRow("F2, 30 cents flat") << 87.307 * std::exp2(-0.3 / 12);
    }

    void aChordGetsItsOwnBassAndHarmonicsInTune()
    {
        QFETCH(double, bassHz);
        // Twice, so that there is enough to tell the tuning by.
        const Audio record = hornRecordOf(joined(chordOn(bassHz), chordOn(bassHz)));
        const Audio added =
            soundOf(graphOf(record, nobody, QString(remaster) + knownEdges), output::added);
        const double bass = amplitudeAt(added, bassHz, 1.4, 2.6);
        VERIFY_AT_LEAST(bass, 5 * amplitudeAt(record, bassHz, 1.4, 2.6));
        for (const double semitones : {-12.0, -4.0, -1.0, -0.5, 0.5, 1.0, 2.0, 4.0}) {
            VERIFY_AT_MOST(amplitudeAt(added, bassHz * std::exp2(semitones / 12), 1.4, 2.6),
                           bass / 10);
        }
        VERIFY_AT_MOST(bandDb(added, 0, 55), bandDb(added, 55, 250) - 30);
        // The highs lie on harmonics of the three notes.
        double onHarmonics = 0;
        double beside = 0;
        for (int number = 50; number < 110; ++number) {
            onHarmonics += std::pow(amplitudeAt(added, number * bassHz, 1.4, 2.6), 2);
            beside += std::pow(amplitudeAt(added, (number + 0.5) * bassHz, 1.4, 2.6), 2);
        }
        VERIFY_AT_LEAST(onHarmonics, 10 * beside + 1e-10);
    }

    void nothingIsMadeOfNoiseOrOfAClick()
    {
        Audio record = hornRecordOf(chordOn(110));
        addNoise(record, 3.6, 0.003, [](double) { return 0.3; });
        const Audio added = soundOf(
            graphOf(record, nobody,
                    QString(remaster) + knownEdges + "declick.threshold=off repair.cracks=off"),
            output::added);
        for (const auto pause : {between(added, 0, 0.8), between(added, 3.3, 4)}) {
            VERIFY_AT_MOST(levelDb(pause), levelDb(between(added, 1.4, 2.6)) - 40);
        }
    }

    void theHazeIsWhatLiesBetweenThePartials()
    {
        const Audio notes = resample(chordOn(220), 16000);
        Audio all = withHiss(notes, 0.002);
        addNoise(all, 3.5, 0.02, [](double) { return 0.1; });
        const Excerpt whole(all.samples, all.range());
        const Audio left =
            difference(all, {all.rate, horn::hazeIn(whole, whole, all.rate, all.range()).samples});
        VERIFY_NEAR(amplitudeAt(left, 440, 1.4, 2.6) / amplitudeAt(notes, 440, 1.4, 2.6), 1, 0.02);
        VERIFY_AT_MOST(levelDb(between(left, 0.2, 0.8)), levelDb(between(all, 0.2, 0.8)) - 5);
        VERIFY_NEAR(levelDb(between(left, 3.5, 3.52)), levelDb(between(all, 3.5, 3.52)), 2);
    }

    void aSpanHasTheSameSamplesHoweverItIsRendered()
    {
        const Audio whole = soundOf(graphOf(m_record, exampleSinger, remaster), output::restored);
        for (const SampleRange span : {SampleRange{0, 7001}, {53333, 53340}, {90001, 110250}}) {
            QVERIFY(graphOf(m_record, exampleSinger, remaster, 0)
                        .read(output::restored, span, {})
                        .samples == Excerpt(whole.samples, span).samples);
        }
    }

    void aRecordingThatMetNoHornIsLeftAloneAndTheUserIsTold()
    {
        const Folder folder;
        const auto restored = [&](const Audio& audio, const Preset& preset) {
            writeAudio(folder / "a.wav", audio, {}, {});
            const auto notes = restoreFile(folder / "a.wav", folder / "b.wav",
                                           {.input = {.settings = preset.values}, .replace = true});
            return std::pair(readSource(folder / "b.wav", {}).audio.samples,
                             notes.empty() ? "" : notes.back());
        };
        Preset off = findPreset("Remaster");
        off.values["horn.amount"] = "0";
        const auto [modern, note] = restored(m_music, findPreset("Remaster"));
        VERIFY_MENTIONS(note, "seems to have met no horn");
        QVERIFY(modern == restored(m_music, off).first);
        QCOMPARE(restored(m_record, findPreset("Remaster")).second, "");
        VERIFY_MENTIONS(restored(silence(16000, 1), findPreset("Remaster")).second, "no horn");
    }
};

QTEST_APPLESS_MAIN(RemasterTest)
#include "remaster_test.moc"
