#pragma once

#include "analysis/io/tracks/labels.h"
#include "analysis/signal/lazy_audio.h"

#include <filesystem>

namespace recitar {

enum class TrackFormat {
    Csv,       ///< Everything in the track.
    TonyCsv,   ///< Time and pitch of the voiced frames, without a header.
    PitchTier, ///< Praat's: the same points.
    TextGrid,  ///< Praat's: the classes.
    Labels,    ///< Audacity's: the classes.
};

/// The format that an extension names: .csv, .PitchTier, .TextGrid or .txt, in any letter case.
/// Throws UsageError for any other.
TrackFormat trackFormatOf(const std::filesystem::path& path);

/// Writes the track of `seconds` of audio, whole or not at all, in `format` or else in the one that
/// the extension names.
void writeTrack(const std::filesystem::path& path, const PitchTrack& track, double seconds,
                std::optional<TrackFormat> format = {});

/// What a file holds: a whole track, or classes for applyLabels to lay over one.
struct TrackFile {
    PitchTrack track; ///< On the frames of the audio. Empty if the file holds labels.
    std::vector<Label> labels;
    std::vector<std::string> warnings; ///< Each names the file.
    double endSeconds = 0;             ///< Of the last point or note of a track.
};

/// Reads any of the formats, and Praat's Pitch, going by the content and not the name. Throws
/// Error, naming file, line and cause.
TrackFile readTrackFile(const std::filesystem::path& path, const LazyAudio& audio);

/// The same from decoded text, without a file's name in errors and warnings.
TrackFile parseTrackFile(std::string_view text, const LazyAudio& audio);

/// The track in a file. Throws Error as readTrackFile does, and if it holds labels.
PitchTrack readTrack(const std::filesystem::path& path, const LazyAudio& audio);

// As they were released, for audio that is written in braces.
inline TrackFile readTrackFile(const std::filesystem::path& path, const Audio& audio)
{
    return readTrackFile(path, LazyAudio(audio));
}

inline TrackFile parseTrackFile(std::string_view text, const Audio& audio)
{
    return parseTrackFile(text, LazyAudio(audio));
}

inline PitchTrack readTrack(const std::filesystem::path& path, const Audio& audio)
{
    return readTrack(path, LazyAudio(audio));
}

} // namespace recitar
