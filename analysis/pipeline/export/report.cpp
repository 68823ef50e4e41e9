#include "analysis/pipeline/export/report.h"

#include "analysis/base/text.h"
#include "analysis/base/version.h"
#include "analysis/io/text/text_file.h"
#include "analysis/io/tracks/marker_file.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/faults.h"
#include "analysis/pipeline/steps/table.h"
#include "analysis/repair/recording.h"

namespace recitar {
namespace {

using ReportLines = std::vector<std::string>;

std::string section(const std::string& title, const ReportLines& lines)
{
    std::string text = '\n' + title + '\n';
    for (const std::string& line : lines.empty() ? ReportLines{"none"} : lines) {
        text.append("  ").append(asOneLine(asUtf8(line))) += '\n';
    }
    return text;
}

std::string timesOf(const Marker& span)
{
    return formatNumber(span.fromSeconds, 4) + " to " + formatNumber(span.toSeconds, 4) + " s";
}

Marker spanIn(SampleRange samples, int rate, const std::string& note = {})
{
    return {static_cast<double>(samples.begin) / rate, static_cast<double>(samples.end) / rate,
            note};
}

ReportLines inOrderOfTime(std::vector<Marker> spans)
{
    std::ranges::sort(spans);
    ReportLines lines;
    std::ranges::transform(spans, std::back_inserter(lines),
                           [](const Marker& span) { return timesOf(span) + ": " + span.note; });
    return lines;
}

std::vector<Marker> workByHand(const Side& side)
{
    std::vector<Marker> work;
    for (const HandRepair& repair : side.repairs) {
        std::string note(nameOf(repair.kind));
        note += repair.isBox() ? ", " + formatNumber(repair.lowHz, 0) + " to " +
                                     formatNumber(repair.highHz, 0) + " Hz"
                               : "";
        note += repair.gainDb != 0 ? ", " + formatNumber(repair.gainDb) + " dB" : "";
        work.push_back({repair.fromSeconds, repair.toSeconds, note});
    }
    for (int number = 0; const Voice& voice : side.voices) {
        const std::string name = "voice " + std::to_string(++number) +
                                 (voice.name.empty() ? "" : " (" + voice.name + ")");
        for (const Voicing voicing : {Voicing::Silent, Voicing::Unvoiced, Voicing::Voiced}) {
            for (const FrameRange run : voice.runsByHand(voicing)) {
                work.push_back({frameTime(run.begin), frameTime(run.end),
                                name + " set " + std::string(voicingName(voicing))});
            }
        }
        for (const EnvelopeEdit& edit : voice.envelopeEdits) {
            work.push_back({edit.fromSeconds, edit.toSeconds, "envelope of " + name + " edited"});
        }
        for (const miller::PhraseFade& fade : voice.fades) {
            work.push_back({fade.fromSeconds, fade.toSeconds, "phrase of " + name + " faded"});
        }
    }
    return work;
}

std::vector<Marker> automaticRepairsOf(const Recording& recording)
{
    // In the order of RepairMark::Kind.
    constexpr std::array kinds{"click", "crack or thump", "needle", "missing or clipped samples"};
    std::vector<Marker> repairs;
    for (const RepairMark& mark : recording.marksIn(recording.recorded().range())) {
        repairs.push_back(
            spanIn(mark.span, recording.rate(), kinds.at(static_cast<std::size_t>(mark.kind))));
    }
    return repairs;
}

} // namespace

std::string reportOn(const Graph& graph, SoundName sound,
                     std::span<const std::filesystem::path> files, const std::string& sourceSha256,
                     const Progress& progress)
{
    const Settings& settings = graph.settings();
    const SourceInfo& info = graph.transfer()->info;
    const Sound made = graph.sound(sound, progress);
    ReportLines exported;
    for (const std::filesystem::path& file : files) {
        exported.push_back("File: " + file.filename().string());
    }
    exported.push_back("History: " + made.history);
    exported.push_back("Cut: " +
                       timesOf(spanIn(made.cut().value_or(graph.recorded().range()), made.rate)));
    ReportLines versions{"Recitar " + std::string(version())};
    ReportLines values;
    for (const Setting& setting :
         together({settingsBehind(sound, settings), settingsOfStage(Stage::Export)})) {
        if (applies(setting, settings)) {
            (setting.scope == Setting::Scope::Version ? versions : values)
                .push_back(std::string(setting.name) + " = " + settings.text(setting));
        }
    }
    const auto recording = graph.value(output::recording, progress);
    return "Report on a restoration\n\nTimes count from the start of the side (source.from), at "
           "the corrected speed, and before any cut.\n" +
           section("Source", {"File: " + graph.side().audioPath.filename().string(),
                              "SHA-256: " + sourceSha256,
                              "Format: " + info.format + ", " + std::to_string(info.fileRate) +
                                  " Hz, " + counted(info.channels, "channel"),
                              "Channel used: " + info.channelUsed}) +
           section("Export", exported) + section("Versions", versions) +
           section("Settings", values) +
           section("Repairs and edits by hand", inOrderOfTime(workByHand(graph.side()))) +
           section("Faults found", faultsFound(*recording, info, info.wow)) +
           section("Automatic repairs", inOrderOfTime(automaticRepairsOf(*recording)));
}

} // namespace recitar
