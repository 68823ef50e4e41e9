#include "analysis/pipeline/album/album_export.h"

#include "analysis/io/output_file.h"
#include "analysis/io/tracks/cue_sheet.h"
#include "analysis/pipeline/export/takes.h"

namespace fs = std::filesystem;

namespace recitar {

AlbumPlan::AlbumPlan(const Album& album, const std::string& name, const fs::path& folder,
                     std::string_view extension)
    : cueSheet(folder / (name + ".cue"))
{
    for (const AlbumSide& side : album.sides) {
        BatchItem item = planBatch({&side.side.audioPath, 1}, folder, extension).front();
        item.output = folder / (numberForName(items.size() + 1, album.sides.size()) + ' ' +
                                fitForName(side.title()) + item.output.extension().string());
        item.side = std::make_shared<const Side>(album.tagged(items.size()));
        items.push_back(std::move(item));
    }
}

Notes AlbumPlan::run(RestoreOptions options, bool skipExisting,
                     const std::function<void(std::size_t, const BatchOutcome&)>& finished,
                     const Progress& progress) const
{
    std::vector<CueTrack> tracks;
    for (const BatchItem& item : items) {
        std::ranges::move(item.side->files(), std::back_inserter(options.alsoProtected));
        tracks.push_back({item.output.filename().string(), 0,
                          withTags({.tags = item.side->tags}, options.input.tags).tags});
    }
    const bool withSheet = options.input.over(items.front().side->settings).isOn(cueSheetSetting);
    checkBatch(items, options);
    makeFolder(cueSheet.parent_path());
    if (withSheet) {
        checkOutput(cueSheet, options.alsoProtected, options.replace || skipExisting);
    }
    restoreBatch(items, options, skipExisting, finished, progress);
    if (!withSheet) {
        return {};
    }
    for (const BatchItem& item : items) {
        if (std::error_code ignored; !fs::exists(item.output, ignored)) {
            return {cueSheet.string() + ": is not written, because " +
                    item.output.filename().string() + " is missing"};
        }
    }
    writeTextFile(cueSheet, cueSheetOf(tracks));
    return {};
}

} // namespace recitar
