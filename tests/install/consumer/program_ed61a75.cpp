// A program written against the release ed61a75, which uses the names that have changed since. It
// is built against the installed library alone, and must never be brought up to date.
#include <analysis/envelope/resting.h>
#include <analysis/envelope/smoothest.h>
#include <analysis/io/audio_writer.h>
#include <analysis/io/input.h>
#include <analysis/io/speed.h>
#include <analysis/pitch/melody/path.h>
#include <analysis/restore/harmonic/course.h>
#include <analysis/restore/renderer.h>
#include <analysis/transform/blend.h>
#include <analysis/transform/revoice.h>
#include <analysis/transform/splice.h>
#include <analysis/transform/transformer.h>

#include <iostream>

using namespace recitar;
using namespace recitar::transform;

namespace {

void require(bool holds, const char* what)
{
    if (!holds) {
        throw std::runtime_error(std::string("wrong: ") + what);
    }
}

void readsBySpan(const Audio& audio, const Recording& recording, const char* output)
{
    const SignalReader read = [&](SampleRange span) { return Excerpt(audio.samples, span); };
    require(shifted(read, 100)({0, 1})[0] == audio.samples[100], "shifted");
    require(resample(read, audio.size(), audio.rate, 8000) == resample(audio, 8000).samples,
            "resample");
    const Floors floors =
        estimateFloors([&](SampleRange span) { return recording.cleaned(span); }, audio, {});
    require(floors.backdrop.at(1, 500) == recording.backdrop().at(1, 500), "backdrop");
    require(measureNoise(read, audio.range(), audio.rate).at(1, 500) > 0, "measureNoise");
    writeStream(output,
                AudioStream{.rate = audio.rate, .length = audio.size(), .peak = 1, .read = read},
                {.sampleFormat = SampleFormat::Float32}, {});
    require(readAudio(output, {}).audio.samples == audio.samples, "writeStream");
}

void transforms(const Audio& audio)
{
    const Signal::Reader read = [&](SampleRange span, const Progress&) {
        return Excerpt(audio.samples, span);
    };
    const Signal sound{
        .rate = audio.rate, .read = read, .knownPitchHz = [](Index) { return 200.0; }};
    const SampleRange span{8000, 9000};
    const Ingredient input{sound, Loudness(sound, audio.range(), {})};
    require(Passage(sound, {10, 11}, {}).pitchHz(10) == 200, "Passage");
    require(spliced(sound, 2).knownPitchHz(0) == 400, "spliced");
    for (const Signal& made : {spliced(sound, 2), revoiced(sound, {}), crossed(input, input, {}),
                               morphed(input, input, {}, span)}) {
        require(peakOf(made.read(span, {}).samples) > 0, "a transformation");
    }
}

void analyses(const PitchTrack& track)
{
    const Course course = courseOver(track, {0, 32000}, 16000);
    require(course.stepSamples == std::llround(16000 * courseStepSeconds) &&
                inCourseSteps(1) == 250,
            "Course");
    PitchPeaks peaks(5, peaksPerStep);
    for (Index step = 0; step < peaks.rows(); ++step) {
        peaks(step, 0) = {.cents = 9000, .salience = 1};
    }
    require(chancesOfPeaks(peaks, Grid(5, peaksPerStep, 5))(2, 0) > 0.99F, "chancesOfPeaks");
    const Curves flat{std::vector<float>(65, -20)};
    require(std::abs(restOnPeaks(flat, flat, RestingRules{.order = 8})[0][9] + 20) < 0.01F,
            "restOnPeaks");
    const std::vector<double> angles{1, 2};
    const std::vector<PeakBounds> bounds(2, {-20, -20});
    require(std::abs(smoothestSeries(angles, bounds, 6)[0] + 20) < 0.01, "smoothestSeries");
    require(parseSpeed("1200cents") == 2, "parseSpeed");
}

} // namespace

int main(int count, char** words)
try {
    require(count == 3, "usage: released_program IN OUT");
    Input input(words[1], {.settings = {{"mix.accompaniment", "-6"}}});
    readsBySpan(input.audio(), *input.recording(), words[2]);
    transforms(input.audio());
    analyses(*input.track());
    const Renderer renderer(input.recording(), input.track(), input.settings());
    writeAudio(words[2], renderer.render(Part::Restored), input.info(), input.settings());
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
