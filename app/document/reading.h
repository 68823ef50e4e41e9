#pragma once

#include "analysis/pipeline/side/transfer.h"
#include "app/document/overview.h"

namespace recitar {

/// A file as the window has read it, with what is known of it before any analysis.
struct Reading {
    std::shared_ptr<const Transfer> transfer;
    std::string hash;
    Overview overview;

    const Audio& audio() const { return *transfer->audio.inMemory(); }

    /// Throws Error, naming file and cause.
    static Reading of(const std::filesystem::path& path, const Settings& settings,
                      const Progress& progress);
};

} // namespace recitar
