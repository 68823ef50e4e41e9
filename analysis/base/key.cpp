#include "analysis/base/key.h"

#include <xxhash.h>

#include <atomic>

namespace recitar {

ResultKey hashed(ResultKey key, std::string_view bytes)
{
    return XXH3_64bits_withSeed(bytes.data(), bytes.size(), key);
}

ResultKey hashed(ResultKey key, ResultKey other)
{
    return XXH3_64bits_withSeed(&other, sizeof other, key);
}

ResultKey uniqueKey()
{
    static std::atomic<ResultKey> last = 0;
    return ++last;
}

} // namespace recitar
