#include "analysis/pipeline/side/side.h"

#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/steps/table.h"
#include "analysis/track/edits.h"

#include <utility>

namespace recitar {
namespace {

/// A default, such as the 0 at which a cut begins, stands for an end of the side, and stays.
void moveTimes(Settings& settings, const std::function<double(double)>& moved, double seconds)
{
    for (const Setting& setting : allSettings()) {
        if (const double time = setting.isTime ? settings.numberOr(setting, 0) : 0; time > 0) {
            settings.set(setting, std::min(moved(time), setting.maximum));
        }
    }
    // A span that has shrunk under its least length grows to that again, where there is room.
    for (const Setting& upper : allSettings()) {
        if (upper.isTime && upper.byAtLeast > 0) {
            const double from = settings.numberOr(*upper.exceeds, 0);
            const double to = std::min(settings.numberOr(upper, seconds), seconds);
            const double least = upper.byAtLeast;
            if (to - from < least && least <= seconds) {
                const double start = std::clamp((from + to - least) / 2, 0.0, seconds - least);
                settings.set(*upper.exceeds, start);
                settings.set(upper, start + least);
            }
        }
    }
}

} // namespace

void Side::setTrack(PitchTrack track)
{
    voices.front().track = std::make_shared<const PitchTrack>(std::move(track));
}

std::vector<std::filesystem::path> Side::files() const
{
    std::vector<std::filesystem::path> found{audioPath};
    for (const Setting& setting : allSettings()) {
        for (const Settings* set : {&settings, comparison ? &comparison->other : nullptr}) {
            if (set != nullptr && setting.kind == Setting::Kind::Path && !set->is(setting, "")) {
                found.emplace_back(set->text(setting));
            }
        }
    }
    return found;
}

Side Side::with(const Settings& changed) const
{
    Side next = *this;
    next.settings = changed;
    if (isStale(output::proposal, settings, changed)) {
        for (Voice& voice : next.voices) {
            voice.pending = true;
        }
    }
    return next;
}

Side Side::with(const Settings& changed, const Audio& audio, const Wow& wow) const
{
    Side next = with(changed);
    const double ratio = changed.number(speedSetting) / settings.number(speedSetting);
    next = ratio != 1 ? next.retimed(TimeMap::ofSpeed(ratio), audio) : next.fitted(audio);
    const bool steadied = changed.is(wowSetting, "auto");
    return wow && steadied != settings.is(wowSetting, "auto")
               ? next.retimed(TimeMap::ofWow(wow, steadied), audio)
               : next;
}

Side Side::retimed(const TimeMap& map, const Audio& audio) const
{
    const auto moved = [&](double seconds) { return std::max(map.forward(seconds), 0.0); };
    const auto moveSpan = [&](auto& work) {
        const double from = moved(work.fromSeconds);
        const double to = moved(work.toSeconds);
        // One that has moved to before the start keeps its length.
        work.toSeconds = to > from ? to : work.toSeconds - work.fromSeconds;
        work.fromSeconds = from;
    };
    Side next = *this;
    for (Voice& voice : next.voices) {
        voice.track = std::make_shared<const PitchTrack>(
            recitar::retimed(*voice.track, map, frameCount(audio), audio.rate));
        std::ranges::for_each(voice.fades, moveSpan);
        for (EnvelopeEdit& edit : voice.envelopeEdits) {
            moveSpan(edit);
            for (EnvelopePoint& point : edit.points) {
                point.fromHz *= map.meanRatio;
                point.toHz *= map.meanRatio;
            }
        }
    }
    for (HandRepair& repair : next.repairs) {
        moveSpan(repair);
        repair.lowHz *= map.meanRatio;
        repair.highHz *= map.meanRatio;
    }
    for (Marker& marker : next.markers) {
        marker.fromSeconds = moved(marker.fromSeconds);
        marker.toSeconds = moved(marker.toSeconds);
    }
    moveTimes(next.settings, moved, audio.seconds());
    return next;
}

Side Side::fitted(const Audio& audio) const
{
    Side next = *this;
    for (Voice& voice : next.voices) {
        voice.track = std::make_shared<const PitchTrack>(fitTrack(*voice.track, audio));
    }
    return next;
}

Side Side::adopting(const PitchAnalysis& proposal) const
{
    Side next = *this;
    if (Voice& leading = next.voices.front(); std::exchange(leading.pending, false)) {
        next.setTrack(keepManualFrames(proposal.track, track()));
    }
    return next;
}

} // namespace recitar
