#pragma once

#include "analysis/io/spool.h"
#include "analysis/pipeline/export/exporter.h"
#include "analysis/pipeline/export/songs.h"
#include "analysis/pipeline/graph/graph.h"

#include <set>
#include <utility>

// Which files an export of a side writes.
namespace recitar {

inline constexpr Setting reportSetting{
    .name = "export.report",
    .label = "Write a report",
    .stage = Stage::Export,
    .kind = Setting::Kind::Toggle,
    .initial = "off",
    .help = "Also writes NAME.report.txt, with the source's SHA-256, the settings, and each repair "
            "and edit",
};

inline constexpr Setting cueSheetSetting =
    reportSetting.sibling("export.cue", "Write a cue sheet", "off",
                          "Also writes NAME.cue, which lists the songs for a player or a CD");

/// The settings of export that mean something only for a side, and not for any other sound.
std::vector<Setting> takeSettings();

/// A span of a side that becomes a file.
struct Take {
    std::filesystem::path path;
    std::optional<Marker> region; ///< If there is one, it takes the place of the cut.
    TagEdits tags;                ///< Over those of the side.
};

/// Each has its number as the track and its note as the title. For side.wav they are
/// side-01-NOTE.wav and so on. Throws Error if there is none.
std::vector<Take> takesOfSongs(const std::filesystem::path& output, std::span<const Song> songs);

/// What is written of each take.
struct TakeContents {
    SoundName sound = output::restored;
    bool withSound = true;
    /// For side.wav: side.voice.wav, side.accompaniment.wav and side.surface.wav, at one gain.
    /// With several voices, also side.voice-1.wav and so on for each that sings.
    bool withStems = false;
    bool withReport = false;
    std::filesystem::path cueSheet; ///< If not empty, it lists all the takes.
    /// Files that are not written. Their sound still counts for a gain that others share.
    std::set<std::filesystem::path> leftAlone;

    /// With the report and the cue sheet that the settings ask for. The sheet is named after
    /// `output`, and there is none if that is empty.
    TakeContents under(const Settings& settings, const std::filesystem::path& output) const;
};

/// The sound of a take comes after its other files. The stems of single voices are among them only
/// if the `voices` are given.
std::vector<std::filesystem::path> pathsOf(std::span<const Take> takes,
                                           const TakeContents& contents,
                                           std::span<const Voice> voices = {});

RenderedExport renderTake(const Graph& graph, const Take& take, const TakeContents& contents,
                          const Progress& progress = {});

/// Exports the takes of one side after another. Those of sides with export.album wait on the disk
/// until finish(), which gives them one gain.
class ExportRun {
public:
    Notes add(const Graph& graph, std::span<const Take> takes, const TakeContents& contents,
              const Progress& progress);
    Notes finish(const Progress& progress) { return std::exchange(m_waiting, {}).write(progress); }

private:
    struct Batch {
        std::vector<RenderedExport> exports;
        std::map<std::filesystem::path, std::string> texts;

        Notes write(const Progress& progress) const;
    };

    Batch m_waiting;
    std::optional<Spool> m_spool;
};

/// A run of one side.
Notes exportTakes(const Graph& graph, std::span<const Take> takes, const TakeContents& contents,
                  const Progress& progress = {});

} // namespace recitar
