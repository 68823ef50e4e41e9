#pragma once

#include "analysis/io/audio/audio_file.h"
#include "analysis/signal/resample.h"
#include "tests/support/files.h"
#include "tests/support/songs.h"
#include "tests/support/sounds.h"
#include "tests/support/vowels.h"
#include "tests/support/wav.h"

// Sides with known damage, for the tests of repair.
namespace recitar::test {

/// The example's voice and piano.
inline Audio music(int rate = 16000)
{
    return resample(mixed(example().voice, example().piano), rate);
}

/// With hiss some 30 dB down.
inline Audio withHiss(const Audio& audio, double rms = 0.002, std::uint64_t seed = 7)
{
    return mixed(audio, whiteNoise(audio.rate, audio.seconds(), rms, seed));
}

inline Audio joined(Audio one, const Audio& other)
{
    one.samples.insert(one.samples.end(), other.samples.begin(), other.samples.end());
    return one;
}

inline Audio silence(int rate, double seconds)
{
    return {rate, std::vector<float>(std::llround(seconds * rate))};
}

/// Adds `shape`, a function of the time since `fromSeconds`, for so long.
inline void add(Audio& audio, double fromSeconds, double seconds, const Curve& shape)
{
    const Index first = audio.sampleAt(fromSeconds);
    for (Index n = 0; n < std::min(audio.sampleAt(seconds), audio.size() - first); ++n) {
        audio.samples[first + n] += static_cast<float>(shape(static_cast<double>(n) / audio.rate));
    }
}

/// Adds noise under such an envelope.
inline void addNoise(Audio& audio, double fromSeconds, double seconds, const Curve& envelope)
{
    const Audio noise = whiteNoise(audio.rate, seconds + 0.01, 1, audio.sampleAt(fromSeconds));
    add(audio, fromSeconds, seconds,
        [&](double t) { return envelope(t) * noise.samples[noise.sampleAt(t)]; });
}

inline double sineAt(double hz, double seconds)
{
    return std::sin(2 * std::numbers::pi * hz * seconds);
}

/// A burst of noise, and the swing of the arm.
inline void addCrack(Audio& audio, double atSeconds, double seconds, double level = 0.3)
{
    addNoise(audio, atSeconds, seconds, [&](double) { return level; });
    add(audio, atSeconds, 0.12,
        [&](double t) { return level / 2 * std::exp(-t / 0.02) * sineAt(85, t); });
}

inline Audio cleanedOf(const Recording& recording)
{
    return {recording.rate(), recording.cleaned(recording.audio().range()).samples};
}

inline Audio difference(Audio one, const Audio& other)
{
    std::ranges::transform(one.samples, other.samples, one.samples.begin(), std::minus{});
    return one;
}

/// The amplitude of one frequency between two times, under a Hann window.
inline double amplitudeAt(const Audio& audio, double hz, double fromSeconds, double toSeconds)
{
    const std::span<const float> samples = between(audio, fromSeconds, toSeconds);
    const auto count = static_cast<double>(samples.size());
    std::complex<double> sum;
    for (double n = 0; const double sample : samples) {
        sum += sample * std::pow(sineAt(0.5, n / count), 2) *
               std::polar(1.0, 2 * std::numbers::pi * hz * n / audio.rate);
        ++n;
    }
    return 4 * std::abs(sum) / count;
}

/// How much nearer to `clean` the repairs bring `damaged`, in dB. The declicker is left out.
inline double gainDb(const Audio& clean, const Audio& damaged, const QString& settings = "")
{
    const auto recording = recordingOf(damaged, settingsOf("declick.threshold=off " + settings));
    return snrDb(clean.samples, cleanedOf(*recording).samples) -
           snrDb(clean.samples, damaged.samples);
}

inline std::string foundIn(const Audio& audio, const QString& settings = "")
{
    std::string text;
    for (const std::string& each : describe(recordingOf(audio, settingsOf(settings))->findings())) {
        text += each + "; ";
    }
    return text;
}

inline std::string stereoWavOf(const Audio& left, const Audio& right)
{
    std::vector<float> both;
    for (Index n = 0; n < left.size(); ++n) {
        both.insert(both.end(), {left.samples[n], right.samples[n]});
    }
    return wavOf(both, 2, left.rate);
}

/// Writes two channels and reads them as one.
inline Source readStereo(const Audio& left, const Audio& right, const QString& settings = "")
{
    const Folder folder;
    return readSource(folder.write("a.wav", stereoWavOf(left, right)), settingsOf(settings));
}

} // namespace recitar::test
