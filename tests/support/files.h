#pragma once

#include "analysis/base/error.h"

#include <QTemporaryDir>
#include <QTest>

#include <filesystem>
#include <fstream>
#include <sstream>

// Files that a test makes, and the errors that they cause.
namespace recitar::test {

inline QString qtPath(const std::filesystem::path& path)
{
    return QString::fromStdString(path.generic_string());
}

/// Whether names are any bytes, and there are symbolic links.
#ifdef Q_OS_WIN
inline constexpr bool hasPosixNames = false;
#else
inline constexpr bool hasPosixNames = true;
#endif

/// A folder that is removed at the end of its scope.
class Folder {
public:
    /// Qt cannot remove a file whose name is not UTF-8.
    ~Folder()
    {
        std::error_code ignored;
        std::filesystem::remove_all(m_folder.path().toStdString(), ignored);
    }

    std::filesystem::path path() const
    {
        return std::filesystem::canonical(m_folder.path().toStdString());
    }
    std::filesystem::path operator/(const std::string& name) const { return path() / name; }

    std::filesystem::path write(const std::string& name, std::string_view bytes) const
    {
        std::ofstream(*this / name, std::ios::binary) << bytes;
        return *this / name;
    }

    std::ptrdiff_t count() const
    {
        return std::distance(std::filesystem::directory_iterator(path()), {});
    }

private:
    QTemporaryDir m_folder;
};

inline std::string bytesOf(const std::filesystem::path& path)
{
    std::ostringstream bytes;
    bytes << std::ifstream(path, std::ios::binary).rdbuf();
    return bytes.str();
}

/// The message of the Error that `work` throws, or "no error".
template <typename Work>
std::string errorOf(const Work& work)
{
    try {
        work();
    } catch (const Error& error) {
        return error.what();
    }
    return "no error";
}

/// Empty if `text` holds `part`; otherwise a message that shows both.
inline std::string lackOf(const std::string& text, const std::string& part)
{
    return text.find(part) != std::string::npos ? "" : '"' + text + "\" lacks \"" + part + '"';
}

} // namespace recitar::test

#define VERIFY_MENTIONS(text, part)                                                                \
    do {                                                                                           \
        const std::string checkedLack = recitar::test::lackOf(text, part);                         \
        QVERIFY2(checkedLack.empty(), checkedLack.c_str());                                        \
    } while (false)
