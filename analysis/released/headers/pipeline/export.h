#pragma once

#include "analysis/io/audio/audio_file.h"
#include "analysis/signal/lazy_audio.h"

// The last step: audio goes to a file, whose coding history names the settings that made it.
namespace recitar {

/// Writes `audio` whole or not at all, in the container that the extension names, with the sample
/// format and tags of `like`, at the rate and the loudness that the settings ask for. Returns what
/// the user should be told, such as that it was turned down.
std::vector<std::string> writeAudio(const std::filesystem::path& path, const Audio& audio,
                                    const SourceInfo& like, const Settings& settings,
                                    const Progress& progress = {});

/// The same for audio that is not in memory, and whose largest magnitude is `peak`.
std::vector<std::string> writeLazyAudio(const std::filesystem::path& path, const LazyAudio& audio,
                                        double peak, const SourceInfo& like,
                                        const Settings& settings, const Progress& progress = {});

} // namespace recitar
