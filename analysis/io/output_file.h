#pragma once

#include <filesystem>
#include <map>
#include <span>
#include <string>
#include <string_view>

namespace recitar {

/// A file that appears under its name whole or not at all. Until commit() it has no name (or, on
/// file systems that cannot do that, a hidden one), and an earlier file of that name is untouched.
/// It takes that file's owner, group and rights, as far as this user may give them.
/// A symbolic link is written through. Every failure is an Error that names file and cause.
class OutputFile {
public:
    explicit OutputFile(std::filesystem::path path);
    ~OutputFile();
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;

    int descriptor() const { return m_descriptor; }
    /// For a file that is written from start to end. The four below are for any other.
    void write(std::string_view bytes);

    void writeAt(std::int64_t offset, std::string_view bytes);
    void readAt(std::int64_t offset, std::span<char> bytes) const;
    std::int64_t size() const;
    void resize(std::int64_t bytes);

    /// Flushes to the disk, then takes the name.
    void commit();
    /// Throws the Error for this errno value.
    [[noreturn]] void fail(int cause) const;

private:
    std::int64_t moved(std::int64_t count) const;

    std::filesystem::path m_path;
    std::filesystem::path m_target; ///< m_path with links followed.
    std::filesystem::path m_hidden; ///< Empty while the file has no name.
    int m_descriptor = -1;
};

/// Writes `text` whole or not at all.
void writeTextFile(const std::filesystem::path& path, std::string_view text);

/// The absolute path with links followed, also to a file that does not exist yet.
std::filesystem::path resolved(const std::filesystem::path& given);

/// Whether two paths are one file, through any link or spelling. Neither need exist.
bool sameFile(const std::filesystem::path& one, const std::filesystem::path& other);

/// Files that must not be overwritten, known by device and inode rather than by name.
class InputFiles {
public:
    void add(const std::filesystem::path& input);
    /// Throws Error if `output` is one of them.
    void protect(const std::filesystem::path& output) const;

private:
    std::map<std::pair<std::uint64_t, std::uint64_t>, std::filesystem::path> m_files;
};

/// Throws Error if `output` is one of `inputs`, exists without `replace`, or cannot be written.
/// Call it before long work.
void checkOutput(const std::filesystem::path& output, std::span<const std::filesystem::path> inputs,
                 bool replace);

/// Makes a folder and those above it, unless they exist. Throws Error, naming folder and cause.
void makeFolder(const std::filesystem::path& folder);

/// The extension in lower case, with its dot.
std::string extensionOf(const std::filesystem::path& path);

} // namespace recitar
