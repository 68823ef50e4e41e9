#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace recitar::transform {

/// What the envelope has at `fromHz` goes to `toHz`.
struct WarpPoint {
    double fromHz = 0;
    double toHz = 0;

    bool operator==(const WarpPoint&) const = default;
};

/// Straight lines from 0 Hz through the points, which ascend in both frequencies. An octave above
/// the last point the curve has returned to leaving frequencies as they are.
using WarpCurve = std::vector<WarpPoint>;

/// From "700:600,1200:1500", or from nothing. Spaces around the numbers are allowed.
std::optional<WarpCurve> parseWarpCurve(std::string_view text);
bool isWarpCurve(std::string_view text);
std::string formatWarpCurve(const WarpCurve& curve);

/// Where the curve takes `hz`.
double warped(const WarpCurve& curve, double hz);
/// The frequency that the curve takes to `hz`.
double unwarped(const WarpCurve& curve, double hz);

/// The frequency that goes to `hz` when each delay of a filter is replaced by the allpass
/// (1/z - a) / (1 - a/z), with a = (1 - ratio) / (1 + ratio). Low frequencies are multiplied by
/// `ratio`, and half the rate stays.
double allpassOrigin(double hz, double ratio, int rate);

} // namespace recitar::transform
