#include "analysis/io/audio/container/assembly.h"

#include "analysis/io/audio/container/chunks.h"
#include "analysis/io/audio/container/ogg_pages.h"

#include <cerrno>
#include <sstream>

namespace recitar {
namespace {

/// More than any header that libsndfile writes for one channel.
constexpr Index bareHeaderBytes = 512;

std::string readAt(const OutputFile& file, Index offset, Index count)
{
    std::string bytes(std::clamp<Index>(file.size() - offset, 0, count), '\0');
    file.readAt(offset, bytes);
    return bytes;
}

/// The offset of a chunk's body in a bare header.
Index bodyOf(const OutputFile& file, const std::string& header, std::string_view name)
{
    std::istringstream stream(header);
    Index offset = 0;
    forEachChunk(FileBytes(stream), [&](const Chunk& chunk) {
        offset = offset == 0 && chunk.name == name ? chunk.offset : offset;
    });
    if (offset == 0) {
        file.fail(EIO);
    }
    return offset;
}

/// Appends the chunks at an even offset, and returns the size that the file's first chunk states.
Index appendChunks(OutputFile& file, std::string_view chunks)
{
    const Index length = file.size();
    file.writeAt(length, std::string(length % 2, '\0').append(chunks));
    return file.size() - 8;
}

} // namespace

void assembleWave(OutputFile& file, std::string_view front, std::string_view back)
{
    std::string header = readAt(file, std::ssize(front), bareHeaderBytes);
    header.resize(bodyOf(file, header, "data") - 8);
    file.writeAt(0, header + std::string(front));
    // RF64 keeps its size in the "ds64" chunk, which comes first.
    const bool rf64 = header.starts_with("RF64");
    file.writeAt(rf64 ? 20 : 4, numberField(appendChunks(file, back), rf64 ? 8 : 4));
}

void assembleAiff(OutputFile& file, Index frames, Index frameBytes, std::string_view back)
{
    const std::string header = readAt(file, 0, bareHeaderBytes);
    file.writeAt(bodyOf(file, header, "COMM") + 2, numberField(frames, 4, true));
    file.writeAt(bodyOf(file, header, "SSND") - 4, numberField(8 + frames * frameBytes, 4, true));
    file.writeAt(4, numberField(appendChunks(file, back), 4, true));
}

void assembleFlac(OutputFile& file, std::string_view front)
{
    if (front.empty()) {
        return;
    }
    // "fLaC" and the block of stream information. The comment follows, and becomes padding.
    constexpr Index streamBytes = 42;
    constexpr Index lastBlock = 0x80;
    constexpr Index padding = 1;
    const std::string header = readAt(file, std::ssize(front), streamBytes + 4);
    const Index commentBytes = numberAt(header, streamBytes + 1, 3, true);
    file.writeAt(
        0, header.substr(0, streamBytes)
               .append(front)
               .append(numberField((numberAt(header, streamBytes, 1) & lastBlock) | padding, 1))
               .append(numberField(commentBytes, 3, true))
               .append(commentBytes, '\0'));
}

void assembleMp3(OutputFile& file, std::string_view front)
{
    file.writeAt(0, front);
}

void assembleOgg(OutputFile& file, const std::function<void(std::string&)>& describe)
{
    std::string bytes = readAt(file, 0, file.size());
    describe(bytes);
    setOggSerial(bytes);
    file.writeAt(0, bytes);
    file.resize(std::ssize(bytes));
}

} // namespace recitar
