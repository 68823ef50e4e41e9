#include "analysis/pipeline/export/exporter.h"

#include "analysis/base/error.h"
#include "analysis/finish/loudness.h"
#include "analysis/io/audio/audio_writer.h"
#include "analysis/io/spool.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/steps/table.h"
#include "analysis/signal/resample.h"

#include <map>
#include <ranges>
#include <utility>

namespace recitar {
namespace {

/// Up to six minutes at 44.1 kHz, the memory is quicker than the disk.
constexpr Index mostSamplesInMemory = 1 << 24;
/// A sound that is quick to read.
struct Rendered {
    LazyAudio audio;
    double peak = 0;
};

Rendered inMemory(Audio audio)
{
    const double peak = peakOf(audio.samples);
    return {lazyAudioOf(std::make_shared<const Audio>(std::move(audio))), peak};
}

std::vector<Rendered> render(const std::vector<ExportFile>& files, SampleRange span,
                             const Progress& progress)
{
    std::vector<Sound> sounds;
    std::ranges::transform(files, std::back_inserter(sounds), &ExportFile::sound);
    const int rate = sounds.front().rate;
    std::vector<Rendered> rendered(files.size());
    if (span.size() * std::ssize(files) <= mostSamplesInMemory) {
        std::vector<Excerpt> whole = readTogether(sounds, span, progress);
        std::ranges::transform(whole, rendered.begin(), [&](Excerpt& made) {
            return inMemory({rate, std::move(made.samples)});
        });
        return rendered;
    }
    std::vector<Spool> spools;
    std::generate_n(std::back_inserter(spools), files.size(),
                    [&] { return Spool(files.front().path); });
    for (Index first = span.begin; first < span.end; first += Spool::batchLength) {
        const SampleRange batch = span.within({first, first + Spool::batchLength});
        const auto made = readTogether(sounds, batch, progress.share(batch, span));
        for (std::size_t i = 0; i < files.size(); ++i) {
            spools[i].append(made[i].samples);
            rendered[i] = {spools[i].sound(rate),
                           std::max(rendered[i].peak, peakOf(made[i].samples))};
        }
    }
    return rendered;
}

/// The samples of a sound that are rendered for its file.
SampleRange spanOf(const Sound& sound)
{
    return sound.cut() ? sound.stretch().placeOf(*sound.cut()) : sound.range();
}

/// What is left out of those, counted from the first.
Splice spliceWithin(const Sound& sound)
{
    return sound.splice().moved([&, whole = spanOf(sound)](SampleRange span) {
        const SampleRange own = sound.stretch().placeOf(span).within(whole);
        return SampleRange{own.begin - whole.begin, own.end - whole.begin};
    });
}

Rendered resampled(const LazyAudio& audio, int rate, const std::filesystem::path& beside,
                   const Progress& progress)
{
    if (audio.length * rate / audio.rate <= mostSamplesInMemory) {
        Audio made{rate, resample(audio.read, audio.length, audio.rate, rate, progress)};
        made.samples.resize(std::max(made.size(), std::min<Index>(audio.length, 1)));
        return inMemory(std::move(made));
    }
    Spool spool(beside);
    double peak = 0;
    resampleInto(
        [&](std::span<const float> made) {
            spool.append(made);
            peak = std::max(peak, peakOf(made));
        },
        audio.read, audio.length, audio.rate, rate, progress);
    return {spool.sound(rate), peak};
}

/// The level of the parts of some exports, or of their other files.
struct Level {
    Levelling levelling;
    double peak = 0; ///< By which the encoder normalises, or keeps from clipping.
};

Level levelOf(std::span<const RenderedExport> together, bool ofParts, const Progress& progress)
{
    std::vector<LazyAudio> own;
    std::vector<LazyAudio> wholes;
    double peak = 0;
    for (const RenderedExport& each : together) {
        wholes.push_back(each.files.back().audio);
        for (const RenderedFile& file : each.files) {
            if (file.isPart == ofParts) {
                own.push_back(file.audio);
                peak = std::max(peak, file.peak);
            }
        }
    }
    const Settings& settings = together.front().settings;
    if (settings.is(loudnessSetting, "off")) {
        return {.peak = peak};
    }
    const auto channels = static_cast<int>(settings.number(exportChannelsSetting));
    return {ofParts ? gainForLoudness(integratedLoudness(wholes, channels, progress),
                                      truePeak(own, progress), settings)
                    : levellingFor(own, settings, progress)};
}

Notes write(const RenderedFile& file, const RenderedExport& whole, const Level& level,
            const Progress& progress)
{
    Settings encoding = whole.settings;
    if (!applies(normaliseSetting, encoding)) {
        encoding.set(normaliseSetting, "off");
    }
    LazyAudio audio = level.levelling.of(file.audio);
    if (level.levelling.ceiling) {
        audio = Spool(file.path).keep(audio, progress.quiet());
    }
    Notes notes = encodeAudio(file.path, audio, level.peak, whole.info,
                              file.history +
                                  historyOfSettings(settingsOfStage(Stage::Export), whole.settings),
                              encoding, progress);
    if (const auto asked = static_cast<int>(encoding.numberOr(exportRateSetting, whole.rate));
        asked != audio.rate) {
        notes.push_back(file.path.string() + ": resampled to " + std::to_string(audio.rate) +
                        " Hz, because the format has no rate of " + std::to_string(asked) + " Hz");
    }
    return notes;
}

} // namespace

SourceInfo infoOf(const Sound& sound, SourceInfo info, const Settings& settings)
{
    const SampleRange cut = sound.cut().value_or(sound.range());
    if (sound.cut()) {
        info = infoOfSpan(std::move(info), cut, sound.rate, settings.number(speedSetting));
    }
    if (const transform::Stretch stretch = sound.stretch(); stretch.ratio != 1) {
        for (Marker& cue : info.cues) {
            for (double* seconds : {&cue.fromSeconds, &cue.toSeconds}) {
                const SampleRange before{cut.begin,
                                         cut.begin + std::llround(*seconds * sound.rate)};
                *seconds = static_cast<double>(stretch.placeOf(before).size()) / sound.rate;
            }
        }
    }
    const Splice splice = spliceWithin(sound);
    for (Marker& cue : info.cues) {
        for (double* seconds : {&cue.fromSeconds, &cue.toSeconds}) {
            const Index sample = std::llround(*seconds * sound.rate);
            *seconds -= static_cast<double>(sample - splice.placeOf(sample)) / sound.rate;
        }
    }
    info.fileRate = info.fileRate > 0 ? info.fileRate : sound.rate;
    return info;
}

RenderedExport renderExport(const std::vector<ExportFile>& files, const SourceInfo& like,
                            const Settings& settings, const Progress& progress)
{
    const Sound& first = files.front().sound;
    const Splice splice = spliceWithin(first);
    if (!splice.omitted().empty() && splice.placeOf(spanOf(first).size()) == 0) {
        throw Error(files.front().path.string() + ": all that it would hold is cut out");
    }
    std::vector<Rendered> sounds = render(files, spanOf(first), progress);
    RenderedExport made{{}, infoOf(first, like, settings), settings, first.rate};
    for (const ExportFile& file : files) {
        Rendered sound = std::move(sounds[made.files.size()]);
        sound = {splice.of(sound.audio), file.peak.value_or(sound.peak)};
        if (const int rate =
                file.path.empty() ? first.rate : outputRate(file.path, first.rate, settings);
            rate != first.rate) {
            // At a rate that was asked for, the peak is what the file will have.
            const double least = settings.is(exportRateSetting, "source") ? sound.peak : 0;
            sound = resampled(sound.audio, rate, file.path, progress.quiet());
            sound.peak = std::max(sound.peak, least);
        }
        made.files.push_back({file.path, file.sound.history, file.isPart,
                              file.leftAlone || file.path.empty(), sound.audio, sound.peak});
    }
    return made;
}

Notes writeExports(std::span<const RenderedExport> together, const Progress& progress)
{
    Notes notes;
    std::map<bool, Level> levels;
    for (Index done = 0; const RenderedExport& each : together) {
        const Progress step = progress.share({done, done + 1}, {0, std::ssize(together)});
        ++done;
        for (const RenderedFile& file :
             each.files | std::views::filter(std::not_fn(&RenderedFile::leftAlone))) {
            if (!levels.contains(file.isPart)) {
                const Level& level = levels[file.isPart] =
                    levelOf(together, file.isPart, progress.quiet());
                const bool shares = file.isPart || together.size() > 1;
                if (const std::string& note = level.levelling.note; !note.empty()) {
                    notes.push_back(file.path.string() +
                                    (shares ? ", with the files that share its gain: " : ": ") +
                                    note);
                }
            }
            std::ranges::move(write(file, each, levels[file.isPart],
                                    &file == &each.files.back() ? step : step.quiet()),
                              std::back_inserter(notes));
        }
    }
    progress.report(1);
    return notes;
}

Notes exportSounds(const std::vector<ExportFile>& files, const SourceInfo& like,
                   const Settings& settings, const Progress& progress)
{
    return writeExports(std::array{renderExport(files, like, settings, progress.part(0, 0.85))},
                        progress.part(0.85, 1));
}

} // namespace recitar
