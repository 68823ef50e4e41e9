#include "analysis/all_settings.h"
#include "app/cli/arguments.h"

#include <utility>

namespace recitar::cli {
namespace {

/// A term, and its description wrapped in a second column.
std::string entry(std::string_view term, std::string_view description, std::size_t column = 26)
{
    constexpr std::size_t width = 80;
    std::string text;
    std::string line = "  " + std::string(term) + " ";
    if (line.size() >= column) {
        line.back() = '\n';
        text = std::exchange(line, {});
    }
    line.resize(column - 1, ' ');
    while (!description.empty()) {
        const std::string_view word = description.substr(0, description.find(' '));
        description.remove_prefix(std::min(word.size() + 1, description.size()));
        if (line.size() >= column && line.size() + 1 + word.size() > width) {
            text += std::exchange(line, std::string(column - 1, ' ')) + '\n';
        }
        (line += ' ') += word;
    }
    return text + line + '\n';
}

std::string describe(const Setting& setting)
{
    std::string text = std::string(setting.help) + ". Takes " + setting.accepted();
    if (!setting.initial.empty()) {
        text += "; default " + std::string(setting.initial);
    }
    if (!setting.appliesWhen.empty()) {
        text += "; only with " + std::string(setting.appliesWhen);
    }
    return text;
}

std::string settingsHelp(const Command* command)
{
    std::string text = "\nSettings:\n";
    for (const Setting& setting : allSettings()) {
        if (command == nullptr || std::ranges::count(command->stages, setting.stage) > 0) {
            text += entry(setting.name, describe(setting));
        }
    }
    return text;
}

} // namespace

std::string programHelp()
{
    std::string text =
        "Usage: recitar-cli COMMAND IN [OPTIONS]\n\n"
        "Recovers a singer from an old, noisy record. IN is audio or a .recitar project.\n"
        "\"recitar-cli COMMAND --help\" lists a command's options, and --set NAME=VALUE\n"
        "changes a setting. Exits with 0 on success, 1 when a file fails, 2 for wrong usage.\n"
        "\nCommands:\n";
    for (const Command& command : commands()) {
        text += entry(command.name, command.summary, 14);
    }
    return text + settingsHelp(nullptr);
}

std::string commandHelp(const Command& command)
{
    std::string text = "Usage: recitar-cli " + std::string(command.name) +
                       (command.manyInputs ? " IN..." : " IN") +
                       (command.output.empty() ? "" : " -o OUT") + " [OPTIONS]\n\n" +
                       std::string(command.summary) + ".\n\nOptions:\n";
    for (const Option& option : optionsOf(command)) {
        const std::string term = (option.flag == "--output" ? "-o, " : "") +
                                 std::string(option.flag) + (option.value.empty() ? "" : " ") +
                                 std::string(option.value);
        text +=
            entry(term, option.help.empty() ? describe(*option.setting) : std::string(option.help));
    }
    return text + settingsHelp(&command);
}

} // namespace recitar::cli
