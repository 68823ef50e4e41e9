#pragma once

#include "analysis/io/output_file.h"
#include "analysis/pipeline/batch/restore_files.h"

// What every batch does, whatever it makes of an item.
namespace recitar {

using OutputsOfItem = std::function<std::vector<std::filesystem::path>(const BatchItem&)>;

/// Throws UsageError if two items would share an output.
void checkOutputsDiffer(std::span<const BatchItem> items, const OutputsOfItem& outputsOf);

/// It is given the files that no item may overwrite.
using BatchWork = std::function<BatchOutcome(const BatchItem&, const InputFiles&, const Progress&)>;

/// What `work` returns or, if it throws anything but Cancelled, a failure.
BatchOutcome attempt(const BatchWork& work, const BatchItem& item, const InputFiles& inputs,
                     const Progress& progress);

/// Works on one item after another. An item whose work throws has failed, and the rest go on.
void runBatch(std::span<const BatchItem> items, const InputOptions& options, const BatchWork& work,
              const std::function<void(std::size_t, const BatchOutcome&)>& finished,
              const Progress& progress);

} // namespace recitar
