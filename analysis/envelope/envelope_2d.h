#pragma once

#include "analysis/envelope/fitting/cepstral_family.h"

// True envelopes of the line spectra that adaptive QHM finds (Agiomyrgiannakis and Stylianou, 3).
namespace recitar::envelope2d {

inline constexpr std::string_view family = "From adaptive QHM";

constexpr Setting reachSetting(std::string_view name)
{
    return {
        .name = name,
        .label = "Reach in time",
        .stage = Stage::Envelope,
        .unit = "s",
        .minimum = 0.002,
        .maximum = 0.05,
        .initial = "0.03",
        .help = "How far the patch of spectra extends before and after the frame",
    };
}

constexpr Setting modulationSetting(std::string_view name)
{
    return {
        .name = name,
        .label = "Fastest change",
        .stage = Stage::Envelope,
        .unit = "Hz",
        .minimum = 0,
        .maximum = 1000,
        .initial = "15",
        .help = "Highest modulation kept along time: less is smoother; at the usual step 125 is "
                "the paper's, and 250 gives the 1-D envelope",
    };
}

constexpr Setting alongTimeSetting(std::string_view name)
{
    return {
        .name = name,
        .label = "Along time",
        .stage = Stage::Envelope,
        .kind = Setting::Kind::Choice,
        .words = "through above",
        .initial = "through",
        .help = "Whether the envelope passes through the partials' changes, or as in the paper "
                "stays above every frame, and so rides on their crests",
    };
}

/// Those of the quefrency, the tolerance, the lifter, the reach and the modulation.
using PatchSettings = std::span<const Setting, 5>;

/// The 2-D true envelope at each time: the middle of a patch of line spectra, one for each frame of
/// the partials, that is liftered along both axes. Below `crossoverHz`, if that is above 0, the 1-D
/// true envelope of the middle spectrum takes its place. With `above`, the lifter along both axes
/// is within the iteration, as in the paper. Otherwise the 1-D true envelopes of the patch are
/// liftered along time, by a Gaussian.
std::vector<Envelope> envelopes(const EnvelopeInput& input, std::span<const double> seconds,
                                PatchSettings settings, double crossoverHz, bool above);

} // namespace recitar::envelope2d
