#include "analysis/finish/room.h"

#include "analysis/base/error.h"
#include "analysis/base/text.h"
#include "analysis/base/versions.h"
#include "analysis/io/audio/audio_file.h"
#include "analysis/signal/fft.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/signal/math/random.h"
#include "analysis/signal/resample.h"

namespace recitar {
namespace {

constexpr Setting kindSetting{
    .name = "room.kind",
    .label = "Room",
    .stage = Stage::Mix,
    .kind = Setting::Kind::Choice,
    .words = "off taps file",
    .initial = "off",
    .help = "Reverberation: taps are Miller's decaying echoes; file is a measured impulse response",
};
constexpr Setting timeSetting{
    .name = "room.time",
    .label = "Decay time",
    .stage = Stage::Mix,
    .unit = "s",
    .minimum = 0.05,
    .maximum = 4,
    .initial = "0.2",
    .appliesWhen = "room.kind=taps",
    .help = "The echoes fall by 60 dB in this time",
};
constexpr Setting tapsSetting{
    .name = "room.taps",
    .label = "Echoes",
    .stage = Stage::Mix,
    .kind = Setting::Kind::Integer,
    .minimum = 1,
    .maximum = 4000,
    .initial = "120",
    .appliesWhen = "room.kind=taps",
    .help = "A longer decay needs more of them to sound smooth",
};
constexpr Setting fileSetting{
    .name = "room.file",
    .label = "Impulse response",
    .stage = Stage::Mix,
    .kind = Setting::Kind::Path,
    .appliesWhen = "room.kind=file",
    .help = "An audio file of any rate, up to 20 s long",
};
constexpr Setting wetSetting{
    .name = "room.wet",
    .label = "Wet",
    .stage = Stage::Mix,
    .unit = "%",
    .minimum = 0,
    .maximum = 100,
    .initial = "30",
    .appliesWhen = "room.kind=taps|file",
    .help = "The room's share of the energy; the rest is the dry sound",
};

constexpr double longestResponseSeconds = 20;
constexpr std::uint64_t placeSeed = 54;
constexpr std::uint64_t signSeed = 55;

void scaleToEnergy(std::span<float> values, double energy)
{
    double sum = 0;
    for (const double value : values) {
        sum += value * value;
    }
    for (float& value : values) {
        value = sum > 0 ? static_cast<float>(value * std::sqrt(energy / sum)) : 0;
    }
}

/// The file's response at `rate`, from just before its direct sound.
std::vector<float> readResponse(const Settings& settings, int rate)
{
    const std::string path = settings.text(fileSetting);
    if (path.empty()) {
        throw UsageError("room.kind is file, but room.file names no impulse response");
    }
    const Audio file = readSource(path, standardSettings(settings)).audio;
    if (file.seconds() > longestResponseSeconds) {
        throw Error(path + ": an impulse response may last " +
                    formatNumber(longestResponseSeconds) + " s, and this lasts " +
                    formatNumber(file.seconds(), 1) + " s");
    }
    std::vector<float> response = resample(file, rate).samples;
    float peak = 0;
    for (const float value : response) {
        peak = std::max(peak, std::abs(value));
    }
    if (peak == 0) {
        throw Error(path + ": the impulse response is silent");
    }
    const auto direct =
        std::ranges::find_if(response, [peak](float value) { return std::abs(value) >= peak / 2; });
    // An inverted direct sound would cancel the dry one.
    const float sign = *direct < 0 ? -1 : 1;
    response.erase(response.begin(), direct);
    for (float& value : response) {
        value *= sign;
    }
    return response;
}

} // namespace

std::span<const Setting> roomSettings()
{
    static constexpr std::array all{kindSetting, timeSetting, tapsSetting, fileSetting, wetSetting};
    return all;
}

Room::Room(const Settings& settings, int rate)
{
    if (settings.is(kindSetting, "taps")) {
        scatterTaps(settings, rate);
    } else if (settings.is(kindSetting, "file")) {
        loadResponse(settings, rate);
    }
}

void Room::scatterTaps(const Settings& settings, int rate)
{
    const double wet = settings.number(wetSetting) / 100;
    const auto count = static_cast<Index>(settings.number(tapsSetting));
    const double length = settings.number(timeSetting) * rate;
    std::vector<float> response(std::llround(length) + 2);
    for (Index i = 0; i < count; ++i) {
        // One tap at random in each equal share of the time, so that they do not clump.
        const double place =
            (static_cast<double>(i) + randomUniform(placeSeed, i)) / static_cast<double>(count);
        const double sign = randomUniform(signSeed, i) < 0.5 ? -1 : 1;
        response[1 + std::llround(place * length)] +=
            static_cast<float>(sign * std::pow(1e-3, place));
    }
    scaleToEnergy(response, wet);
    m_taps.front().gain = static_cast<float>(std::sqrt(1 - wet));
    for (Index delay = 1; delay < std::ssize(response); ++delay) {
        if (response[delay] != 0) {
            m_taps.push_back({delay, response[delay]});
        }
    }
    m_longestDelay = m_taps.back().delay;
}

void Room::loadResponse(const Settings& settings, int rate)
{
    const double wet = settings.number(wetSetting) / 100;
    std::vector<float> response = readResponse(settings, rate);
    scaleToEnergy(response, wet);
    response.front() += static_cast<float>(std::sqrt(1 - wet));
    scaleToEnergy(response, 1);

    m_longestDelay = std::ssize(response) - 1;
    RealFft fft(fastFftSize(m_longestDelay + std::max<Index>(m_longestDelay / 8, 1024)));
    m_blockLength = fft.size() - m_longestDelay;
    std::ranges::copy(response, fft.time().begin());
    fft.forward();
    m_gains.assign(fft.bins().begin(), fft.bins().end());
}

SampleRange Room::inputFor(SampleRange span) const
{
    return {floorDivide(span.begin, m_blockLength) * m_blockLength - m_longestDelay,
            ceilDivide(span.end, m_blockLength) * m_blockLength};
}

Excerpt Room::apply(const Excerpt& dry, SampleRange span) const
{
    if (!m_gains.empty()) {
        return convolve(dry, span);
    }
    Excerpt wet(span);
    for (const Tap& tap : m_taps) {
        addScaled(wet.samples, dry.samples.data() + (span.begin - tap.delay - dry.start), tap.gain);
    }
    return wet;
}

Excerpt Room::convolve(const Excerpt& dry, SampleRange span) const
{
    Excerpt wet(span);
    RealFft fft(m_longestDelay + m_blockLength);
    for (Index first = floorDivide(span.begin, m_blockLength) * m_blockLength; first < span.end;
         first += m_blockLength) {
        dry.read(first - m_longestDelay, fft.time());
        fft.forward();
        std::ranges::transform(fft.bins(), m_gains, fft.bins().begin(), std::multiplies());
        fft.inverse();
        wet.add(first, fft.time().subspan(m_longestDelay));
    }
    return wet;
}

} // namespace recitar
