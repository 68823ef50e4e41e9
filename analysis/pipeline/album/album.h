#pragma once

#include "analysis/base/key.h"
#include "analysis/pipeline/project/saved_side.h"

// What `.album` files are made of. docs/formats.md describes them.
namespace recitar {

inline constexpr std::string_view albumExtension = ".album";
inline constexpr int albumVersion = 1;
inline constexpr std::size_t mostSides = 200;

/// The file that was last written of a side.
struct ExportRecord {
    std::filesystem::path file;
    std::string digest; ///< Covers the side as it was then, and the size and the time of the file.

    /// Of a file as it is now. `side` is from Album::exportKeys().
    static ExportRecord of(const std::filesystem::path& file, ResultKey side);
    bool operator==(const ExportRecord&) const = default;
};

enum class ExportState { None, OutOfDate, UpToDate };

struct AlbumSide : SavedSide {
    ExportRecord exported;
    ResultKey id = uniqueKey(); ///< Tells it from the others wherever it moves. Not saved.

    /// The title that a person gave it, or else its audio's name.
    std::string title() const;
};

/// Sides in their order. Each has all its own settings, so it sounds the same as a project.
struct Album {
    std::vector<AlbumSide> sides;
    TagEdits tags; ///< Over those of each side's audio, and under the side's own.

    /// With the album's tags, and its place as the track.
    Side tagged(std::size_t place) const;
    /// For each side, a key that changes with whatever would change its export.
    std::vector<ResultKey> exportKeys() const;
    /// Of each side's last export. It looks at the files.
    std::vector<ExportState> exportStates() const;
    /// Those that its sides read. No output may be one of them.
    std::vector<std::filesystem::path> files() const;
    /// What reading its sides had to tell.
    std::vector<std::string> warnings() const;
    /// Throws Error if there would then be more than mostSides.
    void insert(std::size_t place, std::span<const AlbumSide> more);
};

/// The settings that can be changed on all the sides of an album at once. How a side is read, with
/// its speed and its curves, is always its own.
std::vector<Setting> sharedInAlbum();

/// By the extension, in any letter case.
bool isAlbumPath(const std::filesystem::path& path);

/// As readSide() and writeSide().
Album readAlbum(const std::filesystem::path& path);
void writeAlbum(const std::filesystem::path& path, const Album& album);

/// Those of an album, or a project, or else a recording with these settings. Throws Error, naming
/// file and cause.
std::vector<AlbumSide> sidesIn(const std::filesystem::path& path, const Settings& ofRecording,
                               const Progress& progress = {});

// The text of the file, as parseSide() and sideAsJson().
Album parseAlbum(std::string_view text, const std::filesystem::path& folder);
std::string albumAsJson(const Album& album, const std::filesystem::path& folder);

} // namespace recitar
