#include "analysis/finish/remaster/clean_levels.h"

#include "analysis/repair/recording.h"
#include "analysis/signal/network/model_files.h"
#include "analysis/signal/spectrum.h"

namespace recitar::horn {
namespace {

constexpr double stepSeconds = framesPerStep * frameSeconds;
constexpr Index consonantFrames = 23;
constexpr double soundWindowSeconds = 0.04;
constexpr double faintestUnderLoudDb = 66;
/// What is predicted less far above silence is the room of a clean recording, and no consonant.
constexpr double leastConsonantDb = 30;
/// The prediction ends at 7.6 kHz. From there, vowels and consonants fall about so much.
constexpr double vowelSlopeDbPerHz = -0.003;
constexpr double consonantSlopeDbPerHz = -0.0015;

double bandCentreHz(Index band)
{
    return std::sqrt(bandEdgeHz(band) * bandEdgeHz(band + 1));
}

} // namespace

PitchFrame withRoomForConsonants(const PitchTrack& track, Index frame)
{
    PitchFrame own = frameOrSilence(track, frame);
    const FrameRange near =
        FrameRange{frame, frame + 1}.widened(consonantFrames).within({0, std::ssize(track)});
    if (own.voicing == Voicing::Silent && !own.manual && near.contains(frame) &&
        std::any_of(track.begin() + near.begin, track.begin() + near.end,
                    [](const PitchFrame& each) { return each.voicing != Voicing::Silent; })) {
        own.voicing = Voicing::Unvoiced;
    }
    return own;
}

Grid levelsOfVoice(const Excerpt& voice, const PitchTrack& track, Range steps, int rate)
{
    HarmonicAnalyser analyser(rate);
    Grid levels(steps.size(), bandCount);
    for (Index row = 0; row < levels.rows(); ++row) {
        const Index frame = (steps.begin + row) * framesPerStep;
        std::ranges::transform(
            analyser.analyse(voice, withRoomForConsonants(track, frame), frame).bandLevels(),
            levels.row(row).begin(), [](double db) { return static_cast<float>(db); });
    }
    return levels;
}

Grid levelsOfSound(const Excerpt& sound, Range steps, int rate)
{
    SpectrumAnalyser analyser(rate, soundWindowSeconds, 1);
    // From the power of a sine's peak to a one-sided density; a Hann window is 1.5 bins wide.
    const auto toDensity = static_cast<float>(soundWindowSeconds / 3);
    Grid levels(steps.size(), bandCount);
    for (Index row = 0; row < levels.rows(); ++row) {
        const Index centre =
            std::llround(static_cast<double>(steps.begin + row) * stepSeconds * rate);
        const std::span<const float> power = analyser.power(sound.samples, centre - sound.start);
        for (Index band = 0; band < bandCount; ++band) {
            levels(row, band) =
                powerToDb(toDensity * meanBetween(power, analyser.stepHz(), bandEdgeHz(band),
                                                  bandEdgeHz(band + 1)));
        }
    }
    return levels;
}

double faintestDb(const Colour& colour)
{
    return powerToDb(2 * colour.loudDensity) - faintestUnderLoudDb;
}

network::FeatureGrid stemFeatures(const Grid& levels, const PitchTrack* track, Range steps,
                                  const Recording& recording, const Colour& colour)
{
    const LazyAudio& audio = recording.recorded();
    const auto timeOf = [](Index step) { return static_cast<double>(step) * stepSeconds; };
    const Grid record =
        levelsOfSound(recording.cleaned({audio.sampleAt(timeOf(steps.begin) - soundWindowSeconds),
                                         audio.sampleAt(timeOf(steps.end) + soundWindowSeconds)}),
                      steps, audio.rate);
    const auto faintest = static_cast<float>(faintestDb(colour));
    const auto scaled = [&](float db) { return (std::max(db - faintest, 0.0F) - 30) / 12; };
    network::FeatureGrid features(steps.size(), BandNetwork::featureCount);
    for (Index row = 0; row < features.rows(); ++row) {
        auto next = features.row(row).begin();
        const auto write = [&](float value) { *next++ = network::quantised(value); };
        for (Index band = 0; band < bandCount; ++band) {
            const float floor =
                std::max(powerToDb(2 * recording.noiseFloor().at(timeOf(steps.begin + row),
                                                                 bandCentreHz(band))),
                         faintest);
            write(scaled(levels(row, band)));
            write(std::asinh(std::max(record(row, band) - floor, -6.0F) / 4));
            write(scaled(floor));
            write((colour.responseDb.at(2 * band) + colour.responseDb.at(2 * band + 1)) / 24);
        }
        const Index frame = (steps.begin + row) * framesPerStep;
        const PitchFrame own = track != nullptr ? frameOrSilence(*track, frame) : PitchFrame();
        const float octaves = own.voiced() ? std::log2(std::max(own.pitchHz, 20.0F) / 250) : 0;
        write(track != nullptr ? 1 : -1);
        write(own.voiced() ? 2 : 0);
        write(own.voicing == Voicing::Unvoiced ? 2 : 0);
        write(track != nullptr && withRoomForConsonants(*track, frame) != own ? 2 : 0);
        write(2 * octaves);
        write(2 * std::abs(octaves));
    }
    return features;
}

BandNetwork::BandNetwork(const network::Weights& weights) : m_stack(weights, dilations) {}

const BandNetwork& BandNetwork::builtIn()
{
    return network::networkOf<BandNetwork>("band.weights", 2);
}

Grid BandNetwork::overFaintest(const network::FeatureGrid& ofSteps) const
{
    return m_stack(network::dequantised(ofSteps, {0, ofSteps.rows()}));
}

CleanLevels::CleanLevels(const Excerpt& stem, const PitchTrack* track, SampleRange span,
                         const Recording& recording, const Colour& colour)
    : m_silenceDb(faintestDb(colour))
{
    const int rate = recording.rate();
    const auto stepOf = [&](Index n) {
        return std::llround(static_cast<double>(n) / rate / stepSeconds);
    };
    m_steps = Range{stepOf(span.begin), stepOf(span.end) + 1}.widened(BandNetwork::reach + 1);
    m_recorded = track != nullptr ? levelsOfVoice(stem, *track, m_steps, rate)
                                  : levelsOfSound(stem, m_steps, rate);
    m_clean = BandNetwork::builtIn().overFaintest(
        stemFeatures(m_recorded, track, m_steps, recording, colour));
    const auto faintest = static_cast<float>(m_silenceDb);
    for (Index cell = 0; cell < m_clean.size(); ++cell) {
        m_clean[cell] =
            faintest + 10 * std::log10(std::max(std::pow(10.0F, m_clean[cell]) - 2, 1e-6F));
    }
}

BandLevels CleanLevels::between(const Grid& levels, double seconds) const
{
    const double place = seconds / stepSeconds;
    const double whole = std::floor(place);
    const Index row =
        std::clamp<Index>(static_cast<Index>(whole) - m_steps.begin, 0, levels.rows() - 2);
    BandLevels result{};
    for (Index band = 0; band < bandCount; ++band) {
        result.at(band) = std::lerp(levels(row, band), levels(row + 1, band), place - whole);
    }
    return result;
}

std::optional<BandLevels> CleanVoice::predict(const HarmonicFrame& harmonics, Index frame) const
{
    BandLevels levels = m_levels.at(frameTime(frame));
    if (!harmonics.voiced()) {
        const double least = m_levels.silenceDb() + leastConsonantDb;
        for (double& db : levels) {
            db -= 2 * std::max(least - db, 0.0);
        }
    }
    return levels;
}

double CleanVoice::wantedDb(const HarmonicFrame& harmonics, const BandLevels& predicted,
                            Index /*place*/, double hz) const
{
    const double beyond = std::max(hz - bandEdgeHz(bandCount), 0.0);
    return levelAt(predicted, hz) - m_tone.shapeDb(hz) +
           beyond * (harmonics.voiced() ? vowelSlopeDbPerHz : consonantSlopeDbPerHz);
}

} // namespace recitar::horn
