#include "analysis/envelope/formants/span_measures.h"

#include "analysis/base/text.h"
#include "analysis/envelope/formants/cycles.h"
#include "analysis/signal/fft.h"
#include "analysis/signal/grid.h"
#include "analysis/signal/math/offset.h"

namespace recitar {
namespace {

/// Hillenbrand's window, which resolves the harmonics of any singer.
constexpr double frameWindowSeconds = 0.041;
/// The cepstrum is that of the band below this, so that it does not depend on the sample rate.
constexpr double cepstrumBandHz = 5000;
constexpr double trendFromSeconds = 0.001;
constexpr double singersBandFromHz = 2000;
constexpr double singersBandToHz = 4000;

/// How far the cepstrum's peak near the period stands above the straight line through all of it.
double cepstralPeakDb(std::span<const float> power, double stepHz, double pitchHz)
{
    const Index bins =
        std::min<Index>(std::llround(cepstrumBandHz / stepHz), std::ssize(power) - 1);
    // Twice the size, so that a peak between two quefrencies keeps its height.
    RealFft fft(4 * bins);
    const float least = 1e-11F * std::ranges::max(power) + 1e-30F;
    std::vector<float> levels(bins);
    std::ranges::transform(power.first(bins), levels.begin(),
                           [&](float each) { return 10 * std::log10(each + least); });
    removeMean(levels);
    std::ranges::copy(levels, fft.bins().begin());
    fft.inverse();
    const double stepSeconds = 1 / (stepHz * static_cast<double>(fft.size()));
    const auto placeOf = [&](double seconds) {
        return static_cast<Index>(std::llround(seconds / stepSeconds));
    };
    const auto levelAt = [&](Index place) {
        return 20 * std::log10(std::abs(fft.time()[place]) + 1e-12);
    };

    const Range trend{placeOf(trendFromSeconds), placeOf(frameWindowSeconds / 2)};
    const double middle = static_cast<double>(trend.begin + trend.end - 1) / 2;
    double sum = 0;
    double moment = 0;
    double spread = 0;
    for (Index place = trend.begin; place < trend.end; ++place) {
        const double away = static_cast<double>(place) - middle;
        sum += levelAt(place);
        moment += away * levelAt(place);
        spread += away * away;
    }
    const Range near =
        Range{placeOf(0.9 / pitchHz), placeOf(1.1 / pitchHz) + 1}.within({1, fft.size() / 2});
    double highest = 0;
    for (Index place = near.begin; place < near.end; ++place) {
        const double line = sum / static_cast<double>(trend.size()) +
                            moment / spread * (static_cast<double>(place) - middle);
        highest = std::max(highest, levelAt(place) - line);
    }
    return highest;
}

void measureSpectra(const AnalysisInput& input, FrameRange frames, SpanMeasures& measures)
{
    SpectrumAnalyser analyser(input.audio.rate, frameWindowSeconds, 2);
    std::vector<double> sums(analyser.binCount());
    double peaksDb = 0;
    double count = 0;
    for (Index frame = frames.begin; frame < frames.end; ++frame) {
        if (input.track[frame].voiced()) {
            input.progress.check();
            const auto power =
                analyser.power(input.audio.samples, input.audio.sampleAt(frameTime(frame)));
            std::ranges::transform(sums, power, sums.begin(), std::plus());
            peaksDb += cepstralPeakDb(power, analyser.stepHz(), input.track[frame].pitchHz);
            ++count;
        }
    }
    if (std::ranges::max(sums) <= 0) {
        return;
    }
    measures.cepstralPeakDb = peaksDb / count;
    Spectrum& mean = measures.meanSpectrum = {analyser.stepHz()};
    std::ranges::transform(sums, std::back_inserter(mean.levelDb),
                           [&](double sum) { return powerToDb(static_cast<float>(sum / count)); });
    if (input.audio.rate >= 2 * singersBandToHz) {
        const auto binAt = [&](double hz) {
            return mean.levelDb.begin() + static_cast<Index>(hz / mean.stepHz);
        };
        const auto peak = std::max_element(binAt(singersBandFromHz), binAt(singersBandToHz));
        measures.singersFormantHz = static_cast<double>(peak - mean.levelDb.begin()) * mean.stepHz;
        measures.singersFormantDb =
            *peak -
            *std::max_element(binAt(std::min(0.7 * measures.pitch.lowestHz, singersBandFromHz)),
                              binAt(singersBandFromHz) + 1);
    }
}

} // namespace

SpanMeasures measureSpan(const AnalysisInput& input, FrameRange frames)
{
    frames = frames.within({0, std::ssize(input.track)});
    if (frames.empty()) {
        return {};
    }
    const Cycles cycles = measureCycles(input, frames);
    const VoiceMeasures pitch = measureVoice(input.track, frames);
    SpanMeasures measures{pitch,
                          nearestNote(pitch.meanHz, input.settings.number(referenceASetting)),
                          cycles.jitter, cycles.shimmer, cycles.harmonicsToNoiseDb};
    // In noise the cycles are too unsteady to show a vibrato that the track still has.
    const auto finer = measureVoice(cycles.track, {0, frames.size()}).vibrato;
    if (auto& vibrato = measures.pitch.vibrato;
        finer && (!vibrato || finer->share >= vibrato->share / 2)) {
        vibrato = Vibrato{finer->rateHz, finer->extentCents,
                          std::max(finer->share, vibrato ? vibrato->share : 0)};
    }
    measureSpectra(input, frames, measures);
    const std::vector<Formants> formants = trackFormants(input, frames);
    for (std::size_t i = 0; i < measures.formantsHz.size(); ++i) {
        std::vector<float> found;
        for (const Formants& frame : formants) {
            if (frame.at(i).hz > 0) {
                found.push_back(static_cast<float>(frame.at(i).hz));
            }
        }
        measures.formantsHz.at(i) =
            found.empty() ? std::nullopt : std::optional<double>(quantile(found, 0.5));
    }
    return measures;
}

std::vector<std::pair<std::string, std::string>> columnsOf(const SpanMeasures& measures,
                                                           double fromSeconds, double toSeconds)
{
    std::vector<std::pair<std::string, std::string>> columns;
    const auto add = [&](const std::string& name, std::optional<double> value, int decimals,
                         double scale = 1) {
        columns.emplace_back(name, value ? formatNumber(scale * *value, decimals) : "");
    };
    const auto positive = [](double value) {
        return value > 0 ? std::optional(value) : std::nullopt;
    };
    const VoiceMeasures& pitch = measures.pitch;
    const Vibrato vibrato = pitch.vibrato.value_or(Vibrato());
    add("from_s", fromSeconds, 3);
    add("to_s", toSeconds, 3);
    add("voiced_s", pitch.voicedSeconds, 3);
    add("f0_hz", positive(pitch.meanHz), 2);
    add("lowest_hz", positive(pitch.lowestHz), 2);
    add("highest_hz", positive(pitch.highestHz), 2);
    add("vibrato_hz", positive(vibrato.rateHz), 2);
    add("vibrato_cents", positive(vibrato.extentCents), 1);
    add("jitter_percent", measures.jitter, 3, 100);
    add("shimmer_percent", measures.shimmer, 2, 100);
    add("hnr_db", measures.harmonicsToNoiseDb, 1);
    add("cpp_db", measures.cepstralPeakDb, 1);
    for (int number = 1; const auto& hz : measures.formantsHz) {
        add(std::string("f").append(std::to_string(number++)).append("_hz"), hz, 0);
    }
    add("singers_formant_hz", measures.singersFormantHz, 0);
    add("singers_formant_db", measures.singersFormantDb, 1);
    columns.emplace_back("nearest_note", measures.note.name);
    columns.emplace_back("cents_off",
                         measures.note.name.empty() ? "" : std::to_string(measures.note.cents));
    return columns;
}

} // namespace recitar
