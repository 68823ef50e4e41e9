#pragma once

#include "analysis/io/tracks/track_table.h"
#include "analysis/signal/lazy_audio.h"

// Where a track file leaves its meaning open. Each function adds to `warnings` what it assumed.
namespace recitar {

using Warnings = std::vector<std::string>;

/// Whole numbers that go far past the end of the audio are samples or milliseconds.
double secondsPerUnitOf(std::span<const double> times, const TableLayout& layout,
                        const LazyAudio& audio, Warnings& warnings);

/// For rows without classes. A tracker such as CREPE gives a pitch in every rest, and leaves it to
/// the confidence to say so.
void silenceDoubtfulPoints(std::vector<PitchPoint>& points, Warnings& warnings);

/// The spacing by which to join points. In a tracker's output a gap is a rest, but in a tier that
/// Praat has stylised it may be a held note.
PointSpacing spacingToJoinBy(const std::vector<PitchPoint>& points, bool pitchTier,
                             Warnings& warnings);

/// Where notes overlap, the later wins. Throws Error as trackFromPoints does.
PitchTrack trackFromNotes(std::vector<ListedNote> notes, const LazyAudio& audio,
                          Warnings& warnings);

} // namespace recitar
