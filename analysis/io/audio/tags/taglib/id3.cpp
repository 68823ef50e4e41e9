// ID3v2, which MP3 has at its start, and WAV and AIFF in a chunk.
#include "analysis/io/audio/tags/tag_library.h"
#include "analysis/io/audio/tags/taglib/conversions.h"

#include <attachedpictureframe.h>
#include <chapterframe.h>
#include <commentsframe.h>
#include <mpegfile.h>
#include <tableofcontentsframe.h>
#include <taglib.h>
#include <tbytevectorstream.h>
#include <textidentificationframe.h>
#include <unsynchronizedlyricsframe.h>

#include <cmath>
#include <memory>
#include <set>

namespace recitar {
namespace tagging {
namespace {

/// A chapter must have an end. One whose ID begins with this was a point, and is read as one again.
constexpr const char* pointPrefix = "point";

/// ID3 tells several comments or lyrics apart by a description, so the second gets "2".
constexpr std::array<std::string_view, 2> numberedTags{"comment", "lyrics"};

constexpr std::array<std::string_view, 5> dateTags{"date", "originaldate", "releasedate",
                                                   "encodingtime", "taggingdate"};

/// The frame of involved people lists these, each by ID3's word for the work.
constexpr auto involved =
    std::to_array<std::pair<const char*, const char*>>({{"arranger", "arranger"},
                                                        {"engineer", "engineer"},
                                                        {"producer", "producer"},
                                                        {"djmixer", "DJ-mix"},
                                                        {"mixer", "mix"}});

/// An ID3 block in memory, which TagLib reads as an MP3 file with no sound.
class Id3Block {
public:
    explicit Id3Block(const tl::ByteVector& bytes)
        : m_stream(bytes), m_file(opened<tl::MPEG::File>(m_stream))
    {
    }

    id3::Tag& tag() { return *m_file.ID3v2Tag(true); }

private:
    tl::ByteVectorStream m_stream;
    tl::MPEG::File m_file;
};

CuePoint cueOf(const id3::ChapterFrame& chapter)
{
    const auto text = [&](const char* name) {
        const id3::FrameList& frames = chapter.embeddedFrameList(name);
        return frames.isEmpty() ? std::string() : textOf(frames.front()->toString());
    };
    const unsigned end = chapter.elementID().startsWith(pointPrefix) ? 0 : chapter.endTime();
    return {
        {chapter.startTime() / 1000.0, std::max(chapter.startTime(), end) / 1000.0, text("TIT2")},
        text("TIT3")};
}

/// Frames that index or measure the old sound, or that ID3v2.4 has merged into others.
bool isSpent(const id3::Frame& frame)
{
    return std::ranges::any_of(
        std::initializer_list<const char*>{"CTOC", "MLLT", "SEEK", "ASPI", "TDAT", "TIME", "TSIZ"},
        [&](const char* name) { return frame.frameID() == name; });
}

tl::PropertyMap propertiesOf(const id3::Tag& tag)
{
    tl::PropertyMap properties = tag.properties();
    for (const std::string_view name : numberedTags) {
        const tl::String key = keyOf(std::string(name));
        for (int number = 2; properties.contains(key) &&
                             properties.contains(key + ":" + tl::String::number(number));
             ++number) {
            properties[key].append(properties[key + ":" + tl::String::number(number)]);
            properties.erase(key + ":" + tl::String::number(number));
        }
    }
    return properties;
}

/// A frame for a date takes nothing but ISO 8601, from the year to the second.
bool isLooseDate(const std::string& name, const std::string& text)
{
    constexpr std::string_view form = "0000-00-00T00:00:00";
    const auto fits = [](char letter, char wanted) {
        return wanted == '0' ? letter >= '0' && letter <= '9' : letter == wanted;
    };
    return std::ranges::count(dateTags, name) > 0 &&
           (text.size() < 4 || text.size() % 3 != 1 ||
            !std::ranges::equal(text, form.substr(0, text.size()), fits));
}

/// The names of the tags that one frame holds.
std::vector<std::string> namesIn(id3::Frame* frame)
{
    id3::Tag alone;
    alone.addFrame(frame);
    std::vector<std::string> names;
    for (const auto& [key, values] : alone.properties()) {
        names.push_back(plainTagName(textOf(key)));
    }
    alone.removeFrame(frame, false);
    return names;
}

/// Moves to `tag` the frames of the source whose tags are unchanged, and returns the names of
/// those.
std::set<std::string> keepUnchanged(id3::Tag& source, const SourceInfo& info, id3::Tag& tag)
{
    SourceInfo read;
    addProperties(read, propertiesOf(source));
    const auto isUnchanged = [&](const std::string& name) {
        return read.tags.contains(name) && info.tags.contains(name) &&
               valuesOfTag(read, name) == valuesOfTag(info, name) &&
               !isLooseDate(name, info.tags.at(name)) &&
               !source.properties().contains(keyOf(name + ":2"));
    };
    const std::vector<id3::Frame*> frames(source.frameList().begin(), source.frameList().end());
    std::set<std::string> rewritten;
    for (id3::Frame* frame : frames) {
        if (const auto names = namesIn(frame); !std::ranges::all_of(names, isUnchanged)) {
            rewritten.insert(names.begin(), names.end());
        }
    }
    std::set<std::string> kept;
    for (id3::Frame* frame : frames) {
        if (const auto names = namesIn(frame);
            !names.empty() && std::ranges::none_of(names, [&](const std::string& name) {
                return rewritten.contains(name);
            })) {
            source.removeFrame(frame, false);
            tag.addFrame(frame);
            kept.insert(names.begin(), names.end());
        }
    }
    return kept;
}

id3::Frame* usualFrameOf(const tl::String& key, const tl::StringList& values)
{
#if TAGLIB_MAJOR_VERSION >= 2
    return id3::FrameFactory::instance()->createFrameForProperty(key, values);
#else
    return id3::Frame::createTextualFrame(key, values);
#endif
}

/// The tag's own frame, unless that would not give the text back, as with a genre named "13" or a
/// web address with accents. One of the user's is spelled as in the `source`.
id3::Frame* frameOf(const SourceInfo& info, const std::string& name, const id3::Tag& source)
{
    tl::String key = keyOf(name);
    const tl::StringList values = listOf(info, name);
    for (const id3::Frame* frame : source.frameList("TXXX")) {
        if (const auto* own = dynamic_cast<const id3::UserTextIdentificationFrame*>(frame);
            own != nullptr && own->description().upper() == key) {
            key = own->description();
        }
    }
    id3::Tag trial;
    trial.addFrame(usualFrameOf(key.upper(), values));
    if (Id3Block(trial.render()).tag().properties()[key] == values &&
        !isLooseDate(name, info.tags.at(name)) &&
        (key == key.upper() || trial.frameList("TXXX").isEmpty())) {
        return usualFrameOf(key.upper(), values);
    }
    return new id3::UserTextIdentificationFrame(key, values, tl::String::UTF8);
}

template <typename Frame>
void addNumbered(id3::Tag& tag, const tl::StringList& texts, const std::string& language)
{
    for (int number = 0; const tl::String& text : texts) {
        auto* frame = new Frame(tl::String::UTF8);
        tag.addFrame(frame);
        frame->setLanguage(vectorOf(language.size() == 3 ? lowerCase(language) : "XXX"));
        frame->setDescription(++number > 1 ? tl::String::number(number) : "");
        frame->setText(text);
    }
}

/// Adds a role and a name to the one frame that lists such credits.
void addCredit(id3::Tag& tag, const char* frameName, const std::string& role,
               const std::string& name)
{
    if (tag.frameList(frameName).isEmpty()) {
        tag.addFrame(new id3::TextIdentificationFrame(frameName, tl::String::UTF8));
    }
    if (auto* frame =
            dynamic_cast<id3::TextIdentificationFrame*>(tag.frameList(frameName).front())) {
        frame->setText(frame->fieldList().append(stringOf(role)).append(stringOf(name)));
    }
}

/// "Enrico Caruso (tenor)" gives the role and the name. Without a role, that is empty.
std::pair<std::string, std::string> creditIn(const std::string& text)
{
    const std::size_t opening = text.rfind(" (");
    if (opening == std::string::npos || opening == 0 || !text.ends_with(')')) {
        return {{}, text};
    }
    return {text.substr(opening + 2, text.size() - opening - 3), text.substr(0, opening)};
}

void addTexts(id3::Tag& tag, SourceInfo info)
{
    const std::string language =
        info.tags.contains("language") ? info.tags.at("language") : languageOfLyrics(info);
    Id3Block source(vectorOf(info.id3Texts));
    for (const std::string& name : keepUnchanged(source.tag(), info, tag)) {
        info.tags.erase(name);
    }
    for (const auto& [role, name] : performersOf(info)) {
        addCredit(tag, "TMCL", role, name);
    }
    if (info.tags.contains("performer")) {
        TagValues withoutRole = valuesOfTag(info, "performer");
        std::erase_if(withoutRole,
                      [](const std::string& text) { return !creditIn(text).first.empty(); });
        info.tags.erase("performer");
        addTag(info, "performer", withoutRole);
    }
    for (const auto& [name, text] : info.tags) {
        if (const auto* work = std::ranges::find(
                involved, name, [](const auto& each) { return std::string(each.first); });
            work != involved.end()) {
            for (const std::string& person : valuesOfTag(info, name)) {
                addCredit(tag, "TIPL", work->second, person);
            }
        } else if (name == "comment") {
            addNumbered<id3::CommentsFrame>(tag, listOf(info, name), {});
        } else if (name == "lyrics") {
            addNumbered<id3::UnsynchronizedLyricsFrame>(tag, listOf(info, name), language);
        } else if (!name.starts_with("performer:")) {
            tag.addFrame(frameOf(info, name, source.tag()));
        }
    }
}

void addChapters(id3::Tag& tag, const std::vector<CuePoint>& cues, double endSeconds)
{
    constexpr unsigned noOffset = 0xFFFFFFFF;
    const auto milliseconds = [](double seconds) {
        return static_cast<unsigned>(std::llround(seconds * 1000));
    };
    tl::ByteVectorList names;
    for (const CuePoint& cue : cues) {
        names.append(
            vectorOf((cue.isRegion() ? "chapter" : pointPrefix) + std::to_string(names.size())));
        const auto next =
            std::ranges::upper_bound(cues, cue.fromSeconds, {}, &CuePoint::fromSeconds);
        const double end = cue.isRegion()       ? cue.toSeconds
                           : next != cues.end() ? next->fromSeconds
                                                : std::max(endSeconds, cue.fromSeconds);
        auto* chapter = new id3::ChapterFrame(names.back(), milliseconds(cue.fromSeconds),
                                              milliseconds(end), noOffset, noOffset);
        tag.addFrame(chapter);
        for (const auto& [name, text] : {std::pair("TIT2", cue.note), {"TIT3", cue.comment}}) {
            if (!text.empty()) {
                auto* frame = new id3::TextIdentificationFrame(name, tl::String::UTF8);
                chapter->addEmbeddedFrame(frame);
                frame->setText(stringOf(text));
            }
        }
    }
    // A table of contents counts in one byte, and chapters can stand without it.
    if (!names.isEmpty() && names.size() < 256) {
        auto* contents = new id3::TableOfContentsFrame("contents", names);
        tag.addFrame(contents);
        contents->setIsTopLevel(true);
        contents->setIsOrdered(true);
    }
}

} // namespace

void readId3(id3::Tag* tag, SourceInfo& info)
{
    if (tag == nullptr) {
        return;
    }
    const tl::PropertyMap properties = tag->properties();
    addProperties(info, propertiesOf(*tag));
    // These are listed as "POPM", "UFID/owner" or "UNKNOWN/XSOP".
    const auto isNoText = [&](const tl::String& name) {
        return std::ranges::any_of(properties.unsupportedData(), [&](const tl::String& entry) {
            return entry.startsWith(name) || entry == "UNKNOWN/" + name;
        });
    };
    const std::vector<id3::Frame*> frames(tag->frameList().begin(), tag->frameList().end());
    id3::Tag texts;
    for (id3::Frame* frame : frames) {
        const tl::ByteVector name = frame->frameID();
        if (const auto* picture = dynamic_cast<id3::AttachedPictureFrame*>(frame)) {
            addPicture(info, {picture->type(), textOf(picture->mimeType()),
                              textOf(picture->description()), bytesOf(picture->picture())});
        } else if (const auto* chapter = dynamic_cast<id3::ChapterFrame*>(frame)) {
            info.cues.push_back(cueOf(*chapter));
        } else if (name == "TRDA") {
            info.notCarried.emplace_back("ID3's recording dates (TRDA)");
        } else if (name == "RVA2" || name == "RVAD" || name == "EQUA") {
            info.notCarried.push_back("ID3's adjustment of level (" + bytesOf(name) + ")");
        } else if (!isSpent(*frame) && isNoText(name)) {
            continue;
        }
        const bool isText = !namesIn(frame).empty();
        tag->removeFrame(frame, !isText);
        if (isText) {
            texts.addFrame(frame);
        }
    }
    if (!texts.frameList().isEmpty() && info.id3Texts.empty()) {
        info.id3Texts = bytesOf(texts.render());
    }
    if (!tag->frameList().isEmpty() && info.id3Frames.empty()) {
        info.id3Frames = bytesOf(tag->render());
    }
}

std::string languageOfLyrics(const SourceInfo& info)
{
    Id3Block source(vectorOf(info.id3Texts));
    for (const id3::Frame* frame : source.tag().frameList("USLT")) {
        const auto* lyrics = dynamic_cast<const id3::UnsynchronizedLyricsFrame*>(frame);
        if (std::string letters =
                lowerCase(lyrics != nullptr ? bytesOf(lyrics->language()) : "xxx");
            letters != "xxx" && letters != "und" && std::ranges::all_of(letters, [](char letter) {
                return letter >= 'a' && letter <= 'z';
            })) {
            return letters;
        }
    }
    return {};
}

std::vector<std::pair<std::string, std::string>> performersOf(const SourceInfo& info)
{
    std::vector<std::pair<std::string, std::string>> credits;
    for (const auto& [name, text] : info.tags) {
        const bool namesRole = name.starts_with("performer:");
        for (const std::string& value :
             namesRole || name == "performer" ? valuesOfTag(info, name) : TagValues()) {
            const auto credit =
                namesRole ? std::pair(name.substr(name.find(':') + 1), value) : creditIn(value);
            if (!credit.first.empty() && std::ranges::count(credits, credit) == 0) {
                credits.push_back(credit);
            }
        }
    }
    return credits;
}

} // namespace tagging

using namespace tagging;

void readId3Block(std::string_view block, SourceInfo& info)
{
    const std::scoped_lock lock(libraryLock);
    readId3(&Id3Block(vectorOf(block)).tag(), info);
}

std::string renderId3Block(const SourceInfo& info, double seconds)
{
    const std::scoped_lock lock(libraryLock);
    Id3Block block(vectorOf(info.id3Frames));
    id3::Tag& tag = block.tag();
    addTexts(tag, info);
    for (const CoverPicture& cover : info.pictures) {
        auto* frame = new id3::AttachedPictureFrame;
        tag.addFrame(frame);
        frame->setTextEncoding(tl::String::UTF8);
        frame->setType(static_cast<id3::AttachedPictureFrame::Type>(std::clamp(cover.type, 0, 20)));
        frame->setMimeType(stringOf(cover.mimeType));
        frame->setDescription(stringOf(cover.description));
        frame->setPicture(vectorOf(cover.bytes));
    }
    addChapters(tag, info.cues, seconds);
    return tag.frameList().isEmpty() ? std::string() : bytesOf(tag.render());
}

} // namespace recitar
