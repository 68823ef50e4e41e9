#pragma once

#include "analysis/envelope/frame.h"

// The points that the discrete estimators are fitted to.
namespace recitar {

inline constexpr std::string_view discreteFamily = "Near the peaks";
inline constexpr std::string_view interpolatingFamily = "Through the peaks";

/// At least one peak, in ascending order, within the frame's band and no closer to each other than
/// about half a spacing. A harmonic that makes no peak counts with the level at its frequency.
std::vector<EnvelopePeak> peaksOf(const EnvelopeFrame& frame);

/// Levels at angles, where 0 to π is the frame's band.
struct FitPoints {
    std::vector<double> angles;
    std::vector<double> levelsDb;
    std::vector<double> weights;

    FitPoints(std::span<const EnvelopePeak> peaks, const EnvelopeFrame& frame);
    Index size() const { return std::ssize(angles); }
    void add(double angle, double levelDb, double weight);
    /// Repeats the outermost levels, a spacing apart and with little weight, as far as the ends of
    /// the band, where nothing else holds a least-squares fit.
    void anchorEnds(const EnvelopeFrame& frame);
};

/// Σ values[m] cos(q angles[m]), for each q below `count`.
std::vector<double> cosineSums(std::span<const double> angles, std::span<const double> values,
                               Index count);

/// The curve of a cosine series (see lifter.h) on the frame's grid.
std::vector<float> curveOfSeries(std::span<const double> series, const EnvelopeFrame& frame);

} // namespace recitar
