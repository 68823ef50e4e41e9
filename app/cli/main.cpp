#include "analysis/base/error.h"
#include "analysis/base/memory.h"
#include "analysis/base/parallel.h"
#include "analysis/base/system/system.h"
#include "analysis/base/text.h"
#include "analysis/base/version.h"
#include "analysis/io/text/text_file.h"
#include "app/cli/arguments.h"
#include "app/cli/console.h"
#include "app/cli/pipes.h"

namespace recitar::cli {
namespace {

bool asksForHelp(const std::string& word)
{
    return word == "--help" || word == "-h";
}

const Command& commandNamed(std::span<const std::string> arguments)
{
    std::vector<std::string_view> names;
    for (const Command& command : commands()) {
        if (!arguments.empty() && command.name == arguments.front()) {
            return command;
        }
        names.push_back(command.name);
    }
    throw UsageError((arguments.empty() ? "a command is needed"
                                        : "there is no command " + inQuotes(arguments.front())) +
                     "; choose " + listAlternatives(names) + ", or see --help");
}

int run(std::span<const std::string> arguments)
{
    if (!arguments.empty() && asksForHelp(arguments.front())) {
        print(programHelp());
        return 0;
    }
    if (!arguments.empty() && arguments.front() == "--version") {
        print("recitar-cli " + std::string(version()) + "\n");
        return 0;
    }
    if (!arguments.empty() && arguments.front() == "--manual") {
        print(manualPage());
        return 0;
    }
    const Command& command = commandNamed(arguments);
    if (std::any_of(arguments.begin(), std::ranges::find(arguments, "--"), asksForHelp)) {
        print(commandHelp(command));
        return 0;
    }
    Invocation invocation = parseArguments(command, arguments.subspan(1));
    invocation.progress = terminalProgress();
    const std::optional<double> threads = invocation.number("--threads");
    if (threads && (*threads < 1 || *threads > 4096 || *threads != std::round(*threads))) {
        throw UsageError("--threads takes a whole number from 1 to 4096");
    }
    Pipes pipes(command, invocation);
    int code = 0;
    if (threads) {
        withThreads(static_cast<int>(*threads), [&] { code = command.run(invocation); });
    } else {
        code = command.run(invocation);
    }
    if (code == 0) {
        pipes.send();
    }
    return code;
}

} // namespace
} // namespace recitar::cli

int main(int count, char** words)
{
    recitar::keepFreedMemory();
    using namespace recitar;
    try {
        const int code = cli::run(os::startCommand({words, words + count}));
        cli::clearProgress();
        return code;
    } catch (const UsageError& error) {
        cli::tell(error.what());
        return 2;
    } catch (const std::bad_alloc&) {
        cli::tell("there is too little memory");
    } catch (const std::exception& error) {
        cli::tell(error.what());
    }
    return 1;
}
