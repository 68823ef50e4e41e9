#include "analysis/envelope/fitting/true_envelope_iteration.h"

#include "analysis/envelope/fitting/lifter.h"
#include "analysis/signal/math/kernels.h"

#include <cmath>
#include <functional>
#include <numbers>

namespace recitar {
namespace {

constexpr int mostRounds = 200;

/// Low-pass liftering along frequency and, where there are several frames, along time.
class PatchLifter {
public:
    PatchLifter(Index frames, Index points, Index timeOrder, double timeFraction)
        : m_transform(points), m_series(frames),
          m_cosines(timeOrder < frames ? timeOrder + (timeFraction > 0 ? 1 : 0) : 0)
    {
        const auto count = static_cast<double>(frames);
        for (Index q = 0; q < std::ssize(m_cosines); ++q) {
            // A cosine is used twice, to analyse and to synthesise, so each use takes the root.
            const double weight = (q > 0 ? 2 : 1) * (q < timeOrder ? 1 : timeFraction);
            for (Index t = 0; t < frames; ++t) {
                const double turn = static_cast<double>(q * (2 * t + 1)) / (2 * count);
                m_cosines[q].push_back(static_cast<float>(std::sqrt(weight / count) *
                                                          std::cos(std::numbers::pi * turn)));
            }
        }
    }

    void smooth(Curves& curves, std::span<const float> lifter)
    {
        for (std::size_t t = 0; t < curves.size(); ++t) {
            m_series[t].resize(lifter.size());
            m_transform.analyse(curves[t], m_series[t]);
            std::ranges::transform(m_series[t], lifter, m_series[t].begin(), std::multiplies());
        }
        if (!m_cosines.empty()) {
            smoothAlongTime();
        }
        for (std::size_t t = 0; t < curves.size(); ++t) {
            m_transform.synthesise(m_series[t], curves[t]);
        }
    }

private:
    void smoothAlongTime()
    {
        m_kept.resize(m_cosines.size());
        for (std::size_t q = 0; q < m_cosines.size(); ++q) {
            m_kept[q].assign(m_series.front().size(), 0);
            for (std::size_t t = 0; t < m_series.size(); ++t) {
                addScaled(m_kept[q], m_series[t].data(), m_cosines[q][t]);
            }
        }
        for (std::size_t t = 0; t < m_series.size(); ++t) {
            std::ranges::fill(m_series[t], 0);
            for (std::size_t q = 0; q < m_cosines.size(); ++q) {
                addScaled(m_series[t], m_kept[q].data(), m_cosines[q][t]);
            }
        }
    }

    CosineTransform m_transform;
    Curves m_series;
    Curves m_cosines;
    Curves m_kept;
};

/// Fills `excess` with how far the levels stand above the curve, and gives the most.
RECITAR_VECTORISED float findExcess(std::span<float> excess, const float* levels,
                                    const float* curve)
{
    const Index count = std::ssize(excess);
    float most = 0;
#pragma omp simd reduction(max : most)
    for (Index k = 0; k < count; ++k) {
        const float above = levels[k] - curve[k];
        excess[k] = above > 0 ? above : 0;
        most = most > above ? most : above;
    }
    return most;
}

void raise(Curves& curves, const Curves& levels, PatchLifter& patch, std::span<const float> lifter,
           const TrueEnvelopeRules& rules)
{
    Curves excess = curves;
    Curves step;
    for (int round = 0; round < mostRounds; ++round) {
        if (rules.watch) {
            rules.watch(curves);
        }
        float most = 0;
        for (std::size_t t = 0; t < curves.size(); ++t) {
            most = std::max(most, findExcess(excess[t], levels[t].data(), curves[t].data()));
        }
        if (most <= rules.toleranceDb) {
            return;
        }
        step = excess;
        patch.smooth(step, lifter);
        float whole = 0;
        float kept = 0;
        for (std::size_t t = 0; t < curves.size(); ++t) {
            whole += dot(excess[t], excess[t].data());
            kept += dot(excess[t], step[t].data());
        }
        for (std::size_t t = 0; t < curves.size(); ++t) {
            addScaled(curves[t], step[t].data(), whole / std::max(kept, 1e-3F * whole));
        }
    }
}

} // namespace

Curves iterateTrueEnvelope(const Curves& levels, Curves start, const TrueEnvelopeRules& rules)
{
    PatchLifter patch(std::ssize(levels), std::ssize(levels.front()), rules.timeOrder,
                      rules.timeFraction);
    const std::vector<float> rectangular = rectangularLifter(rules.order);
    patch.smooth(start, rectangular);
    raise(start, levels, patch, rectangular, rules);
    if (rules.hamming) {
        for (std::size_t t = 0; t < start.size(); ++t) {
            std::ranges::transform(start[t], levels[t], start[t].begin(), std::ranges::max);
        }
        const std::vector<float> hamming = hammingLifter(rules.order);
        patch.smooth(start, hamming);
        raise(start, levels, patch, hamming, rules);
    }
    return start;
}

} // namespace recitar
