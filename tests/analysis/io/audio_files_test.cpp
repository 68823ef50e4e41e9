#include "analysis/io/audio/audio_file.h"
#include "analysis/io/audio/container/bytes.h"
#include "analysis/pipeline/export.h"
#include "tests/support/check.h"
#include "tests/support/ffmpeg.h"
#include "tests/support/files.h"
#include "tests/support/sounds.h"
#include "tests/support/wav.h"

#include <QProcess>

using namespace recitar;
using namespace recitar::test;

namespace {

Audio singer(double seconds = 3, double startHz = 220)
{
    return harmonicSound(
        8000, seconds,
        [=](double time) { return startHz * (1 + time / 9 + 0.02 * std::sin(35 * time)); },
        [](double hz) { return 30 / hz; });
}

Settings with(const Setting& setting, std::string_view value)
{
    Settings settings;
    settings.set(setting, value);
    return settings;
}

} // namespace

class AudioFilesTest : public QObject {
    Q_OBJECT

private slots:
    void everyContainerKeepsSoundAndTags()
    {
        const Folder folder;
        const Audio audio = singer(1);
        const SourceInfo like{.tags = {{"title", "Dvořák 歌"},
                                       {"artist", "A <b>singer</b>"},
                                       {"comment", "first take"}}};
        for (const std::string_view extension : audioExtensions()) {
            const auto path = folder / ("-é a" + std::string(extension));
            QVERIFY(writeAudio(path, audio, like, {}).empty());
            const Source read = readAudio(path, {});
            QCOMPARE(read.audio.size(), audio.size());
            VERIFY_AT_LEAST(snrDb(audio.samples, read.audio.samples),
                            extension == ".ogg" || extension == ".mp3" ? 20 : 120);
            QVERIFY(read.info.warnings.empty());
            // Only FFmpeg reads the chunk in which AIFF holds letters beyond ASCII.
            if (haveFfmpeg() || !extension.starts_with(".aif")) {
                QCOMPARE(read.info.tags, like.tags);
            }
        }
    }

    void theDepthIsTheSourcesOrTheOneChosen()
    {
        const Folder folder;
        const Audio audio = singer(0.1);
        for (const auto format :
             {SampleFormat::Pcm8, SampleFormat::Pcm16, SampleFormat::Pcm32, SampleFormat::Float32,
              SampleFormat::Float64, SampleFormat::Compressed}) {
            writeAudio(folder / "a.wav", audio, {.sampleFormat = format}, {});
            QCOMPARE(readAudio(folder / "a.wav", {}).info.sampleFormat,
                     format == SampleFormat::Compressed ? SampleFormat::Pcm24 : format);
        }
        VERIFY_MENTIONS(errorOf([&] { checkAudioOutput("a.flac", with(depthSetting, "float")); }),
                        "FLAC holds");
    }

    void ditherKeepsAToneBelowTheLastBit()
    {
        const Folder folder;
        const Audio faint = sine(8000, 4, 440, 0.3 / 32768);
        const auto gainThrough = [&](SampleFormat source) {
            writeAudio(folder / "a.wav", faint, {.sampleFormat = source}, with(depthSetting, "16"));
            const Audio read = readAudio(folder / "a.wav", {}).audio;
            const auto& tone = faint.samples;
            return std::inner_product(tone.begin(), tone.end(), read.samples.begin(), 0.0) /
                   std::inner_product(tone.begin(), tone.end(), tone.begin(), 0.0);
        };
        VERIFY_NEAR(gainThrough(SampleFormat::Pcm24), 1, 0.05);
        QCOMPARE(gainThrough(SampleFormat::Pcm16), 0);
    }

    void loudSoundIsTurnedDownOrNormalised()
    {
        const Folder folder;
        const Audio loud = sine(8000, 0.5, 500, 2);
        VERIFY_MENTIONS(writeAudio(folder / "a.flac", loud, {}, {}).at(0), "turned down by 6.1 dB");
        VERIFY_AT_LEAST(snrDb(sine(8000, 0.5, 500, 0.9886).samples,
                              readAudio(folder / "a.flac", {}).audio.samples),
                        100);
        writeAudio(folder / "a.wav", loud, {}, with(normaliseSetting, "-20"));
        VERIFY_NEAR(std::ranges::max(readAudio(folder / "a.wav", {}).audio.samples), 0.1, 1e-6);
        writeAudio(folder / "a.wav", loud, {.sampleFormat = SampleFormat::Float32}, {});
        QCOMPARE(readAudio(folder / "a.wav", {}).audio.samples, loud.samples);
    }

    void theCodingHistoryGainsOneLine()
    {
        const Folder folder;
        const SourceInfo like{.broadcast = BroadcastFields{.description = "Victor 88061",
                                                           .timeReference = 1ULL << 33U,
                                                           .codingHistory = "A=ANALOGUE\r\n"}};
        for (const char* name : {"a.wav", "a.rf64"}) {
            writeAudio(folder / name, singer(0.1), like, with(speedSetting, "1.02"));
            const Source read = readAudio(folder / name, {});
            VERIFY_AT_LEAST(snrDb(singer(0.1).samples, read.audio.samples), 120);
            const BroadcastFields fields = read.info.broadcast.value();
            QCOMPARE(fields.description, "Victor 88061");
            QCOMPARE(fields.timeReference, 1ULL << 33U);
            VERIFY_MENTIONS(fields.codingHistory,
                            "A=ANALOGUE\r\nA=PCM,F=8000,W=24,M=mono,T=Recitar");
            QVERIFY(fields.codingHistory.ends_with("source.speed 1.02\r\n"));
        }
        VERIFY_MENTIONS(writeAudio(folder / "a.flac", singer(0.1), like, {}).at(0),
                        "Broadcast Wave fields are left out");
    }

    void aTruncatedFileGivesWhatIsThere()
    {
        const Folder folder;
        const Audio audio = mixed(singer(10), whiteNoise(8000, 10, 0.01));
        for (const std::string_view extension : audioExtensions()) {
            const auto path = folder / ("a" + std::string(extension));
            writeAudio(path, audio, {}, {});
            resize_file(path, file_size(path) * 3 / 5);
            const Source read = readAudio(path, {});
            VERIFY_NEAR(read.audio.seconds(), 5.5, 1.2);
            VERIFY_MENTIONS(read.info.warnings.at(0), path.string() + ": is cut short");
        }
    }

    void aHeadersLengthIsNotTrusted()
    {
        const Folder folder;
        const Audio audio = singer(1);
        for (const std::uint32_t claim : {0U, 4000U, 0xFFFFFFFFU, 0x7FFFF000U}) {
            const Source read =
                readAudio(folder.write("a.wav", wavOf(audio.samples, 1, 8000, claim)), {});
            QCOMPARE(read.audio.samples, audio.samples);
            QCOMPARE(read.info.warnings.size(), claim <= 4000 ? 1 : 0);
        }
        for (const std::string& tail : {"junk" + littleEndian(600) + std::string(600, 'x'),
                                        std::string(600, '\0'), "TAG" + std::string(700, 'x')}) {
            QCOMPARE(
                readAudio(folder.write("a.wav", wavOf(audio.samples) + tail), {}).audio.samples,
                audio.samples);
        }
    }

    void whatIsNoAudioOrPastALimitIsRefusedByName()
    {
        const Folder folder;
        const std::vector<float> few(66);
        const auto errorFor = [&](const std::string& bytes) {
            return errorOf([&] { readAudio(folder.write("a.wav", bytes), {}); });
        };
        VERIFY_MENTIONS(errorFor(wavOf(few, 1, 3999)), "a.wav: has a sample rate of 3999 Hz");
        VERIFY_MENTIONS(errorFor(wavOf(few, 1, 384001)), "the limits are 4 and 384 kHz");
        VERIFY_MENTIONS(errorFor(wavOf(few, 33)), "33 channels; the limit is 32");
        VERIFY_MENTIONS(errorFor(wavOf(few, 1, 8000, 0xFFFFFF00)), "the limit is 10^9");
        VERIFY_MENTIONS(errorFor(wavOf({})), "holds no samples");
        VERIFY_MENTIONS(errorFor(""), "is empty");
        VERIFY_MENTIONS(errorFor("Dear Sir, the record came."), "cannot be read as audio");
        VERIFY_MENTIONS(errorOf([&] { readAudio(folder.path(), {}); }), "is a folder");
        // A playlist is not followed, even to a file beside it.
        folder.write("b.wav", wavOf(few));
        VERIFY_MENTIONS(errorFor("ffconcat version 1.0\nfile b.wav\n"), "cannot be read as audio");
    }

    void samplesThatAreNoNumbersAreReportedAndDoNotSpread()
    {
        const Folder folder;
        Audio audio = singer(1);
        audio.samples[4000] = NAN;
        audio.samples[5000] = -INFINITY;
        const auto path = folder.write("a.wav", wavOf(audio.samples));
        audio.samples[4000] = audio.samples[5000] = 0;
        const Source read = readAudio(path, {});
        QCOMPARE(read.audio.samples, audio.samples);
        VERIFY_MENTIONS(read.info.warnings.at(0),
                        "2 samples are NaN, infinite or absurdly large, first at 0.500 s");
    }

    void autoFindsTheMusic()
    {
        const Folder folder;
        const Audio voice = singer();
        const Audio hum = harmonicSound(
            8000, 3, [](double) { return 50; }, [](double hz) { return hz < 700 ? 15 / hz : 0; });
        const Audio hiss = whiteNoise(8000, 3, 0.3, 7);
        const Audio otherVoice = singer(3, 310);
        const auto chosen = [&](float left, float right, const Audio& other, float otherLeft,
                                float otherRight) {
            const Audio floor = whiteNoise(8000, 6, 0.01);
            std::vector<float> both = floor.samples;
            for (Index i = 0; i < voice.size(); ++i) {
                both[2 * i] += left * voice.samples[i] + otherLeft * other.samples[i];
                both[2 * i + 1] += right * voice.samples[i] + otherRight * other.samples[i];
            }
            const Source read = readAudio(folder.write("a.wav", wavOf(both, 2)), {});
            const bool keepsVoice =
                &other == &otherVoice || snrDb(voice.samples, read.audio.samples) > 15;
            return keepsVoice ? read.info.channelUsed : "a mix without the voice";
        };
        VERIFY_MENTIONS(chosen(1, 1, hiss, 1, -1), "sum");
        VERIFY_MENTIONS(chosen(1, 0.9F, hiss, 0, 0), "sum");
        VERIFY_MENTIONS(chosen(1, -1, hiss, 1, 1), "difference");
        VERIFY_MENTIONS(chosen(1, -0.9F, hum, 1, 1), "difference");
        VERIFY_MENTIONS(chosen(1, 0, hiss, 0, 0), "left");
        VERIFY_MENTIONS(chosen(0, 1, hiss, 1, 0), "right");
        VERIFY_MENTIONS(chosen(0, 1, hum, 1, 0), "right");
        VERIFY_MENTIONS(chosen(1, 0, otherVoice, 0, 0.3F), "sum");
    }

    void theChannelCanBeNamed()
    {
        const Folder folder;
        const auto path = folder.write("a.wav", wavOf(std::array{0.5F, 0.25F, 0.75F}, 3));
        for (const auto& [word, value] : {std::pair("left", 0.5),
                                          {"right", 0.25},
                                          {"3", 0.75},
                                          {"sum", 0.5},
                                          {"difference", 0.125}}) {
            VERIFY_NEAR(readAudio(path, with(channelSetting, word)).audio.samples.at(0), value,
                        1e-6);
        }
        VERIFY_MENTIONS(errorOf([&] { readAudio(path, with(channelSetting, "4")); }),
                        "has 3 channels");
    }

    void speedChangesPitchAndLength()
    {
        const Folder folder;
        const Audio read = readAudio(folder.write("a.wav", wavOf(sine(8000, 1, 400).samples)),
                                     with(speedSetting, "1.25"))
                               .audio;
        QCOMPARE(read.size(), 6400);
        VERIFY_AT_LEAST(snrDb(between(sine(8000, 0.8, 500), 0.1, 0.7), between(read, 0.1, 0.7)),
                        80);
    }

    void equalExportsAreEqual()
    {
        const Folder folder;
        const SourceInfo like{.sampleFormat = SampleFormat::Float32, .tags = {{"title", "A"}}};
        for (const std::string name : {"a", "b"}) {
            // A header may hold the time in seconds.
            QTest::qSleep(name == "b" ? 1100 : 0);
            for (const std::string_view extension : audioExtensions()) {
                writeAudio(folder / (name + std::string(extension)), singer(1), like, {});
            }
        }
        for (const std::string_view extension : audioExtensions()) {
            const std::string ending(extension);
            QVERIFY2(bytesOf(folder / ("a" + ending)) == bytesOf(folder / ("b" + ending)),
                     ending.c_str());
        }
    }

    void anOddLengthIsStatedAsItIs()
    {
        const Folder folder;
        for (const auto& [depth, bytes] : {std::pair("8", 1), std::pair("24", 3)}) {
            const Audio audio{8000, std::vector<float>(101, 0.5F)};
            for (const char* name : {"a.aiff", "a.wav", "a.rf64"}) {
                writeAudio(folder / name, audio,
                           {.sampleFormat = SampleFormat::Pcm8, .tags = {{"title", "A"}}},
                           with(depthSetting, depth));
                QCOMPARE(readAudio(folder / name, {}).audio.samples, audio.samples);
            }
            const std::string aiff = bytesOf(folder / "a.aiff");
            const auto after = [&](const char* name, Index offset) {
                return numberAt(aiff, static_cast<Index>(aiff.find(name)) + offset, 4, true);
            };
            QCOMPARE(after("FORM", 4), std::ssize(aiff) - 8);
            QCOMPARE(after("COMM", 10), 101);
            QCOMPARE(after("SSND", 4), 8 + 101 * bytes);
            QCOMPARE(aiff.find("NAME") % 2, 0U);
        }
    }

    void flacRefusesARateBeforeTheWork()
    {
        const Folder folder;
        VERIFY_MENTIONS(errorOf([] { checkAudioOutput("a.flac", 96001, {}); }), "96001 Hz");
        VERIFY_MENTIONS(
            errorOf([] { checkAudioOutput("a.flac", with(exportRateSetting, "65536")); }),
            "65536 Hz");
        for (const int rate : {65535, 96010, 384000}) {
            checkAudioOutput("a.flac", rate, {});
            writeAudio(folder / "a.flac", whiteNoise(rate, 0.1, 0.1), {}, {});
            QCOMPARE(readAudio(folder / "a.flac", {}).audio.rate, rate);
        }
    }

    void aBadPacketShiftsNothing()
    {
        if (!haveFfmpeg()) {
            QSKIP("FFmpeg is not installed");
        }
        const Folder folder;
        writeAudio(folder / "a.wav", whiteNoise(48000, 4, 0.1), {}, {});
        for (const char* codec : {"aac", "alac"}) {
            QCOMPARE(
                QProcess::execute("ffmpeg", {"-v", "error", "-y", "-i", qtPath(folder / "a.wav"),
                                             "-c:a", codec, qtPath(folder / "a.m4a")}),
                0);
            const Audio whole = readAudio(folder / "a.m4a", {}).audio;
            std::string bytes = bytesOf(folder / "a.m4a");
            // Longer than a packet, so that the head of one is hit.
            const std::size_t length = std::string(codec) == "aac" ? 250 : 12000;
            bytes.replace(bytes.size() / 3, length, length, '\x55');
            const Source read = readAudio(folder.write("b.m4a", bytes), {});
            VERIFY_MENTIONS(read.info.warnings.at(0), "damaged");
            QCOMPARE(read.audio.size(), whole.size());
            VERIFY_AT_LEAST(snrDb(between(whole, 3, 3.9), between(read.audio, 3, 3.9)), 3);
        }
    }

    void ffmpegReadsWhatLibsndfileCannot()
    {
        if (!haveFfmpeg()) {
            QSKIP("FFmpeg is not installed");
        }
        const Folder folder;
        const Audio audio = mixed(singer(10), whiteNoise(8000, 10, 0.01));
        writeAudio(folder / "a.flac", audio, {.tags = {{"title", "\"Vesti\" $x\\"}}}, {});
        const auto path = folder / "-a: $(b).m4a";
        QCOMPARE(QProcess::execute("ffmpeg", {"-v", "error", "-i", qtPath(folder / "a.flac"),
                                              "-c:a", "alac", qtPath(path)}),
                 0);
        const Source read = readAudio(path, {});
        QCOMPARE(read.audio.samples, readAudio(folder / "a.flac", {}).audio.samples);
        QCOMPARE(read.info.sampleFormat, SampleFormat::Pcm24);
        QCOMPARE(read.info.tags.at("title"), "\"Vesti\" $x\\");

        std::string holed = bytesOf(folder / "a.flac");
        holed.replace(holed.size() / 3, 500, 500, '\0');
        const Source mended = readAudio(folder.write("holed.flac", holed), {});
        VERIFY_MENTIONS(mended.info.warnings.at(0), "damaged");
        VERIFY_AT_LEAST(snrDb(between(audio, 6, 9), between(mended.audio, 6, 9)), 100);

        const QByteArray programs = qgetenv("PATH");
        qputenv("PATH", qtPath(folder.path()).toUtf8());
        const std::string error = errorOf([&] { readAudio(path, {}); });
        qputenv("PATH", programs);
        VERIFY_MENTIONS(error, "install the package ffmpeg");
    }
};

QTEST_APPLESS_MAIN(AudioFilesTest)
#include "audio_files_test.moc"
