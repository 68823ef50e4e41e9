#include "analysis/base/text.h"

#include <array>
#include <charconv>
#include <cmath>
#include <sstream>

namespace recitar {

std::optional<double> parseNumber(std::string_view text)
{
    if (text.starts_with('+') && !text.starts_with("+-")) {
        text.remove_prefix(1);
    }
    double value = 0;
#ifdef __cpp_lib_to_chars
    const char* last = text.data() + text.size();
    const auto [end, error] = std::from_chars(text.data(), last, value);
    const bool whole = error == std::errc() && end == last;
#else
    // libc++ 19 has from_chars only for whole numbers.
    std::istringstream stream{std::string(text)};
    stream.imbue(std::locale::classic());
    const bool whole = text.find_first_not_of("0123456789.eE+-") == std::string_view::npos &&
                       !text.starts_with('+') && stream >> value && stream.eof();
#endif
    if (!whole || !std::isfinite(value)) {
        return std::nullopt;
    }
    return value;
}

std::string formatNumber(double value)
{
    const double size = std::abs(value);
    const bool plain = size == 0 || (size >= 1e-6 && size < 1e15);
    std::array<char, 64> buffer{};
    return {buffer.data(),
            std::to_chars(buffer.data(), buffer.data() + buffer.size(), value,
                          plain ? std::chars_format::fixed : std::chars_format::scientific)
                .ptr};
}

std::string formatNumber(double value, int decimals)
{
    std::array<char, 64> buffer{};
    const auto [end, error] = std::to_chars(buffer.data(), buffer.data() + buffer.size(), value,
                                            std::chars_format::fixed, decimals);
    return error == std::errc() ? std::string(buffer.data(), end) : formatNumber(value);
}

std::string listAlternatives(const std::vector<std::string_view>& words)
{
    std::string list;
    for (std::size_t i = 0; i < words.size(); ++i) {
        if (i > 0) {
            list += i + 1 == words.size() ? " or " : ", ";
        }
        list += words[i];
    }
    return list;
}

std::string counted(std::ptrdiff_t count, std::string_view thing)
{
    return std::to_string(count).append(" ").append(thing).append(count == 1 ? "" : "s");
}

std::string replaced(std::string_view text, std::string_view old, std::string_view fresh)
{
    std::string result;
    for (std::size_t at = 0; (at = text.find(old)) != std::string_view::npos;) {
        result.append(text.substr(0, at)).append(fresh);
        text.remove_prefix(at + old.size());
    }
    return result.append(text);
}

} // namespace recitar
