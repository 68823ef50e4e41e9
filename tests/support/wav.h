#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

namespace recitar::test {

inline std::string littleEndian(std::uint32_t value, int bytes = 4)
{
    std::string text;
    for (int i = 0; i < bytes; ++i) {
        text += static_cast<char>(value >> (8 * i));
    }
    return text;
}

/// A WAV file of floats whose header says what it is told to.
inline std::string wavOf(std::span<const float> interleaved, int channels = 1, int rate = 8000,
                         std::optional<std::uint32_t> claimedBytes = {})
{
    const auto bytes = static_cast<std::uint32_t>(interleaved.size_bytes());
    return "RIFF" + littleEndian(36 + claimedBytes.value_or(bytes)) + "WAVEfmt " +
           littleEndian(16) + littleEndian(3, 2) + littleEndian(channels, 2) + littleEndian(rate) +
           littleEndian(4 * rate * channels) + littleEndian(4 * channels, 2) + littleEndian(32, 2) +
           "data" + littleEndian(claimedBytes.value_or(bytes)) +
           std::string(reinterpret_cast<const char*>(interleaved.data()), bytes);
}

} // namespace recitar::test
