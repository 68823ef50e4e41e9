#include "analysis/pipeline/side/side.h"

#include "analysis/base/error.h"
#include "analysis/base/versions.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/steps/table.h"
#include "analysis/restore/ensemble/voice_sorting.h"
#include "analysis/track/edits.h"

#include <cmath>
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

bool Voice::isWorkedOn() const
{
    return std::ranges::any_of(*track, &PitchFrame::manual) || !envelopeEdits.empty() ||
           !fades.empty() || !name.empty() || gainDb != 0 || solo || isInstrument;
}

std::vector<FrameRange> Voice::runsByHand(Voicing voicing) const
{
    PitchTrack marked(track->size());
    std::ranges::transform(*track, marked.begin(), [&](const PitchFrame& frame) {
        return PitchFrame{.voicing = frame.manual && frame.voicing == voicing ? Voicing::Voiced
                                                                              : Voicing::Silent};
    });
    return runsOf(marked, Voicing::Voiced);
}

PitchTracks Side::tracks() const
{
    PitchTracks all;
    for (const Voice& each : voices) {
        all.push_back(each.track.get());
    }
    return all;
}

std::vector<float> Side::gains() const
{
    const bool anySolo = std::ranges::any_of(
        voices, [](const Voice& each) { return each.solo && !each.isInstrument; });
    std::vector<float> all;
    for (const Voice& each : voices) {
        const bool heard =
            !each.isInstrument && each.gainDb > Voice::leastGainDb && (each.solo || !anySolo);
        all.push_back(heard ? static_cast<float>(dbToGain(each.gainDb)) : 0);
    }
    return all;
}

bool Side::hasSinging() const
{
    return std::ranges::any_of(voices, [](const Voice& each) {
        return !each.isInstrument && std::ranges::any_of(*each.track, [](const PitchFrame& frame) {
            return frame.voicing != Voicing::Silent;
        });
    });
}

void Side::setTrack(PitchTrack track)
{
    voice().track = std::make_shared<const PitchTrack>(std::move(track));
}

void Side::addVoice()
{
    if (voices.size() >= mostVoices) {
        throw Error("A side has no more than " + std::to_string(mostVoices) + " voices.");
    }
    voices.push_back({std::make_shared<const PitchTrack>(track().size()), false});
}

void Side::exchangeFrames(std::size_t other, FrameRange frames, FrameRange vouched)
{
    PitchTrack mine = track();
    PitchTrack theirs = *voices.at(other).track;
    frames = frames.within({0, std::min(std::ssize(mine), std::ssize(theirs))});
    for (Index i = frames.begin; i < frames.end; ++i) {
        std::swap(mine[i], theirs[i]);
    }
    for (PitchTrack* each : {&mine, &theirs}) {
        applyPatch(*each, acceptFrames(*each, vouched));
    }
    setTrack(std::move(mine));
    voices[other].track = std::make_shared<const PitchTrack>(std::move(theirs));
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

Side Side::with(const Settings& changed, const LazyAudio& audio, const Wow& wow) const
{
    Side next = with(changed);
    if (differIn(std::array{sourceFromSetting, sourceToSetting}, settings, changed)) {
        const double speed = settings.number(speedSetting);
        const double from =
            (changed.number(sourceFromSetting) - settings.number(sourceFromSetting)) / speed;
        next = next.part(from, audio.seconds() * changed.number(speedSetting) / speed, audio.rate);
    }
    const double ratio = changed.number(speedSetting) / settings.number(speedSetting);
    next = ratio != 1 ? next.retimed(TimeMap::ofSpeed(ratio), audio) : next.fitted(audio);
    const bool steadied = changed.is(wowSetting, "auto");
    const bool wasSteadied = settings.is(wowSetting, "auto");
    const double newer =
        changed.number(repairVersionSetting) - settings.number(repairVersionSetting);
    return wow && (steadied != wasSteadied || (steadied && newer != 0))
               ? next.retimed(TimeMap::ofWow(wow, steadied && (!wasSteadied || newer > 0)), audio)
               : next;
}

Side Side::part(double fromSeconds, double seconds, int rate) const
{
    const auto isOutside = [&](const auto& work) {
        return work.toSeconds < fromSeconds || work.fromSeconds > fromSeconds + seconds;
    };
    Side next = *this;
    std::erase_if(next.repairs, isOutside);
    std::erase_if(next.markers, isOutside);
    for (Voice& voice : next.voices) {
        std::erase_if(voice.fades, isOutside);
        std::erase_if(voice.envelopeEdits, isOutside);
    }
    for (const Setting& upper : allSettings()) {
        if (upper.isTime && upper.exceeds != nullptr &&
            isOutside(
                Marker{settings.numberOr(*upper.exceeds, 0), settings.numberOr(upper, INFINITY)})) {
            next.settings.set(upper, upper.initial);
            next.settings.set(*upper.exceeds, upper.exceeds->initial);
        }
    }
    next = next.retimed(TimeMap::ofStart(fromSeconds), seconds, frameAt(seconds) + 1, rate);
    // No person has seen what the side gains at either end.
    const FrameRange known{frameAt(-fromSeconds), frameAt(-fromSeconds) + std::ssize(track())};
    for (Voice& voice : next.voices) {
        PitchTrack frames = *voice.track;
        for (Index i = 0; i < std::ssize(frames); ++i) {
            frames[i] = known.contains(i) ? frames[i] : PitchFrame();
        }
        voice.track = std::make_shared<const PitchTrack>(std::move(frames));
    }
    return next;
}

Side Side::retimed(const TimeMap& map, const LazyAudio& audio) const
{
    return retimed(map, audio.seconds(), frameCount(audio), audio.rate);
}

Side Side::retimed(const TimeMap& map, double seconds, Index frames, int rate) const
{
    const auto moved = [&](double time) { return std::max(map.forward(time), 0.0); };
    const auto moveSpan = [&](auto& work) {
        const double from = moved(work.fromSeconds);
        const double to = moved(work.toSeconds);
        // One that has moved to before the start keeps its length.
        work.toSeconds = to > from ? to : work.toSeconds - work.fromSeconds;
        work.fromSeconds = from;
    };
    Side next = *this;
    for (Voice& voice : next.voices) {
        voice.track =
            std::make_shared<const PitchTrack>(recitar::retimed(*voice.track, map, frames, rate));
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
    moveTimes(next.settings, moved, seconds);
    return next;
}

Side Side::fitted(const LazyAudio& audio) const
{
    Side next = *this;
    for (Voice& voice : next.voices) {
        voice.track = std::make_shared<const PitchTrack>(fitTrack(*voice.track, audio));
    }
    return next;
}

Side Side::adopting(std::span<const PitchAnalysis> proposal) const
{
    Side next = *this;
    const std::vector<PitchAnalysis> ordered =
        proposal.size() > 1 ? inOrderOf(tracks(), proposal) : std::vector<PitchAnalysis>();
    proposal = ordered.empty() ? proposal : ordered;
    if (voices.front().pending) {
        while (next.voices.size() > proposal.size() && !next.voices.back().isWorkedOn()) {
            next.voices.pop_back();
        }
        next.voices.resize(std::max(next.voices.size(), proposal.size()));
        next.chosen = std::min(chosen, next.voices.size() - 1);
    }
    const std::size_t frames = proposal.front().track.size();
    for (std::size_t i = 0; i < next.voices.size(); ++i) {
        if (Voice& each = next.voices[i]; std::exchange(each.pending, false)) {
            each.track = std::make_shared<const PitchTrack>(keepManualFrames(
                i < proposal.size() ? proposal[i].track : PitchTrack(frames), *each.track));
        }
    }
    return next;
}

} // namespace recitar
