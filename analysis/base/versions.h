#pragma once

#include "analysis/base/setting.h"

#include <array>

// A saved project names the version of each step, and so keeps its sound. A change of sound raises
// the version, and leaves the code and the weights of the earlier ones in place.
namespace recitar {

constexpr Setting versionSetting(std::string_view name, std::string_view label, Stage stage,
                                 std::string_view newest, std::string_view help)
{
    int number = 0;
    for (const char digit : newest) {
        number = 10 * number + (digit - '0');
    }
    return {.name = name,
            .label = label,
            .stage = stage,
            .kind = Setting::Kind::Integer,
            .minimum = 1,
            .maximum = static_cast<double>(number),
            .initial = newest,
            .help = help,
            .inOlderProjects = "1",
            .scope = Setting::Scope::Version};
}

/// The networks all read the noise floor, so they share one version with it. The newest is that of
/// the last folder in resources/models.
inline constexpr Setting modelsVersionSetting =
    versionSetting("models.version", "Models", Stage::Preparation, RECITAR_NEWEST_MODELS,
                   "The version of the noise floor and of the learned models; a project keeps its "
                   "own");

inline constexpr int newestModels = static_cast<int>(modelsVersionSetting.maximum);

/// Version 2 finds steady tones, flutter and drift, and takes less music for damage. It belongs to
/// the source, since the speed is steadied as the file is read.
inline constexpr Setting repairVersionSetting =
    versionSetting("repair.version", "Repairs", Stage::Source, "2",
                   "The version of the automatic repairs; a project keeps its own");
inline constexpr int newestRepairs = static_cast<int>(repairVersionSetting.maximum);

/// Version 2 finds the record's band from the whole of its music, and extends the accompaniment
/// too.
inline constexpr Setting hornVersionSetting =
    versionSetting("horn.version", "Horn", Stage::Mix, "2",
                   "The version of the horn's steps and of their model; a project keeps its own");

/// Version 2 leaves an offset out of what it transforms.
inline constexpr Setting transformVersionSetting =
    versionSetting("transform.version", "Transformation", Stage::Transform, "2",
                   "The version of the transformations; a project that uses one keeps its own");

/// Those that an analysis inside a step can depend on.
inline constexpr std::array versionSettings{modelsVersionSetting, hornVersionSetting,
                                            repairVersionSetting};

/// The settings for an analysis inside a step, such as that of a second file: the defaults, at the
/// versions of the `side`.
inline Settings standardSettings(const Settings& side)
{
    Settings standard;
    for (const Setting& version : versionSettings) {
        standard.set(version, side.number(version));
    }
    return standard;
}

} // namespace recitar
