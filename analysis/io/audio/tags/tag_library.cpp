#include "analysis/io/audio/tags/tag_library.h"

#include "analysis/base/error.h"
#include "analysis/base/version.h"
#include "analysis/io/audio/container/bytes.h"
#include "analysis/io/audio/tags/tag_names.h"
#include "analysis/io/text/text_file.h"

#include <apefile.h>
#include <apetag.h>
#include <asffile.h>
#include <attachedpictureframe.h>
#include <chapterframe.h>
#include <flacfile.h>
#include <id3v1tag.h>
#include <id3v2framefactory.h>
#include <id3v2tag.h>
#include <mp4file.h>
#include <mpcfile.h>
#include <mpegfile.h>
#include <oggflacfile.h>
#include <opusfile.h>
#include <speexfile.h>
#include <tableofcontentsframe.h>
#include <taglib.h>
#include <tbytevectorstream.h>
#include <textidentificationframe.h>
#include <tfilestream.h>
#include <tpropertymap.h>
#include <vorbisfile.h>
#include <wavpackfile.h>

#include <cmath>
#include <memory>
#include <mutex>

namespace recitar {
namespace {

namespace tl = TagLib;
namespace id3 = TagLib::ID3v2;

/// TagLib fills some of its tables when they are first used, without a lock of its own.
std::mutex libraryLock;

std::string textOf(const tl::String& text)
{
    return text.to8Bit(true);
}

tl::String stringOf(const std::string& text)
{
    return {asUtf8(text), tl::String::UTF8};
}

std::string bytesOf(const tl::ByteVector& bytes)
{
    return bytes.isEmpty() ? std::string() : std::string(bytes.data(), bytes.size());
}

tl::ByteVector vectorOf(std::string_view bytes)
{
    return {bytes.data(), static_cast<unsigned>(bytes.size())};
}

tl::String keyOf(const std::string& name)
{
    return stringOf(name == "track" ? "tracknumber" : name).upper();
}

tl::StringList listOf(const SourceInfo& info, const std::string& name)
{
    tl::StringList list;
    for (const std::string& value : valuesOfTag(info, name)) {
        list.append(stringOf(value));
    }
    return list;
}

void addList(SourceInfo& info, const tl::String& name, const tl::StringList& list)
{
    TagValues values;
    std::ranges::transform(list, std::back_inserter(values), textOf);
    addTag(info, textOf(name), std::move(values));
}

void addProperties(SourceInfo& info, const tl::PropertyMap& properties)
{
    for (const auto& [name, list] : properties) {
        addList(info, name, list);
    }
}

void addFlacPictures(SourceInfo& info, const tl::List<tl::FLAC::Picture*>& pictures)
{
    for (const tl::FLAC::Picture* picture : pictures) {
        addPicture(info, {picture->type(), textOf(picture->mimeType()),
                          textOf(picture->description()), bytesOf(picture->data()),
                          picture->width(), picture->height(), picture->colorDepth()});
    }
}

void readVorbis(tl::Ogg::XiphComment* tag, SourceInfo& info)
{
    if (tag != nullptr) {
        addProperties(info, tag->properties());
        addFlacPictures(info, tag->pictureList());
    }
}

CuePoint cueOf(const id3::ChapterFrame& chapter)
{
    const auto text = [&](const char* name) {
        const id3::FrameList& frames = chapter.embeddedFrameList(name);
        return frames.isEmpty() ? std::string() : textOf(frames.front()->toString());
    };
    return {{chapter.startTime() / 1000.0,
             std::max(chapter.startTime(), chapter.endTime()) / 1000.0, text("TIT2")},
            text("TIT3")};
}

/// Frames that index or measure the old sound, or that ID3v2.4 has merged into others.
bool isSpent(const id3::Frame& frame)
{
    return std::ranges::any_of(
        std::initializer_list<const char*>{"CTOC", "MLLT", "SEEK", "ASPI", "TDAT", "TIME", "TSIZ"},
        [&](const char* name) { return frame.frameID() == name; });
}

/// Leaves in `tag` only the frames that SourceInfo has no other place for.
void readId3(id3::Tag* tag, SourceInfo& info)
{
    if (tag == nullptr) {
        return;
    }
    const tl::PropertyMap properties = tag->properties();
    addProperties(info, properties);
    // These are listed as "POPM", "UFID/owner" or "UNKNOWN/XSOP".
    const auto isNoText = [&](const tl::String& name) {
        return std::ranges::any_of(properties.unsupportedData(), [&](const tl::String& entry) {
            return entry.startsWith(name) || entry == "UNKNOWN/" + name;
        });
    };
    const std::vector<id3::Frame*> frames(tag->frameList().begin(), tag->frameList().end());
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
        tag->removeFrame(frame);
    }
    if (!tag->frameList().isEmpty() && info.id3Frames.empty()) {
        info.id3Frames = bytesOf(tag->render());
    }
}

void readApe(const tl::APE::Tag* tag, SourceInfo& info)
{
    if (tag == nullptr) {
        return;
    }
    addProperties(info, tag->properties());
    for (const auto& [key, item] : tag->itemListMap()) {
        const std::string name = lowerCase(textOf(key));
        if (item.type() == tl::APE::Item::Binary && name.starts_with("cover art")) {
            // A file's name comes before the picture.
            const std::string bytes = bytesOf(item.binaryData());
            addPicture(info, {.type = name.ends_with("(front)")  ? 3
                                      : name.ends_with("(back)") ? 4
                                                                 : 0,
                              .bytes = bytes.substr(bytes.find('\0') + 1)});
        } else if (item.type() != tl::APE::Item::Text) {
            info.notCarried.push_back("the APE item " + inQuotes(name));
        }
    }
}

void readMp4(const tl::MP4::Tag* tag, SourceInfo& info)
{
    if (tag == nullptr) {
        return;
    }
    const tl::PropertyMap properties = tag->properties();
    addProperties(info, properties);
    for (const tl::String& key : properties.unsupportedData()) {
        const tl::MP4::Item item = tag->item(key);
        for (const tl::MP4::CoverArt& cover : item.toCoverArtList()) {
            addPicture(info, {.bytes = bytesOf(cover.data())});
        }
        // A free name follows its maker's, as in "----:com.apple.iTunes:MATRIX".
        if (key.startsWith("----:")) {
            addList(info, key.substr(key.find(":", 5) + 1), item.toStringList());
        }
    }
}

void readAsf(const tl::ASF::Tag* tag, SourceInfo& info)
{
    if (tag == nullptr) {
        return;
    }
    addProperties(info, tag->properties());
    for (const tl::ASF::Attribute& attribute : tag->attribute("WM/Picture")) {
        const tl::ASF::Picture picture = attribute.toPicture();
        addPicture(info, {picture.type(), textOf(picture.mimeType()), textOf(picture.description()),
                          bytesOf(picture.picture())});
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

/// Gives `read` the file, if it is of this kind.
template <typename File, typename Read>
bool readAs(tl::IOStream& stream, const Read& read)
{
    if (!File::isSupported(&stream)) {
        return false;
    }
    File file = opened<File>(stream);
    read(file);
    return true;
}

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

id3::Frame* usualFrameOf(const tl::String& key, const tl::StringList& values)
{
#if TAGLIB_MAJOR_VERSION >= 2
    return id3::FrameFactory::instance()->createFrameForProperty(key, values);
#else
    return id3::Frame::createTextualFrame(key, values);
#endif
}

/// The tag's own frame, unless that would not give the text back, as with a genre named "13" or a
/// web address with accents.
id3::Frame* frameOf(const tl::String& key, const tl::StringList& values)
{
    id3::Tag trial;
    trial.addFrame(usualFrameOf(key, values));
    if (Id3Block(trial.render()).tag().properties()[key] == values) {
        return usualFrameOf(key, values);
    }
    return new id3::UserTextIdentificationFrame(key, values, tl::String::UTF8);
}

void addChapters(id3::Tag& tag, const std::vector<CuePoint>& cues)
{
    constexpr unsigned noOffset = 0xFFFFFFFF;
    const auto milliseconds = [](double seconds) {
        return static_cast<unsigned>(std::llround(seconds * 1000));
    };
    tl::ByteVectorList names;
    for (const CuePoint& cue : cues) {
        names.append(vectorOf("chapter" + std::to_string(names.size())));
        auto* chapter = new id3::ChapterFrame(names.back(), milliseconds(cue.fromSeconds),
                                              milliseconds(cue.toSeconds), noOffset, noOffset);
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

std::unique_ptr<tl::FLAC::Picture> flacPictureOf(const CoverPicture& cover)
{
    auto picture = std::make_unique<tl::FLAC::Picture>();
    picture->setType(static_cast<tl::FLAC::Picture::Type>(std::clamp(cover.type, 0, 20)));
    picture->setMimeType(stringOf(cover.mimeType));
    picture->setDescription(stringOf(cover.description));
    picture->setWidth(cover.width);
    picture->setHeight(cover.height);
    picture->setColorDepth(cover.depth);
    picture->setData(vectorOf(cover.bytes));
    return picture;
}

void addFields(tl::Ogg::XiphComment& comment, const SourceInfo& info)
{
    for (const auto& tag : info.tags) {
        if (isVorbisName(tag.first)) {
            for (const tl::String& value : listOf(info, tag.first)) {
                comment.addField(keyOf(tag.first), value, false);
            }
        }
    }
}

} // namespace

bool readTaggedFile(const std::filesystem::path& path, SourceInfo& info)
{
    const std::scoped_lock lock(libraryLock);
    tl::FileStream stream(path.c_str(), true);
    if (!stream.isOpen()) {
        return false;
    }
    const auto vorbis = [&](auto& file) { readVorbis(file.tag(), info); };
    const auto ape = [&](auto& file) { readApe(file.APETag(), info); };
    const auto flac = [&](tl::FLAC::File& file) {
        readVorbis(file.xiphComment(), info);
        addFlacPictures(info, file.pictureList());
        readId3(file.ID3v2Tag(), info);
    };
    // A file that only begins with an ID3 block, as TTA or AAC may, is read like MP3.
    const auto mpeg = [&] {
        stream.seek(0);
        if (stream.readBlock(3) != "ID3" && !tl::MPEG::File::isSupported(&stream)) {
            return false;
        }
        auto file = opened<tl::MPEG::File>(stream);
        readId3(file.ID3v2Tag(), info);
        ape(file);
        if (file.ID3v1Tag() != nullptr) {
            addProperties(info, file.ID3v1Tag()->properties());
        }
        return true;
    };
    return readAs<tl::Ogg::Vorbis::File>(stream, vorbis) ||
           readAs<tl::Ogg::Opus::File>(stream, vorbis) ||
           readAs<tl::Ogg::FLAC::File>(stream, vorbis) ||
           readAs<tl::Ogg::Speex::File>(stream, vorbis) ||
           readAs<tl::MP4::File>(stream, [&](auto& file) { readMp4(file.tag(), info); }) ||
           readAs<tl::ASF::File>(stream, [&](auto& file) { readAsf(file.tag(), info); }) ||
           readAs<tl::WavPack::File>(stream, ape) || readAs<tl::MPC::File>(stream, ape) ||
           readAs<tl::FLAC::File>(stream, flac) || readAs<tl::APE::File>(stream, ape) || mpeg();
}

void readId3Block(std::string_view block, SourceInfo& info)
{
    const std::scoped_lock lock(libraryLock);
    readId3(&Id3Block(vectorOf(block)).tag(), info);
}

std::string renderId3Block(const SourceInfo& info)
{
    const std::scoped_lock lock(libraryLock);
    Id3Block block(vectorOf(info.id3Frames));
    id3::Tag& tag = block.tag();
    for (const auto& each : info.tags) {
        tag.addFrame(frameOf(keyOf(each.first), listOf(info, each.first)));
    }
    for (const CoverPicture& cover : info.pictures) {
        auto* frame = new id3::AttachedPictureFrame;
        tag.addFrame(frame);
        frame->setTextEncoding(tl::String::UTF8);
        frame->setType(static_cast<id3::AttachedPictureFrame::Type>(std::clamp(cover.type, 0, 20)));
        frame->setMimeType(stringOf(cover.mimeType));
        frame->setDescription(stringOf(cover.description));
        frame->setPicture(vectorOf(cover.bytes));
    }
    addChapters(tag, info.cues);
    return tag.frameList().isEmpty() ? std::string() : bytesOf(tag.render());
}

bool isVorbisName(const std::string& name)
{
    return !name.empty() && std::ranges::all_of(name, [](char letter) {
        return letter >= ' ' && letter <= '}' && letter != '=';
    });
}

std::string renderVorbisComment(const SourceInfo& info)
{
    const std::scoped_lock lock(libraryLock);
    // The name of the program that wrote it can be set only by reading it.
    const std::string vendor = std::string("Recitar ").append(version());
    tl::Ogg::XiphComment comment(
        vectorOf(numberField(std::ssize(vendor), 4) + vendor + numberField(0, 4)));
    addFields(comment, info);
    return bytesOf(comment.render(false));
}

std::string renderFlacPicture(const CoverPicture& picture)
{
    const std::scoped_lock lock(libraryLock);
    return bytesOf(flacPictureOf(picture)->render());
}

void describeOggFile(std::string& file, const SourceInfo& info)
{
    const std::scoped_lock lock(libraryLock);
    tl::ByteVectorStream stream(vectorOf(file));
    tl::Ogg::Vorbis::File ogg(&stream, false);
    if (ogg.isValid()) {
        addFields(*ogg.tag(), info);
        for (const CoverPicture& cover : info.pictures) {
            ogg.tag()->addPicture(flacPictureOf(cover).release());
        }
    }
    if (!ogg.isValid() || !ogg.save()) {
        throw Error("the tags cannot be put into the Ogg stream");
    }
    file = bytesOf(*stream.data());
}

} // namespace recitar
