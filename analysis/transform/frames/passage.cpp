#include "analysis/transform/frames/passage.h"

#include "analysis/envelope/estimator.h"
#include "analysis/pitch/periodicity.h"
#include "analysis/signal/resample.h"
#include "analysis/transform/settings.h"

namespace recitar::transform {
namespace {

/// An estimator may look at neighbouring frames, so it is always given the same blocks.
constexpr Index blockFrames = 32;
constexpr Index contextFrames = 20;
/// Envelopes are estimated at every second frame.
constexpr Index stride = 2;

} // namespace

Passage::Passage(const PitchedAudio& sound, FrameRange frames, const Progress& progress)
    : m_sound(sound)
{
    const FrameRange blocks{floorDivide(frames.begin, blockFrames) * blockFrames,
                            ceilDivide(frames.end + 1, blockFrames) * blockFrames};
    const FrameRange seen = blocks.widened(contextFrames + frameAt(periodicity::reachSeconds) + 2);
    m_samples = sound.read({centreOf(seen.begin, rate()), centreOf(seen.end, rate())}, progress);
}

double Passage::pitchHz(Index frame)
{
    if (const double known = m_sound.knownPitchHz(frame); known > 0) {
        return std::clamp(known, lowestPitchHz, 0.45 * rate());
    }
    const auto [place, isNew] = m_guessesHz.try_emplace(frame);
    if (isNew) {
        place->second = periodicity::repetitionHz(m_samples, centreOf(frame, rate()), rate());
    }
    return place->second;
}

Envelopes::Envelopes(Passage& passage, const Settings& settings, Progress progress, double speed)
    : m_passage(passage), m_settings(settings), m_progress(std::move(progress)), m_speed(speed)
{
}

Spectrum Envelopes::at(Index frame)
{
    const Index before = floorDivide(frame, stride) * stride;
    m_estimated.erase(m_estimated.begin(), m_estimated.lower_bound(before));
    Spectrum envelope = estimated(before);
    if (frame != before) {
        std::ranges::transform(envelope.levelDb, estimated(before + stride).levelDb,
                               envelope.levelDb.begin(),
                               [](float one, float other) { return (one + other) / 2; });
    }
    return envelope;
}

const Spectrum& Envelopes::estimated(Index frame)
{
    if (!m_estimated.contains(frame)) {
        const Index first = floorDivide(frame, blockFrames) * blockFrames;
        estimateBlock({first, first + blockFrames});
    }
    return m_estimated.at(frame);
}

void Envelopes::estimateBlock(FrameRange block)
{
    // The estimator is shown the block and its context as if they were a whole recording.
    const int rate = m_passage.rate();
    const FrameRange shown = block.widened(contextFrames);
    const std::vector<float> samples =
        m_passage.samples().part({centreOf(shown.begin, rate), centreOf(shown.end, rate)}).samples;
    const Audio audio{rate, resample(readerOf(samples), std::ssize(samples), rate * m_speed, rate)};
    PitchTrack track(frameCount(audio));
    for (Index i = 0; i < std::ssize(track); ++i) {
        const Index frame = shown.begin + std::llround(static_cast<double>(i) * m_speed);
        if (const double hz = m_passage.pitchHz(std::min(frame, shown.end)); hz > 0) {
            track[i] = {static_cast<float>(hz * m_speed), Voicing::Voiced};
        }
    }
    std::vector<double> times;
    for (Index frame = block.begin; frame < block.end; frame += stride) {
        times.push_back(frameTime(frame - shown.begin) / m_speed);
    }
    Index frame = block.begin;
    for (const Envelope& envelope : estimatorNamed(m_settings.text(estimatorSetting))
                                        .estimate({audio, track, m_settings, m_progress}, times)) {
        Spectrum& curve = m_estimated[frame] = flatEnvelope(rate);
        for (std::size_t k = 0; k < curve.levelDb.size(); ++k) {
            curve.levelDb[k] = envelope.curve.at(static_cast<double>(k) * stepHz);
        }
        frame += stride;
    }
}

Spectrum flatEnvelope(int rate)
{
    const auto steps = static_cast<std::size_t>(std::ceil(rate / 2.0 / Envelopes::stepHz));
    return {Envelopes::stepHz, std::vector<float>(steps + 1)};
}

} // namespace recitar::transform
