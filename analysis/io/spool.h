#pragma once

#include "analysis/io/output_file.h"
#include "analysis/signal/lazy_audio.h"

namespace recitar {

/// Samples that wait in a file that never gets a name. They are those of a long source, or of an
/// export, whose gain depends on its peak, so that all of it is made before any is written.
class Spool {
public:
    /// How much is best made at a time: enough for every core.
    static constexpr Index batchLength = 1 << 22;

    explicit Spool(const std::filesystem::path& beside)
        : m_file(std::make_shared<OutputFile>(beside))
    {
    }

    void append(std::span<const float> samples);

    /// What has been appended so far. It keeps the file.
    LazyAudio sound(int rate) const { return soundFrom(0, rate); }
    /// Appends all of a sound, and gives that part alone.
    LazyAudio keep(const LazyAudio& sound, const Progress& progress);

private:
    LazyAudio soundFrom(Index first, int rate) const;

    std::shared_ptr<OutputFile> m_file;
    Index m_length = 0;
};

} // namespace recitar
