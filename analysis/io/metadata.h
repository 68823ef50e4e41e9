#pragma once

#include "analysis/io/audio_file.h"

#include <sndfile.h>

#include <memory>

// Tags and Broadcast Wave fields, to and from libsndfile.
namespace recitar {

using SoundFile = std::unique_ptr<SNDFILE, int (*)(SNDFILE*)>;

/// Whether SourceInfo::tags has a place for this name.
bool isKnownTag(std::string_view name);

void readMetadata(SNDFILE* file, SourceInfo& info);

/// Call it before the first sample. `historyLine` is added to the coding history. Returns whether
/// the container took the Broadcast Wave fields, or there were none.
bool writeMetadata(SNDFILE* file, const SourceInfo& info, const std::string& historyLine);

} // namespace recitar
