#include "analysis/pitch/melody/consonants.h"

#include "analysis/base/parallel.h"
#include "analysis/signal/short_time.h"

namespace recitar {
namespace {

/// Longer steadies the levels; shorter keeps a plosive brief and the vowel beside it out.
constexpr double windowSeconds = 0.024;
/// Up to the top that every voice band has. Narrower bands show a weak fricative, but noise rises
/// in them by chance.
constexpr std::array edgesHz{300.0, 1200.0, 2400.0, 4000.0, 6400.0};
constexpr Index bandCount = edgesHz.size() - 1;
/// The units of distance before and after a phrase. Longer takes in a breath or a final consonant,
/// and more of the accompaniment's attacks and the hall's echo.
constexpr double leadSeconds = 0.2;
constexpr double tailSeconds = 0.08;
/// In those units. It only ends the search, as the rise that is asked for is large by then.
constexpr double furthest = 3;
/// The rests this near give the usual level. Longer is steadier; shorter follows the accompaniment.
constexpr double restSeconds = 4;
/// Just under the median, as rests hold the consonants too. Lower marks more, and more wrongly.
constexpr double restQuantile = 0.4;
/// In nepers of power: 4.8 dB. Lower finds soft consonants, and takes swells of hiss for them.
constexpr float leastRise = 1.1F;
/// Added for each second before the phrase. Higher loses early breaths; lower admits instruments.
constexpr float risePerSecond = 4;
/// Smoothing. More ignores crackle, and dulls a plosive.
constexpr double riseFrames = 1.5;
/// Frames that share one usual level. More is faster; fewer makes its steps smaller.
constexpr Index framesPerBlock = 128;

/// For each frame and band, the log of a mean of fourth roots of power, scaled as a log power. A
/// few partials count little in it.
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
            const Index centre = std::llround(frameTime(frame) * band.rate);
            Excerpt under =
                recording.inVoiceBand(SampleRange{centre, centre}.widened(2 * transform.hop()));
            under.start -= centre;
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
            if (distance < furthest &&
                rise[frame - rest.begin] > leastRise + risePerSecond * leadSeconds * distance) {
                track[frame].voicing = Voicing::Unvoiced;
            }
        }
    }
}

} // namespace recitar
