#pragma once

#ifdef _WIN32

#include <windows.h>

#include <string>
#include <string_view>

namespace recitar::os {

/// Bytes that are not UTF-8 are read as Windows-1252.
std::wstring widened(std::string_view text);

} // namespace recitar::os

#endif
