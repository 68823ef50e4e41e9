#pragma once

#include "analysis/io/audio/audio_file.h"

// What FFmpeg knows of a file, short of its samples.
namespace recitar {

/// The words that run `program` on a file, followed by `rest`. Only containers that hold their own
/// samples are allowed: FFmpeg would follow a playlist to other files and to the network.
std::vector<std::string> ffmpegCommand(const char* program, const std::filesystem::path& path,
                                       const std::vector<std::string>& rest);

/// The first line of FFmpeg's complaints, without the "[name @ address]" or file before it.
std::string firstComplaint(std::string_view text);

/// Of the first stream of sound.
struct ProbedFile {
    std::string container; ///< FFmpeg's short name for it.
    int rate = 0;
    double seconds = 0; ///< 0 if the file does not say.
    SourceInfo info;    ///< With tags and chapters.
    std::vector<int> pictureStreams;
};

/// Nothing, with the cause in `refusal`, if FFmpeg is not installed or finds no sound.
std::optional<ProbedFile> probeWithFfmpeg(const std::filesystem::path& path, std::string& refusal);

/// Where a decoded packet belongs, in frames from the file's time zero.
std::vector<SampleRange> decodedPackets(const std::filesystem::path& path, int rate);

/// Adds the pictures of these streams.
void readPictureStreams(const std::filesystem::path& path, const std::vector<int>& streams,
                        SourceInfo& info);

} // namespace recitar
