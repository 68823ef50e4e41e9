#include "analysis/repair/automatic_repairs.h"

#include "analysis/repair/bursts/cracks.h"
#include "analysis/repair/bursts/needle.h"
#include "analysis/repair/sides.h"
#include "analysis/repair/steady/steady_noise.h"
#include "analysis/signal/resample.h"

namespace recitar {
namespace {

constexpr int leastVoiceRate = 14000;
/// A shorter burst is a click, which stays if clicks are to stay.
constexpr double clickSeconds = 0.003;
/// Review offers no damage that is further below the loud passages, and only so much a minute.
constexpr float faintestDamageDb = -15;
constexpr Index mostDamageInMinute = 8;

SampleRange noiseSpan(const Audio& audio, const Settings& settings)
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

/// Undoes the declicker's work on the clicks that start within `span`.
void keepClicks(AutomaticRepairs& repairs, SampleRange span)
{
    const SampleRange wide = span.widened(repairs.audio->rate / 200);
    Excerpt change(wide);
    repairs.clicks.removeFrom(change);
    repairs.clicks.drop(span);
    Excerpt left(wide);
    repairs.clicks.removeFrom(left);
    subtract(change, left);
    subtract(repairs.voiceBand, change, repairs.audio->rate);
}

void mendThumps(AutomaticRepairs& repairs, const LazyAudio& sound,
                const std::vector<SampleRange>& sides, bool keepsClicks, const Progress& progress)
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
        if (const std::optional<Excerpt> patch = needlePatch(sound, sample, inwards)) {
            add(*patch, RepairMark::Kind::Needle, patch->range());
            repairs.findings.needleSeconds.push_back(edgeSeconds.back());
        }
    }
    repairs.thumps = Patches(patches);
    VoiceBand withRuns = repairs.voiceBand;
    for (const Excerpt& run : runsOfClicks(repairs.clicks, sound.rate)) {
        subtract(withRuns, run, sound.rate);
    }
    std::vector<Burst> bursts = findBursts(withRuns, progress.part(0, 0.5));
    std::erase_if(bursts, [&](const Burst& burst) {
        return keepsClicks && burst.coreSeconds < clickSeconds;
    });
    Cracks cracks = judgeBursts(std::move(bursts), edgeSeconds);
    const auto spanOf = [&](const Burst& burst) {
        return SampleRange{repairs.audio->sampleAt(burst.fromSeconds),
                           repairs.audio->sampleAt(burst.toSeconds)};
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

AutomaticRepairs::AutomaticRepairs(std::shared_ptr<const Audio> source, const Settings& settings,
                                   const Progress& progress)
    : audio(std::move(source))
{
    const LazyAudio sound{audio->rate, audio->size(),
                          [this](SampleRange span, const Progress&) { return cleaned(span); }};
    const std::vector<SampleRange> sides = sidesOf(*audio, progress.part(0, 0.05));
    steadyNoise = findSteadyNoise(*audio, sides, settings, findings, progress.part(0.05, 0.2));
    if (!settings.is(declickSetting, "off")) {
        clicks = Clicks(sound, settings.numberOr(declickSetting, 0), progress.part(0.2, 0.55));
    }
    LowBand band = lowBandOf(sound, leastVoiceRate, progress.part(0.55, 0.65));
    voiceBand = {band.decimation, band.rate, std::move(band.samples)};
    if (settings.isOn(cracksSetting)) {
        mendThumps(*this, sound, sides, settings.is(declickSetting, "off"),
                   progress.part(0.65, 0.8));
    }
    findings.clicks = clicks.count();
    for (std::size_t number = 0; const Excerpt& click : clicks.all()) {
        marks.push_back({RepairMark::Kind::Click, click.range(), number++});
    }
    std::ranges::stable_sort(marks, {}, [](const RepairMark& mark) { return mark.span.begin; });

    const std::vector measured = settings.isOn(sidesSetting) ? sides : std::vector{audio->range()};
    for (std::size_t i = 1; i < measured.size(); ++i) {
        findings.joinSeconds.push_back(static_cast<double>(measured[i].begin) / audio->rate);
    }
    floors = estimateNoiseFloors(sound.read, *audio, measured, progress.part(0.8, 0.95));
    if (!settings.is(noiseFromSetting, "auto") || !settings.is(noiseToSetting, "auto")) {
        floors.noise = measureNoise(sound.read, noiseSpan(*audio, settings), audio->rate);
    }
    groove = measureGroove(sound, floors.noise, sides, progress.part(0.95, 1));
    findings.wornGroove = groove.worn();
    progress.report(1);
}

Excerpt AutomaticRepairs::cleaned(SampleRange span) const
{
    Excerpt excerpt(audio->samples, span);
    steadyNoise.removeFrom(excerpt, span.within(audio->range()));
    clicks.removeFrom(excerpt);
    thumps.removeFrom(excerpt);
    return excerpt;
}

const Excerpt& AutomaticRepairs::patchOf(const RepairMark& mark) const
{
    return mark.kind == RepairMark::Kind::Click ? clicks.all()[mark.number]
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
