#include "app/window/export/source_text.h"

#include "analysis/finish/bed.h"
#include "analysis/finish/horn/settings.h"
#include "analysis/io/audio/tags/source_edits.h"
#include "analysis/io/text/text_file.h"
#include "analysis/pipeline/presets.h"
#include "analysis/restore/engines.h"
#include "analysis/restore/stems.h"
#include "app/window/files/paths.h"
#include "widgets/controls/setting_text.h"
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
    const QString word = name == "license"         ? QObject::tr("licence")
                         : name == "catalognumber" ? QObject::tr("catalogue number")
                         : name == "matrix"        ? QObject::tr("matrix number")
                                                   : toQString(name);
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

QString mixText(const Settings& settings)
{
    const bool whole = keepsWholeRecord(settings);
    const bool alone =
        settings.is(accompanimentSetting, "off") && !settings.is(voiceSetting, "off");
    QStringList parts;
    if (whole || alone) {
        parts.append(whole ? QObject::tr("The whole record") : QObject::tr("The voice alone"));
    }
    for (const Setting& fader : {voiceSetting, accompanimentSetting, surfaceSetting, bedSetting}) {
        const bool named =
            (whole || alone) && settings.is(fader, "0") &&
            (fader.name == voiceSetting.name || fader.name == accompanimentSetting.name);
        if (!named && !settings.is(fader, "off")) {
            parts.append(QObject::tr("%1 at %2 dB")
                             .arg(parts.isEmpty() ? toQString(fader.label)
                                                  : toQString(fader.label).toLower(),
                                  toQString(settings.text(fader))));
        }
    }
    return QObject::tr("%1%2. Engine: %3.")
        .arg(parts.isEmpty() ? QObject::tr("Silence, since every fader is off") : parts.join(", "),
             remasters(settings) ? QObject::tr(", remastered") : QString(),
             valueText(engineSetting, settings.text(engineSetting)));
}

QStringList namesOf(const std::vector<std::filesystem::path>& paths)
{
    constexpr std::size_t most = 6;
    QStringList names;
    for (const std::filesystem::path& path : std::span(paths).first(std::min(paths.size(), most))) {
        names.append(fromPath(path.filename()));
    }
    if (paths.size() > most) {
        names.append(QObject::tr("and %1 more").arg(paths.size() - most));
    }
    return names;
}

} // namespace recitar
