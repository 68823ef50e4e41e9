#pragma once

#include "analysis/io/audio/audio_file.h"
#include "analysis/io/output_file.h"

namespace recitar {

/// What an export holds beside its samples, in the form that its container keeps it in.
class DescriptionWriter {
public:
    /// What libsndfile writes.
    struct Sound {
        int container = 0; ///< One of its SF_FORMAT values.
        int rate = 0;
        int bits = 0;
        Index length = 0;
        int channels = 1;
    };

    /// `historyLine` is what the coding history gains.
    DescriptionWriter(const SourceInfo& like, Sound sound, std::string_view historyLine);

    /// How far into the file libsndfile must begin.
    Index frontBytes() const { return std::ssize(m_front); }
    Index allBytes() const { return std::ssize(m_front) + std::ssize(m_back); }
    /// What is left out, for the user.
    std::vector<std::string> notes() const;
    /// Call it when libsndfile has closed the file.
    void write(OutputFile& file) const;

private:
    std::string takeChunk(const std::string& name, bool bigEndian);
    void prepareVorbis();
    void prepareFlac();

    SourceInfo m_info; ///< Its notCarried gains what this container has no place for.
    Sound m_sound;
    std::string m_front;
    std::string m_back;
};

} // namespace recitar
