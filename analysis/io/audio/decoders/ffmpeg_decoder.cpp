#include "analysis/base/child_process.h"
#include "analysis/io/audio/container/chunks.h"
#include "analysis/io/audio/decoder.h"
#include "analysis/io/audio/decoders/ffmpeg_probe.h"
#include "analysis/io/audio/tags/description_reader.h"

#include <bit>
#include <deque>
#include <fstream>

namespace fs = std::filesystem;

namespace recitar {
namespace {

/// The silence that stands for packets which could not be decoded.
struct LostSpan {
    Index after = 0; ///< So many decoded frames.
    Index frames = 0;
};

/// FFmpeg passes over a bad packet. Its own filter fills only long gaps, or also takes the
/// rounding of a container's times for gaps.
std::deque<LostSpan> lostSpans(const std::vector<SampleRange>& packets, const ProbedFile& file)
{
    // Ogg states a time for each page, and those of its packets are estimates.
    const Index tolerance = file.rate / (file.container == "ogg" ? 33 : 200);
    const bool startsAtZero =
        file.container.starts_with("mov") || file.container == "caf" || file.container == "flac";
    const Index stated = std::llround(file.seconds * file.rate);
    std::deque<LostSpan> lost;
    Index decoded = 0;
    Index placed = 0;
    Index origin = packets.empty() || startsAtZero ? 0 : packets.front().begin;
    for (const SampleRange packet : packets) {
        const Index late = packet.begin - origin - placed;
        // A time past the end is itself the damage.
        if (late > (stated > 0 ? stated - placed : Index{10} * file.rate)) {
            origin += late;
        } else if (late > tolerance) {
            lost.push_back({decoded, late});
            placed += late;
        }
        decoded += packet.size();
        placed += packet.size();
    }
    if (startsAtZero && decoded > 0 && stated > placed && stated - placed <= file.rate / 4) {
        lost.push_back({decoded, stated - placed});
    }
    return lost;
}

class FfmpegDecoder : public Decoder {
public:
    FfmpegDecoder(fs::path path, const ProbedFile& file, bool damaged) : m_path(std::move(path))
    {
        rate = file.rate;
        info = file.info;
        checkLimits(rate, info.channels, 0);
        // These state no length, and FFmpeg guesses one from the bit rate.
        const bool guessed =
            file.container == "mp3" || file.container == "aac" || file.container.ends_with("ac3");
        expectedFrames = guessed ? 0 : std::llround(file.seconds * rate);
        // FFmpeg takes the length of a CAF file from what is there.
        if (std::ifstream bytes(m_path, std::ios::binary);
            file.container == "caf" && samplesAreCutShort(FileBytes(bytes)).value_or(false)) {
            damage = "is cut short; what is there was read";
        }
        readDescription(m_path, rate, info);
        if (info.pictures.empty()) {
            readPictureStreams(m_path, file.pictureStreams, info);
        }
        if (damaged) {
            m_lost = lostSpans(decodedPackets(m_path, rate), file);
            m_placesPackets = true;
        }
    }

    Index read(std::span<float> interleaved) override
    {
        Index frames = std::ssize(interleaved) / info.channels;
        if (!m_lost.empty() && m_lost.front().after <= m_framesDecoded) {
            frames = std::min(frames, m_lost.front().frames);
            std::ranges::fill(interleaved.first(frames * info.channels), 0.0F);
            m_lost.front().frames -= frames;
            if (m_lost.front().frames == 0) {
                m_lost.pop_front();
            }
        } else {
            frames =
                m_lost.empty() ? frames : std::min(frames, m_lost.front().after - m_framesDecoded);
            frames = decode(interleaved.first(frames * info.channels));
            m_framesDecoded += frames;
        }
        m_framesRead += frames;
        if (frames == 0) {
            finish();
        }
        return frames;
    }

private:
    Index decode(std::span<float> interleaved)
    {
        if (!m_decoder) {
            // Where a sound pauses, as in a video, the filter keeps the time of what follows.
            m_decoder.emplace(ffmpegCommand(
                "ffmpeg", m_path,
                {"-map", "0:a:0", "-af", m_placesPackets ? "anull" : "aresample=async=1", "-ar",
                 std::to_string(rate), "-ac", std::to_string(info.channels), "-f",
                 std::endian::native == std::endian::little ? "f32le" : "f32be", "pipe:1"}));
        }
        const auto bytes = m_decoder->read(
            {reinterpret_cast<char*>(interleaved.data()), interleaved.size_bytes()});
        return static_cast<Index>(bytes / sizeof(float) / info.channels);
    }

    void finish()
    {
        const bool succeeded = m_decoder->finish();
        // Lengths differ by a codec's delay and padding.
        if (!m_decoder->started()) {
            damage = "needs the program ffmpeg, which is not installed";
        } else if (m_framesRead + rate / 4 < expectedFrames) {
            damage = describeShortfall(m_framesRead, expectedFrames, rate);
        } else if (!succeeded || !m_decoder->complaints().empty()) {
            damage = "is damaged (FFmpeg: " + firstComplaint(m_decoder->complaints()) +
                     "); what could be read was read";
        }
    }

    fs::path m_path;
    std::optional<ChildProcess> m_decoder;
    std::deque<LostSpan> m_lost;
    bool m_placesPackets = false;
    Index m_framesDecoded = 0;
    Index m_framesRead = 0; ///< With those that were lost.
};

} // namespace

std::unique_ptr<Decoder> openWithFfmpeg(const fs::path& path, std::string& refusal)
{
    const std::optional<ProbedFile> file = probeWithFfmpeg(path, refusal);
    return file ? std::make_unique<FfmpegDecoder>(path, *file, false) : nullptr;
}

std::unique_ptr<Decoder> openDamagedWithFfmpeg(const fs::path& path, std::string& refusal)
{
    const std::optional<ProbedFile> file = probeWithFfmpeg(path, refusal);
    return file ? std::make_unique<FfmpegDecoder>(path, *file, true) : nullptr;
}

} // namespace recitar
