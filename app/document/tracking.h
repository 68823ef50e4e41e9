#pragma once

#include "analysis/pipeline/side/side.h"

namespace recitar {

/// What the tracker found on a side, which the frames that no person set came from.
class Tracking {
public:
    /// Before the tracker has run.
    explicit Tracking(int origin = 0) : m_origin(origin) {}
    /// Each line that was `found` goes to the voice whose track it resembles.
    Tracking(const PitchTracks& tracks, std::span<const PitchAnalysis> found, int origin);

    /// Tells one run of the tracker from another.
    int origin() const { return m_origin; }
    Tracking withOrigin(int origin) const;

    /// Empty until the tracker has run.
    std::span<const PitchAnalysis> lines() const;
    /// Null until then. A voice that it did not find is silent, with the first one's candidates.
    std::shared_ptr<const PitchAnalysis> of(std::size_t voice) const;

    /// What it found for the voices of `earlier`, which is `now` as it once was. That is all their
    /// frames but those set by a person, which may have been reverted since.
    std::vector<PitchAnalysis> withoutCorrections(const Side& earlier, const Side& now) const;

private:
    /// One for each voice, and a last one for any that a person has added. May be null.
    std::shared_ptr<const std::vector<PitchAnalysis>> m_found;
    int m_origin;
};

} // namespace recitar
