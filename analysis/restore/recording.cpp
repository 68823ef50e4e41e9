#include "analysis/restore/recording.h"

namespace recitar {

Recording::Recording(std::shared_ptr<const Audio> audio, const Settings& /*settings*/,
                     const Progress& progress)
    : m_audio(std::move(audio))
{
    progress.report(1);
}

Excerpt Recording::cleaned(SampleRange span) const
{
    return {m_audio->samples, span};
}

} // namespace recitar
