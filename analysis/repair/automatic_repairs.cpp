#include "analysis/repair/automatic_repairs.h"

#include "analysis/base/versions.h"
#include "analysis/repair/bursts/cracks.h"
#include "analysis/repair/bursts/gaps.h"
#include "analysis/repair/bursts/needle.h"
#include "analysis/repair/floor/floor_estimation.h"
#include "analysis/repair/locked_groove.h"
#include "analysis/repair/sides.h"
#include "analysis/repair/steady/steady_noise.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/signal/resample.h"
#include "analysis/signal/spectrum.h"

namespace recitar {
namespace {

constexpr int leastVoiceRate = 14000;
/// A shorter burst is a click, which stays if clicks are to stay.
constexpr double clickSeconds = 0.003;
/// Review offers no damage that is further below the loud passages, and only so much a minute.
constexpr float faintestDamageDb = -15;
constexpr Index mostDamageInMinute = 8;

SampleRange noiseSpan(const LazyAudio& audio, const Settings& settings)
{
    checkRange(noiseToSetting, settings, audio.seconds());
    return SampleRange{audio.sampleAt(settings.numberOr(noiseFromSetting, 0)),
                       audio.sampleAt(settings.numberOr(noiseToSetting, audio.seconds()))}
        .within(audio.range());
}

struct Edge {
    Index sample;
    int inwards;
};

/// Where a side meets silence.
std::vector<Edge> edgesOf(const std::vector<SampleRange>& sides, Index length)
{
    std::vector<Edge> edges;
    for (std::size_t i = 0; i < sides.size(); ++i) {
        if (sides[i].begin > (i > 0 ? sides[i - 1].end : 0)) {
            edges.push_back({sides[i].begin, 1});
        }
        if (sides[i].end < (i + 1 < sides.size() ? sides[i + 1].begin : length)) {
            edges.push_back({sides[i].end, -1});
        }
    }
    return edges;
}

/// The mean squares of the quietest moments that are not digital silence, and of the loud ones.
struct Powers {
    float quiet = INFINITY;
    float loud = 1;
};

Powers powersOf(const LazyAudio& audio, const std::vector<SampleRange>& sides)
{
    const Index length = audio.sampleAt(0.05);
    std::vector<float> powers;
    for (const SampleRange side : sides) {
        for (Index first = side.begin; first + length <= side.end; first += length) {
            const std::vector<float> part =
                audio.read(audio.range().within({first, first + length}), {}).samples;
            powers.push_back(dot(part, part.data()) / static_cast<float>(length));
        }
    }
    std::erase(powers, 0.0F);
    return powers.empty() ? Powers() : Powers{quantile(powers, 0.05), quantile(powers, 0.9)};
}

/// From 300 to 4000 Hz and against the loud passages, the floor of 26 old records lay above -35 dB,
/// and that of clean solo singers and instruments below -40 dB.
constexpr float cleanBelowDb = -39;
/// Even a transfer that has been denoised has this much, so a sound with less has no groove to
/// lock.
constexpr float faintestGrooveDb = -55;

float floorAgainstLoudDb(const LazyAudio& audio, const NoiseFloor& noise)
{
    constexpr int stepHz = 50;
    const Index length = audio.sampleAt(0.1);
    std::vector<float> powers;
    std::vector<float> floors;
    for (Index first = 0; first < audio.size(); first += length) {
        const std::vector<float> part =
            audio.read(audio.range().within({first, first + length}), {}).samples;
        powers.push_back(dot(part, part.data()) / static_cast<float>(part.size()));
        float& floor = floors.emplace_back();
        for (int hz = 300; hz < std::min(4000, audio.rate / 2); hz += stepHz) {
            floor += 2 * stepHz * noise.at(static_cast<double>(first) / audio.rate, hz);
        }
    }
    return powers.empty() ? floorDb
                          : powerToDb(quantile(floors, 0.5) / (quantile(powers, 0.9) + 1e-12F));
}

void bridgeGaps(AutomaticRepairs& repairs, std::span<const MissingSamples> missing,
                const Progress& progress)
{
    using enum MissingSamples::Kind;
    repairs.gaps = Patches(gapPatches(repairs.audio, missing, progress));
    for (std::size_t number = 0; const Excerpt& patch : repairs.gaps.all()) {
        repairs.marks.push_back({RepairMark::Kind::Gap, patch.range(), number++});
    }
    Findings& findings = repairs.findings;
    findings.dropouts = std::ranges::count(missing, Dropout, &MissingSamples::kind);
    findings.wrappedPeaks = std::ranges::count(missing, Wrapped, &MissingSamples::kind);
    findings.clippedPeaks = std::ssize(missing) - findings.dropouts - findings.wrappedPeaks;
}

/// Undoes the declicker's work on the clicks that start within `span`.
void keepClicks(AutomaticRepairs& repairs, SampleRange span)
{
    const SampleRange wide = span.widened(repairs.audio.rate / 200);
    Excerpt change(wide);
    repairs.clicks.removeFrom(change);
    repairs.clicks.drop(span);
    Excerpt left(wide);
    repairs.clicks.removeFrom(left);
    subtract(change, left);
    subtract(repairs.voiceBand, change, repairs.audio.rate);
}

void mendThumps(AutomaticRepairs& repairs, const LazyAudio& sound,
                const std::vector<SampleRange>& sides, Powers powers, int version,
                const Progress& progress)
{
    std::vector<Excerpt> patches;
    const auto add = [&](Excerpt patch, RepairMark::Kind kind, SampleRange span) {
        subtract(repairs.voiceBand, patch, sound.rate);
        repairs.marks.push_back({kind, span, patches.size()});
        patches.push_back(std::move(patch));
    };
    std::vector<double> edgeSeconds;
    for (const auto [sample, inwards] : edgesOf(sides, sound.length)) {
        edgeSeconds.push_back(static_cast<double>(sample) / sound.rate);
        if (const std::optional<Excerpt> patch = needlePatch(sound, sample, inwards, version)) {
            add(*patch, RepairMark::Kind::Needle, patch->range());
            repairs.findings.needleSeconds.push_back(edgeSeconds.back());
        }
    }
    repairs.thumps = Patches(patches);
    std::vector<Burst> bursts =
        burstsBeside(repairs.clicks, repairs.voiceBand, sound.rate, progress.part(0, 0.5));
    std::erase_if(bursts, [&](const Burst& burst) {
        return !repairs.clickThresholdDb && burst.coreSeconds < clickSeconds;
    });
    Cracks cracks =
        judgeBursts(std::move(bursts), edgeSeconds, powerToDb(powers.quiet / powers.loud), version);
    const auto spanOf = [&](const Burst& burst) {
        return SampleRange{repairs.audio.sampleAt(burst.fromSeconds),
                           repairs.audio.sampleAt(burst.toSeconds)};
    };
    for (const Burst& stroke : cracks.strokes) {
        keepClicks(repairs, spanOf(stroke).widened(sound.rate / 1000));
    }
    std::ranges::sort(cracks.mended, {}, &Burst::fromSeconds);
    for (std::size_t i = 0; const Excerpt& patch : crackPatches(
                                sound, repairs.clicks, cracks.mended, progress.part(0.5, 1))) {
        add(patch, RepairMark::Kind::Crack, spanOf(cracks.mended[i++]));
    }
    repairs.thumps = Patches(std::move(patches));
    repairs.findings.cracks = std::ssize(cracks.mended);
    repairs.findings.crackRuns = std::move(cracks.runs);
    for (const Burst& burst : cracks.doubtful) {
        if (burst.size > faintestDamageDb) {
            repairs.damageLeft.push_back({spanOf(burst), burst.size});
        }
    }
    std::ranges::stable_sort(repairs.damageLeft, std::greater{}, &Damage::levelDb);
    repairs.damageLeft.resize(
        std::min(std::ssize(repairs.damageLeft),
                 mostDamageInMinute * ceilDivide(sound.length, Index{60} * sound.rate)));
}

} // namespace

AutomaticRepairs::AutomaticRepairs(StoredAudio source, std::span<const MissingSamples> missing,
                                   const Settings& settings, const Progress& progress)
    : audio(std::move(source))
{
    const LazyAudio sound{audio.rate, audio.size(),
                          [this](SampleRange span, const Progress&) { return cleaned(span); }};
    const std::vector<SampleRange> sides = sidesOf(audio, progress.part(0, 0.05));
    const auto version = static_cast<int>(settings.number(repairVersionSetting));
    if (settings.isOn(gapsSetting)) {
        bridgeGaps(*this, missing, progress.quiet());
    }
    steadyNoise = findSteadyNoise(audio, sides, settings, findings, progress.part(0.05, 0.2));
    if (settings.isOn(humSetting) && version > 1) {
        tones = Tones(sound, sides, progress.quiet());
        findings.tonesHz = tones.frequencies();
    }
    const Powers powers = version > 1 ? powersOf(audio, sides) : Powers();
    if (!settings.is(declickSetting, "off")) {
        clickThresholdDb = settings.numberOr(declickSetting, 0);
        clicks = Clicks(sound, *clickThresholdDb, progress.part(0.2, 0.55), powers.quiet);
    }
    LowBand band = lowBandOf(sound, leastVoiceRate, progress.part(0.55, 0.65));
    voiceBand = {band.decimation, band.rate, std::move(band.samples)};
    if (settings.isOn(cracksSetting)) {
        mendThumps(*this, sound, sides, powers, version, progress.part(0.65, 0.8));
    }
    findings.clicks = clicks.count();
    for (std::size_t number = 0; const Excerpt& click : clicks.all()) {
        marks.push_back({RepairMark::Kind::Click, click.range(), number++});
    }
    std::ranges::stable_sort(marks, {}, [](const RepairMark& mark) { return mark.span.begin; });

    const std::vector measured = settings.isOn(sidesSetting) ? sides : std::vector{audio.range()};
    for (std::size_t i = 1; i < measured.size(); ++i) {
        findings.joinSeconds.push_back(static_cast<double>(measured[i].begin) / audio.rate);
    }
    floors = floorsOfSides(sound.read, audio, measured,
                           static_cast<int>(settings.number(modelsVersionSetting)),
                           progress.part(0.8, 0.95));
    if (!settings.is(noiseFromSetting, "auto") || !settings.is(noiseToSetting, "auto")) {
        floors.noise = measureNoise(sound.read, noiseSpan(audio, settings), audio.rate);
    }
    const float noiseDb = floorAgainstLoudDb(audio, floors.noise);
    findings.surfaceNoise = noiseDb > cleanBelowDb;
    if (version > 1 && noiseDb > faintestGrooveDb) {
        findings.lockedGrooves = findLockedGrooves(voiceBand, progress.quiet());
    }
    groove = measureGroove(sound, floors.noise, sides, progress.part(0.95, 1));
    findings.wornGroove = groove.worn();
    progress.report(1);
}

Excerpt AutomaticRepairs::cleaned(SampleRange span) const
{
    Excerpt excerpt = audio.read(span, {});
    gaps.removeFrom(excerpt);
    removeSteadyNoise(excerpt);
    clicks.removeFrom(excerpt);
    thumps.removeFrom(excerpt);
    return excerpt;
}

void AutomaticRepairs::removeSteadyNoise(Excerpt& excerpt) const
{
    const SampleRange inside = excerpt.range().within(audio.range());
    steadyNoise.removeFrom(excerpt, inside);
    tones.removeFrom(excerpt, inside);
}

const Excerpt& AutomaticRepairs::patchOf(const RepairMark& mark) const
{
    return mark.kind == RepairMark::Kind::Click ? clicks.all()[mark.number]
           : mark.kind == RepairMark::Kind::Gap ? gaps.all()[mark.number]
                                                : thumps.all()[mark.number];
}

void subtract(VoiceBand& band, const Excerpt& patch, int rate)
{
    if (patch.samples.empty()) {
        return;
    }
    // Longer than the resampler's filter.
    constexpr Index margin = 128;
    const Range span =
        Range{patch.start / band.decimation, patch.range().end / band.decimation + 1}.widened(
            margin);
    const std::vector<float> made =
        resample(shifted(readerOf(patch.samples), span.begin * band.decimation - patch.start),
                 span.size() * band.decimation, rate, band.rate);
    const Range inside = span.within({0, std::ssize(band.samples)});
    for (Index n = inside.begin; n < inside.end; ++n) {
        band.samples[n] -= made[n - span.begin];
    }
}

} // namespace recitar
