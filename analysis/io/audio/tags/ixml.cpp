#include "analysis/io/audio/tags/ixml.h"

#include "analysis/base/text.h"
#include "analysis/io/audio/tags/broadcast.h"
#include "analysis/io/text/text_file.h"

#include <cmath>

namespace recitar {
namespace {

/// They measure or name the master, or repeat a history to which the export adds.
constexpr std::array masterOnly{"LOUDNESS",
                                "BWF_LOUDNESS_VALUE",
                                "BWF_LOUDNESS_RANGE",
                                "BWF_MAX_TRUE_PEAK_LEVEL",
                                "BWF_MAX_MOMENTARY_LOUDNESS",
                                "BWF_MAX_SHORT_TERM_LOUDNESS",
                                "BWF_CODING_HISTORY",
                                "FILE_SET",
                                "CURRENT_FILENAME"};

/// Gives `change` the content of each element of this name. The element goes if it returns false.
void changeElements(std::string& xml, const std::string& name,
                    const std::function<bool(std::string&)>& change)
{
    const std::string opening = '<' + name + '>';
    const std::string closing = "</" + name + '>';
    std::string made;
    std::size_t done = 0;
    for (std::size_t at = 0; (at = xml.find(opening, done)) != std::string::npos;) {
        const std::size_t end = xml.find(closing, at);
        if (end == std::string::npos) {
            break;
        }
        made.append(xml, done, at - done);
        if (std::string content = xml.substr(at + opening.size(), end - at - opening.size());
            change(content)) {
            made.append(opening).append(content).append(closing);
        }
        done = end + closing.size();
    }
    xml = made.append(xml, done);
}

std::string contentOf(std::string xml, const std::string& name)
{
    std::string found;
    changeElements(xml, name, [&](const std::string& content) {
        found = trimmed(content);
        return true;
    });
    return found;
}

void setContent(std::string& xml, const std::string& name, const std::string& text)
{
    changeElements(xml, name, [&](std::string& content) {
        content = text;
        return true;
    });
}

/// A number that is right already keeps its spelling.
void setNumber(std::string& xml, const std::string& name, std::uint64_t value)
{
    if (const auto old = parseNumber(contentOf(xml, name));
        old && *old != static_cast<double>(value)) {
        setContent(xml, name, std::to_string(value));
    }
}

double numberIn(const std::string& xml, const std::string& name)
{
    return std::clamp(parseNumber(contentOf(xml, name)).value_or(0), 0.0, 0x1p32);
}

/// A count of samples stands in two elements of 32 bits.
void setHalves(std::string& xml, const std::string& low, const std::string& high,
               std::uint64_t samples)
{
    setNumber(xml, low, samples & 0xFFFFFFFFU);
    setNumber(xml, high, samples >> 32U);
}

/// The other kind counts from midnight.
bool isRelative(const std::string& point)
{
    return lowerCase(contentOf(point, "SYNC_POINT_TYPE")) != "absolute";
}

Marker spanOfSyncPoint(const std::string& point, int rate)
{
    constexpr double mostSeconds = 1e7;
    const double from = std::min(
        (numberIn(point, "SYNC_POINT_LOW") + 0x1p32 * numberIn(point, "SYNC_POINT_HIGH")) / rate,
        mostSeconds);
    return {from, from + numberIn(point, "SYNC_POINT_EVENT_DURATION") / rate,
            asUtf8(contentOf(point, "SYNC_POINT_COMMENT"))};
}

void moveSyncPoints(std::string& xml, const SourceInfo& info, int rate)
{
    int place = 0;
    std::uint64_t kept = 0;
    changeElements(xml, "SYNC_POINT", [&](std::string& point) {
        const auto cue = std::ranges::find(info.cues, ++place, &CuePoint::syncPoint);
        if (isRelative(point) && cue == info.cues.end()) {
            return false;
        }
        const Marker span = isRelative(point)
                                ? Marker(*cue)
                                : spanOfSyncPoint(point, info.fileRate > 0 ? info.fileRate : rate);
        setHalves(point, "SYNC_POINT_LOW", "SYNC_POINT_HIGH",
                  std::llround(span.fromSeconds * rate));
        setNumber(point, "SYNC_POINT_EVENT_DURATION",
                  std::llround((span.toSeconds - span.fromSeconds) * rate));
        ++kept;
        return true;
    });
    setNumber(xml, "SYNC_POINT_COUNT", kept);
}

/// The names and functions of the master's channels are not those of a mix of them.
std::string trackList(int channels)
{
    std::string list = "<TRACK_COUNT>" + std::to_string(channels) + "</TRACK_COUNT>";
    for (int channel = 1; channel <= channels; ++channel) {
        const std::string number = std::to_string(channel);
        list.append("<TRACK><CHANNEL_INDEX>")
            .append(number)
            .append("</CHANNEL_INDEX><INTERLEAVE_INDEX>")
            .append(number)
            .append("</INTERLEAVE_INDEX></TRACK>");
    }
    return list;
}

} // namespace

void addSyncPoints(SourceInfo& info, int rate)
{
    if (const auto chunk = info.chunks.find("iXML"); chunk != info.chunks.end()) {
        int place = 0;
        changeElements(chunk->second, "SYNC_POINT", [&](const std::string& point) {
            if (++place <= static_cast<int>(mostMarkers) && isRelative(point)) {
                info.cues.push_back({spanOfSyncPoint(point, rate), {}, place});
            }
            return true;
        });
    }
}

void updateIxml(SourceInfo& info, IxmlFormat format)
{
    if (const auto chunk = info.chunks.find("iXML"); chunk != info.chunks.end()) {
        std::string& xml = chunk->second;
        for (const char* name : masterOnly) {
            changeElements(xml, name, [](const std::string&) { return false; });
        }
        setContent(xml, "BWF_UMID", {});
        setContent(xml, "BWF_ORIGINATOR_REFERENCE", {});
        if (std::ranges::count(info.identity, contentOf(xml, "FILE_UID")) > 0) {
            setContent(xml, "FILE_UID", {});
        }
        if (info.channels != 1 || format.channels != 1 || numberIn(xml, "TRACK_COUNT") > 1) {
            setContent(xml, "TRACK_LIST", trackList(format.channels));
        }
        moveSyncPoints(xml, info, format.rate);
        setNumber(xml, "FILE_SAMPLE_RATE", format.rate);
        setNumber(xml, "AUDIO_BIT_DEPTH", format.bits);
        if (info.broadcast && hasBroadcastFields(info)) {
            const std::uint64_t start = info.broadcast->timeReference;
            setNumber(xml, "TIMESTAMP_SAMPLE_RATE", format.rate);
            setHalves(xml, "TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO",
                      "TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_HI", start);
            setHalves(xml, "BWF_TIME_REFERENCE_LOW", "BWF_TIME_REFERENCE_HIGH", start);
        }
    }
    std::erase_if(info.cues, [](const CuePoint& cue) { return cue.syncPoint > 0; });
}

} // namespace recitar
