#pragma once

#include "analysis/pipeline/batch/restore_files.h"
#include "app/cli/command.h"

// What the commands share that write many inputs into a folder.
namespace recitar::cli {

inline constexpr Option skipExistingOption{
    "--skip-existing", "", "Leaves finished outputs alone, so that an interrupted run resumes"};

bool outputIsFolder(const Invocation& invocation);

/// That of --format with its dot, or else `usual`.
std::string extensionFor(const Invocation& invocation, std::string_view usual);

/// The inputs with their outputs: the one that is named, or those in the folder. That is made if
/// `check` passes them. `usualExtension` is as for planBatch().
std::vector<BatchItem> planOutputs(const Invocation& invocation, std::string_view usualExtension,
                                   const std::function<void(std::span<const BatchItem>)>& check);

/// Tells how each item has ended, and at last how all have.
class BatchReport {
public:
    /// `verb` says what was done: "restored".
    BatchReport(std::span<const BatchItem> items, std::string verb);

    void finished(std::size_t place, const BatchOutcome& outcome);
    /// Returns the exit code.
    int close() const;

private:
    std::span<const BatchItem> m_items;
    std::string m_verb;
    int m_written = 0;
    int m_skipped = 0;
    int m_withoutSinger = 0;
    std::vector<std::string> m_failed;
};

} // namespace recitar::cli
