#include "analysis/pitch/melody/model/melody_features.h"

#include "analysis/base/memory.h"
#include "analysis/base/parallel.h"
#include "analysis/pitch/melody/contours.h"
#include "analysis/pitch/melody/cues.h"
#include "analysis/pitch/melody/model/band_levels.h"

#include <numbers>

namespace recitar {
namespace {

using network::quantised;
using network::quickLog;

constexpr int risingHarmonics = 12;
constexpr int levelledHarmonics = 8;
constexpr int heldHarmonics = 4;
constexpr int envelopePoints = 20;
constexpr Index spectralCount =
    risingHarmonics + levelledHarmonics + heldHarmonics + envelopePoints + 3;
constexpr float tiny = 1e-30F;

/// Writes the features of one peak in turn.
class FeatureWriter {
public:
    explicit FeatureWriter(std::span<std::int8_t> row) : m_next(row.begin()) {}
    void operator()(float value) { *m_next++ = quantised(value); }

private:
    std::span<std::int8_t>::iterator m_next;
};

/// One step's spectra against the average and the noise. Levels are logarithms.
class StepSpectrum {
public:
    StepSpectrum(const ChirpSpectra& spectra, const BandLevels& bands, Index step)
        : m_spectra(spectra)
    {
        static const auto places = [] {
            std::array<float, binCount> made{};
            for (Index bin = 0; bin < binCount; ++bin) {
                made[bin] = BandLevels::bandAt(static_cast<float>(bin) * ChirpSpectra::binHz);
            }
            return made;
        }();
        for (Index bin = 0; bin < binCount; ++bin) {
            const auto band = static_cast<Index>(places[bin]);
            const auto between = [&](const Grid& levels) {
                return levels(step, band) + (places[bin] - static_cast<float>(band)) *
                                                (levels(step, band + 1) - levels(step, band));
            };
            m_average[bin] = between(bands.average);
            m_noise[bin] = between(bands.noise);
        }
    }

    void describe(const PitchPeak& peak, FeatureWriter write) const
    {
        Index lane = 0;
        while (lane + 1 < ChirpSpectra::chirpCount && ChirpSpectra::glideOf(lane) < peak.glide) {
            ++lane;
        }
        const float spacing = peak.pitchHz() / ChirpSpectra::binHz;
        const int count = std::max(1, static_cast<int>((binCount - 3) / spacing));
        const auto binOf = [&](float harmonic) {
            // As std::lround, which is a call.
            const auto halves = static_cast<Index>(2 * (harmonic * spacing));
            return std::clamp<Index>((halves + 1) / 2, 1, binCount - 2);
        };
        const auto top = [&](int harmonic, Index column) {
            const Index bin = binOf(static_cast<float>(harmonic));
            const Grid& power = m_spectra.power();
            const float most =
                std::max({power(bin - 1, column), power(bin, column), power(bin + 1, column)});
            return std::max(quickLog(most + tiny), m_noise[bin] - 1);
        };
        const auto valley = [&](float harmonic) {
            const Index bin = binOf(harmonic);
            return std::max(quickLog(m_spectra.power()(bin, lane) + tiny), m_noise[bin] - 1);
        };
        // Of a high pitch, the few harmonics are each asked for many times.
        std::array<float, 2 * levelledHarmonics> lowLevels{};
        const auto measuredLevel = [&](int harmonic) {
            return top(harmonic, ChirpSpectra::wholeLane) -
                   m_average[binOf(static_cast<float>(harmonic))];
        };
        for (int k = 1; k <= count && k < std::ssize(lowLevels); ++k) {
            lowLevels[k] = measuredLevel(k);
        }
        const auto level = [&](int harmonic) {
            return harmonic < std::ssize(lowLevels) ? lowLevels[harmonic] : measuredLevel(harmonic);
        };

        // Evenly spaced in mels from 250 to 4200 Hz.
        static const auto envelopeHz = [] {
            std::array<float, envelopePoints> made{};
            for (int i = 0; i < envelopePoints; ++i) {
                made[i] =
                    950 * std::pow(4900.0F / 950, static_cast<float>(i) / (envelopePoints - 1)) -
                    700;
            }
            return made;
        }();
        std::array<float, envelopePoints> envelope{};
        float mean = 0;
        for (int i = 0; i < envelopePoints; ++i) {
            const float place = std::clamp(envelopeHz[i] / (spacing * ChirpSpectra::binHz), 1.0F,
                                           static_cast<float>(count));
            const auto below = static_cast<int>(place);
            envelope[i] = std::lerp(level(below), level(std::min(below + 1, count)),
                                    place - static_cast<float>(below));
            mean += envelope[i] / envelopePoints;
        }
        for (const float point : envelope) {
            write((point - mean) / 2);
        }
        write(mean / 2);
        for (int k = 1; k <= risingHarmonics; ++k) {
            const auto at = static_cast<float>(k);
            write(k > count
                      ? 0
                      : (top(k, lane) - (valley(at - 0.5F) + valley(at + 0.5F)) / 2) / 2.5F - 0.5F);
        }
        float overNoise = 0;
        float loudest = -10;
        for (int k = 1; k <= levelledHarmonics; ++k) {
            write(k > count ? 0 : (level(k) - mean) / 2);
            const int held = std::min(k, count);
            loudest = std::max(loudest, level(held));
            overNoise = std::max(overNoise, top(held, ChirpSpectra::wholeLane) -
                                                m_noise[binOf(static_cast<float>(held))]);
        }
        write(loudest / 2 - 1);
        write(overNoise / 3 - 2);
        for (int k = 1; k <= heldHarmonics; ++k) {
            write(k > count ? 0 : (top(k, lane) - top(k, ChirpSpectra::wholeLane)) / 1.5F + 0.7F);
        }
    }

private:
    static constexpr Index binCount = ChirpSpectra::binCount;

    const ChirpSpectra& m_spectra;
    std::array<float, binCount> m_average{};
    std::array<float, binCount> m_noise{};
};

/// The 33 features that need the whole contour, or only the peaks.
void describeContour(const PitchPeaks& peaks, const Cues& cues, const Contours& contours,
                     Index cell, FeatureWriter write)
{
    const PitchPeak& peak = peaks[cell];
    write(cues.octaves[cell]);
    write(cues.level[cell] / 2 + 1);
    write(cues.salience[cell] + 1);
    write(cues.coverage[cell] + 4);
    write(cues.kept[cell] + 1);
    write(2 * cues.nearMismatch[cell] - 4);
    write(cues.length[cell] - 1.5F);
    write(cues.lastingSalience[cell] + 1);
    write(2 * cues.faintness[cell]);
    write(4 * cues.dominance[cell] - 2);
    write(1.5F * cues.movement[cell] - 4);
    write(2 * cues.mismatch[cell] - 4);
    write(1.5F * cues.fullness[cell] + 1);
    write(4 * cues.explained[cell] - 2.5F);

    write(peak.glide / 20);
    write(quickLog(peak.salience + 0.1F) - 1);
    write(1.5F * quickLog(peak.mismatchCents + 2) - 3);
    write(3 * peak.fullness - 2);
    for (const std::uint8_t share : peak.timbre) {
        write(std::sqrt(static_cast<float>(share)) / 4 - 1);
    }
    // Fine near zero, where an instrument's steadiness shows.
    for (const int steps : {-1, 1}) {
        const Index other = contours.along(cell, steps);
        write(other == cell ? 0 : std::asinh((peaks[other].cents - peak.cents) / 3) / 1.5F);
    }
    write(contours.along(cell, -1) == cell || contours.along(cell, 1) == cell ? 1 : 0);
    const PitchPeak& strongest = peaks[cell - cell % peaksPerStep];
    const float octaves = (peak.cents - strongest.cents) / 1200;
    write(4 * peak.salience / strongest.salience - 2.5F);
    write(octaves);
    write(std::cos(2 * std::numbers::pi_v<float> * octaves));
    write(std::cos(2 * std::numbers::pi_v<float> * std::exp2(std::abs(octaves))));
}

static_assert(spectralCount + 33 == MelodyFeatures::peakFeatureCount);

/// All but the features of contours, which need the peaks of the steps around.
MelodyFeatures measureSteps(const Recording& recording, Index steps, PitchLimits limits,
                            const Progress& progress)
{
    BandLevels bands(recording, steps, progress.part(0, 0.1));
    returnFreedMemory();
    MelodyFeatures features{.ofPeaks = {steps * peaksPerStep, MelodyFeatures::peakFeatureCount},
                            .ofSteps = std::move(bands.features),
                            .links = {steps * peaksPerStep, 2, -1}};
    const auto describeStep = [&](Index step, const ChirpSpectra& spectra,
                                  std::span<const PitchPeak> found) {
        const StepSpectrum spectrum(spectra, bands, step);
        for (Index place = 0; place < peaksPerStep && found[place].exists(); ++place) {
            spectrum.describe(found[place],
                              FeatureWriter(features.ofPeaks.row(step * peaksPerStep + place)));
        }
    };
    features.peaks = findPitchPeaks(recording, steps, limits, progress.part(0.1, 1), describeStep);
    return features;
}

/// The cues of a whole long side at once would take more memory than all its features. Beyond the
/// margin, what a contour remembers is below the precision of a float.
constexpr Index stepsOfCues = 4096;
constexpr Index cueMarginSteps = 480;

void describeContours(MelodyFeatures& features, const UsualPeaks& usual, Range steps)
{
    const Range wide = steps.widened(cueMarginSteps).within({0, features.peaks.rows()});
    const Index offset = wide.begin * peaksPerStep;
    PitchPeaks peaks(wide.size(), peaksPerStep);
    std::copy_n(&features.peaks[offset], peaks.size(), &peaks[0]);
    const Cues cues(peaks, usual, wide.begin);
    const Contours contours(peaks);
    for (Index row = steps.begin * peaksPerStep; row < steps.end * peaksPerStep; ++row) {
        const Index cell = row - offset;
        if (!peaks[cell].exists()) {
            continue;
        }
        describeContour(peaks, cues, contours, cell,
                        FeatureWriter(features.ofPeaks.row(row).subspan(spectralCount)));
        for (const int side : {0, 1}) {
            if (const Index other = contours.along(cell, 2 * side - 1); other != cell) {
                features.links(row, side) = static_cast<std::int8_t>(other % peaksPerStep);
            }
        }
    }
}

} // namespace

MelodyFeatures measureMelody(const Recording& recording, Index steps, PitchLimits limits,
                             const Progress& progress)
{
    MelodyFeatures features = measureSteps(recording, steps, limits, progress);
    returnFreedMemory();
    const UsualPeaks usual(features.peaks);
    forEachPiece({0, steps}, stepsOfCues, progress.quiet(),
                 [&](Range piece) { describeContours(features, usual, piece); });
    return features;
}

} // namespace recitar
