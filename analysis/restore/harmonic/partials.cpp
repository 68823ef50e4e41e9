#include "analysis/restore/harmonic/partials.h"

#include "analysis/restore/harmonic/carrier.h"
#include "analysis/restore/harmonic/smoother.h"
#include "analysis/signal/short_time.h"

#include <numbers>

namespace recitar {
namespace {

constexpr double tileSeconds = 0.512;
constexpr double contextSeconds = 0.16;
constexpr double crossFadeSeconds = 0.032;
constexpr double stepSeconds = 0.004;
constexpr double highestHz = 6400;
constexpr Index mostHarmonics = 56;
constexpr double edgeSeconds = 0.04;
constexpr double refinePasses = 2;
constexpr double modelPasses = 3;
constexpr double firstSeconds = 0.01;
constexpr double sizeSeconds = 0.04;
constexpr double noiseSeconds = 0.03;
constexpr float noiseGain = 1;
constexpr float floorGain = 1;
constexpr float widthHz = 1;
constexpr float widthPerKhz = 1;
constexpr float widthPerGlide = 0.5F;
constexpr float sharedSwell = 0.7F;
constexpr float swellSnr = 3;
constexpr double swellSeconds = 0.004;
constexpr float varianceShare = 1;
constexpr float neighbourShare = 0.05F;
constexpr double changeSeconds = 0.012;
constexpr float changePrior = 0.1F;
constexpr double refineSeconds = 0.006;
constexpr double refineSmoothSeconds = 0.005;
constexpr float refineCeiling = 30;
constexpr float refinePrior = 10;
constexpr float refineGain = 1;
constexpr float refineKPower = 2;
constexpr float mostRefinement = 0.04F;
constexpr double plainSeconds = 0.064;
constexpr double plainSmoothSeconds = 0.1;
constexpr double plainSmoothHz = 10;
constexpr float plainShare = 0.5F;
constexpr float plainGain = 1;
constexpr float holeScale = 1;
constexpr float steadyGain = 0;
constexpr float steadyOver = 1;
constexpr float tiny = 1e-20F;

/// The track around a tile, at every step.
struct Course {
    Index first = 0; ///< The sample of the first step.
    Index stepSamples = 0;
    std::vector<float> pitchHz;  ///< In a rest, that of the nearest voiced step.
    std::vector<float> presence; ///< 1 where voiced, and falling to 0 beside it.
};

Course courseOver(const PitchTrack& track, SampleRange span, double rate)
{
    const Index step = std::llround(stepSeconds * rate);
    const Index count = span.size() / step + 1;
    std::vector<float> given(count);
    std::vector<Index> voiced;
    for (Index i = 0; i < count; ++i) {
        given[i] =
            static_cast<float>(pitchAt(track, static_cast<double>(span.begin + i * step) / rate));
        if (given[i] > 0) {
            voiced.push_back(i);
        }
    }
    if (voiced.empty()) {
        return {};
    }
    const double edge = edgeSeconds / stepSeconds;
    const Range kept = Range{voiced.front(), voiced.back() + 1}
                           .widened(static_cast<Index>(edge) + 1)
                           .within({0, count});
    Course course{span.begin + kept.begin * step, step, {}, {}};
    auto nearest = voiced.begin();
    for (Index i = kept.begin; i < kept.end; ++i) {
        if (nearest + 1 != voiced.end() && nearest[1] - i < i - nearest[0]) {
            ++nearest;
        }
        course.pitchHz.push_back(given[*nearest]);
        course.presence.push_back(static_cast<float>(
            std::max(0.0, 1 - static_cast<double>(std::abs(i - *nearest)) / edge)));
    }
    return course;
}

class Fit {
public:
    Fit(const Recording& recording, Course course)
        : m_recording(recording), m_rate(recording.voiceBand().rate), m_course(std::move(course)),
          m_pitchHz(m_course.pitchHz), m_topHz(std::min(highestHz, 0.47 * m_rate)),
          m_steps(std::ssize(m_pitchHz)),
          m_count(std::clamp<Index>(static_cast<Index>(m_topHz / std::ranges::min(m_pitchHz)), 1,
                                    mostHarmonics)),
          m_carrier(m_pitchHz, m_course.first, m_course.stepSamples, m_rate),
          m_signal(recording.voiceBand().samples,
                   m_carrier.range().widened(std::llround(0.1 * m_rate))),
          m_agility(m_steps, 1)
    {
    }

    Excerpt run()
    {
        measureFloor();
        m_measured = m_carrier.demodulate(m_signal, m_count, m_topHz);
        for (int pass = 0; pass < refinePasses; ++pass) {
            guess();
            refinePitch();
            m_carrier = Carrier(m_pitchHz, m_course.first, m_course.stepSamples, m_rate);
            m_measured = m_carrier.demodulate(m_signal, m_count, m_topHz);
        }
        guess();
        for (int pass = 0; pass < modelPasses; ++pass) {
            if (pass == 1 && plainShare > 0) {
                measurePlain();
            }
            updateModel();
            m_found = smoothAmplitudes(m_measured, m_model);
            updateAgility();
        }
        return m_carrier.modulate(m_found.amplitude);
    }

private:
    static double inSteps(double seconds) { return seconds / stepSeconds; }

    void measureFloor()
    {
        m_floor = Grid(m_steps, m_count);
        const double seconds = static_cast<double>(m_course.first) / m_rate;
        constexpr double binHz = 20;
        const Grid density = m_recording.noiseFloor().over(
            {1, 2}, seconds, static_cast<Index>(m_topHz / binHz) + 1, binHz);
        for (Index i = 0; i < m_steps; ++i) {
            for (Index k = 0; k < m_count; ++k) {
                const auto bin = static_cast<Index>(m_pitchHz[i] * static_cast<float>(k + 1) *
                                                    static_cast<float>(1 / binHz));
                m_floor(i, k) = floorGain * density[std::min(bin, density.size() - 1)] /
                                static_cast<float>(stepSeconds);
            }
        }
    }

    /// A first estimate with one bandwidth for all harmonics.
    void guess()
    {
        m_found.amplitude = smoothedInTime(m_measured, inSteps(firstSeconds));
        m_found.variance = Grid(m_steps, m_count);
        m_found.freedom = Grid(m_steps, m_count, 0.7F);
        m_model.interference = interference();
    }

    Grid interference() const
    {
        Grid left(m_steps, m_count);
        for (Index i = 0; i < m_steps; ++i) {
            // The measurements overlap, so the smoother must take them for noisier than they are.
            const float scale =
                noiseGain / (m_carrier.bandwidthHz(i) * static_cast<float>(stepSeconds));
            for (Index k = 0; k < m_count; ++k) {
                left(i, k) = scale * powerOf(m_measured(i, k) - m_found.amplitude(i, k));
            }
        }
        left = smoothedInTime(left, inSteps(noiseSeconds));
        const Grid freedom = smoothedInTime(m_found.freedom, inSteps(noiseSeconds));
        for (Index cell = 0; cell < left.size(); ++cell) {
            left[cell] /= freedom[cell] + 0.01F;
        }
        for (Index cell = 0; cell < m_plain.size(); ++cell) {
            left[cell] = std::pow(left[cell], 1 - plainShare) *
                         std::pow(plainGain * m_plain[cell], plainShare);
        }
        for (Index cell = 0; cell < left.size(); ++cell) {
            left[cell] = std::max(left[cell], m_floor[cell]);
        }
        return left;
    }

    void measurePlain()
    {
        ShortTime transform(m_rate, shortTimeLength(m_rate, plainSeconds));
        const Excerpt voice = m_carrier.modulate(m_found.amplitude);
        Excerpt rest = m_signal;
        for (Index n = voice.start; n < voice.range().end; ++n) {
            rest[n] -= voice[n];
        }
        const FrameRange frames = transform.framesOver(voice.range());
        ComplexGrid bins = transform.analyse(rest, frames);
        Grid power = powerOf(bins);
        Grid seen(power.rows(), power.columns(), 1);
        const auto binHz = static_cast<float>(transform.binHz());
        for (Index row = 0; row < power.rows(); ++row) {
            const Index i = std::clamp<Index>(
                ((frames.begin + row) * transform.hop() - m_course.first) / m_course.stepSamples, 0,
                m_steps - 1);
            const float spacing = m_pitchHz[i] / binHz;
            for (Index k = 0; k < m_count; ++k) {
                const float centre = spacing * static_cast<float>(k + 1);
                const float width = holeScale * (1 - m_found.freedom(i, k)) /
                                    static_cast<float>(std::numbers::pi * stepSeconds) / binHz;
                const auto end =
                    std::min(power.columns(), static_cast<Index>(centre + spacing / 2) + 1);
                for (auto bin = static_cast<Index>(centre - spacing / 2) + 1; bin < end; ++bin) {
                    const float off = static_cast<float>(bin) - centre;
                    const float open = (off * off + 0.3F) / (off * off + 0.3F + width * width);
                    seen(row, bin) = open;
                }
            }
        }
        const double inTime = plainSmoothSeconds / transform.hopSeconds();
        const Grid open = seen;
        power = smoothedInFrequency(smoothedInTime(power, inTime), plainSmoothHz / binHz);
        seen = smoothedInFrequency(smoothedInTime(seen, inTime), plainSmoothHz / binHz);
        m_plain = Grid(m_steps, m_count);
        for (Index i = 0; i < m_steps; ++i) {
            const Index row = (m_course.first + i * m_course.stepSamples + transform.hop() / 2 -
                               frames.begin * transform.hop()) /
                              transform.hop();
            for (Index k = 0; k < m_count; ++k) {
                const Index bin = std::min(
                    power.columns() - 1,
                    static_cast<Index>(m_pitchHz[i] * static_cast<float>(k + 1) / binHz + 0.5F));
                m_plain(i, k) =
                    power(row, bin) / (seen(row, bin) + 0.001F) / static_cast<float>(stepSeconds);
            }
        }
        if (steadyGain > 0) {
            const Grid wide = smoothedInFrequency(power, 60 / binHz);
            for (Index cell = 0; cell < bins.size(); ++cell) {
                const float level = power[cell] / (seen[cell] + 0.001F);
                bins[cell] *= steadyGain * level / (level + steadyOver * wide[cell] + tiny);
            }
            const Excerpt steady = transform.synthesise(bins, frames.begin, m_signal.range());
            Excerpt less = m_signal;
            for (Index n = less.start; n < less.range().end; ++n) {
                less[n] -= steady[n];
            }
            m_measured = m_carrier.demodulate(less, m_count, m_topHz);
        }
    }

    void refinePitch()
    {
        const ComplexGrid near = smoothedInTime(m_measured, inSteps(refineSeconds));
        const Grid power = smoothedInTime(powerOf(m_found.amplitude), inSteps(0.015));
        std::vector<float> turn(m_steps);
        std::vector<float> weight(m_steps);
        std::vector<float> kw(m_count);
        for (Index k = 0; k < m_count; ++k) {
            kw[k] = std::pow(static_cast<float>(k + 1), refineKPower);
        }
        for (Index i = 0; i < m_steps; ++i) {
            const Index before = std::max<Index>(i - 1, 0);
            const Index after = std::min(i + 1, m_steps - 1);
            for (Index k = 0; k < m_count; ++k) {
                const std::complex<float> product = near(after, k) * std::conj(near(before, k));
                const float noise = m_model.interference(i, k) * 0.15F;
                const float snr = power(i, k) / noise;
                const float trust =
                    snr * snr / (snr * snr + 9) / (noise + power(i, k) / refineCeiling);
                const auto number = static_cast<float>(k + 1);
                turn[i] += trust * kw[k] / number * product.imag();
                weight[i] += trust * kw[k] * std::sqrt(powerOf(product));
            }
        }
        turn = smoothed(turn, inSteps(refineSmoothSeconds));
        weight = smoothed(weight, inSteps(refineSmoothSeconds));
        for (Index i = 0; i < m_steps; ++i) {
            const float offHz = refineGain * turn[i] / (weight[i] + refinePrior) /
                                static_cast<float>(4 * std::numbers::pi * stepSeconds);
            const float given = m_course.pitchHz[i];
            m_pitchHz[i] = std::clamp(m_pitchHz[i] + offHz, given / (1 + mostRefinement),
                                      given * (1 + mostRefinement));
        }
    }

    void updateModel()
    {
        m_model.interference = interference();
        Grid power = powerOf(m_found.amplitude);
        for (Index cell = 0; cell < power.size(); ++cell) {
            power[cell] += varianceShare * m_found.variance[cell] + tiny;
        }
        Grid slow = smoothedInTime(power, inSteps(sizeSeconds));
        std::vector<float> swell(m_steps);
        for (Index i = 0; i < m_steps; ++i) {
            float total = 0.1F;
            float weights = 0.1F;
            for (Index k = 0; k < m_count; ++k) {
                const float weight =
                    slow(i, k) / (slow(i, k) + swellSnr * m_model.interference(i, k));
                total += weight * power(i, k) / slow(i, k);
                weights += weight;
            }
            swell[i] = total / weights;
        }
        swell = smoothed(swell, inSteps(swellSeconds));
        m_model.size = Grid(m_steps, m_count);
        m_model.memory = Grid(m_steps, m_count);
        for (Index i = 0; i < m_steps; ++i) {
            const float shared = std::pow(swell[i], sharedSwell / 2) * m_course.presence[i];
            const float glide =
                std::abs(std::log(m_pitchHz[std::min(i + 1, m_steps - 1)] / m_pitchHz[i])) /
                static_cast<float>(stepSeconds);
            for (Index k = 0; k < m_count; ++k) {
                const float hz = m_pitchHz[i] * static_cast<float>(k + 1);
                const float around =
                    std::sqrt(slow(i, k > 0 ? k - 1 : std::min<Index>(1, m_count - 1))) *
                    std::sqrt(slow(i, std::min(k + 1, m_count - 1)));
                m_model.size(i, k) =
                    hz < m_topHz
                        ? shared * std::sqrt(slow(i, k) /
                                             (1 + neighbourShare * std::sqrt(slow(i, k) / around) *
                                                      m_model.interference(i, k) /
                                                      (m_model.interference(i, k) + around)))
                        : 0;
                const float width = (widthHz + widthPerKhz * hz / 1000) *
                                    (1 + widthPerGlide * glide) * m_agility[i];
                m_model.memory(i, k) =
                    1 / (1 + static_cast<float>(2 * std::numbers::pi * stepSeconds) * width);
            }
        }
    }

    void updateAgility()
    {
        const std::vector<float> found = smoothed(m_found.changeFound, inSteps(changeSeconds));
        const std::vector<float> expected =
            smoothed(m_found.changeExpected, inSteps(changeSeconds));
        for (Index i = 0; i < m_steps; ++i) {
            m_agility[i] *= (found[i] + changePrior) / (expected[i] + changePrior);
        }
    }

    const Recording& m_recording;
    double m_rate;
    Course m_course;
    std::vector<float> m_pitchHz;
    double m_topHz;
    Index m_steps;
    Index m_count;
    Carrier m_carrier;
    Excerpt m_signal;
    std::vector<float> m_agility;
    Grid m_floor;
    Grid m_plain;
    ComplexGrid m_measured;
    AmplitudeModel m_model;
    SmoothedAmplitudes m_found;
};

} // namespace

Excerpt harmonicPart(const Recording& recording, const PitchTrack& track, SampleRange span,
                     const Progress& progress)
{
    const double rate = recording.voiceBand().rate;
    const Index tile = std::llround(tileSeconds * rate);
    const Index halfFade = std::llround(crossFadeSeconds * rate / 2);
    Excerpt voice(span);
    const Index last = floorDivide(span.end - 1 + halfFade, tile);
    for (Index number = floorDivide(span.begin - halfFade, tile); number <= last; ++number) {
        progress.check();
        const SampleRange own{number * tile, (number + 1) * tile};
        Course course = courseOver(track, own.widened(std::llround(contextSeconds * rate)), rate);
        if (course.pitchHz.empty()) {
            continue;
        }
        const Excerpt made = Fit(recording, std::move(course)).run();
        const SampleRange faded = own.widened(halfFade);
        const SampleRange used = faded.within(span).within(made.range());
        for (Index n = used.begin; n < used.end; ++n) {
            const Index inside = std::min({n - faded.begin, faded.end - n, 2 * halfFade});
            voice[n] += made[n] * static_cast<float>(inside) / static_cast<float>(2 * halfFade);
        }
    }
    return voice;
}

} // namespace recitar
