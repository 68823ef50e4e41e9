#include "analysis/io/tracks/pitch_points.h"

#include "analysis/base/text.h"
#include "analysis/io/text/text_file.h"

#include <charconv>

namespace recitar {
namespace {

/// Times that were printed with few decimals still count as the frame's own.
constexpr double sameTimeSeconds = 1e-6;

/// A lone point, or the last before a gap, never speaks for more than this on either side.
constexpr double longestReachSeconds = 0.05;

} // namespace

PointSpacing spacingOf(const std::vector<PitchPoint>& points)
{
    std::vector<double> steps;
    for (std::size_t i = 1; i < points.size(); ++i) {
        const double step = points[i].seconds - points[i - 1].seconds;
        if (step > sameTimeSeconds) {
            steps.push_back(step);
        }
    }
    if (steps.empty()) {
        return {};
    }
    const auto middle = steps.begin() + (std::ssize(steps) - 1) / 2;
    std::ranges::nth_element(steps, middle);
    const double usual = *middle;
    const auto regular = std::ranges::count_if(
        steps, [&](double step) { return std::abs(step - usual) < 0.2 * usual; });
    // Points that were placed by hand, or one to a period, lie on no grid.
    const bool onGrid = 2 * regular >= std::ssize(steps);
    return {usual, (onGrid ? 1.75 : 4) * usual, onGrid};
}

void checkTime(Index line, double seconds)
{
    if (!(std::abs(seconds) <= 1e7)) {
        failAtLine(line, "no recording has a time of " + formatNumber(seconds) + " s");
    }
}

void checkOrder(const std::vector<PitchPoint>& points, Index line, double seconds)
{
    checkTime(line, seconds);
    if (!points.empty() && seconds < points.back().seconds) {
        failAtLine(line, "the time runs backwards, from " + formatNumber(points.back().seconds) +
                             " to " + formatNumber(seconds) + " s");
    }
    // Rounding can give a few rows one time.
    constexpr std::size_t mostAtOneTime = 8;
    if (points.size() >= mostAtOneTime &&
        points[points.size() - mostAtOneTime].seconds == seconds) {
        failAtLine(line, "the time stands still at " + formatNumber(seconds) +
                             " s, but a track has one pitch at a time");
    }
}

void addPoint(std::vector<PitchPoint>& points, Index line, double seconds, double pitchHz,
              std::optional<Voicing> voicing)
{
    checkOrder(points, line, seconds);
    PitchFrame frame{.voicing = voicing.value_or(pitchHz > 0 ? Voicing::Voiced : Voicing::Silent)};
    if (frame.voiced()) {
        if (pitchHz < lowestPitchHz) {
            failAtLine(line, "a pitch of " + formatNumber(pitchHz) +
                                 " Hz is too low for a voiced frame; the lowest is " +
                                 formatNumber(lowestPitchHz) + " Hz");
        }
        if (pitchHz > 1e6) {
            failAtLine(line, "a pitch of " + formatNumber(pitchHz) +
                                 " Hz lies above half the sample rate");
        }
        frame.pitchHz = static_cast<float>(pitchHz);
    }
    points.push_back({seconds, frame, static_cast<int>(line)});
}

void checkPitches(const std::vector<PitchPoint>& points, const LazyAudio& audio)
{
    for (const PitchPoint& point : points) {
        if (point.frame.pitchHz >= audio.rate / 2.0) {
            failAtLine(point.line, "a pitch of " + formatFloat(point.frame.pitchHz) +
                                       " Hz is not below half the sample rate (" +
                                       formatNumber(audio.rate / 2.0) + " Hz)");
        }
    }
}

PitchTrack trackFromPoints(const std::vector<PitchPoint>& points, PointSpacing spacing,
                           const LazyAudio& audio)
{
    checkPitches(points, audio);
    PitchTrack track(frameCount(audio));
    const double reach =
        std::clamp(spacing.step / 2, frameSeconds / 2, longestReachSeconds) + sameTimeSeconds;
    std::size_t next = 0;
    for (Index i = 0; i < std::ssize(track) && !points.empty(); ++i) {
        const double time = frameTime(i);
        while (next < points.size() && points[next].seconds < time) {
            ++next;
        }
        const PitchPoint& before = points[next == 0 ? 0 : next - 1];
        const PitchPoint& after = points[std::min(next, points.size() - 1)];
        const PitchPoint& nearest = time - before.seconds < after.seconds - time ? before : after;
        const double distance = std::abs(nearest.seconds - time);
        const bool joined =
            next > 0 && next < points.size() && after.seconds - before.seconds <= spacing.gap;
        if (joined || distance <= reach) {
            track[i] = nearest.frame;
        }
        if (joined && distance > sameTimeSeconds && before.frame.voiced() && after.frame.voiced()) {
            track[i].pitchHz = static_cast<float>(
                std::lerp(double{before.frame.pitchHz}, double{after.frame.pitchHz},
                          (time - before.seconds) / (after.seconds - before.seconds)));
        }
    }
    return track;
}

std::string formatFloat(float value)
{
    std::array<char, 64> buffer{};
    return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value,
                                         std::chars_format::fixed)
                               .ptr};
}

} // namespace recitar
