#pragma once

#include "analysis/io/output_file.h"
#include "app/cli/command.h"
#include <optional>

namespace recitar::cli {

/// Gives each "-" of a command line a temporary file, since containers are not read or written in
/// order. Messages call the files "standard input" and "standard output".
class Pipes {
public:
    /// Reads all of standard input, if it is named. Throws UsageError where a pipe cannot serve.
    Pipes(const Command& command, Invocation& invocation);
    ~Pipes();
    Pipes(const Pipes&) = delete;
    Pipes& operator=(const Pipes&) = delete;

    /// Sends what the command has written to standard output, if that is named.
    void send();

private:
    std::filesystem::path readInput();

    std::filesystem::path m_inputFolder;
    std::optional<OutputFile> m_input; ///< Open for as long as it has no name.
    std::filesystem::path m_output;    ///< Alone in a folder of its own.
};

} // namespace recitar::cli
