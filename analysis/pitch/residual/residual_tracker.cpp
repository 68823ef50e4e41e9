#include "analysis/pitch/residual/residual_tracker.h"

#include "analysis/base/parallel.h"
#include "analysis/pitch/residual/prediction_error.h"
#include "analysis/signal/fft.h"
#include "analysis/signal/grid.h"
#include "analysis/signal/window.h"

namespace recitar {
namespace {

constexpr Setting pitchLimit(std::string_view name, std::string_view label,
                             std::string_view initial, std::string_view help,
                             const Setting* exceeds = nullptr)
{
    return {.name = name,
            .label = label,
            .stage = Stage::Pitch,
            .unit = "Hz",
            .minimum = 40,
            .maximum = 1600,
            .initial = initial,
            .appliesWhen = "tracker=residual",
            .help = help,
            .exceeds = exceeds};
}

constexpr Setting lowestSetting =
    pitchLimit("residual.lowest", "Lowest pitch", "70",
               "The bottom of the search; the window holds three periods of it");
constexpr Setting highestSetting = pitchLimit("residual.highest", "Highest pitch", "1100",
                                              "The top of the search", &lowestSetting);
constexpr Setting voicingSetting{
    .name = "residual.voicing",
    .label = "Voicing threshold",
    .stage = Stage::Pitch,
    .minimum = 0.1,
    .maximum = 0.9,
    .initial = "0.45",
    .appliesWhen = "tracker=residual",
    .help = "How alike two periods of the residual must be; lower finds more voice, and more noise",
};

/// Lags are found at this many times the residual's rate, for its pulses are a sample wide.
constexpr Index lagOversampling = 4;
/// The residual is low-passed here: above, jitter and noise leave little that repeats.
constexpr double cornerHz = 1000;
/// Every multiple of the period fits as well as the period, so an octave down loses this much.
constexpr double octaveCost = 0.03;
/// Costs on the path, against the correlation of one frame: a leap of an octave, and a start or an
/// end of the voice. More bridges longer faults, and loses shorter notes.
constexpr double leapCost = 0.7;
constexpr double voicingCost = 0.3;
/// A frame this far below the loud ones, as a part of their power, is a rest whatever repeats in
/// it.
constexpr float restShare = 1e-4F;

/// The peaks of the residual's autocorrelation, divided by that of the window (Boersma's method).
class Correlator {
public:
    explicit Correlator(const Settings& settings)
        : m_lowestHz(settings.number(lowestSetting)), m_highestHz(settings.number(highestSetting)),
          m_window(hannWindow(std::llround(3 * predictionErrorRate / m_lowestHz))),
          m_fft(fastFftSize(2 * std::ssize(m_window))), m_fine(lagOversampling * m_fft.size())
    {
        std::ranges::copy(m_window, m_fft.time().begin());
        correlate();
        m_ofWindow.assign(m_fine.time().begin(), m_fine.time().end());
    }

    /// The frame's candidates, and its power.
    std::pair<Candidates, float> analyse(const Audio& error, Index frame)
    {
        const auto samples = m_fft.time().first(m_window.size());
        readPadded(error.samples, error.sampleAt(frameTime(frame)) - std::ssize(samples) / 2,
                   samples);
        std::ranges::transform(samples, m_window, samples.begin(), std::multiplies());
        correlate();
        const float power = m_fine.time()[0];
        const auto at = [&](Index lag) {
            return double{m_fine.time()[lag]} / m_ofWindow[lag] * m_ofWindow[0] / power;
        };
        constexpr double fineRate = lagOversampling * predictionErrorRate;
        Candidates best{};
        const auto longest = static_cast<Index>(fineRate / m_lowestHz);
        for (auto lag = static_cast<Index>(fineRate / m_highestHz);
             lag <= longest && power > 1e-20F; ++lag) {
            const double rise = at(lag) - at(lag - 1);
            const double fall = at(lag) - at(lag + 1);
            if (rise <= 0 || fall < 0) {
                continue;
            }
            const double hz =
                fineRate / (static_cast<double>(lag) + 0.5 * (rise - fall) / (rise + fall));
            const double strength =
                std::min(at(lag), 1.0) - octaveCost * std::log2(m_highestHz / hz);
            if (strength > best.back().strength) {
                best.back() = {static_cast<float>(hz), static_cast<float>(std::min(strength, 1.0))};
                std::ranges::sort(best, std::greater(), &Candidate::strength);
            }
        }
        return {best, power};
    }

private:
    void correlate()
    {
        m_fft.forward();
        std::ranges::fill(m_fine.bins(), 0.0F);
        const double binsToCorner =
            cornerHz / predictionErrorRate * static_cast<double>(m_fft.size());
        for (Index k = 0; k < m_fft.size() / 2; ++k) {
            const auto part = static_cast<float>(static_cast<double>(k) / binsToCorner);
            m_fine.bins()[k] = std::norm(m_fft.bins()[k]) / (1 + part * part * part * part);
        }
        m_fine.inverse();
    }

    double m_lowestHz;
    double m_highestHz;
    std::vector<float> m_window;
    RealFft m_fft;
    RealFft m_fine;
    std::vector<float> m_ofWindow;
};

/// Viterbi's algorithm over the candidates and one more state, for silence.
PitchTrack bestPath(std::span<const Candidates> candidates, double threshold)
{
    constexpr std::size_t silent = std::tuple_size_v<Candidates>;
    const auto hzOf = [&](Index frame, std::size_t state) {
        return frame >= 0 && state < silent ? candidates[frame][state].pitchHz : 0;
    };
    std::vector<std::array<std::uint8_t, silent + 1>> origins(candidates.size());
    std::array<double, silent + 1> scores{};
    for (Index frame = 0; frame < std::ssize(candidates); ++frame) {
        const auto before = scores;
        for (std::size_t state = 0; state <= silent; ++state) {
            const float hz = hzOf(frame, state);
            std::array<double, silent + 1> ways{};
            for (std::size_t from = 0; from <= silent; ++from) {
                const float fromHz = hzOf(frame - 1, from);
                ways[from] = before[from] - (hz > 0 && fromHz > 0
                                                 ? leapCost * std::abs(std::log2(hz / fromHz))
                                             : hz > 0 || fromHz > 0 ? voicingCost
                                                                    : 0);
            }
            const auto* best = std::ranges::max_element(ways);
            origins[frame][state] = static_cast<std::uint8_t>(best - ways.data());
            scores[state] = *best + (hz > 0 ? candidates[frame][state].strength : threshold);
        }
    }
    PitchTrack track(candidates.size());
    std::size_t state = std::ranges::max_element(scores) - scores.begin();
    for (Index frame = std::ssize(track) - 1; frame >= 0; --frame) {
        const float strongest = candidates[frame].front().strength;
        const float hz = hzOf(frame, state);
        track[frame] =
            hz > 0 ? PitchFrame{hz, Voicing::Voiced, std::sqrt(candidates[frame][state].strength)}
                   : PitchFrame{0, Voicing::Silent, 1 - strongest * strongest};
        state = origins[frame][state];
    }
    return track;
}

} // namespace

std::span<const Setting> residualTrackerSettings()
{
    static constexpr std::array all{lowestSetting, highestSetting, voicingSetting};
    return all;
}

PitchAnalysis trackResidual(const Recording& recording, const Settings& settings,
                            const Progress& progress)
{
    checkRange(highestSetting, settings);
    const Audio error = predictionError(recording, progress.part(0, 0.3));
    const Index count = frameCount(recording.recorded());
    std::vector<Candidates> candidates(count);
    std::vector<float> powers(count);
    forEachPiece({0, count}, 256, progress.part(0.3, 1), [&](FrameRange frames) {
        Correlator correlator(settings);
        for (Index i = frames.begin; i < frames.end; ++i) {
            std::tie(candidates[i], powers[i]) = correlator.analyse(error, i);
        }
    });
    std::vector<float> sorted = powers;
    const float least = restShare * quantile(sorted, 0.99);
    for (Index i = 0; i < count; ++i) {
        if (powers[i] < least) {
            candidates[i] = {};
        }
    }
    PitchTrack track = bestPath(candidates, settings.number(voicingSetting));
    return {std::move(track), std::move(candidates)};
}

} // namespace recitar
