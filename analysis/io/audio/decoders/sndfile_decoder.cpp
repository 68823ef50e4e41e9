#include "analysis/base/text.h"
#include "analysis/io/audio/audio_header.h"
#include "analysis/io/audio/container/chunks.h"
#include "analysis/io/audio/decoder.h"
#include "analysis/io/audio/metadata.h"
#include "analysis/io/audio/tags/description_reader.h"
#include "analysis/io/audio/tags/tag_names.h"

#include <array>
#include <cstring>
#include <fstream>
#include <mutex>

namespace recitar {
namespace {

std::string formatName(int format)
{
    SF_FORMAT_INFO found{.format = format};
    sf_command(nullptr, SFC_GET_FORMAT_INFO, &found, sizeof found);
    const std::string name = found.name != nullptr ? found.name : "unknown";
    return name.substr(0, name.find(" ("));
}

SampleFormat sampleFormatOf(int coding)
{
    switch (coding) {
    case SF_FORMAT_PCM_S8:
    case SF_FORMAT_PCM_U8:
        return SampleFormat::Pcm8;
    case SF_FORMAT_PCM_16:
    case SF_FORMAT_ALAC_16:
        return SampleFormat::Pcm16;
    case SF_FORMAT_PCM_24:
    case SF_FORMAT_ALAC_20:
    case SF_FORMAT_ALAC_24:
        return SampleFormat::Pcm24;
    case SF_FORMAT_PCM_32:
    case SF_FORMAT_ALAC_32:
        return SampleFormat::Pcm32;
    case SF_FORMAT_FLOAT:
        return SampleFormat::Float32;
    case SF_FORMAT_DOUBLE:
        return SampleFormat::Float64;
    default:
        return SampleFormat::Compressed;
    }
}

/// The bytes of a sample that can be read without its container; 0 for other codings.
Index plainBytes(int coding)
{
    switch (coding) {
    case SF_FORMAT_PCM_S8:
    case SF_FORMAT_PCM_U8:
    case SF_FORMAT_ULAW:
    case SF_FORMAT_ALAW:
        return 1;
    case SF_FORMAT_PCM_16:
        return 2;
    case SF_FORMAT_PCM_24:
        return 3;
    case SF_FORMAT_PCM_32:
    case SF_FORMAT_FLOAT:
        return 4;
    case SF_FORMAT_DOUBLE:
        return 8;
    default:
        return 0;
    }
}

/// The file from `start` on. Reading it here shows how far libsndfile has got.
class Window {
public:
    std::ifstream file;
    Index size = 0;
    Index start = 0;
    Index position = 0;

    static Window& of(void* data) { return *static_cast<Window*>(data); }

    Index read(void* bytes, Index count)
    {
        if (position < 0 || position >= size - start) {
            return 0;
        }
        file.clear();
        if (start + position != m_filePosition) {
            file.seekg(start + position);
        }
        const Index got = file.read(static_cast<char*>(bytes), count).gcount();
        // BW64 is RF64 under a name that libsndfile does not know.
        if (start + position == 0 && got >= 4 && std::memcmp(bytes, "BW64", 4) == 0) {
            std::string_view("RF64").copy(static_cast<char*>(bytes), 4);
        }
        position += got;
        m_filePosition = start + position;
        return got;
    }

    SoundFile open(SF_INFO& header, std::string& refusal)
    {
        SF_VIRTUAL_IO functions{
            .get_filelen = [](void* data) -> sf_count_t { return of(data).size - of(data).start; },
            .seek = [](sf_count_t offset, int whence, void* data) -> sf_count_t {
                Window& window = of(data);
                const Index origin = whence == SEEK_SET   ? 0
                                     : whence == SEEK_CUR ? window.position
                                                          : window.size - window.start;
                constexpr Index farthest = Index{1} << 60;
                return window.position = std::clamp<Index>(
                           origin + std::clamp<Index>(offset, -farthest, farthest), 0, farthest);
            },
            .read = [](void* bytes, sf_count_t count, void* data) -> sf_count_t {
                return of(data).read(bytes, count);
            },
            .tell = [](void* data) -> sf_count_t { return of(data).position; },
        };
        position = 0;
        m_filePosition = -1;
        const std::scoped_lock lock(sndfileOpenLock());
        SoundFile opened(sf_open_virtual(&functions, SFM_READ, &header, this), sf_close);
        refusal = opened ? "" : sf_strerror(nullptr);
        return opened;
    }

private:
    Index m_filePosition = -1;
};

class SndfileDecoder : public Decoder {
public:
    /// Returns why the file cannot be read, or nothing.
    std::string open(const std::filesystem::path& path)
    {
        m_window.file.open(path, std::ios::binary);
        m_window.size = m_window.file.seekg(0, std::ios::end).tellg();
        const AudioHeader claims = readAudioHeader(m_window.file);
        if (claims.rate > 0) {
            checkLimits(claims.rate, claims.channels, 0);
        }
        const bool statesLength = mpegStatesLength(m_window.file);
        const bool oggCut = oggIsCutShort(m_window.file);
        const std::optional<bool> chunksCut = samplesAreCutShort(FileBytes(m_window.file));
        SF_INFO header{};
        std::string refusal;
        if (m_file = m_window.open(header, refusal); !m_file) {
            return refusal;
        }
        m_container = header.format & SF_FORMAT_TYPEMASK;
        const int coding = header.format & SF_FORMAT_SUBMASK;
        rate = header.samplerate;
        const bool guessed = m_container == SF_FORMAT_MPEG && !statesLength;
        expectedFrames = header.frames == SF_COUNT_MAX || guessed ? 0 : header.frames;
        m_announced = coding == SF_FORMAT_MPEG_LAYER_III && m_container != SF_FORMAT_MPEG
                          ? 0
                          : expectedFrames;
        info.channels = header.channels;
        info.sampleFormat = sampleFormatOf(coding);
        info.format = formatName(m_container) + ", " + formatName(coding);
        checkLimits(rate, info.channels, 0);
        SourceInfo strings;
        readMetadata(m_file.get(), strings);
        for (const auto& [name, text] : strings.tags) {
            addTag(info, name, {text});
        }
        hasUnreadTags = !readDescription(path, rate, info) && m_container != SF_FORMAT_MPEG;
        if (claims.dataOffset > 0) {
            compareLengths(claims, header, refusal);
        } else if (m_container == SF_FORMAT_OGG ? oggCut
                                                : chunksCut.value_or(logShowsTruncation())) {
            damage = "is cut short; what is there was read";
        }
        return refusal;
    }

    Index read(std::span<float> interleaved) override
    {
        const Index frames = sf_readf_float(
            m_file.get(), interleaved.data(),
            std::min(std::ssize(interleaved) / info.channels, m_present - m_framesRead));
        m_framesRead += std::max<Index>(frames, 0);
        if (sf_error(m_file.get()) != SF_ERR_NO_ERROR && damage.empty()) {
            damage = "is damaged near " +
                     formatNumber(static_cast<double>(m_framesRead) / rate, 2) +
                     " s; what could be read was read";
            stoppedEarly = true;
        }
        if (frames <= 0) {
            finish();
        }
        return std::max<Index>(frames, 0);
    }

private:
    void compareLengths(const AudioHeader& claims, SF_INFO header, std::string& refusal)
    {
        const int coding = header.format & SF_FORMAT_SUBMASK;
        const Index frameBytes = plainBytes(coding) * header.channels;
        if (frameBytes == 0) {
            damage = claims.presentBytes < claims.declaredBytes
                         ? "is cut short; what is there was read"
                         : "";
            return;
        }
        m_announced = claims.declaredBytes / frameBytes;
        checkLimits(rate, header.channels, m_announced);
        const Index present = claims.presentBytes / frameBytes;
        // libsndfile takes the byte that pads AIFF for a sample.
        m_present = m_container == SF_FORMAT_AIFF ? present : m_present;
        if (present <= header.frames || (present <= m_announced && !claims.leftOpen)) {
            return;
        }
        if (!claims.leftOpen) {
            damage = "holds " + formatNumber(static_cast<double>(present) / rate, 2) +
                     " s, but its header says " +
                     formatNumber(static_cast<double>(m_announced) / rate, 2) + " s; all was read";
        }
        const bool big =
            claims.bigEndian && (header.format & SF_FORMAT_ENDMASK) != SF_ENDIAN_LITTLE;
        header.format = SF_FORMAT_RAW | coding | (big ? SF_ENDIAN_BIG : SF_ENDIAN_LITTLE);
        m_file.reset();
        m_window.start = claims.dataOffset;
        m_file = m_window.open(header, refusal);
        expectedFrames = present;
    }

    /// For the other containers, libsndfile's log is the only word of a length that it mended:
    /// "Data Size : 8000 (should be 4000)". The log also holds the text of tags.
    bool logShowsTruncation() const
    {
        std::array<char, 8192> buffer{};
        sf_command(m_file.get(), SFC_GET_LOG_INFO, buffer.data(), buffer.size() - 1);
        const std::string_view log = buffer.data();
        const std::size_t at = log.find(" (should be");
        const std::size_t before = log.find_last_not_of("0123456789", at - 1);
        return m_container != SF_FORMAT_MPEG && at != std::string_view::npos && before + 1 < at &&
               log.substr(0, before).ends_with(':');
    }

    void finish()
    {
        const Index slack = info.sampleFormat == SampleFormat::Compressed ? 2304 : 1;
        const bool streamed = m_container == SF_FORMAT_MPEG || m_container == SF_FORMAT_OGG ||
                              m_container == SF_FORMAT_FLAC;
        if (m_framesRead + slack < m_announced) {
            damage = describeShortfall(m_framesRead, m_announced, rate);
            stoppedEarly = streamed;
        }
        // libsndfile stops at the length that it was told or has guessed, whatever follows.
        constexpr Index closingTagBytes = 4096;
        stoppedEarly =
            stoppedEarly || (streamed && m_window.size - m_window.position > closingTagBytes);
    }

    Window m_window;
    SoundFile m_file{nullptr, sf_close};
    int m_container = 0;
    Index m_announced = 0;
    Index m_present = SF_COUNT_MAX;
    Index m_framesRead = 0;
};

} // namespace

std::unique_ptr<Decoder> openWithSndfile(const std::filesystem::path& path, std::string& refusal)
{
    auto decoder = std::make_unique<SndfileDecoder>();
    refusal = decoder->open(path);
    if (!refusal.empty()) {
        return nullptr;
    }
    return decoder;
}

} // namespace recitar
