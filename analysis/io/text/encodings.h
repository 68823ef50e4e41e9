#pragma once

#include <optional>
#include <string>
#include <string_view>

// Other encodings become UTF-8.
namespace recitar {

/// The bytes in the UTF-8 letter that `text` begins with; 0 if it begins with none.
std::size_t letterLength(std::string_view text);

bool isUtf8(std::string_view bytes);

std::string fromWindows1252(std::string_view bytes);

/// UTF-16 has units of two bytes, and UTF-32 of four.
struct WideEncoding {
    std::size_t unitBytes = 2;
    bool bigEndian = false;
};

/// Nothing if `bytes` are not valid in it.
std::optional<std::string> fromWide(std::string_view bytes, WideEncoding encoding);

} // namespace recitar
