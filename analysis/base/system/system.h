#pragma once

#include "analysis/base/range.h"

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// All that Recitar asks of the operating system beyond standard C++. Text is UTF-8, and a file is
// a descriptor of the C library. A failure gives -1, false or nothing, and sets errno.
namespace recitar::os {

/// For reading and writing. It fails if the name is taken.
int createFile(const std::filesystem::path& path);

/// A file in `folder` that vanishes with the process unless it gets a name. Not every system has
/// them.
int createNameless(const std::filesystem::path& folder);
bool giveName(int file, const std::filesystem::path& name);

/// By which this process and its children can open a nameless file.
std::filesystem::path pathOfNameless(int file);

void closeFile(int file);

// These return how many bytes they have moved, which may be fewer than there are.
Index readAt(int file, Index offset, std::span<char> bytes);
Index writeAt(int file, Index offset, std::string_view bytes);
Index writeNext(int file, std::string_view bytes);

Index sizeOf(int file);
bool resize(int file, Index size);
bool flushToDisk(int file);

/// Renames a file over another, in a way that outlasts a crash. It may be open.
bool replaceFile(const std::filesystem::path& from, const std::filesystem::path& to);

/// Gives `file` the owner, the group and the rights of `earlier`, as far as this user may.
void takeOverRights(const std::filesystem::path& earlier, int file);

bool mayRead(const std::filesystem::path& path);
bool mayWrite(const std::filesystem::path& path);

/// Its device and its number there, which all its names share.
using FileIdentity = std::pair<std::uint64_t, std::uint64_t>;
std::optional<FileIdentity> identityOf(const std::filesystem::path& path);

/// A new folder in `parent` that other users cannot enter.
std::optional<std::filesystem::path> makePrivateFolder(const std::filesystem::path& parent);

/// Where names are Unicode, bytes that are not UTF-8 are read as Windows-1252.
std::filesystem::path pathOfBytes(const std::string& bytes);

/// Empty if it is not set.
std::string variable(const std::string& name);

/// That of this user if `user` is empty, and empty if it is unknown.
std::string homeOf(const std::string& user);

/// Where the programs of this user keep their data.
std::filesystem::path dataFolder();

/// The variable TMPDIR chooses both. The first may lie in memory, and the second does not.
std::filesystem::path temporaryFolder();
std::filesystem::path folderForLargeFiles();

int processId();
bool isTerminal(std::FILE* stream);

/// For the start of a command: makes the standard streams carry bytes and UTF-8, and a limit on
/// file size show as a failed write. Returns the arguments after the program's name.
std::vector<std::string> startCommand(std::span<char* const> words);

/// Jobs run on many threads, each briefly. Left alone, glibc gives each a heap of its own.
void limitHeaps(int count);

} // namespace recitar::os
