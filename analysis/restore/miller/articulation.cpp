#include "analysis/restore/miller/articulation.h"

#include "analysis/envelope/estimator.h"
#include "analysis/restore/miller/homomorphic.h"
#include "analysis/restore/miller/settings.h"
#include "analysis/restore/miller/steadiness.h"
#include "analysis/signal/math/kernels.h"

#include <numbers>
#include <numeric>

namespace recitar::miller {
namespace {

using std::numbers::pi;

/// Frames are measured in blocks on a fixed grid, so that an estimator that looks at its
/// neighbours sees the same ones whatever span is being made.
constexpr Index blockFrames = 32;
constexpr Index contextFrames = 32;
constexpr Index smoothingReach = 8;
/// Miller's lifter, which is wide enough to keep the height of every harmonic.
constexpr double widePeriods = 6;
/// How far from the track's multiple a harmonic is looked for, as a part of its frequency. More
/// forgives a worse track, and takes more peaks of the noise for harmonics.
constexpr double pitchTolerance = 0.01;
/// Without a pitch there is no peak to include: Miller's conventional 30 values at 10 kHz.
constexpr double unvoicedLifterSeconds = 0.003;
/// The noise floor is read once in so many bins.
constexpr Index hissBins = 8;
constexpr float deepestPower = 1e-12F;
constexpr float leastPower = 1e-24F;

/// How far `wide` stands above `narrow` at each harmonic, with straight lines between them.
/// `spacing` counts bins.
std::vector<float> lossAtHarmonics(std::span<const float> wide, std::span<const float> narrow,
                                   double spacing)
{
    const Index count = std::ssize(wide);
    std::vector<float> loss(count);
    Index last = -1;
    for (int number = 1; (number + 0.25) * spacing < static_cast<double>(count - 1); ++number) {
        const double reach = std::min(pitchTolerance * number, 0.25) * spacing;
        const auto near = wide.begin() + std::llround(number * spacing - reach);
        const Index bin =
            std::max_element(near, wide.begin() + std::llround(number * spacing + reach) + 1) -
            wide.begin();
        const float here = wide[bin] - narrow[bin];
        const float before = last < 0 ? here : loss[last];
        for (Index k = last + 1; k <= bin; ++k) {
            loss[k] = std::lerp(before, here,
                                static_cast<float>(k - last) / static_cast<float>(bin - last));
        }
        last = std::max(last, bin);
    }
    if (last >= 0) {
        std::fill(loss.begin() + last + 1, loss.end(), loss[last]);
    }
    return loss;
}

/// A Hann-windowed sinc over 16 steps of the frame grid; a single tap when smoothing is off.
std::vector<float> smoothingTaps(const Settings& settings)
{
    const double cutoff = settings.numberOr(smoothingSetting, 0) * frameSeconds;
    if (cutoff == 0) {
        return {1};
    }
    std::vector<float> taps;
    for (Index offset = -smoothingReach; offset <= smoothingReach; ++offset) {
        const auto x = static_cast<double>(offset);
        const double sinc = offset == 0 ? 2 * cutoff : std::sin(2 * pi * cutoff * x) / (pi * x);
        taps.push_back(static_cast<float>(sinc * (1 + std::cos(pi * x / (smoothingReach + 1)))));
    }
    const float sum = std::accumulate(taps.begin(), taps.end(), 0.0F);
    for (float& tap : taps) {
        tap /= sum;
    }
    return taps;
}

} // namespace

std::vector<std::string_view> envelopeNames()
{
    std::vector<std::string_view> names{"lifter"};
    std::ranges::transform(estimators(), std::back_inserter(names), &Estimator::name);
    return names;
}

ArticulationAnalyser::ArticulationAnalyser(const Recording& recording, const PitchTrack& track,
                                           const Settings& settings, Progress progress)
    : m_recording(recording), m_track(track), m_settings(settings), m_progress(std::move(progress)),
      m_spectra(recording.rate(), settings.number(windowSetting),
                // The transform also holds the convolution of a response with its excitation.
                std::max(2.0, 1 + (2 * frameSeconds + 80.0 / recording.rate()) /
                                      settings.number(windowSetting))),
      m_fft(2 * (m_spectra.binCount() - 1)), m_lifterPeriods(settings.number(lifterSetting)),
      m_smoothing(smoothingTaps(settings))
{
    const double topHz = settings.numberOr(extensionSetting, recording.rate());
    m_measuredBins = Range{std::llround(settings.number(lowCutSetting) / m_spectra.stepHz()),
                           std::llround(topHz / m_spectra.stepHz())}
                         .within({1, m_spectra.binCount() - 1});
    if (settings.is(windowSetting, "adaptive")) {
        for (const double part : {0.5, 0.25}) {
            const double seconds = part * settings.number(windowSetting);
            const auto length = static_cast<double>(recording.recorded().sampleAt(seconds));
            m_shorter.emplace_back(recording.rate(), seconds,
                                   static_cast<double>(fftSize()) / length);
        }
    }
}

double ArticulationAnalyser::lifterSeconds(double pitchHz) const
{
    return pitchHz > 0 ? m_lifterPeriods * belowPeak / pitchHz : unvoicedLifterSeconds;
}

SpectrumAnalyser& ArticulationAnalyser::spectraFor(const Excerpt& sound, Index frame)
{
    SpectrumAnalyser* spectra = &m_spectra;
    for (SpectrumAnalyser& shorter : m_shorter) {
        if (isSteady(sound, m_recording.rate(), m_track, frame, spectra->windowLength())) {
            break;
        }
        spectra = &shorter;
    }
    return *spectra;
}

Articulation ArticulationAnalyser::at(Index frame)
{
    const Index reach = std::ssize(m_smoothing) / 2;
    m_measured.erase(m_measured.begin(), m_measured.lower_bound(frame - reach));
    // The ends of the run stand in for what lies beyond them.
    const Voicing voicing = m_track[frame].voicing;
    FrameRange run{frame, frame + 1};
    while (run.begin > frame - reach && frameOrSilence(m_track, run.begin - 1).voicing == voicing) {
        --run.begin;
    }
    while (run.end <= frame + reach && frameOrSilence(m_track, run.end).voicing == voicing) {
        ++run.end;
    }
    Articulation result{.logMagnitude = std::vector<float>(m_spectra.binCount()),
                        .windowLength = unsmoothed(frame).windowLength};
    for (Index offset = -reach; offset <= reach; ++offset) {
        const Articulation& near = unsmoothed(std::clamp(frame + offset, run.begin, run.end - 1));
        const float tap = m_smoothing[offset + reach];
        addScaled(result.logMagnitude, near.logMagnitude.data(), tap);
        result.logPower += tap * near.logPower;
    }
    return result;
}

const Articulation& ArticulationAnalyser::unsmoothed(Index frame)
{
    if (!m_measured.contains(frame)) {
        const Index first = floorDivide(frame, blockFrames) * blockFrames;
        measureBlock({first, first + blockFrames});
    }
    return m_measured.at(frame);
}

void ArticulationAnalyser::measureBlock(FrameRange block)
{
    std::vector<Index> frames;
    for (Index frame = block.begin; frame < block.end; ++frame) {
        if (frameOrSilence(m_track, frame).voicing != Voicing::Silent) {
            frames.push_back(frame);
        }
    }
    const std::vector<Spectrum> envelopes = estimate(block, frames);
    const LazyAudio& audio = m_recording.recorded();
    const Excerpt sound = m_recording.cleaned(
        SampleRange{audio.sampleAt(frameTime(block.begin)), audio.sampleAt(frameTime(block.end))}
            .widened(windowLength()));
    for (std::size_t i = 0; i < frames.size(); ++i) {
        const PitchFrame& sung = m_track[frames[i]];
        const double pitchHz = sung.voiced() ? std::max<double>(sung.pitchHz, lowestPitchHz) : 0;
        SpectrumAnalyser& spectra = spectraFor(sound, frames[i]);
        const auto power =
            spectra.power(sound.samples, audio.sampleAt(frameTime(frames[i])) - sound.start);
        Articulation& result = m_measured[frames[i]];
        result.windowLength = spectra.windowLength();
        result.logPower = static_cast<float>(
            std::log(voicePower(power, result.windowLength, frames[i], pitchHz) + leastPower));
        result.logMagnitude.resize(power.size());
        if (envelopes.empty()) {
            lifter(power, pitchHz, result.logMagnitude);
            continue;
        }
        for (std::size_t k = 0; k < power.size(); ++k) {
            const float levelDb = envelopes[i].at(static_cast<double>(k) * m_spectra.stepHz());
            result.logMagnitude[k] = levelDb * (std::numbers::ln10_v<float> / 20);
        }
    }
}

std::vector<Spectrum> ArticulationAnalyser::estimate(FrameRange block,
                                                     std::span<const Index> frames) const
{
    if (m_settings.is(envelopeSetting, "lifter")) {
        return {};
    }
    // The estimator is shown the block and its context as if they were a whole recording.
    const FrameRange shown = block.widened(contextFrames).within({0, std::ssize(m_track)});
    const LazyAudio& whole = m_recording.recorded();
    const Audio audio{whole.rate, m_recording
                                      .cleaned({whole.sampleAt(frameTime(shown.begin)),
                                                whole.sampleAt(frameTime(shown.end))})
                                      .samples};
    const PitchTrack track(m_track.begin() + shown.begin, m_track.begin() + shown.end);
    std::vector<double> times(frames.size());
    std::ranges::transform(frames, times.begin(),
                           [&](Index frame) { return frameTime(frame - shown.begin); });
    std::vector<Spectrum> curves;
    for (Envelope& envelope : estimatorNamed(m_settings.text(envelopeSetting))
                                  .estimate({audio, track, m_settings, m_progress}, times)) {
        curves.push_back(std::move(envelope.curve));
    }
    return curves;
}

void ArticulationAnalyser::lifter(std::span<const float> power, double pitchHz,
                                  std::span<float> logMagnitude)
{
    const float floor = std::max(std::ranges::max(power) * deepestPower, leastPower);
    std::ranges::transform(power, logMagnitude.begin(),
                           [floor](float value) { return 0.5F * std::log(value + floor); });
    const auto width = static_cast<Index>(lifterSeconds(pitchHz) * m_recording.rate());
    if (pitchHz == 0 || m_lifterPeriods >= widePeriods) {
        shortPassLifter(logMagnitude, width, m_fft);
        return;
    }
    // A narrow lifter takes the mean of peaks and valleys. That runs far below strong harmonics,
    // whose valleys are deep, and close to weak ones, so the weak would come out too loud. What it
    // loses against the wide lifter is given back, with no more detail than it has itself.
    const double period = m_recording.rate() / pitchHz;
    std::vector<float> wide(logMagnitude.begin(), logMagnitude.end());
    shortPassLifter(wide, static_cast<Index>(widePeriods * belowPeak * period), m_fft);
    shortPassLifter(logMagnitude, width, m_fft);
    std::vector<float> loss = lossAtHarmonics(wide, logMagnitude, pitchHz / m_spectra.stepHz());
    shortPassLifter(loss, std::min(width, static_cast<Index>(belowPeak * period)), m_fft);
    addScaled(logMagnitude, loss.data(), 1);
}

double ArticulationAnalyser::voicePower(std::span<const float> power, Index length, Index frame,
                                        double pitchHz) const
{
    const auto measured = power.subspan(m_measuredBins.begin, m_measuredBins.size());
    // A Hann window is 1.5 bins wide before padding, and a sine's mean square is half its peak.
    const double total = std::accumulate(measured.begin(), measured.end(), 0.0) *
                         static_cast<double>(length) / (3 * static_cast<double>(fftSize()));
    if (pitchHz == 0) {
        // The hiss is no part of a consonant, but one that is buried in it should still be heard.
        const double bandHz = static_cast<double>(hissBins) * m_spectra.stepHz();
        double hiss = 0;
        for (Index k = m_measuredBins.begin + hissBins / 2; k < m_measuredBins.end; k += hissBins) {
            const double hz = static_cast<double>(k) * m_spectra.stepHz();
            hiss += 2 * bandHz * m_recording.noiseFloor().at(frameTime(frame), hz);
        }
        return std::max(total - hiss, total / 4);
    }
    // Only the harmonics count, so that the noise between them does not become voice.
    const double spacing = pitchHz / m_spectra.stepHz();
    double harmonics = 0;
    for (int number = 1; number * spacing < static_cast<double>(m_measuredBins.end); ++number) {
        const Range near = Range{std::llround((number - 0.25) * spacing),
                                 std::llround((number + 0.25) * spacing) + 1}
                               .within(m_measuredBins);
        if (!near.empty()) {
            harmonics += std::ranges::max(power.subspan(near.begin, near.size())) / 2;
        }
    }
    return std::min(harmonics, total);
}

} // namespace recitar::miller
