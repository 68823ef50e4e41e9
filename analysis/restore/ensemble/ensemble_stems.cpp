#include "analysis/restore/ensemble/ensemble_stems.h"

#include "analysis/restore/harmonic/cells.h"
#include "analysis/restore/harmonic/engine.h"
#include "analysis/restore/harmonic/partials.h"
#include "analysis/restore/separation.h"
#include "analysis/signal/math/kernels.h"

#include <algorithm>
#include <utility>

namespace recitar {
namespace {

/// A singer's share of what is no harmonic goes by the power of his harmonics this near. Wider
/// gives more of it to the louder singer.
constexpr double shareHz = 40;
/// Far from any harmonic, and in a consonant, those who sound share alike. This is their weight
/// against the noise floor.
constexpr float soundingWeight = 1;

/// In each frame, the first of the tracks with the highest class. Unlike leadingTrack(), a frame
/// depends on no other.
PitchTrack unionOf(const PitchTracks& tracks)
{
    PitchTrack all;
    for (const PitchTrack* track : tracks) {
        all.resize(std::max(all.size(), track->size()));
        for (std::size_t i = 0; i < track->size(); ++i) {
            all[i] = (*track)[i].voicing > all[i].voicing ? (*track)[i] : all[i];
        }
    }
    return all;
}

/// How much a track claims of a frame that is not near its harmonics: most for a consonant.
float claimOf(const PitchTrack& track, double seconds)
{
    constexpr Index reach = 8;
    float claim = 1e-4F;
    for (Index frame = frameAt(seconds) - reach; frame <= frameAt(seconds) + reach; ++frame) {
        const Voicing voicing = frameOrSilence(track, frame).voicing;
        claim += voicing == Voicing::Unvoiced ? 0.3F : voicing == Voicing::Voiced ? 0.05F : 0;
    }
    return claim;
}

/// Each singer gets his own harmonics, and a share of the rest of `voice`, over `span`.
std::vector<Excerpt> shareOut(const Excerpt& voice, const Recording& recording,
                              const PitchTracks& singers, std::span<const Excerpt> partials,
                              SampleRange span)
{
    VoiceTransforms transforms(recording);
    ShortTime& full = transforms.full;
    const FrameRange frames = full.framesOver(span);
    ComplexGrid rest = full.analyse(voice, frames);
    const Grid floor =
        recording.noiseFloor().over(frames, full.hopSeconds(), full.binCount(), full.binHz());
    std::vector<ComplexGrid> harmonics;
    std::vector<Grid> weights;
    Grid total(rest.rows(), rest.columns());
    for (std::size_t singer = 0; singer < singers.size(); ++singer) {
        const ComplexGrid& own =
            harmonics.emplace_back(transforms.low.analyse(partials[singer], frames));
        const Grid near = smoothedInFrequency(powerOf(own), shareHz / full.binHz());
        Grid& weight = weights.emplace_back(rest.rows(), rest.columns());
        for (Index row = 0; row < rest.rows(); ++row) {
            const float claim =
                soundingWeight * claimOf(*singers[singer], static_cast<double>(frames.begin + row) *
                                                               full.hopSeconds());
            for (Index bin = 0; bin < rest.columns(); ++bin) {
                const bool low = bin < own.columns();
                weight(row, bin) = claim * floor(row, bin) + (low ? near(row, bin) : 0) + 1e-30F;
                total(row, bin) += weight(row, bin);
                rest(row, bin) -= low ? own(row, bin) : 0;
            }
        }
    }
    std::vector<Excerpt> apart;
    for (std::size_t singer = 0; singer < singers.size(); ++singer) {
        ComplexGrid bins = rest;
        for (Index row = 0; row < rest.rows(); ++row) {
            for (Index bin = 0; bin < rest.columns(); ++bin) {
                bins(row, bin) *= weights[singer](row, bin) / total(row, bin);
                bins(row, bin) +=
                    bin < harmonics[singer].columns() ? harmonics[singer](row, bin) : 0;
            }
        }
        apart.push_back(full.synthesise(bins, frames.begin, span));
    }
    return apart;
}

} // namespace

EnsembleStems separateEnsemble(const Recording& recording, std::span<const Line> lines,
                               const Settings& settings, SampleRange span, bool voiceOnly,
                               const Progress& progress)
{
    PitchTracks tracks;
    for (const Line& line : lines) {
        tracks.push_back(line.track.get());
    }
    std::vector<Excerpt> partials;
    const auto voiceOver = [&](SampleRange inside) {
        const SampleRange needed = partialsInput(recording, inside);
        partials = harmonicParts(recording, tracks, needed, progress);
        Excerpt sum(needed);
        for (const Excerpt& part : partials) {
            sum.add(needed.begin, part.samples);
        }
        return voiceAround(sum, recording, unionOf(tracks), settings, inside, progress);
    };
    const ShortTime full = VoiceTransforms(recording).full;
    const SampleRange under = full.samplesUnder(full.framesOver(span));
    const StemSet wide = separateWith(voiceOver, recording, settings, under, voiceOnly, progress);

    EnsembleStems stems{
        {wide.voice.part(span), voiceOnly ? Excerpt() : wide.accompaniment.part(span)}};
    stems.apart = shareOut(wide.voice, recording, tracks, partials, span);
    // An instrument is lifted out as a singer is, or the singers would keep its attacks.
    for (std::size_t i = 0; i < lines.size(); ++i) {
        if (lines[i].isInstrument) {
            const Excerpt played = std::exchange(stems.apart[i], Excerpt(span));
            addScaled(std::span(stems.together.voice.samples), played.samples.data(), -1.0F);
            if (!voiceOnly) {
                stems.together.accompaniment.add(span.begin, played.samples);
            }
        }
    }
    return stems;
}

PitchTrack leadingTrack(const PitchTracks& tracks)
{
    PitchTrack leading = unionOf(tracks);
    const PitchTrack* current = tracks.front();
    for (Index i = 0; i < std::ssize(leading); ++i) {
        for (const PitchTrack* track : tracks) {
            current = !frameOrSilence(*current, i).voiced() ? track : current;
        }
        leading[i] = frameOrSilence(*current, i).voiced() ? (*current)[i] : leading[i];
    }
    return leading;
}

} // namespace recitar
