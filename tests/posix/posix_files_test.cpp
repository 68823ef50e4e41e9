#include "analysis/io/output_file.h"
#include "analysis/io/spool.h"
#include "analysis/io/text/typed_path.h"
#include "analysis/pipeline/export.h"
#include "tests/support/check.h"
#include "tests/support/cli.h"
#include "tests/support/sounds.h"

#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <sys/uio.h>

using namespace recitar;
using namespace recitar::test;
namespace fs = std::filesystem;

namespace {

std::atomic<int> shortReads = 0;

} // namespace

/// Linux gives at most 2 GiB in one call. In this program it gives an odd 4,001 bytes.
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
extern "C" ssize_t pread(int descriptor, void* bytes, size_t count, off_t place)
{
    constexpr size_t most = 4001;
    shortReads += count > most ? 1 : 0;
    const iovec part{bytes, std::min(count, most)};
    return preadv(descriptor, &part, 1, place);
}

/// What takes a limit, a signal, an owner or a byte in a name, as Windows has none.
class PosixFilesTest : public QObject {
    Q_OBJECT

private slots:
    void aFailedWriteLeavesTheEarlierFile()
    {
        const Folder folder;
        writeAudio(folder / "a.wav", whiteNoise(8000, 1, 0.1), {}, {});
        for (const char* name : {"b.wav", "b.flac", "b.ogg", "b.mp3"}) {
            folder.write(name, "earlier");
            VERIFY_MENTIONS(runCli(folder, {"restore", "a.wav", "-o", name}).errors,
                            "--force replaces it");
            // To the program, a limit on the size of files is like a full disk.
            const Outcome outcome =
                runCli(folder, {"restore", "a.wav", "-o", name, "--force", "--surface", "0"},
                       [](QProcess& process) {
                           process.setChildProcessModifier([] {
                               const rlimit limit{2000, 2000};
                               setrlimit(RLIMIT_FSIZE, &limit);
                           });
                       });
            VERIFY_MENTIONS(outcome.errors, name + std::string(": cannot be written"));
            QCOMPARE(outcome.code, 1);
            QCOMPARE(bytesOf(folder / name), "earlier");
        }
        QCOMPARE(folder.count(), 5);
        VERIFY_MENTIONS(runCli(folder, {"restore", "a.wav", "-o", "none/b.wav"}).errors,
                        "there is no folder");
    }

    void aKillWhileWritingLeavesTheEarlierFile()
    {
        const Folder folder;
        const fs::path path = folder.write("a.wav", "earlier");
        const pid_t child = fork();
        if (child == 0) {
            OutputFile file(path);
            file.write("half of the ");
            raise(SIGKILL);
        }
        int status = 0;
        QCOMPARE(waitpid(child, &status, 0), child);
        QVERIFY(WIFSIGNALED(status));
        QCOMPARE(bytesOf(path), "earlier");
    }

    void aReplacedFileKeepsItsOwnerAndGroup()
    {
        const Folder folder;
        const auto path = folder.write("a.wav", "old");
        std::vector<gid_t> groups(256);
        groups.resize(std::max(getgroups(256, groups.data()), 0));
        const uid_t owner = geteuid() == 0 ? 1234 : geteuid();
        const gid_t group = geteuid() == 0 ? 4321 : groups.empty() ? getegid() : groups.back();
        if (chown(path.c_str(), owner, group) != 0) {
            QSKIP("this file system has no other owners");
        }
        chmod(path.c_str(), 0640);
        writeAudio(path, sine(8000, 1, 440, 0.5), {}, {});
        struct stat status{};
        QCOMPARE(stat(path.c_str(), &status), 0);
        QCOMPARE(status.st_uid, owner);
        QCOMPARE(status.st_gid, group);
        QCOMPARE(status.st_mode & 0777U, 0640U);
    }

    void aSpoolIsReadWholeThoughTheSystemGivesItInParts()
    {
        const Folder folder;
        const Audio noise = whiteNoise(8000, 1, 0.1);
        Spool spool(folder / "a.wav");
        spool.append(noise.samples);
        const SampleRange span = noise.range().widened(10);
        QVERIFY(spool.sound(8000).read(span, {}).samples == Excerpt(noise.samples, span).samples);
        QVERIFY(shortReads > 0 && folder.count() == 0);
    }

    void anyNameSurvivesBeingShownAndTyped()
    {
        for (const std::string name : {"é€𝄞", "caf\xE9", "a\\xE9", "\\x5C\xC0\xAF", "\xED\xA0\x80",
                                       "a\\b\\x41", "\xE2\x82"}) {
            QCOMPARE(QString::fromStdString(escapedName(name)).toStdString(), escapedName(name));
            QCOMPARE(unescapedName(escapedName(name)), name);
        }
        QCOMPARE(typedPath("~root", "/here"), "/root");
    }
};

QTEST_APPLESS_MAIN(PosixFilesTest)
#include "posix_files_test.moc"
