#pragma once

#include "analysis/io/tracks/labels.h"
#include "analysis/pipeline/batch/input.h"
#include "analysis/pipeline/graph/graph.h"
#include "analysis/pipeline/project/saved_side.h"
#include "analysis/signal/lazy_audio.h"

namespace recitar {

/// An audio file or a project, read and ready for work that no person watches.
struct OpenedSide {
    /// Its track is the pitch file's, or else the project's. If the options make a project's track
    /// stale, only the frames that a person set count.
    Graph graph;
    std::vector<Label> labels;
    std::vector<std::string> warnings; ///< Of all the files.

    /// After the tracker, if the track waits for it, and with the classes of the labels.
    Graph tracked(const Progress& progress = {}) const;
    /// The same with one voice: that of this number, from 1, or else whichever leads. With
    /// `asItsStem`, a numbered one of several also takes the place of the recording. Throws Error
    /// if the side has no such voice.
    Graph following(std::optional<std::size_t> voice, bool asItsStem,
                    const Progress& progress = {}) const;
};

/// Reads every file and analyses nothing. Throws Error, naming file and cause.
OpenedSide openSide(const std::filesystem::path& path, const InputOptions& options,
                    const Progress& progress = {});

/// The same for a side that is in memory. Messages call it `path`.
OpenedSide openSide(SavedSide saved, const std::filesystem::path& path, const InputOptions& options,
                    const Progress& progress = {});

/// Every file that openSide() or the work after it may read, the audio first, and the audio that a
/// project names even if the options replace it. No output may be one of them. It reads no audio.
std::vector<std::filesystem::path> inputsOf(const std::filesystem::path& path,
                                            const InputOptions& options);

/// A warning, or none: whether the tracker finds singing after the end of a track that was given.
std::vector<std::string> warnIfSingerGoesOn(const std::filesystem::path& trackPath,
                                            double endSeconds, const LazyAudio& audio,
                                            const Settings& settings, const Progress& progress);

} // namespace recitar
