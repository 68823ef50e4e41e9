// Linear prediction of the pre-emphasised band below a ceiling gives each frame's resonances. The
// ceiling is chosen for each note, or for each block of a long one. Where
// a fit at the harmonics explains them within a decibel or so, its more exact ones take their
// place. The formants are the cheapest path through the ways of numbering them.

#include "analysis/envelope/formants/formants.h"

#include "analysis/base/parallel.h"
#include "analysis/envelope/fitting/all_pole.h"
#include "analysis/envelope/formants/numbering.h"
#include "analysis/envelope/peaks.h"
#include "analysis/io/text/csv_number.h"
#include "analysis/signal/math/offset.h"
#include "analysis/track/edits.h"

#include <numbers>
#include <numeric>

namespace recitar {
namespace {

constexpr Setting ceilingSetting{
    .name = "formants.ceiling",
    .label = "Ceiling",
    .stage = Stage::Envelope,
    .unit = "Hz",
    .minimum = 3000,
    .maximum = 8000,
    .words = "auto",
    .initial = "auto",
    .help = "Five formants are expected below this: about 5000 for a man and 5500 for a woman; "
            "auto takes the ceiling whose tracks fit each note best",
};
constexpr Setting windowSetting{
    .name = "formants.window",
    .label = "Window",
    .stage = Stage::Envelope,
    .unit = "s",
    .minimum = 0.01,
    .maximum = 0.1,
    .initial = "0.025",
    .help = "Effective length of the Gaussian window, which is twice as long; as in Praat",
};
constexpr std::array settings{ceilingSetting, windowSetting,
                              emphasisSetting("formants.pre-emphasis", "50")};

/// A ceiling that auto tries, and what is added to the misfit of its tracks. Speech seldom needs
/// the lowest; a trained singer, whose larynx is low, often does.
struct Ceiling {
    double hz;
    double cost;
};
constexpr std::array ceilings{Ceiling{5000, 0}, Ceiling{5500, 0}, Ceiling{4500, 0.5}};
/// In octaves a frame. Tracks that move less than this are all as steady.
constexpr double leastMovement = 0.01;
/// The fit at the harmonics is believed below this error. Real voices mostly leave 3 to 6 dB, and
/// there it wanders more than linear prediction does.
constexpr double trustedErrorDb = 1.5;
/// Above this error from the usual start, no other start would bring it that low.
constexpr double hopelessErrorDb = 6;
/// What that fit makes wider than this only mends its tilt.
constexpr double widestFittedHz = 600;
/// Where a record's band ends early, what it puts above this part of that only draws the edge.
constexpr double edgeShare = 0.93;
/// A harmonic counts if it stands this far above a valley beside it.
constexpr double clearDb = 12;
/// No formant falls this far from one harmonic to the next.
constexpr double cliffDb = 27;
/// Paths are found for blocks of frames on a fixed grid, with a margin on both sides.
constexpr Index blockFrames = 128;
constexpr Index marginFrames = 12;

/// The power spectrum of a frame under a Gaussian window, and its linear prediction below any
/// ceiling.
class FramePrediction {
public:
    FramePrediction(const AnalysisInput& input, const EnvelopeFrame& frame)
        : m_settings(input.settings), m_bandHz(frame.bandHz)
    {
        const Index length = input.audio.sampleAt(2 * input.settings.number(windowSetting));
        RealFft fft(fastFftSize(2 * length));
        const std::span<float> samples = fft.time().first(length);
        readPadded(input.audio.samples, input.audio.sampleAt(frame.seconds) - length / 2, samples);
        removeMean(samples);
        for (Index n = 0; n < length; ++n) {
            const float away = static_cast<float>(n) / static_cast<float>(length) - 0.5F;
            samples[n] *= std::exp(-48 * away * away);
        }
        fft.forward();
        m_stepHz = input.audio.rate / static_cast<double>(fft.size());
        for (const std::complex<float> bin : fft.bins()) {
            m_power.push_back(std::norm(bin));
        }
    }

    /// With five pairs of poles to the ceiling, fewer where the sound ends below it, and
    /// `morePoles`.
    std::vector<Resonance> below(double ceilingHz, Index morePoles = 0) const
    {
        const Index last = std::clamp<Index>(std::llround(std::min(ceilingHz, m_bandHz) / m_stepHz),
                                             2, std::ssize(m_power) - 1);
        const double topHz = static_cast<double>(last) * m_stepHz;
        const double factor = emphasisFactor(m_settings, settings[2], 2 * topHz);
        std::vector<double> power(m_power.begin(), m_power.begin() + last + 1);
        for (Index k = 0; k <= last; ++k) {
            const double angle =
                std::numbers::pi * static_cast<double>(k) / static_cast<double>(last);
            power[k] *= 1 + factor * factor - 2 * factor * std::cos(angle);
        }
        const Index pairs = std::max<Index>(std::llround(5 * topHz / ceilingHz), 1);
        return predictedResonances(power, topHz, 2 * pairs + morePoles);
    }

private:
    const Settings& m_settings;
    double m_bandHz;
    double m_stepHz = 0;
    std::vector<double> m_power;
};

/// Of three that are all there, the one whose frequency lies between the others'; else the second.
Resonance medianOf(std::array<Resonance, 3> three)
{
    if (std::ranges::none_of(three, [](const Resonance& one) { return one.hz == 0; })) {
        std::ranges::sort(three, {}, &Resonance::hz);
    }
    return three[1];
}

/// A median of three frames takes out what strays for one.
std::vector<Formants> steadied(const std::vector<Formants>& path)
{
    std::vector<Formants> steady = path;
    for (std::size_t at = 1; at + 1 < path.size(); ++at) {
        for (std::size_t i = 0; i < path[at].size(); ++i) {
            steady[at][i] = medianOf({path[at - 1][i], path[at][i], path[at + 1][i]});
        }
        std::ranges::sort(steady[at], {},
                          [](const Resonance& one) { return one.hz > 0 ? one.hz : HUGE_VAL; });
    }
    return steady;
}

std::vector<EnvelopePeak> clearHarmonics(const EnvelopeFrame& frame, double topHz)
{
    std::vector<EnvelopePeak> peaks = peaksOf(frame);
    std::erase_if(peaks, [&](const EnvelopePeak& peak) {
        const double valleyDb = std::min(frame.spectrum.at(peak.hz - frame.spacingHz / 2),
                                         frame.spectrum.at(peak.hz + frame.spacingHz / 2));
        return peak.hz > topHz - frame.spacingHz / 4 || peak.levelDb < valleyDb + clearDb;
    });
    // Beyond the last harmonic, the window's side lobes make clear peaks too.
    const auto cliff = std::ranges::adjacent_find(peaks, [&](const auto& one, const auto& next) {
        return next.hz > 0.8 * topHz && next.levelDb < one.levelDb - cliffDb;
    });
    peaks.erase(cliff == peaks.end() ? cliff : cliff + 1, peaks.end());
    return peaks;
}

/// How badly tracks fit a voice: with too few poles for the band, formants merge and grow wide, and
/// with too many, spurious ones come and go. F4 is left out, since it often lies at the edge.
double misfitOf(std::span<const Formants> path)
{
    double movement = 0;
    double widths = 0;
    double count = 0;
    for (std::size_t at = 0; at < path.size(); ++at) {
        for (std::size_t i = 0; i < 3 && path[at][i].hz > 0; ++i, ++count) {
            const double before = path[at > 0 ? at - 1 : 0][i].hz;
            movement += before > 0 ? std::abs(std::log2(path[at][i].hz / before)) : 0;
            widths += std::log(path[at][i].bandwidthHz + 1);
        }
    }
    return count > 0 ? std::log(movement / static_cast<double>(path.size()) + leastMovement) +
                           widths / count
                     : HUGE_VAL;
}

/// The prediction's resonances, or those of the fit at the harmonics if that is trusted.
std::vector<Resonance> refined(const AnalysisInput& input, const EnvelopeFrame& frame,
                               const FramePrediction& prediction, double ceilingHz,
                               std::vector<Resonance> predicted)
{
    const double topHz = std::min(ceilingHz, frame.bandHz);
    const std::vector<EnvelopePeak> harmonics = clearHarmonics(frame, topHz);
    ResonanceFit fit = fitResonances(predicted, harmonics);
    // The prediction may have spent a pair of poles on the slope, and missed a formant: one that
    // more poles find, or a weak one at the top.
    for (const bool atTheTop : {true, false}) {
        if (fit.errorDb < trustedErrorDb / 10 || fit.errorDb > hopelessErrorDb) {
            break;
        }
        std::vector<Resonance> start = atTheTop ? predicted : prediction.below(ceilingHz, 2);
        if (atTheTop) {
            start.push_back({std::midpoint(start.back().hz, topHz), 200});
            std::erase_if(
                start, [](const Resonance& one) { return one.bandwidthHz > 2 * widestFittedHz; });
        }
        if (ResonanceFit other = fitResonances(start, harmonics);
            other.errorDb < 0.7 * fit.errorDb) {
            fit = std::move(other);
        }
    }
    if (fit.errorDb > trustedErrorDb) {
        return predicted;
    }
    const bool endsEarly = frame.bandHz < std::min(ceilingHz, 0.45 * input.audio.rate);
    const double highestHz = endsEarly ? edgeShare * topHz : topHz;
    std::erase_if(fit.resonances, [&](const Resonance& resonance) {
        return resonance.bandwidthHz > widestFittedHz || resonance.hz > highestHz ||
               resonance.hz < frame.pitchHz / 2;
    });
    return fit.resonances;
}

/// Those of each frame of a voiced `run`, under the one ceiling that suits it best.
std::vector<std::vector<Resonance>> resonancesOver(const AnalysisInput& input, FrameRange run)
{
    // The settings of the estimators are not those of the formants.
    const Settings usual;
    std::vector<EnvelopeFrame> frames;
    std::vector<FramePrediction> predictions;
    for (Index index = run.begin; index < run.end; ++index) {
        frames.push_back(envelopeFrame({input.audio, input.track, usual}, frameTime(index)));
        predictions.emplace_back(input, frames.back());
    }
    const std::array given{Ceiling{input.settings.numberOr(ceilingSetting, 0), 0}};
    std::vector<std::vector<Resonance>> best;
    Ceiling chosen{};
    for (const Ceiling& ceiling : given[0].hz > 0 ? std::span<const Ceiling>(given) : ceilings) {
        std::vector<std::vector<Resonance>> found(predictions.size());
        std::ranges::transform(predictions, found.begin(),
                               [&](const FramePrediction& each) { return each.below(ceiling.hz); });
        if (const double cost = ceiling.cost + misfitOf(steadied(numberFormants(found)));
            best.empty() || cost < chosen.cost) {
            best = std::move(found);
            chosen = {ceiling.hz, cost};
        }
    }
    for (std::size_t i = 0; i < best.size(); ++i) {
        best[i] = refined(input, frames[i], predictions[i], chosen.hz, std::move(best[i]));
    }
    return best;
}

} // namespace

std::span<const Setting> formantSettings()
{
    return settings;
}

std::vector<Formants> trackFormants(const AnalysisInput& input, FrameRange frames)
{
    std::vector<Formants> formants(frames.size());
    const FrameRange blocks{floorDivide(frames.begin, blockFrames) * blockFrames,
                            ceilDivide(frames.end, blockFrames) * blockFrames};
    forEachPiece(blocks, blockFrames, input.progress, [&](FrameRange block) {
        const FrameRange seen = block.widened(marginFrames);
        const TrackPatch near = copyFrames(input.track, seen);
        for (const FrameRange voiced : runsOf(near.frames, Voicing::Voiced)) {
            const FrameRange run{near.first + voiced.begin, near.first + voiced.end};
            const FrameRange kept = run.within(block).within(frames);
            if (!kept.empty()) {
                const std::vector<Formants> path =
                    steadied(numberFormants(resonancesOver(input, run)));
                std::copy_n(&path[kept.begin - run.begin], kept.size(),
                            &formants[kept.begin - frames.begin]);
            }
        }
    });
    return formants;
}

std::string formantsCsv(std::span<const Formants> formants, Index first)
{
    std::string text = "time_s,f1_hz,b1_hz,f2_hz,b2_hz,f3_hz,b3_hz,f4_hz,b4_hz\n";
    for (Index i = 0; i < std::ssize(formants); ++i) {
        appendField(text, frameTime(first + i), 4, ',');
        for (const Resonance& formant : formants[i]) {
            if (formant.hz > 0) {
                appendField(text, formant.hz, 1, ',');
                appendField(text, formant.bandwidthHz, 1, ',');
            } else {
                text += ",,";
            }
        }
        text.back() = '\n';
    }
    return text;
}

} // namespace recitar
