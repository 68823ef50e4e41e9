#include "analysis/pipeline/export/songs.h"

#include "analysis/base/error.h"
#include "analysis/base/text.h"
#include "analysis/io/text/text_file.h"
#include "analysis/io/tracks/cue_sheet.h"
#include "analysis/io/tracks/marker_file.h"
#include <cmath>

namespace recitar {
namespace {

/// Leaves room for the rest of a name within the 255 bytes that file systems allow.
constexpr std::size_t longestNote = 80;

/// Less is a click, and no sound that anyone would want in a file.
constexpr double leastSongSeconds = 0.02;

/// Those that begin within `seconds`, and last at least `least`.
SongList songsWithin(std::vector<Song> songs, double seconds, double least)
{
    SongList list;
    for (Song& song : songs) {
        Marker& span = song.span;
        const std::string name = (span.note.empty() ? "the region" : inQuotes(span.note)) + " at " +
                                 formatNumber(span.fromSeconds, 3) + " s";
        span.toSeconds = std::min(span.toSeconds, seconds);
        if (span.fromSeconds >= seconds) {
            list.notes.push_back(name + " is left out, because the recording ends at " +
                                 formatNumber(seconds, 3) + " s");
        } else if (const double length = span.toSeconds - span.fromSeconds; length < least) {
            list.notes.push_back(name + " is left out, because it lasts only " +
                                 formatNumber(length, 3) + " s");
        } else {
            list.songs.push_back(std::move(song));
        }
    }
    return list;
}

std::vector<Song> songsWhere(std::span<const Marker> markers, bool regions)
{
    std::vector<Song> songs;
    for (const Marker& marker : markers) {
        if (marker.isRegion() == regions) {
            songs.push_back({marker});
        }
    }
    return songs;
}

std::vector<Song> eachUntilTheNext(std::vector<Song> songs)
{
    for (std::size_t i = 0; i < songs.size(); ++i) {
        songs[i].span.toSeconds = i + 1 < songs.size() ? songs[i + 1].span.fromSeconds : INFINITY;
    }
    return songs;
}

SongList songsOfSheet(std::vector<CueTrack> tracks, const Side& side, double seconds)
{
    // A sheet outlives a change of format, so the extension does not count.
    const auto isOfSide = [&](const CueTrack& track) {
        const std::filesystem::path named = replaced(track.file, "\\", "/");
        return lowerCase(named.stem().string()) == lowerCase(side.audioPath.stem().string());
    };
    if (std::ranges::count(tracks, tracks.front().file, &CueTrack::file) < std::ssize(tracks)) {
        std::erase_if(tracks, std::not_fn(isOfSide));
        if (tracks.empty()) {
            throw Error("lists several files, and " + side.audioPath.filename().string() +
                        " is not among them");
        }
    }
    std::vector<Song> songs;
    for (CueTrack& track : tracks) {
        const double from = (track.seconds - side.settings.number(sourceFromSetting)) /
                            side.settings.number(speedSetting);
        if (from <= 0) {
            // Of those that begin before the side, the last runs into it.
            songs.clear();
        }
        const auto title = track.tags.extract("title");
        songs.push_back(
            {{std::max(from, 0.0), 0, title ? title.mapped() : ""}, std::move(track.tags)});
    }
    return songsWithin(eachUntilTheNext(std::move(songs)), seconds, leastSongSeconds);
}

} // namespace

SongList songsMarked(std::span<const Marker> markers, double seconds)
{
    // A doubt that Review selects seldom lasts longer than this, and a song lasts many times as
    // long.
    constexpr double noteSeconds = 2;
    constexpr double shareOfSong = 1.0 / 30;
    double longest = 0;
    for (const Marker& marker : markers) {
        longest = std::max(longest, std::min(marker.toSeconds, seconds) - marker.fromSeconds);
    }
    return songsWithin(songsWhere(markers, true), seconds,
                       std::clamp(shareOfSong * longest, 0.1, noteSeconds));
}

SongList songsLabelled(std::span<const Marker> labels, double seconds)
{
    SongList list = songsWithin(songsWhere(labels, true), seconds, leastSongSeconds);
    const std::vector<Song> points = songsWhere(labels, false);
    if (list.songs.empty() && !points.empty()) {
        return songsWithin(eachUntilTheNext(points), seconds, leastSongSeconds);
    }
    if (!points.empty()) {
        list.notes.push_back("there are regions, so point labels are passed over: " +
                             std::to_string(points.size()));
    }
    return list;
}

SongList readSongs(const std::filesystem::path& list, const Side& side, double seconds)
{
    const std::string text = readTextFile(list);
    const std::string name = list.string() + ": ";
    try {
        SongList found = isCueSheet(text) ? songsOfSheet(parseCueSheet(text), side, seconds)
                                          : songsLabelled(parseMarkers(text), seconds);
        if (found.songs.empty()) {
            throw Error("no region of the recording is marked, so there is nothing to write" +
                        (found.notes.empty() ? "" : "; " + found.notes.front()));
        }
        for (std::string& note : found.notes) {
            note.insert(0, name);
        }
        return found;
    } catch (const Error& error) {
        throw Error(name + error.what());
    }
}

std::vector<Marker> readMarkersFor(const std::filesystem::path& list, const Side& side,
                                   double seconds)
{
    if (!isCueSheet(readTextFile(list))) {
        return readMarkers(list);
    }
    std::vector<Marker> regions;
    std::ranges::transform(readSongs(list, side, seconds).songs, std::back_inserter(regions),
                           &Song::span);
    return regions;
}

std::string fitForName(std::string title)
{
    std::ranges::replace_if(
        title,
        [](char letter) {
            return static_cast<unsigned char>(letter) < ' ' ||
                   std::string_view("/\\:*?\"<>|").find(letter) != std::string_view::npos;
        },
        '_');
    return std::string(trimmed(shortened(trimmed(title), longestNote)));
}

std::string numberForName(std::size_t number, std::size_t count)
{
    const std::string text = std::to_string(number);
    return std::string(std::max<std::size_t>(std::to_string(count).size(), 2) - text.size(), '0') +
           text;
}

} // namespace recitar
