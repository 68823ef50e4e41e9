#pragma once

#include "analysis/io/audio/audio_file.h"

// The iXML chunk. It is changed in place, so that all that Recitar does not know stays as it is.
namespace recitar {

/// Adds a cue point for each sync point that counts from the start of a file of this rate, so that
/// it moves with the sound.
void addSyncPoints(SourceInfo& info, int rate);

struct IxmlFormat {
    int rate = 0;
    int bits = 0;
    int channels = 1;
};

/// Makes the chunk true of an export, and takes its sync points out of the cue points again. The
/// time reference must be the export's already.
void updateIxml(SourceInfo& info, IxmlFormat format);

} // namespace recitar
