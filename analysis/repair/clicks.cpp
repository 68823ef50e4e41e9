#include "analysis/repair/clicks.h"

#include "analysis/base/parallel.h"
#include "analysis/repair/patches.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/signal/prediction.h"
#include "analysis/signal/spectrum.h"
#include "analysis/signal/window.h"

#include <numeric>

namespace recitar {
namespace {

constexpr double blockSeconds = 0.032;
constexpr double longestSeconds = 0.003;
/// A little more than the period of the lowest voice.
constexpr double surroundSeconds = 0.016;
constexpr double ownWidthSeconds = 0.0012;
/// White noise added to the fit, so that an empty band does not rule the prediction error.
constexpr double fitFloor = 1e-5;
constexpr float pulseRatio = 1.9F;
/// The same where the sound is this many times the power of the quiet moments.
constexpr float clearPulseRatio = 2.2F;
constexpr float clearRatio = 200;
constexpr float edgeSigmas = 2.5F;
constexpr double sampleCost = 3;
constexpr double clickPrior = 0.2;
constexpr Index blocksPerPiece = 64;

Index samplesIn(const LazyAudio& audio, double seconds)
{
    return std::llround(seconds * audio.rate);
}

/// Finds clicks block by block, and takes each out before it looks for the next.
class ClickFinder {
public:
    ClickFinder(const LazyAudio& audio, SampleRange piece, double thresholdDb, float quietPower)
        : m_block(samplesIn(audio, blockSeconds)), m_order(std::clamp(audio.rate / 500, 16, 40)),
          m_longest(samplesIn(audio, longestSeconds)),
          m_surround(samplesIn(audio, surroundSeconds)),
          m_ownWidth(samplesIn(audio, ownWidthSeconds)),
          m_threshold(static_cast<float>(dbToGain(thresholdDb))),
          m_clearPower(clearRatio * quietPower), m_window(hannWindow(2 * m_block)),
          m_signal(audio.read(piece.widened(2 * m_block), {})),
          m_testable(audio.range().widened(-m_order))
    {
    }

    void search(SampleRange block, std::vector<Excerpt>& found)
    {
        // A loud click spoils the model and hides its neighbours, so a block that had one is
        // searched again.
        for (int pass = 0; pass < 2 && fit(block); ++pass) {
            const std::size_t before = found.size();
            const SampleRange tested = block.within(m_testable);
            for (Index n = tested.begin; n < tested.end; ++n) {
                if (std::abs(m_error[n]) <= m_threshold * m_sigma) {
                    continue;
                }
                if (const float peak = highest({n, n + m_ownWidth}); standsAlone(n, peak)) {
                    found.push_back(estimate(n, peak));
                    remove(found.back());
                    n = std::max(n, found.back().range().end - 1);
                }
            }
            if (found.size() == before) {
                break;
            }
        }
    }

private:
    /// Fits the model and measures its error. False in digital silence.
    bool fit(SampleRange block)
    {
        std::vector<float> frame(2 * m_block + m_order);
        for (Index n = 0; n < 2 * m_block; ++n) {
            frame[n] = m_window[n] * m_signal[block.begin - m_block / 2 + n];
        }
        std::vector<double> correlation(m_order + 1);
        for (Index lag = 0; lag <= m_order; ++lag) {
            correlation[lag] = dot(std::span(frame).first(2 * m_block), frame.data() + lag);
        }
        if (!std::isnormal(static_cast<float>(correlation[0] * fitFloor))) {
            return false;
        }
        // The mean square of a Hann window is 3/8.
        m_clear = correlation[0] > 0.75 * static_cast<double>(m_block) * m_clearPower;
        correlation[0] *= 1 + fitFloor;
        ToeplitzSolver recursion(correlation);
        for (Index j = 0; j < m_order; ++j) {
            recursion.extendPredictor();
        }
        m_filter.assign(recursion.predictor().begin(), recursion.predictor().end());

        const std::vector<float> reversed(m_filter.rbegin(), m_filter.rend());
        m_error = Excerpt(block.widened(m_surround + m_longest + m_order));
        correlate(m_error.samples, &m_signal[m_error.start - m_order], reversed);
        m_sigma = usualError(m_error.range());
        return m_sigma > 0;
    }

    /// The error's standard deviation, from a mean size that outliers cannot raise far.
    float usualError(SampleRange span) const
    {
        float mean = std::numeric_limits<float>::max();
        for (int round = 0; round < 3; ++round) {
            mean = meanClipped(
                std::span(m_error.samples).subspan(span.begin - m_error.start, span.size()),
                round == 0 ? mean : 2.5F * mean);
        }
        return 1.29F * mean;
    }

    static float meanClipped(std::span<const float> values, float limit)
    {
        const Index count = std::ssize(values);
        float sum = 0;
#pragma omp simd reduction(+ : sum)
        for (Index n = 0; n < count; ++n) {
            sum += std::min(std::abs(values[n]), limit);
        }
        return sum / static_cast<float>(count);
    }

    float highest(SampleRange span) const
    {
        const float* values = m_error.samples.data() - m_error.start;
        float peak = 0;
#pragma omp simd reduction(max : peak)
        for (Index n = span.begin; n < span.end; ++n) {
            peak = std::max(peak, std::abs(values[n]));
        }
        return peak;
    }

    bool standsAlone(Index n, float peak) const
    {
        const SampleRange before{n - m_surround, n - m_ownWidth / 2};
        const SampleRange after{n + m_ownWidth, n + m_surround};
        const auto [lower, higher] = std::minmax({highest(before), highest(after)});
        return peak > (m_clear ? clearPulseRatio * higher : pulseRatio * lower) &&
               peak > m_threshold * std::max(usualError(before), usualError(after));
    }

    Excerpt estimate(Index onset, float peak) const
    {
        Index start = onset;
        while (start > onset - m_ownWidth / 2 &&
               highest({start - 2, start}) > edgeSigmas * m_sigma) {
            --start;
        }
        const double variance = double{m_sigma} * m_sigma;
        std::vector<double> column(m_longest);
        for (Index lag = 0; lag <= std::min(m_order, m_longest - 1); ++lag) {
            column[lag] = dot(std::span(m_filter).subspan(lag), m_filter.data());
        }
        column[0] += variance / (clickPrior * peak * peak) + fitFloor * column[0];

        ToeplitzSolver growing(column);
        Excerpt click;
        click.start = start;
        double score = 0;
        double best = -std::numeric_limits<double>::infinity();
        for (Index n = start; n < start + m_longest && score > best - 8 * sampleCost; ++n) {
            const float* error = m_error.samples.data() + (n - m_error.start);
            score += growing.grow(dot(m_filter, error)) / variance - sampleCost;
            if (n >= onset && score > best) {
                best = score;
                click.samples.assign(growing.solution().begin(), growing.solution().end());
            }
        }
        return click;
    }

    void remove(const Excerpt& click)
    {
        for (Index n = click.start; n < click.range().end; ++n) {
            m_signal[n] -= click[n];
            addScaled({&m_error[n], m_filter.size()}, m_filter.data(), -click[n]);
        }
    }

    Index m_block;
    Index m_order;
    Index m_longest;
    Index m_surround;
    Index m_ownWidth;
    float m_threshold;
    float m_clearPower;
    std::vector<float> m_window;
    Excerpt m_signal;
    SampleRange m_testable; ///< A file's abrupt start and end are not clicks.
    std::vector<float> m_filter;
    Excerpt m_error;
    float m_sigma = 0;
    bool m_clear = false; ///< Whether the block is far above the quiet of the side.
};

} // namespace

Clicks::Clicks(const LazyAudio& audio, double thresholdDb, const Progress& progress,
               float quietPower)
    : m_longest(samplesIn(audio, longestSeconds))
{
    const Index block = samplesIn(audio, blockSeconds);
    const Index pieceSize = block * blocksPerPiece;
    std::vector<std::vector<Excerpt>> pieces(ceilDivide(audio.length, pieceSize));
    forEachPiece(audio.range(), pieceSize, progress, [&](SampleRange piece) {
        ClickFinder finder(audio, piece.widened(block), thresholdDb, quietPower);
        std::vector<Excerpt>& found = pieces[piece.begin / pieceSize];
        // The block before belongs to another piece, but its last click may reach into this one.
        finder.search({piece.begin - block, piece.begin}, found);
        found.clear();
        for (Index begin = piece.begin; begin < piece.end; begin += block) {
            finder.search({begin, begin + block}, found);
        }
    });
    for (std::vector<Excerpt>& found : pieces) {
        std::ranges::move(found, std::back_inserter(m_clicks));
    }
    for (Excerpt& click : m_clicks) {
        if (click.range().within(audio.range()) != click.range()) {
            click = click.part(click.range().within(audio.range()));
        }
    }
    std::ranges::stable_sort(m_clicks, {}, &Excerpt::start);
}

void Clicks::drop(SampleRange span)
{
    const auto from = [&](Index n) {
        return std::ranges::lower_bound(m_clicks, n, {}, &Excerpt::start);
    };
    m_clicks.erase(from(span.begin), from(std::max(span.begin, span.end)));
}

void Clicks::removeFrom(Excerpt& excerpt) const
{
    const SampleRange span = excerpt.range();
    for (auto click =
             std::ranges::lower_bound(m_clicks, span.begin - m_longest, {}, &Excerpt::start);
         click != m_clicks.end() && click->start < span.end; ++click) {
        subtract(excerpt, *click);
    }
}

} // namespace recitar
