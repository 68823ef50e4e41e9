#include "app/window/listen/slow_stream.h"

#include "app/document/playing/play_stream.h"

#include <rubberband/RubberBandStretcher.h>

namespace recitar {

using Stretcher = RubberBand::RubberBandStretcher;

SlowStream::SlowStream(PlayStream& source, int rate, double speed) : m_source(source)
{
    if (speed == 1) {
        return;
    }
    // The finer engine keeps vibrato clean, and the level of short notes.
    m_stretcher = std::make_unique<Stretcher>(
        rate, 1, Stretcher::OptionProcessRealTime | Stretcher::OptionEngineFiner, 1 / speed);
    // Padding the input and dropping the delay lines the output up with it.
    std::vector<float> unwanted(m_stretcher->getPreferredStartPad());
    m_stretcher->setMaxProcessSize(4 * std::max<std::size_t>(unwanted.size(), 2048));
    const float* silence = unwanted.data();
    m_stretcher->process(&silence, unwanted.size(), false);
    unwanted.resize(m_stretcher->getStartDelay());
    stretchInto(unwanted);
}

SlowStream::~SlowStream() = default;

void SlowStream::pull(std::span<float> out)
{
    m_stretcher ? stretchInto(out) : m_source.pull(out);
}

void SlowStream::stretchInto(std::span<float> out)
{
    while (!out.empty()) {
        if (const int ready = m_stretcher->available(); ready > 0) {
            float* place = out.data();
            out = out.subspan(
                m_stretcher->retrieve(&place, std::min<std::size_t>(ready, out.size())));
        } else {
            m_block.resize(std::max<std::size_t>(m_stretcher->getSamplesRequired(), 32));
            m_source.pull(m_block);
            const float* block = m_block.data();
            m_stretcher->process(&block, m_block.size(), false);
        }
    }
}

} // namespace recitar
