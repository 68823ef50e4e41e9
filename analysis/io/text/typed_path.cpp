#include "analysis/io/text/typed_path.h"

#include "analysis/base/system/system.h"
#include "analysis/io/text/encodings.h"
#include "analysis/io/text/text_file.h"

#include <charconv>
#include <vector>

namespace fs = std::filesystem;

namespace recitar {
namespace {

/// Where it divides folders, it can quote nothing.
constexpr bool backslashQuotes = fs::path::preferred_separator != '\\';

/// The byte that two hexadecimal digits at the start of `text` spell.
std::optional<unsigned> hexByte(std::string_view text)
{
    unsigned byte = 0;
    return text.size() >= 2 &&
                   std::from_chars(text.data(), text.data() + 2, byte, 16).ptr == text.data() + 2
               ? std::optional(byte)
               : std::nullopt;
}

/// Only bytes that escapedName writes count, so that other backslashes stay as they are.
std::optional<unsigned> escapeAt(std::string_view text)
{
    const auto byte =
        backslashQuotes && text.starts_with("\\x") ? hexByte(text.substr(2)) : std::nullopt;
    return byte && (*byte >= 0x80 || *byte == '\\') ? byte : std::nullopt;
}

std::string withoutPasting(std::string_view text)
{
    text = trimmed(text);
    if (text.size() > 2 && text.front() == text.back() &&
        (text.front() == '"' || text.front() == '\'')) {
        return unescapedName(text.substr(1, text.size() - 2));
    }
    const bool address = text.starts_with("file:/");
    // The slashes before the name of another machine stay.
    const std::string_view usual = text.starts_with("file:///") ? "file://" : "file://localhost";
    for (const std::string_view scheme : {usual, std::string_view("file:")}) {
        text.remove_prefix(address && text.starts_with(scheme) ? scheme.size() : 0);
    }
    // As in file:///C:/, where there are drives.
    text.remove_prefix(address && text.size() > 2 && text[2] == ':' && !backslashQuotes ? 1 : 0);
    const std::string_view quotedByShells = backslashQuotes ? " '\"()&,;![]" : "";
    std::string name;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (const auto byte =
                address && text[i] == '%' ? hexByte(text.substr(i + 1)) : std::nullopt) {
            name += static_cast<char>(*byte);
            i += 2;
        } else if (text[i] != '\\' || i + 1 == text.size() ||
                   quotedByShells.find(text[i + 1]) == std::string_view::npos) {
            name += text[i];
        }
    }
    return address ? name : unescapedName(name);
}

/// Whether `typed` is how a name that is not UTF-8 appears in a program that cannot keep its bytes.
bool readsAs(const std::string& name, const std::string& typed)
{
    std::string marked;
    for (std::string_view rest = name; !rest.empty();) {
        const std::size_t length = letterLength(rest);
        marked += length > 0 ? rest.substr(0, length) : "\uFFFD";
        rest.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return marked != name && (marked == typed || asUtf8(name) == typed);
}

/// Each part that does not exist is replaced by the one name in its folder that reads like it.
fs::path withRealNames(const fs::path& path)
{
    fs::path real;
    std::error_code error;
    for (const fs::path& part : path) {
        std::vector<fs::path> alike;
        if (!fs::exists(real / part, error)) {
            for (fs::directory_iterator entry(real, error); entry != fs::directory_iterator();
                 entry.increment(error)) {
                if (readsAs(entry->path().filename().string(), part.string())) {
                    alike.push_back(entry->path().filename());
                }
            }
        }
        real /= alike.size() == 1 ? alike.front() : part;
    }
    return real;
}

} // namespace

std::string escapedName(std::string_view bytes)
{
    constexpr std::string_view digits = "0123456789ABCDEF";
    std::string text;
    while (!bytes.empty()) {
        const std::size_t length = escapeAt(bytes) ? 0 : letterLength(bytes);
        const auto byte = static_cast<unsigned char>(bytes.front());
        if (length > 0) {
            text += bytes.substr(0, length);
        } else {
            text += {'\\', 'x', digits[byte / 16], digits[byte % 16]};
        }
        bytes.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return text;
}

std::string unescapedName(std::string_view text)
{
    std::string bytes;
    while (!text.empty()) {
        const auto byte = escapeAt(text);
        bytes += byte ? static_cast<char>(*byte) : text.front();
        text.remove_prefix(byte ? 4 : 1);
    }
    return bytes;
}

fs::path withHomeExpanded(const fs::path& path)
{
    const std::string text = path.generic_string();
    std::string first = text.substr(0, text.find('/'));
    const std::string rest = text.substr(first.size());
    std::string meant;
    if (first.starts_with('~')) {
        meant = os::homeOf(first.substr(1));
    } else if (first.starts_with('$')) {
        std::erase_if(first, [](char letter) { return letter == '{' || letter == '}'; });
        meant = os::variable(first.substr(1));
    }
    return meant.empty() ? path : fs::path(meant + rest);
}

fs::path typedPath(std::string_view text, const fs::path& folder)
{
    if (trimmed(text).empty()) {
        return {};
    }
    std::error_code error;
    const auto whole = [&](const std::string& name) {
        return fs::absolute(folder / withHomeExpanded(os::pathOfBytes(name)), error);
    };
    // A name may really hold quotes or end in a space.
    const fs::path literal = whole(unescapedName(text));
    return fs::exists(literal, error) ? literal : withRealNames(whole(withoutPasting(text)));
}

} // namespace recitar
