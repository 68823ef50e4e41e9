#include "analysis/finish/splice.h"

namespace recitar {

Splice::Splice(std::vector<SampleRange> omitted)
{
    std::erase_if(omitted, [](SampleRange span) { return span.empty(); });
    std::ranges::sort(omitted, {}, &SampleRange::begin);
    for (const SampleRange span : omitted) {
        if (m_omitted.empty() || m_omitted.back().end < span.begin) {
            m_omitted.emplace_back();
        }
        m_omitted.back() = m_omitted.back().joined(span);
    }
}

Splice Splice::moved(const std::function<SampleRange(SampleRange)>& spanOf) const
{
    std::vector<SampleRange> spans;
    std::ranges::transform(m_omitted, std::back_inserter(spans), spanOf);
    return Splice(std::move(spans));
}

Index Splice::placeOf(Index sample) const
{
    Index place = sample;
    for (const SampleRange span : m_omitted) {
        place -= std::clamp<Index>(sample - span.begin, 0, span.size());
    }
    return place;
}

Index Splice::originOf(Index place) const
{
    for (const SampleRange span : m_omitted) {
        place += place >= span.begin ? span.size() : 0;
    }
    return place;
}

LazyAudio Splice::of(const LazyAudio& sound) const
{
    if (m_omitted.empty() || !sound) {
        return sound;
    }
    constexpr Index far = std::numeric_limits<Index>::max() / 4;
    const Index length = placeOf(sound.length);
    const Index half = std::max(sound.rate / 200, 1);
    // Each piece runs from one join to the next. A join at an end of the sound is not faded.
    std::vector<Index> joins{-far};
    for (const SampleRange span : m_omitted) {
        joins.push_back(span.begin <= 0            ? -far
                        : span.end >= sound.length ? far
                                                   : placeOf(span.begin));
    }
    joins.push_back(far);
    const auto read = [sound, joins, half, length, omitted = m_omitted](SampleRange span,
                                                                        const Progress& progress) {
        const auto past = [&](Index place, Index join) {
            return std::clamp((static_cast<float>(place - join + half) + 0.5F) /
                                  static_cast<float>(2 * half),
                              0.0F, 1.0F);
        };
        Excerpt made(span);
        Index shift = 0;
        for (std::size_t i = 0; i + 1 < joins.size();
             shift += i < omitted.size() ? omitted[i].size() : 0, ++i) {
            const SampleRange own =
                SampleRange{joins[i], joins[i + 1]}.widened(half).within(span).within({0, length});
            if (!own.empty()) {
                const Excerpt piece = sound.read({own.begin + shift, own.end + shift}, progress);
                for (Index n = own.begin; n < own.end; ++n) {
                    made[n] += (past(n, joins[i]) - past(n, joins[i + 1])) * piece[n + shift];
                }
            }
        }
        return made;
    };
    return {sound.rate, length, read};
}

} // namespace recitar
