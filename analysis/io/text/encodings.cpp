#include "analysis/io/text/encodings.h"

#include <array>

namespace recitar {
namespace {

void appendLetter(std::string& text, char32_t letter)
{
    constexpr std::array<char32_t, 4> leads{0, 0xC0, 0xE0, 0xF0};
    int more = letter < 0x80 ? 0 : letter < 0x800 ? 1 : letter < 0x10000 ? 2 : 3;
    text += static_cast<char>(leads.at(more) | letter >> 6 * more);
    while (more-- > 0) {
        text += static_cast<char>(0x80U | (letter >> 6 * more & 0x3FU));
    }
}

} // namespace

std::size_t letterLength(std::string_view text)
{
    const auto byte = [&](std::size_t i) { return i < text.size() ? text[i] & 0xFF : 0; };
    const int lead = byte(0);
    const std::size_t length = lead < 0x80   ? 1
                               : lead < 0xC2 ? 0
                               : lead < 0xE0 ? 2
                               : lead < 0xF0 ? 3
                               : lead < 0xF5 ? 4
                                             : 0;
    // These limits rule out overlong forms, surrogates and what lies beyond Unicode.
    const int least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    const int most = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    for (std::size_t i = 1; i < length; ++i) {
        if (byte(i) < (i == 1 ? least : 0x80) || byte(i) > (i == 1 ? most : 0xBF)) {
            return 0;
        }
    }
    return length;
}

bool isUtf8(std::string_view bytes)
{
    while (!bytes.empty()) {
        const std::size_t length = (bytes.front() & 0x80) == 0 ? 1 : letterLength(bytes);
        if (length == 0) {
            return false;
        }
        bytes.remove_prefix(length);
    }
    return true;
}

std::string fromWindows1252(std::string_view bytes)
{
    // Where it differs from Latin-1, from 0x80 on.
    constexpr std::u32string_view own =
        U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
    std::string text;
    for (const char byte : bytes) {
        const char32_t code = static_cast<unsigned char>(byte);
        appendLetter(text, code >= 0x80 && code < 0xA0 ? own[code - 0x80] : code);
    }
    return text;
}

std::optional<std::string> fromWide(std::string_view bytes, WideEncoding encoding)
{
    const std::size_t width = encoding.unitBytes;
    if (bytes.size() % width != 0) {
        return std::nullopt;
    }
    const auto take = [&] {
        char32_t unit = 0;
        for (std::size_t i = 0; i < width; ++i) {
            unit = unit << 8U |
                   static_cast<unsigned char>(bytes[encoding.bigEndian ? i : width - 1 - i]);
        }
        bytes.remove_prefix(width);
        return unit;
    };
    std::string text;
    while (!bytes.empty()) {
        char32_t letter = take();
        if (width == 2 && letter >> 10U == 0xD800U >> 10U && !bytes.empty()) {
            const char32_t second = take() - 0xDC00;
            letter = second < 0x400 ? 0x10000 + ((letter - 0xD800) << 10U) + second : letter;
        }
        if (letter > 0x10FFFF || (letter >= 0xD800 && letter < 0xE000)) {
            return std::nullopt;
        }
        appendLetter(text, letter);
    }
    return text;
}

} // namespace recitar
