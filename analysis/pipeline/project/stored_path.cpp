#include "analysis/pipeline/project/fields.h"

#include "analysis/base/error.h"
#include "analysis/base/system/system.h"
#include "analysis/io/text/text_file.h"

#include <charconv>

namespace fs = std::filesystem;

namespace recitar {

/// JSON holds only Unicode, so a name in another encoding has its bytes as %XX. A per cent sign
/// that could be taken for that is %25.
std::string storedPath(const fs::path& path, const fs::path& folder)
{
    std::error_code error;
    const fs::path whole = fs::absolute(path, error);
    // A link to the audio stays a link, so that it can move with the project.
    const std::string name = (fs::proximate(whole.parent_path(), folder, error) / path.filename())
                                 .lexically_normal()
                                 .generic_string();
    const bool unicode = asUtf8(name) == name;
    std::string text;
    for (std::size_t i = 0; i < name.size(); ++i) {
        const auto byte = static_cast<unsigned char>(name[i]);
        const bool beforeDigits = i + 2 < name.size() && std::isxdigit(name[i + 1] & 0xFF) != 0 &&
                                  std::isxdigit(name[i + 2] & 0xFF) != 0;
        if ((byte >= 0x80 && !unicode) || (byte == '%' && beforeDigits)) {
            constexpr std::string_view digits = "0123456789ABCDEF";
            text += {'%', digits[byte / 16], digits[byte % 16]};
        } else {
            text += name[i];
        }
    }
    return text;
}

fs::path restoredPath(std::string_view text, const fs::path& folder)
{
    std::string name;
    for (std::size_t i = 0; i < text.size(); ++i) {
        unsigned byte = 0;
        const char* digits = text.data() + i + 1;
        if (text[i] == '%' && i + 2 < text.size() &&
            std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2) {
            name += static_cast<char>(byte);
            i += 2;
        } else {
            name += text[i];
        }
    }
    if (name.empty() || name.find('\0') != std::string::npos) {
        throw Error(inQuotes(text) + " is not a file's name");
    }
    return (folder / os::pathOfBytes(name)).lexically_normal();
}

} // namespace recitar
