#include "app/cli/folder.h"

#include "analysis/base/error.h"
#include "analysis/base/text.h"
#include "analysis/io/output_file.h"
#include "analysis/pipeline/album/album.h"

namespace fs = std::filesystem;

namespace recitar::cli {

bool outputIsFolder(const Invocation& invocation)
{
    std::error_code error;
    return invocation.inputs.size() > 1 || isAlbumPath(invocation.inputs.front()) ||
           !invocation.output.has_filename() || fs::is_directory(invocation.output, error);
}

std::string extensionFor(const Invocation& invocation, std::string_view usual)
{
    if (!invocation.has("--format")) {
        return std::string(usual);
    }
    std::string format = invocation.options.at("--format");
    if (format.find('/') != std::string::npos) {
        throw UsageError("--format takes an extension, such as flac or csv");
    }
    return format.insert(0, format.starts_with('.') ? 0 : 1, '.');
}

std::vector<BatchItem> planOutputs(const Invocation& invocation, std::string_view usualExtension,
                                   const std::function<void(std::span<const BatchItem>)>& check)
{
    const fs::path& output = invocation.output;
    if (!outputIsFolder(invocation)) {
        std::vector<BatchItem> items{{invocation.inputs.front(), output}};
        check(items);
        return items;
    }
    const InputOptions& options = invocation.inputOptions;
    if (invocation.inputs.size() > 1 &&
        (!options.pitchFile.empty() || !options.labelsFile.empty() || !options.audioFile.empty() ||
         invocation.has("--regions-from"))) {
        throw UsageError("--pitch, --labels, --audio and --regions-from belong to one recording, "
                         "but there are several inputs");
    }
    std::vector<BatchItem> items =
        planBatch(invocation.inputs, output, extensionFor(invocation, usualExtension));
    check(items);
    std::error_code error;
    if (fs::exists(output, error) && !fs::is_directory(output, error)) {
        throw UsageError(output.string() + ": is a file, but several inputs need a folder");
    }
    makeFolder(output);
    return items;
}

BatchReport::BatchReport(std::span<const BatchItem> items, std::string verb)
    : m_items(items), m_verb(std::move(verb))
{
}

void BatchReport::finished(std::size_t place, const BatchOutcome& outcome)
{
    tell(outcome.messages);
    const BatchItem& item = m_items[place];
    const std::string name =
        (outcome.files.empty() ? item.output : outcome.files.back()).string() +
        (outcome.files.size() > 1 ? " and " + counted(std::ssize(outcome.files) - 1, "more file")
                                  : "");
    if (outcome.state == BatchOutcome::State::Failed) {
        m_failed.push_back("failed: " + item.input.string());
    } else if (outcome.state == BatchOutcome::State::Skipped) {
        ++m_skipped;
        tell(name + ": exists already, and is left alone");
    } else {
        ++m_written;
        m_withoutSinger += outcome.foundNoSinger ? 1 : 0;
        if (m_items.size() > 1) {
            tell(name + ": written (" + std::to_string(place + 1) + " of " +
                 std::to_string(m_items.size()) + ")");
        }
    }
}

int BatchReport::close() const
{
    if (m_items.size() > 1) {
        tell(m_failed);
        tell(std::to_string(m_written) + ' ' + m_verb + ", " + std::to_string(m_skipped) +
             " skipped, " + std::to_string(m_failed.size()) + " failed" +
             (m_withoutSinger > 0 ? "; no singer was found in " + std::to_string(m_withoutSinger)
                                  : ""));
    }
    return m_failed.empty() ? 0 : 1;
}

} // namespace recitar::cli
