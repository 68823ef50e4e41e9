#pragma once

#include "analysis/base/setting.h"

#include <filesystem>

// Named sets of settings, which the window and the command line share.
namespace recitar {

struct Preset {
    std::string name;
    std::string summary; ///< Of a built-in one.
    /// By name, as in `--set`. A setting that is not among them is left as it is.
    std::map<std::string, std::string> values;
    std::filesystem::path file; ///< Empty for a built-in one.
    std::string fault;          ///< Why its file could not be read, if so.

    Settings over(Settings base) const;
    /// Whether it would change nothing that has an effect.
    bool matches(const Settings& settings) const;
    bool operator==(const Preset&) const = default;
};

/// Whether a setting shapes the restoration, and would mean the same for another recording.
bool shapesRestoration(const Setting& setting);

/// Whether voice and accompaniment are kept at one level, and so add up to the record again.
bool keepsWholeRecord(const Settings& settings);

/// `recitar/presets` in the user's data folder. It may not exist yet.
std::filesystem::path presetFolder();

const std::vector<Preset>& builtInPresets();
/// Two of those.
const Preset& millerPreset();
const Preset& cleanPreset();
/// Those, then the user's in order of name.
std::vector<Preset> allPresets();
/// Letter case, spaces and hyphens do not count.
bool samePresetName(std::string_view one, std::string_view other);
/// By name, or else by the path of its file. Throws UsageError, listing the names, if there is
/// none, and Error if its file cannot be read.
Preset findPreset(const std::string& name);

/// Lines of `name = value`. Paths are relative to `folder`. Throws Error, naming the line.
std::map<std::string, std::string> parsePreset(std::string_view text,
                                               const std::filesystem::path& folder);

/// Saves every setting that shapes this restoration, in place of any preset of the user's that has
/// the name. Throws Error if the name is blank or that of a built-in one.
void savePreset(const std::string& name, const Settings& settings);

} // namespace recitar
