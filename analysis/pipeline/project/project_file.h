#pragma once

#include "analysis/base/progress.h"
#include "analysis/base/setting.h"
#include "analysis/signal/lazy_audio.h"
#include "analysis/track/track.h"

#include <filesystem>

// What `.recitar` files are made of. docs/formats.md describes them.
namespace recitar {

inline constexpr std::string_view projectExtension = ".recitar";
inline constexpr int projectVersion = 3;

/// Where a person was looking. An empty span is none, or all of the recording for what is shown.
struct ProjectView {
    double fromSeconds = 0;
    double toSeconds = 0;
    double lowHz = 0;
    double highHz = 0;
    double cursorSeconds = 0;
    double selectionFromSeconds = 0;
    double selectionToSeconds = 0;

    bool operator==(const ProjectView&) const = default;
};

/// A second set of settings, which a person compares with the one in use.
struct Comparison {
    Settings other;
    bool usingB = false; ///< Whether the set in use is called B, and the other A.

    bool operator==(const Comparison&) const = default;
};

/// By the extension, in any letter case.
bool isProjectPath(const std::filesystem::path& path);

/// Names a file's content: "xxh128:" and 32 hex digits. Throws Error, naming file and cause.
std::string hashOfFile(const std::filesystem::path& path, const Progress& progress = {});

enum class AudioState { Same, Missing, Changed };

/// Cuts a project's track, or pads it with silence, to the frames of `audio`. Throws Error if it
/// holds a pitch that is not below half the sample rate.
PitchTrack fitTrack(PitchTrack track, const LazyAudio& audio);

inline PitchTrack fitTrack(PitchTrack track, const Audio& audio)
{
    return fitTrack(std::move(track), LazyAudio(audio));
}

} // namespace recitar
