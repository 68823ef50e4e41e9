#pragma once

#include "analysis/envelope/fitting/lifter.h"
#include "analysis/envelope/frame.h"

// What the estimators that lifter a log spectrum share.
namespace recitar {

inline constexpr std::string_view cepstralFamily = "Cepstral";

constexpr Setting quefrencySetting(
    std::string_view name,
    std::string_view help =
        "Highest quefrency kept: more gives more detail; auto is half the pitch period")
{
    return {
        .name = name,
        .label = "Order as time",
        .stage = Stage::Envelope,
        .unit = "s",
        .minimum = 0.0001,
        .maximum = 0.02,
        .words = "auto",
        .initial = "auto",
        .help = help,
    };
}

constexpr Setting lifterSetting(std::string_view name, std::string_view initial)
{
    return {
        .name = name,
        .label = "Lifter",
        .stage = Stage::Envelope,
        .kind = Setting::Kind::Choice,
        .words = "rectangular hamming",
        .initial = initial,
        .help = "A rectangular lifter keeps more detail; a Hamming lifter does not ring",
    };
}

constexpr Setting toleranceSetting(std::string_view name)
{
    return {
        .name = name,
        .label = "Tolerance",
        .stage = Stage::Envelope,
        .unit = "dB",
        .minimum = 0.1,
        .maximum = 12,
        .initial = "1",
        .help = "The iteration stops when no peak stands more than this above the envelope",
    };
}

/// The order that a setting made by quefrencySetting() asks for.
inline double cepstralOrder(const EnvelopeFrame& frame, const Settings& settings,
                            const Setting& quefrency, double autoPeriods = 0.5)
{
    const double seconds = settings.numberOr(quefrency, autoPeriods / frame.spacingHz);
    return std::min(wholeOrderOr(settings, quefrency, seconds * frame.rate()),
                    static_cast<double>(frame.points() - 2));
}

} // namespace recitar
