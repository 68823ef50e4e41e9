#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace recitar {

/// A hash of all that a result depends on. Results with the same key are the same.
using ResultKey = std::uint64_t;

/// `key` with some bytes, or another key, worked in. Their order counts.
ResultKey hashed(ResultKey key, std::string_view bytes);
ResultKey hashed(ResultKey key, ResultKey other);

/// The same for numbers, which are taken by their bits.
template <typename... Number>
ResultKey hashedNumbers(ResultKey key, Number... numbers)
{
    const std::array<double, sizeof...(Number)> all{static_cast<double>(numbers)...};
    return hashed(key, {reinterpret_cast<const char*>(all.data()), sizeof all});
}

/// One that no other call returns.
ResultKey uniqueKey();

} // namespace recitar
