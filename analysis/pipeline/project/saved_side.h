#pragma once

#include "analysis/pipeline/side/side.h"

// A project is a side on disk. Neither reading nor writing one touches its audio.
namespace recitar {

struct SavedSide {
    Side side; ///< Its paths are absolute here, and relative to the project in the file.
    std::optional<ProjectView> view;
    /// What reading has to tell, such as settings that it does not know. Not saved.
    std::vector<std::string> warnings;
    /// The settings of steps that are newer than the file, and so are off or at an earlier version.
    /// Not saved.
    std::vector<Setting> newerSettings;

    /// Adds a warning if a track goes on after this many seconds of audio at the side's own speed.
    void warnIfTrackOutlasts(double seconds);
    /// Names that file in the warnings. If the audio is not where the side says, but a file of its
    /// name lies beside that one, takes it.
    void wasReadFrom(const std::filesystem::path& path);
};

/// Throws Error, naming file and cause, also for a newer version.
SavedSide readSide(const std::filesystem::path& path);

/// Writes whole or not at all, and never over a file that the side reads. Throws Error, naming file
/// and cause.
void writeSide(const std::filesystem::path& path, const SavedSide& saved);

/// As 64 hex digits, for archives. Throws Error, naming file and cause.
std::string sha256OfFile(const std::filesystem::path& path, const Progress& progress = {});

/// Compares the file at audioPath with audioHash.
AudioState checkAudio(const Side& side, const Progress& progress = {});

// The text of the file. `folder` is the absolute one that it lies in. Messages do not name it.
SavedSide parseSide(std::string_view text, const std::filesystem::path& folder);
std::string sideAsJson(const SavedSide& saved, const std::filesystem::path& folder);

/// Those of `declared` that a project would gain by: versions that are not the newest, and steps
/// that are off because the project does not name them.
std::vector<Setting> newerThan(const Settings& settings, std::span<const Setting> declared,
                               const std::function<bool(const Setting&)>& isNamed);

} // namespace recitar
