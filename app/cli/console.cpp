#include "app/cli/console.h"

#include "analysis/base/error.h"
#include "analysis/base/system/system.h"
#include "analysis/base/text.h"
#include "app/cli/command.h"

#include <cerrno>
#include <cstdio>
#include <mutex>
#include <utility>

namespace recitar::cli {
namespace {

std::mutex terminalLock;
int shownPercent = -1;
std::map<std::string, std::string> namesOfPaths;

} // namespace

Progress terminalProgress()
{
    if (!os::isTerminal(stderr)) {
        return {};
    }
    return Progress({}, [](double fraction) {
        const std::scoped_lock lock(terminalLock);
        if (const int percent = static_cast<int>(100 * fraction); percent > shownPercent) {
            shownPercent = percent;
            std::fprintf(stderr, "\r%3d %%", percent);
        }
    });
}

void clearProgress()
{
    const std::scoped_lock lock(terminalLock);
    if (std::exchange(shownPercent, -1) >= 0) {
        std::fputs("\r     \r", stderr);
    }
}

void print(std::string_view text)
{
    clearProgress();
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() ||
        std::fflush(stdout) != 0) {
        throw Error("standard output cannot be written: " + std::generic_category().message(errno));
    }
}

void nameInMessages(std::string path, std::string name)
{
    namesOfPaths[std::move(path)] = std::move(name);
}

std::string printable(std::string_view text)
{
    std::string shown(text);
    for (const auto& [path, name] : namesOfPaths) {
        shown = replaced(shown, path, name);
    }
    std::ranges::replace_if(
        shown, [](unsigned char byte) { return byte < ' ' || byte == 0x7F; }, ' ');
    return shown;
}

void tell(std::string_view message)
{
    clearProgress();
    std::fprintf(stderr, "recitar-cli: %s\n", printable(message).c_str());
}

void tell(const std::vector<std::string>& messages)
{
    for (const std::string& message : messages) {
        tell(message);
    }
}

} // namespace recitar::cli
