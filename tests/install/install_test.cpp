#include "analysis/pipeline/batch/input.h"
#include "analysis/pipeline/export.h"
#include "analysis/restore/example.h"
#include "tests/support/files.h"

#include <QProcess>
#include <QTest>

using namespace recitar;
using namespace recitar::test;

namespace {

/// Empty if the program succeeds, and otherwise all that it printed.
QString failureOf(const QString& program, const QStringList& arguments)
{
    QProcess process;
    process.setProcessChannelMode(QProcess::MergedChannels);
    process.start(program, arguments);
    const bool succeeded = process.waitForFinished(-1) &&
                           process.exitStatus() == QProcess::NormalExit && process.exitCode() == 0;
    if (!succeeded) {
        qWarning("%s", process.readAll().constData());
    }
    return succeeded ? QString() : program + " " + arguments.join(' ');
}

} // namespace

class InstallTest : public QObject {
    Q_OBJECT

    Folder m_folder;

    QString at(const char* name) const { return QString::fromStdString(m_folder / name); }

private slots:
    void initTestCase()
    {
        QCOMPARE(failureOf(CMAKE_PROGRAM, {"--install", BUILD_FOLDER, "--component", "library",
                                           "--prefix", at("prefix")}),
                 "");
        QCOMPARE(failureOf(CMAKE_PROGRAM, {"-S", QString(SOURCE_FOLDER) + "/tests/install/consumer",
                                           "-B", at("build"), "-G", CMAKE_GENERATOR,
                                           QString("-DCMAKE_CXX_COMPILER=") + CXX_COMPILER,
                                           QString("-DCMAKE_CXX_FLAGS=") + CXX_FLAGS,
                                           "-DCMAKE_PREFIX_PATH=" + at("prefix")}),
                 "");
        QCOMPARE(failureOf(CMAKE_PROGRAM, {"--build", at("build"), "--parallel", "2"}), "");
        Audio side = synthesiseExample().record;
        side.samples.resize(side.sampleAt(4));
        writeAudio(m_folder / "side.wav", side, {.sampleFormat = SampleFormat::Float32}, {});
    }

    void programsRestoreAsTheLibraryDoes_data()
    {
        QTest::addColumn<QString>("program");
        QTest::newRow("the manual's example") << at("build/example/restore");
        QTest::newRow("one written against ed61a75") << at("build/program_ed61a75");
        QTest::newRow("one written against 44aad02") << at("build/program_44aad02");
    }

    void programsRestoreAsTheLibraryDoes()
    {
        QFETCH(QString, program);
        std::filesystem::remove(m_folder / "out.wav");
        QCOMPARE(failureOf(program, {at("side.wav"), at("out.wav")}), "");
        Input input(m_folder / "side.wav", {.settings = {{"mix.accompaniment", "-6"}}});
        QVERIFY(readAudio(m_folder / "out.wav", {}).audio.samples ==
                input.renderer()->render(Part::Restored).samples);
    }

    void theInstalledHeadersAreThoseOfTheLastRelease()
    {
        const std::filesystem::path root = m_folder / "prefix/include/recitar";
        QStringList installed;
        for (const auto& entry : std::filesystem::recursive_directory_iterator(root)) {
            if (entry.is_regular_file()) {
                installed.append(entry.path().lexically_relative(root).c_str());
            }
        }
        installed.sort();
        QCOMPARE(installed.join('\n').toStdString() + '\n',
                 bytesOf(SOURCE_FOLDER "/tests/fixtures/headers-44aad02.txt"));
    }
};

QTEST_GUILESS_MAIN(InstallTest)
#include "install_test.moc"
