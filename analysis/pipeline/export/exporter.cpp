#include "analysis/pipeline/export/exporter.h"

#include "analysis/base/error.h"
#include "analysis/finish/loudness.h"
#include "analysis/io/audio/audio_writer.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/export/spool.h"
#include "analysis/pipeline/steps/table.h"
#include "analysis/signal/resample.h"

#include <utility>

namespace recitar {
namespace {

/// Up to six minutes at 44.1 kHz, the memory is quicker than the disk.
constexpr Index mostSamplesInMemory = 1 << 24;
/// How much goes to the disk at a time: enough for every core.
constexpr Index batchLength = 1 << 22;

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
    for (Index first = span.begin; first < span.end; first += batchLength) {
        const SampleRange batch = span.within({first, first + batchLength});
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

/// The description of a file of this sound, whose cue points follow its cut, its stretch and its
/// splice.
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

Audio resampled(const LazyAudio& audio, int rate, const Progress& progress)
{
    Audio made{rate, resample(audio.read, audio.length, audio.rate, rate, progress)};
    made.samples.resize(std::max(made.size(), std::min<Index>(audio.length, 1)));
    return made;
}

/// Brings a sound of its own to the rate and the loudness of its file.
void levelAlone(Rendered& sound, const ExportFile& file, int rate, const Settings& settings,
                Notes& notes, const Progress& progress)
{
    const bool levelled = !settings.is(loudnessSetting, "off");
    sound.peak = file.peak.value_or(sound.peak);
    if (rate == sound.audio.rate && !levelled) {
        return;
    }
    Audio made = resampled(std::exchange(sound.audio, {}), rate, progress.part(0, 0.3));
    if (const std::string note = levelled ? setLoudness(made, settings, progress.part(0.3, 1)) : "";
        !note.empty()) {
        notes.push_back(file.path.string() + ": " + note);
    }
    // At a rate that was asked for, the peak is what the file will have.
    const double least = !levelled && settings.is(exportRateSetting, "source") ? sound.peak : 0;
    sound = inMemory(std::move(made));
    sound.peak = std::max(sound.peak, least);
}

/// Brings the parts to the rates of their files, and gives them one gain and one peak.
void levelParts(std::vector<Rendered>& sounds, const std::vector<ExportFile>& files,
                const Settings& settings, Notes& notes, const Progress& progress)
{
    const bool levelled = !settings.is(loudnessSetting, "off");
    const auto loudness =
        levelled ? integratedLoudness(readWhole(sounds.back().audio), progress) : std::nullopt;
    double peak = 0;
    double highest = 0;
    for (std::size_t i = 0; i < files.size() && files[i].isPart; ++i) {
        Rendered& sound = sounds[i];
        if (const int rate = outputRate(files[i].path, sound.audio.rate, settings);
            rate != sound.audio.rate) {
            const Audio made = resampled(sound.audio, rate, progress);
            Spool spool(files[i].path);
            spool.append(made.samples);
            sound = {spool.sound(rate), peakOf(made.samples)};
        }
        peak = std::max(peak, sound.peak);
        highest = std::max(highest, levelled ? truePeak(readWhole(sound.audio), progress) : 0);
    }
    const LoudnessGain level =
        levelled ? gainForLoudness(loudness, highest, settings) : LoudnessGain();
    if (!level.note.empty()) {
        notes.push_back(files.front().path.string() + ": with the files that share its gain, it " +
                        level.note);
    }
    for (std::size_t i = 0; i < files.size() && files[i].isPart; ++i) {
        sounds[i] = {amplified(sounds[i].audio, level.gain), peak * level.gain};
    }
}

} // namespace

Notes exportSounds(const std::vector<ExportFile>& files, const SourceInfo& like,
                   const Settings& settings, const Progress& progress)
{
    const Sound& first = files.front().sound;
    SourceInfo info = infoOf(first, like, settings);
    Settings encoding = settings;
    if (!applies(normaliseSetting, settings)) {
        encoding.set(normaliseSetting, "off");
    }
    const std::string exported = historyOfSettings(settingsOfStage(Stage::Export), settings);

    Notes notes;
    const Splice splice = spliceWithin(first);
    if (!splice.omitted().empty() && splice.placeOf(spanOf(first).size()) == 0) {
        throw Error(files.front().path.string() + ": all that it would hold is cut out");
    }
    std::vector<Rendered> sounds = render(files, spanOf(first), progress.part(0, 0.85));
    for (Rendered& sound : sounds) {
        sound.audio = splice.of(sound.audio);
    }
    if (files.front().isPart) {
        levelParts(sounds, files, settings, notes, progress.quiet());
    }
    for (Index i = 0; i < std::ssize(files) && !files[i].path.empty(); ++i) {
        const ExportFile& file = files[i];
        const Progress step = progress.part(0.85, 1).share({i, i + 1}, {0, std::ssize(files)});
        const int rate = outputRate(file.path, first.rate, settings);
        Rendered sound = std::move(sounds[i]);
        if (!file.isPart) {
            levelAlone(sound, file, rate, settings, notes, step.part(0, 0.6));
        }
        std::ranges::move(encodeAudio(file.path, sound.audio, sound.peak, info,
                                      file.sound.history + exported, encoding, step.part(0.6, 1)),
                          std::back_inserter(notes));
        if (const auto asked = static_cast<int>(settings.numberOr(exportRateSetting, first.rate));
            asked != rate) {
            notes.push_back(file.path.string() + ": resampled to " + std::to_string(rate) +
                            " Hz, because the format has no rate of " + std::to_string(asked) +
                            " Hz");
        }
    }
    progress.report(1);
    return notes;
}

} // namespace recitar
