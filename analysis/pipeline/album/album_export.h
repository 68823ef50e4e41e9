#pragma once

#include "analysis/pipeline/album/album.h"
#include "analysis/pipeline/batch/restore_files.h"
#include "analysis/pipeline/export/exporter.h"

namespace recitar {

/// The export of an album, as a batch.
struct AlbumPlan {
    /// `name` is that of the cue sheet. `extension` is as for planBatch(). The files are "01
    /// TITLE.flac" and so on.
    AlbumPlan(const Album& album, const std::string& name, const std::filesystem::path& folder,
              std::string_view extension);

    std::vector<BatchItem> items;   ///< One for each side.
    std::filesystem::path cueSheet; ///< It is written if the first side has export.cue.

    /// As restoreBatch(). Returns what there is to tell of the album as a whole.
    Notes run(RestoreOptions options, bool skipExisting,
              const std::function<void(std::size_t, const BatchOutcome&)>& finished,
              const Progress& progress = {}) const;
};

} // namespace recitar
