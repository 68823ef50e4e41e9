#include "analysis/io/audio/audio_writer.h"

#include "analysis/base/error.h"
#include "analysis/base/text.h"
#include "analysis/base/version.h"
#include "analysis/io/audio/metadata.h"
#include "analysis/io/audio/sndfile_sink.h"
#include "analysis/io/audio/tags/description_writer.h"
#include "analysis/io/output_file.h"
#include "analysis/signal/math/random.h"
#include "analysis/signal/spectrum.h"

#include <array>

namespace fs = std::filesystem;

namespace recitar {
namespace {

constexpr Index blockLength = 1 << 15;

struct Container {
    std::string_view extension;
    int format;
    int lossyCoding = 0;
};

constexpr std::array containers{
    Container{".wav", SF_FORMAT_WAV},
    Container{".rf64", SF_FORMAT_RF64},
    Container{".flac", SF_FORMAT_FLAC},
    Container{".aiff", SF_FORMAT_AIFF},
    Container{".aif", SF_FORMAT_AIFF},
    Container{".ogg", SF_FORMAT_OGG, SF_FORMAT_VORBIS},
    Container{".mp3", SF_FORMAT_MPEG, SF_FORMAT_MPEG_LAYER_III},
};

struct Depth {
    std::string_view word; ///< In depthSetting.
    int coding;
    int bits;
    bool whole;
};

/// In the order of SampleFormat.
constexpr std::array depths{
    Depth{"8", SF_FORMAT_PCM_S8, 8, true},      Depth{"16", SF_FORMAT_PCM_16, 16, true},
    Depth{"24", SF_FORMAT_PCM_24, 24, true},    Depth{"32", SF_FORMAT_PCM_32, 32, true},
    Depth{"float", SF_FORMAT_FLOAT, 32, false}, Depth{"double", SF_FORMAT_DOUBLE, 64, false},
};
constexpr Depth depth24 = depths[2];

/// How samples are stored in one output.
struct Encoding {
    Container container;
    Depth depth;
    int channels = 1;
    bool dithered = false;

    bool lossy() const { return container.lossyCoding != 0; }
    double fullScale() const { return std::ldexp(1.0, depth.bits - 1); }
};

Encoding encodingFor(const fs::path& path, const SourceInfo& like, const Settings& settings)
{
    const auto* container = std::ranges::find(containers, extensionOf(path), &Container::extension);
    if (container == containers.end()) {
        throw UsageError(path.string() + ": the name of an audio file must end in " +
                         listAlternatives(audioExtensions()));
    }
    const auto channels = static_cast<int>(settings.number(exportChannelsSetting));
    if (container->lossyCoding != 0) {
        return {*container, {"", container->lossyCoding, 32, false}, channels};
    }
    const Depth source = like.sampleFormat == SampleFormat::Compressed
                             ? depth24
                             : depths.at(static_cast<std::size_t>(like.sampleFormat));
    const auto* asked = std::ranges::find(depths, settings.text(depthSetting), &Depth::word);
    Depth depth = asked != depths.end() ? *asked : source;
    if (container->format == SF_FORMAT_FLAC && depth.bits > 24) {
        if (asked != depths.end()) {
            throw UsageError(path.string() + ": FLAC holds 8, 16 or 24 bits, but export.depth is " +
                             std::string(depth.word));
        }
        depth = depth24;
    }
    if (depth.bits == 8 &&
        (container->format == SF_FORMAT_WAV || container->format == SF_FORMAT_RF64)) {
        depth.coding = SF_FORMAT_PCM_U8;
    }
    const bool dithered = settings.is(ditherSetting, "auto") ? depth.bits < source.bits
                                                             : settings.isOn(ditherSetting);
    return {*container, depth, channels, dithered && depth.whole};
}

double gainWithin(const Encoding& encoding, double peak)
{
    if ((!encoding.depth.whole && !encoding.lossy()) || peak <= 1) {
        return 1;
    }
    // 0.1 dB of room, so that neither rounding nor dither reaches full scale.
    return 0.9886 / peak;
}

/// The lowest rate that the container takes and that loses nothing, or else its highest.
int rateFor(const Container& container, int rate)
{
    if (container.format == SF_FORMAT_OGG) {
        return std::clamp(rate, 8000, 192000);
    }
    if (container.format != SF_FORMAT_MPEG) {
        return rate;
    }
    constexpr std::array rates{8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000};
    return *std::ranges::lower_bound(rates, std::min(rate, rates.back()));
}

/// Commas divide the fields of a line (EBU R98), so its text has none.
std::string historyLine(const Encoding& encoding, int rate, std::string_view history)
{
    return "A=PCM,F=" + std::to_string(rate) + ",W=" + std::to_string(encoding.depth.bits) +
           (encoding.channels == 1 ? ",M=mono" : ",M=dual-mono") + ",T=Recitar " +
           std::string(version()) + "; " + replaced(history, ",", "") +
           (encoding.dithered ? "; dithered" : "");
}

/// libFLAC keeps to the rates that the head of each frame can state.
void checkRate(const fs::path& path, const Container& container, int rate)
{
    if (container.format == SF_FORMAT_FLAC && rate > 65535 && rate % 10 != 0) {
        throw Error(path.string() + ": FLAC cannot hold a rate of " + std::to_string(rate) +
                    " Hz; choose WAV, or another export.rate");
    }
}

/// Rounds here, because libsndfile wraps or rounds down. Returns whether all was written.
bool writeBlock(SNDFILE* file, const Encoding& encoding, const Excerpt& block, double gain)
{
    const Index length = block.range().size();
    const auto scaled = [&](Index i) {
        return std::isfinite(block.samples[i]) ? block.samples[i] * gain : 0.0;
    };
    if (!encoding.depth.whole) {
        std::vector<float> values(length * encoding.channels);
        for (Index i = 0; i < length; ++i) {
            std::fill_n(&values[i * encoding.channels], encoding.channels,
                        static_cast<float>(scaled(i)));
        }
        return sf_writef_float(file, values.data(), length) == length;
    }
    const double fullScale = encoding.fullScale();
    const double toInteger = 0x1p31 / fullScale;
    std::vector<int> values(length * encoding.channels);
    for (Index i = 0; i < length; ++i) {
        double steps = scaled(i) * fullScale;
        // Digital silence has no rounding error to hide.
        if (encoding.dithered && steps != 0) {
            steps += randomUniform(1, block.start + i) - randomUniform(2, block.start + i);
        }
        std::fill_n(
            &values[i * encoding.channels], encoding.channels,
            static_cast<int>(std::clamp(std::rint(steps), -fullScale, fullScale - 1) * toInteger));
    }
    return sf_writef_int(file, values.data(), length) == length;
}

} // namespace

std::vector<std::string_view> audioExtensions()
{
    std::vector<std::string_view> extensions;
    std::ranges::transform(containers, std::back_inserter(extensions), &Container::extension);
    return extensions;
}

int outputRate(const fs::path& path, int rate, const Settings& settings)
{
    return rateFor(encodingFor(path, {}, settings).container,
                   static_cast<int>(settings.numberOr(exportRateSetting, rate)));
}

void checkAudioOutput(const fs::path& path, const Settings& settings)
{
    // Every container holds this rate, so only one that export.rate asks for can fail.
    checkAudioOutput(path, 48000, settings);
}

void checkAudioOutput(const fs::path& path, int rate, const Settings& settings)
{
    checkRate(path, encodingFor(path, {}, settings).container, outputRate(path, rate, settings));
}

double headroomGain(const fs::path& path, const Audio& audio, const SourceInfo& like,
                    const Settings& settings)
{
    return gainWithin(encodingFor(path, like, settings), peakOf(audio.samples));
}

double peakOf(std::span<const float> samples)
{
    float peak = 0;
    for (const float sample : samples) {
        peak = std::max(peak, std::isfinite(sample) ? std::abs(sample) : 0.0F);
    }
    return peak;
}

std::vector<std::string> encodeAudio(const fs::path& path, const LazyAudio& audio, double peak,
                                     const SourceInfo& like, std::string_view history,
                                     const Settings& settings, const Progress& progress)
{
    Encoding encoding = encodingFor(path, like, settings);
    const std::string name = path.string() + ": ";
    checkRate(path, encoding.container, audio.rate);
    const DescriptionWriter description(like,
                                        {encoding.container.format, audio.rate, encoding.depth.bits,
                                         audio.length, encoding.channels},
                                        historyLine(encoding, audio.rate, history));
    std::vector<std::string> notes;
    constexpr Index largestChunkBytes = 0xFFF00000;
    if (audio.length * encoding.channels * (encoding.depth.bits / 8) + description.allBytes() >
        largestChunkBytes) {
        if (encoding.container.format == SF_FORMAT_AIFF) {
            throw Error(name + "AIFF holds no more than 4 GB; choose WAV or FLAC");
        }
        if (encoding.container.format == SF_FORMAT_WAV) {
            encoding.container.format = SF_FORMAT_RF64;
            notes.push_back(name + "written as RF64, because it is over 4 GB");
        }
    }

    double gain = gainWithin(encoding, peak);
    if (!settings.is(normaliseSetting, "off") && peak > 0) {
        gain = dbToGain(settings.number(normaliseSetting)) / peak;
    } else if (gain < 1) {
        notes.push_back(name + "turned down by " + formatNumber(-20 * std::log10(gain), 1) +
                        " dB, because it would clip");
    }

    OutputFile output(path);
    const int container = encoding.container.format;
    output.resize(description.frontBytes());
    SndfileSink sink{output.descriptor(), description.frontBytes()};
    SF_VIRTUAL_IO functions = SndfileSink::functions();
    SF_INFO format{.samplerate = audio.rate,
                   .channels = encoding.channels,
                   .format = encoding.container.format | encoding.depth.coding};
    std::unique_lock opening(sndfileOpenLock());
    SoundFile file(sf_open_virtual(&functions, SFM_WRITE, &format, &sink), sf_close);
    const auto require = [&](bool succeeded) {
        if (sink.error != 0) {
            output.fail(sink.error);
        }
        if (!succeeded) {
            throw Error(name + "cannot be written: " + sf_strerror(file.get()));
        }
    };
    require(file != nullptr);
    opening.unlock();
    // The PEAK chunk holds the time of day, which would make equal exports differ. Where there is
    // none, this command would add it.
    if (!encoding.depth.whole && (container == SF_FORMAT_WAV || container == SF_FORMAT_AIFF)) {
        sf_command(file.get(), SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
    }
    if (encoding.lossy()) {
        double compression = std::min(1 - settings.number(qualitySetting) / 10, 0.99);
        sf_command(file.get(), SFC_SET_COMPRESSION_LEVEL, &compression, sizeof compression);
    }
    for (Index first = 0; first < audio.length; first += blockLength) {
        progress.report(static_cast<double>(first) / static_cast<double>(audio.length));
        const SampleRange span = {first, std::min(first + blockLength, audio.length)};
        require(writeBlock(file.get(), encoding, audio.read(span, progress.quiet()), gain));
    }
    require(sf_close(file.release()) == 0);
    description.write(output);
    for (const std::string& note : description.notes()) {
        notes.push_back(name + note);
    }
    progress.report(1);
    output.commit();
    return notes;
}

} // namespace recitar
