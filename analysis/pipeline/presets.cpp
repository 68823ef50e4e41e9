#include "analysis/pipeline/presets.h"

#include "analysis/base/error.h"
#include "analysis/base/system/system.h"
#include "analysis/base/text.h"
#include "analysis/finish/cut.h"
#include "analysis/finish/room.h"
#include "analysis/io/output_file.h"
#include "analysis/io/text/text_file.h"
#include "analysis/io/text/typed_path.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pitch/trackers.h"
#include "analysis/restore/miller/settings.h"
#include "analysis/restore/stems.h"
#include <array>

namespace fs = std::filesystem;

namespace recitar {
namespace {

constexpr std::string_view extension = ".preset";
/// Letters that look like the signs which a file's name cannot hold on every system.
constexpr auto standIns =
    std::to_array<std::pair<std::string_view, std::string_view>>({{"/", "\u2215"},
                                                                  {"\\", "\uFF3C"},
                                                                  {":", "\uFF1A"},
                                                                  {"*", "\uFF0A"},
                                                                  {"?", "\uFF1F"},
                                                                  {"\"", "\uFF02"},
                                                                  {"<", "\uFF1C"},
                                                                  {">", "\uFF1E"},
                                                                  {"|", "\uFF5C"}});

std::string withStandIns(std::string name, bool putIn)
{
    for (const auto& [sign, standIn] : standIns) {
        name = putIn ? replaced(name, sign, standIn) : replaced(name, standIn, sign);
    }
    return name;
}

/// A built-in preset chooses the method. Unless they are `chosen`, it leaves the repairs, the
/// faders and the finishing, which depend on the record and on taste.
Preset method(std::string name, std::string summary, std::map<std::string, std::string> chosen)
{
    Preset preset{std::move(name), std::move(summary), std::move(chosen)};
    const Settings settings = preset.over({});
    for (const Setting& setting :
         together({pitchSettings(), engineSettings(), {&surfaceModelSetting, 1}, roomSettings()})) {
        if (applies(setting, settings)) {
            preset.values.emplace(setting.name, settings.text(setting));
        }
    }
    return preset;
}

Preset readPreset(const fs::path& file)
{
    Preset preset{.name = withStandIns(asUtf8(file.stem().string()), false), .file = file};
    std::string where;
    try {
        const std::string text = readTextFile(file);
        where = file.string() + ": ";
        preset.values = parsePreset(text, resolved(file).parent_path());
    } catch (const Error& error) {
        preset.fault = where + error.what();
    }
    return preset;
}

std::string valueFor(const Setting& setting, std::string_view text, const fs::path& folder)
{
    if (setting.kind == Setting::Kind::Path) {
        return text == "\"\"" ? "" : typedPath(text, folder).string();
    }
    if (text.size() >= 2 && text.front() == '"' && text.back() == '"') {
        text = trimmed(text.substr(1, text.size() - 2));
    }
    if (setting.kind == Setting::Kind::Text) {
        return std::string(text);
    }
    const std::optional<double> number = parseDecimal(text);
    return number ? formatNumber(*number) : lowerCase(text);
}

} // namespace

Settings Preset::over(Settings base) const
{
    for (const auto& [setting, value] : values) {
        base.set(settingNamed(setting), value);
    }
    return base;
}

bool Preset::matches(const Settings& settings) const
{
    const Settings changed = over(settings);
    return fault.empty() && std::ranges::all_of(allSettings(), [&](const Setting& setting) {
               return changed.text(setting) == settings.text(setting) || !applies(setting, changed);
           });
}

bool shapesRestoration(const Setting& setting)
{
    return setting.stage > Stage::Source && setting.stage <= Stage::Mix &&
           setting.scope == Setting::Scope::Shared && !isAmong(setting, cutSettings());
}

bool keepsWholeRecord(const Settings& settings)
{
    return !settings.is(voiceSetting, "off") &&
           settings.text(voiceSetting) == settings.text(accompanimentSetting);
}

fs::path presetFolder()
{
    return os::dataFolder() / "recitar" / "presets";
}

const std::vector<Preset>& builtInPresets()
{
    static const std::vector<Preset> all{
        method("Standard", "The melody tracker, the singer's own waveform, and no room", {}),
        method("Miller 1973", "Miller's cepstral tracker, his vocoder and his room",
               {{"tracker", "cepstral"}, {"engine", "miller"}, {"room.kind", "taps"}}),
        method(
            "Clean recording",
            "No repairs, a tracker that follows whatever leads, and the whole of the original to "
            "hear and transform",
            {{"declick.threshold", "off"},
             {"repair.cracks", "off"},
             {"repair.hum", "off"},
             {"repair.rumble", "off"},
             {"melody.model", "off"},
             {"melody.sensitivity", "2"},
             {"melody.highest", "2200"},
             {"surface.model", "off"},
             {"mix.voice", "0"},
             {"mix.accompaniment", "0"},
             {"mix.surface", "0"},
             {"mix.bed", "off"}}),
        method("Remaster",
               "The whole record, with its tone evened out and its missing band invented",
               {{"horn.tone", "on"},
                {"horn.clear", "on"},
                {"horn.extend", "on"},
                {"mix.voice", "0"},
                {"mix.accompaniment", "0"},
                {"surface.reduction", "full"}}),
    };
    return all;
}

const Preset& millerPreset()
{
    return builtInPresets().at(1);
}

const Preset& cleanPreset()
{
    return builtInPresets().at(2);
}

std::vector<Preset> allPresets()
{
    std::vector<Preset> own;
    std::error_code error;
    for (fs::directory_iterator entry(presetFolder(), error); entry != fs::directory_iterator();
         entry.increment(error)) {
        if (extensionOf(entry->path()) == extension) {
            own.push_back(readPreset(entry->path()));
        }
    }
    std::ranges::sort(own, {}, [](const Preset& preset) { return lowerCase(preset.name); });
    own.insert(own.begin(), builtInPresets().begin(), builtInPresets().end());
    return own;
}

bool samePresetName(std::string_view one, std::string_view other)
{
    const auto bare = [](std::string_view name) {
        std::string text = lowerCase(name);
        std::erase_if(text,
                      [](char letter) { return letter == ' ' || letter == '-' || letter == '_'; });
        return text;
    };
    return bare(one) == bare(other);
}

Preset findPreset(const std::string& name)
{
    const std::vector<Preset> all = allPresets();
    const auto found = std::ranges::find_if(
        all, [&](const Preset& preset) { return samePresetName(preset.name, name); });
    const fs::path file = withHomeExpanded(name);
    if (std::error_code error; found == all.end() && !fs::exists(file, error)) {
        std::vector<std::string> names;
        std::ranges::transform(all, std::back_inserter(names),
                               [](const Preset& preset) { return inQuotes(preset.name); });
        throw UsageError("there is no preset " + inQuotes(name) + "; give a preset's file, " +
                         listAlternatives({names.begin(), names.end()}));
    }
    Preset preset = found != all.end() ? *found : readPreset(file);
    if (!preset.fault.empty()) {
        throw Error(preset.fault);
    }
    return preset;
}

std::map<std::string, std::string> parsePreset(std::string_view text, const fs::path& folder)
{
    std::map<std::string, std::string> values;
    for (Index line = 1; !text.empty(); ++line) {
        const std::string_view row = trimmed(text.substr(0, text.find('\n')));
        text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
        if (row.empty() || row.starts_with('#')) {
            continue;
        }
        const std::size_t equals = row.find('=');
        if (equals == std::string_view::npos) {
            failAtLine(line, inQuotes(row) + " is not NAME = VALUE; a comment begins with #");
        }
        try {
            const Setting& setting = settingNamed(lowerCase(trimmed(row.substr(0, equals))));
            const std::string value = valueFor(setting, trimmed(row.substr(equals + 1)), folder);
            if (setting.scope == Setting::Scope::Version) {
                throw Error(std::string(setting.name) + " belongs to a project, not to a preset");
            }
            Settings().set(setting, value);
            values[std::string(setting.name)] = value;
        } catch (const Error& error) {
            failAtLine(line, error.what());
        }
    }
    if (values.empty()) {
        throw Error("names no setting");
    }
    return values;
}

void savePreset(const std::string& name, const Settings& settings)
{
    if (samePresetName(name, "")) {
        throw UsageError("A preset needs a name.");
    }
    const fs::path file =
        presetFolder() / (withStandIns(std::string(name), true) + std::string(extension));
    fs::path earlier;
    for (const Preset& preset : allPresets()) {
        if (samePresetName(preset.name, name)) {
            if (preset.file.empty()) {
                throw UsageError(inQuotes(preset.name) + " is built in. Choose another name.");
            }
            earlier = preset.file;
        }
    }
    // Defaults are written too, so that the preset undoes whatever was set before it.
    std::string text;
    const bool estimatorHeard =
        engineOf(settings).readsEnvelopes &&
        !settings.is(miller::envelopeSetting, miller::envelopeSetting.initial);
    for (const Setting& setting : allSettings()) {
        const bool used =
            applies(setting, settings) && (setting.stage != Stage::Envelope || estimatorHeard);
        if (shapesRestoration(setting) && used) {
            text += std::string(setting.name) + " = " + escapedName(settings.text(setting)) + '\n';
        }
    }
    makeFolder(presetFolder());
    writeTextFile(file, text);
    if (std::error_code ignored; !earlier.empty() && !sameFile(earlier, file)) {
        fs::remove(earlier, ignored);
    }
}

} // namespace recitar
