#pragma once

#include "analysis/pipeline/batch/opening.h"

// A command is one file that defines a Command, and one row in commands.cpp. It fails by throwing:
// UsageError exits with 2 and any other Error with 1.
namespace recitar::cli {

/// An option of one command.
struct Option {
    std::string_view flag;  ///< "--stems".
    std::string_view value; ///< What follows it, for the help: "DB". Empty for a switch.
    std::string_view help;  ///< If empty, the setting's.
    /// If there is one, the option is short for `--set` of it.
    const Setting* setting = nullptr;
};

inline constexpr Option voiceOption{
    "--voice", "N", "Takes this one of several singers, from 1; without it, whichever leads"};

/// A command line, parsed and checked.
struct Invocation {
    std::vector<std::filesystem::path> inputs; ///< At least one.
    std::filesystem::path output;
    InputOptions inputOptions;
    bool force = false;
    /// The command's own options that were given and are not settings, by flag.
    std::map<std::string, std::string, std::less<>> options;
    Progress progress; ///< Shows on a terminal.

    bool has(std::string_view flag) const { return options.contains(flag); }
    /// Throws UsageError if the option's value is not a number.
    std::optional<double> number(std::string_view flag) const;

    /// That of voiceOption.
    std::optional<std::size_t> voice() const;

    /// Reads the first input and tells its warnings. Throws Error if any of `outputs` is a file
    /// that was read, cannot be written, or exists without --force.
    OpenedSide open(const std::vector<std::filesystem::path>& outputs, const Progress& step) const;
};

struct Command {
    std::string_view name;
    std::string_view summary;
    std::string_view output; ///< What -o names, for the help. Empty if nothing is written.
    std::string_view pipedExtension = ".csv"; ///< Of what "-o -" writes, without --format.
    bool manyInputs = false;
    bool writesSides = false; ///< Whether takeSettings() have an effect on it.
    /// The stages whose settings it uses, which its help lists. Stage::Source brings --channel and
    /// --speed; Stage::Pitch brings --tracker, --pitch and --labels.
    std::vector<Stage> stages;
    std::vector<Option> options;
    /// Returns the exit code.
    int (*run)(const Invocation&) = nullptr;
};

const std::vector<Command>& commands();

/// Writes a line to standard error, after the program's name.
void tell(std::string_view message);
void tell(const std::vector<std::string>& messages);

} // namespace recitar::cli
