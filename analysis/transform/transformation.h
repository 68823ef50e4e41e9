#pragma once

#include "analysis/transform/frames/anchors.h"
#include "analysis/transform/frames/passage.h"
#include "analysis/transform/settings.h"

namespace recitar {

/// The settings of Stage::Transform.
std::vector<Setting> transformSettings();

/// Whether the settings ask for any transformation, even if it is bypassed.
bool asksForTransformation(const Settings& settings);

/// The samples of a sound that the settings transform; there may be none.
SampleRange transformedSpan(const LazyAudio& sound, const Settings& settings);

/// The file of a blend, read with the settings `standard`, at the `rate` of the first sound. Throws
/// Error, naming file and cause.
Audio readSecondSound(const std::string& path, int rate, const Settings& standard,
                      const Progress& progress);

/// Renders any span of a transformed sound: cross-synthesis, then interpolation, then pitch and
/// formants. A sample is the same in whatever span it is made. It is immutable, so threads share
/// it.
class Transformation {
public:
    /// Pieces that begin at the multiples of this spend little on the run-up from an anchor.
    static constexpr Index pieceFrames = 4 * transform::anchorFrames;

    struct Sounds {
        std::shared_ptr<const Audio> original;
        std::shared_ptr<const PitchTrack> track;
        LazyAudio::Reader
            restored; ///< If there is one, it is transformed in place of the original.
        std::shared_ptr<const Audio> crossSound; ///< Either may be null.
        std::shared_ptr<const Audio> morphSound;
    };

    /// Throws UsageError if the span holds no sample.
    Transformation(const Sounds& sounds, const Settings& settings, const Progress& progress);

    /// The samples that are transformed. The others are the input's.
    SampleRange span() const { return m_span; }

    /// Leaves out what lies beyond the file.
    Excerpt render(SampleRange span, const Progress& progress) const;

    /// That of the output in a frame, as far as it follows from the track; else 0.
    double pitchHz(Index frame) const;

    /// The envelope at one time before the transformation, and as measured on its output. A caller
    /// that keeps that output can pass it as `rendered`.
    std::pair<Spectrum, Spectrum> envelopesAt(double seconds, const Progress& progress,
                                              const LazyAudio::Reader& rendered = {}) const;

private:
    Settings m_settings;
    SampleRange m_file;
    SampleRange m_span;
    transform::PitchedAudio m_input;
    std::optional<transform::PitchedAudio> m_output; ///< None if the sound is passed through.
};

} // namespace recitar
