#include "analysis/restore/harmonic/partials.h"

#include "analysis/base/parallel.h"
#include "analysis/restore/harmonic/interference.h"
#include "analysis/restore/harmonic/refinement.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/signal/storage/recent_excerpts.h"

#include <numbers>

namespace recitar {
namespace {

/// Longer spends less of the work on context, but an edit reaches further.
constexpr double tileSeconds = 0.384;
/// Fitted to both sides of a tile. Longer lets narrow bands settle, and costs time and reach.
constexpr double contextSeconds = 0.16;
/// Longer hides the difference between two tiles, but uses more of their less settled edges.
constexpr double crossFadeSeconds = 0.032;
/// How far beyond its steps a fit looks at the recording: more than a window of the remainder.
constexpr double marginSeconds = 0.1;
/// Higher and more harmonics clean the top of a bright or low voice, at a cost in proportion. What
/// lies above them is kept only as residual.
constexpr double highestHz = 8000;
constexpr Index mostHarmonics = 80;
/// Each pass costs a demodulation. Fewer leave more of the track's error in the upper harmonics.
constexpr double refinePasses = 2;
/// At least two, as the second brings in the remainder. More cost time, and let the model confirm
/// its own errors.
constexpr double modelPasses = 3;
/// The track is refined by at most this share, which is two thirds of a semitone. Higher mends a
/// rougher track, but could move to an instrument on the next note.
constexpr float mostRefinement = 0.04F;
/// The smoothing of the first guess. Longer takes the voice's movement for interference; shorter
/// takes interference for the voice.
constexpr double guessSeconds = 0.01;
/// The share of the interference that this guess is taken to leave. Lower starts from more of it.
constexpr float guessFreedom = 0.7F;
/// The smoothing of a harmonic's expected power. Longer blurs onsets; shorter lets bursts of noise
/// pass for the harmonic.
constexpr double sizeSeconds = 0.024;
/// How wide a harmonic's line is expected to be: more so high up, and while the pitch glides. Wider
/// keeps shimmer and roughness, and the noise beside them; narrower sounds synthetic.
constexpr float widthHz = 0.6F;
constexpr float widthPerKhz = 1;
constexpr float widthPerGlide = 0.85F;
/// The exponent with which the common swell scales each size; 0.5 would be in full. Higher sharpens
/// onsets, and imposes the strong harmonics' tremor on the weak.
constexpr float swellShare = 0.2F;
/// A harmonic this far above its interference has half a say in the swell. Higher leaves it to the
/// loudest; lower lets noise in.
constexpr float swellSnr = 3;
/// One step. Longer steadies the swell, and blunts onsets.
constexpr double swellSeconds = 0.004;
/// The smoothing of the changes found and expected. Longer is steadier; shorter opens the bands
/// only for the moment of a change.
constexpr double agilitySeconds = 0.0045;
/// Added to both. Higher keeps the widths as they are; lower lets noise change them where the voice
/// is faint.
constexpr float agilityInertia = 0.1F;

/// Lines that sound together are fitted in turn so often. A third round parts them by 0.4 dB more.
constexpr int jointRounds = 3;
/// The first line to be fitted takes all of a harmonic that it shares. So at first only these parts
/// of the others are taken out, which leaves some for the next to claim.
constexpr float firstShare = 0.6F;
constexpr float secondShare = 0.8F;
constexpr float tiny = 1e-24F;

/// The harmonics along one pitch curve. Their amplitudes, the model of how those move and the
/// interference are each estimated from the others, in turn.
class Fit {
public:
    /// This `share` of the `others` is taken out of the recording first.
    Fit(const Recording& recording, PitchCurve curve, std::span<const Excerpt> others, float share)
        : m_rate(recording.voiceBand().rate), m_topHz(highestPartialHz(recording.voiceBand())),
          m_curve(std::move(curve)),
          m_count(std::clamp<Index>(static_cast<Index>(m_topHz / std::ranges::min(m_curve.pitchHz)),
                                    1, mostHarmonics)),
          m_carrier(m_curve.pitchHz, m_curve.first, m_curve.stepSamples, m_rate),
          m_signal(recording.inVoiceBand(
              m_carrier.range().widened(std::llround(marginSeconds * m_rate)))),
          m_interference(recording, m_curve, m_count), m_agility(m_curve.steps(), 1)
    {
        for (const Excerpt& other : others) {
            if (!other.samples.empty()) {
                addScaled(m_signal.samples, other.part(m_signal.range()).samples.data(), -share);
            }
        }
    }

    Excerpt run()
    {
        const std::vector<float> givenHz = m_curve.pitchHz;
        measure();
        for (int pass = 0; pass < refinePasses; ++pass) {
            refinePitch(givenHz);
            measure();
        }
        for (int pass = 0; pass < modelPasses; ++pass) {
            if (pass == 1) {
                m_interference.lookAtRemainder(m_signal, m_carrier.modulate(m_found.amplitude),
                                               m_curve, m_found);
            }
            m_model.interference = m_interference.estimate(m_measured, m_found, m_carrier);
            expectAmplitudes();
            m_found = smoothAmplitudes(m_measured, m_model);
            learnAgility();
        }
        return m_carrier.modulate(m_found.amplitude);
    }

private:
    /// Demodulates, and makes a first guess with one bandwidth for all harmonics.
    void measure()
    {
        m_measured = m_carrier.demodulate(m_signal, m_count, m_topHz);
        m_found = {.amplitude = smoothedInTime(m_measured, inCurveSteps(guessSeconds)),
                   .variance = Grid(m_curve.steps(), m_count),
                   .freedom = Grid(m_curve.steps(), m_count, guessFreedom)};
    }

    void refinePitch(std::span<const float> givenHz)
    {
        const std::vector<float> offHz =
            pitchMismatchHz(m_measured, powerOf(m_found.amplitude),
                            m_interference.estimate(m_measured, m_found, m_carrier));
        for (Index i = 0; i < m_curve.steps(); ++i) {
            m_curve.pitchHz[i] =
                std::clamp(m_curve.pitchHz[i] + offHz[i], givenHz[i] / (1 + mostRefinement),
                           givenHz[i] * (1 + mostRefinement));
        }
        m_carrier = Carrier(m_curve.pitchHz, m_curve.first, m_curve.stepSamples, m_rate);
    }

    /// How far all clear harmonics together lie above their `usual` power. A buried harmonic
    /// starts and stops when they do.
    std::vector<float> swellOf(const Grid& power, const Grid& usual) const
    {
        std::vector<float> swell(power.rows());
        std::vector<float> ratios(m_count);
        std::vector<float> weights(m_count);
        for (Index i = 0; i < power.rows(); ++i) {
            for (Index k = 0; k < m_count; ++k) {
                const float scale = 1 / (usual(i, k) + swellSnr * m_model.interference(i, k));
                ratios[k] = scale * power(i, k);
                weights[k] = scale * usual(i, k);
            }
            swell[i] = (sum(ratios) + 0.1F) / (sum(weights) + 0.1F);
        }
        return smoothed(swell, inCurveSteps(swellSeconds));
    }

    void expectAmplitudes()
    {
        constexpr auto step = static_cast<float>(curveStepSeconds);
        Grid power = powerOf(m_found.amplitude);
        for (Index cell = 0; cell < power.size(); ++cell) {
            power[cell] += m_found.variance[cell] + tiny;
        }
        m_model.size = smoothedInTime(power, inCurveSteps(sizeSeconds));
        m_model.memory = Grid(power.rows(), m_count);
        const std::vector<float> swell = swellOf(power, m_model.size);
        const auto topHz = static_cast<float>(m_topHz);
        for (Index i = 0; i < power.rows(); ++i) {
            const float pitchHz = m_curve.pitchHz[i];
            const float nextHz = m_curve.pitchHz[std::min(i + 1, power.rows() - 1)];
            const float glide = std::abs(std::log(nextHz / pitchHz)) / step;
            const float haste =
                2 * std::numbers::pi_v<float> * step * (1 + widthPerGlide * glide) * m_agility[i];
            const float shared = std::pow(swell[i], swellShare) * m_curve.presence[i];
            const std::span<float> size = m_model.size.row(i);
            const std::span<float> memory = m_model.memory.row(i);
            for (int k = 0; k < std::ssize(size); ++k) {
                const float hz = pitchHz * static_cast<float>(k + 1);
                size[k] = (hz < topHz ? shared : 0) * std::sqrt(size[k]);
                memory[k] = 1 / (1 + haste * (widthHz + widthPerKhz / 1000 * hz));
            }
        }
    }

    /// Widens all lines at the steps where the voice changed faster than they allowed.
    void learnAgility()
    {
        const std::vector<float> found =
            smoothed(m_found.changeFound, inCurveSteps(agilitySeconds));
        const std::vector<float> expected =
            smoothed(m_found.changeExpected, inCurveSteps(agilitySeconds));
        for (std::size_t i = 0; i < found.size(); ++i) {
            m_agility[i] *= (found[i] + agilityInertia) / (expected[i] + agilityInertia);
        }
    }

    double m_rate;
    double m_topHz;
    PitchCurve m_curve;
    Index m_count;
    Carrier m_carrier;
    Excerpt m_signal;
    Interference m_interference;
    std::vector<float> m_agility;
    ComplexGrid m_measured;
    AmplitudeModel m_model;
    SmoothedAmplitudes m_found;
};

/// The harmonics along each of some curves over one tile.
std::vector<Excerpt> fitTogether(const Recording& recording, const std::vector<PitchCurve>& curves)
{
    const bool alone = std::ranges::count(curves, 0, &PitchCurve::steps) + 1 >= std::ssize(curves);
    std::vector<Excerpt> made(curves.size());
    for (int round = 0; round < (alone ? 1 : jointRounds); ++round) {
        for (std::size_t line = 0; line < curves.size(); ++line) {
            if (curves[line].steps() > 0) {
                made[line] = {};
                const float share = round == 0                ? firstShare
                                    : round == 1 && line == 0 ? secondShare
                                                              : 1;
                made[line] = Fit(recording, curves[line], made, share).run();
            }
        }
    }
    return made;
}

/// The search for voices, the pieces of a render and the edits nearby all ask for the same tiles.
std::vector<Excerpt> fitOrRecall(const Recording& recording, const std::vector<PitchCurve>& curves,
                                 SampleRange fitted, SampleRange used)
{
    const Excerpt signal = recording.inVoiceBand(
        fitted.widened(std::llround(2 * marginSeconds * recording.voiceBand().rate)));
    RecentExcerpts::Inputs inputs{std::as_bytes(std::span(signal.samples)),
                                  std::as_bytes(std::span(&used, 1))};
    for (const PitchCurve& curve : curves) {
        inputs.insert(inputs.end(), {std::as_bytes(std::span(&curve.first, 1)),
                                     std::as_bytes(std::span(curve.pitchHz)),
                                     std::as_bytes(std::span(curve.presence))});
    }
    return recording.recentResults().of(inputs, [&] {
        std::vector<Excerpt> made = fitTogether(recording, curves);
        for (Excerpt& each : made) {
            each = each.part(used.within(each.range()));
        }
        return made;
    });
}

} // namespace

double highestPartialHz(const VoiceBand& band)
{
    // A band that was resampled lost its top to the filter.
    return std::min(highestHz, (band.decimation > 1 ? 0.455 : 0.48) * band.rate);
}

Excerpt harmonicPart(const Recording& recording, const PitchTrack& track, SampleRange span,
                     const Progress& progress)
{
    return std::move(harmonicParts(recording, {&track}, span, progress).front());
}

std::vector<Excerpt> harmonicParts(const Recording& recording, const PitchTracks& tracks,
                                   SampleRange span, const Progress& progress)
{
    const double rate = recording.voiceBand().rate;
    const Index tile = std::llround(tileSeconds * rate);
    const Index halfFade = std::llround(crossFadeSeconds * rate / 2);
    std::vector<Excerpt> parts(tracks.size(), Excerpt(span));
    const Range numbers{floorDivide(span.begin - halfFade, tile),
                        floorDivide(span.end - 1 + halfFade, tile) + 1};
    const auto samplesOf = [&](Index number) {
        return SampleRange{number * tile, (number + 1) * tile};
    };
    std::vector<std::vector<Excerpt>> tiles(numbers.size());
    forEachPiece(numbers, 1, progress.quiet(), [&](Range one) {
        const SampleRange fitted =
            samplesOf(one.begin).widened(std::llround(contextSeconds * rate));
        std::vector<PitchCurve> curves;
        for (const PitchTrack* track : tracks) {
            curves.push_back(pitchCurveOver(*track, fitted, rate));
        }
        tiles[one.begin - numbers.begin] =
            fitOrRecall(recording, curves, fitted, samplesOf(one.begin).widened(halfFade));
    });
    for (Index number = numbers.begin; number < numbers.end; ++number) {
        const SampleRange faded = samplesOf(number).widened(halfFade);
        for (auto part = parts.begin(); const Excerpt& made : tiles[number - numbers.begin]) {
            const SampleRange used = faded.within(span).within(made.range());
            for (Index n = used.begin; n < used.end; ++n) {
                const Index inside = std::min({n - faded.begin, faded.end - n, 2 * halfFade});
                (*part)[n] +=
                    made[n] * static_cast<float>(inside) / static_cast<float>(2 * halfFade);
            }
            ++part;
        }
    }
    return parts;
}

} // namespace recitar
