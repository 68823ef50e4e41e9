#include "analysis/pitch/guided.h"

#include "analysis/base/parallel.h"
#include "analysis/pitch/melody/salience/combs.h"

namespace recitar {
namespace {

constexpr PitchLimits searched{55, 2000};
constexpr int highestHarmonic = 16;
/// A hand strays this far from the ridge that it means.
constexpr double strokeCents = 120;
constexpr float strayCost = 0.5F;
/// The ridge that was pointed at counts this much beside the whole comb.
constexpr float ridgeWeight = 0.8F;
constexpr float moveCost = 0.03F;
constexpr Index longestMove = 10;
/// Each higher harmonic number must explain this much more.
constexpr float harmonicCost = 0.05F;
/// A pitch is there where its salience is this many times what the step's other pitches reach.
constexpr float leastContrast = 2.2F;

/// What most combs reach in noise alone.
constexpr float noiseSalience = 0.45F;

struct Band {
    double lowHz = 0;
    double highHz = 0;
};

struct Contour {
    std::vector<float> pitchHz; ///< For each step; none if the harmonic cannot lie in the band.
    std::vector<float> contrast;
    float score = -1e30F;
};

/// The salience of every pitch over some steps, and the search for contours through it.
class Landscape {
public:
    Landscape(const Recording& recording, Range steps, const Progress& progress)
        : m_salience(steps.size(), m_combs.size()), m_ridge(steps.size(), ChirpSpectra::binCount),
          m_usual(steps.size())
    {
        const std::vector<float> background = ChirpSpectra::backgroundOf(recording);
        forEachPiece(steps, 256, progress, [&](Range piece) {
            ChirpSpectra spectra(recording, background, piece);
            for (Index step = piece.begin; step < piece.end; ++step) {
                spectra.analyse(step);
                keep(spectra, step - steps.begin);
            }
        });
    }

    /// The best contour that has the `named` harmonic, or any one, within each step's band. Lying
    /// at the edge of the band costs `edgeCost`.
    Contour best(std::span<const Band> bands, float edgeCost, std::optional<int> named,
                 const Progress& progress) const
    {
        if (named) {
            return follow(bands, *named, edgeCost);
        }
        Contour best;
        for (int harmonic = 1; harmonic <= highestHarmonic; ++harmonic) {
            progress.check();
            Contour contour = follow(bands, harmonic, edgeCost);
            if (contour.score > best.score + harmonicCost * std::abs(best.score)) {
                best = std::move(contour);
            }
        }
        return best;
    }

private:
    void keep(const ChirpSpectra& spectra, Index row)
    {
        Salience salience;
        m_combs.apply(spectra, salience);
        std::ranges::copy(salience.best, m_salience.row(row).begin());
        m_usual[row] = std::max(quantile(salience.best, 0.85), noiseSalience);
        for (Index bin = 0; bin < ChirpSpectra::binCount; ++bin) {
            m_ridge(row, bin) =
                std::ranges::max(spectra.level().row(bin).first(ChirpSpectra::chirpCount));
        }
    }

    /// Where a pitch lies among the combs.
    double placeOf(double hz) const
    {
        return std::log(hz / m_combs.pitchHz(0)) /
               std::log(m_combs.pitchHz(1) / m_combs.pitchHz(0));
    }

    float worth(Index row, Index comb, int harmonic) const
    {
        const Index bin =
            std::lround(m_combs.pitchHz(comb) * static_cast<float>(harmonic) / ChirpSpectra::binHz);
        return m_salience(row, comb) +
               (bin < m_ridge.columns() ? ridgeWeight * m_ridge(row, bin) : 0);
    }

    /// Viterbi's algorithm over the combs that put one harmonic within the bands.
    Contour follow(std::span<const Band> bands, int harmonic, float edgeCost) const
    {
        const Index rows = m_salience.rows();
        float scale = 0;
        for (const float usual : m_usual) {
            scale += 4 * usual / static_cast<float>(rows);
        }
        GridOf<std::int16_t> cameFrom(rows, m_combs.size());
        std::vector<float> before(m_combs.size());
        std::vector<float> now(m_combs.size());
        Range open{1, m_combs.size() - 1};
        for (Index row = 0; row < rows; ++row) {
            const double low = placeOf(bands[row].lowHz / harmonic);
            const double high = placeOf(bands[row].highHz / harmonic);
            const Range allowed =
                Range{std::llround(low), std::llround(high) + 1}.within({1, m_combs.size() - 1});
            if (allowed.empty()) {
                return {};
            }
            const Index leader =
                std::max_element(&before[open.begin], &before[open.end]) - before.data();
            for (Index comb = allowed.begin; comb < allowed.end; ++comb) {
                Index from = leader;
                float reached = before[leader] - 4 * moveCost * longestMove;
                const Range near = Range{comb, comb + 1}.widened(longestMove).within(open);
                for (Index other = near.begin; other < near.end; ++other) {
                    const float value =
                        before[other] - moveCost * static_cast<float>(std::abs(other - comb));
                    from = value > reached ? other : from;
                    reached = std::max(reached, value);
                }
                const auto off = static_cast<float>((2 * static_cast<double>(comb) - low - high) /
                                                    (high - low + 1));
                now[comb] = reached + worth(row, comb, harmonic) / scale - edgeCost * off * off;
                cameFrom(row, comb) = static_cast<std::int16_t>(from);
            }
            std::swap(before, now);
            open = allowed;
        }
        Index comb = std::max_element(&before[open.begin], &before[open.end]) - before.data();
        Contour contour{std::vector<float>(rows), std::vector<float>(rows), before[comb]};
        for (Index row = rows - 1; row >= 0; comb = cameFrom(row--, comb)) {
            contour.pitchHz[row] = topNear(row, comb);
            contour.contrast[row] = m_salience(row, comb) / m_usual[row];
        }
        return contour;
    }

    /// The pitch at the top of a parabola through the salience of three combs.
    float topNear(Index row, Index comb) const
    {
        const float low = m_salience(row, comb - 1);
        const float high = m_salience(row, comb + 1);
        const float bend = 2 * m_salience(row, comb) - low - high;
        const float shift = bend > 0 ? std::clamp((high - low) / (2 * bend), -1.0F, 1.0F) : 0;
        return m_combs.pitchHz(comb) +
               shift * (m_combs.pitchHz(comb + 1) - m_combs.pitchHz(comb - 1)) / 2;
    }

    Combs m_combs{searched};
    Grid m_salience;
    Grid m_ridge;
    std::vector<float> m_usual;
};

Range stepsOver(FrameRange frames)
{
    return {floorDivide(frames.begin, framesPerStep),
            ceilDivide(frames.end - 1, framesPerStep) + 1};
}

/// A value of a contour at a frame, which may lie between two steps.
float atFrame(std::span<const float> values, Range steps, Index frame)
{
    return (values[floorDivide(frame, framesPerStep) - steps.begin] +
            values[ceilDivide(frame, framesPerStep) - steps.begin]) /
           2;
}

} // namespace

std::vector<float> pitchAlongStroke(const Recording& recording, Index firstFrame,
                                    std::span<const float> strokeHz, const Progress& progress,
                                    std::optional<int> harmonic)
{
    std::vector<float> pitchHz(strokeHz.begin(), strokeHz.end());
    if (pitchHz.empty()) {
        return pitchHz;
    }
    const Range steps = stepsOver({firstFrame, firstFrame + std::ssize(pitchHz)});
    const double ratio = std::exp2(strokeCents / 1200);
    std::vector<Band> bands;
    for (Index step = steps.begin; step < steps.end; ++step) {
        const Index frame =
            std::clamp<Index>(step * framesPerStep - firstFrame, 0, std::ssize(pitchHz) - 1);
        const double hz = std::max<double>(strokeHz[frame], lowestPitchHz);
        bands.push_back({hz / ratio, hz * ratio});
    }
    const Contour contour =
        Landscape(recording, steps, progress).best(bands, strayCost, harmonic, progress);
    for (Index i = 0; i < std::ssize(pitchHz); ++i) {
        pitchHz[i] = contour.pitchHz.empty() ? pitchHz[i] / static_cast<float>(harmonic.value_or(1))
                                             : atFrame(contour.pitchHz, steps, firstFrame + i);
    }
    return pitchHz;
}

PitchTrack pitchWithinBox(const Recording& recording, FrameRange frames, double lowHz,
                          double highHz, const Progress& progress, std::optional<int> harmonic)
{
    PitchTrack track(frames.size());
    if (track.empty()) {
        return track;
    }
    const Range steps = stepsOver(frames);
    const std::vector<Band> bands(
        steps.size(), {std::max(lowHz, lowestPitchHz), std::max(highHz, lowestPitchHz)});
    const Contour contour =
        Landscape(recording, steps, progress).best(bands, 0, harmonic, progress);
    if (contour.pitchHz.empty()) {
        return track;
    }
    const std::vector<float> contrast = smoothed(contour.contrast, 2);
    for (Index frame = frames.begin; frame < frames.end; ++frame) {
        const float clarity = atFrame(contrast, steps, frame) / leastContrast;
        if (clarity > 1) {
            track[frame - frames.begin] = {.pitchHz = atFrame(contour.pitchHz, steps, frame),
                                           .voicing = Voicing::Voiced,
                                           .confidence = std::min(1.0F, clarity - 0.5F)};
        }
    }
    return track;
}

} // namespace recitar
