#pragma once

#include "analysis/io/audio_file.h"

#include <memory>

namespace recitar {

/// A file's samples, a block at a time. Errors and warnings give the cause without the file.
class Decoder {
public:
    Decoder() = default;
    Decoder(const Decoder&) = delete;
    Decoder& operator=(const Decoder&) = delete;
    virtual ~Decoder() = default;

    /// Fills `interleaved` with whole frames, and returns how many; 0 at the end. By then `damage`
    /// is final.
    virtual Index read(std::span<float> interleaved) = 0;

    SourceInfo info;
    int rate = 0;
    Index expectedFrames = 0; ///< What the header says, or 0. Only a hint.
    std::string damage;       ///< What is wrong with the file, if anything.
};

/// Throws Error, naming the limit, for a rate, a channel count or a length past it.
void checkLimits(Index rate, Index channels, Index frames);

/// Null, with the cause in `refusal`, if libsndfile does not know the format.
std::unique_ptr<Decoder> openWithSndfile(const std::filesystem::path& path, std::string& refusal);

} // namespace recitar
