#include "analysis/pipeline/all_settings.h"

#include "analysis/base/error.h"
#include "analysis/base/text.h"
#include "analysis/envelope/envelope_file.h"
#include "analysis/finish/loudness.h"
#include "analysis/pipeline/export/takes.h"
#include "analysis/pipeline/steps/table.h"
#include "analysis/track/scale.h"

namespace recitar {
namespace {

std::string_view groupOf(std::string_view name)
{
    return name.substr(0, name.find('.'));
}

} // namespace

const std::vector<Setting>& allSettings()
{
    static const std::vector<Setting> all = [] {
        std::vector<Setting> found;
        const auto add = [&](std::span<const Setting> settings) {
            std::ranges::copy_if(settings, std::back_inserter(found),
                                 [&](const Setting& setting) { return !isAmong(setting, found); });
        };
        for (const Step& step : steps()) {
            add(step.settings);
        }
        add(together(
            {envelopeFileSettings(), audioFileSettings(), loudnessSettings(), takeSettings()}));
        add({&referenceASetting, 1});
        std::ranges::stable_sort(found, {}, &Setting::stage);
        return found;
    }();
    return all;
}

const Setting& settingNamed(std::string_view name)
{
    std::vector<std::string_view> similar;
    for (const Setting& setting : allSettings()) {
        if (setting.name == name) {
            return setting;
        }
        if (groupOf(setting.name) == groupOf(name) ||
            setting.name.ends_with(std::string(".").append(name))) {
            similar.push_back(setting.name);
        }
    }
    throw UsageError("there is no setting \"" + std::string(name) + "\"" +
                     (similar.empty() ? "" : "; did you mean " + listAlternatives(similar) + "?"));
}

bool applies(const Setting& setting, const Settings& settings)
{
    if (const Setting* other = setting.overruledBy;
        other != nullptr && !settings.is(*other, other->initial)) {
        return false;
    }
    if (setting.appliesWhen.empty()) {
        return true;
    }
    const std::size_t equals = setting.appliesWhen.find('=');
    const bool unless = setting.appliesWhen[equals - 1] == '!';
    const Setting& master = settingNamed(setting.appliesWhen.substr(0, equals - (unless ? 1 : 0)));
    const std::string wanted =
        std::string("|").append(setting.appliesWhen.substr(equals + 1)) + '|';
    const std::string given = std::string("|").append(settings.text(master)) + '|';
    return (wanted.find(given) == std::string::npos) == unless && applies(master, settings);
}

std::vector<Setting> settingsOfStage(Stage stage)
{
    const auto found = std::ranges::equal_range(allSettings(), stage, {}, &Setting::stage);
    return {found.begin(), found.end()};
}

bool differInStage(const Settings& one, const Settings& other, Stage stage)
{
    return differIn(settingsOfStage(stage), one, other);
}

} // namespace recitar
