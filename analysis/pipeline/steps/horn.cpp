// The horn: what a whole side tells of it, and the flattening of the voice that rests on that.
#include "analysis/base/error.h"
#include "analysis/base/parallel.h"
#include "analysis/base/versions.h"
#include "analysis/finish/horn/resonances.h"
#include "analysis/finish/horn/settings.h"
#include "analysis/pipeline/steps/makers.h"
#include "analysis/pitch/melody/tracker.h"
#include "analysis/pitch/trackers.h"
#include "analysis/restore/separation.h"
#include "analysis/signal/fir.h"

namespace recitar::step {
namespace {

/// Resolves a resonance of two semitones at 400 Hz, and reaches no further than the extension.
constexpr double flatteningReachSeconds = 0.03;
/// Eight seconds.
constexpr Index framesPerPiece = 1250;
/// Of a longer recording, so many pieces are taken evenly. More singing adds little but time.
constexpr Index mostPieces = 40;

/// It finds the voice by itself, so that no edit changes the result.
horn::Horn hornOf(const Recording& recording, const Settings& standard, const Progress& progress)
{
    const PitchTrack track =
        analysePitch(recording, withFirstHighestPitch(standard), progress.part(0, 0.35)).track;
    constexpr Index step = horn::Horn::frameStep;
    const Index pieces = ceilDivide(std::ssize(track), framesPerPiece);
    const Index taken = std::min(pieces, mostPieces);
    constexpr Index framesEach = framesPerPiece / step;
    std::vector<horn::HarmonicFrame> frames(taken * framesEach);
    forEachPiece({0, taken}, 1, progress.part(0.35, 0.95), [&](Range one) {
        horn::HarmonicAnalyser analyser(recording.rate());
        const Index first = one.begin * pieces / taken * framesPerPiece;
        const SampleRange span =
            SampleRange{analyser.centreOf(first), analyser.centreOf(first + framesPerPiece)}
                .widened(recording.recorded().sampleAt(horn::HarmonicAnalyser::reachSeconds))
                .within(recording.recorded().range());
        const Excerpt voice =
            separate(recording, track, standard, span, true, progress.quiet()).voice;
        for (Index i = 0; i < framesEach; ++i) {
            const Index frame = first + i * step;
            frames[one.begin * framesEach + i] =
                analyser.analyse(voice, frameOrSilence(track, frame), frame);
        }
    });
    return horn::measureHorn(std::move(frames), progress);
}

} // namespace

StepResult measureHorn(const StepInputs& in)
{
    return {.value = asValue(
                hornOf(*in.value<Recording>(0), standardSettings(in.settings), in.progress))};
}

StepResult measureReference(const StepInputs& in)
{
    const std::string path = in.settings.text(hornReferenceSetting);
    const Settings standard = standardSettings(in.settings);
    const Recording reference(
        std::make_shared<const Audio>(readSource(path, standard, in.progress.quiet()).audio),
        standard, in.progress.part(0, 0.2));
    const horn::Horn measured = hornOf(reference, standard, in.progress.part(0.2, 1));
    if (measured.voicedSeconds < 1) {
        throw Error(path + ": holds less than a second of singing, so it is no reference");
    }
    return {.value = asValue(measured)};
}

StepResult resonances(const StepInputs& in)
{
    const auto side = in.value<horn::Horn>(0);
    const auto reference = in.value<horn::Horn>(1);
    return {.value =
                asValue(reference ? horn::differenceFrom(*side, *reference) : side->resonances)};
}

StepResult flatten(const StepInputs& in)
{
    const auto curve = in.value<horn::Curve>(1);
    if (curve->depth() == 0) {
        return {.render = [](const Rendering& at) { return asOutputs(at[0]); }};
    }
    const double amount = in.settings.number(flattenSetting) / 100;
    return filtering(std::make_shared<const Fir>(
        Fir::zeroPhase([&](double hz) { return -amount * curve->at(hz); }, in.audio().rate,
                       flatteningReachSeconds)));
}

} // namespace recitar::step
