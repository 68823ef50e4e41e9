#pragma once

#include "app/document/document.h"
#include "widgets/plot/timeline.h"

#include <algorithm>

namespace recitar {

/// The samples of the document within these times; none if no document is open.
inline SampleRange samplesIn(const Document& document, Interval seconds)
{
    if (!document.isOpen()) {
        return {};
    }
    const Audio& audio = document.audio();
    return audio.range().within({audio.sampleAt(seconds.from), audio.sampleAt(seconds.to)});
}

/// The selection, or without one the phrase or the rest at the cursor.
inline Interval selectionOrPhrase(const Document& document, const Timeline& timeline)
{
    return timeline.selection().empty()
               ? timesOf(phraseAt(document.track(), frameAt(timeline.cursor())))
               : timeline.selection();
}

/// Whether the track has a voice anywhere within these times.
inline bool soundsIn(const Document& document, Interval seconds)
{
    return std::ranges::any_of(
        copyFrames(document.track(), framesIn(seconds)).frames,
        [](const PitchFrame& frame) { return frame.voicing != Voicing::Silent; });
}

} // namespace recitar
