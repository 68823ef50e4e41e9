#include "analysis/base/error.h"
#include "analysis/io/text/text_file.h"
#include "analysis/pipeline/project/saved_side.h"

#include <nettle/sha2.h>
#include <xxhash.h>

#include <fstream>

namespace recitar {
namespace {

void forEachBlockOf(const std::filesystem::path& path, const Progress& progress,
                    const std::function<void(std::string_view)>& take)
{
    const auto size = static_cast<double>(readableSize(path));
    std::ifstream file(path, std::ios::binary);
    std::string block(1 << 20, '\0');
    for (double done = 0; file; done += static_cast<double>(file.gcount())) {
        progress.report(done / std::max(size, done + 1));
        file.read(block.data(), std::ssize(block));
        take(std::string_view(block).substr(0, file.gcount()));
    }
    if (!file.eof()) {
        throw Error(path.string() + ": cannot be read: " + std::generic_category().message(errno));
    }
}

std::string inHex(std::span<const unsigned char> bytes)
{
    std::string text;
    for (const unsigned char byte : bytes) {
        constexpr std::string_view digits = "0123456789abcdef";
        text += {digits[byte / 16], digits[byte % 16]};
    }
    return text;
}

} // namespace

std::string hashOfFile(const std::filesystem::path& path, const Progress& progress)
{
    const std::unique_ptr<XXH3_state_t, decltype(&XXH3_freeState)> state(XXH3_createState(),
                                                                         XXH3_freeState);
    XXH3_128bits_reset(state.get());
    forEachBlockOf(path, progress, [&](std::string_view block) {
        XXH3_128bits_update(state.get(), block.data(), block.size());
    });
    XXH128_canonical_t digest{};
    XXH128_canonicalFromHash(&digest, XXH3_128bits_digest(state.get()));
    return "xxh128:" + inHex(digest.digest);
}

std::string sha256OfFile(const std::filesystem::path& path, const Progress& progress)
{
    sha256_ctx state{};
    sha256_init(&state);
    forEachBlockOf(path, progress, [&](std::string_view block) {
        sha256_update(&state, block.size(), reinterpret_cast<const std::uint8_t*>(block.data()));
    });
    std::array<std::uint8_t, SHA256_DIGEST_SIZE> digest{};
    sha256_digest(&state, digest.size(), digest.data());
    return inHex(digest);
}

} // namespace recitar
