#pragma once

#include "analysis/envelope/cepstral_family.h"

// True envelopes of the line spectra that adaptive QHM finds (Agiomyrgiannakis and Stylianou, 3).
namespace recitar {

inline constexpr std::string_view surfaceFamily = "From adaptive QHM";

constexpr Setting reachSetting(std::string_view name)
{
    return {
        .name = name,
        .label = "Reach in time",
        .stage = Stage::Envelope,
        .unit = "s",
        .minimum = 0.002,
        .maximum = 0.05,
        .initial = "0.008",
        .help = "How far the patch of spectra extends before and after the frame",
    };
}

constexpr Setting timeDetailSetting(std::string_view name)
{
    return {
        .name = name,
        .label = "Detail in time",
        .stage = Stage::Envelope,
        .minimum = 0,
        .maximum = 1,
        .initial = "0.5",
        .help = "The part of the patch's modulations that is kept; less is smoother, and 1 is the "
                "1-D envelope",
    };
}

/// The settings above, after those of the order and the tolerance.
using SurfaceSettings = std::span<const Setting, 4>;

/// The 2-D true envelope at each time: the middle of a patch of line spectra, one for each frame of
/// the partials, that is liftered along both axes. Below `crossoverHz`, if that is above 0, the 1-D
/// true envelope of the middle spectrum takes its place.
std::vector<Envelope> surfaceEnvelopes(const EnvelopeInput& input, std::span<const double> seconds,
                                       SurfaceSettings settings, double crossoverHz);

} // namespace recitar
