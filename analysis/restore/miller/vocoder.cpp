#include "analysis/restore/miller/vocoder.h"

#include "analysis/restore/miller/cue.h"
#include "analysis/restore/miller/pulses.h"
#include "analysis/restore/miller/response.h"
#include "analysis/restore/miller/settings.h"
#include "analysis/signal/math/random.h"

namespace recitar {
namespace {

using namespace miller;

constexpr std::uint64_t noiseSeed = 1973;

/// A frame's share of the excitation: 1 at its centre, falling to 0 at its neighbours'.
double shareOf(Index frame, double seconds)
{
    return std::max(1 - std::abs(seconds - frameTime(frame)) / frameSeconds, 0.0);
}

/// What drives the responses over some frames.
class Excitation {
public:
    Excitation(const Recording& recording, const PitchTrack& track, const Settings& settings,
               std::span<const PhraseFade> byHand, FrameRange frames)
        : m_track(track), m_rate(recording.rate()), m_fades(settings.number(fadeSetting), byHand),
          m_onWholeSamples(settings.is(pulsesSetting, "whole")),
          m_pulses(pulseTimes(recording, track, m_fades, frames))
    {
    }

    /// The samples that hold a frame's share.
    static Index shareLength(const LazyAudio& audio)
    {
        return audio.sampleAt(2 * frameSeconds) + 2 * pulseReach + 4;
    }

    Index shareStart(Index frame) const
    {
        return std::llround(frameTime(frame - 1) * m_rate) - pulseReach - 1;
    }

    Cue cue(Index frame) const { return cueAt(m_track, frame, m_fades); }

    /// Fills `out`, which begins at sample `first`, with the share of a frame that sounds.
    void fill(std::span<float> out, Index first, Index frame, const Cue& cue) const
    {
        std::ranges::fill(out, 0.0F);
        const double end = frameTime(frame + 1);
        if (cue.voicing != Voicing::Voiced) {
            for (Index n = first; static_cast<double>(n) < end * m_rate; ++n) {
                const double polarity = randomUniform(noiseSeed, n) < 0.5 ? -1 : 1;
                out[n - first] = static_cast<float>(
                    polarity * cue.gain * shareOf(frame, static_cast<double>(n) / m_rate));
            }
            return;
        }
        const double whole = cue.gain * std::sqrt(m_rate / cue.pitchHz);
        for (auto pulse = std::ranges::upper_bound(m_pulses, frameTime(frame - 1));
             pulse != m_pulses.end() && *pulse < end; ++pulse) {
            const double height = whole * shareOf(frame, *pulse);
            if (m_onWholeSamples) {
                out[std::llround(*pulse * m_rate) - first] += static_cast<float>(height);
            } else {
                addPulse(out, *pulse * m_rate - static_cast<double>(first), height);
            }
        }
    }

private:
    const PitchTrack& m_track;
    int m_rate;
    Fades m_fades;
    bool m_onWholeSamples;
    std::vector<double> m_pulses;
};

Index frameOfSample(Index sample, int rate)
{
    return frameAt(static_cast<double>(sample) / rate);
}

} // namespace

std::span<const Setting> millerSettings()
{
    static constexpr std::array all{
        envelopeSetting,  lifterSetting, reverberationSetting, windowSetting, phaseSetting,
        smoothingSetting, lowCutSetting, extensionSetting,     fadeSetting,   pulsesSetting};
    return all;
}

Excerpt millerExcitation(std::span<const PhraseFade> fades, const Recording& recording,
                         const PitchTrack& track, const Settings& settings, SampleRange span)
{
    const FrameRange frames = FrameRange{frameOfSample(span.begin - pulseReach, recording.rate()),
                                         frameOfSample(span.end + pulseReach, recording.rate())}
                                  .widened(3);
    const Excitation excitation(recording, track, settings, fades, frames);
    Excerpt sum(span);
    std::vector<float> share(Excitation::shareLength(recording.recorded()));
    for (Index frame = frames.begin; frame < frames.end; ++frame) {
        if (const Cue cue = excitation.cue(frame); cue.voicing != Voicing::Silent) {
            excitation.fill(share, excitation.shareStart(frame), frame, cue);
            sum.add(excitation.shareStart(frame), share);
        }
    }
    return sum;
}

Excerpt millerVoice(const Recording& recording, const PitchTrack& track, const Settings& settings,
                    SampleRange span, const Progress& progress)
{
    return millerVoiceWith({}, recording, track, settings, span, progress);
}

Excerpt millerVoiceWith(std::span<const PhraseFade> fades, const Recording& recording,
                        const PitchTrack& track, const Settings& settings, SampleRange span,
                        const Progress& progress)
{
    const int rate = recording.rate();
    ArticulationAnalyser analyser(recording, track, settings, progress.quiet());
    ResponseDesigner designer(analyser, rate, settings);
    RealFft fft(analyser.fftSize());

    // A frame's output fills the transform: its excitation, spread by the response, in the middle.
    const Index excitationLength = Excitation::shareLength(recording.recorded());
    const Index lead =
        (fft.size() - excitationLength - designer.extent().size()) / 2 - designer.extent().begin;
    const FrameRange frames{frameOfSample(span.begin + lead + pulseReach - fft.size(), rate) - 1,
                            frameOfSample(span.end + lead + pulseReach, rate) + 4};
    const Excitation excitation(recording, track, settings, fades, frames);

    Excerpt voice(span);
    std::span<const std::complex<float>> gains;
    Index designed = -1;
    for (Index frame = frames.begin; frame < frames.end; ++frame) {
        progress.report(static_cast<double>(frame - frames.begin) /
                        static_cast<double>(frames.size()));
        const Cue cue = excitation.cue(frame);
        if (cue.voicing == Voicing::Silent) {
            continue;
        }
        if (cue.source != designed) {
            gains = designer.design(analyser.at(cue.source), cue.pitchHz);
            designed = cue.source;
        }
        const Index first = excitation.shareStart(frame) - lead;
        excitation.fill(fft.time(), first, frame, cue);
        fft.forward();
        std::ranges::transform(fft.bins(), gains, fft.bins().begin(), std::multiplies());
        fft.inverse();
        voice.add(first, fft.time());
    }
    return voice;
}

} // namespace recitar
