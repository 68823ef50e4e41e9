#include "analysis/restore/harmonic/engine.h"

#include "analysis/restore/harmonic/cells.h"
#include "analysis/restore/harmonic/model/gain_network.h"
#include "analysis/restore/harmonic/partials.h"

namespace recitar {
namespace {

bool restsThroughout(const PitchTrack& track, SampleRange span, int rate)
{
    // The voice fades out within 50 ms, and a window spreads it a little further.
    constexpr double marginSeconds = 0.15;
    const FrameRange frames{frameAt(static_cast<double>(span.begin) / rate - marginSeconds),
                            frameAt(static_cast<double>(span.end) / rate + marginSeconds)};
    for (Index frame = frames.begin; frame < frames.end; ++frame) {
        if (frameOrSilence(track, frame).voicing != Voicing::Silent) {
            return false;
        }
    }
    return true;
}

} // namespace

SampleRange partialsInput(const Recording& recording, SampleRange span)
{
    const VoiceTransforms transforms(recording);
    return transforms.low.samplesUnder(transforms.framesFor(span));
}

Excerpt harmonicVoice(const Recording& recording, const PitchTrack& track, const Settings& settings,
                      SampleRange span, const Progress& progress)
{
    return voiceAround(harmonicPart(recording, track, partialsInput(recording, span), progress),
                       recording, track, settings, span, progress);
}

Excerpt voiceAround(const Excerpt& partials, const Recording& recording, const PitchTrack& track,
                    const Settings& settings, SampleRange span, const Progress& progress)
{
    VoiceTransforms transforms(recording);
    ShortTime& full = transforms.full;

    // Blocks that fit the processor's cache.
    const Index blockSize = 128 * full.hop();
    Excerpt voice(span);
    for (Index first = span.begin; first < span.end; first += blockSize) {
        progress.check();
        const SampleRange block = SampleRange{first, first + blockSize}.within(span);
        if (!restsThroughout(track, block, recording.rate())) {
            VoiceCells cells =
                voiceCells(recording, track, partials, transforms.framesFor(block), transforms);
            if (settings.isOn(harmonicModelSetting)) {
                applyLearnedGains(recording, track, cells, transforms.low);
            }
            voice.add(first, full.synthesise(cells.voice, cells.frames.begin, block).samples);
        }
    }
    return voice;
}

} // namespace recitar
