#include "analysis/track/speed.h"

#include <complex>
#include <numbers>
#include <numeric>

namespace recitar {
namespace {

/// A Hann window this long passes under 3 % of a vibrato of 5 Hz or more.
constexpr Index smoothingFrames = 63;
/// A note is held while its smoothed pitch moves less than this in a second.
constexpr double heldCentsPerSecond = 150;
constexpr double leastHeldSeconds = 0.5;

/// Cents above the reference, for each window that fits within the run.
std::vector<double> smoothedCents(std::span<const PitchFrame> run, double referenceHz)
{
    std::vector<double> cents;
    cents.reserve(run.size());
    for (const PitchFrame& frame : run) {
        cents.push_back(centsBetween(referenceHz, frame.pitchHz));
    }
    std::array<double, smoothingFrames> window{};
    for (Index k = 0; k < smoothingFrames; ++k) {
        window.at(k) = (1 - std::cos(2 * std::numbers::pi * static_cast<double>(k + 1) /
                                     (smoothingFrames + 1))) /
                       (smoothingFrames + 1);
    }
    std::vector<double> smoothed(std::max<Index>(std::ssize(run) - smoothingFrames + 1, 0));
    for (std::size_t i = 0; i < smoothed.size(); ++i) {
        smoothed[i] = std::inner_product(window.begin(), window.end(), &cents[i], 0.0);
    }
    return smoothed;
}

} // namespace

std::optional<Tuning> tuningOf(const PitchTrack& track, double referenceHz)
{
    // A mean on the circle whose turn is a semitone.
    constexpr double radiansPerCent = 2 * std::numbers::pi / 100;
    std::complex<double> sum;
    double held = 0;
    for (const FrameRange run : runsOf(track, Voicing::Voiced)) {
        const auto cents =
            smoothedCents(std::span(track).subspan(run.begin, run.size()), referenceHz);
        for (std::size_t i = 1; i < cents.size(); ++i) {
            if (std::abs(cents[i] - cents[i - 1]) < heldCentsPerSecond * frameSeconds) {
                sum += std::polar(1.0, cents[i] * radiansPerCent);
                ++held;
            }
        }
    }
    if (held * frameSeconds < leastHeldSeconds) {
        return std::nullopt;
    }
    return Tuning{.cents = std::arg(sum) / radiansPerCent, .agreement = std::abs(sum) / held};
}

} // namespace recitar
