#pragma once

#include "analysis/pipeline/batch/input.h"

#include <memory>

namespace recitar {

struct Side;

struct RestoreOptions {
    InputOptions input;
    bool stems = false;   ///< Also write the stems: side.voice.wav and so on.
    bool replace = false; ///< Whether an output that exists may be replaced.
    /// Files besides the inputs that no output may be.
    std::vector<std::filesystem::path> alsoProtected;
    /// Write each region that a project marks in place of the cut: for side.wav, side-01-NOTE.wav
    /// and so on.
    bool regions = false;
    /// If not empty, labels or a cue sheet whose songs are written in the same way.
    std::filesystem::path regionsFile;
};

/// Restores an audio file or a project into `output`. Returns what the user should be told.
/// Throws Error, naming file and cause.
std::vector<std::string> restoreFile(const std::filesystem::path& path,
                                     const std::filesystem::path& output,
                                     const RestoreOptions& options = {},
                                     const Progress& progress = {});

struct BatchItem {
    std::filesystem::path input;
    std::filesystem::path output;
    /// For a side of an album, which takes the place of the input.
    std::shared_ptr<const Side> side;
    bool skipped = false; ///< It is not written, but counts for a gain that the others share.
};

struct BatchOutcome {
    enum class State { Restored, Skipped, Failed };

    State state = State::Restored;
    std::vector<std::string> messages; ///< The notes, or the one error.
    bool foundNoSinger = false;
    /// Those that were written, or for an item that was skipped, those that were left alone.
    std::vector<std::filesystem::path> files;
    /// The side as it was written, with the tracker's frames.
    std::shared_ptr<const Side> side;
};

/// Names an output in `folder` after each input. With an empty `extension`, an output keeps its
/// input's if that is a lossless container that Recitar writes, and is .wav otherwise.
std::vector<BatchItem> planBatch(std::span<const std::filesystem::path> inputs,
                                 const std::filesystem::path& folder, std::string_view extension);

/// Throws UsageError if two items would share an output, or an output's name suits no container.
void checkBatch(std::span<const BatchItem> items, const RestoreOptions& options);

/// Checks the batch, then restores one item after another, and carries on past those that fail.
/// No item's input is ever overwritten. With `skipExisting`, outputs that exist are
/// left alone. `finished` is told of each item by its place. Items with export.album share one
/// gain, and so are written last.
void restoreBatch(std::span<const BatchItem> items, const RestoreOptions& options,
                  bool skipExisting,
                  const std::function<void(std::size_t, const BatchOutcome&)>& finished,
                  const Progress& progress = {});

} // namespace recitar
