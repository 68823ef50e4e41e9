#pragma once

#include "analysis/repair/recording.h"
#include "analysis/transform/frames/passage.h"

#include <mutex>

namespace recitar {

class Transformation;

/// The settings of Stage::Transform.
std::vector<Setting> transformSettings();

/// Whether the settings ask for any transformation, even if it is bypassed.
bool asksForTransformation(const Settings& settings);

/// Reads second sounds at the input's rate, and remembers the last few until their files change,
/// so that turning a knob does not read them again. Threads may share it.
class SecondSounds {
public:
    /// Throws Error, naming file and cause.
    std::shared_ptr<const Audio> read(const std::string& path, int rate, const Progress& progress);

private:
    std::mutex m_mutex;
    std::vector<std::pair<std::string, std::shared_ptr<const Audio>>> m_known;
};

/// The envelope at one time, before a transformation and measured on its output.
struct EnvelopeChange {
    Spectrum before;
    Spectrum after;
};

/// Renders any span of a transformed sound: cross-synthesis, then interpolation, then pitch and
/// formants. A sample is the same in whatever span it is made, on any number of threads. It is
/// immutable and holds all it needs, so jobs can share it.
class Transformer {
public:
    /// Throws Error if a second sound cannot be read, or the span holds no sample. A caller that
    /// keeps the restoration can pass it as `restored`; otherwise it is rendered as it is needed.
    Transformer(const std::shared_ptr<const Recording>& recording,
                const std::shared_ptr<const PitchTrack>& track, const Settings& settings,
                SecondSounds& secondSounds, const Progress& progress = {},
                const LazyAudio::Reader& restored = {});

    /// The samples that are transformed. The others are the input's.
    SampleRange span() const;

    /// Long spans run on all cores.
    Excerpt render(SampleRange span, const Progress& progress = {}) const;
    /// The whole file.
    Audio render(const Progress& progress = {}) const;

    /// A caller that keeps what render() gave can pass it as `rendered`.
    EnvelopeChange envelopesAt(double seconds, const Progress& progress = {},
                               const LazyAudio::Reader& rendered = {}) const;

private:
    int m_rate;
    SampleRange m_file;
    std::shared_ptr<const Transformation> m_made;
};

} // namespace recitar
