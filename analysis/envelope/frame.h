#pragma once

#include "analysis/envelope/estimator.h"

// What all estimators share: the frame, the band that it occupies, and the loop over frames.
namespace recitar {

inline constexpr std::string_view smoothedFamily = "Smoothed power";

/// The settings of the frame.
std::span<const Setting> envelopeFrameSettings();

/// An order as a whole number, for a frame at the rate of its band.
constexpr Setting wholeOrderSetting(std::string_view name)
{
    return {
        .name = name,
        .label = "Order",
        .stage = Stage::Envelope,
        .kind = Setting::Kind::Integer,
        .minimum = 2,
        .maximum = 1000,
        .words = "auto",
        .initial = "auto",
        .help = "The number of poles or coefficients over the band of envelope.band, in place of "
                "an order that follows the sound",
    };
}

/// The setting of an order, which gives way to `whole`.
constexpr Setting orWhole(Setting order, const Setting& whole)
{
    order.overruledBy = &whole;
    return order;
}

/// The whole number that overrules the setting of an order, or else `otherwise`.
inline double wholeOrderOr(const Settings& settings, const Setting& order, double otherwise)
{
    return order.overruledBy != nullptr ? settings.numberOr(*order.overruledBy, otherwise)
                                        : otherwise;
}

/// One frame, cut down to the band that holds its sound. To an estimator it is a signal at the
/// rate 2 × topHz(), whatever the rate of the file.
struct EnvelopeFrame {
    double seconds = 0;
    double pitchHz = 0;   ///< 0 unless voiced.
    double spacingHz = 0; ///< The pitch, or its stand-in: orders and levels follow this.
    double windowSeconds = 0;
    /// The sound ends here, at most a little below topHz().
    double bandHz = 0;
    /// From 0 Hz to topHz(), and nowhere below floorLevelDb. An estimator's curve has this grid.
    Spectrum spectrum;
    float floorLevelDb = floorDb;
    /// From 0 Hz to half the file's rate, on the same steps and with the same floor.
    std::vector<float> power;

    Index points() const { return std::ssize(spectrum.levelDb); }
    double topHz() const { return static_cast<double>(points() - 1) * spectrum.stepHz; }
    double rate() const { return 2 * topHz(); }
    /// Turns a mean of `power` into the power of the harmonic that holds as much:
    /// the spacing over the Hann window's noise bandwidth.
    double meanToHarmonic() const { return spacingHz * windowSeconds / 1.5; }
};

EnvelopeFrame envelopeFrame(const EnvelopeInput& input, double seconds);

/// The frame's samples at its own rate, without a window, and `beforeSamples` more ahead of them.
std::vector<double> frameSamples(const Audio& audio, const EnvelopeFrame& frame,
                                 Index beforeSamples = 0);

/// The frame's levels with the holes below the first harmonic and above the last one filled, for
/// a cosine series would ring around them.
std::vector<float> levelsWithoutHoles(const EnvelopeFrame& frame);

/// The same for methods that take a mean: in the holes, the nearest whole spacing repeats.
void repeatIntoHoles(std::span<float> values, const EnvelopeFrame& frame);

/// The mean of `power` between two positions, which count bins. It is mirrored at both ends.
double meanBetween(std::span<const float> power, double from, double to);

/// A method for one frame. It fills in the curve's levels on the frame's grid, and what else it
/// knows.
using FrameMethod = Envelope (*)(const EnvelopeFrame&, const EnvelopeInput&);

/// Carries what a method made of a frame on to half the file's rate.
Envelope completed(Envelope envelope, const EnvelopeFrame& frame);

/// Runs a method on the frames at these times, in parallel.
std::vector<Envelope> estimateFrames(FrameMethod method, const EnvelopeInput& input,
                                     std::span<const double> seconds);

/// A method for one frame, as Estimator::estimate.
template <FrameMethod method>
std::vector<Envelope> frameByFrame(const EnvelopeInput& input, std::span<const double> seconds)
{
    return estimateFrames(method, input, seconds);
}

} // namespace recitar
