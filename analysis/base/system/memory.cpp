#include "analysis/base/memory.h"

#include "analysis/base/system/system.h"

#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace recitar {

void keepFreedMemory()
{
#ifdef __GLIBC__
    constexpr int megabyte = 1 << 20;
    mallopt(M_MMAP_THRESHOLD, 12 * megabyte);
    mallopt(M_TRIM_THRESHOLD, 32 * megabyte);
    mallopt(M_TOP_PAD, 16 * megabyte);
#endif
}

void returnFreedMemory()
{
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

void os::limitHeaps([[maybe_unused]] int count)
{
#ifdef __GLIBC__
    mallopt(M_ARENA_MAX, count);
#endif
}

} // namespace recitar
