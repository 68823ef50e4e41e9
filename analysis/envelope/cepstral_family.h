#pragma once

#include "analysis/envelope/frame.h"
#include "analysis/envelope/lifter.h"

// What the estimators that lifter a log spectrum share.
namespace recitar {

inline constexpr std::string_view cepstralFamily = "Cepstral";

constexpr Setting quefrencySetting(std::string_view name)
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
        .help = "Highest quefrency kept: more gives more detail; auto is half the pitch period",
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
                            const Setting& quefrency)
{
    return settings.numberOr(quefrency, 0.5 / frame.spacingHz) * frame.rate();
}

/// The true envelope of log levels: V ← lifter(A), A ← max(A, V), until no level stands more than
/// the tolerance above V. With `hamming`, the last rounds use the Hamming lifter.
std::vector<float> trueEnvelope(std::span<const float> levels, double order, double toleranceDb,
                                bool hamming);

} // namespace recitar
