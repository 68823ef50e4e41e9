#include "analysis/io/tracks/marker_file.h"

#include "analysis/base/error.h"
#include "analysis/base/text.h"
#include "analysis/io/text/text_file.h"
#include "analysis/io/tracks/pitch_points.h"
#include "analysis/io/tracks/praat_text.h"
#include "analysis/io/tracks/table_layout.h"

namespace recitar {
namespace {

TableLayout layoutOfMarkers(std::string_view text)
{
    // Audacity's own form is not searched for a header, since a note may read "start to end".
    if (Rows first(text); first.next()) {
        const auto cells = first.cells('\t');
        if (cells.size() >= 2 && parseDecimal(cells[0]) && parseDecimal(cells[1]) &&
            (std::ranges::count(first.text(), '\t') >= 2 ||
             parseDecimal(cells[0]) == parseDecimal(cells[1]))) {
            return {
                .separator = '\t', .firstLine = first.line(), .time = 0, .end = 1, .voicing = 2};
        }
    }
    TableLayout layout = layoutOf(text);
    if (layout.pitch >= 0) {
        throw Error("holds a pitch track, not labels with a start and an end");
    }
    if (layout.end < 0 || layout.inSamples) {
        throw Error("must give each label a start and an end in seconds");
    }
    if (layout.voicing < 0) {
        layout.voicing = std::max(layout.time, layout.end) + 1;
    }
    return layout;
}

std::string noteOf(const Rows& row, const TableLayout& layout)
{
    const auto cells = row.cells(layout.separator);
    if (layout.voicing >= std::ssize(cells)) {
        return {};
    }
    const std::string_view line = row.text();
    const std::string_view cell = cells[layout.voicing];
    const auto start = static_cast<std::size_t>(cell.data() - line.data());
    const bool quoted = trimmed(line.substr(0, start)).ends_with('"');
    // Audacity quotes nothing, so between tabs the quotes belong to the note, unless a spreadsheet
    // had a reason to add them.
    const bool bySpreadsheet =
        line.starts_with('"') || (quoted && (cell.find("\"\"") != std::string_view::npos ||
                                             cell.find('\t') != std::string_view::npos));
    if (layout.separator == '\t' && !bySpreadsheet) {
        const std::string_view rest = line.substr(line.rfind('\t', start) + 1);
        return std::string(trimmed(rest.substr(0, rest.find('\t'))));
    }
    if (!quoted) {
        const std::string_view last = layout.headerWidth > layout.voicing + 1 ? cell : cells.back();
        return {cell.data(), last.data() + last.size()};
    }
    std::string note(cell);
    for (std::size_t at = 0; (at = note.find("\"\"", at)) != std::string::npos; ++at) {
        note.erase(at, 1);
    }
    return note;
}

void addMarker(std::vector<Marker>& markers, Index line, Marker marker)
{
    if (marker.toSeconds < marker.fromSeconds) {
        failAtLine(line, "the label ends before it begins");
    }
    checkTime(line, marker.toSeconds);
    if (markers.size() == mostMarkers) {
        failAtLine(line, "there are more than " + std::to_string(mostMarkers) + " labels");
    }
    markers.push_back(std::move(marker));
}

/// The intervals that have a text, of every tier.
std::vector<Marker> markersInTextGrid(std::string_view text)
{
    const PraatObject object = parsePraat(text);
    if (!object.isTextGrid) {
        throw Error("holds a pitch track, not labels with a start and an end");
    }
    std::vector<Marker> markers;
    for (const std::vector<Annotation>& tier : object.tiers) {
        for (const Annotation& interval : tier) {
            if (const std::string note = asOneLine(interval.text);
                !note.empty() && interval.toSeconds >= 0) {
                addMarker(markers, interval.line,
                          {std::max(interval.fromSeconds, 0.0), interval.toSeconds, note});
            }
        }
    }
    if (markers.empty()) {
        throw Error("holds a TextGrid in which no interval has a text");
    }

    std::ranges::sort(markers);
    return markers;
}

} // namespace

std::string asOneLine(std::string text)
{
    std::ranges::replace_if(text, [](char letter) { return (letter & 0xFF) < ' '; }, ' ');
    return std::string(trimmed(text));
}

std::vector<Marker> parseMarkers(std::string_view text)
{
    if (isPraatText(text)) {
        return markersInTextGrid(text);
    }
    const TableLayout layout = layoutOfMarkers(text);
    std::vector<Marker> markers;
    for (Rows row(text); row.next();) {
        const auto cells = row.cells(layout.separator);
        // A row with an end and a note is a faulty label, and no title.
        const bool label = layout.separator != ' ' && layout.headerWidth == 0 &&
                           std::ssize(cells) > layout.voicing && parseDecimal(cells[layout.end]);
        if (row.line() < layout.firstLine && !label) {
            continue;
        }
        const auto time = [&](Index column, const std::string& what) {
            const std::string_view cell = column < std::ssize(cells) ? cells[column] : "";
            const std::optional<double> value = parseDecimal(cell);
            if (!value || *value < 0) {
                failAtLine(row.line(),
                           what + (cell.empty() ? " is missing"
                                                : " is not a time in seconds: " + inQuotes(cell)));
            }
            return *value * layout.secondsPerUnit;
        };
        addMarker(markers, row.line(),
                  {time(layout.time, "the start"), time(layout.end, "the end"),
                   asOneLine(noteOf(row, layout))});
    }
    std::ranges::sort(markers);
    return markers;
}

std::vector<Marker> readMarkers(const std::filesystem::path& path)
{
    const std::string text = readTextFile(path);
    try {
        return parseMarkers(text);
    } catch (const Error& error) {
        throw Error(path.string() + ": " + error.what());
    }
}

std::string markersAsLabels(std::span<const Marker> markers)
{
    std::string text;
    for (const Marker& marker : markers) {
        text += formatNumber(marker.fromSeconds, 6) + '\t' + formatNumber(marker.toSeconds, 6) +
                '\t' + asOneLine(marker.note) + '\n';
    }
    return text;
}

} // namespace recitar
