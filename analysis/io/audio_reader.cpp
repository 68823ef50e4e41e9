#include "analysis/base/error.h"
#include "analysis/base/text.h"
#include "analysis/io/channels.h"
#include "analysis/io/decoder.h"
#include "analysis/io/text_file.h"
#include "analysis/signal/resample.h"

namespace fs = std::filesystem;

namespace recitar {
namespace {

constexpr Index blockFrames = 1 << 14;

Source readOneChannel(const fs::path& path, const Settings& settings, const Progress& progress)
{
    std::string refusal;
    const auto decoder = openWithSndfile(path, refusal);
    if (!decoder) {
        throw Error("cannot be read as audio: " + refusal);
    }
    const int channels = decoder->info.channels;
    checkLimits(decoder->rate, channels, decoder->expectedFrames);
    const ChannelMix mix = namedMix(settings, channels);
    Source source{{decoder->rate, {}}, decoder->info};
    source.info.channelUsed = mix.description;
    std::vector<float> block(blockFrames * channels);
    while (const Index frames = decoder->read(block)) {
        progress.check();
        mix.apply(std::span(block).first(frames * channels), source.audio.samples);
    }
    if (source.audio.samples.empty()) {
        throw Error("holds no samples");
    }
    return source;
}

} // namespace

void checkLimits(Index rate, Index channels, Index frames)
{
    if (rate < 4000 || rate > 384000) {
        throw Error("has a sample rate of " + std::to_string(rate) +
                    " Hz; the limits are 4 and 384 kHz");
    }
    if (channels < 1 || channels > 32) {
        throw Error("has " + std::to_string(channels) + " channels; the limit is 32");
    }
    if (frames > 1'000'000'000) {
        throw Error("has, or claims to have, " + std::to_string(frames) +
                    " samples a channel; the limit is 10^9");
    }
}

std::vector<Setting> audioFileSettings()
{
    return {channelSetting, speedSetting,     depthSetting,
            ditherSetting,  normaliseSetting, qualitySetting};
}

Source readAudio(const fs::path& path, const Settings& settings, const Progress& progress)
{
    const std::string name = path.string() + ": ";
    if (readableSize(path) == 0) {
        throw Error(name + "is empty");
    }
    try {
        const double speed = settings.number(speedSetting);
        const double share = speed == 1 ? 1 : 0.5;
        Source source = readOneChannel(path, settings, progress.part(0, share));
        Audio& audio = source.audio;
        if (speed != 1) {
            checkLimits(audio.rate, 1, std::llround(static_cast<double>(audio.size()) / speed));
            const auto read = [&](SampleRange span) { return Excerpt(audio.samples, span); };
            audio.samples = resample(read, audio.size(), audio.rate * speed, audio.rate,
                                     progress.part(share, 1));
            audio.samples.resize(std::max<Index>(audio.size(), 1));
        }
        for (std::string& warning : source.info.warnings) {
            warning.insert(0, name);
        }
        return source;
    } catch (const Error& error) {
        throw Error(name + error.what());
    } catch (const std::bad_alloc&) {
        throw Error(name + "is too long for the memory that is free");
    }
}

} // namespace recitar
