#include "app/cli/arguments.h"

#include "analysis/base/error.h"
#include "analysis/base/text.h"
#include "analysis/io/audio/tags/source_edits.h"
#include "analysis/io/output_file.h"
#include "analysis/io/text/speed_text.h"
#include "analysis/io/text/text_file.h"
#include "analysis/io/text/typed_path.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/export/takes.h"
#include "analysis/pipeline/presets.h"
#include "analysis/pipeline/project/project_file.h"
#include "analysis/pitch/trackers.h"
#include "analysis/track/speed.h"

namespace fs = std::filesystem;

namespace recitar::cli {
namespace {

bool uses(const Command& command, Stage stage)
{
    return std::ranges::find(command.stages, stage) != command.stages.end();
}

void assign(Invocation& invocation, const Setting& setting, const std::string& value)
{
    Settings().set(setting, value);
    // A shell leaves the ~ alone in --set room.file=~/hall.wav.
    std::error_code error;
    const bool expand = setting.kind == Setting::Kind::Path && !fs::exists(value, error);
    invocation.inputOptions.settings[std::string(setting.name)] =
        expand ? withHomeExpanded(value).string() : value;
}

void take(Invocation& invocation, const Command& command, const Option& option,
          const std::string& value)
{
    if (!option.value.empty() && value.empty()) {
        throw UsageError(std::string(option.flag) + " needs a value");
    }
    if (option.setting == &speedSetting) {
        assign(invocation, speedSetting, formatNumber(parseSpeed(value)));
    } else if (option.setting != nullptr) {
        assign(invocation, *option.setting, value);
    } else if (option.flag == "--set") {
        const std::size_t equals = value.find('=');
        if (equals == std::string::npos) {
            throw UsageError("--set takes NAME=VALUE, not " + inQuotes(value));
        }
        const Setting& setting = settingNamed(value.substr(0, equals));
        assign(invocation, setting, value.substr(equals + 1));
        if (!uses(command, setting.stage) ||
            (!command.writesSides && isAmong(setting, takeSettings()))) {
            tell(std::string(setting.name) + " has no effect on " + std::string(command.name));
        }
    } else if (option.flag == "--preset") {
        const Preset preset = findPreset(value);
        invocation.inputOptions.alsoRead.push_back(preset.file);
        for (const auto& [name, text] : preset.values) {
            assign(invocation, settingNamed(name), text);
        }
    } else if (option.flag == "--tag") {
        const auto [name, text] = parseTagEdit(value);
        invocation.inputOptions.tags[name] = text;
    } else if (option.flag == "--output") {
        invocation.output = value;
    } else if (option.flag == "--pitch") {
        invocation.inputOptions.pitchFile = fileOrDash(value);
    } else if (option.flag == "--also-pitch") {
        invocation.inputOptions.furtherPitchFiles.emplace_back(value);
    } else if (option.flag == "--labels") {
        invocation.inputOptions.labelsFile = fileOrDash(value);
    } else if (option.flag == "--audio") {
        invocation.inputOptions.audioFile = fileOrDash(value);
    } else if (option.flag == "--force") {
        invocation.force = true;
    } else {
        invocation.options[std::string(option.flag)] = value;
    }
}

} // namespace

std::string fileOrDash(const std::string& word)
{
    std::error_code error;
    return word == "-" && fs::is_regular_file(word, error) ? "./-" : word;
}

std::vector<Option> optionsOf(const Command& command)
{
    std::vector<Option> options;
    if (!command.output.empty()) {
        options.push_back({"--output", "OUT", command.output});
        options.push_back({"--force", "", "Replaces an output that exists, but never an input"});
    }
    options.insert(options.end(), command.options.begin(), command.options.end());
    if (uses(command, Stage::Pitch)) {
        options.push_back(
            {"--preset", "NAME",
             "Takes the settings of a preset, such as \"Miller 1973\", one saved in the "
             "window, or a .preset file. Other options go over it"});
        options.push_back({"--tracker", "NAME", "", &trackerSetting});
        options.push_back(
            {"--pitch", "FILE", "Uses this track: CSV, or a Praat PitchTier or Pitch"});
        options.push_back({"--also-pitch", "FILE",
                           "The track of a further voice; may be given up to three times"});
        options.push_back({"--labels", "FILE",
                           "Uses these classes: a TextGrid or Audacity labels that say voiced, "
                           "unvoiced or silent"});
    }
    if (uses(command, Stage::Source)) {
        options.push_back({"--channel", "CHANNEL", "", &channelSetting});
        options.push_back({"--speed", "RATIO",
                           "Corrects the transfer's speed: a ratio such as 1.02, or 35cents, 80rpm "
                           "(if transferred at 78) or 80/78.26rpm",
                           &speedSetting});
        options.push_back(
            {"--audio", "FILE", "The audio of a project, if it has moved or changed"});
    }
    options.push_back({"--set", "NAME=VALUE", "Changes a setting; may be given many times"});
    options.push_back({"--threads", "N", "Uses at most this many cores; the result is the same"});
    return options;
}

Invocation parseArguments(const Command& command, std::span<const std::string> arguments)
{
    const std::vector<Option> options = optionsOf(command);
    Invocation invocation;
    auto given = splitArguments(options, arguments);
    std::ranges::stable_partition(given, [](const auto& each) { return each.first == "--preset"; });
    for (const auto& [flag, value] : given) {
        if (flag.empty()) {
            invocation.inputs.emplace_back(value);
        } else {
            take(invocation, command, *std::ranges::find(options, flag, &Option::flag), value);
        }
    }
    const std::string name(command.name);
    if (invocation.inputs.empty()) {
        throw UsageError(name + " needs an input file");
    }
    if (invocation.inputs.size() > 1 && !command.manyInputs) {
        throw UsageError(name + " takes one input, but " + invocation.inputs[1].string() +
                         " is a second");
    }
    if (!command.output.empty() && invocation.output.empty()) {
        throw UsageError(name + " needs an output: -o OUT");
    }
    if (const InputOptions& given = invocation.inputOptions;
        !given.furtherPitchFiles.empty() &&
        (given.pitchFile.empty() || given.furtherPitchFiles.size() >= mostVoices)) {
        throw UsageError("--also-pitch goes with --pitch, for up to " + std::to_string(mostVoices) +
                         " voices in all");
    }
    if (!invocation.inputOptions.audioFile.empty() && !isProjectPath(invocation.inputs.front())) {
        throw UsageError("--audio is for a project, but " + invocation.inputs.front().string() +
                         " is none");
    }
    return invocation;
}

std::optional<double> Invocation::number(std::string_view flag) const
{
    const auto found = options.find(flag);
    if (found == options.end()) {
        return std::nullopt;
    }
    if (const auto value = parseNumber(found->second)) {
        return value;
    }
    throw UsageError(std::string(flag) + " takes a number, not " + inQuotes(found->second));
}

std::optional<std::size_t> Invocation::voice() const
{
    const std::optional<double> given = number(voiceOption.flag);
    if (given && (*given < 1 || *given > mostVoices || *given != std::round(*given))) {
        throw UsageError("--voice takes a whole number from 1 to " + std::to_string(mostVoices));
    }
    return given ? std::optional(static_cast<std::size_t>(*given)) : std::nullopt;
}

OpenedSide Invocation::open(const std::vector<fs::path>& outputs, const Progress& step) const
{
    const std::vector<fs::path> read = inputsOf(inputs.front(), inputOptions);
    for (const fs::path& each : outputs) {
        checkOutput(each, read, force);
    }
    OpenedSide opened = openSide(inputs.front(), inputOptions, step);
    for (const fs::path& each : outputs) {
        if (std::ranges::count(audioExtensions(), extensionOf(each)) > 0) {
            checkAudioOutput(each, opened.graph.recorded().rate, opened.graph.settings());
        }
    }
    tell(opened.warnings);
    return opened;
}

} // namespace recitar::cli
