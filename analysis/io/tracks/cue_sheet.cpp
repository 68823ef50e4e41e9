#include "analysis/io/tracks/cue_sheet.h"

#include "analysis/base/error.h"
#include "analysis/base/text.h"
#include "analysis/io/output_file.h"
#include "analysis/io/text/text_file.h"
#include "analysis/io/text/text_rows.h"
#include "analysis/io/tracks/marker_file.h"

#include <cmath>

namespace recitar {
namespace {

constexpr Index cueFramesInSecond = 75;

struct CueField {
    std::string_view command;
    const char* ofAlbum; ///< Its tag before the first track.
    const char* ofTrack;
};

constexpr std::array cueFields{CueField{"REM GENRE", "genre", "genre"},
                               CueField{"REM DATE", "date", "date"},
                               CueField{"TITLE", "album", "title"},
                               CueField{"PERFORMER", "artist", "artist"},
                               CueField{"SONGWRITER", "composer", "composer"},
                               CueField{"ISRC", "isrc", "isrc"}};

/// Takes the first word off `line`, and gives it in lower case.
std::string takeWord(std::string_view& line)
{
    line = trimmed(line);
    const std::string_view word = line.substr(0, line.find_first_of(" \t"));
    line = trimmed(line.substr(word.size()));
    return lowerCase(word);
}

/// The format cannot escape a quote, so a text runs to the last one.
std::string_view cueText(std::string_view text)
{
    return text.starts_with('"') && text.rfind('"') > 0 ? text.substr(1, text.rfind('"') - 1)
                                                        : text;
}

double cueSeconds(std::string_view text, Index line)
{
    std::string_view rest = text;
    double frames = 0;
    for (const auto& [weight, limit] : {std::pair{60.0 * cueFramesInSecond, 4000.0},
                                        {cueFramesInSecond, 60},
                                        {1, cueFramesInSecond}}) {
        const std::string_view part = weight > 1 ? rest.substr(0, rest.find(':')) : rest;
        const double value = parseNumber(part).value_or(-1);
        if (value < 0 || value >= limit || value != std::round(value)) {
            failAtLine(line, inQuotes(text) +
                                 " is not a time in minutes, seconds and frames, such as 03:25:74");
        }
        frames += weight * value;
        rest.remove_prefix(std::min(part.size() + 1, rest.size()));
    }
    return frames / cueFramesInSecond;
}

std::string twoDigits(Index number)
{
    return (number < 10 ? "0" : "") + std::to_string(number);
}

std::string cueLine(std::string_view command, const std::string& text)
{
    return text.empty()
               ? text
               : std::string(command) + " \"" + replaced(asOneLine(text), "\"", "'") + "\"\r\n";
}

std::string tagOf(const CueTrack& track, const char* name)
{
    const auto found = track.tags.find(name);
    return found != track.tags.end() ? found->second : "";
}

} // namespace

bool isCueSheet(std::string_view text)
{
    for (Rows row(text); row.next();) {
        std::string_view line = row.text();
        if (takeWord(line) == "track" && parseNumber(takeWord(line)) && takeWord(line) == "audio") {
            return true;
        }
    }
    return false;
}

std::vector<CueTrack> parseCueSheet(std::string_view text)
{
    std::vector<CueTrack> tracks;
    CueTrack head{.seconds = -1};
    CueTrack ofData;
    CueTrack* current = &head;
    for (Rows row(text); row.next();) {
        std::string_view line = row.text();
        std::string command = takeWord(line);
        command += command == "rem" ? ' ' + takeWord(line) : "";
        if (command == "file") {
            head.file =
                line.starts_with('"') ? cueText(line) : line.substr(0, line.find_last_of(" \t"));
        } else if (command == "track") {
            takeWord(line);
            current = takeWord(line) == "audio" ? &tracks.emplace_back(head) : &ofData;
        } else if (command == "index" && parseNumber(takeWord(line)) == 1) {
            // The gap before a track may lie in the file before.
            current->file = head.file;
            current->seconds = cueSeconds(line, row.line());
        }
        for (const CueField& field : cueFields) {
            if (command == lowerCase(field.command) && !cueText(line).empty()) {
                current->tags[current == &head ? field.ofAlbum : field.ofTrack] =
                    asOneLine(std::string(cueText(line)));
            }
        }
        if (tracks.size() > mostMarkers) {
            failAtLine(row.line(),
                       "there are more than " + std::to_string(mostMarkers) + " tracks");
        }
    }
    for (std::size_t i = 0; i < tracks.size(); ++i) {
        if (tracks[i].seconds < 0) {
            throw Error("track " + std::to_string(i + 1) +
                        " has no INDEX 01, which says where it begins");
        }
        if (i > 0 && tracks[i].file == tracks[i - 1].file &&
            tracks[i].seconds <= tracks[i - 1].seconds) {
            throw Error("track " + std::to_string(i + 1) +
                        " does not begin after the one before it");
        }
    }
    return tracks;
}

std::string cueSheetOf(std::span<const CueTrack> tracks)
{
    std::string sheet;
    for (const CueField& field : cueFields) {
        const std::string text = tagOf(tracks.front(), field.ofAlbum);
        if (field.command != "ISRC" && std::ranges::all_of(tracks, [&](const CueTrack& track) {
                return tagOf(track, field.ofAlbum) == text;
            })) {
            sheet += cueLine(field.command, text);
        }
    }
    for (Index i = 0; i < std::ssize(tracks); ++i) {
        const CueTrack& track = tracks[i];
        if (i == 0 || track.file != tracks[i - 1].file) {
            const std::string extension = extensionOf(track.file);
            sheet += "FILE \"" + track.file + "\" " +
                     (extension == ".mp3"             ? "MP3"
                      : extension.starts_with(".aif") ? "AIFF"
                                                      : "WAVE") +
                     "\r\n";
        }
        sheet += "  TRACK " + twoDigits(i + 1) + " AUDIO\r\n";
        sheet += cueLine("    TITLE", tagOf(track, "title")) +
                 cueLine("    PERFORMER", tagOf(track, "artist")) +
                 cueLine("    SONGWRITER", tagOf(track, "composer"));
        const Index frames = std::llround(track.seconds * cueFramesInSecond);
        sheet += "    INDEX 01 " + twoDigits(frames / cueFramesInSecond / 60) + ':' +
                 twoDigits(frames / cueFramesInSecond % 60) + ':' +
                 twoDigits(frames % cueFramesInSecond) + "\r\n";
    }
    return sheet;
}

} // namespace recitar
