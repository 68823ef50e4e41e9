#include "app/window/finish/average_spectrum.h"

#include <numeric>

namespace recitar {
namespace {

constexpr double pieceSeconds = 3;
/// More would move the curve by a fraction of a decibel, and keep it waiting.
constexpr Index mostPieces = 20;
constexpr double windowSeconds = 0.09;

} // namespace

Spectrum averageSpectrum(const LazyAudio& sound, const Progress& progress)
{
    const Index length = std::llround(pieceSeconds * sound.rate);
    const Index pieces = ceilDivide(sound.length, length);
    const Index taken = std::min(pieces, mostPieces);
    SpectrumAnalyser analyser(sound.rate, windowSeconds, 1);
    std::vector<double> power(analyser.binCount());
    double frames = 0;
    for (Index i = 0; i < taken; ++i) {
        const Index first = (2 * i + 1) * pieces / (2 * taken) * length;
        const Excerpt piece = sound.read({first, first + length}, progress);
        const Index half = analyser.windowLength() / 2;
        for (Index centre = half; centre + half <= length; centre += half, ++frames) {
            std::ranges::transform(power, analyser.power(piece.samples, centre), power.begin(),
                                   std::plus());
        }
    }
    if (std::ranges::max(power) <= 0) {
        return {};
    }
    Spectrum spectrum{analyser.stepHz()};
    for (Index bin = 0; bin < std::ssize(power); ++bin) {
        const Range band = Range{bin, bin + 1}.widened(bin / 17).within({0, std::ssize(power)});
        const double sum =
            std::accumulate(power.begin() + band.begin, power.begin() + band.end, 0.0);
        spectrum.levelDb.push_back(
            powerToDb(static_cast<float>(sum / frames / static_cast<double>(band.size()))));
    }
    return spectrum;
}

} // namespace recitar
