#include "analysis/pipeline/album/splitting.h"

#include "analysis/track/wow.h"

#include <cmath>

namespace recitar {

std::vector<AlbumSide> splitSide(const Graph& graph, std::span<const Song> songs)
{
    const LazyAudio& audio = graph.recorded();
    const Wow& wow = graph.transfer()->info.wow;
    const auto unsteadied = [&](double seconds) {
        return wow ? timeAcrossWow(seconds, wow, false) : seconds;
    };
    // Wow that was measured across several sides is none of theirs.
    Settings settings = graph.settings();
    settings.set(wowSetting, "off");
    const Side whole = graph.side().with(settings, audio, wow);
    const double speed = settings.number(speedSetting);
    std::vector<AlbumSide> sides;
    for (const auto& [span, tags] : songs) {
        const double from = std::max(unsteadied(span.fromSeconds), 0.0);
        const double to = unsteadied(span.toSeconds);
        Side side = whole.part(from, to - from, audio.rate);
        const auto inFile = [&](double seconds) {
            return std::round(1e6 * (settings.number(sourceFromSetting) + seconds * speed)) / 1e6;
        };
        side.settings.set(sourceFromSetting, inFile(from));
        if (span.toSeconds < audio.seconds()) {
            side.settings.set(sourceToSetting, inFile(to));
        }
        for (Voice& voice : side.voices) {
            voice.pending = true;
        }
        // Those that only said where the sides are have done their work.
        std::erase_if(side.markers, [&](const Marker& marker) {
            constexpr double near = 0.002;
            return marker.fromSeconds > to - from - near || marker.toSeconds < near ||
                   (marker.fromSeconds < near && marker.toSeconds > to - from - near);
        });
        side.tags.erase("track");
        side.tags["title"] =
            span.note.empty() ? AlbumSide{{whole}}.title() + ' ' + std::to_string(sides.size() + 1)
                              : span.note;
        for (const auto& [name, text] : tags) {
            side.tags[name] = text;
        }
        sides.push_back({{std::move(side)}});
    }
    return sides;
}

} // namespace recitar
