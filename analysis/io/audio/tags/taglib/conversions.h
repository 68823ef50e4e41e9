#pragma once

#include "analysis/io/audio/tags/tag_names.h"
#include "analysis/io/text/text_file.h"

#include <id3v2framefactory.h>
#include <id3v2tag.h>
#include <tiostream.h>
#include <tpropertymap.h>

#include <mutex>

// Between TagLib's types and ours. Whoever calls these holds libraryLock.
namespace recitar::tagging {

namespace tl = TagLib;
namespace id3 = TagLib::ID3v2;

/// TagLib fills some of its tables when they are first used, without a lock of its own.
inline std::mutex libraryLock;

inline std::string textOf(const tl::String& text)
{
    return text.to8Bit(true);
}

inline tl::String stringOf(const std::string& text)
{
    return {asUtf8(text), tl::String::UTF8};
}

inline std::string bytesOf(const tl::ByteVector& bytes)
{
    return bytes.isEmpty() ? std::string() : std::string(bytes.data(), bytes.size());
}

inline tl::ByteVector vectorOf(std::string_view bytes)
{
    return {bytes.data(), static_cast<unsigned>(bytes.size())};
}

inline tl::String keyOf(const std::string& name)
{
    return stringOf(name == "track" ? "tracknumber" : name).upper();
}

inline tl::StringList listOf(const SourceInfo& info, const std::string& name)
{
    tl::StringList list;
    for (const std::string& value : valuesOfTag(info, name)) {
        list.append(stringOf(value));
    }
    return list;
}

inline void addList(SourceInfo& info, const tl::String& name, const tl::StringList& list)
{
    TagValues values;
    std::ranges::transform(list, std::back_inserter(values), textOf);
    addTag(info, textOf(name), std::move(values));
}

inline void addProperties(SourceInfo& info, const tl::PropertyMap& properties)
{
    for (const auto& [name, list] : properties) {
        addList(info, name, list);
    }
}

/// The sound's properties are not wanted.
template <typename File>
File opened(tl::IOStream& stream)
{
    // TagLib 1 wants the frame factory for files that can hold ID3, and TagLib 2 deprecates that.
    if constexpr (std::is_constructible_v<File, tl::IOStream*, bool>) {
        return File(&stream, false);
    } else {
        return File(&stream, id3::FrameFactory::instance(), false);
    }
}

/// Leaves in `tag`, which may be null, only the frames that SourceInfo has no other place for.
void readId3(id3::Tag* tag, SourceInfo& info);

/// The three letters that the source's ID3 gives for the language of its lyrics, or nothing.
std::string languageOfLyrics(const SourceInfo& info);

/// Those in the tags "performer:ROLE", and in "performer" as "NAME (ROLE)": each role with a name.
std::vector<std::pair<std::string, std::string>> performersOf(const SourceInfo& info);

} // namespace recitar::tagging
