#include "analysis/io/text/text_file.h"

#include "analysis/base/error.h"
#include "analysis/base/system/system.h"
#include "analysis/base/text.h"
#include "analysis/io/text/encodings.h"

#include <cerrno>
#include <fstream>

namespace fs = std::filesystem;
using namespace std::string_view_literals;

namespace recitar {
namespace {

constexpr std::uintmax_t largestTextBytes = 256'000'000;

/// From a byte-order mark or the zeros beside ASCII letters.
std::optional<WideEncoding> wideEncodingOf(std::string_view bytes)
{
    if (bytes.starts_with("\xFF\xFE\0\0"sv)) {
        return WideEncoding{4, false};
    }
    if (bytes.starts_with("\0\0\xFE\xFF"sv)) {
        return WideEncoding{4, true};
    }
    const bool longEnough = bytes.size() >= 4;
    if (bytes.starts_with("\xFF\xFE") || (longEnough && bytes[1] == 0 && bytes[3] == 0)) {
        return WideEncoding{2, false};
    }
    if (bytes.starts_with("\xFE\xFF") || (longEnough && bytes[0] == 0 && bytes[2] == 0)) {
        return WideEncoding{2, true};
    }
    return std::nullopt;
}

void unifyLineEnds(std::string& text)
{
    std::size_t length = std::min(text.find('\r'), text.size());
    for (std::size_t i = length; i < text.size(); ++i) {
        char letter = text[i];
        if (letter == '\r') {
            // "\r\r\n" is one line end, translated twice.
            i += text.compare(i, 3, "\r\r\n") == 0 ? 2 : text.compare(i, 2, "\r\n") == 0 ? 1 : 0;
            letter = '\n';
        }
        text[length++] = letter;
    }
    text.resize(length);
}

} // namespace

std::uintmax_t readableSize(const fs::path& path)
{
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    std::string cause;
    if (status.type() == fs::file_type::not_found) {
        cause = "there is no such file";
    } else if (error) {
        cause = "cannot be read: " + error.message();
    } else if (fs::is_directory(status)) {
        cause = "is a folder, not a file";
    } else if (!fs::is_regular_file(status)) {
        cause = "is not an ordinary file";
    } else if (!os::mayRead(path)) {
        cause = "cannot be read: " + std::generic_category().message(errno);
    } else {
        return fs::file_size(path, error);
    }
    throw Error(path.string() + ": " + cause);
}

std::string asUtf8(std::string bytes)
{
    return isUtf8(bytes) ? std::move(bytes) : fromWindows1252(bytes);
}

std::string decodeText(std::string bytes)
{
    const auto wide = wideEncodingOf(bytes);
    std::optional<std::string> text = wide ? fromWide(bytes, *wide) : std::move(bytes);
    if (!text || text->find('\0') != std::string::npos) {
        throw Error(text && text->starts_with("ooBinaryFile")
                        ? "is a binary Praat file; in Praat, choose \"Save as text file\""
                        : "is not a text file");
    }
    while (text->starts_with("\uFEFF")) {
        text->erase(0, std::min(text->find_first_not_of("\uFEFF"), text->size()) / 3 * 3);
    }
    if (text->ends_with('\x1A')) {
        text->pop_back();
    }
    unifyLineEnds(*text);
    return asUtf8(std::move(*text));
}

std::string readTextFile(const fs::path& path)
{
    const std::uintmax_t size = readableSize(path);
    try {
        if (size > largestTextBytes) {
            throw Error("is larger than 256 MB, the limit for a track or project file");
        }
        std::string bytes(size, '\0');
        if (!std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes))) {
            throw Error("cannot be read: " + std::generic_category().message(errno));
        }
        return decodeText(std::move(bytes));
    } catch (const Error& error) {
        throw Error(path.string() + ": " + error.what());
    }
}

void failAtLine(Index line, const std::string& cause)
{
    throw Error("line " + std::to_string(line) + ": " + cause);
}

std::optional<double> parseDecimal(std::string_view text)
{
    constexpr std::string_view typographicMinus = "\u2212";
    const std::size_t comma = text.find(',');
    if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80 && byte != ','; })) {
        return parseNumber(text);
    }
    std::string plain(text);
    const std::size_t point = text.find('.');
    // With both, the first groups thousands: 1.692,5 or 1,692.5.
    if (const std::size_t first = std::min(comma, point); std::max(comma, point) == first + 4) {
        plain.erase(first, 1);
    }
    std::ranges::replace(plain, ',', '.');
    for (const std::string_view groupSpace : {"\u00A0"sv, "\u202F"sv}) {
        if (const std::size_t place = plain.find(groupSpace); place != std::string::npos) {
            plain.erase(place, groupSpace.size());
        }
    }
    if (plain.starts_with(typographicMinus)) {
        plain.replace(0, typographicMinus.size(), "-");
    }
    return parseNumber(plain);
}

std::string_view trimmed(std::string_view text)
{
    for (std::size_t before = SIZE_MAX; text.size() != before;) {
        before = text.size();
        for (const std::string_view space : {" "sv, "\t"sv, "\n"sv, "\u00A0"sv}) {
            text.remove_prefix(text.starts_with(space) ? space.size() : 0);
            text.remove_suffix(text.ends_with(space) ? space.size() : 0);
        }
    }
    return text;
}

std::string lowerCase(std::string_view text)
{
    std::string lower(text);
    for (char& letter : lower) {
        if (letter >= 'A' && letter <= 'Z') {
            letter = static_cast<char>(letter - 'A' + 'a');
        }
    }
    return lower;
}

std::string_view shortened(std::string_view text, std::size_t bytes)
{
    std::size_t length = std::min(text.size(), bytes);
    while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) {
        --length;
    }
    return text.substr(0, length);
}

std::string inQuotes(std::string_view text)
{
    std::string shown(shortened(text, 40));
    std::ranges::replace_if(shown, [](unsigned char byte) { return byte < ' '; }, ' ');
    return '"' + shown + (shown.size() < text.size() ? "...\"" : "\"");
}

} // namespace recitar
