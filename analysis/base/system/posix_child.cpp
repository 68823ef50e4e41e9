#ifndef _WIN32

#include "analysis/base/child_process.h"

#include "analysis/base/error.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>
#include <utility>

#ifdef __APPLE__
extern char** environ;
#endif

namespace recitar {
namespace {

bool makePipe(std::array<int, 2>& ends)
{
#ifdef __APPLE__
    return pipe(ends.data()) == 0 && fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 &&
           fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
#else
    return pipe2(ends.data(), O_CLOEXEC) == 0;
#endif
}

/// One read. Closes the descriptor at the end of its data.
std::size_t readSome(int& descriptor, std::span<char> bytes)
{
    const ssize_t count = ::read(descriptor, bytes.data(), bytes.size());
    if (count == 0 || (count < 0 && errno != EINTR)) {
        close(std::exchange(descriptor, -1));
    }
    return std::max<ssize_t>(count, 0);
}

} // namespace

ChildProcess::ChildProcess(std::vector<std::string> arguments)
{
    std::array output{-1, -1};
    std::array errors{-1, -1};
    int cause = makePipe(output) && makePipe(errors) ? 0 : errno;
    if (cause == 0) {
        std::vector<char*> words;
        words.reserve(arguments.size() + 1);
        for (std::string& argument : arguments) {
            words.push_back(argument.data());
        }
        words.push_back(nullptr);
        posix_spawn_file_actions_t actions;
        posix_spawn_file_actions_init(&actions);
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
        posix_spawn_file_actions_adddup2(&actions, output[1], STDOUT_FILENO);
        posix_spawn_file_actions_adddup2(&actions, errors[1], STDERR_FILENO);
        pid_t child = -1;
        cause = posix_spawnp(&child, words[0], &actions, nullptr, words.data(), environ);
        m_id = child;
        posix_spawn_file_actions_destroy(&actions);
    }
    close(output[1]);
    close(errors[1]);
    m_started = cause == 0;
    if (m_started) {
        m_output = output[0];
        m_errors = errors[0];
        return;
    }
    m_id = -1;
    close(output[0]);
    close(errors[0]);
    if (cause != ENOENT && cause != EACCES && cause != ENOTDIR) {
        throw Error(arguments[0] + " cannot be started: " + std::generic_category().message(cause));
    }
}

ChildProcess::~ChildProcess()
{
    if (m_id > 0) {
        kill(static_cast<pid_t>(m_id), SIGKILL);
        finish();
    }
    for (const int descriptor : {m_output, m_errors}) {
        if (descriptor >= 0) {
            close(descriptor);
        }
    }
}

std::size_t ChildProcess::read(std::span<char> bytes)
{
    std::size_t done = 0;
    // Both pipes are drained, or the child would wait on a full one for ever.
    while (done < bytes.size() && (m_output >= 0 || m_errors >= 0)) {
        std::array pipes{pollfd{m_output, POLLIN, 0}, pollfd{m_errors, POLLIN, 0}};
        poll(pipes.data(), pipes.size(), -1);
        if (pipes[0].revents != 0) {
            done += readSome(m_output, bytes.subspan(done));
        }
        if (pipes[1].revents != 0) {
            std::array<char, longestComplaint> text{};
            const std::size_t count = readSome(m_errors, text);
            m_complaints.append(text.data(),
                                std::min(count, longestComplaint - m_complaints.size()));
        }
    }
    return done;
}

bool ChildProcess::finish()
{
    int status = 0;
    while (m_id > 0 && waitpid(static_cast<pid_t>(m_id), &status, 0) < 0 && errno == EINTR) {
    }
    m_id = -1;
    return m_started && WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

} // namespace recitar

#endif
