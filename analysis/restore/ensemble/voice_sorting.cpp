#include "analysis/restore/ensemble/voice_sorting.h"

#include "analysis/signal/math/kernels.h"
#include "analysis/signal/math/linear.h"
#include "analysis/signal/short_time.h"
#include "analysis/track/notes.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace recitar {
namespace {

/// How often the voices' ranges and timbres are learned again from the last sorting.
constexpr int rounds = 3;
/// Whose a line is that sounds alone is less sure, so it teaches less.
constexpr double weightAlone = 0.3;
/// Higher trusts only the broad differences between the singers.
constexpr double ridge = 0.3;
/// No frame's likeness counts for more than this, since one vowel can be unlike all the others.
constexpr float mostUnlike = 3;
/// In the same units, what it costs a voice to begin or end, to go from a pitch to a consonant, and
/// to move.
constexpr float edgeCost = 20;
constexpr float consonantCost = 14;
constexpr float centCost = 0.2F;
constexpr float leapCost = 40;

/// The voice of each line.
using Order = std::vector<std::size_t>;

constexpr std::array bandEdgesHz{200.0, 500.0, 800.0, 1200.0, 1700.0, 2300.0, 3000.0, 3900.0};
/// The pitch, the level, and the share of each band.
constexpr Index featureCount = std::ssize(bandEdgesHz) + 1;

/// A row for each frame, in units of about their spread within one singer.
Grid featuresOf(const TrackedLine& line, double rate)
{
    const PitchTrack& track = line.analysis->track;
    ShortTime transform(rate, shortTimeLength(rate, 0.032));
    Grid features(std::ssize(track), featureCount);
    for (Index i = 0; i < features.rows(); ++i) {
        if (!track[i].voiced()) {
            continue;
        }
        const Index frame = std::llround(frameTime(i) / transform.hopSeconds());
        const auto bins = transform.analyse(
            line.harmonics->read(transform.samplesUnder({frame, frame + 1}), {}), frame);
        const std::span<float> bands = features.row(i).subspan(2);
        for (std::size_t band = 0; band < bands.size(); ++band) {
            const Range within = Range{std::llround(bandEdgesHz.at(band) / transform.binHz()),
                                       std::llround(bandEdgesHz.at(band + 1) / transform.binHz())}
                                     .within({0, std::ssize(bins)});
            for (Index bin = within.begin; bin < within.end; ++bin) {
                bands[band] += powerOf(bins[bin]);
            }
        }
        const float total = sum(bands) + 1e-24F;
        for (float& band : bands) {
            band = std::log10(band / total + 1e-3F);
        }
        features(i, 0) = 3 * std::log2(track[i].pitchHz);
        features(i, 1) = std::log10(total);
    }
    return features;
}

std::vector<Order> allOrders(std::size_t count)
{
    Order order(count);
    std::iota(order.begin(), order.end(), 0);
    std::vector<Order> orders{order};
    while (std::ranges::next_permutation(order).found) {
        orders.push_back(order);
    }
    return orders;
}

class Sorter {
public:
    Sorter(std::span<const TrackedLine> lines, double rate)
        : m_lines(lines), m_count(lines.size()),
          m_frames(std::ssize(lines.front().analysis->track)), m_orders(allOrders(m_count))
    {
        for (const TrackedLine& line : lines) {
            m_features.push_back(featuresOf(line, rate));
        }
    }

    std::vector<PitchAnalysis> run() const
    {
        std::vector<std::size_t> path = bestPath(costsByRank());
        for (int round = 0; round < rounds; ++round) {
            path = bestPath(costsByLikeness(path));
        }
        std::vector<PitchAnalysis> voices(
            m_count, {PitchTrack(m_frames), std::vector<Candidates>(m_frames)});
        for (Index i = 0; i < m_frames; ++i) {
            for (std::size_t line = 0; line < m_count; ++line) {
                PitchAnalysis& voice = voices[m_orders[path[i]][line]];
                voice.track[i] = frame(line, i);
                voice.candidates[i] = m_lines[line].analysis->candidates[i];
            }
        }
        return voices;
    }

private:
    const PitchFrame& frame(std::size_t line, Index i) const
    {
        return m_lines[line].analysis->track[i];
    }

    /// Costs have a row for each frame, and a column for each line and voice.
    Index column(std::size_t line, std::size_t voice) const
    {
        return static_cast<Index>(line * m_count + voice);
    }

    /// To begin with, the higher of two lines that sound together goes to the earlier voice.
    Grid costsByRank() const
    {
        Grid costs(m_frames, column(m_count, 0));
        for (Index i = 0; i < m_frames; ++i) {
            for (std::size_t line = 0; line < m_count; ++line) {
                for (std::size_t other = 0; other < m_count; ++other) {
                    const float above =
                        frame(line, i).voiced() && frame(other, i).voiced()
                            ? std::clamp(m_features[line](i, 0) - m_features[other](i, 0), -1.0F,
                                         1.0F)
                            : 0;
                    for (std::size_t voice = 0; voice < m_count; ++voice) {
                        costs(i, column(line, voice)) += above * static_cast<float>(voice);
                    }
                }
            }
        }
        return costs;
    }

    /// How unlike each voice a line is: its distance from the voice's mean under the covariance
    /// that the voices share.
    Grid costsByLikeness(const std::vector<std::size_t>& path) const
    {
        Matrix means(static_cast<Index>(m_count), featureCount);
        std::vector<double> weights(m_count, 1e-9);
        const auto forEachVoiced = [&](const auto& take) {
            for (Index i = 0; i < m_frames; ++i) {
                std::size_t sounding = 0;
                for (std::size_t line = 0; line < m_count; ++line) {
                    sounding += frame(line, i).voiced();
                }
                for (std::size_t line = 0; line < m_count; ++line) {
                    if (frame(line, i).voiced()) {
                        take(i, line, m_orders[path[i]][line], sounding > 1 ? 1.0 : weightAlone);
                    }
                }
            }
        };
        forEachVoiced([&](Index i, std::size_t line, std::size_t voice, double weight) {
            weights[voice] += weight;
            for (Index k = 0; k < featureCount; ++k) {
                means(static_cast<Index>(voice), k) += weight * m_features[line](i, k);
            }
        });
        for (Index cell = 0; cell < means.size(); ++cell) {
            means[cell] /= weights[cell / featureCount];
        }
        const auto offset = [&](Index i, std::size_t line, std::size_t voice) {
            std::vector<double> values(featureCount);
            std::ranges::transform(m_features[line].row(i), means.row(static_cast<Index>(voice)),
                                   values.begin(), std::minus());
            return values;
        };
        Matrix spread(featureCount, featureCount);
        const double all = std::reduce(weights.begin(), weights.end());
        forEachVoiced([&](Index i, std::size_t line, std::size_t voice, double weight) {
            const std::vector<double> away = offset(i, line, voice);
            for (Index k = 0; k < featureCount; ++k) {
                addScaled(spread.row(k), away.data(), weight * away[k] / all);
            }
        });
        for (Index k = 0; k < featureCount; ++k) {
            spread(k, k) += ridge;
        }
        const Cholesky factors(spread);
        Grid costs(m_frames, column(m_count, 0));

        forEachVoiced([&](Index i, std::size_t line, std::size_t, double) {
            const std::span<float> row = costs.row(i).subspan(column(line, 0), m_count);
            for (std::size_t voice = 0; voice < m_count; ++voice) {
                const std::vector<double> away = offset(i, line, voice);
                row[voice] = static_cast<float>(dot(factors.solve(away), away.data()) / 2);
            }
            const float least = std::ranges::min(row);
            std::ranges::for_each(row,
                                  [&](float& cost) { cost = std::min(cost - least, mostUnlike); });
        });
        return costs;
    }

    /// Of a voice going from one line in the frame before to another in this.
    float costOfStep(Index i, std::size_t from, std::size_t to) const
    {

        const PitchFrame& before = frame(from, i - 1);
        const PitchFrame& now = frame(to, i);
        if (before.voiced() && now.voiced()) {
            return std::min(
                centCost * static_cast<float>(std::abs(centsBetween(before.pitchHz, now.pitchHz))),
                leapCost);
        }
        const float change = from != to ? 0.01F : 0;
        return change + (before.voicing == now.voicing ? 0
                         : before.voicing == Voicing::Silent || now.voicing == Voicing::Silent
                             ? edgeCost
                             : consonantCost);
    }

    /// Viterbi's algorithm over the orders.
    std::vector<std::size_t> bestPath(const Grid& costs) const
    {
        const std::size_t states = m_orders.size();
        std::vector<Order> lineOf(states, Order(m_count));
        for (std::size_t state = 0; state < states; ++state) {
            for (std::size_t line = 0; line < m_count; ++line) {
                lineOf[state][m_orders[state][line]] = line;
            }
        }
        GridOf<std::uint8_t> cameFrom(m_frames, static_cast<Index>(states));
        std::vector<double> before(states);
        std::vector<double> now(states);
        std::vector<float> steps(m_count * m_count);
        for (Index i = 0; i < m_frames; ++i) {
            for (std::size_t pair = 0; i > 0 && pair < steps.size(); ++pair) {
                steps[pair] = costOfStep(i, pair / m_count, pair % m_count);
            }
            for (std::size_t to = 0; to < states; ++to) {
                now[to] = HUGE_VAL;
                for (std::size_t from = 0; from < states; ++from) {
                    double cost = before[from];
                    for (std::size_t voice = 0; voice < m_count; ++voice) {
                        cost += steps[column(lineOf[from][voice], lineOf[to][voice])] +
                                costs(i, column(lineOf[to][voice], voice));
                    }
                    if (cost < now[to]) {
                        now[to] = cost;
                        cameFrom(i, static_cast<Index>(to)) = static_cast<std::uint8_t>(from);
                    }
                }
            }
            std::swap(before, now);
        }
        std::vector<std::size_t> path(m_frames);
        auto state = static_cast<std::size_t>(std::ranges::min_element(before) - before.begin());
        for (Index i = m_frames - 1; i >= 0; --i) {
            path[i] = state;
            state = cameFrom(i, static_cast<Index>(state));
        }
        return path;
    }

    std::span<const TrackedLine> m_lines;
    std::size_t m_count;
    Index m_frames;
    std::vector<Order> m_orders;
    std::vector<Grid> m_features;
};

} // namespace

std::vector<PitchAnalysis> inOrderOf(const PitchTracks& tracks,
                                     std::span<const PitchAnalysis> found)
{
    std::vector<PitchAnalysis> ordered(found.begin(), found.end());
    if (found.size() < 2 || tracks.size() < found.size()) {
        return ordered;
    }
    const std::vector<Order> orders = allOrders(found.size());
    const Order* order = orders.data();
    for (Index i = 0; i < std::ssize(found.front().track); ++i) {
        const auto agreement = [&](const Order& each) {
            int count = 0;
            for (std::size_t line = 0; line < found.size(); ++line) {
                count +=
                    notes::inUnison(found[line].track[i], frameOrSilence(*tracks[each[line]], i));
            }
            return count;
        };
        // Where the tracks say nothing, the last order holds.
        const Order& best = *std::ranges::max_element(orders, {}, agreement);
        order = agreement(best) > agreement(*order) ? &best : order;
        for (std::size_t line = 0; line < found.size(); ++line) {
            ordered[(*order)[line]].track[i] = found[line].track[i];
            ordered[(*order)[line]].candidates[i] = found[line].candidates[i];
        }
    }
    return ordered;
}

std::vector<PitchAnalysis> sortIntoVoices(std::span<const TrackedLine> lines, double rate)
{
    return Sorter(lines, rate).run();
}

} // namespace recitar
