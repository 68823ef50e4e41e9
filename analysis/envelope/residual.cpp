#include "analysis/envelope/residual.h"

#include "analysis/base/parallel.h"

#include "analysis/signal/window.h"

#include <numbers>

namespace recitar {
namespace {

constexpr float rangeDb = 80;
/// The sound that a filter sees. The inverse of an envelope rings for a few milliseconds.
constexpr double stretchSeconds = 0.08;
constexpr Index framesAtOnce = 1024;

/// Filters the sound around one frame at a time. Each thread needs its own.
class Whitener {
public:
    explicit Whitener(const Audio& audio)
        : m_audio(audio), m_filter(fastFftSize(2 * audio.sampleAt(stretchSeconds / 2))),
          m_sound(m_filter.size()), m_taper(hannWindow(m_filter.size() / 2)),
          m_levels(m_filter.bins().size())
    {
    }

    /// Adds the frame's share, which fades in from the frame before it and out to the next.
    void add(Excerpt& out, Index frame, const Spectrum& envelope)
    {
        invert(envelope);
        const Index size = m_sound.size();
        const Index first = m_audio.sampleAt(frameTime(frame)) - size / 2;
        const std::span<float> stretch = m_sound.time();
        readPadded(m_audio.samples, first, stretch);
        const Index fade = std::ssize(m_taper) / 2;
        for (Index n = 0; n < fade; ++n) {
            stretch[n] *= m_taper[n];
            stretch[size - 1 - n] *= m_taper[n];
        }

        m_sound.forward();
        std::ranges::transform(m_sound.bins(), m_filter.bins(), m_sound.bins().begin(),
                               std::multiplies());
        m_sound.inverse();

        const SampleRange own = out.range().within(
            {m_audio.sampleAt(frameTime(frame - 1)), m_audio.sampleAt(frameTime(frame + 1))});
        for (Index n = own.begin; n < own.end; ++n) {
            const double away =
                static_cast<double>(n) / m_audio.rate / frameSeconds - static_cast<double>(frame);
            out[n] += static_cast<float>(std::max(1 - std::abs(away), 0.0)) * stretch[n - first];
        }
    }

private:
    /// Leaves the inverse filter in m_filter's bins.
    void invert(const Spectrum& envelope)
    {
        constexpr float nepersPerDb = std::numbers::ln10_v<float> / 20;
        const Index size = m_filter.size();
        const double stepHz = m_audio.rate / static_cast<double>(size);
        const float highestDb = std::ranges::max(envelope.levelDb);
        double power = 0;
        for (Index k = 0; k < std::ssize(m_levels); ++k) {
            m_levels[k] =
                nepersPerDb *
                std::max(envelope.at(static_cast<double>(k) * stepHz) - highestDb, -rangeDb);
            power += std::exp(2 * m_levels[k]);
        }
        const auto mean =
            static_cast<float>(std::log(power / static_cast<double>(m_levels.size())) / 2);
        std::ranges::transform(m_levels, m_filter.bins().begin(),
                               [&](float level) { return mean - level; });
        m_filter.inverse();
        const std::span<float> cepstrum = m_filter.time();
        for (Index n = 1; n < size / 2; ++n) {
            cepstrum[n] *= 2;
            cepstrum[size - n] = 0;
        }
        m_filter.forward();
        for (std::complex<float>& bin : m_filter.bins()) {
            bin = std::polar(std::exp(bin.real()), bin.imag());
        }
    }

    const Audio& m_audio;
    RealFft m_filter;
    RealFft m_sound;
    std::vector<float> m_taper;
    std::vector<float> m_levels;
};

} // namespace

Audio envelopeResidual(const Estimator& estimator, const EnvelopeInput& input, SampleRange span)
{
    const Audio& audio = input.audio;
    const FrameRange frames = FrameRange{frameAt(static_cast<double>(span.begin) / audio.rate),
                                         frameAt(static_cast<double>(span.end) / audio.rate) + 1}
                                  .widened(1);
    const auto fraction = [&](Index frame) {
        return static_cast<double>(frame - frames.begin) / static_cast<double>(frames.size());
    };
    Excerpt residual(span);
    for (Index first = frames.begin; first < frames.end; first += framesAtOnce) {
        const FrameRange some = frames.within({first, first + framesAtOnce});
        const Progress progress = input.progress.part(fraction(some.begin), fraction(some.end));
        std::vector<double> seconds;
        for (Index frame = some.begin; frame < some.end; ++frame) {
            seconds.push_back(frameTime(frame));
        }
        const std::vector<Envelope> envelopes = estimator.estimate(
            {audio, input.track, input.settings, progress.part(0, 0.7)}, seconds);
        constexpr Index pieceFrames = 32;
        std::vector<Excerpt> pieces(ceilDivide(some.size(), pieceFrames));
        forEachPiece(some, pieceFrames, progress.part(0.7, 1), [&](Range piece) {
            Excerpt out(
                {audio.sampleAt(frameTime(piece.begin - 1)), audio.sampleAt(frameTime(piece.end))});
            Whitener whitener(audio);
            for (Index frame = piece.begin; frame < piece.end; ++frame) {
                whitener.add(out, frame, envelopes[frame - first].curve);
            }
            pieces[(piece.begin - first) / pieceFrames] = std::move(out);
        });
        for (const Excerpt& piece : pieces) {
            residual.add(piece.start, piece.samples);
        }
    }
    return {audio.rate, std::move(residual.samples)};
}

} // namespace recitar
