#pragma once

#include "analysis/base/progress.h"
#include "analysis/base/range.h"

#include <functional>

namespace recitar {

/// Cuts `range` into pieces of `pieceSize` and runs `work` on them on all cores. The cuts do not
/// depend on the number of threads. Progress is reported, and a stop noticed, between pieces.
void forEachPiece(Range range, Index pieceSize, const Progress& progress,
                  const std::function<void(Range)>& work);

/// Runs `work`, and the parallel loops within it, on at most `threads` threads.
void withThreads(int threads, const std::function<void()>& work);

} // namespace recitar
