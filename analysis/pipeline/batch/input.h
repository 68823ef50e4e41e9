#pragma once

#include "analysis/io/audio/audio_file.h"

namespace recitar {

/// What to take from elsewhere than the input file.
struct InputOptions {
    /// By name, as in `--set`. They go over `defaults`, or over a project's settings.
    std::map<std::string, std::string> settings;
    std::filesystem::path pitchFile;  ///< If not empty, the track to use.
    std::filesystem::path labelsFile; ///< If not empty, the classes to use.
    std::filesystem::path audioFile;  ///< If not empty, the audio to use for a project.
    Settings defaults;                ///< For an input that is no project.
    /// By name, over those of the audio and of a project. An empty text takes a tag away.
    std::map<std::string, std::string> tags;
    /// Other files that the settings came from, such as a preset. No output may be one of them.
    std::vector<std::filesystem::path> alsoRead;
    /// The tracks of further voices, after that of `pitchFile`. Given tracks are all the voices
    /// there are.
    std::vector<std::filesystem::path> furtherPitchFiles;

    /// `base` with `settings` applied. Throws UsageError for a wrong name or value.
    Settings over(Settings base) const;
    Settings over() const { return over(defaults); }
};

} // namespace recitar
