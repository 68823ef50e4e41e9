#include "analysis/repair/recording.h"

#include "analysis/base/error.h"
#include "analysis/base/versions.h"
#include "analysis/io/audio/transfer/gap_finder.h"
#include "analysis/repair/automatic_repairs.h"
#include "analysis/repair/hand/hand_patch.h"
#include "analysis/signal/storage/recent_excerpts.h"

namespace recitar {
namespace {

/// No automatic repair marks a longer span.
constexpr double longestMarkSeconds = 1.2;

SampleRange spanOf(const HandRepair& repair, const LazyAudio& audio)
{
    const Index first = audio.sampleAt(repair.fromSeconds);
    return {first, std::max(audio.sampleAt(repair.toSeconds), first + 1)};
}

} // namespace

std::vector<Setting> recordingSettings()
{
    return {rumbleSetting,    humSetting,     declickSetting,       cracksSetting, sidesSetting,
            noiseFromSetting, noiseToSetting, modelsVersionSetting, gapsSetting};
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): it is released.
Recording::Recording(std::shared_ptr<const Audio> audio, const Settings& settings,
                     const Progress& progress)
    : Recording(audio,
                settings.isOn(gapsSetting) ? missingIn(*audio) : std::vector<MissingSamples>(),
                settings, progress)
{
}

Recording::Recording(const StoredAudio& audio, const std::vector<MissingSamples>& missing,
                     const Settings& settings, const Progress& progress)
    : m_automatic(std::make_shared<const AutomaticRepairs>(audio, missing, settings, progress)),
      m_recent(std::make_shared<RecentExcerpts>()),
      m_modelsVersion(static_cast<int>(settings.number(modelsVersionSetting))),
      m_voiceBand(m_automatic, &m_automatic->voiceBand)
{
}

Recording Recording::withRepairs(const HandRepairs& repairs, const Progress& progress,
                                 const WallReader& wallOf) const
{
    Recording made = *this;
    const std::size_t same = std::ranges::mismatch(repairs, m_repairs).in1 - repairs.begin();
    made.m_repairs.resize(same);
    made.m_patches.resize(same);
    for (const HandRepair& repair : std::span(repairs).subspan(same)) {
        progress.check();
        checkRepair(repair);
        made.m_patches.push_back(
            std::make_shared<const Excerpt>(made.patchFor(repair, wallOf, progress.quiet())));
        made.m_repairs.push_back(repair);
    }
    if (repairs.empty()) {
        made.m_voiceBand = {m_automatic, &m_automatic->voiceBand};
        return made;
    }
    const bool adds = same == m_repairs.size();
    auto band = std::make_shared<VoiceBand>(adds ? voiceBand() : m_automatic->voiceBand);
    for (const auto& patch : std::span(made.m_patches).subspan(adds ? same : 0)) {
        subtract(*band, *patch, rate());
    }
    made.m_voiceBand = std::move(band);
    return made;
}

Recording Recording::withoutInVoiceBand(LazyAudio::Reader sound) const
{
    Recording made = *this;
    made.m_takenOut.push_back(std::move(sound));
    return made;
}

Excerpt Recording::inVoiceBand(SampleRange span) const
{
    Excerpt excerpt(voiceBand().samples, span);
    for (const LazyAudio::Reader& read : m_takenOut) {
        subtract(excerpt, read(span, {}));
    }
    return excerpt;
}

Excerpt Recording::patchFor(const HandRepair& repair, const WallReader& wallOf,
                            const Progress& progress) const
{
    using enum HandRepair::Kind;
    const LazyAudio sound{rate(), recorded().size(),
                          [&](SampleRange span, const Progress&) { return cleaned(span); }};
    const SampleRange span = spanOf(repair, recorded());
    if (repair.kind == Accept || repair.kind == CutOut || span.within(sound.range()).empty()) {
        return {};
    }
    if (repair.kind != LeftWall && repair.kind != RightWall) {
        return repair.kind == TakeBack ? takenBackIn(span) : handPatch(sound, repair);
    }
    if (!wallOf) {
        throw Error("a span is to be taken from one groove wall, but there is only one channel");
    }
    const LazyAudio wall = wallOf(repair.kind == LeftWall ? 0 : 1, progress);
    const auto steadied = [&](SampleRange part, const Progress& own) {
        Excerpt excerpt = wall.read(part, own);
        m_automatic->removeSteadyNoise(excerpt);
        return excerpt;
    };
    return wallPatch(sound, {wall.rate, wall.length, steadied}, span,
                     m_automatic->clickThresholdDb);
}

Excerpt Recording::takenBackIn(SampleRange span) const
{
    const std::vector<RepairMark> marks = marksIn(span);
    SampleRange changed;
    for (const RepairMark& mark : marks) {
        changed = changed.joined(m_automatic->patchOf(mark).range());
    }
    Excerpt patch(changed);
    for (const RepairMark& mark : marks) {
        subtract(patch, m_automatic->patchOf(mark));
    }
    return patch;
}

const Audio& Recording::audio() const
{
    return *m_automatic->audio.inMemory();
}

const LazyAudio& Recording::recorded() const
{
    return m_automatic->audio;
}

Excerpt Recording::cleaned(SampleRange span) const
{
    Excerpt excerpt = m_automatic->cleaned(span);
    for (const auto& patch : m_patches) {
        subtract(excerpt, *patch);
    }
    return excerpt;
}

const NoiseFloor& Recording::noiseFloor() const
{
    return m_automatic->floors.noise;
}

const NoiseFloor& Recording::background() const
{
    return m_automatic->floors.background;
}

const Groove& Recording::groove() const
{
    return m_automatic->groove;
}

const Findings& Recording::findings() const
{
    return m_automatic->findings;
}

bool Recording::touchedBy(SampleRange span, bool takingBackOnly) const
{
    return std::ranges::any_of(m_repairs, [&](const HandRepair& repair) {
        return (!takingBackOnly || repair.kind == HandRepair::Kind::TakeBack) &&
               !spanOf(repair, recorded()).within(span).empty();
    });
}

std::vector<RepairMark> Recording::marksIn(SampleRange span) const
{
    const std::vector<RepairMark>& all = m_automatic->marks;
    const auto start = [](const RepairMark& mark) { return mark.span.begin; };
    std::vector<RepairMark> marks;
    std::copy_if(std::ranges::lower_bound(all, span.begin - recorded().sampleAt(longestMarkSeconds),
                                          {}, start),
                 std::ranges::lower_bound(all, std::max(span.begin, span.end), {}, start),
                 std::back_inserter(marks), [&](const RepairMark& mark) {
                     return mark.span.end > span.begin && !touchedBy(mark.span, true);
                 });
    return marks;
}

std::vector<Damage> Recording::damageLeft() const
{
    std::vector<Damage> left = m_automatic->damageLeft;
    std::erase_if(left, [&](const Damage& damage) { return touchedBy(damage.span, false); });
    return left;
}

} // namespace recitar
