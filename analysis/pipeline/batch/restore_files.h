#pragma once

#include "analysis/pipeline/batch/input.h"

namespace recitar {

struct RestoreOptions {
    InputOptions input;
    bool stems = false;   ///< Also write the stems: side.voice.wav and so on.
    bool replace = false; ///< Whether an output that exists may be replaced.
    /// Files besides the inputs that no output may be.
    std::vector<std::filesystem::path> alsoProtected;
    /// Write each region that a project marks in place of the cut: for side.wav, side-01-NOTE.wav
    /// and so on.
    bool regions = false;
    /// If not empty, Audacity labels whose regions are written in the same way.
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
};

struct BatchOutcome {
    enum class State { Restored, Skipped, Failed };

    State state = State::Restored;
    std::vector<std::string> messages; ///< The notes, or the one error.
    bool foundNoSinger = false;
};

/// Names an output in `folder` after each input. With an empty `extension`, an output keeps its
/// input's if that is a lossless container that Recitar writes, and is .wav otherwise.
std::vector<BatchItem> planBatch(std::span<const std::filesystem::path> inputs,
                                 const std::filesystem::path& folder, std::string_view extension);

/// Throws UsageError if two items would share an output, or an output's name suits no container.
void checkBatch(std::span<const BatchItem> items, const RestoreOptions& options);

/// Checks the batch, then restores one item after another, and carries on past those that fail.
/// No item's input is ever overwritten. With `skipExisting`, an item whose outputs all exist is
/// left alone. `finished` is told of each item by its place.
void restoreBatch(std::span<const BatchItem> items, const RestoreOptions& options,
                  bool skipExisting,
                  const std::function<void(std::size_t, const BatchOutcome&)>& finished,
                  const Progress& progress = {});

} // namespace recitar
