#ifndef _WIN32

#include "analysis/base/system/system.h"

#include <fcntl.h>
#include <pwd.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/xattr.h>
#endif

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <tuple>

namespace fs = std::filesystem;

namespace recitar::os {

int createFile(const fs::path& path)
{
    return open(path.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
}

int createNameless([[maybe_unused]] const fs::path& folder)
{
#ifdef O_TMPFILE
    // Only /proc can name it later.
    if (access("/proc/self/fd", X_OK) == 0) {
        return open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
    }
#endif
    errno = ENOTSUP;
    return -1;
}

bool giveName(int file, const fs::path& name)
{
    const std::string nameless = "/proc/self/fd/" + std::to_string(file);
    return linkat(AT_FDCWD, nameless.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

fs::path pathOfNameless(int file)
{
    return "/proc/" + std::to_string(getpid()) + "/fd/" + std::to_string(file);
}

void closeFile(int file)
{
    close(file);
}

Index readAt(int file, Index offset, std::span<char> bytes)
{
    return pread(file, bytes.data(), bytes.size(), offset);
}

Index writeAt(int file, Index offset, std::string_view bytes)
{
    return pwrite(file, bytes.data(), bytes.size(), offset);
}

Index writeNext(int file, std::string_view bytes)
{
    return write(file, bytes.data(), bytes.size());
}

Index sizeOf(int file)
{
    struct stat status{};
    return fstat(file, &status) == 0 ? status.st_size : -1;
}

bool resize(int file, Index size)
{
    return ftruncate(file, size) == 0;
}

bool flushToDisk(int file)
{
    return fsync(file) == 0 || errno == EINVAL;
}

bool replaceFile(const fs::path& from, const fs::path& to)
{
    if (std::rename(from.c_str(), to.c_str()) != 0) {
        return false;
    }
    // A folder that cannot be read is left to the system.
    const int folder = open(to.parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0) {
        return true;
    }
    const int cause = flushToDisk(folder) ? 0 : errno;
    close(folder);
    errno = cause;
    return cause == 0;
}

void takeOverRights(const fs::path& earlier, int file)
{
    struct stat status{};
    if (stat(earlier.c_str(), &status) != 0) {
        return;
    }
    // Only the superuser may give a file away, but a member of its group may keep that.
    if (fchown(file, status.st_uid, status.st_gid) != 0) {
        std::ignore = fchown(file, static_cast<uid_t>(-1), status.st_gid);
    }
    fchmod(file, status.st_mode & 0777U);
#ifdef __linux__
    // Access lists are among the extended attributes.
    constexpr std::size_t longestList = 1 << 16;
    std::string names(longestList, '\0');
    names.resize(std::max<ssize_t>(listxattr(earlier.c_str(), names.data(), names.size()), 0));
    std::string value(longestList, '\0');
    for (std::size_t at = 0; at < names.size(); at = names.find('\0', at) + 1) {
        const char* name = &names[at];
        if (const ssize_t size = getxattr(earlier.c_str(), name, value.data(), value.size());
            size >= 0 && !std::string_view(name).starts_with("security.")) {
            fsetxattr(file, name, value.data(), size, 0);
        }
    }
#endif
}

bool mayRead(const fs::path& path)
{
    return access(path.c_str(), R_OK) == 0;
}

bool mayWrite(const fs::path& path)
{
    std::error_code ignored;
    return access(path.c_str(), fs::is_directory(path, ignored) ? W_OK | X_OK : W_OK) == 0;
}

std::optional<FileIdentity> identityOf(const fs::path& path)
{
    struct stat status{};
    if (stat(path.c_str(), &status) != 0) {
        return std::nullopt;
    }
    return FileIdentity(status.st_dev, status.st_ino);
}

std::optional<fs::path> makePrivateFolder(const fs::path& parent)
{
    std::string name = parent / "recitar-XXXXXX";
    return mkdtemp(name.data()) != nullptr ? std::optional<fs::path>(name) : std::nullopt;
}

fs::path pathOfBytes(const std::string& bytes)
{
    return bytes;
}

std::string variable(const std::string& name)
{
    const char* value = std::getenv(name.c_str());
    return value != nullptr ? value : "";
}

std::string homeOf(const std::string& user)
{
    if (std::string home = variable("HOME"); user.empty() && !home.empty()) {
        return home;
    }
    passwd entry{};
    passwd* found = nullptr;
    std::array<char, 4096> room{};
    if (user.empty()) {
        getpwuid_r(getuid(), &entry, room.data(), room.size(), &found);
    } else {
        getpwnam_r(user.c_str(), &entry, room.data(), room.size(), &found);
    }
    return found != nullptr ? found->pw_dir : "";
}

fs::path dataFolder()
{
    if (fs::path chosen = variable("XDG_DATA_HOME"); chosen.is_absolute()) {
        return chosen;
    }
#ifdef __APPLE__
    return homeOf({}) + "/Library/Application Support";
#else
    return homeOf({}) + "/.local/share";
#endif
}

fs::path temporaryFolder()
{
    const std::string chosen = variable("TMPDIR");
    return chosen.empty() ? "/tmp" : chosen;
}

fs::path folderForLargeFiles()
{
    return variable("TMPDIR").empty() ? "/var/tmp" : temporaryFolder();
}

int processId()
{
    return getpid();
}

bool isTerminal(std::FILE* stream)
{
    return isatty(fileno(stream)) != 0;
}

std::vector<std::string> startCommand(std::span<char* const> words)
{
    std::signal(SIGXFSZ, SIG_IGN);
    return {words.begin() + 1, words.end()};
}

} // namespace recitar::os

#endif
