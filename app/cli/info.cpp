#include "analysis/base/text.h"
#include "analysis/io/audio_writer.h"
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

int run(const Invocation& invocation)
{
    const Input input = invocation.open({}, invocation.progress);
    const Audio& audio = input.audio();
    const SourceInfo& info = input.info();
    show("file", invocation.inputs.front().string());
    show("format", info.format);
    show("rate", std::to_string(audio.rate) + " Hz");
    show("channels", std::to_string(info.channels));
    show("using", info.channelUsed);
    show("samples", std::to_string(audio.size()));
    show("duration", formatNumber(audio.seconds(), 3) + " s");
    const double peak = peakOf(audio.samples);
    show("peak", peak > 0 ? formatNumber(20 * std::log10(peak), 1) + " dB" : "silent");
    for (const auto& [name, value] : info.tags) {
        show(name, value);
    }
    if (info.broadcast) {
        showBroadcast(*info.broadcast);
    }
    return 0;
}

} // namespace

Command infoCommand()
{
    return {
        .name = "info",
        .summary = "Tells a file's format, length, level and tags, and where its music is",
        .stages = {Stage::Source},
        .run = run,
    };
}

} // namespace recitar::cli
