#include "analysis/io/audio/audio_file.h"
#include "analysis/io/output_file.h"
#include "analysis/io/text/text_file.h"
#include "analysis/io/tracks/track_file.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/export.h"
#include "analysis/pipeline/project/project_file.h"
#include "analysis/pipeline/renderer.h"
#include "tests/support/check.h"
#include "tests/support/cli.h"
#include "tests/support/sounds.h"

using namespace recitar;
using namespace recitar::test;
namespace fs = std::filesystem;

namespace {

constexpr double pitchHz = 220;

Audio record()
{
    const Audio voice =
        harmonicSound(8000, 1, [](double) { return pitchHz; }, [](double hz) { return 30 / hz; });
    return mixed(mixed(voice, sine(8000, 1, 1000, 0.02)), whiteNoise(8000, 1, 0.005));
}

void writeFloats(const fs::path& path, const Audio& audio = record())
{
    writeAudio(path, audio, {.sampleFormat = SampleFormat::Float32}, {});
}

} // namespace

class CliTest : public QObject {
    Q_OBJECT

private slots:
    void helpListsEverySetting()
    {
        const Outcome outcome = runCli(Folder(), {"--help"});
        QCOMPARE(outcome.code, 0);
        for (const Setting& setting : allSettings()) {
            VERIFY_MENTIONS(outcome.output, std::string(setting.name));
        }
        VERIFY_MENTIONS(runCli(Folder(), {"restore", "-h"}).output, "--skip-existing");
    }

    void measureWritesARowForEachRegion()
    {
        const Folder folder;
        writeFloats(folder / "in.wav");
        writeTrack(folder / "pitch.csv", trackOf(record(), [](double) { return pitchHz; }), 1);
        writeTextFile(folder / "notes.txt", "0.2\t0.5\t=1+1\n0.5\t0.8\t\"a\", b\n");
        QCOMPARE(runCli(folder, {"measure", "in.wav", "--pitch", "pitch.csv", "--regions-from",
                                 "notes.txt", "--set", "tuning.reference=435", "-o", "out.csv"})
                     .code,
                 0);
        const QStringList rows =
            QString::fromStdString(readTextFile(folder / "out.csv")).split('\n');
        QCOMPARE(rows.size(), 4);
        const auto cell = [&](const char* name) {
            return rows[1].split(',').value(rows[0].split(',').indexOf(name));
        };
        VERIFY_NEAR(cell("f0_hz").toDouble(), pitchHz, 0.5);
        QCOMPARE(cell("nearest_note"), "A3");
        VERIFY_NEAR(cell("cents_off").toDouble(), 20, 4);
        QCOMPARE(cell("note"), "\"'=1+1\"");
        QVERIFY(rows[2].endsWith(R"(,"""a"", b")"));
    }

    void wrongUsageExitsWithTwoAndWritesNothing_data()
    {
        QTest::addColumn<QString>("message");
        const auto row = [](const char* words, const char* message) {
            QTest::newRow(words) << message;
        };
        row(" ", "a command is needed");
        row("polish a.wav", "there is no command \"polish\"");
        row("restore a.wav", "needs an output");
        row("restore -o b.wav", "needs an input");
        row("restore a.wav -o", "--output needs a value");
        row("restore a.wav -o b.wav --loud", "there is no option --loud");
        row("restore a.wav -o b.xyz", "must end in .wav");
        row("restore a.wav -o b.wav --engine steam", "engine cannot be \"steam\"");
        row("restore a.wav -o b.wav --surface 99", "it takes -60 to 12 dB");
        row("restore a.wav -o b.wav --set dither=on", "did you mean export.dither");
        row("restore a.wav -o b.wav --set engine", "NAME=VALUE");
        row("restore a.wav -o b.wav --speed 80/0rpm", "source.speed cannot be");
        row("restore a.wav -o b.wav --threads 0", "--threads takes");
        row("restore a.wav -o b.wav --audio a.wav", "--audio is for a project");
        row("restore a.wav sub/a.wav -o out", hasPosixNames
                                                  ? "would both be written to out/a.wav"
                                                  : "would both be written to out\\a.wav");
        row("restore a.wav a.voice.wav -o out --stems", "would both be written");
        row("marks a.wav a.wav -o b.csv", "takes one input");
        row("pitch a.wav -o b.wav", "must end in .csv");
    }

    void wrongUsageExitsWithTwoAndWritesNothing()
    {
        QFETCH(QString, message);
        const Folder folder;
        writeFloats(folder / "a.wav");
        const Outcome outcome =
            runCli(folder, QString(QTest::currentDataTag()).split(' ', Qt::SkipEmptyParts));
        VERIFY_MENTIONS(outcome.errors, message.toStdString());
        QCOMPARE(outcome.code, 2);
        QCOMPARE(folder.count(), 1);
    }

    void infoAndPitchDescribeTheSinger()
    {
        const Folder folder;
        writeFloats(folder / "-[é, a].wav");
        const Outcome info =
            runCli(folder, {"info", "--speed", "20cents", "--tuning=440", "--", "-[é, a].wav"});
        VERIFY_MENTIONS(info.output, "8000 Hz");
        VERIFY_MENTIONS(info.output, "cents sharp");
        VERIFY_NEAR(std::stod(info.output.substr(info.output.find("--speed") + 8)), 1, 0.002);
        QCOMPARE(runCli(folder, {"pitch", "./-[é, a].wav", "-o", "-a.csv"}).code, 0);
        VERIFY_NEAR(readTrack(folder / "-a.csv", record())[80].pitchHz, pitchHz, 2);
    }

    void aProjectOrATrackGivesTheLibrarysSamples()
    {
        const Folder folder;
        writeFloats(folder / "a.wav");
        Project project{folder / "a.wav",
                        hashOfFile(folder / "a.wav"),
                        {},
                        trackOf(record(), [](double time) { return time < 0.5 ? pitchHz : 0; })};
        project.settings.set(accompanimentSetting, -6);
        writeProject(folder / "a.recitar", project);
        const Audio expected =
            Renderer(recordingOf(record()), std::make_shared<PitchTrack>(project.track),
                     project.settings)
                .render(Part::Restored);

        QCOMPARE(runCli(folder, {"restore", "a.recitar", "-o", "b.wav", "--threads", "1"}).code, 0);
        QCOMPARE(readAudio(folder / "b.wav", {}).audio.samples, expected.samples);
        folder.write("all.csv", "0,220\n0.5,220\n1,220\n");
        QCOMPARE(runCli(folder, {"pitch", "a.recitar", "-o", "a.TextGrid"}).code, 0);
        QCOMPARE(runCli(folder, {"restore", "a.wav", "-o", "c.wav", "--pitch", "all.csv",
                                 "--labels", "a.TextGrid", "--accompaniment", "-6"})
                     .code,
                 0);
        QCOMPARE(readAudio(folder / "c.wav", {}).audio.samples, expected.samples);
    }

    void stemsSumToTheInputEvenWhenTurnedDown()
    {
        const Folder folder;
        Audio loud = record();
        std::ranges::for_each(loud.samples, [](float& sample) { sample *= 10; });
        writeFloats(folder / "a.wav", loud);
        const Outcome outcome = runCli(folder, {"restore", "a.wav", "-o", "b.flac", "--stems"});
        VERIFY_MENTIONS(outcome.errors, "b.surface.flac: turned down");
        const auto read = [&](const char* name) { return readAudio(folder / name, {}).audio; };
        Audio sum = mixed(mixed(read("b.voice.flac"), read("b.accompaniment.flac")),
                          read("b.surface.flac"));
        const auto gain =
            static_cast<float>(std::pow(10, (levelDb(loud.samples) - levelDb(sum.samples)) / 20));
        std::ranges::for_each(sum.samples, [&](float& sample) { sample *= gain; });
        VERIFY_AT_LEAST(snrDb(loud.samples, sum.samples), 90);
        QCOMPARE(folder.count(), 5);
    }

    void oddSoundsAreRestored()
    {
        const Folder folder;
        const std::vector<Audio> sounds{{8000, std::vector(4000, 0.0F)},
                                        {44100, {0.5F}},
                                        {8000, std::vector(4000, 0.5F)},
                                        sine(192000, 0.2, 300, 30000),
                                        sine(4000, 0.5, 300, 1e-30)};
        for (const Audio& sound : sounds) {
            writeFloats(folder / "a.wav", sound);
            for (const QStringList& method :
                 {QStringList(), {"--engine", "miller", "--tracker", "cepstral"}}) {
                QCOMPARE(runCli(folder,
                                QStringList{"restore", "a.wav", "-o", "b.wav", "--force"} + method)
                             .code,
                         0);
                const Audio restored = readAudio(folder / "b.wav", {}).audio;
                QCOMPARE(restored.rate, sound.rate);
                QCOMPARE(restored.size(), sound.size());
                VERIFY_AT_MOST(std::ranges::max(restored.samples),
                               4 * std::ranges::max(sound.samples) + 1e-6);
            }
        }
    }

    void anInputIsNeverOverwritten()
    {
        const Folder folder;
        writeFloats(folder / "a.wav");
        const std::string before = bytesOf(folder / "a.wav");
        hasPosixNames ? fs::create_symlink("a.wav", folder / "soft.wav")
                      : fs::create_hard_link(folder / "a.wav", folder / "soft.wav");
        fs::create_hard_link(folder / "a.wav", folder / "hard.wav");
        fs::create_directory(folder / "sub");
        writeProject(folder / "p.recitar", {folder / "a.wav", hashOfFile(folder / "a.wav")});
        folder.write("a.csv", "0.0,220\n0.1,220\n");
        for (const char* words :
             {"restore a.wav -o a.wav", "restore a.wav -o soft.wav", "restore soft.wav -o hard.wav",
              "restore a.wav -o sub/../a.wav", "restore p.recitar -o a.wav",
              "restore a.wav soft2.wav -o . --skip-existing",
              "pitch a.wav --pitch a.csv -o a.csv"}) {
            const Outcome outcome = runCli(folder, QString(words).split(' ') << "--force");
            VERIFY_MENTIONS(outcome.errors, "an input is never overwritten");
            QCOMPARE(outcome.code, 1);
        }
        QCOMPARE(bytesOf(folder / "a.wav"), before);
    }

    void aBatchCarriesOnAndResumes()
    {
        const Folder folder;
        writeFloats(folder / "a.flac");
        folder.write("b.wav", "not yet transferred");
        writeFloats(folder / "c.ogg");
        const QStringList words{"restore", "a.flac",    "b.wav",          "c.ogg",
                                "-o",      "out/sides", "--skip-existing"};
        Outcome outcome = runCli(folder, words);
        VERIFY_MENTIONS(outcome.errors, "b.wav: cannot be read as audio");
        VERIFY_MENTIONS(outcome.errors, "2 restored, 0 skipped, 1 failed");
        QCOMPARE(outcome.code, 1);
        QCOMPARE(readAudio(folder / "out/sides/c.wav", {}).audio.size(), 8000);

        folder.write("out/sides/a.flac", "finished");
        writeFloats(folder / "b.wav");
        outcome = runCli(folder, words);
        VERIFY_MENTIONS(outcome.errors, "1 restored, 2 skipped, 0 failed");
        QCOMPARE(outcome.code, 0);
        QCOMPARE(bytesOf(folder / "out/sides/a.flac"), "finished");
        QCOMPARE(runCli(folder, {"restore", "b.wav", "-o", "more/", "--format", "mp3"}).code, 0);
        QVERIFY(exists(folder / "more/b.mp3"));
    }
};

QTEST_GUILESS_MAIN(CliTest)
#include "cli_test.moc"
