#include "app/window/export/source_text.h"

#include "analysis/io/audio/tags/source_edits.h"
#include "analysis/io/text/text_file.h"
#include "widgets/style/units.h"

namespace recitar {
namespace {

/// A panel is no place for a libretto, or for every point of a sampler's file.
constexpr std::size_t longestText = 600;
constexpr std::size_t mostCues = 20;

void addLine(QStringList& lines, const QString& label, const std::string& text)
{
    if (!trimmed(text).empty()) {
        const std::string whole = asUtf8(text);
        lines.append(label + ": " +
                     toQString(shortened(whole, longestText)).remove('\r').trimmed() +
                     (whole.size() > longestText ? "…" : ""));
    }
}

} // namespace

QString tagLabel(std::string_view name)
{
    const QString word = name == "license" ? QObject::tr("licence") : toQString(name);
    return word.left(1).toUpper() + word.mid(1);
}

QString formatText(const SourceInfo& info)
{
    return QObject::tr("%1, %2 kHz, %3")
        .arg(toQString(info.format), QString::number(info.fileRate / 1000.0),
             info.channels == 1   ? QObject::tr("mono")
             : info.channels == 2 ? QObject::tr("stereo")
                                  : QObject::tr("%1 channels").arg(info.channels));
}

QString sourceText(const SourceInfo& info)
{
    QStringList lines{formatText(info)};
    for (const std::string_view name : tagNames()) {
        if (const auto tag = info.tags.find(std::string(name)); tag != info.tags.end()) {
            addLine(lines, tagLabel(name), tag->second);
        }
    }
    const std::vector<std::string_view> common = tagNames();
    for (const auto& [name, text] : info.tags) {
        if (std::ranges::find(common, name) == common.end()) {
            addLine(lines, tagLabel(shortened(name, longestText)), text);
        }
    }
    for (const CoverPicture& picture : info.pictures) {
        addLine(lines, QObject::tr("Picture"), describePicture(picture));
    }
    if (info.tags.empty()) {
        lines.append(QObject::tr("No tags"));
    }
    if (const auto& fields = info.broadcast) {
        addLine(lines, QObject::tr("Description"), fields->description);
        addLine(lines, QObject::tr("Originator"), fields->originator);
        addLine(lines, QObject::tr("Reference"), fields->originatorReference);
        addLine(lines, QObject::tr("Made"), fields->date + ' ' + fields->time);
        addLine(lines, QObject::tr("Time reference"),
                std::to_string(fields->timeReference) + " samples");
        addLine(lines, QObject::tr("Coding history"), fields->codingHistory);
    }
    for (const Marker& cue : std::span(info.cues).first(std::min(info.cues.size(), mostCues))) {
        addLine(lines, QObject::tr("Cue point"),
                timeText(cue.fromSeconds).toStdString() + ' ' + cue.note);
    }
    if (info.cues.size() > mostCues) {
        lines.append(QObject::tr("and %1 more").arg(info.cues.size() - mostCues));
    }
    return lines.join('\n');
}

} // namespace recitar
