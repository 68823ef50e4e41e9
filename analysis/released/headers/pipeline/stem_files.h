#pragma once

#include "analysis/io/audio/audio_file.h"
#include "analysis/pipeline/renderer.h"

namespace recitar {

/// The names of the stems that go with `output`: side.wav gives side.voice.wav,
/// side.accompaniment.wav and side.surface.wav.
std::vector<std::filesystem::path> stemPaths(const std::filesystem::path& output);

/// Writes the cut of the three stems of `input` under stemPaths(output), all at one gain, so that
/// they still sum to the input; export.loudness gives the gain that the restoration needs. With
/// `withMix`, writes the restoration under `output` as well, last of all. They wait on the disk
/// meanwhile, not in memory. Returns what the user should be told.
std::vector<std::string> writeStems(const std::filesystem::path& output, bool withMix,
                                    const Renderer& renderer, const Audio& input,
                                    const SourceInfo& like, const Settings& settings,
                                    const Progress& progress = {});

} // namespace recitar
