#pragma once

#include "analysis/base/setting.h"

namespace recitar {

/// Every setting, in the order of the pipeline.
const std::vector<Setting>& allSettings();

std::vector<Setting> settingsOfStage(Stage stage);

/// Throws UsageError, suggesting similar names, if there is none of this name.
const Setting& settingNamed(std::string_view name);

/// Whether a setting has any effect, given the others (see Setting::appliesWhen, in which
/// "name!=value" stands for every other value).
bool applies(const Setting& setting, const Settings& settings);

/// Whether any setting of this stage differs between the two.
bool differInStage(const Settings& one, const Settings& other, Stage stage);

} // namespace recitar
