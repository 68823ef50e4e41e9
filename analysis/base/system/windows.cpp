#ifdef _WIN32

#include "analysis/base/system/system.h"
#include "analysis/base/system/windows_calls.h"

#include <aclapi.h>
#include <fcntl.h>
#include <io.h>
#include <shellapi.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

namespace fs = std::filesystem;

namespace recitar::os {
namespace {

constexpr DWORD sharedWithAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

/// Sets errno from the last call of Windows, if that failed.
bool checked(bool succeeded)
{
    if (!succeeded) {
        const auto cause =
            std::system_category().default_error_condition(static_cast<int>(GetLastError()));
        errno = cause.category() == std::generic_category() ? cause.value() : EIO;
    }
    return succeeded;
}

HANDLE handleOf(int file)
{
    return reinterpret_cast<HANDLE>(_get_osfhandle(file));
}

std::string narrowed(std::wstring_view text)
{
    std::string bytes(3 * text.size(), '\0');
    bytes.resize(WideCharToMultiByte(CP_UTF8, 0, text.data(), static_cast<int>(text.size()),
                                     bytes.data(), static_cast<int>(bytes.size()), nullptr,
                                     nullptr));
    return bytes;
}

OVERLAPPED placeOf(Index offset)
{
    OVERLAPPED place{};
    place.Offset = static_cast<DWORD>(offset);
    place.OffsetHigh = static_cast<DWORD>(offset >> 32);
    return place;
}

DWORD atOnce(std::size_t bytes)
{
    return static_cast<DWORD>(std::min<std::size_t>(bytes, 1U << 30U));
}

Index writeBytes(int file, std::string_view bytes, OVERLAPPED* place)
{
    DWORD done = 0;
    return checked(WriteFile(handleOf(file), bytes.data(), atOnce(bytes.size()), &done, place))
               ? Index{done}
               : -1;
}

} // namespace

std::wstring widened(std::string_view text)
{
    std::wstring wide(text.size(), L'\0');
    const auto length = static_cast<int>(text.size());
    const int made = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text.data(), length,
                                         wide.data(), length);
    wide.resize(made > 0 ? made
                         : MultiByteToWideChar(1252, 0, text.data(), length, wide.data(), length));
    return wide;
}

int createFile(const fs::path& path)
{
    HANDLE file = CreateFileW(path.c_str(), GENERIC_READ | GENERIC_WRITE | WRITE_DAC, sharedWithAll,
                              nullptr, CREATE_NEW, FILE_ATTRIBUTE_NORMAL, nullptr);
    return checked(file != INVALID_HANDLE_VALUE)
               ? _open_osfhandle(reinterpret_cast<std::intptr_t>(file), _O_BINARY)
               : -1;
}

int createNameless(const fs::path& /*folder*/)
{
    errno = ENOTSUP;
    return -1;
}

bool giveName(int /*file*/, const fs::path& /*name*/)
{
    errno = ENOTSUP;
    return false;
}

fs::path pathOfNameless(int /*file*/)
{
    return {};
}

void closeFile(int file)
{
    _close(file);
}

Index readAt(int file, Index offset, std::span<char> bytes)
{
    DWORD done = 0;
    OVERLAPPED place = placeOf(offset);
    return checked(ReadFile(handleOf(file), bytes.data(), atOnce(bytes.size()), &done, &place) ||
                   GetLastError() == ERROR_HANDLE_EOF)
               ? Index{done}
               : -1;
}

Index writeAt(int file, Index offset, std::string_view bytes)
{
    OVERLAPPED place = placeOf(offset);
    return writeBytes(file, bytes, &place);
}

Index writeNext(int file, std::string_view bytes)
{
    return writeBytes(file, bytes, nullptr);
}

Index sizeOf(int file)
{
    return _filelengthi64(file);
}

bool resize(int file, Index size)
{
    FILE_END_OF_FILE_INFO end{};
    end.EndOfFile.QuadPart = size;
    return checked(SetFileInformationByHandle(handleOf(file), FileEndOfFileInfo, &end, sizeof end));
}

bool flushToDisk(int file)
{
    return checked(FlushFileBuffers(handleOf(file)));
}

bool replaceFile(const fs::path& from, const fs::path& to)
{
    return checked(
        MoveFileExW(from.c_str(), to.c_str(), MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH));
}

void takeOverRights(const fs::path& earlier, int file)
{
    PACL rights = nullptr;
    PSECURITY_DESCRIPTOR whole = nullptr;
    if (GetNamedSecurityInfoW(earlier.c_str(), SE_FILE_OBJECT, DACL_SECURITY_INFORMATION, nullptr,
                              nullptr, &rights, nullptr, &whole) == ERROR_SUCCESS) {
        SetSecurityInfo(handleOf(file), SE_FILE_OBJECT, DACL_SECURITY_INFORMATION, nullptr, nullptr,
                        rights, nullptr);
        LocalFree(whole);
    }
}

bool mayRead(const fs::path& path)
{
    return _waccess(path.c_str(), R_OK) == 0;
}

bool mayWrite(const fs::path& path)
{
    // On a folder, "read-only" means only that Explorer gives it a look of its own.
    std::error_code ignored;
    return fs::is_directory(path, ignored) || _waccess(path.c_str(), W_OK) == 0;
}

std::optional<FileIdentity> identityOf(const fs::path& path)
{
    HANDLE file = CreateFileW(path.c_str(), 0, sharedWithAll, nullptr, OPEN_EXISTING,
                              FILE_FLAG_BACKUP_SEMANTICS, nullptr);
    if (!checked(file != INVALID_HANDLE_VALUE)) {
        return std::nullopt;
    }
    BY_HANDLE_FILE_INFORMATION about{};
    const bool known = checked(GetFileInformationByHandle(file, &about));
    CloseHandle(file);
    const std::uint64_t number = std::uint64_t{about.nFileIndexHigh} << 32U | about.nFileIndexLow;
    return known ? std::optional(FileIdentity(about.dwVolumeSerialNumber, number)) : std::nullopt;
}

std::optional<fs::path> makePrivateFolder(const fs::path& parent)
{
    // The temporary folder is the user's own already.
    for (int attempt = 0;; ++attempt) {
        fs::path name =
            parent / ("recitar-" + std::to_string(processId()) + '-' + std::to_string(attempt));
        if (checked(CreateDirectoryW(name.c_str(), nullptr))) {
            return name;
        }
        if (errno != EEXIST) {
            return std::nullopt;
        }
    }
}

fs::path pathOfBytes(const std::string& bytes)
{
    return widened(bytes);
}

std::string variable(const std::string& name)
{
    const wchar_t* value = _wgetenv(widened(name).c_str());
    return value != nullptr ? narrowed(value) : "";
}

std::string homeOf(const std::string& user)
{
    return !user.empty() ? "" : variable(variable("HOME").empty() ? "USERPROFILE" : "HOME");
}

fs::path dataFolder()
{
    const fs::path chosen = variable("XDG_DATA_HOME");
    return chosen.is_absolute() ? chosen : fs::path(variable("LOCALAPPDATA"));
}

fs::path temporaryFolder()
{
    std::error_code ignored;
    const fs::path chosen = variable("TMPDIR");
    return chosen.empty() ? fs::temp_directory_path(ignored) : chosen;
}

fs::path folderForLargeFiles()
{
    return temporaryFolder();
}

int processId()
{
    return static_cast<int>(GetCurrentProcessId());
}

bool isTerminal(std::FILE* stream)
{
    // _isatty would take NUL for one.
    DWORD mode = 0;
    return GetConsoleMode(handleOf(_fileno(stream)), &mode) != 0;
}

std::vector<std::string> startCommand(std::span<char* const> /*words*/)
{
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), isTerminal(stdout) ? _O_TEXT : _O_BINARY);
    SetConsoleOutputCP(CP_UTF8);
    int count = 0;
    wchar_t** words = CommandLineToArgvW(GetCommandLineW(), &count);
    std::vector<std::string> arguments;
    for (int place = 1; place < count; ++place) {
        // No shell has expanded *.wav here. No name can hold these signs, but a tag's text can.
        const fs::path word = words[place];
        WIN32_FIND_DATAW entry{};
        const bool isPattern = word.native().find_first_of(L"*?") != std::wstring::npos &&
                               word.native().find(L'=') == std::wstring::npos;
        HANDLE search = isPattern ? FindFirstFileW(word.c_str(), &entry) : INVALID_HANDLE_VALUE;
        if (search == INVALID_HANDLE_VALUE) {
            arguments.push_back(narrowed(word.native()));
            continue;
        }
        do {
            if ((entry.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) == 0) {
                arguments.push_back(narrowed((word.parent_path() / entry.cFileName).native()));
            }
        } while (FindNextFileW(search, &entry));
        FindClose(search);
    }
    LocalFree(words);
    return arguments;
}

} // namespace recitar::os

#endif
