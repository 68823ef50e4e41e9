#ifdef _WIN32

#include "analysis/base/child_process.h"
#include "analysis/base/error.h"
#include "analysis/base/system/system.h"
#include "analysis/base/system/windows_calls.h"

#include <fcntl.h>
#include <io.h>

#include <algorithm>
#include <array>
#include <mutex>
#include <system_error>

namespace recitar {
namespace {

/// So that the child's C library takes it for one argument again.
std::wstring quotedArgument(const std::wstring& word)
{
    std::wstring text = L"\"";
    std::size_t backslashes = 0;
    for (const wchar_t letter : word) {
        text.append(letter == L'"' ? backslashes + 1 : 0, L'\\') += letter;
        backslashes = letter == L'\\' ? backslashes + 1 : 0;
    }
    return text.append(backslashes, L'\\') + L"\" ";
}

/// Beside this program or on PATH, but not in the current folder. Empty if there is none.
std::wstring programNamed(const std::string& name)
{
    std::array<wchar_t, 4096> found{};
    const auto room = static_cast<DWORD>(found.size());
    GetModuleFileNameW(nullptr, found.data(), room - 1);
    const std::wstring folders = std::filesystem::path(found.data()).parent_path().native() + L';' +
                                 os::widened(os::variable("PATH"));
    const DWORD length = SearchPathW(folders.c_str(), os::widened(name).c_str(), L".exe", room,
                                     found.data(), nullptr);
    return {found.data(), length < room ? length : 0};
}

int descriptorOf(HANDLE handle)
{
    return _open_osfhandle(reinterpret_cast<std::intptr_t>(handle), _O_BINARY);
}

} // namespace

ChildProcess::ChildProcess(std::vector<std::string> arguments)
{
    const std::wstring program = programNamed(arguments.front());
    if (program.empty()) {
        return;
    }
    std::wstring line;
    for (const std::string& argument : arguments) {
        line += quotedArgument(os::widened(argument));
    }
    // Another child must not inherit this one's end of the pipe, or that would never close.
    static std::mutex starting;
    const std::scoped_lock lock(starting);
    SECURITY_ATTRIBUTES inherited{sizeof inherited, nullptr, TRUE};
    STARTUPINFOW streams{.cb = sizeof streams, .dwFlags = STARTF_USESTDHANDLES};
    streams.hStdInput =
        CreateFileW(L"NUL", GENERIC_READ, FILE_SHARE_READ, &inherited, OPEN_EXISTING, 0, nullptr);
    // Its complaints go to a file, since two pipes cannot be waited for at once.
    std::array<wchar_t, MAX_PATH> name{};
    GetTempFileNameW(os::temporaryFolder().c_str(), L"rec", 0, name.data());
    streams.hStdError = CreateFileW(name.data(), GENERIC_READ | GENERIC_WRITE, 0, &inherited,
                                    CREATE_ALWAYS, FILE_FLAG_DELETE_ON_CLOSE, nullptr);
    HANDLE output = nullptr;
    PROCESS_INFORMATION child{};
    m_started = CreatePipe(&output, &streams.hStdOutput, &inherited, 1U << 16U) &&
                SetHandleInformation(output, HANDLE_FLAG_INHERIT, 0) &&
                CreateProcessW(program.c_str(), line.data(), nullptr, nullptr, TRUE,
                               CREATE_NO_WINDOW, nullptr, nullptr, &streams, &child);
    const auto cause = static_cast<int>(GetLastError());
    CloseHandle(streams.hStdInput);
    CloseHandle(streams.hStdOutput);
    if (!m_started) {
        CloseHandle(output);
        CloseHandle(streams.hStdError);
        throw Error(arguments.front() +
                    " cannot be started: " + std::system_category().message(cause));
    }
    CloseHandle(child.hThread);
    SetHandleInformation(streams.hStdError, HANDLE_FLAG_INHERIT, 0);
    m_id = reinterpret_cast<std::intptr_t>(child.hProcess);
    m_output = descriptorOf(output);
    m_errors = descriptorOf(streams.hStdError);
}

ChildProcess::~ChildProcess()
{
    if (m_id > 0) {
        TerminateProcess(reinterpret_cast<HANDLE>(m_id), 1);
        finish();
    }
    for (const int descriptor : {m_output, m_errors}) {
        if (descriptor >= 0) {
            _close(descriptor);
        }
    }
}

std::size_t ChildProcess::read(std::span<char> bytes)
{
    std::size_t done = 0;
    while (done < bytes.size() && m_output >= 0) {
        const auto wanted =
            static_cast<unsigned>(std::min<std::size_t>(bytes.size() - done, 1U << 20U));
        if (const int count = _read(m_output, &bytes[done], wanted); count > 0) {
            done += count;
        } else {
            _close(std::exchange(m_output, -1));
            m_complaints.resize(longestComplaint);
            m_complaints.resize(std::max<Index>(os::readAt(m_errors, 0, m_complaints), 0));
            std::erase(m_complaints, '\r');
        }
    }
    return done;
}

bool ChildProcess::finish()
{
    DWORD code = 0;
    if (m_id > 0) {
        auto* process = reinterpret_cast<HANDLE>(std::exchange(m_id, -1));
        WaitForSingleObject(process, INFINITE);
        GetExitCodeProcess(process, &code);
        CloseHandle(process);
    }
    return m_started && code == 0;
}

} // namespace recitar

#endif
