#include "analysis/io/audio/tags/source_edits.h"

#include "analysis/base/error.h"
#include "analysis/io/audio/tags/broadcast.h"
#include "analysis/io/audio/tags/tag_names.h"
#include "analysis/io/text/text_file.h"

namespace recitar {

std::vector<std::string_view> tagNames()
{
    return {"title",  "artist", "composer", "album",   "date",      "label",  "catalognumber",
            "matrix", "genre",  "track",    "comment", "copyright", "license"};
}

std::string describePicture(const CoverPicture& picture)
{
    std::string text = picture.type == 3   ? "front cover, "
                       : picture.type == 4 ? "back cover, "
                       : picture.type == 6 ? "label, "
                                           : "";
    text += picture.description.empty() ? "" : inQuotes(picture.description) + ", ";
    text += picture.mimeType.empty() ? "" : picture.mimeType + ", ";
    return text + std::to_string(ceilDivide(std::ssize(picture.bytes), 1000)) + " kB";
}

std::pair<std::string, std::string> parseTagEdit(std::string_view text)
{
    const std::size_t equals = text.find('=');
    const std::string name = plainTagName(asUtf8(std::string(text.substr(0, equals))));
    if (equals == std::string_view::npos || name.empty()) {
        throw UsageError("a tag is given as NAME=TEXT, such as title=Celeste Aida, and not as " +
                         inQuotes(text));
    }
    return {name, asUtf8(std::string(text.substr(equals + 1)))};
}

SourceInfo withTags(SourceInfo info, const TagEdits& edits)
{
    for (const auto& [name, text] : edits) {
        if (trimmed(text).empty()) {
            info.tags.erase(name);
        } else {
            info.tags[name] = text;
        }
    }
    return info;
}

SourceInfo infoOfSpan(SourceInfo info, SampleRange span, int rate, double speed)
{
    const double from = static_cast<double>(span.begin) / rate;
    const double length = static_cast<double>(span.size()) / rate;
    changeTimeReference(info, [&](std::uint64_t samples) {
        return samples + std::llround(from * speed * (info.fileRate > 0 ? info.fileRate : rate));
    });
    const double halfSample = 0.5 / rate;
    std::erase_if(info.cues, [&](const Marker& cue) {
        return cue.toSeconds - from < (cue.isRegion() ? halfSample : -halfSample) ||
               cue.fromSeconds - from > length - halfSample;
    });
    for (Marker& cue : info.cues) {
        cue.fromSeconds = std::max(cue.fromSeconds - from, 0.0);
        cue.toSeconds = std::clamp(cue.toSeconds - from, 0.0, length);
    }
    return info;
}

} // namespace recitar
