#include "analysis/transform/frames/edited_voice.h"

#include "analysis/signal/math/kernels.h"
#include "analysis/transform/frames/grains.h"

#include <algorithm>
#include <cmath>

namespace recitar::transform {
namespace {

/// An edit comes in and goes out over this, inside its span.
constexpr double rampSeconds = 0.02;
/// Further up, what lies in a valley is more noise than voice.
constexpr float mostEditBoostDb = 40;
constexpr Index mostAveraged = 24;

double shareAt(const EnvelopeEdit& edit, Index frame)
{
    const double inside =
        std::min(frameTime(frame) - edit.fromSeconds, edit.toSeconds - frameTime(frame));
    return std::clamp(inside / rampSeconds, 0.0, 1.0);
}

Spectrum editedAt(Spectrum envelope, const EnvelopeEdits& edits, Index frame)
{
    for (const EnvelopeEdit& edit : edits) {
        if (const double share = shareAt(edit, frame); share > 0) {
            envelope = edited(envelope, edit.points, share);
        }
    }
    return envelope;
}

} // namespace

Excerpt editedVoice(const PitchedAudio& voice, const EnvelopeEdits& edits, SampleRange span,
                    const Progress& progress)
{
    const auto isEdited = [&](Index frame) {
        return std::ranges::any_of(edits,
                                   [&](const auto& edit) { return shareAt(edit, frame) > 0; });
    };
    FrameRange changed;
    const FrameRange frames = framesOver(span, voice.rate);
    for (Index frame = frames.begin; frame < frames.end; ++frame) {
        changed = isEdited(frame) ? changed.joined({frame, frame + 1}) : changed;
    }
    Excerpt result = voice.read(span, progress);
    if (changed.empty()) {
        return result;
    }
    // Only the difference passes through the grains, so the rest keeps its very samples.
    const SampleRange reached =
        SampleRange{centreOf(changed.begin, voice.rate), centreOf(changed.end, voice.rate)}
            .widened(std::llround(editSpreadSeconds * voice.rate))
            .within(span);
    const FrameRange run = framesOver(reached, voice.rate);
    const Settings standard;
    Passage passage(voice, run, progress);
    Envelopes envelopes(passage, standard, progress);
    Grains grains(voice.rate, reached);
    for (Index frame = run.begin; frame < run.end; ++frame) {
        progress.check();
        Grain grain =
            grains.analyse(passage.samples(), frame, grainSecondsAt(voice.knownPitchHz(frame)));
        if (!isEdited(frame)) {
            grains.add(grain.silenced());
            continue;
        }
        const Spectrum own = envelopes.at(frame);
        Spectrum change = editedAt(own, edits, frame);
        addScaled(change.levelDb, own.levelDb.data(), -1);
        for (std::size_t k = 0; k < grain.bins.size(); ++k) {
            const float db =
                std::min(change.at(static_cast<double>(k) * grain.stepHz), mostEditBoostDb);
            grain.bins[k] *= db == 0 ? 0 : static_cast<float>(dbToGain(db) - 1);
        }
        grains.add(grain);
    }
    result.add(reached.begin, grains.finish().samples);
    return result;
}

std::map<Index, Spectrum> someEnvelopes(const PitchedAudio& voice, FrameRange frames,
                                        const Progress& progress)
{
    // The ramps would show an edit as less than it is.
    const FrameRange inner =
        frames.widened(-std::min(frameAt(rampSeconds) + 1, (frames.size() - 1) / 2));
    std::vector<Index> all;
    std::vector<Index> pitched;
    for (Index frame = inner.begin; frame < inner.end; ++frame) {
        (voice.knownPitchHz(frame) > 0 ? pitched : all).push_back(frame);
    }
    const std::vector<Index>& some = pitched.empty() ? all : pitched;
    const Index count = std::min(std::ssize(some), mostAveraged);
    const Settings standard;
    std::map<Index, Spectrum> envelopes;
    for (Index i = 0; i < count; ++i) {
        const Index frame = some[(2 * i + 1) * std::ssize(some) / (2 * count)];
        Passage passage(voice, {frame, frame + 1}, progress);
        envelopes[frame] = Envelopes(passage, standard, progress.quiet()).at(frame);
    }
    return envelopes;
}

Spectrum meanEnvelope(const std::map<Index, Spectrum>& envelopes, const EnvelopeEdits& edits)
{
    Spectrum mean{Envelopes::stepHz};
    for (const auto& [frame, own] : envelopes) {
        mean.levelDb.resize(own.levelDb.size());
        addScaled(mean.levelDb, editedAt(own, edits, frame).levelDb.data(),
                  1 / static_cast<float>(envelopes.size()));
    }
    return mean;
}

} // namespace recitar::transform
