#include "analysis/pitch/melody/peaks.h"

#include "analysis/base/parallel.h"

#include <numbers>

namespace recitar {
namespace {

constexpr Index stepsPerPiece = 640;
/// Peaks closer than this many combs are one.
constexpr Index leastDistance = 4;
constexpr float centsPerNeper = 1200 / std::numbers::ln2_v<float>;
/// A harmonic this far off its comb, as a share of its frequency, counts half.
constexpr float strayShare = 0.014F;
constexpr float tiny = 1e-24F;

/// The band of each bin: 0.57 octaves each, the first up to 280 Hz.
const std::vector<int>& timbreBandOfBins()
{
    static const std::vector<int> bands = [] {
        std::vector<int> made;
        for (Index bin = 0; bin < ChirpSpectra::binCount; ++bin) {
            const float hz = static_cast<float>(bin + 1) * ChirpSpectra::binHz;
            made.push_back(
                std::clamp<int>(static_cast<int>(std::log2(hz / 190) * 1.76F), 0, timbreBands - 1));
        }
        return made;
    }();
    return bands;
}

/// The weighted mean and spread of what each harmonic says the pitch is.
struct Agreement {
    float weights = 1e-9F;
    float total = 0;
    float squares = 0;

    void add(float off, float weight)
    {
        weight /= 1 + off * off / (strayShare * strayShare);
        weights += weight;
        total += weight * off;
        squares += weight * off * off;
    }
    float mean() const { return total / weights; }
    float spread() const { return std::sqrt(std::max(0.0F, squares / weights - mean() * mean())); }
};

PitchPeak describe(const ChirpSpectra& spectra, const Combs& combs, Index comb, Salience salience)
{
    const Grid& power = spectra.power();
    const std::span<const Combs::Tooth> teeth = combs.teeth(comb);
    const std::vector<int>& bandOf = timbreBandOfBins();
    const Index lane = salience.lane;
    PitchPeak peak{.glide = ChirpSpectra::glideOf(lane), .salience = salience.value};
    Agreement agreement;
    std::array<float, timbreBands> bands{};
    float rises = tiny;
    float riseBelow = 0;
    float wholePower = tiny;
    for (std::size_t k = 1; k < teeth.size(); ++k) {
        Index bin = teeth[k].peak;
        bin += power(bin + 1, lane) > power(bin, lane)   ? 1
               : power(bin - 1, lane) > power(bin, lane) ? -1
                                                         : 0;
        const auto riseIn = [&](const Grid& grid, Index column) {
            const float valleys = grid(teeth[k - 1].valley, column) + grid(teeth[k].valley, column);
            return std::max(0.0F, grid(bin, column) - valleys / 2);
        };
        const float rise = riseIn(spectra.level(), lane);
        peak.power += riseIn(power, lane);
        wholePower += riseIn(power, ChirpSpectra::wholeLane);
        rises += rise;
        peak.fullness += k == 1 ? rise : 2 * std::min(rise, riseBelow);
        riseBelow = rise;
        peak.oddShare += k % 2 == 1 ? rise : 0;
        bands[bandOf[bin]] += rise;
        // The root of a Hann window's magnitude is close to a parabola at its top.
        const float low = std::sqrt(std::sqrt(power(bin - 1, lane)));
        const float top = std::sqrt(std::sqrt(power(bin, lane)));
        const float high = std::sqrt(std::sqrt(power(bin + 1, lane)));
        if (top > low && top >= high) {
            const float found =
                static_cast<float>(bin) + (high - low) / (4 * top - 2 * (low + high));
            const float expected =
                static_cast<float>(k) * combs.pitchHz(comb) / ChirpSpectra::binHz;
            agreement.add(found / expected - 1, rise * rise * expected * expected);
        }
    }
    const float shift = std::clamp(agreement.mean(), -0.02F, 0.02F);
    peak.cents = centsPerNeper * std::log(combs.pitchHz(comb) * (1 + shift));
    peak.mismatchCents = centsPerNeper * agreement.spread();
    peak.kept = peak.power / wholePower;
    peak.oddShare /= rises;
    peak.fullness /= rises;
    for (Index band = 0; band < timbreBands; ++band) {
        peak.timbre[band] = static_cast<std::uint8_t>(255 * bands[band] / rises);
    }
    return peak;
}

void findInStep(const ChirpSpectra& spectra, const Combs& combs, std::span<PitchPeak> peaks)
{
    const std::vector<Salience> salience = combs.salience(spectra);
    std::vector<std::pair<float, Index>> tops;
    tops.reserve(salience.size() / 2);
    for (Index comb = 1; comb + 1 < combs.size(); ++comb) {
        const float value = salience[comb].value;
        if (value > std::max(0.0F, salience[comb - 1].value) && value >= salience[comb + 1].value) {
            tops.emplace_back(value, comb);
        }
    }
    float mass = tiny;
    for (Index bin = 0; bin < ChirpSpectra::binCount; ++bin) {
        mass += spectra.level()(bin, ChirpSpectra::flatLane);
    }
    for (PitchPeak& peak : peaks) {
        if (tops.empty()) {
            break;
        }
        const Index comb = std::ranges::max(tops).second;
        peak = describe(spectra, combs, comb, salience[comb]);
        peak.coverage = peak.salience / mass;
        std::erase_if(tops,
                      [&](const auto& top) { return std::abs(top.second - comb) < leastDistance; });
    }
}

} // namespace

PitchPeaks findPitchPeaks(const Recording& recording, Index steps, PitchLimits limits,
                          const Progress& progress)
{
    PitchPeaks peaks(steps, peaksPerStep);
    const std::vector<float> background = ChirpSpectra::backgroundOf(recording);
    const Combs combs(limits);
    forEachPiece({0, steps}, stepsPerPiece, progress, [&](Range piece) {
        ChirpSpectra spectra(recording, background, piece);
        for (Index step = piece.begin; step < piece.end; ++step) {
            spectra.analyse(step);
            findInStep(spectra, combs, peaks.row(step));
        }
    });
    return peaks;
}

} // namespace recitar
