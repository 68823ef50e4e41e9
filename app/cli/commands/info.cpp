#include "analysis/base/error.h"
#include "analysis/base/text.h"
#include "analysis/io/audio/audio_writer.h"
#include "analysis/io/audio/tags/source_edits.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/faults.h"
#include "analysis/pipeline/project/project_file.h"
#include "analysis/track/speed.h"
#include "app/cli/command.h"
#include "app/cli/console.h"

namespace recitar::cli {
namespace {

void show(std::string_view name, std::string_view value)
{
    if (!value.empty()) {
        std::string label = std::string(name) + ": ";
        label.resize(std::max<std::size_t>(label.size(), 14), ' ');
        print(label + printable(value) + "\n");
    }
}

void showBroadcast(const BroadcastFields& fields)
{
    show("description", fields.description);
    show("originator", fields.originator);
    show("reference", fields.originatorReference);
    show("originated", fields.date + (fields.time.empty() ? "" : " ") + fields.time);
    for (std::string_view rest = fields.codingHistory; !rest.empty();) {
        const std::string_view line = rest.substr(0, rest.find_first_of("\r\n"));
        show("history", line);
        rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    }
}

void showFaults(const Graph& graph, const Progress& progress)
{
    const SourceInfo& info = graph.transfer()->info;
    const Wow wow = wowOf(graph.audio(), info, graph.settings(), progress.part(0, 0.2));
    const auto recording = graph.value(output::repaired, progress.part(0.2, 1));
    std::string text;
    for (const std::string& fault : faultsFound(*recording, info, wow)) {
        text += (text.empty() ? "" : "; ") + fault;
    }
    show("found", text.empty() ? "no damage" : text);
    show("suggested", wow && !info.wow ? "--set source.wow=auto" : "");
    const std::size_t repairs = graph.side().repairs.size();
    show("by hand",
         repairs == 0 ? "" : std::to_string(repairs) + (repairs == 1 ? " repair" : " repairs"));
}

void showTrack(const Graph& tracked, double referenceHz, const Progress& progress)
{
    const PitchTrack& track = tracked.track();
    const double speed = tracked.settings().number(speedSetting);
    const auto voiced = std::ranges::count_if(track, &PitchFrame::voiced);
    show("voiced", formatNumber(frameTime(voiced), 1) + " s");
    show("corrected",
         formatNumber(frameTime(std::ranges::count_if(track, &PitchFrame::manual)), 1) + " s");
    const std::optional<SideTuning> tuning = tuningOf(tracked, referenceHz, progress);
    if (!tuning) {
        show("tuning", "unknown, because too few notes are held");
        return;
    }
    show("tuning", formatNumber(std::abs(tuning->cents), 0) + " cents " +
                       (tuning->cents < 0 ? "flat" : "sharp") +
                       " of A = " + formatNumber(referenceHz) + " Hz; the notes " +
                       (tuning->ofAccompaniment ? "of the accompaniment " : "") + "agree to " +
                       formatNumber(100 * tuning->agreement, 0) +
                       (tuning->reliable() ? " %" : " %, too little to rely on"));
    const double suggested = speed * tuning->correction();
    show("in tune at", "--speed " + formatNumber(suggested, 4) + " (" +
                           formatNumber(78 * suggested, 2) +
                           " rpm if transferred at 78), or whole semitones from it");
}

int run(const Invocation& invocation)
{
    const double referenceHz = invocation.number("--tuning").value_or(440);
    if (referenceHz < 380 || referenceHz > 500) {
        throw UsageError("--tuning takes the pitch of A, from 380 to 500 Hz");
    }
    const OpenedSide opened = invocation.open({}, invocation.progress.part(0, 0.2));
    const Graph& graph = opened.graph;
    const Audio& audio = graph.audio();
    const SourceInfo info = graph.info();
    show("file", invocation.inputs.front().string());
    const bool project = isProjectPath(invocation.inputs.front());
    show("audio", project ? graph.side().audioPath.string() : "");
    show("format", info.format);
    show("rate", std::to_string(audio.rate) + " Hz");
    show("channels", std::to_string(info.channels));
    show("using", info.channelUsed + (info.leftWallExcessDb ? ", weighted by their noise" : ""));
    show("samples", std::to_string(audio.size()));
    show("duration", formatNumber(audio.seconds(), 3) + " s");
    const double peak = peakOf(audio.samples);
    show("peak", peak > 0 ? formatNumber(20 * std::log10(peak), 1) + " dB" : "silent");
    for (const auto& [name, value] : info.tags) {
        show(name, value);
    }
    for (const CoverPicture& picture : info.pictures) {
        show("picture", describePicture(picture));
    }
    for (const CuePoint& cue : info.cues) {
        show("cue point", formatNumber(cue.fromSeconds, 3) +
                              (cue.isRegion() ? " to " + formatNumber(cue.toSeconds, 3) : "") +
                              " s" + (cue.note.empty() ? "" : ", " + cue.note));
    }
    for (const auto& [name, body] : info.chunks) {
        show(name, std::to_string(body.size()) + " bytes");
    }
    if (info.broadcast) {
        showBroadcast(*info.broadcast);
    }
    showFaults(graph, invocation.progress.part(0.2, 0.5));
    const InputOptions& given = invocation.inputOptions;
    if (project || invocation.has("--tuning") || !given.pitchFile.empty() ||
        !given.labelsFile.empty() || std::ranges::any_of(given.settings, [](const auto& each) {
            return settingNamed(each.first).stage == Stage::Pitch;
        })) {
        showTrack(opened.following({}, false, invocation.progress.part(0.5, 0.8)), referenceHz,
                  invocation.progress.part(0.8, 1));
    }
    return 0;
}

} // namespace

Command infoCommand()
{
    return {
        .name = "info",
        .summary =
            "Tells a file's format, length, level and tags, where its music is, and its damage",
        .stages = {Stage::Source, Stage::Preparation, Stage::Pitch},
        .options = {{"--tuning", "HZ",
                     "Also finds the pitch, and the speed at which it is in tune with this A, such "
                     "as 440 or 435"}},
        .run = run,
    };
}

} // namespace recitar::cli
