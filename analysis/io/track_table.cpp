#include "analysis/io/track_table.h"

#include "analysis/base/text.h"
#include "analysis/io/text_file.h"

namespace recitar {

std::vector<PitchPoint> parsePitchTable(std::string_view text)
{
    const auto take = [](std::string_view& rest, char separator) {
        const std::string_view first = rest.substr(0, rest.find(separator));
        rest.remove_prefix(std::min(first.size() + 1, rest.size()));
        return first;
    };
    std::vector<PitchPoint> points;
    for (Index line = 1; !text.empty(); ++line) {
        std::string_view row = take(text, '\n');
        if (row.empty() || row.starts_with("time")) {
            continue;
        }
        const auto seconds = parseNumber(take(row, ','));
        const auto pitchHz = parseNumber(take(row, ','));
        if (!seconds || !pitchHz) {
            failAtLine(line, "the time or the pitch is not a number");
        }
        addPoint(points, line, *seconds, *pitchHz, voicingNamed(take(row, ',')));
        points.back().frame.confidence =
            static_cast<float>(parseNumber(take(row, ',')).value_or(1));
    }
    return points;
}

std::string trackAsCsv(const PitchTrack& track)
{
    std::string text = "time_s,f0_hz,class,confidence,manual\n";
    for (Index i = 0; i < std::ssize(track); ++i) {
        const PitchFrame& frame = track[i];
        text += formatNumber(frameTime(i), 4) + ',' + formatFloat(frame.pitchHz) + ',';
        text += voicingName(frame.voicing);
        text += ',' + formatFloat(frame.confidence) + (frame.manual ? ",1\n" : ",0\n");
    }
    return text;
}

} // namespace recitar
