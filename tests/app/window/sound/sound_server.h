#pragma once

#include <QProcess>
#include <QStandardPaths>
#include <QTemporaryDir>
#include <QTest>

#ifdef Q_OS_UNIX
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>
#endif

#include <algorithm>
#include <csignal>
#include <utility>
#include <vector>

namespace recitar::test {

/// A private PulseAudio server, to which every Driver made afterwards plays. Its one sink, "test",
/// leads nowhere. Until it is started there is no sound device.
class SoundServer {
public:
    SoundServer()
    {
        qputenv("XDG_RUNTIME_DIR", m_folder.path().toLocal8Bit());
        qputenv("XDG_CONFIG_HOME", m_folder.path().toLocal8Bit());
        qputenv("PULSE_SERVER", "unix:" + socket().toLocal8Bit());
        qputenv("RECITAR_TEST_SOUND_SERVER", "1");
    }

    ~SoundServer() { stop(); }

    void stop()
    {

#ifdef Q_OS_UNIX
        if (running()) {
            kill(m_process, SIGTERM);
            waitpid(std::exchange(m_process, 0), nullptr, 0);
        }

#endif
        QFile::remove(socket());
    }

    /// Runs pactl, and gives what it prints.
    static QString control(const QStringList& arguments)
    {
        QProcess pactl;
        pactl.start("pactl", arguments);
        pactl.waitForFinished();
        return QString::fromUtf8(pactl.readAllStandardOutput()).trimmed();
    }

    /// Does nothing where PulseAudio is not installed.
    void start(int rate)
    {
        if (QStandardPaths::findExecutable("pulseaudio").isEmpty()) {
            return;
        }
        QByteArrayList words{
            "pulseaudio", "-n", "--exit-idle-time=-1", "--use-pid-file=no", "--log-target=null",
            // PulseAudio 16 mishandles shared blocks that pass from one client to another.
            "--disable-shm=yes", "-L",
            "module-native-protocol-unix auth-anonymous=1 socket=" + socket().toLocal8Bit(), "-L",
            "module-null-sink sink_name=test channels=1 format=float32le rate=" +
                QByteArray::number(rate)};
        std::vector<char*> arguments(words.size() + 1);
        std::ranges::transform(words, arguments.begin(),
                               [](QByteArray& word) { return word.data(); });
        // After QProcess has started a program, ThreadSanitizer no longer watches this one.

#ifdef Q_OS_UNIX
        QCOMPARE(
            posix_spawnp(&m_process, arguments[0], nullptr, nullptr, arguments.data(), environ), 0);

#endif
        QTRY_VERIFY_WITH_TIMEOUT(QFile::exists(socket()), 30'000);
    }

    bool running() const { return m_process != 0; }

private:
    QString socket() const { return m_folder.filePath("socket"); }

    QTemporaryDir m_folder;
    pid_t m_process = 0;
};

} // namespace recitar::test
