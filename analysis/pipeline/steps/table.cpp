#include "analysis/pipeline/steps/table.h"

#include "analysis/base/versions.h"
#include "analysis/envelope/estimator.h"
#include "analysis/finish/bed.h"
#include "analysis/finish/cut.h"
#include "analysis/finish/equaliser.h"
#include "analysis/finish/horn/settings.h"
#include "analysis/finish/room.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/steps/makers.h"
#include "analysis/pitch/trackers.h"
#include "analysis/restore/harmonic/engine.h"
#include "analysis/restore/miller/settings.h"
#include "analysis/restore/stems.h"
#include "analysis/transform/transformation.h"

namespace recitar {
namespace {

template <const Setting* Which>
bool isChanged(const Settings& settings)
{
    return !settings.is(*Which, Which->initial);
}

template <const Setting* Gain>
bool isHeard(const Settings& settings)
{
    return !settings.is(*Gain, "off");
}

template <const Setting* File>
bool isBlendedIn(const Settings& settings)
{
    return isChanged<File>(settings) && !settings.isOn(transform::bypassSetting);
}

bool isFirstHorn(const Settings& settings)
{
    return settings.number(hornVersionSetting) == 1;
}

bool isLearnedHorn(const Settings& settings)
{
    return !isFirstHorn(settings);
}

/// Some outputs or inputs, and then one for each voice.
template <typename Name = OutputName>
std::vector<Name> andEach(std::vector<Name> names, const output::EachVoice& each)
{
    names.insert(names.end(), each.begin(), each.end());
    return names;
}

// NOLINTNEXTLINE(readability-function-size): it is one table.
std::vector<Step> makeTable()
{
    using namespace output;
    using transform::crossFileSetting;
    using transform::morphFileSetting;
    const Step::Input heardAccompaniment{cleared, isHeard<&accompanimentSetting>};
    const Step::Input heardSurface{surface, isHeard<&surfaceSetting>};
    const Step::Input heardAddedToVoice{addedToVoice, isHeard<&voiceSetting>};
    const Step::Input heardAddedToAccompaniment{addedToAccompaniment,
                                                isHeard<&accompanimentSetting>};
    const std::vector invented{extendSetting, extendLowSetting, extendHighSetting, amountSetting,
                               hornVersionSetting};
    std::vector<Step> table{
        {.outputs = {transfer},
         .settings = transferSettings(),
         .make = step::transfer,
         .sideKey = step::transferKey},
        {.outputs = {original}, .inputs = {transfer}, .make = step::original},
        {.outputs = {repaired},
         .inputs = {transfer},
         .settings =
             together({recordingSettings(), {&speedSetting, 1}, {&repairVersionSetting, 1}}),
         .make = step::automaticRepairs},
        {.outputs = {recording},
         .inputs = {repaired},
         .make = step::handRepairs,
         .sideKey = step::repairsKey,
         .invents = step::repairsNotice},
        {.outputs = {proposal},
         .inputs = {recording},
         .settings = pitchSettings(),
         .make = step::tracker},
        {.outputs = {voices},
         .inputs = {transfer},
         .settings = pitchSettings(),
         .make = step::voices,
         .sideKey = step::voicesKey,
         .invents = step::tracksNotice},

        {.outputs = {fades},
         .inputs = {transfer},
         .make = step::fades,
         .sideKey = step::fadesKey,
         .invents = step::fadesNotice},
        {.outputs = {shaping},
         .inputs = {transfer},
         .make = step::shaping,
         .sideKey = step::shapingKey},
        {.outputs = {chosenTrack},
         .inputs = {transfer},
         .settings = pitchSettings(),
         .make = step::chosenTrack,
         .sideKey = step::chosenTrackKey},
        {.outputs = {output::predictionError},
         .inputs = {recording},
         .make = step::predictionError},
        {.outputs = {output::pitchMarks},
         .inputs = {output::predictionError, chosenTrack},
         .make = step::pitchMarks},

        {.outputs = andEach({voice}, voiceApart),
         .inputs = {recording, voices, fades},
         .settings = together({engineSettings(), envelopeSettings()}),
         .make = step::engine,
         .when = [](const Settings& now) { return &engineOf(now) != &subtractedEngine(); },
         .otherwise = andEach({separated}, separatedApart),
         .invents =
             [](const Side& side) {
                 return isChanged<&miller::extensionSetting>(side.settings)
                            ? "the voice above " + side.settings.text(miller::extensionSetting) +
                                  " Hz is synthetic"
                            : "";
             }},
        {.outputs = andEach({separated, instruments}, separatedApart),
         .inputs = {recording, voices},
         .settings = {harmonicModelSetting, surfaceModelSetting, wearSetting},
         .make = step::separator},
        {.outputs = {accompaniment, surface},
         .inputs = {recording, separated, instruments},
         .settings = {reductionSetting},
         .make = step::hiss},

        {.outputs = andEach({shaped}, shapedApart),
         .inputs = andEach<Step::Input>({voices, shaping, voice}, voiceApart),
         .make = step::shape,
         .invents = step::shapingNotice},
        {.outputs = {output::horn},
         .inputs = {repaired},
         .settings = together({versionSettings}),
         .make = step::measureHorn},
        {.outputs = {flattened},
         .inputs = {shaped, resonances},
         .settings = {flattenSetting},
         .make = step::flatten,
         .when = isChanged<&flattenSetting>,
         .otherwise = {shaped}},
        {.outputs = {resonances},
         .inputs = {output::horn,
                    {referenceHorn,
                     [](const Settings& now) { return !hornReferenceOf(now).empty(); }}},
         .make = step::resonances},
        {.outputs = {referenceHorn},
         .settings = together({{&hornReferenceSetting, 1}, versionSettings}),
         .make = step::measureReference},
        {.outputs = {addedToVoice},
         .inputs = andEach<Step::Input>({voices,
                                         {shaping, isLearnedHorn},
                                         {output::horn, isFirstHorn},
                                         {recording, isLearnedHorn},
                                         {colour, isLearnedHorn},
                                         {tone, isLearnedHorn},
                                         shaped},
                                        shapedApart),
         .settings = invented,
         .make = step::extendVoices,
         .when = isChanged<&extendSetting>,
         .invents = [](const Side&) -> std::string {
             return "harmonics outside the recorded band are synthetic";
         }},
        {.outputs = {addedToAccompaniment},
         .inputs = {instruments, recording, colour, tone},
         .settings = invented,
         .make = step::extendAccompaniment,
         .when = [](const Settings& now) { return now.isOn(extendSetting) && isLearnedHorn(now); },
         .invents = [](const Side&) -> std::string {
             return "the accompaniment outside the recorded band is synthetic";
         }},
        {.outputs = {cleared},
         .inputs = {accompaniment, instruments, separated, recording, tone},
         .settings = {clearSetting, amountSetting},
         .make = step::clear,
         .when = isChanged<&clearSetting>,
         .otherwise = {accompaniment}},
        {.outputs = {colour}, .inputs = {repaired}, .make = step::colour},
        {.outputs = {tone},
         .inputs = {colour},
         .settings = {toneSetting, amountSetting, lowEdgeSetting, highEdgeSetting},
         .make = step::tone},
        {.outputs = {mix},
         .inputs = {{flattened, isHeard<&voiceSetting>},
                    heardAddedToVoice,
                    heardAccompaniment,
                    heardAddedToAccompaniment,
                    heardSurface,
                    repaired},
         .settings = together({mixSettings(), {&bedSetting, 1}}),
         .make = step::mix,
         .invents = [](const Side& side) -> std::string {
             return isHeard<&bedSetting>(side.settings) ? "synthetic surface noise added" : "";
         }},
        {.outputs = {removed},
         .inputs = {original, {shaped, isHeard<&voiceSetting>}, heardAccompaniment, heardSurface},
         .settings = together({mixSettings(), {&engineSetting, 1}}),
         .make = step::removed},
        {.outputs = {toned},
         .inputs = {mix, tone},
         .make = step::applyTone,
         .when = isChanged<&toneSetting>,
         .otherwise = {mix}},
        {.outputs = {addedInMix},
         .inputs = {heardAddedToVoice, heardAddedToAccompaniment},
         .settings = mixSettings(),
         .make = step::mixAdded,
         .when = isChanged<&extendSetting>},
        {.outputs = {added},
         .inputs = {addedInMix, tone},
         .make = step::applyTone,
         .when =
             [](const Settings& now) { return now.isOn(extendSetting) && now.isOn(toneSetting); },
         .otherwise = {addedInMix}},
        {.outputs = {equalised},
         .inputs = {toned},
         .settings = together({equaliserSettings()}),
         .make = step::equaliser,
         .when = equaliserIsOn,
         .otherwise = {toned}},
        {.outputs = {reverberated},
         .inputs = {equalised},
         .settings = together({roomSettings(), versionSettings}),
         .make = step::room,
         .when = [](const Settings& now) { return !now.is(roomSettings().front(), "off"); },
         .otherwise = {equalised},
         .invents = [](const Side&) -> std::string { return "synthetic reverberation added"; }},

        {.outputs = {music}, .inputs = {repaired}, .make = step::findMusic},
        {.outputs = {cut},
         .inputs = {transfer, {music, cutIsAutomatic}},
         .settings = cutSettings(),
         .make = step::placeCut,
         .sideKey = step::spliceKey,
         .invents = step::spliceNotice},
        {.outputs = {restored}, .inputs = {cut, reverberated}, .make = step::applyCut},
        {.outputs = {voiceStem}, .inputs = {cut, voice}, .make = step::applyCut},
        {.outputs = {accompanimentStem}, .inputs = {cut, accompaniment}, .make = step::applyCut},
        {.outputs = {surfaceStem}, .inputs = {cut, surface}, .make = step::applyCut},

        {.outputs = {transformation},
         .inputs = {transfer,
                    voices,
                    {restored, isChanged<&transform::sourceSetting>},
                    {crossSound, isBlendedIn<&crossFileSetting>},
                    {morphSound, isBlendedIn<&morphFileSetting>},
                    {shaping, isChanged<&transform::sourceSetting>}},
         .settings = together({transformSettings(), envelopeSettings()}),
         .make = step::transformation},
        {.outputs = {crossSound},
         .inputs = {transfer},
         .settings = together({{&crossFileSetting, 1}, versionSettings}),
         .make = std::bind_front(step::secondSound, crossFileSetting)},
        {.outputs = {morphSound},
         .inputs = {transfer},
         .settings = together({{&morphFileSetting, 1}, versionSettings}),
         .make = std::bind_front(step::secondSound, morphFileSetting)},
        {.outputs = {transformedUncut}, .inputs = {transformation}, .make = step::transform},
        // A restoration has been cut and faded before it is transformed.
        {.outputs = {transformed},
         .inputs = {cut, transformedUncut},
         .make = step::applyCut,
         .when = [](const Settings& now) { return now.is(transform::sourceSetting, "original"); },
         .otherwise = {transformedUncut}},
        {.outputs = {stretched},
         .inputs = {transformed, transformation},
         .settings = together({transformSettings(), envelopeSettings()}),
         .make = step::stretch,
         .when = transform::stretches,
         .otherwise = {transformed}},
    };
    for (std::size_t i = 0; i < mostVoices; ++i) {
        table.push_back({.outputs = {voiceStemApart.at(i)},
                         .inputs = {cut, voiceApart.at(i)},
                         .make = step::applyCut});
    }
    return table;
}

/// Adds `last` and the steps that run for it, each after those that it reads.
void addStepsUpTo(const Step* last, const Settings& settings, std::vector<const Step*>& found)
{
    if (last != nullptr && std::ranges::count(found, last) == 0) {
        for (const Step::Input& input : last->inputs) {
            if (input.isRead(settings)) {
                addStepsUpTo(makerOf(input, settings).step, settings, found);
            }
        }
        found.push_back(last);
    }
}

} // namespace

const std::vector<Step>& steps()
{
    static const std::vector<Step> table = makeTable();
    return table;
}

Maker makerOf(OutputName output, const Settings& settings)
{
    for (const Step& step : steps()) {
        const auto found = std::ranges::find(step.outputs, output.name, &OutputName::name);
        if (found != step.outputs.end()) {
            const auto index = static_cast<std::size_t>(found - step.outputs.begin());
            return step.when == nullptr || step.when(settings) ? Maker{&step, index}
                   : index < step.otherwise.size() ? makerOf(step.otherwise[index], settings)
                                                   : Maker();
        }
    }
    return {};
}

bool isStale(OutputName output, const Settings& one, const Settings& other)
{
    return std::ranges::any_of(std::array{&one, &other}, [&](const Settings* settings) {
        std::vector<const Step*> running;
        addStepsUpTo(makerOf(output, *settings).step, *settings, running);
        return std::ranges::any_of(
            running, [&](const Step* step) { return differIn(step->settings, one, other); });
    });
}

std::vector<Setting> settingsBehind(OutputName output, const Settings& settings)
{
    std::vector<const Step*> running;
    addStepsUpTo(makerOf(output, settings).step, settings, running);
    std::vector<Setting> read;
    std::ranges::copy_if(allSettings(), std::back_inserter(read), [&](const Setting& setting) {
        return applies(setting, settings) && std::ranges::any_of(running, [&](const Step* step) {
                   return isAmong(setting, step->settings);
               });
    });
    return read;
}

std::string historyOf(const Step& last, std::string_view holds, const Side& side)
{
    const Settings& settings = side.settings;
    std::vector<const Step*> running;
    addStepsUpTo(&last, settings, running);
    std::string history(holds);
    std::vector<Setting> read;
    for (const Step* step : running) {
        const std::string notice = step->invents != nullptr ? step->invents(side) : "";
        history += notice.empty() ? "" : "; " + notice;
        read.insert(read.end(), step->settings.begin(), step->settings.end());
    }
    return history + historyOfSettings(read, settings);
}

std::string historyOfSettings(std::span<const Setting> which, const Settings& settings)
{
    std::string history;
    for (const Setting& setting : allSettings()) {
        if (setting.kind != Setting::Kind::Path && differIn({&setting, 1}, settings, {}) &&
            isAmong(setting, which) && applies(setting, settings)) {
            history += "; " + std::string(setting.name) + " " + settings.text(setting);
        }
    }
    return history;
}

} // namespace recitar
