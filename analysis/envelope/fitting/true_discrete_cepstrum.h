#pragma once

#include "analysis/envelope/peaks.h"

// The true discrete cepstrum (Mignot and Välimäki): of the cosine series that keep their bounds at
// the peaks, the one with the least squared k-th derivative, Σ q^(2k) c[q]². The paper takes k = 2.
namespace recitar {

inline constexpr double leastOrderPerPeak = 1.1;

constexpr Setting orderPerPeakSetting(std::string_view name)
{
    return {
        .name = name,
        .label = "Order per peak",
        .stage = Stage::Envelope,
        .minimum = leastOrderPerPeak,
        .maximum = 4,
        .initial = "2",
        .help = "Cepstral coefficients for each peak; with more, the curve tends to the spline",
    };
}

constexpr Setting deviationSetting(std::string_view name)
{
    return {
        .name = name,
        .label = "Deviation",
        .stage = Stage::Envelope,
        .unit = "dB",
        .minimum = 0,
        .maximum = 20,
        .initial = "1",
        .help = "How far the envelope may pass from a peak; more gives a smoother curve",
    };
}

constexpr Setting derivativeSetting(std::string_view name)
{
    return {
        .name = name,
        .label = "Derivative",
        .stage = Stage::Envelope,
        .kind = Setting::Kind::Integer,
        .minimum = 1,
        .maximum = 3,
        .initial = "2",
        .help = "The derivative that is kept small: 1 gives nearly straight lines from peak to "
                "peak, and 3 rounder curves that overshoot more",
    };
}

struct TdcOptions {
    int derivative = 2;
    /// If not 0, it takes the place of the order per peak. It is raised to what the peaks need.
    Index order = 0;
};

/// From settings made by wholeOrderSetting() and derivativeSetting().
TdcOptions tdcOptions(const Settings& settings, const Setting& order, const Setting& derivative);

/// The `order` coefficients that solve the quadratic program. There are more of them than angles,
/// which ascend. Equal bounds make an equality.
std::vector<double> trueDiscreteCepstrum(std::span<const double> angles,
                                         std::span<const PeakBounds> bounds, Index order,
                                         int derivative = 2);

/// The envelope of that series, with one pair of bounds for each peak.
Envelope trueDiscreteEnvelope(const EnvelopeFrame& frame, std::vector<EnvelopePeak> peaks,
                              std::vector<PeakBounds> bounds, double orderPerPeak,
                              TdcOptions options = {});

/// Bounds at `deviationDb` either side of each peak.
std::vector<PeakBounds> boundsAround(std::span<const EnvelopePeak> peaks, double deviationDb);

} // namespace recitar
