#pragma once

#include "analysis/base/key.h"
#include "analysis/io/audio/audio_file.h"
#include "analysis/io/audio/transfer/audio_store.h"
#include "analysis/signal/lazy_audio.h"

#include <memory>

namespace recitar {

class Recording;

/// A file as it was read: one channel, with its curves, at the corrected speed.
struct Transfer {
    StoredAudio audio;
    SourceInfo info;
    Settings readWith;
    /// From a program that has made the automatic repairs itself; otherwise null.
    std::shared_ptr<const Recording> repaired;
    ResultKey key = uniqueKey();

    /// Whether reading the file under these settings would give the same.
    bool suits(const Settings& settings) const;
};

/// The settings of Stage::Source.
std::vector<Setting> transferSettings();

/// The rate at which a file is read: its own, unless that has no room for the highs that
/// horn.extend adds and export.rate has.
int workingRate(int fileRate, const Settings& settings);

/// Whether a file of this rate gives the same transfer under both.
bool readsAlike(int fileRate, const Settings& one, const Settings& other);

/// Throws Error, naming file and cause.
std::shared_ptr<const Transfer> readTransfer(const std::filesystem::path& path,
                                             const Settings& settings, Index mostInMemory,
                                             const Progress& progress = {});

/// Gives either channel of the file at `path`, in time with a `transfer` of it that must outlive
/// the result. Each is read once, when it is first asked for. Empty if the file has only one.
std::function<LazyAudio(int, const Progress&)> wallsOf(const std::filesystem::path& path,
                                                       const Transfer& transfer);

} // namespace recitar
