#include "analysis/pitch/melody/consonants.h"

#include "analysis/base/parallel.h"
#include "analysis/signal/short_time.h"

namespace recitar {
namespace {

constexpr double windowSeconds = 0.024;
constexpr std::array edgesHz{300.0, 1200.0, 2400.0, 4000.0, 6400.0};
constexpr Index bandCount = edgesHz.size() - 1;
/// How far before and after a phrase a consonant may lie.
constexpr double leadSeconds = 0.2;
constexpr double tailSeconds = 0.08;
constexpr double restSeconds = 4;
constexpr double restQuantile = 0.4;
/// In nepers of power.
constexpr float leastRise = 1.1F;
constexpr float risePerSecond = 4;
constexpr double riseFrames = 1.5;
constexpr Index framesPerBlock = 128;

/// For each frame and band, the mean logarithm of the power, in which a few partials count little.
Grid noiseLevels(const Recording& recording, const PitchTrack& track, const Progress& progress)
{
    const VoiceBand& band = recording.voiceBand();
    Grid levels(std::ssize(track), bandCount);
    forEachPiece({0, levels.rows()}, 1024, progress, [&](FrameRange frames) {
        ShortTime transform(band.rate, shortTimeLength(band.rate, windowSeconds));
        for (Index frame = frames.begin; frame < frames.end; ++frame) {
            if (track[frame].voiced()) {
                continue;
            }
            Excerpt under(band.samples, SampleRange{0, 0}.widened(2 * transform.hop()));
            readPadded(band.samples, under.start + std::llround(frameTime(frame) * band.rate),
                       under.samples);
            const auto bins = transform.analyse(under, 0);
            for (Index b = 0; b < bandCount; ++b) {
                const Range range = Range{std::llround(edgesHz[b] / transform.binHz()),
                                          std::llround(edgesHz[b + 1] / transform.binHz())}
                                        .within({0, std::ssize(bins)});
                float total = 1e-12F;
                for (Index bin = range.begin; bin < range.end; ++bin) {
                    total += std::sqrt(std::sqrt(powerOf(bins[bin])));
                }
                levels(frame, b) = 4 * std::log(total);
            }
        }
    });
    return levels;
}

/// For each frame that is not voiced, how far its most risen band lies above that of the rests.
std::vector<float> risesOf(const Grid& levels, const PitchTrack& track)
{
    const FrameRange all{0, levels.rows()};
    std::vector<float> rises(track.size());
    std::vector<float> rests;
    for (Index first = 0; first < all.end; first += framesPerBlock) {
        const FrameRange block = FrameRange{first, first + framesPerBlock}.within(all);
        const FrameRange around = block.widened(frameAt(restSeconds)).within(all);
        for (Index b = 0; b < bandCount; ++b) {
            rests.clear();
            for (Index frame = around.begin; frame < around.end; ++frame) {
                if (!track[frame].voiced()) {
                    rests.push_back(levels(frame, b));
                }
            }
            const float usual = rests.empty() ? 0 : quantile(rests, restQuantile);
            for (Index frame = block.begin; frame < block.end; ++frame) {
                if (!track[frame].voiced()) {
                    rises[frame] = std::max(rises[frame], levels(frame, b) - usual);
                }
            }
        }
    }
    return rises;
}

} // namespace

void markConsonants(const Recording& recording, PitchTrack& track, const Progress& progress)
{
    const std::vector<float> rises = risesOf(noiseLevels(recording, track, progress), track);
    for (const FrameRange rest : runsOf(track, Voicing::Silent)) {
        const std::vector<float> rise =
            smoothed(std::span(rises).subspan(rest.begin, rest.size()), riseFrames);
        for (Index frame = rest.begin; frame < rest.end; ++frame) {
            const double before =
                rest.end < std::ssize(track) ? frameTime(rest.end - frame) / leadSeconds : 9;
            const double after =
                rest.begin > 0 ? frameTime(frame + 1 - rest.begin) / tailSeconds : 9;
            // The further from the phrase, the clearer a sound must be.
            const double distance = std::min(before, after);
            if (distance < 3 &&
                rise[frame - rest.begin] > leastRise + risePerSecond * leadSeconds * distance) {
                track[frame].voicing = Voicing::Unvoiced;
            }
        }
    }
}

} // namespace recitar
