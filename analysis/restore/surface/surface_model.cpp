#include "analysis/restore/surface/surface_model.h"

#include "analysis/signal/network/model_files.h"

namespace recitar {
namespace {

/// Untrained, the network keeps the voice.
constexpr float voiceOdds = 4;
/// Above the network's band, the rules are held to what it does over this much of its top.
constexpr double topBandHz = 1600;
constexpr double fadeSeconds = 0.008;
/// A cell of a swish may have this many times the power of the floor.
constexpr float mostOverFloor = 300;

constexpr float tiny = 1e-30F;

/// `gains` are those of the frame `row`, for its first `bins`.
void applyGains(SurfaceCells& cells, Index row, const float* gains, Index bins)
{
    const auto voice = cells.voice.row(row);
    const auto remainder = cells.remainder.row(row);
    const auto rule = cells.ruleGain.row(row);
    std::array<float, 2> kept{};
    std::array<float, 2> before{tiny, tiny};
    for (Index bin = std::max<Index>(0, bins - std::llround(topBandHz / cells.binHz)); bin < bins;
         ++bin) {
        kept[0] += gains[2 * bin] * powerOf(voice[bin]);
        before[0] += powerOf(voice[bin]);
        kept[1] += gains[2 * bin + 1] * powerOf(remainder[bin]);
        before[1] += rule[bin] * powerOf(remainder[bin]);
    }
    for (Index bin = 0; bin < bins; ++bin) {
        voice[bin] *= gains[2 * bin];
        remainder[bin] *= gains[2 * bin + 1];
    }
    for (Index bin = bins; bin < std::ssize(voice); ++bin) {
        voice[bin] *= (kept[0] + tiny) / before[0];
        remainder[bin] *= rule[bin] * std::min(1.0F, (kept[1] + tiny) / before[1]);
    }
}

/// Unless the groove is worn, no noise stands far above the floor. So whatever does is kept, even
/// if the network has never met its like.
void keepWhatStandsOut(const SurfaceCells& cells, Index row, float* gains, Index bins)
{
    for (Index bin = 0; bin < bins; ++bin) {
        const float most = mostOverFloor * cells.floor(row, bin);
        gains[2 * bin] =
            std::max(gains[2 * bin], 1 - most / (powerOf(cells.voice(row, bin)) + tiny));
        gains[2 * bin + 1] =
            std::max(gains[2 * bin + 1], 1 - most / (powerOf(cells.remainder(row, bin)) + tiny));
    }
}

/// The gains spread a sound by a window's length. Within fadeSeconds of a rest of the engine's
/// `voice`, this gives way to that voice, so that rests stay silent.
void keepRests(Excerpt& masked, const Excerpt& voice, int rate)
{
    const auto fade = static_cast<Index>(fadeSeconds * rate);
    const Excerpt near = voice.part(masked.range().widened(fade + 1));
    const SampleRange span = near.range().widened(-1);
    std::vector<Index> away(span.size() + 1, fade);
    for (Index n = span.begin; n < span.end; ++n) {
        const bool rests = near[n - 1] == 0 && near[n] == 0 && near[n + 1] == 0;
        away[n - span.begin + 1] = rests ? 0 : std::min(away[n - span.begin] + 1, fade);
    }
    Index ahead = fade;
    for (Index n = span.end - 1; n >= masked.start; --n) {
        ahead = std::min(ahead + 1, away[n - span.begin + 1]);
        if (ahead < fade && n < masked.range().end) {
            masked[n] =
                std::lerp(near[n], masked[n], static_cast<float>(ahead) / static_cast<float>(fade));
        }
    }
}

} // namespace

SurfaceNetwork::SurfaceNetwork(const network::Weights& weights)
    : m_network(weights, {{1, 1}, {1, 3}, {0, 9}, {2, 14}})
{
}

const SurfaceNetwork& SurfaceNetwork::builtIn(int version)
{
    return network::networkOf<SurfaceNetwork>("surface.weights", version);
}

Grid SurfaceNetwork::gains(const network::CellFeatures& features) const
{
    Grid gains = m_network.logOdds(features);
    for (Index cell = 0; cell < gains.rows(); ++cell) {
        gains(cell, 0) += voiceOdds;
    }
    network::applyLogistic(gains);
    return gains;
}

SampleRange surfaceInput(SampleRange span, int rate)
{
    return span.widened((SurfaceCells::contextFrames + 4) * surfaceTransform(rate).hop());
}

StemSet withoutSurface(const Recording& recording, const Excerpt& voice, const Settings& settings,
                       SampleRange span, bool voiceOnly, const Progress& progress)
{
    constexpr Index context = SurfaceCells::contextFrames;
    const bool wear = settings.isOn(wearSetting) &&
                      (recording.modelsVersion() == 1 || recording.findings().wornGroove);
    const bool isClean = recording.modelsVersion() > 1 && !recording.findings().surfaceNoise;
    ShortTime transform = surfaceTransform(recording.rate());
    StemSet stems{Excerpt(span), Excerpt(voiceOnly ? SampleRange() : span)};
    // Long enough that the context costs little, and short enough for the processor's cache.
    const Index blockSize = 200 * transform.hop();
    for (Index first = span.begin; first < span.end; first += blockSize) {
        progress.check();
        const SampleRange block = SampleRange{first, first + blockSize}.within(span);
        const FrameRange frames = transform.framesOver(block);
        if (voiceOnly && std::ranges::all_of(voice.part(transform.samplesUnder(frames)).samples,
                                             [](float sample) { return sample == 0; })) {
            continue;
        }
        SurfaceCells cells = surfaceCells(recording, voice, frames.widened(context), transform);
        Grid gains = SurfaceNetwork::builtIn(recording.modelsVersion())
                         .gains(measureSurface(recording, cells, wear));
        const Index bins = gains.rows() / frames.size();
        for (Index row = 0; row < frames.size(); ++row) {
            // What seems noise in a clean recording of a voice is its breath.
            for (Index bin = 0; isClean && bin < bins; ++bin) {
                gains(row * bins + bin, 0) = 1;
            }
            if (recording.modelsVersion() > 1 && !wear) {
                keepWhatStandsOut(cells, context + row, gains.row(row * bins).data(), bins);
            }
            applyGains(cells, context + row, gains.row(row * bins).data(), bins);
        }
        stems.voice.add(first,
                        transform.synthesise(cells.voice, cells.frames.begin, block).samples);
        if (!voiceOnly) {
            stems.accompaniment.add(
                first, transform.synthesise(cells.remainder, cells.frames.begin, block).samples);
        }
    }
    keepRests(stems.voice, voice, recording.rate());
    return stems;
}

} // namespace recitar
