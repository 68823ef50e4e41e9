#include "analysis/track/track.h"
#include "analysis/signal/lazy_audio.h"

namespace recitar {

Index frameCount(const Audio& audio)
{
    return frameCount(LazyAudio(audio));
}

Index frameCount(const LazyAudio& audio)
{
    return static_cast<Index>(audio.seconds() / frameSeconds + 1e-6) + 1;
}

double pitchAt(const PitchTrack& track, double seconds)
{
    const double position = seconds / frameSeconds;
    const double below = std::floor(position);
    const PitchFrame before = frameOrSilence(track, static_cast<Index>(below));
    const PitchFrame after = frameOrSilence(track, static_cast<Index>(below) + 1);
    if (before.voiced() && after.voiced()) {
        return std::lerp(double{before.pitchHz}, double{after.pitchHz}, position - below);
    }
    return position - below < 0.5 ? before.pitchHz : after.pitchHz;
}

std::vector<FrameRange> runsOf(const PitchTrack& track, Voicing voicing)
{
    std::vector<FrameRange> runs;
    for (Index i = 0; i < std::ssize(track); ++i) {
        if (track[i].voicing != voicing) {
            continue;
        }
        if (runs.empty() || runs.back().end != i) {
            runs.push_back({i, i});
        }
        ++runs.back().end;
    }
    return runs;
}

std::string_view voicingName(Voicing voicing)
{
    constexpr std::array<std::string_view, 3> names{"silent", "unvoiced", "voiced"};
    return names.at(static_cast<std::size_t>(voicing));
}

} // namespace recitar
