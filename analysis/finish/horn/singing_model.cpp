#include "analysis/finish/horn/singing_model.h"

namespace recitar::horn {
namespace {

/// Three octaves of pitch, and unvoiced sound.
constexpr Index registerCount = 4;
constexpr double lowestRegisterHz = 130;
/// The bands, and then the pitch in octaves.
constexpr Index valueCount = bandCount + 1;
constexpr Index registerSize = (1 + valueCount) * valueCount;

/// For each register its means and their covariance, and at the end the singers' ripple.
constexpr std::array<double, registerCount * registerSize + 1> fitted{
#include <resources/models/1/horn.inc>
};

/// So wide that a louder frame is predicted to be just as much louder in every band.
constexpr double loudnessVariance = 1e5;
/// That of a band on a record. More trusts single bands less, and follows the vowels less.
constexpr double colourVariance = 9;
/// A band that the engine has emptied says nothing more for being emptier than this.
constexpr double deepestBandDb = 55;
/// Bounds a prediction from an envelope that is unlike any voice's.
constexpr double mostAboveKnownDb = 12;

double mean(Index which, Index value)
{
    return fitted.at(which * registerSize + value);
}

double covariance(Index which, Index one, Index other)
{
    return fitted.at(which * registerSize + (1 + one) * valueCount + other) +
           (one < bandCount && other < bandCount ? loudnessVariance : 0);
}

double shareOf(Index which, const HarmonicFrame& frame)
{
    const double place =
        frame.voiced() ? std::clamp(std::log2(frame.spacingHz / lowestRegisterHz), 0.0, 2.0) : 3;
    return std::max(1 - std::abs(place - static_cast<double>(which)), 0.0);
}

} // namespace

BandPredictor::BandPredictor(Range knownBands) : m_known(knownBands)
{
    const Index count = m_known.size() + 1;
    const auto valueOf = [&](Index i) { return i + 1 < count ? m_known.begin + i : bandCount; };
    for (Index which = 0; which < registerCount; ++which) {
        Matrix known(count, count);
        for (Index cell = 0; cell < known.size(); ++cell) {
            known[cell] = covariance(which, valueOf(cell / count), valueOf(cell % count));
        }
        for (Index i = 0; i < count; ++i) {
            known(i, i) += i + 1 < count ? colourVariance : 1e-2;
        }
        const Cholesky solver(known);
        Matrix& weights = m_weights.emplace_back(bandCount, count);
        for (Index band = 0; band < bandCount; ++band) {
            for (Index i = 0; i < count; ++i) {
                weights(band, i) = covariance(which, band, valueOf(i));
            }
            std::ranges::copy(solver.solve(weights.row(band)), weights.row(band).begin());
        }
    }
}

BandLevels BandPredictor::predict(const HarmonicFrame& frame) const
{
    const BandLevels levels = frame.bandLevels();
    const double loudest =
        *std::max_element(levels.begin() + m_known.begin, levels.begin() + m_known.end);
    BandLevels predicted{};
    std::vector<double> deviations(m_known.size() + 1);
    for (Index which = 0; which < registerCount; ++which) {
        const double share = shareOf(which, frame);
        for (Index i = 0; i < m_known.size(); ++i) {
            deviations[i] = std::max(levels.at(m_known.begin + i), loudest - deepestBandDb) -
                            mean(which, m_known.begin + i);
        }
        deviations.back() = std::log2(frame.spacingHz) - mean(which, bandCount);
        for (Index band = 0; band < bandCount && share > 0; ++band) {
            predicted.at(band) +=
                share * (mean(which, band) + dot(deviations, m_weights[which].row(band).data()));
        }
    }
    for (Index band = 0; band < bandCount; ++band) {
        predicted.at(band) = m_known.contains(band)
                                 ? levels.at(band)
                                 : std::min(predicted.at(band), loudest + mostAboveKnownDb);
    }
    return predicted;
}

double singersRippleDb()
{
    return fitted.back();
}

} // namespace recitar::horn
