#include "analysis/restore/harmonic/model/gain_features.h"

#include "analysis/signal/math/kernels.h"

namespace recitar {
namespace {

using network::quantised;
using network::quickLog;

constexpr double topHz = 6700;
/// An instrument's partial shows in these frames before and after the voice crosses it.
constexpr Range asideFrames{4, 16};
/// Cells 30 dB below the background are all alike.
constexpr float faintShare = 0.001F;
constexpr float leastGain = 0.002F;
constexpr float tiny = 1e-30F;

/// One frame, with a value for each bin.
struct FrameCells {
    const std::complex<float>* harmonics;
    const std::complex<float>* residual;
    /// Of the recording itself: two frames earlier, now, and two frames later.
    std::array<const std::complex<float>*, 3> whole;
    const float* levelBefore;
    const float* levelAfter;
    const float* floor;
    const float* background;
    const float* gain;
    float cyclesPerBin; ///< Of the harmonic series; 0 without a pitch.
};

/// `out` has a row for each feature.
RECITAR_VECTORISED void describeCells(FrameCells at, int bins, std::int8_t* out)
{
    const float voiced = at.cyclesPerBin > 0 ? 1 : 0;
#pragma omp simd
    for (int bin = 0; bin < bins; ++bin) {
        const float background = std::max(float{at.floor[bin]}, float{at.background[bin]});
        const float reference = quickLog(background);
        const float faint = faintShare * background;
        const float harmonics = powerOf(at.harmonics[bin]);
        const float residual = powerOf(at.residual[bin]);
        const float whole = powerOf(at.whole[1][bin]);
        out[bin] = quantised((quickLog(harmonics + faint) - reference) / 4);
        out[bins + bin] = quantised((quickLog(residual + faint) - reference) / 2);
        out[2 * bins + bin] = quantised((quickLog(whole + faint) - reference) / 3 - 0.3F);
        out[3 * bins + bin] = quantised((quickLog(at.floor[bin]) - reference) / 2 + 0.5F);
        out[4 * bins + bin] = quantised(std::max(at.levelBefore[bin] - reference, -7.0F) / 2);
        out[5 * bins + bin] = quantised(std::max(at.levelAfter[bin] - reference, -7.0F) / 2);
        // The cosine between harmonics and residual.
        const float product = at.harmonics[bin].real() * at.residual[bin].real() +
                              at.harmonics[bin].imag() * at.residual[bin].imag();
        out[6 * bins + bin] = quantised(
            1.5F * product / (std::sqrt(harmonics + faint) * std::sqrt(residual + faint)));
        out[7 * bins + bin] = quantised(
            1.5F * network::steadiness(at.whole[0][bin], at.whole[1][bin], at.whole[2][bin]));
        // From 1 on a harmonic to −1 between two.
        const float cycles = static_cast<float>(bin) * at.cyclesPerBin;
        const float phase = cycles - static_cast<float>(static_cast<int>(cycles));
        out[8 * bins + bin] = quantised(voiced * (4 * std::abs(phase - 0.5F) - 1));
        out[9 * bins + bin] = quantised(
            (quickLog(at.gain[bin] + leastGain) - quickLog(1 - at.gain[bin] + leastGain)) / 2);
    }
}

RECITAR_VECTORISED Grid levelsOf(const ComplexGrid& bins, Index count)
{
    Grid levels(bins.rows(), count);
    for (Index row = 0; row < bins.rows(); ++row) {
        const std::complex<float>* from = bins.row(row).data();
        float* to = levels.row(row).data();
#pragma omp simd
        for (Index bin = 0; bin < count; ++bin) {
            to[bin] = quickLog(powerOf(from[bin]) + tiny);
        }
    }
    return levels;
}

float totalPower(std::span<const std::complex<float>> bins)
{
    const std::span parts(reinterpret_cast<const float*>(bins.data()), 2 * bins.size());
    return dot(parts, parts.data());
}

} // namespace

GainFeatures measureCells(const Recording& recording, const PitchTrack& track,
                          const VoiceCells& cells, ShortTime& low)
{
    constexpr Index patchBins = GainFeatures::patchBins;
    constexpr Index perCell = GainFeatures::cellFeatureCount;
    const Index patches =
        std::min(static_cast<Index>(topHz / cells.binHz), low.binCount()) / patchBins;
    const Index bins = patches * patchBins;
    const Index rows = cells.frames.size();
    GainFeatures features{
        {patches, {rows * bins, perCell}, {rows * patches, GainFeatures::patchFeatureCount}}};

    const FrameRange wide = cells.frames.widened(asideFrames.end);
    const ComplexGrid whole = low.analyse(recording.inVoiceBand(low.samplesUnder(wide)), wide);
    const Grid levels = levelsOf(whole, bins);
    const std::vector<float> taps(asideFrames.size(), 1 / static_cast<float>(asideFrames.size()));
    std::vector<float> before(bins);
    std::vector<float> after(bins);
    std::vector<std::int8_t> byFeature(bins * perCell);
    for (Index row = 0; row < rows; ++row) {
        const Index centre = row + asideFrames.end;
        correlate(before, levels.row(centre - asideFrames.end + 1).data(), taps, bins);
        correlate(after, levels.row(centre + asideFrames.begin).data(), taps, bins);
        const double seconds = static_cast<double>(cells.frames.begin + row) * cells.hopSeconds;
        const auto pitchHz = static_cast<float>(pitchAt(track, seconds));
        const auto binHz = static_cast<float>(cells.binHz);
        describeCells({.harmonics = cells.harmonics.row(row).data(),
                       .residual = cells.residual.row(row).data(),
                       .whole = {whole.row(centre - 2).data(), whole.row(centre).data(),
                                 whole.row(centre + 2).data()},
                       .levelBefore = before.data(),
                       .levelAfter = after.data(),
                       .floor = cells.floor.row(row).data(),
                       .background = cells.background.row(row).data(),
                       .gain = cells.residualGain.row(row).data(),
                       .cyclesPerBin = pitchHz > 0 ? binHz / pitchHz : 0},
                      static_cast<int>(bins), byFeature.data());
        features.setCells(row, byFeature);
        const float background = sum(cells.background.row(row).first(bins));
        const auto overBackground = [&](float power) {
            return quickLog(power / background + faintShare);
        };
        const std::array ofFrame{
            2 * cells.sings[row] - 1,
            2 * cells.unvoiced[row],
            pitchHz > 0 ? 0.0F : 1.5F,
            pitchHz > 0 ? 2 * quickLog(pitchHz / 280) : 0,
            overBackground(totalPower(cells.harmonics.row(row).first(bins))) / 3 - 0.5F,
            overBackground(totalPower(cells.residual.row(row).first(bins))) / 2,
            overBackground(sum(cells.floor.row(row).first(bins))) / 2 + 0.7F};
        for (Index patch = 0; patch < patches; ++patch) {
            const std::span<std::int8_t> out = features.ofPatches.row(row * patches + patch);
            std::ranges::transform(ofFrame, out.begin(), quantised);
            out.back() = quantised(
                1.5F * quickLog(0.2F + static_cast<float>(patch * patchBins) * binHz / 2000));
        }
    }
    return features;
}

} // namespace recitar
