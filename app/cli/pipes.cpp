#include "app/cli/pipes.h"

#include "analysis/base/error.h"
#include "analysis/base/system/system.h"
#include "analysis/pipeline/album/album.h"
#include "analysis/pipeline/export/takes.h"
#include "app/cli/console.h"
#include "app/cli/folder.h"

#include <cerrno>
#include <fstream>

namespace fs = std::filesystem;

namespace recitar::cli {
namespace {

constexpr std::size_t blockBytes = 1 << 16;

[[noreturn]] void cannotHold(const std::string& cause)
{
    throw Error(os::temporaryFolder().string() + ": cannot hold the data of a pipe: " + cause +
                "; TMPDIR chooses another folder");
}

fs::path privateFolder()
{
    const std::optional<fs::path> folder = os::makePrivateFolder(os::temporaryFolder());
    if (!folder) {
        cannotHold(std::generic_category().message(errno));
    }
    return *folder;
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
    if (command.pipedExtension != ".csv" && os::isTerminal(stdout)) {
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
        m_output = privateFolder() / "output";
        m_output += extensionFor(invocation, command.pipedExtension);
        invocation.output = m_output;
        nameInMessages(m_output.string(), "standard output");
    }
}

Pipes::~Pipes()
{
    m_input.reset();
    for (const fs::path& folder : {m_inputFolder, m_output.parent_path()}) {
        if (std::error_code ignored; !folder.empty()) {
            fs::remove_all(folder, ignored);
        }
    }
}

fs::path Pipes::readInput()
{
    if (os::isTerminal(stdin)) {
        throw UsageError("- reads standard input, but that is a terminal");
    }
    m_inputFolder = privateFolder();
    fs::path path = m_inputFolder / "input";
    try {
        m_input.emplace(path);
        // A nameless file leaves the folder empty, and then nothing stays behind a process that is
        // killed.
        std::error_code ignored;
        const bool nameless = fs::remove(m_inputFolder, ignored);
        std::string block(blockBytes, '\0');
        while (const std::size_t count = std::fread(block.data(), 1, block.size(), stdin)) {
            m_input->write({block.data(), count});
        }
        if (nameless) {
            path = os::pathOfNameless(m_input->descriptor());
        } else {
            // On Windows, TagLib cannot read a file that is still open for writing.
            m_input->commit();
            m_input.reset();
        }
    } catch (const Error& error) {
        const std::string_view message = error.what();
        cannotHold(std::string(message.substr(message.rfind(": ") + 2)));
    }
    if (std::ferror(stdin) != 0) {
        throw Error("standard input cannot be read: " + std::generic_category().message(errno));
    }
    nameInMessages(path.string(), "standard input");
    return path;
}

void Pipes::send()
{
    if (m_output.empty()) {
        return;
    }
    // Removed first, for a reader that has had enough ends this process.
    std::ifstream file(m_output, std::ios::binary);
    std::error_code stillOpen;
    fs::remove_all(m_output.parent_path(), stillOpen);
    std::string block(blockBytes, '\0');
    while (file.read(block.data(), blockBytes).gcount() > 0) {
        print(std::string_view(block).substr(0, file.gcount()));
    }
    if (!file.eof()) {
        throw Error("standard output cannot be written: its temporary file is lost");
    }
}

} // namespace recitar::cli
