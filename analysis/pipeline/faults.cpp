#include "analysis/pipeline/faults.h"

#include "analysis/base/text.h"
#include "analysis/base/versions.h"
#include "analysis/pipeline/graph/graph.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/track/wow/drift.h"
#include "analysis/track/wow/speed_curve.h"

namespace recitar {

namespace {

/// Walls whose noise differs by less are alike.
constexpr double leastWallDb = 3;

Wow speedUnder(const Settings& settings, const LazyAudio& audio, const Progress& progress)
{
    return measureSpeed(audio, static_cast<int>(settings.number(repairVersionSetting)), progress);
}

} // namespace

std::string describe(const Wow& wow)
{
    std::string text;
    const auto add = [&](const std::string& part) { text += (text.empty() ? "" : " and ") + part; };
    if (wow.hz > 0) {
        add("wow of " + formatNumber(100 * wow.depth(), 1) + " % at " +
            formatNumber(60 * wow.hz, 0) + " rpm");
    }
    if (wow.flutterHz > 0) {
        add("flutter of " + formatNumber(100 * wow.flutterDepth(), 1) + " % at " +
            formatNumber(wow.flutterHz, 1) + " Hz");
    }
    if (!wow.drift.empty()) {
        const auto [slowest, fastest] = std::ranges::minmax(wow.drift);
        add("a drift of " + formatNumber(centsBetween(1 + slowest, 1 + fastest), 0) + " cents");
    }
    return text;
}

std::vector<std::string> faultsFound(const Recording& recording, const SourceInfo& info,
                                     const Wow& wow)
{
    std::vector<std::string> found = describe(recording.findings());
    if (const double delay = info.channelDelaySeconds; delay != 0) {
        found.push_back(std::string("the ") + (delay > 0 ? "right" : "left") + " channel " +
                        formatNumber(1000 * std::abs(delay), 2) + " ms late");
    }
    if (const double db = info.leftWallExcessDb.value_or(0); std::abs(db) >= leastWallDb) {
        found.push_back(formatNumber(std::abs(db), 0) + " dB more noise on the " +
                        (db > 0 ? "left" : "right") + " wall");
    }
    if (wow) {
        found.push_back(describe(wow) + (info.wow ? ", taken out" : ", left in"));
    }
    return found;
}

Wow wowOf(const LazyAudio& audio, const SourceInfo& info, const Settings& settings,
          const Progress& progress)
{
    return settings.is(wowSetting, "auto") ? info.wow : speedUnder(settings, audio, progress);
}

Wow wowBetween(const Settings& before, const Transfer& transfer, const Progress& progress)
{
    const Settings& now = transfer.readWith;
    if (before.text(wowSetting) != now.text(wowSetting)) {
        return now.is(wowSetting, "auto") ? transfer.info.wow
                                          : speedUnder(before, transfer.audio, progress);
    }
    if (now.is(wowSetting, "off") || !differIn({&repairVersionSetting, 1}, before, now)) {
        return {};
    }
    // Both versions take out the wow, and flutter moves nothing far.
    const Wow newer = now.number(repairVersionSetting) == 1
                          ? speedUnder(before, transfer.audio, progress)
                          : transfer.info.wow;
    return {.stepSeconds = newer.stepSeconds, .drift = newer.drift, .driftLeads = newer.driftLeads};
}

std::optional<SideTuning> tuningOf(const Graph& tracked, double referenceHz,
                                   const Progress& progress)
{
    // What the voice leaves behind of itself lies further below it.
    constexpr float leastShare = 0.003F;
    const auto energyOf = [](const Audio& audio) {
        return dot(audio.samples, audio.samples.data());
    };
    const Audio band =
        readWhole(tracked.sound(output::instruments, progress.quiet()), progress.part(0, 0.8));
    const std::optional<Tuning> ofBand =
        energyOf(band) > leastShare * energyOf(tracked.audio())
            ? tuningOf(findHeldPartials(band, partialWindowSeconds, progress.part(0.8, 1)),
                       referenceHz)
            : std::nullopt;
    const std::optional<Tuning> ofSinger = tuningOf(tracked.track(), referenceHz);
    if (ofBand && (ofBand->reliable() || !ofSinger)) {
        return SideTuning{*ofBand, true};
    }
    return ofSinger ? std::optional(SideTuning{*ofSinger, false}) : std::nullopt;
}

} // namespace recitar
