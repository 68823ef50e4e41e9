#pragma once

#include "analysis/base/progress.h"
#include "analysis/base/setting.h"
#include "analysis/signal/audio.h"

#include <memory>

namespace recitar {

/// The audio, with the whole-file measurements that trackers and engines need. No edit of the
/// track changes it; settings of Stage::Preparation do. It is immutable, so threads share it.
class Recording {
public:
    Recording(std::shared_ptr<const Audio> audio, const Settings& settings,
              const Progress& progress = {});

    /// As it was read, clicks and all.
    const Audio& audio() const { return *m_audio; }
    int rate() const { return m_audio->rate; }
    /// The input of trackers and engines: a span with its clicks repaired, zero outside the file.
    Excerpt cleaned(SampleRange span) const;

private:
    std::shared_ptr<const Audio> m_audio;
};

} // namespace recitar
