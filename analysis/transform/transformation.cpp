#include "analysis/transform/transformation.h"

#include "analysis/base/error.h"
#include "analysis/base/text.h"
#include "analysis/base/versions.h"
#include "analysis/envelope/estimator.h"
#include "analysis/io/audio/audio_file.h"
#include "analysis/signal/math/offset.h"
#include "analysis/signal/resample.h"
#include "analysis/transform/blend.h"
#include "analysis/transform/revoice.h"

#include <numbers>

namespace recitar {
namespace {

using namespace transform;

/// The transformed sound fades in and out over this, inside its span.
constexpr double edgeSeconds = 0.02;
/// A second sound that repeats fades out and in over this, at each seam.
constexpr double seamSeconds = 0.005;

/// Rises smoothly from 0 to 1 as `distance` reaches `length`.
float fadeIn(Index distance, double length)
{
    const double way = (static_cast<double>(distance) + 0.5) / length;
    return way < 1 ? static_cast<float>((1 - std::cos(std::numbers::pi * way)) / 2) : 1;
}

/// A second sound without its `offset`, which begins with the span and repeats as often as it has
/// to.
PitchedAudio laidOver(SampleRange span, std::shared_ptr<const Audio> audio, float offset)
{
    const int rate = audio->rate;
    return {{rate, span.end,
             [span, offset, audio = std::move(audio)](SampleRange wanted, const Progress&) {
                 Excerpt result(wanted);
                 const Index size = audio->size();
                 const Index end = span.begin + ceilDivide(span.size(), size) * size;
                 const double seam = seamSeconds * audio->rate;
                 const SampleRange covered = wanted.within({span.begin, end});
                 Index place = (covered.begin - span.begin) % size;
                 for (Index n = covered.begin; n < covered.end; ++n) {
                     result[n] = (audio->samples[place] - offset) *
                                 (n - span.begin >= size ? fadeIn(place, seam) : 1) *
                                 (end - n > size ? fadeIn(size - 1 - place, seam) : 1);
                     place = place + 1 < size ? place + 1 : 0;
                 }
                 return result;
             }}};
}

/// With `offset` added to each sample of the file.
PitchedAudio raisedBy(PitchedAudio sound, float offset)
{
    sound.read = [read = sound.read, offset, file = sound.range()](SampleRange span,
                                                                   const Progress& progress) {
        Excerpt excerpt = read(span, progress);
        const SampleRange inside = excerpt.range().within(file);
        for (Index n = inside.begin; n < inside.end; ++n) {
            excerpt[n] += offset;
        }
        return excerpt;
    };
    return sound;
}

SampleRange spanOf(const Audio& sound, const Settings& settings)
{
    const double seconds = sound.seconds();
    const double from = settings.number(fromSetting);
    const double to = settings.numberOr(toSetting, seconds);
    const SampleRange span = transformedSpan(sound, settings);
    if (span.empty() && sound.size() > 0) {
        throw UsageError("there is nothing to transform from " + formatNumber(from) + " s to " +
                         (settings.is(toSetting, "end") ? "the end" : formatNumber(to) + " s") +
                         ": the recording lasts " + formatNumber(seconds, 3) + " s");
    }
    return span;
}

} // namespace

std::vector<std::string_view> transform::estimatorChoices()
{
    std::vector<std::string_view> names;
    std::ranges::transform(estimators(), std::back_inserter(names), &Estimator::name);
    return names;
}

std::vector<Setting> transformSettings()
{
    return {sourceSetting,        fromSetting,        toSetting,
            bypassSetting,        estimatorSetting,   transform::depthSetting,
            leewaySetting,        semitonesSetting,   keepFormantsSetting,
            shiftMethodSetting,   stretchSetting,     formantSetting,
            formantMethodSetting, curveSetting,       crossFileSetting,
            crossMethodSetting,   whitenSetting,      swapSetting,
            channelsSetting,      memorySetting,      sourceMemorySetting,
            morphFileSetting,     excitationSetting,  excitationEndSetting,
            envelopeSetting,      envelopeEndSetting, transformVersionSetting};
}

bool asksForTransformation(const Settings& settings)
{
    return revoices(settings) || settings.number(stretchSetting) != 1 ||
           !settings.is(crossFileSetting, "") || !settings.is(morphFileSetting, "");
}

SampleRange transformedSpan(const LazyAudio& sound, const Settings& settings)
{
    return sound.range().within({sound.sampleAt(settings.number(fromSetting)),
                                 sound.sampleAt(settings.numberOr(toSetting, sound.seconds()))});
}

Audio readSecondSound(const std::string& path, int rate, const Settings& standard,
                      const Progress& progress)
{
    Audio audio = resample(readSource(path, standard, progress.part(0, 0.7)).audio, rate,
                           progress.part(0.7, 1));
    if (audio.size() == 0) {
        throw Error(path + ": holds no sound");
    }
    return audio;
}

Transformation::Transformation(const Sounds& sounds, const Settings& settings,
                               const Progress& progress)
    : m_settings(settings), m_file(sounds.original->range()),
      m_span(spanOf(*sounds.original, settings))
{
    const PitchedAudio original = withPitch(lazyAudioOf(sounds.original), sounds.track);
    m_input = original;
    if (sounds.restored) {
        m_input.read = [read = sounds.restored](SampleRange span, const Progress& step) {
            return read(span, step.quiet());
        };
    }
    if (settings.isOn(bypassSetting) || !asksForTransformation(settings)) {
        return;
    }
    // A shift would turn an offset into a drone, so it goes round the transformation. The repairs
    // take it out of a restoration.
    const bool centres = settings.number(transformVersionSetting) >= 2;
    const float offset = centres ? meanOf(sounds.original->samples) : 0;
    const float inputOffset = sounds.restored ? 0 : offset;
    PitchedAudio sound = raisedBy(m_input, -inputOffset);
    for (const auto* added : {&sounds.crossSound, &sounds.morphSound}) {
        if (!*added) {
            continue;
        }
        const PitchedAudio laid = laidOver(m_span, *added, centres ? meanOf((*added)->samples) : 0);
        // The loudness is always the original's, so that no edit of the track changes it.
        const BlendInput input{sound, Loudness(raisedBy(original, -offset), m_span, progress)};
        const BlendInput second{laid, Loudness(laid, m_span, progress)};
        sound = added == &sounds.crossSound ? crossed(input, second, settings)
                                            : morphed(input, second, settings, m_span);
    }
    m_output = raisedBy(revoices(settings) ? revoiced(sound, settings) : sound, inputOffset);
}

Excerpt Transformation::render(SampleRange span, const Progress& progress) const
{
    const SampleRange piece = span.within(m_file);
    const SampleRange changed = piece.within(m_span);
    if (!m_output || changed.empty()) {
        return m_input.read(piece, progress);
    }
    // There is nothing to fade to at the ends of the file.
    const double edge = edgeSeconds * m_input.rate;
    const auto wetShare = [&](Index n) {
        return (m_span.begin > m_file.begin ? fadeIn(n - m_span.begin, edge) : 1) *
               (m_span.end < m_file.end ? fadeIn(m_span.end - 1 - n, edge) : 1);
    };
    Excerpt wet = m_output->read(changed, progress);
    if (changed == piece && wetShare(piece.begin) == 1 && wetShare(piece.end - 1) == 1) {
        return wet;
    }
    Excerpt result = m_input.read(piece, progress);
    for (Index n = changed.begin; n < changed.end; ++n) {
        result[n] = std::lerp(result[n], wet[n], wetShare(n));
    }
    return result;
}

double Transformation::pitchHz(Index frame) const
{
    return (m_output && m_span.contains(centreOf(frame, m_input.rate)) ? *m_output : m_input)
        .knownPitchHz(frame);
}

std::pair<Spectrum, Spectrum> Transformation::envelopesAt(double seconds, const Progress& progress,
                                                          const LazyAudio::Reader& rendered) const
{
    const Index frame = frameAt(seconds);
    const auto envelopeOf = [&](const PitchedAudio& sound) {
        Passage passage(sound, {frame, frame + 1}, progress);
        return Envelopes(passage, m_settings, progress.quiet()).at(frame);
    };
    const Spectrum before = envelopeOf(m_input);
    if (!m_output || !m_span.contains(centreOf(frame, m_input.rate))) {
        return {before, before};
    }
    return {before,
            envelopeOf({{m_input.rate, m_input.length, rendered ? rendered : m_output->read},
                        m_output->knownPitchHz})};
}

} // namespace recitar
