#pragma once

#include "analysis/base/progress.h"
#include "analysis/base/setting.h"
#include "analysis/signal/audio.h"

#include <filesystem>
#include <string>

namespace recitar {

enum class SampleFormat { Pcm8, Pcm16, Pcm24, Pcm32, Float32, Float64, Compressed };

/// What a file was like, beyond its samples.
struct SourceInfo {
    std::string format; ///< Container and coding, for people.
    int channels = 1;
    SampleFormat sampleFormat = SampleFormat::Pcm24;
    std::string channelUsed;           ///< Which channel or combination was taken, for people.
    std::vector<std::string> warnings; ///< Each names the file.
};

struct Source {
    Audio audio;
    SourceInfo info;
};

/// The settings of reading (Stage::Source) and of writing (Stage::Export).
std::vector<Setting> audioFileSettings();

/// Reads one channel of a file, as the settings choose. Throws Error, naming file and cause.
Source readAudio(const std::filesystem::path& path, const Settings& settings,
                 const Progress& progress = {});

/// Writes `audio` whole or not at all, in the container that the extension names and the sample
/// format of `like`. Returns what the user should be told, such as that it was turned down.
std::vector<std::string> writeAudio(const std::filesystem::path& path, const Audio& audio,
                                    const SourceInfo& like, const Settings& settings,
                                    const Progress& progress = {});

} // namespace recitar
