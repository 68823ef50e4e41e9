#include "analysis/io/audio/decoders/side_decoder.h"

#include <cmath>

namespace recitar {
namespace {

class SideDecoder : public Decoder {
public:
    SideDecoder(std::unique_ptr<Decoder> whole, SampleRange side)
        : m_whole(std::move(whole)), m_side(side)
    {
        info = m_whole->info;
        rate = m_whole->rate;
        expectedFrames = side.within({0, m_whole->expectedFrames}).size();
        hasUnreadTags = m_whole->hasUnreadTags;
    }

    Index read(std::span<float> interleaved) override
    {
        while (m_position < m_side.end) {
            const SampleRange block{m_position, m_position + m_whole->read(interleaved)};
            if (block.empty()) {
                damage = m_whole->damage;
                stoppedEarly = m_whole->stoppedEarly;
                break;
            }
            m_position = block.end;
            if (const SampleRange kept = block.within(m_side); !kept.empty()) {
                std::shift_left(interleaved.begin(), interleaved.end(),
                                (kept.begin - block.begin) * info.channels);
                return kept.size();
            }
        }
        return 0;
    }

private:
    std::unique_ptr<Decoder> m_whole;
    SampleRange m_side;
    Index m_position = 0;
};

} // namespace

bool isPartOfFile(const Settings& settings)
{
    return differIn(std::array{sourceFromSetting, sourceToSetting}, settings, {});
}

std::unique_ptr<Decoder> withinSide(std::unique_ptr<Decoder> whole, const Settings& settings)
{
    if (!isPartOfFile(settings)) {
        return whole;
    }
    const auto frame = [&](const Setting& end) {
        return std::llround(settings.number(end) * whole->rate);
    };
    const SampleRange side{frame(sourceFromSetting), frame(sourceToSetting)};
    return std::make_unique<SideDecoder>(std::move(whole), side);
}

} // namespace recitar
