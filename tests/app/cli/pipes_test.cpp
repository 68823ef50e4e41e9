#include "analysis/pipeline/export.h"
#include "analysis/pipeline/project/project_file.h"
#include "tests/support/cli.h"

using namespace recitar;
using namespace recitar::test;

namespace {

Outcome runWithInput(const Folder& folder, const std::string& name, const QStringList& arguments)
{
    return runCli(folder, arguments, [&](QProcess& process) {
        QObject::connect(&process, &QProcess::started, [&] {
            process.write(QByteArray::fromStdString(bytesOf(folder / name)));
            process.closeWriteChannel();
        });
    });
}

void writeSide(const Folder& folder, const std::string& name, double hz = 220)
{
    Audio audio{8000, std::vector<float>(8000)};
    for (Index i = 0; i < audio.size(); ++i) {
        const double turns = hz * static_cast<double>(i) / audio.rate;
        audio.samples[i] = static_cast<float>(0.3 * (turns - std::floor(turns) - 0.5));
    }
    writeAudio(folder / name, audio, {.tags = {{"title", "Side A"}}}, {});
}

} // namespace

class PipesTest : public QObject {
    Q_OBJECT

private slots:
    void aPipeGivesWhatAFileDoes()
    {
        const Folder folder;
        const Folder temporary;
        const char* variable = hasPosixNames ? "TMPDIR" : "TMP";
        qputenv(variable, qtPath(temporary.path()).toUtf8());
        writeSide(folder, "a.flac");
        for (const auto& [command, format] : {std::pair("restore", "wav"),
                                              {"restore", "flac"},
                                              {"transform", "wav"},
                                              {"pitch", "csv"},
                                              {"pitch", "PitchTier"},
                                              {"formants", "csv"}}) {
            const QString name = QString(command) + '.' + format;
            QCOMPARE(runCli(folder, {command, "a.flac", "-o", name}).code, 0);
            QStringList words{command, "-", "-o", "-"};
            if (!name.endsWith("wav") && !name.endsWith("csv")) {
                words << "--format" << format;
            }
            const Outcome piped = runWithInput(folder, "a.flac", words);
            QCOMPARE(piped.errors, "");
            QCOMPARE(piped.code, 0);
            QCOMPARE(piped.output.size(), bytesOf(folder / name.toStdString()).size());
            QVERIFY2(piped.output == bytesOf(folder / name.toStdString()), qPrintable(name));
        }
        QCOMPARE(runWithInput(folder, "pitch.csv", {"pitch", "a.flac", "--pitch", "-", "-o", "-"})
                     .output,
                 bytesOf(folder / "pitch.csv"));
        qunsetenv(variable);
        QCOMPARE(temporary.count(), 0);
    }

    void faultsOfPipesAreNamed()
    {
        const Folder folder;
        writeSide(folder, "a.wav");
        folder.write("empty", "");
        const Outcome empty = runWithInput(folder, "empty", {"restore", "-", "-o", "-"});
        QCOMPARE(empty.code, 1);
        QCOMPARE(empty.errors, "recitar-cli: standard input: is empty\n");
        QCOMPARE(empty.output, "");
        for (const QStringList& words :
             {QStringList{"restore", "a.wav", "-o", "-", "--stems"},
              {"restore", "a.wav", "a.wav", "-o", "-"},
              {"restore", "-", "-o", "out/"},
              {"restore", "-", "--pitch", "-", "-o", "b.wav"},
              {"transform", "a.wav", "-o", "b.wav", "--format", "flac"}}) {
            QCOMPARE(runWithInput(folder, "a.wav", words).code, 2);
        }
        QCOMPARE(folder.count(), 2);
    }

    void aFileNamedWithADashIsStillRead()
    {
        const Folder folder;
        writeSide(folder, "a.wav");
        std::filesystem::rename(folder / "a.wav", folder / "-");
        VERIFY_MENTIONS(runCli(folder, {"info", "--", "-"}).output, "Side A");
    }

    void pitchTakesManyFiles()
    {
        const Folder folder;
        writeSide(folder, "a.wav");
        writeSide(folder, "b.flac", 330);
        folder.write("bad.wav", "no sound");
        const Outcome first = runCli(folder, {"pitch", "a.wav", "bad.wav", "b.flac", "-o", "out"});
        QCOMPARE(first.code, 1);
        VERIFY_MENTIONS(first.errors, "2 tracked, 0 skipped, 1 failed");
        QCOMPARE(bytesOf(folder / "out/b.csv"),
                 runCli(folder, {"pitch", "b.flac", "-o", "-"}).output);
        VERIFY_MENTIONS(
            runCli(folder, {"pitch", "a.wav", "b.flac", "-o", "out", "--skip-existing"}).errors,
            "0 tracked, 2 skipped");
        QCOMPARE(runCli(folder, {"pitch", "a.wav", "-o", "out", "--format", "TextGrid"}).code, 0);
        VERIFY_MENTIONS(bytesOf(folder / "out/a.TextGrid"), "IntervalTier");
        writeSide(folder, "a.flac");
        VERIFY_MENTIONS(runCli(folder, {"pitch", "a.wav", "a.flac", "-o", "new"}).errors,
                        "would both be written");
    }

    void aTrackThatOutlastsItsAudioIsTold()
    {
        const Folder folder;
        writeSide(folder, "a.wav");
        writeProject(folder / "a.recitar", {.audioPath = folder / "a.wav",
                                            .audioHash = hashOfFile(folder / "a.wav"),
                                            .track = PitchTrack(400, {220, Voicing::Voiced})});
        VERIFY_MENTIONS(runCli(folder, {"pitch", "a.recitar", "-o", "a.csv"}).errors,
                        "ends at 1.00 s, but the project's track goes on to 2.55 s");
    }
};

QTEST_APPLESS_MAIN(PipesTest)
#include "pipes_test.moc"
