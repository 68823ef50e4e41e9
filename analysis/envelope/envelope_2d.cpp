#include "analysis/envelope/envelope_2d.h"

#include "analysis/base/parallel.h"
#include "analysis/envelope/fitting/true_envelope_iteration.h"
#include "analysis/sinusoids/decomposition.h"
#include "analysis/sinusoids/settings.h"

#include <map>

namespace recitar::envelope2d {
namespace {

constexpr double binsPerSpacing = 5;
/// The iteration only raises the curve, so it starts under the partials.
constexpr float startBelowDb = 3;
/// The two halves of the hybrid are blended over this width.
constexpr double blendHz = 400;
/// The Gaussian's deviation, in cycles of the fastest change, which it then passes at -4 dB. More
/// flickers less and fits worse; from 0.14 to 0.165 the default beats a plain mean over 34 ms in
/// both.
constexpr double cyclesInDeviation = 0.15;
/// A frame that is this much louder or quieter counts half, so that a rest does not drag the start
/// of a note down with it.
constexpr double otherSoundDb = 20;

/// The line spectra of a patch, and where the iteration starts from.
struct Patch {
    Curves lines;
    Curves start;
};

/// Adds the spectrum at a frame of the first layer. A bin takes the strongest partial of any layer,
/// and straight lines through the first layer's partials are the start, which also fills the holes.
void addSpectrum(Patch& patch, const Decomposition& layers, Index index, const EnvelopeFrame& frame,
                 Index points)
{
    const auto binsPerHz = static_cast<float>(static_cast<double>(points - 1) / frame.topHz());
    const auto binOf = [&](const Partial& partial) {
        return std::clamp<Index>(std::lrint(partial.hz * binsPerHz), 0, points - 1);
    };
    const auto levelOf = [&](const Partial& partial) {
        return std::max(powerToDb(partial.amplitude * partial.amplitude), frame.floorLevelDb);
    };
    std::vector<float>& lines = patch.lines.emplace_back(points, 2 * floorDb);
    std::vector<float>& start = patch.start.emplace_back(points, frame.floorLevelDb);
    Index filled = 0;
    const std::span<const Partial> first = layers.front().at(index);
    for (Index k = 1; k < std::ssize(first) && (k == 1 || first[k].hz < frame.bandHz); ++k) {
        const Index bin = binOf(first[k]);
        const float level = levelOf(first[k]);
        lines[bin] = std::max(lines[bin], level);
        const float from = filled > 0 ? start[filled - 1] + startBelowDb : level;
        const float slope =
            (level - from) / static_cast<float>(std::max<Index>(bin + 1 - filled, 1));
        for (; filled <= bin; ++filled) {
            start[filled] = level - startBelowDb - slope * static_cast<float>(bin - filled);
        }
    }
    if (filled > 0) {
        std::fill(start.begin() + filled, start.end(), start[filled - 1]);
    }
    for (const PartialLayer& layer : std::span(layers).subspan(1)) {
        for (const Partial& partial : layer.at(index)) {
            if (partial.hz > 0 && partial.hz < frame.bandHz) {
                float& line = lines[binOf(partial)];
                line = std::max(line, levelOf(partial));
            }
        }
    }
}

/// The envelopes of one block of partials, at ascending times.
class Patches {
public:
    Patches(const EnvelopeInput& input, PatchSettings settings, const Decomposition& layers)
        : m_input(input), m_settings(settings), m_layers(layers), m_grid(layers.front().grid),
          m_reach(std::max<Index>(std::llround(number(3) / m_grid.stepSeconds), 1))
    {
    }

    Envelope at(const EnvelopeFrame& frame, double crossoverHz, bool above)
    {
        const Index middle = std::llround(m_grid.positionOf(frame.seconds));
        // The frames of the partials hold no faster change than half their rate.
        const bool oneFrame = 2 * number(4) * m_grid.stepSeconds >= 1;
        std::vector<float> levels = oneFrame ? restingOn(frame, middle, 0)
                                    : above  ? restingOn(frame, middle, m_reach)
                                             : passingThrough(frame, middle);
        if (crossoverHz > 0) {
            const std::vector<float> alone = restingOn(frame, middle, 0);
            for (Index k = 0; k < frame.points(); ++k) {
                const double hz = static_cast<double>(k) * frame.spectrum.stepHz;
                const double part = std::clamp(0.5 + (hz - crossoverHz) / blendHz, 0.0, 1.0);
                levels[k] +=
                    static_cast<float>(1 - part * part * (3 - 2 * part)) * (alone[k] - levels[k]);
            }
        }
        const double order = cepstralOrder(frame, m_input.settings, m_settings[0]);
        Envelope envelope{.curve = {.levelDb = std::move(levels)},
                          .order = static_cast<int>(order)};
        for (const Partial& partial : m_layers.front().at(middle).subspan(1)) {
            if (partial.hz < frame.bandHz) {
                envelope.peaks.push_back(
                    {partial.hz, powerToDb(partial.amplitude * partial.amplitude)});
            }
        }
        return completed(std::move(envelope), frame);
    }

private:
    struct Slice {
        Spectrum curve;
        float highestDb = 0;
    };

    double number(std::size_t setting) const
    {
        return m_input.settings.number(m_settings[setting]);
    }

    /// The middle of the true envelope of a patch, on the frame's grid.
    std::vector<float> restingOn(const EnvelopeFrame& frame, Index middle, Index reach) const
    {
        // Cosine q of a patch makes q half cycles in its length.
        const double cosines =
            1 + 2 * number(4) * static_cast<double>(2 * reach + 1) * m_grid.stepSeconds;
        const TrueEnvelopeRules rules{.order =
                                          cepstralOrder(frame, m_input.settings, m_settings[0]),
                                      .timeOrder = static_cast<Index>(cosines),
                                      .toleranceDb = number(1),
                                      .hamming = m_input.settings.is(m_settings[2], "hamming"),
                                      .timeFraction = cosines - std::floor(cosines)};
        const double bins = binsPerSpacing * std::max(rules.order, frame.topHz() / frame.spacingHz);
        const Index points = fastFftSize(std::max<Index>(std::llround(2 * bins), 16)) / 2 + 1;
        Patch patch;
        for (Index index = middle - reach; index <= middle + reach; ++index) {
            addSpectrum(patch, m_layers, index, frame, points);
        }
        std::vector<float> series(std::min(points, frame.points()) - 1);
        CosineTransform(points).analyse(iterateTrueEnvelope(patch.lines, patch.start, rules)[reach],
                                        series);
        std::vector<float> levels(frame.points());
        CosineTransform(frame.points()).synthesise(series, levels);
        return levels;
    }

    /// The 1-D envelope at a frame of the partials, with that frame's own pitch and band.
    const Slice& slice(Index index)
    {
        const auto [place, isNew] = m_slices.try_emplace(index);
        if (isNew) {
            const EnvelopeFrame frame = envelopeFrame(m_input, m_grid.timeOf(index));
            Spectrum curve =
                completed({.curve = {.levelDb = restingOn(frame, index, 0)}}, frame).curve;
            const float highestDb = std::ranges::max(curve.levelDb);
            place->second = {std::move(curve), highestDb};
        }
        return place->second;
    }

    std::vector<float> passingThrough(const EnvelopeFrame& frame, Index middle)
    {
        m_slices.erase(m_slices.begin(), m_slices.lower_bound(middle - m_reach));
        const float ownDb = slice(middle).highestDb;
        std::vector<float> levels(frame.points());
        float weights = 0;
        for (Index offset = -m_reach; offset <= m_reach; ++offset) {
            const double deviations =
                static_cast<double>(offset) * m_grid.stepSeconds * number(4) / cyclesInDeviation;
            if (std::abs(deviations) > 4) {
                continue;
            }
            const Slice& near = slice(middle + offset);
            const double apart = (near.highestDb - ownDb) / otherSoundDb;
            const auto weight = static_cast<float>(std::exp(-deviations * deviations / 2) /
                                                   (1 + std::pow(apart, 6)));
            for (Index k = 0; k < frame.points(); ++k) {
                levels[k] += weight * near.curve.at(static_cast<double>(k) * frame.spectrum.stepHz);
            }
            weights += weight;
        }
        for (float& level : levels) {
            level /= weights;
        }
        return levels;
    }

    const EnvelopeInput& m_input;
    PatchSettings m_settings;
    const Decomposition& m_layers;
    FrameGrid m_grid;
    Index m_reach;
    std::map<Index, Slice> m_slices;
};

} // namespace

std::vector<Envelope> envelopes(const EnvelopeInput& input, std::span<const double> seconds,
                                PatchSettings settings, double crossoverHz, bool above)
{
    // The times of one block of partials are a run.
    std::vector<Range> runs;
    for (Index i = 0; i < std::ssize(seconds); ++i) {
        if (i == 0 || partialsBlockAt(input.settings, seconds[i]) !=
                          partialsBlockAt(input.settings, seconds[i - 1])) {
            runs.push_back({i, i});
        }
        ++runs.back().end;
    }
    const double beyondSeconds =
        input.settings.number(settings[3]) + input.settings.number(sinusoids::stepSetting);
    std::vector<Envelope> found(seconds.size());
    forEachPiece({0, std::ssize(runs)}, 1, input.progress, [&](Range piece) {
        const Range run = runs[piece.begin];
        const Decomposition layers = decomposeBlock(
            input, partialsBlockAt(input.settings, seconds[run.begin]), beyondSeconds);
        Patches patches(input, settings, layers);
        for (Index i = run.begin; i < run.end; ++i) {
            input.progress.check();
            found[i] = patches.at(envelopeFrame(input, seconds[i]), crossoverHz, above);
        }
    });
    return found;
}

} // namespace recitar::envelope2d
