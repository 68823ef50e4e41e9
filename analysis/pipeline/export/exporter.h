#pragma once

#include "analysis/pipeline/graph/sound.h"

namespace recitar {

/// What the user should be told of an export.
using Notes = std::vector<std::string>;

struct ExportFile {
    std::filesystem::path path; ///< That of the last may be empty: it is then only measured.
    Sound sound;
    /// Whether it is one of the parts of a whole, such as stems. These come first, and get one gain
    /// so that they still add up: the gain that brings the last file of the export to
    /// export.loudness.
    bool isPart = false;
    /// If there is one, the level goes by this and not by the sound's own.
    std::optional<double> peak;
};

/// The one way from sound to audio files. It renders the `files` together and once, over their cut
/// if they have one, and then writes them in order, each whole or not at all. A file has the
/// container that its extension names, the sample format and tags of `like`, and the rate and the
/// level that the settings ask for. Throws Error, naming file and cause.
Notes exportSounds(const std::vector<ExportFile>& files, const SourceInfo& like,
                   const Settings& settings, const Progress& progress = {});

} // namespace recitar
