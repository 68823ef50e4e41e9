#include "app/cli/pipes.h"

#include "analysis/base/error.h"
#include "analysis/pipeline/album/album.h"
#include "analysis/pipeline/export/takes.h"
#include "app/cli/console.h"
#include "app/cli/folder.h"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <fstream>

namespace fs = std::filesystem;

namespace recitar::cli {
namespace {

constexpr std::size_t blockBytes = 1 << 16;

std::string temporaryName()
{
    const char* folder = std::getenv("TMPDIR");
    return (fs::path(folder != nullptr && *folder != 0 ? folder : "/tmp") / "recitar-XXXXXX")
        .string();
}

[[noreturn]] void cannotHold(const std::string& name, int cause)
{
    throw Error(fs::path(name).parent_path().string() + ": cannot hold the data of a pipe: " +
                std::generic_category().message(cause) + "; TMPDIR chooses another folder");
}

void checkPipedOutput(const Command& command, const Invocation& invocation)
{
    if (invocation.inputs.size() > 1 || invocation.has("--stems") || invocation.has("--regions") ||
        invocation.has("--regions-from")) {
        throw UsageError("standard output takes one file, so several inputs, stems and regions "
                         "need a name after -o");
    }
    if (const Settings given = invocation.inputOptions.over();
        given.isOn(reportSetting) || given.isOn(cueSheetSetting) ||
        isAlbumPath(invocation.inputs.front())) {
        throw UsageError("standard output takes one file, so an album, a report and a cue sheet "
                         "need a name after -o");
    }
    if (command.pipedExtension != ".csv" && isatty(STDOUT_FILENO) != 0) {
        throw UsageError("-o - writes sound to standard output, but that is a terminal");
    }
}

} // namespace

Pipes::Pipes(const Command& command, Invocation& invocation)
{
    std::vector<fs::path*> piped;
    InputOptions& options = invocation.inputOptions;
    for (fs::path* path : {&options.pitchFile, &options.labelsFile, &options.audioFile}) {
        piped.push_back(path);
    }
    for (fs::path& path : invocation.inputs) {
        piped.push_back(&path);
    }
    std::erase_if(piped, [](const fs::path* path) { return *path != "-"; });
    if (piped.size() > 1) {
        throw UsageError("standard input can stand for one file, but - is given more than once");
    }
    const bool sends = invocation.output == "-";
    if (!sends && command.manyInputs && outputIsFolder(invocation) &&
        std::ranges::count(invocation.inputs, "-") > 0) {
        throw UsageError("standard input has no name to give an output in a folder; give it "
                         "alone, with the name of a file after -o");
    }
    if (!sends && invocation.has("--format") &&
        !(command.manyInputs && outputIsFolder(invocation))) {
        throw UsageError(std::string("--format is for ") +
                         (command.manyInputs ? "a folder or " : "") +
                         "-o -; the extension of a file picks its format");
    }
    if (sends) {
        checkPipedOutput(command, invocation);
    }
    if (!piped.empty()) {
        *piped.front() = readInput();
    }
    if (sends) {
        std::string folder = temporaryName();
        if (mkdtemp(folder.data()) == nullptr) {
            cannotHold(folder, errno);
        }
        m_output = fs::path(folder) / "output";
        m_output += extensionFor(invocation, command.pipedExtension);
        invocation.output = m_output;
        nameInMessages(m_output.string(), "standard output");
    }
}

Pipes::~Pipes()
{
    if (m_input >= 0) {
        close(m_input);
    }
    if (std::error_code ignored; !m_output.empty()) {
        fs::remove_all(m_output.parent_path(), ignored);
    }
}

fs::path Pipes::readInput()
{
    if (isatty(STDIN_FILENO) != 0) {
        throw UsageError("- reads standard input, but that is a terminal");
    }
    // Without a name the file vanishes with the process, and FFmpeg still finds it through /proc.
    std::string name = temporaryName();
    if (m_input = mkstemp(name.data()); m_input < 0) {
        cannotHold(name, errno);
    }
    unlink(name.c_str());
    const std::string path = "/proc/" + std::to_string(getpid()) + "/fd/" + std::to_string(m_input);
    std::ofstream file(path, std::ios::binary);
    std::string block(blockBytes, '\0');
    while (const std::size_t count = std::fread(block.data(), 1, block.size(), stdin)) {
        if (!file.write(block.data(), static_cast<std::streamsize>(count)).flush()) {
            cannotHold(name, errno);
        }
    }
    if (std::ferror(stdin) != 0) {
        throw Error("standard input cannot be read: " + std::generic_category().message(errno));
    }
    nameInMessages(path, "standard input");
    return path;
}

void Pipes::send()
{
    if (m_output.empty()) {
        return;
    }
    // Removed first, for a reader that has had enough ends this process.
    std::ifstream file(m_output, std::ios::binary);
    fs::remove_all(m_output.parent_path());
    std::string block(blockBytes, '\0');
    while (file.read(block.data(), blockBytes).gcount() > 0) {
        print(std::string_view(block).substr(0, file.gcount()));
    }
    if (!file.eof()) {
        throw Error("standard output cannot be written: its temporary file is lost");
    }
}

} // namespace recitar::cli
