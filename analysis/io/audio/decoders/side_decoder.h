#pragma once

#include "analysis/io/audio/decoder.h"

namespace recitar {

/// Whether source.from or source.to leaves out some of the file.
bool isPartOfFile(const Settings& settings);

/// Gives only the frames from source.from to source.to. Those before are decoded and dropped, since
/// not every format can seek to the sample.
std::unique_ptr<Decoder> withinSide(std::unique_ptr<Decoder> whole, const Settings& settings);

} // namespace recitar
