#include "analysis/pipeline/export.h"
#include "tests/support/check.h"
#include "tests/support/cli.h"
#include "tests/support/projects.h"

using namespace recitar;
using namespace recitar::test;
namespace fs = std::filesystem;

/// What the commands write, and what they never write over.
class OutputsTest : public QObject {
    Q_OBJECT

    std::unique_ptr<Folder> folder;

    Outcome run(const QString& words) const { return runCli(*folder, words.split(' ')); }
    Source read(const char* name) const { return readAudio(*folder / name, {}); }

private slots:
    void init()
    {
        folder = std::make_unique<Folder>();
        writeStereoProject(*folder);
    }

    void inventedSoundIsMarkedInEveryContainer()
    {
        for (const QString name : {"b.wav", "b.rf64", "b.flac", "b.aiff", "b.ogg", "b.mp3"}) {
            for (const QString command :
                 {"restore", "transform --semitones 2 --set transform.source=restored"}) {
                const QString words = command + " a.recitar --force -o " + name;
                QCOMPARE(run(words + " --set mix.bed=-20").code, 0);
                VERIFY_MENTIONS(bytesOf(*folder / name.toStdString()), "synthetic surface noise");
            }
        }
        QCOMPARE(run("transform a.recitar -o c.wav --semitones 2 --set mix.bed=-20").code, 0);
        QVERIFY(bytesOf(*folder / "c.wav").find("synthetic") == std::string::npos);
    }

    void aTransformationIsCutAndFadedOnce()
    {
        const QString cut = " --set cut.from=0.25 --set cut.to=0.75 --set cut.fade-in=0.2";
        QCOMPARE(run("transform a.recitar -o whole.wav --semitones 2").code, 0);
        QCOMPARE(run("transform a.recitar -o cut.wav --semitones 2" + cut).code, 0);
        const Audio whole = read("whole.wav").audio;
        const Audio part = read("cut.wav").audio;
        QCOMPARE(part.size(), 4000);
        QVERIFY(std::ranges::equal(between(part, 0.2, 0.5), between(whole, 0.45, 0.75)));
        VERIFY_NEAR(part.samples[800], whole.samples[2800] / 2, 1e-6);

        QCOMPARE(run("restore a.recitar -o restored.wav" + cut).code, 0);
        QCOMPARE(run("transform a.recitar -o same.wav --set transform.source=restored" + cut).code,
                 0);
        QVERIFY(read("same.wav").audio.samples == read("restored.wav").audio.samples);
    }

    void modelAndResidualShareTheirGain()
    {
        const Audio input = readAudio(*folder / "a.wav", settingsOf("source.channel=left")).audio;
        for (const QString level : {"export.normalise=-20", "export.loudness=-30"}) {
            QCOMPARE(run("decompose a.recitar --layers 1 --force -o model.wav --residual rest.wav "
                         "--set " +
                         level)
                         .code,
                     0);
            Audio sum = mixed(read("model.wav").audio, read("rest.wav").audio);
            const double gainDb = levelDb(input.samples) - levelDb(sum.samples);
            VERIFY_AT_LEAST(std::abs(gainDb), 1);
            for (float& sample : sum.samples) {
                sample *= static_cast<float>(std::pow(10, gainDb / 20));
            }
            VERIFY_AT_LEAST(snrDb(input.samples, sum.samples), 80);
        }
    }

    void noInputIsOverwrittenOrTakenForAnOutput_data()
    {
        QTest::addColumn<QString>("input");
        QTest::newRow("restore a.wav -o link.wav --preset mine.preset --force") << "mine.preset";
        QTest::newRow("pitch a.wav -o link.csv --preset mine.preset --force") << "mine.preset";
        QTest::newRow("formants a.wav -o link.csv --preset mine.preset --force") << "mine.preset";
        QTest::newRow("restore a.recitar -o a.wav --audio copy.wav --force") << "a.wav";
        QTest::newRow("transform a.recitar -o a.wav --audio copy.wav --force") << "a.wav";
        QTest::newRow("restore a.recitar -o a.wav --skip-existing") << "a.wav";
        QTest::newRow("restore a.recitar -o copy.wav --audio copy.wav --skip-existing")
            << "copy.wav";
        QTest::newRow("restore a.wav -o copy.wav --set room.file=copy.wav --skip-existing")
            << "copy.wav";
        QTest::newRow("pitch a.wav -o track.csv --pitch track.csv --skip-existing") << "track.csv";
    }

    void noInputIsOverwrittenOrTakenForAnOutput()
    {
        QFETCH(QString, input);
        fs::copy_file(*folder / "a.wav", *folder / "copy.wav");
        folder->write("track.csv", "0,200\n0.01,200\n");
        for (const char* link : {"link.wav", "link.csv"}) {
            const fs::path preset = folder->write("mine.preset", "engine = miller\n");
            hasPosixNames ? fs::create_symlink(preset, *folder / link)
                          : fs::create_hard_link(preset, *folder / link);
        }
        const std::string before = bytesOf(*folder / input.toStdString());
        const Outcome outcome = run(QTest::currentDataTag());
        QCOMPARE(outcome.code, 1);
        VERIFY_MENTIONS(outcome.errors, "an input is never overwritten");
        QVERIFY(bytesOf(*folder / input.toStdString()) == before);
    }

    void namesMayBeInAnyScript()
    {
        const QString here = qtPath(folder->path());
        QVERIFY(QFile::copy(here + "/a.wav", here + "/Dvořák 歌.wav"));
        QCOMPARE(runCli(*folder, {"restore", "Dvořák 歌.wav", "-o", "città/"}).code, 0);
        QVERIFY(QFile::exists(here + "/città/Dvořák 歌.wav"));
    }

    void moreThreadsThanCoresNeedNoWord()
    {
        const Outcome outcome = run("restore a.recitar -o b.wav --threads 4096");
        QCOMPARE(outcome.code, 0);
        QCOMPARE(outcome.errors, "");
    }
};

QTEST_GUILESS_MAIN(OutputsTest)
#include "outputs_test.moc"
#include <QFile>
