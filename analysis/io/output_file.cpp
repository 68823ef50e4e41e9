#include "analysis/io/output_file.h"

#include "analysis/base/error.h"
#include "analysis/base/system/system.h"
#include "analysis/io/text/text_file.h"

#include <algorithm>
#include <cerrno>
#include <functional>
#include <tuple>

namespace fs = std::filesystem;

namespace recitar {
namespace {

[[noreturn]] void cannotWrite(const fs::path& path, const std::string& cause)
{
    throw Error(path.string() + ": cannot be written: " + cause);
}

void requireWritable(const fs::path& path, const fs::path& target)
{
    std::error_code error;
    const fs::file_status status = fs::status(target, error);
    if (fs::is_directory(status)) {
        cannotWrite(path, "it is a folder");
    }
    if (fs::exists(status) && !fs::is_regular_file(status)) {
        cannotWrite(path, "it is not an ordinary file");
    }
    if (!fs::is_directory(target.parent_path(), error)) {
        cannotWrite(path, "there is no folder " + target.parent_path().string());
    }
    // Renaming would replace even a write-protected file, so that is asked separately.
    if (!os::mayWrite(target.parent_path()) || (fs::exists(status) && !os::mayWrite(target))) {
        cannotWrite(path, std::generic_category().message(errno));
    }
}

/// Tries hidden names beside `target` until `create` makes one. Empty if it fails, with errno set.
template <typename Create>
fs::path claimHiddenName(const fs::path& target, const Create& create)
{
    for (int attempt = 0;; ++attempt) {
        fs::path name = target.parent_path() / (".recitar-" + std::to_string(os::processId()) +
                                                "-" + std::to_string(attempt) + ".part");
        if (create(name)) {
            return name;
        }
        if (errno != EEXIST) {
            return {};
        }
    }
}

} // namespace

fs::path resolved(const fs::path& given)
{
    std::error_code error;
    fs::path path = fs::absolute(given, error);
    constexpr int mostLinks = 40;
    for (int i = 0; i < mostLinks && fs::is_symlink(path, error); ++i) {
        path = path.parent_path() / fs::read_symlink(path, error);
    }
    const fs::path canonical = fs::weakly_canonical(path, error);
    return error ? path : canonical;
}

OutputFile::OutputFile(fs::path path) : m_path(std::move(path)), m_target(resolved(m_path))
{
    requireWritable(m_path, m_target);
    m_descriptor = os::createNameless(m_target.parent_path());
    if (m_descriptor < 0) {
        m_hidden = claimHiddenName(m_target, [&](const fs::path& name) {
            m_descriptor = os::createFile(name);
            return m_descriptor >= 0;
        });
    }
    if (m_descriptor < 0) {
        fail(errno);
    }
    os::takeOverRights(m_target, m_descriptor);
}

OutputFile::~OutputFile()
{
    os::closeFile(m_descriptor);
    if (std::error_code ignored; !m_hidden.empty()) {
        fs::remove(m_hidden, ignored);
    }
}

// NOLINTBEGIN(readability-make-member-function-const): they change the file.
void OutputFile::write(std::string_view bytes)
{
    while (!bytes.empty()) {
        bytes.remove_prefix(moved(os::writeNext(m_descriptor, bytes)));
    }
}

void OutputFile::writeAt(std::int64_t offset, std::string_view bytes)
{
    for (Index done = 0; done < std::ssize(bytes);) {
        done += moved(os::writeAt(m_descriptor, offset + done, bytes.substr(done)));
    }
}

void OutputFile::resize(std::int64_t bytes)
{
    if (!os::resize(m_descriptor, bytes)) {
        fail(errno);
    }
}
// NOLINTEND(readability-make-member-function-const)

void OutputFile::readAt(std::int64_t offset, std::span<char> bytes) const
{
    for (Index done = 0; done < std::ssize(bytes);) {
        done += moved(os::readAt(m_descriptor, offset + done, bytes.subspan(done)));
    }
}

std::int64_t OutputFile::size() const
{
    return os::sizeOf(m_descriptor);
}

/// Takes the result of one read or write, which may have done only a part.
std::int64_t OutputFile::moved(std::int64_t count) const
{
    if (count == 0 || (count < 0 && errno != EINTR)) {
        fail(count == 0 ? EIO : errno);
    }
    return std::max<std::int64_t>(count, 0);
}

void OutputFile::commit()
{
    if (!os::flushToDisk(m_descriptor)) {
        fail(errno);
    }
    if (m_hidden.empty()) {
        m_hidden = claimHiddenName(m_target, std::bind_front(os::giveName, m_descriptor));
    }
    if (m_hidden.empty() || !os::replaceFile(m_hidden, m_target)) {
        fail(errno);
    }
    m_hidden.clear();
}

void OutputFile::fail(int cause) const
{
    cannotWrite(m_path, std::generic_category().message(cause));
}

void writeTextFile(const fs::path& path, std::string_view text)
{
    OutputFile file(path);
    file.write(text);
    file.commit();
}

bool sameFile(const fs::path& one, const fs::path& other)
{
    std::error_code error;
    return fs::equivalent(one, other, error) || resolved(one) == resolved(other);
}

void InputFiles::add(const fs::path& input)
{
    if (const auto identity = os::identityOf(input)) {
        m_files.emplace(*identity, input);
    }
}

void InputFiles::protect(const fs::path& output) const
{
    const auto identity = os::identityOf(resolved(output));
    if (const auto found = identity ? m_files.find(*identity) : m_files.end();
        found != m_files.end()) {
        throw Error(output.string() + ": is " +
                    (output == found->second ? "an input" : "the input " + found->second.string()) +
                    ", and an input is never overwritten");
    }
}

void checkOutput(const fs::path& output, std::span<const fs::path> inputs, bool replace)
{
    InputFiles files;
    for (const fs::path& input : inputs) {
        files.add(input);
    }
    files.protect(output);
    requireWritable(output, resolved(output));
    if (std::error_code error; !replace && fs::exists(output, error)) {
        throw Error(output.string() + ": exists already; --force replaces it");
    }
}

void makeFolder(const fs::path& folder)
{
    std::error_code error;
    fs::create_directories(folder, error);
    // Another process may have made it meanwhile.
    if (std::error_code ignored; !fs::is_directory(folder, ignored)) {
        throw Error(folder.string() + ": the folder cannot be made: " + error.message());
    }
}

std::string extensionOf(const fs::path& path)
{
    return lowerCase(path.extension().string());
}

} // namespace recitar
