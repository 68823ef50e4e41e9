#pragma once

#include "analysis/pipeline/steps/outputs.h"

// The table of steps, and what follows from it without any audio.
namespace recitar {

const std::vector<Step>& steps();

struct Maker {
    const Step* step = nullptr; ///< Null if the output is not there.
    std::size_t index = 0;      ///< Among that step's outputs.
};

/// The step that makes an output under these settings, going past those that are off.
Maker makerOf(OutputName output, const Settings& settings);

/// Whether the two differ in a setting of any step that runs for this output under either.
bool isStale(OutputName output, const Settings& one, const Settings& other);

/// Those that have an effect on this output, in the order of allSettings().
std::vector<Setting> settingsBehind(OutputName output, const Settings& settings);

/// For the coding history: what a file `holds`, what `last` and the steps before it invent, and
/// those of their settings that are not at their defaults.
std::string historyOf(const Step& last, std::string_view holds, const Side& side);

/// The part of that for some settings, each after a semicolon.
std::string historyOfSettings(std::span<const Setting> which, const Settings& settings);

} // namespace recitar
