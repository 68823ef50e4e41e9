#pragma once

#include "analysis/pipeline/graph/sound.h"

namespace recitar {

/// What the user should be told of an export.
using Notes = std::vector<std::string>;

struct ExportFile {
    std::filesystem::path path; ///< That of the last may be empty: it is then only measured.
    Sound sound;
    /// Whether it is one of the parts of a whole, such as stems. Only the last file may be none.
    /// They get one gain so that they still add up: the gain that brings the last file of the
    /// export to export.loudness.
    bool isPart = false;
    /// If there is one, the level goes by this and not by the sound's own.
    std::optional<double> peak;
    bool leftAlone = false; ///< It is not written, but counts for the level as if it were.
};

/// A file whose sound has been made, at its rate but not yet at its level.
struct RenderedFile {
    std::filesystem::path path;
    std::string history;
    bool isPart = false;
    bool leftAlone = false;
    LazyAudio audio;
    double peak = 0;
};

/// It holds nothing of the side that it was made from.
struct RenderedExport {
    std::vector<RenderedFile> files;
    SourceInfo info;
    Settings settings;
    int rate = 0; ///< Of the sounds as they were made.
};

/// The first half of exportSounds().
RenderedExport renderExport(const std::vector<ExportFile>& files, const SourceInfo& like,
                            const Settings& settings, const Progress& progress = {});

/// The second half, for exports that share one gain. It goes by the settings of the first.
Notes writeExports(std::span<const RenderedExport> together, const Progress& progress = {});

/// The description of a file of this sound, whose cue points follow its cut, its stretch and its
/// splice.
SourceInfo infoOf(const Sound& sound, SourceInfo info, const Settings& settings);

/// The one way from sound to audio files. It renders the `files` together and once, over their cut
/// if they have one, and then writes them in order, each whole or not at all. A file has the
/// container that its extension names, the sample format and tags of `like`, and the rate and the
/// level that the settings ask for. Throws Error, naming file and cause.
Notes exportSounds(const std::vector<ExportFile>& files, const SourceInfo& like,
                   const Settings& settings, const Progress& progress = {});

} // namespace recitar
