#include "analysis/finish/cut.h"
#include "analysis/finish/equaliser.h"
#include "analysis/io/audio/tags/source_edits.h"
#include "analysis/io/audio/transfer_curves.h"
#include "analysis/io/tracks/marker_file.h"
#include "analysis/pipeline/batch/restore_files.h"
#include "analysis/pipeline/export.h"
#include "analysis/pipeline/presets.h"
#include "tests/support/albums/loudness.h"
#include "tests/support/check.h"
#include "tests/support/discs.h"
#include "tests/support/files.h"
#include "tests/support/vowels.h"

using namespace recitar;
using namespace recitar::test;

namespace {

/// Returns the note.
std::string setLoudness(Audio& audio, const Settings& settings)
{
    const auto sounds = programmeOf(audio);
    const Levelling levelling = levellingFor(sounds, settings);
    audio = readWhole(levelling.of(sounds.front()));
    return levelling.note;
}

double gainDb(const Audio& before, const Audio& after, double hz, double laterHz = 0)
{
    return 20 * std::log10(amplitudeAt(after, laterHz > 0 ? laterHz : hz, 0.4, 0.7) /
                           amplitudeAt(before, hz, 0.4, 0.7));
}

Audio tones(int rate, std::initializer_list<double> frequencies)
{
    Audio sum = silence(rate, 1.5);
    for (const double hz : frequencies) {
        sum = mixed(sum, sine(rate, 1.5, hz, 0.01));
    }
    return sum;
}

Audio song(int rate = 16000)
{
    return withHiss(vowel(rate, 3, phrase));
}

/// Of a Broadcast Wave file that begins an hour after midnight.
SourceInfo archiveInfo(int rate)
{
    SourceInfo info{.sampleFormat = SampleFormat::Float32,
                    .tags = {{"title", "Side A"}, {"artist", "Caruso"}},
                    .broadcast = BroadcastFields{.timeReference = 3600ULL * rate}};
    info.cues = {{0.25, 0.25, "needle"}, {0.75, 1.5, "Ridi, è"}, {2, 2, ""}, {2.9, 2.9, "lift"}};
    return info;
}

} // namespace

class FinishTest : public QObject {
    Q_OBJECT

private slots:
    void theCurvesHaveTheirPublishedGains()
    {
        // At 50 Hz and 10 kHz, from the table that the corners come from.
        for (const auto& [name, low, high] : {std::tuple{"riaa", 16.9, -13.7},
                                              {"decca-78", 15.4, -5.7},
                                              {"iec-n78", 14.0, -10.5},
                                              {"ccir-78", 17.0, -10.5}}) {
            const PlaybackCurve curve =
                playbackCurveOf(settingsOf(QString("source.curve=") + name));
            VERIFY_NEAR(curve.gainDb(50), low, 0.4);
            VERIFY_NEAR(curve.gainDb(10000), high, 0.2);
        }
        const PlaybackCurve own = playbackCurveOf(
            settingsOf("source.curve=custom source.turnover=off source.roll-off=-12"));
        VERIFY_NEAR(own.gainDb(10000) - own.gainDb(1), -12, 0.01);
    }

    void riaaIsUndoneBeforeTheSpeedAndTheCurveAppliedAfter()
    {
        const Folder folder;
        const Audio flat = tones(44100, {100, 1000, 6000});
        writeAudio(folder / "a.wav", flat, {.sampleFormat = SampleFormat::Float32}, {});
        const auto read = [&](const char* settings) {
            return readAudio(folder / "a.wav", settingsOf(settings)).audio;
        };
        const PlaybackCurve riaa = playbackCurveOf(settingsOf("source.curve=riaa"));
        const Audio faster = read("source.undo-riaa=on source.speed=1.7 source.curve=riaa");
        for (const double hz : {100, 1000, 6000}) {
            VERIFY_NEAR(gainDb(flat, faster, hz, 1.7 * hz), riaa.gainDb(1.7 * hz) - riaa.gainDb(hz),
                        0.05);
        }
        // The phases cancel too.
        VERIFY_AT_LEAST(snrDb(flat.samples, read("source.undo-riaa=on source.curve=riaa").samples),
                        50);
    }

    void theEqualiserDoesWhatItsCurveSays()
    {
        const Settings settings =
            settingsOf("eq.high-pass=100 eq.bell2=9 eq.bell2-at=1000 eq.bell2-q=8 eq.treble=-6");
        const GainCurve curve = equaliserCurve(settings);
        VERIFY_NEAR(curve(50), -24.1, 0.1);
        VERIFY_NEAR(curve(100), -3, 0.1);
        VERIFY_NEAR(curve(1000), 9, 0.1);
        VERIFY_NEAR(curve(3500), -3, 0.1);
        VERIFY_NEAR(equaliserCurve(settingsOf("eq.bass=6"))(5), 6, 0.01);
        VERIFY_NEAR(equaliserCurve(settingsOf("eq.low-pass=2000"))(4000), -24.1, 0.1);
        for (const int rate : {16000, 96000}) {
            const Audio dry = tones(rate, {50, 100, 1000, 3500, 7500});
            const Fir equaliser = Fir::minimumPhase(curve, rate);
            const Excerpt input(dry.samples, equaliser.inputFor(dry.range()));
            const Audio wet{rate, equaliser.apply(input, dry.range()).samples};
            for (const double hz : {50, 100, 1000, 3500, 7500}) {
                VERIFY_NEAR(gainDb(dry, wet, hz), curve(hz), 0.1);
            }
        }
    }

    void theMethodPresetsLeaveTheFinishingAlone()
    {
        const Settings own = settingsOf("eq.bass=3 horn.extend=on cut.from=2 cut.fade-in=1");
        QVERIFY(findPreset("Standard").over(own) == own);
        QVERIFY(!shapesRestoration(cutFromSetting));
    }

    void theCutFades()
    {
        const Audio audio = silence(1000, 10);
        const auto cutOf = [&](const char* text) { return Cut::of(settingsOf(text), audio, {}); };
        const Cut cut = cutOf("cut.from=2 cut.to=8 cut.fade-in=1 cut.fade-out=2");
        QCOMPARE(cut.gainAt(1999) + cut.gainAt(2000) + cut.gainAt(7999) + cut.gainAt(8000), 0.0F);
        VERIFY_NEAR(cut.gainAt(2500), 0.5, 1e-6);
        VERIFY_NEAR(cut.gainAt(6999), 0.5, 1e-6);
        QCOMPARE(cut.gainAt(4000), 1.0F);
        // Fades that are too long for the cut meet at full level.
        VERIFY_NEAR(cutOf("cut.to=1 cut.fade-in=2 cut.fade-out=2").gainAt(500), 1, 1e-3);
        QCOMPARE(cutOf("cut.to=99").span, audio.range());
        VERIFY_MENTIONS(errorOf([&] { cutOf("cut.from=11"); }), "the recording ends at 10.000 s");
        VERIFY_MENTIONS(errorOf([] { checkCut(settingsOf("cut.from=3 cut.to=2")); }), "must end");
    }

    void theSuggestedCutLeavesOutClicksSwishesAndAMotor()
    {
        Audio side =
            withHiss(joined(joined(silence(16000, 3), song()), silence(16000, 3)), 0.004, 3);
        addCrack(side, 0.7, 0.01);
        addNoise(side, 7.5, 0.6, [](double t) { return 0.03 * sineAt(0.83, t); });
        // A motor, whose tone comes and goes with the turn.
        add(side, 0, side.seconds(),
            [](double t) { return 0.01 * (1 + sineAt(1.3, t)) * sineAt(248, t); });
        const SampleRange span = musicSpan(*recordingOf(side));
        VERIFY_NEAR(span.begin, side.sampleAt(3.5 - leadInSeconds), 3200);
        VERIFY_NEAR(span.end, side.sampleAt(5.5 + runOutSeconds), 3200);
        const Audio hiss = whiteNoise(16000, 2, 0.01);
        QCOMPARE(musicSpan(*recordingOf(hiss)), hiss.range());
    }

    void theBedIsTheHissWithoutItsClicks()
    {
        Audio side = withHiss(vowel(16000, 10, phrase), 0.004);
        addCrack(side, 7.2, 0.002);
        const Renderer renderer(recordingOf(side),
                                std::make_shared<PitchTrack>(trackOf(side, phrase)),
                                settingsOf("mix.bed=-20"));
        const Audio made = renderer.render(Part::Restored);
        for (const double from : {0.05, 3.0, 7.1, 9.5}) {
            VERIFY_NEAR(levelDb(between(made, from, from + 0.25)), 20 * std::log10(0.0004), 1.5);
        }
    }

    void theTimeReferenceAndTheCuesMoveWithTheCut()
    {
        const Folder folder;
        writeAudio(folder / "a.wav", song(), archiveInfo(16000), {});
        QVERIFY(readAudio(folder / "a.wav", {}).info.cues == archiveInfo(16000).cues);
        restoreFile(folder / "a.wav", folder / "whole.wav");
        RestoreOptions options{.input = {.settings = {{"cut.from", "1"}, {"cut.to", "2.5"}},
                                         .tags = {{"title", "Ridi"}, {"artist", ""}}}};
        restoreFile(folder / "a.wav", folder / "cut.wav", options);
        QVERIFY(std::ranges::equal(readAudio(folder / "cut.wav", {}).audio.samples,
                                   between(readAudio(folder / "whole.wav", {}).audio, 1, 2.5)));

        options.input.settings.insert({{"export.rate", "48000"}, {"mix.bed", "-20"}});
        for (const char* name : {"b.wav", "b.rf64"}) {
            restoreFile(folder / "a.wav", folder / name, options);
            const Source made = readAudio(folder / name, {});
            QCOMPARE(made.audio.size(), 72000);
            QVERIFY(made.info.warnings.empty() && made.info.broadcast);
            const BroadcastFields fields = made.info.broadcast.value_or(BroadcastFields());
            QCOMPARE(fields.timeReference, 3601U * 48000);
            VERIFY_MENTIONS(fields.codingHistory, "synthetic surface noise");
            QVERIFY(made.info.cues == (std::vector<CuePoint>{{{0, 0.5, "Ridi, è"}}, {{1, 1, ""}}}));
            QVERIFY(made.info.tags == (TagEdits{{"title", "Ridi"}}));
        }
        const SourceInfo fast = infoOfSpan(archiveInfo(1000), {1000, 2000}, 1000, 1.5);
        QCOMPARE(fast.broadcast.value_or(BroadcastFields()).timeReference, 3601500U);
    }

    void damagedCuesDoNotKeepAFileShut()
    {
        const Folder folder;
        writeAudio(folder / "a.wav", sine(8000, 1, 200, 0.1), archiveInfo(8000), {});
        const std::string whole = bytesOf(folder / "a.wav");
        for (std::size_t at = whole.rfind("cue ") + 4; at < whole.size(); ++at) {
            std::string bytes = whole;
            bytes[at] = '\xFF';
            for (const std::string& text : {bytes, whole.substr(0, at)}) {
                VERIFY_AT_LEAST(readAudio(folder.write("b.wav", text), {}).audio.size(), 8000);
            }
        }
    }

    void eachRegionIsAFileWithAPlainName()
    {
        const Folder folder;
        writeAudio(folder / "a.wav", song(), archiveInfo(16000), {});
        const std::vector<Marker> markers{{0.5, 1, "../a: <b>?"}, {1.2, 1.2, "point"}, {2, 9, ""}};
        const RestoreOptions options{.regionsFile =
                                         folder.write("a.txt", markersAsLabels(markers))};
        restoreFile(folder / "a.wav", folder / "b.flac", options);
        const Source first = readAudio(folder / "b-01-.._a_ _b__.flac", {});
        QCOMPARE(first.audio.size(), 8000);
        QCOMPARE(first.info.tags.at("title"), "../a: <b>?");
        QCOMPARE(readAudio(folder / "b-02.flac", {}).info.tags.at("track"), "2");
        QCOMPARE(folder.count(), 4);
        VERIFY_MENTIONS(errorOf([&] { restoreFile(folder / "a.wav", folder / "b.flac", options); }),
                        "exists");
        VERIFY_MENTIONS(
            errorOf([&] { restoreFile(folder / "a.wav", folder / "c.wav", {.regions = true}); }),
            "no region");
    }

    void loudnessIsReachedUnderTheCeiling()
    {
        // BS.1770 reads a full-scale sine of 997 Hz in one channel as -3.01.
        VERIFY_NEAR(loudnessOf(sine(48000, 2, 997)), -3.01, 0.02);
        Audio peaky = song(44100);
        add(peaky, 1.5, 0.004, [](double t) { return 0.8 * sineAt(11025, t + 1.13e-5); });
        for (const int target : {-30, -18, -14}) {
            Audio made = peaky;
            const std::string note =
                setLoudness(made, settingsOf(QString("export.loudness=%1").arg(target)));
            VERIFY_NEAR(loudnessOf(made), target, 0.1);
            VERIFY_AT_MOST(20 * std::log10(truePeak(programmeOf(made))), -1);
            QCOMPARE(note.empty(),
                     snrDb(between(made, 1.49, 1.52), [&] {
                         std::vector<float> scaled;
                         const std::size_t early = 44100;
                         for (const float sample : between(peaky, 1.49, 1.52)) {
                             scaled.push_back(sample * made.samples[early] / peaky.samples[early]);
                         }
                         return scaled;
                     }()) > 100);
        }
        Audio plain = peaky;
        VERIFY_MENTIONS(setLoudness(plain, settingsOf("export.loudness=-8 export.limiter=off")),
                        "reaches only");
        VERIFY_NEAR(20 * std::log10(truePeak(programmeOf(plain))), -1.1, 0.01);
        Audio nothing = silence(8000, 1);
        VERIFY_MENTIONS(setLoudness(nothing, settingsOf("export.loudness=-20")), "too quiet");
    }

    void stemsShareTheCutTheRateAndTheGain()
    {
        const Folder folder;
        writeAudio(folder / "a.wav", song(), {.sampleFormat = SampleFormat::Float32}, {});
        restoreFile(folder / "a.wav", folder / "b.wav",
                    {.input = {.settings = {{"cut.from", "1"},
                                            {"cut.fade-in", "0.5"},
                                            {"export.rate", "22050"},
                                            {"export.loudness", "-30"}}},
                     .stems = true});
        const auto read = [&](const char* name) { return readAudio(folder / name, {}).audio; };
        VERIFY_NEAR(loudnessOf(read("b.wav")), -30, 0.05);
        QCOMPARE(read("b.surface.wav").size(), 44100);
        VERIFY_AT_LEAST(snrDb(read("b.wav").samples, read("b.voice.wav").samples), 40);
    }
};

QTEST_APPLESS_MAIN(FinishTest)
#include "finish_test.moc"
