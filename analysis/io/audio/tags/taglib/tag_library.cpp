#include "analysis/io/audio/tags/tag_library.h"

#include "analysis/base/error.h"
#include "analysis/base/version.h"
#include "analysis/io/audio/container/bytes.h"
#include "analysis/io/audio/tags/tag_names.h"
#include "analysis/io/audio/tags/taglib/conversions.h"
#include "analysis/io/text/text_file.h"

#include <apefile.h>
#include <apetag.h>
#include <asffile.h>
#include <flacfile.h>
#include <id3v1tag.h>
#include <mp4file.h>
#include <mpcfile.h>
#include <mpegfile.h>
#include <oggflacfile.h>
#include <opusfile.h>
#include <speexfile.h>
#include <tbytevectorstream.h>
#include <tfilestream.h>
#include <tpropertymap.h>
#include <vorbisfile.h>
#include <wavpackfile.h>

#include <memory>
#include <mutex>

namespace recitar {
namespace {

using namespace tagging;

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

/// Vorbis comments name a performer's role after the name, and not in the field's.
void addFields(tl::Ogg::XiphComment& comment, const SourceInfo& info)
{
    for (const auto& [name, text] : info.tags) {
        if (isVorbisName(name) && !name.starts_with("performer:")) {
            for (const tl::String& value : listOf(info, name)) {
                comment.addField(keyOf(name), value, false);
            }
        }
    }
    for (const auto& [role, name] : performersOf(info)) {
        if (const tl::String credit = stringOf(name) + " (" + stringOf(role) + ")";
            !comment.properties()["PERFORMER"].contains(credit)) {
            comment.addField("PERFORMER", credit, false);
        }
    }
    if (info.tags.contains("lyrics") && !comment.contains("LANGUAGE")) {
        comment.addField("LANGUAGE", stringOf(languageOfLyrics(info)));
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
