#include "analysis/pitch/melody/model/melody_network.h"

#include "analysis/base/parallel.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/signal/network/model_files.h"

namespace recitar {
namespace {

using namespace network;

constexpr std::array earlyLevels{0, 1, 2};
constexpr std::array lateLevels{0, 2};
constexpr std::array<Index, 7> dilations{1, 2, 4, 8, 16, 32, 64};
constexpr std::array<Index, 2> pitchReaches{12, 64};
/// All that the blocks above reach, in steps.
constexpr Index reach = 7 + 127 + 5;
constexpr Index stepsPerPiece = 1536;
constexpr Index octavesFeature = 47;
constexpr float absentOdds = -30;

/// For each level: each cell, then those 2^level steps earlier and later on its contour, or at its
/// end.
std::vector<Neighbours> contourNeighbours(const FeatureGrid& links, Range steps)
{
    const Index cells = steps.size() * peaksPerStep;
    std::vector<Neighbours> levels(earlyLevels.back() + 1, Neighbours(cells, 3));
    for (Index cell = 0; cell < cells; ++cell) {
        levels[0](cell, 0) = static_cast<int>(cell);
        for (const Index side : {0, 1}) {
            const Index step = cell / peaksPerStep + 2 * side - 1;
            const std::int8_t place = links(steps.begin * peaksPerStep + cell, side);
            const bool linked = place >= 0 && step >= 0 && step < steps.size();
            levels[0](cell, 1 + side) =
                static_cast<int>(linked ? step * peaksPerStep + place : cell);
        }
    }
    for (std::size_t level = 1; level < levels.size(); ++level) {
        const Neighbours& half = levels[level - 1];
        for (Index cell = 0; cell < cells; ++cell) {
            for (Index tap = 0; tap < 3; ++tap) {
                levels[level](cell, tap) = half(half(cell, tap), tap);
            }
        }
    }
    return levels;
}

/// A row of log odds for each step, from one for each cell.
Grid oddsOfPeaks(const Grid& ofCells, const Grid& features)
{
    Grid odds(ofCells.rows() / peaksPerStep, peaksPerStep);
    for (Index cell = 0; cell < odds.size(); ++cell) {
        const bool absent =
            std::ranges::all_of(features.row(cell), [](float value) { return value == 0; });
        odds[cell] = ofCells[cell] + (absent ? absentOdds : 0);
    }
    return odds;
}

/// For each step, the features and the channels of its peaks, weighted by their shares; then its
/// own features, and `voiced`.
Grid leadingLine(const Grid& features, const Grid& peaks, const Grid& shares, const Grid& ofSteps,
                 std::span<const float> voiced)
{
    Grid lead(shares.rows(), features.columns() + peaks.columns() + ofSteps.columns() + 1);
    for (Index cell = 0; cell < shares.size(); ++cell) {
        const std::span<float> row = lead.row(cell / peaksPerStep);
        addScaled(row.first(features.columns()), features.row(cell).data(), shares[cell]);
        addScaled(row.subspan(features.columns(), peaks.columns()), peaks.row(cell).data(),
                  shares[cell]);
    }
    for (Index step = 0; step < lead.rows(); ++step) {
        *std::ranges::copy(ofSteps.row(step), &lead(step, features.columns() + peaks.columns()))
             .out = voiced[step];
    }
    return lead;
}

/// For each peak, its share and how far it lies from the pitch of the leading line nearby.
Grid relationsOf(const Grid& features, const Grid& shares, const Grid& lead,
                 std::span<const float> voiced)
{
    Grid relations(shares.size(), 1 + 2 * std::ssize(pitchReaches));
    for (Index step = 0; step < shares.rows(); ++step) {
        for (Index i = 0; i < std::ssize(pitchReaches); ++i) {
            const Range near =
                Range{step, step + 1}.widened(pitchReaches[i]).within({0, shares.rows()});
            float total = 0;
            float weight = 0.01F;
            for (Index other = near.begin; other < near.end; ++other) {
                total += voiced[other] * lead(other, octavesFeature);
                weight += voiced[other];
            }
            for (Index cell = step * peaksPerStep; cell < (step + 1) * peaksPerStep; ++cell) {
                const float distance = 2 * (features(cell, octavesFeature) - total / weight);
                relations(cell, 0) = shares[cell];
                relations(cell, 1 + 2 * i) = distance;
                relations(cell, 2 + 2 * i) = std::abs(distance);
            }
        }
    }
    return relations;
}

std::vector<float> valuesOf(const Grid& column)
{
    return {&column[0], &column[0] + column.size()};
}

} // namespace

MelodyNetwork::MelodyNetwork(const Weights& weights)
    : m_peakIn(weights.layer("peak_in")), m_early(blocksOf(weights, "early", earlyLevels.size())),
      m_guess(weights.layer("guess")), m_stepIn(weights.layer("step_in")),
      m_time(blocksOf(weights, "time", dilations.size())), m_context(weights.layer("context")),
      m_relation(weights.layer("relation")), m_late(blocksOf(weights, "late", lateLevels.size())),
      m_peakOut(weights.layer("peak_out")), m_pitchless(weights.layer("pitchless")),
      m_embed(weights.layer("embed")), m_sung(weights.layer("sung"))
{
}

const MelodyNetwork& MelodyNetwork::builtIn(int version)
{
    return network::networkOf<MelodyNetwork>("melody.weights", version);
}

MelodyJudgement MelodyNetwork::judge(const MelodyFeatures& features, const Progress& progress) const
{
    const Range all{0, features.ofSteps.rows()};
    MelodyJudgement whole{Grid(all.size(), peaksPerStep), Grid(all.size(), 2),
                          std::vector<float>(all.size())};
    forEachPiece(all, stepsPerPiece, progress, [&](Range piece) {
        const Range wide = piece.widened(reach).within(all);
        const MelodyJudgement part = judgeAlone(features, wide);
        for (Index step = piece.begin; step < piece.end; ++step) {
            const Index row = step - wide.begin;
            std::ranges::copy(part.peaks.row(row), whole.peaks.row(step).begin());
            std::ranges::copy(part.pitchless.row(row), whole.pitchless.row(step).begin());
            whole.sung[step] = part.sung[row];
        }
    });
    return whole;
}

MelodyJudgement MelodyNetwork::judgeAlone(const MelodyFeatures& features, Range steps) const
{
    const std::vector<Neighbours> contours = contourNeighbours(features.links, steps);
    const Grid ofPeaks =
        dequantised(features.ofPeaks, {steps.begin * peaksPerStep, steps.end * peaksPerStep});
    Grid peaks = m_peakIn(ofPeaks);
    for (std::size_t i = 0; i < m_early.size(); ++i) {
        m_early[i].apply(peaks, contours[earlyLevels[i]]);
    }
    Grid shares = oddsOfPeaks(m_guess(peaks), ofPeaks);
    std::vector<float> voiced(steps.size());
    for (Index step = 0; step < steps.size(); ++step) {
        voiced[step] = logistic(softmax(shares.row(step)));
    }

    const Grid lead =
        leadingLine(ofPeaks, peaks, shares, dequantised(features.ofSteps, steps), voiced);
    Grid line = m_stepIn(lead);
    for (std::size_t i = 0; i < m_time.size(); ++i) {
        m_time[i].apply(
            line, withOffsets(ownRows(line.rows()), {-dilations[i], dilations[i]}, line.rows()));
    }

    const Grid context = m_context(line);
    const Grid relations = m_relation(relationsOf(ofPeaks, shares, lead, voiced));
    for (Index cell = 0; cell < peaks.rows(); ++cell) {
        addScaled(peaks.row(cell), context.row(cell / peaksPerStep).data(), 1);
        addScaled(peaks.row(cell), relations.row(cell).data(), 1);
    }
    for (std::size_t i = 0; i < m_late.size(); ++i) {
        m_late[i].apply(peaks, contours[lateLevels[i]]);
    }
    Grid embedding = m_embed(line);
    for (Index cell = 0; cell < embedding.size(); ++cell) {
        embedding[cell] = 2 * logistic(2 * embedding[cell]) - 1;
    }
    return {oddsOfPeaks(m_peakOut(peaks), ofPeaks), m_pitchless(line), valuesOf(m_sung(embedding))};
}

} // namespace recitar
