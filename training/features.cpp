// Writes what the models read of a recording to standard output, as NumPy arrays one after another.
// Training takes its inputs from here, so that they are the product's own.
#include "analysis/base/parallel.h"
#include "analysis/base/versions.h"
#include "analysis/finish/remaster/clean_levels.h"
#include "analysis/io/audio/audio_file.h"
#include "analysis/io/tracks/track_file.h"
#include "analysis/pitch/melody/cue_weights.h"
#include "analysis/pitch/melody/forward_backward.h"
#include "analysis/pitch/melody/model/melody_features.h"
#include "analysis/pitch/melody/search.h"
#include "analysis/repair/automatic_repairs.h"
#include "analysis/repair/bursts/crack_odds.h"
#include "analysis/repair/bursts/cracks.h"
#include "analysis/repair/floor/floor_network.h"
#include "analysis/restore/harmonic/engine.h"
#include "analysis/restore/harmonic/model/gain_features.h"
#include "analysis/restore/harmonic/partials.h"
#include "analysis/restore/separation.h"
#include "analysis/restore/surface/surface_cells.h"
#include "analysis/signal/math/kernels.h"

#include <iostream>

namespace {

using namespace recitar;

template <typename Value>
void write(const GridOf<Value>& grid)
{
    const std::string type = sizeof(Value) == 1 ? "|i1" : sizeof(Value) == 4 ? "<f4" : "<c8";
    std::string header = "{'descr': '" + type + "', 'fortran_order': False, 'shape': (" +
                         std::to_string(grid.rows()) + ", " + std::to_string(grid.columns()) +
                         ")}\n";
    std::cout << "\x93NUMPY\x01" << '\0' << static_cast<char>(header.size()) << '\0' << header;
    std::cout.write(reinterpret_cast<const char*>(&grid[0]), grid.size() * Index{sizeof(Value)});
}

void writePitches(const PitchPeaks& peaks)
{
    Grid hz(peaks.rows(), peaksPerStep);
    for (Index cell = 0; cell < hz.size(); ++cell) {
        hz[cell] = peaks[cell].exists() ? peaks[cell].pitchHz() : 0;
    }
    write(hz);
}

/// The pitch and the confidence of each step.
void writeSteps(const std::vector<PitchFrame>& steps)
{
    Grid values(std::ssize(steps), 2);
    for (Index step = 0; step < values.rows(); ++step) {
        values(step, 0) = steps[step].pitchHz;
        values(step, 1) = steps[step].confidence;
    }
    write(values);
}

/// The features, then the peaks' pitches.
void writeMelody(const Recording& recording)
{
    const MelodyFeatures features =
        measureMelody(recording, stepCount(recording.audio()), searchLimits({}), {});
    write(features.ofPeaks);
    write(features.ofSteps);
    write(features.links);
    writePitches(features.peaks);
}

/// The peaks' pitches, the steps chosen under `weights`, and then the term of each weight: for
/// each peak, or in the case of the confidence for each step.
void writeCueTerms(const Recording& recording, const CueWeights& weights)
{
    const PitchPeaks peaks =
        findPitchPeaks(recording, stepCount(recording.audio()), searchLimits({}), {});
    const Cues cues(peaks);
    const Grid first = peakPosteriors(peaks, evidenceOfAnySinger(cues, weights));
    const Grid odds = evidenceOfThisSinger(peaks, cues, first, weights);
    const Grid second = peakPosteriors(peaks, odds);
    writePitches(peaks);
    writeSteps(decideSteps(peaks, odds, second, weights));
    for (int place = 0; place < cue::count; ++place) {
        CueWeights alone{};
        alone[place] = 1;
        if (place < cue::thisBias) {
            write(evidenceOfAnySinger(cues, alone));
        } else if (place < cue::rightBias) {
            write(evidenceOfThisSinger(peaks, cues, first, alone));
        } else {
            // Small, so that the logistic function can be undone.
            alone[place] = 0.1F;
            Grid term(peaks.rows(), 1);
            std::ranges::transform(
                decideSteps(peaks, odds, second, alone), &term[0], [&](const PitchFrame& step) {
                    return std::log(step.confidence / (1 - step.confidence)) / alone[place];
                });
            write(term);
        }
    }
}

/// The features; then the harmonics, the residual, the rules' voice and the true voice.
void writeHarmonic(const Recording& recording, const PitchTrack& track, const Audio& voice)
{
    VoiceTransforms transforms(recording);
    const FrameRange frames = transforms.framesFor(voice.range());
    const Excerpt partials =
        harmonicPart(recording, track, transforms.low.samplesUnder(frames), {});
    const VoiceCells cells = voiceCells(recording, track, partials, frames, transforms);
    const GainFeatures features = measureCells(recording, track, cells, transforms.low);
    write(features.ofCells);
    write(features.ofPatches);
    write(cells.harmonics);
    write(cells.residual);
    write(cells.voice);
    write(transforms.full.analyse(Excerpt(voice.samples, voice.range()), frames));
}

/// The repairs do not depend on the floor, whose newest weights may still have to be made.
Settings beforeFloor()
{
    Settings settings;
    settings.set(modelsVersionSetting, 1);
    return settings;
}

/// The features of the bursts, and then when each begins and ends.
void writeBursts(const std::string& path)
{
    Settings settings = beforeFloor();
    settings.set(cracksSetting, "off");
    const AutomaticRepairs repairs(std::make_shared<const Audio>(readSource(path, {}).audio), {},
                                   settings, {});
    const std::vector<Burst> bursts =
        burstsBeside(repairs.clicks, repairs.voiceBand, repairs.audio.rate, {});
    Grid times(std::ssize(bursts), 2);
    for (Index row = 0; row < times.rows(); ++row) {
        times(row, 0) = static_cast<float>(bursts[row].fromSeconds);
        times(row, 1) = static_cast<float>(bursts[row].toSeconds);
    }
    if (!bursts.empty()) {
        write(featuresOf(bursts));
        write(times);
    }
}

/// The features, with a row for each column of each stretch. Then, with a row for each stretch,
/// their reference and the mean density of what is left of the noise after the repairs.
void writeFloor(const std::string& path, const Audio& music)
{
    const Recording recording(std::make_shared<const Audio>(readSource(path, {}).audio),
                              beforeFloor());
    const auto levelsWith = [&](float gain) {
        const auto read = [&](SampleRange span, const Progress&) {
            Excerpt sound = recording.cleaned(span);
            addScaled(sound.samples, Excerpt(music.samples, span).samples.data(), gain);
            return sound;
        };
        return measureSide(read, recording.recorded(), {});
    };
    const SideLevels levels = levelsWith(0);
    network::FeatureGrid all(levels.low.size(), FloorFeatures::count);
    Grid references = levels.low;
    for (Index stretch = 0; stretch < references.rows(); ++stretch) {
        const FloorFeatures features(levels, stretch);
        std::ranges::copy(features.reference, references.row(stretch).begin());
        std::copy_n(&features.ofColumns[0], features.ofColumns.size(),
                    &all(stretch * references.columns(), 0));
    }
    write(all);
    write(references);
    write(levelsWith(-1).mean);
}

/// The features; then the engine's voice, the remainder, the rule's gain, and each of `truths`.
void writeSurface(const Recording& recording, const PitchTrack& track, bool wear,
                  std::span<const std::string> truths)
{
    const SampleRange whole = recording.audio().range();
    ShortTime transform = surfaceTransform(recording.rate());
    const FrameRange frames = transform.framesOver(whole).widened(SurfaceCells::contextFrames);
    const SurfaceCells cells =
        surfaceCells(recording, harmonicVoice(recording, track, {}, whole, {}), frames, transform);
    const network::CellFeatures features = measureSurface(recording, cells, wear);
    write(features.ofCells);
    write(features.ofPatches);
    write(cells.voice);
    write(cells.remainder);
    write(cells.ruleGain);
    for (const std::string& path : truths) {
        write(transform.analyse(Excerpt(readSource(path, {}).audio.samples, whole), frames));
    }
}

/// The features, unless the side is silent.
void writeColour(const Recording& recording)
{
    if (const horn::ColourFeatures features(recording, {}); features.ofBands.rows() > 0) {
        write(features.ofBands);
    }
}

/// For the voice and then for the accompaniment: the features, and the levels of its clean sound
/// in tens of dB over the faintest.
void writeBand(const Recording& recording, const PitchTrack& track,
               std::span<const std::string> cleanPaths)
{
    const horn::Colour colour = horn::measureColour(recording);
    const SampleRange whole = recording.audio().range();
    const StemSet stems = separate(recording, track, {}, whole, false, {});
    const Range steps{0, std::ssize(track) / horn::framesPerStep};
    for (const bool sung : {true, false}) {
        const auto levelsOf = [&](const Excerpt& sound, int rate) {
            return sung ? horn::levelsOfVoice(sound, track, steps, rate)
                        : horn::levelsOfSound(sound, steps, rate);
        };
        write(
            horn::stemFeatures(levelsOf(sung ? stems.voice : stems.accompaniment, recording.rate()),
                               sung ? &track : nullptr, steps, recording, colour));
        const Audio clean = readSource(cleanPaths[sung ? 0 : 1], {}).audio;
        Grid right = levelsOf(Excerpt(clean.samples, clean.range()), clean.rate);
        for (Index cell = 0; cell < right.size(); ++cell) {
            right[cell] = (right[cell] - static_cast<float>(horn::faintestDb(colour))) / 10;
        }
        write(right);
    }
}

void run(const std::vector<std::string>& words)
{
    if (words.size() == 2 && words[0] == "bursts") {
        writeBursts(words[1]);
        return;
    }
    if (words.size() == 3 && words[0] == "floor") {
        writeFloor(words[1], readSource(words[2], {}).audio);
        return;
    }
    const bool known = (words.size() == 2 && (words[0] == "melody" || words[0] == "colour")) ||
                       (words.size() == 5 && words[0] == "band") ||
                       (words.size() == 4 && words[0] == "harmonic") ||
                       (words.size() >= 4 && words[0] == "surface") ||
                       (words.size() == 2 + cue::count && words[0] == "cues");
    if (!known) {
        throw std::invalid_argument("usage: recitar-features bursts IN | floor IN MUSIC | melody "
                                    "IN | harmonic IN TRACK VOICE | "
                                    "surface IN TRACK on|off TRUTH... | cues IN WEIGHT... | colour "
                                    "IN | band IN TRACK VOICE BAND");
    }
    const Recording recording(std::make_shared<const Audio>(readSource(words[1], {}).audio), {});
    if (words[0] == "melody") {
        writeMelody(recording);
    } else if (words[0] == "colour") {
        writeColour(recording);
    } else if (words[0] == "band") {
        writeBand(recording, readTrack(words[2], recording.audio()), std::span(words).subspan(3));
    } else if (words[0] == "harmonic") {
        writeHarmonic(recording, readTrack(words[2], recording.audio()),
                      readSource(words[3], {}).audio);
    } else if (words[0] == "surface") {
        writeSurface(recording, readTrack(words[2], recording.audio()), words[3] == "on",
                     std::span(words).subspan(4));
    } else {
        CueWeights weights{};
        std::transform(words.begin() + 2, words.end(), weights.begin(),
                       [](const std::string& word) { return std::stof(word); });
        writeCueTerms(recording, weights);
    }
}

} // namespace

int main(int count, char** words)
try {
    // Training runs one of these on each core.
    withThreads(1, [&] { run({words + 1, words + count}); });
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
