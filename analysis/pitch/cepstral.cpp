#include "analysis/pitch/cepstral.h"

#include "analysis/base/parallel.h"
#include "analysis/pitch/segmentation.h"
#include "analysis/signal/spectrum.h"

#include <numbers>

namespace recitar {
namespace {

constexpr Setting lowestSetting{
    .name = "cepstral.lowest",
    .label = "Lowest pitch",
    .stage = Stage::Pitch,
    .unit = "Hz",
    .minimum = 40,
    .maximum = 1000,
    .initial = "83",
    .appliesWhen = "tracker=cepstral",
    .help = "The bottom of the search; the window should hold two periods of it",
};
constexpr Setting highestSetting{
    .name = "cepstral.highest",
    .label = "Highest pitch",
    .stage = Stage::Pitch,
    .unit = "Hz",
    .minimum = 100,
    .maximum = 1600,
    .initial = "606",
    .appliesWhen = "tracker=cepstral",
    .help = "The top of the search; raise it for a soprano",
    .exceeds = &lowestSetting,
};
constexpr Setting windowSetting{
    .name = "cepstral.window",
    .label = "Window",
    .stage = Stage::Pitch,
    .unit = "s",
    .minimum = 0.01,
    .maximum = 0.11,
    .initial = "0.0256",
    .appliesWhen = "tracker=cepstral",
    .help = "Longer windows resist noise; shorter ones follow a fast pitch",
};
constexpr Setting bandSetting{
    .name = "cepstral.band",
    .label = "Band",
    .stage = Stage::Pitch,
    .unit = "Hz",
    .minimum = 2000,
    .maximum = 10000,
    .initial = "5000",
    .appliesWhen = "tracker=cepstral",
    .help = "The weight of the log spectrum falls to nothing at this frequency",
};
constexpr Setting varianceSetting{
    .name = "cepstral.variance",
    .label = "Variance",
    .stage = Stage::Pitch,
    .unit = "Hz²",
    .minimum = 0.1,
    .maximum = 1000,
    .initial = "20",
    .appliesWhen = "tracker=cepstral",
    .help = "Five frames are voiced when their pitches stray less than this from a line",
};
constexpr Setting gapSetting{
    .name = "cepstral.gap",
    .label = "Longest gap",
    .stage = Stage::Pitch,
    .unit = "s",
    .minimum = 0,
    .maximum = 0.2,
    .initial = "0.0128",
    .appliesWhen = "tracker=cepstral",
    .help = "Gaps in the voice up to this long are interpolated",
};

constexpr double resolutionSeconds = 0.025e-3;
/// The height of the cepstral peak, in nepers, that counts as half certain.
constexpr float halfStrengthPeak = 0.12F;
/// Bins further below the strongest hold only rounding, whose pattern may be periodic.
constexpr float deepestPower = 1e-10F;

/// Miller's cepstrum (1973, 3.1), taken from the bins of the band at the recording's own rate.
class CepstrumAnalyser {
public:
    CepstrumAnalyser(int rate, const Settings& settings)
        : m_spectra(rate, settings.number(windowSetting)), m_fft(fftSize(settings))
    {
        const double bandHz = std::min(settings.number(bandSetting), rate / 2.0);
        m_weights.resize(static_cast<std::size_t>(bandHz / m_spectra.stepHz()));
        for (Index k = 0; k < std::ssize(m_weights); ++k) {
            const double hz = static_cast<double>(k) * m_spectra.stepHz();
            m_weights[k] = static_cast<float>(1 + std::cos(std::numbers::pi * hz / bandHz));
        }
        m_cepstrum.windowSeconds = settings.number(windowSetting);
        m_cepstrum.stepSeconds = 1 / (m_spectra.stepHz() * static_cast<double>(m_fft.size()));
        const auto [lowestHz, highestHz] =
            std::minmax({settings.number(lowestSetting), settings.number(highestSetting)});
        const double longest = (static_cast<double>(m_fft.size()) / 2 - 2) * m_cepstrum.stepSeconds;
        m_cepstrum.searchToSeconds = std::min(1 / lowestHz, longest);
        m_cepstrum.searchFromSeconds = std::min(1 / highestHz, m_cepstrum.searchToSeconds);
        m_cepstrum.values.resize(
            std::min(positionOf(1.15 * m_cepstrum.searchToSeconds) + 2, m_fft.size() / 2));
    }

    Index reach() const { return m_spectra.windowLength(); }

    /// A ripple of ±2H nepers in the spectrum gives a peak of H. It lasts until the next call.
    const PitchCepstrum& analyse(const Excerpt& sound, Index centre)
    {
        const auto power = m_spectra.power(sound.samples, centre - sound.start);
        const float floor = std::max(std::ranges::max(power) * deepestPower, 1e-24F);
        const auto bins = m_fft.bins();
        std::ranges::fill(bins, 0.0F);
        const auto count = static_cast<float>(m_weights.size());
        float mean = 0;
        for (std::size_t k = 0; k < m_weights.size(); ++k) {
            bins[k] = 0.5F * std::log(std::max(power[k], floor) / floor);
            mean += bins[k].real() * m_weights[k] / count;
        }
        const float scale = static_cast<float>(m_fft.size()) / (2 * count);
        for (std::size_t k = 0; k < m_weights.size(); ++k) {
            bins[k] = (bins[k].real() - mean) * m_weights[k] * scale;
        }
        m_fft.inverse();
        std::copy_n(m_fft.time().begin(), m_cepstrum.values.size(), m_cepstrum.values.begin());
        const float bestHz = candidates().front().pitchHz;
        m_cepstrum.peakSeconds = bestHz > 0 ? 1 / bestHz : 0;
        return m_cepstrum;
    }

    /// The spectrum that the last cepstrum came from.
    Spectrum weighted()
    {
        m_fft.forward();
        // The weights have a mean of 1, and so a top of 2.
        const float toDb = 20 / std::numbers::ln10_v<float> * static_cast<float>(m_weights.size()) /
                           static_cast<float>(m_fft.size());
        Spectrum spectrum{m_spectra.stepHz()};
        for (const std::complex<float> bin : m_fft.bins().first(m_weights.size())) {
            spectrum.levelDb.push_back(toDb * bin.real());
        }
        return spectrum;
    }

    /// The highest peaks of the last cepstrum, each placed by a parabola.
    Candidates candidates() const
    {
        Candidates best{};
        const std::vector<float>& values = m_cepstrum.values;
        const Index last = positionOf(m_cepstrum.searchToSeconds);
        for (Index n = positionOf(m_cepstrum.searchFromSeconds); n <= last; ++n) {
            const float rise = values[n] - values[n - 1];
            const float fall = values[n] - values[n + 1];
            const float square = values[n] * values[n];
            const float strength = square / (square + halfStrengthPeak * halfStrengthPeak);
            if (values[n] <= 0 || rise <= 0 || fall < 0 || strength <= best.back().strength) {
                continue;
            }
            const double position = static_cast<double>(n) + 0.5 * (rise - fall) / (rise + fall);
            best.back() = {static_cast<float>(1 / (position * m_cepstrum.stepSeconds)), strength};
            std::ranges::sort(best, std::greater(), &Candidate::strength);
        }
        return best;
    }

private:
    Index fftSize(const Settings& settings) const
    {
        const double finest = std::max(1 / resolutionSeconds, 4 * settings.number(bandSetting));
        return fastFftSize(std::llround(finest / m_spectra.stepHz()));
    }

    Index positionOf(double seconds) const
    {
        return std::llround(seconds / m_cepstrum.stepSeconds);
    }

    SpectrumAnalyser m_spectra;
    RealFft m_fft;
    std::vector<float> m_weights;
    PitchCepstrum m_cepstrum;
};

Excerpt soundAround(const Recording& recording, FrameRange frames, Index reach)
{
    const LazyAudio& audio = recording.recorded();
    const SampleRange centres{audio.sampleAt(frameTime(frames.begin)),
                              audio.sampleAt(frameTime(frames.end))};
    return recording.cleaned(centres.widened(reach));
}

} // namespace

std::span<const Setting> cepstralSettings()
{
    static constexpr std::array all{lowestSetting, highestSetting,  windowSetting,
                                    bandSetting,   varianceSetting, gapSetting};
    return all;
}

PitchCepstrum pitchCepstrum(const Recording& recording, Index frame, const Settings& settings)
{
    CepstrumAnalyser analyser(recording.rate(), settings);
    PitchCepstrum cepstrum =
        analyser.analyse(soundAround(recording, {frame, frame + 1}, analyser.reach()),
                         recording.recorded().sampleAt(frameTime(frame)));
    cepstrum.weighted = analyser.weighted();
    return cepstrum;
}

PitchAnalysis trackCepstral(const Recording& recording, const Settings& settings,
                            const Progress& progress)
{
    checkRange(highestSetting, settings);
    const Index count = frameCount(recording.recorded());
    std::vector<Candidates> candidates(count);
    std::vector<float> estimatesHz(count);
    forEachPiece({0, count}, 256, progress, [&](FrameRange frames) {
        CepstrumAnalyser analyser(recording.rate(), settings);
        const Excerpt sound = soundAround(recording, frames, analyser.reach());
        for (Index i = frames.begin; i < frames.end; ++i) {
            analyser.analyse(sound, recording.recorded().sampleAt(frameTime(i)));
            candidates[i] = analyser.candidates();
            estimatesHz[i] = candidates[i].front().pitchHz;
        }
    });

    const auto longestGap = static_cast<Index>(settings.number(gapSetting) / frameSeconds + 1e-6);
    PitchTrack track = segment(
        estimatesHz, {.varianceHz2 = settings.number(varianceSetting), .longestGap = longestGap});
    // A tall peak speaks for a voiced frame and against a silent one.
    for (Index i = 0; i < count; ++i) {
        const float strength = candidates[i].front().strength;
        track[i].confidence =
            track[i].voiced() ? std::sqrt(track[i].confidence * strength) : 1 - strength * strength;
    }
    return {std::move(track), std::move(candidates)};
}

std::vector<StagedFrame> pitchStages(const PitchAnalysis& analysis, const PitchTrack& track,
                                     const Settings& settings)
{
    std::vector<float> estimatesHz(track.size());
    for (std::size_t i = 0; i < std::min(track.size(), analysis.candidates.size()); ++i) {
        estimatesHz[i] = analysis.candidates[i].front().pitchHz;
    }
    const PitchTrack first =
        segment(estimatesHz, {.varianceHz2 = settings.number(varianceSetting), .longestGap = 0});
    std::vector<StagedFrame> stages;
    for (Index i = 0; i < std::ssize(track); ++i) {
        const PitchFrame found = frameOrSilence(analysis.track, i);
        // A track that was given can differ from the tracker's without saying who changed it.
        const bool changed =
            track[i].voicing != found.voicing || std::abs(track[i].pitchHz - found.pitchHz) > 0.01F;
        stages.push_back({estimatesHz[i], track[i].manual || changed ? PitchStage::Manual
                                          : first[i].voiced()        ? PitchStage::FirstPass
                                          : found.voiced()           ? PitchStage::SecondPass
                                                                     : PitchStage::None});
    }
    return stages;
}

std::string_view stageName(PitchStage stage)
{
    constexpr std::array names{"none", "first-pass", "second-pass", "manual"};
    return names.at(static_cast<std::size_t>(stage));
}

} // namespace recitar
