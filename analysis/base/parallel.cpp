#include "analysis/base/parallel.h"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <mutex>

namespace recitar {

void forEachPiece(Range range, Index pieceSize, const Progress& progress,
                  const std::function<void(Range)>& work)
{
    const Index pieces = ceilDivide(range.size(), pieceSize);
    std::mutex reporting;
    Index finished = 0;
    const auto runPiece = [&](Index piece) {
        progress.check();
        const Index begin = range.begin + piece * pieceSize;
        work({begin, std::min(begin + pieceSize, range.end)});
        const std::scoped_lock lock(reporting);
        progress.report(static_cast<double>(++finished) / static_cast<double>(pieces));
    };
    // A fresh context: within a cancelled outer loop, TBB would skip pieces without a word.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    tbb::this_task_arena::isolate(
        [&] { tbb::parallel_for(Index{0}, pieces, runPiece, tbb::simple_partitioner(), context); });
}

void withThreads(int threads, const std::function<void()>& work)
{
    tbb::task_arena(threads).execute(work);
}

} // namespace recitar
