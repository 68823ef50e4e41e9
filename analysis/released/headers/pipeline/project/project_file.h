#pragma once

#include "analysis/repair/hand_repair.h"
#include "analysis/track/marker.h"

namespace recitar {

// To open a project: readProject, checkAudio, then readAudio with its settings, then fitTrack. To
// save one: take hashOfFile when the audio is read, so that a later change to it is noticed, and
// writeProject.
struct Project {
    /// Absolute here, and relative to the project in the file; so are paths among the settings.
    std::filesystem::path audioPath;
    std::string audioHash; ///< From hashOfFile.
    Settings settings;
    PitchTrack track; ///< Of the audio at the speed in `settings`. Empty if not yet analysed.
    /// What readProject has to tell, such as settings that it does not know. Not saved.
    std::vector<std::string> warnings;
    /// The settings of steps that are newer than the file, which readProject turned off. Not saved.
    std::vector<Setting> newerSettings;

    std::vector<Marker> markers; ///< In order of time, at the speed in `settings`.
    std::optional<ProjectView> view;
    std::optional<Comparison> comparison;
    HandRepairs repairs; ///< On the same time axis as the track.
    /// By name, over those of the audio. An empty text takes a tag away.
    std::map<std::string, std::string> tags;
    /// Whether the frames of `track` that no person set still wait for the tracker.
    bool trackPending = false;
};

/// Reads no audio. If that is not where the project says but a file of its name lies beside the
/// project, the path is that file's. Throws Error, naming file and cause, also for a newer version.
Project readProject(const std::filesystem::path& path);

/// Writes whole or not at all, and never over the audio. Throws Error, naming file and cause.
void writeProject(const std::filesystem::path& path, const Project& project);

/// Compares the file at audioPath with audioHash. To locate lost audio, change the path and ask
/// again; to accept changed audio, take its hash as well.
AudioState checkAudio(const Project& project, const Progress& progress = {});

/// Adds a warning to the project if its track goes on after this many seconds of audio, which are
/// counted at the project's own speed.
void warnIfTrackOutlasts(Project& project, double seconds);

} // namespace recitar
