#include "analysis/base/parallel.h"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <atomic>
#include <future>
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
#ifdef RECITAR_PLAIN_THREADS
    // ThreadSanitizer cannot see the locks within a TBB that was built without it.
    std::atomic<Index> next = 0;
    const auto takePieces = [&] {
        for (Index piece = next++; piece < pieces; piece = next++) {
            runPiece(piece);
        }
    };
    auto helper = std::async(pieces > 1 ? std::launch::async : std::launch::deferred, takePieces);
    takePieces();
    helper.get();
#else
    // A fresh context: within a cancelled outer loop, TBB would skip pieces without a word.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    tbb::this_task_arena::isolate(
        [&] { tbb::parallel_for(Index{0}, pieces, runPiece, tbb::simple_partitioner(), context); });
#endif
}

void withThreads(int threads, const std::function<void()>& work)
{
    // TBB prints a warning if it is asked for more than there are.
    tbb::task_arena(std::min(threads, tbb::info::default_concurrency())).execute(work);
}

} // namespace recitar
