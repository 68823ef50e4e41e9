#include "analysis/transform/envelope_edit.h"

#include "analysis/base/error.h"
#include "analysis/base/text.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace recitar {
namespace {

/// A formant's top, which moves as a whole, reaches this far below its crest.
constexpr double formantTopDb = 4;
/// The part of the way to a neighbour that belongs to that, and never changes.
constexpr double neighboursPart = 0.25;
/// The first formant is taken to have a neighbour at 0 Hz, and the last this far above it.
constexpr double roomAboveLastHz = 1500;
constexpr double leastGapHz = 10;
constexpr double drawnStepHz = 20;

/// How a formant lies towards one of its neighbours, as distances from its crest.
struct Flank {
    Flank(const Spectrum& envelope, const EnvelopePeak& crest, double neighbourHz)
        : limitHz((1 - neighboursPart) * std::abs(neighbourHz - crest.hz))
    {
        const double direction = neighbourHz > crest.hz ? 1 : -1;
        double lowestDb = crest.levelDb;
        for (int step = 1; step * leastGapHz <= limitHz; ++step) {
            const double levelDb = envelope.at(crest.hz + direction * step * leastGapHz);
            if (levelDb < lowestDb) {
                topHz = lowestDb > crest.levelDb - formantTopDb ? step * leastGapHz : topHz;
                valleyHz = step * leastGapHz;
                lowestDb = levelDb;
            }
        }
        valleyHz = std::max(valleyHz, limitHz / 4);
        topHz = std::clamp(topHz, valleyHz / 8, valleyHz / 2);
    }

    /// Where the change ends if the top is to reach this far: at the valley, while that leaves the
    /// slope half its width.
    double footHz(double reachHz) const
    {
        return std::clamp(reachHz + (valleyHz - topHz) / 2, valleyHz, std::max(limitHz, valleyHz));
    }

    double limitHz;
    double topHz = 0;
    double valleyHz = 0;
};

} // namespace

void checkEnvelopeEdit(const EnvelopeEdit& edit)
{
    // Each comparison is false for NaN.
    if (!(edit.fromSeconds >= 0) || !(edit.toSeconds > edit.fromSeconds)) {
        throw Error("its end must come after its start, and that not before 0 s");
    }
    if (edit.points.size() < 2) {
        throw Error("it needs two points or more");
    }
    EnvelopePoint last{-1, -1};
    for (const EnvelopePoint& point : edit.points) {
        if (!(point.fromHz > last.fromHz) || !(point.toHz > last.toHz)) {
            throw Error("its points must ascend in both frequencies");
        }
        if (!(std::abs(point.gainDb) <= mostEnvelopeGainDb)) {
            throw Error("no gain can be more than " + formatNumber(mostEnvelopeGainDb) +
                        " dB either way");
        }
        last = point;
    }
}

Spectrum edited(const Spectrum& envelope, const EnvelopePoints& points, double share)
{
    Spectrum result = envelope;
    for (Index k = 0; k < std::ssize(result.levelDb); ++k) {
        const double hz = static_cast<double>(k) * result.stepHz;
        const auto above = std::ranges::upper_bound(points, hz, {}, &EnvelopePoint::toHz);
        if (above != points.begin() && above != points.end()) {
            const EnvelopePoint& below = above[-1];
            const double way = (hz - below.toHz) / (above->toHz - below.toHz);
            const double levelDb = envelope.at(std::lerp(below.fromHz, above->fromHz, way)) +
                                   std::lerp(below.gainDb, above->gainDb, way);
            result.levelDb[k] += static_cast<float>(share * (levelDb - envelope.levelDb[k]));
        }
    }
    return result;
}

EnvelopePoints formantPoints(const Spectrum& envelope, std::span<const EnvelopePeak> crests,
                             std::size_t which, FormantChange change)
{
    const EnvelopePeak& crest = crests[which];
    const Flank low(envelope, crest, which > 0 ? crests[which - 1].hz : 0);
    const Flank high(envelope, crest,
                     which + 1 < crests.size() ? crests[which + 1].hz : crest.hz + roomAboveLastHz);
    // The top keeps clear of both limits, so the points always ascend.
    const double lowRoom = 0.95 * low.limitHz;
    const double highRoom = 0.95 * high.limitHz;
    const double width =
        std::clamp(change.widthRatio, 0.2, std::min(lowRoom / low.topHz, highRoom / high.topHz));
    const double move = std::min(std::max(change.moveHz, width * low.topHz - lowRoom),
                                 highRoom - width * high.topHz);
    const double gainDb = std::clamp(change.gainDb, -mostEnvelopeGainDb, mostEnvelopeGainDb);
    const double lowFoot = crest.hz - low.footHz(width * low.topHz - move);
    const double highFoot = crest.hz + high.footHz(width * high.topHz + move);
    return {{lowFoot, lowFoot, 0},
            {crest.hz - low.topHz, crest.hz + move - width * low.topHz, gainDb},
            {crest.hz, crest.hz + move, gainDb},
            {crest.hz + high.topHz, crest.hz + move + width * high.topHz, gainDb},
            {highFoot, highFoot, 0}};
}

EnvelopePoints drawnPoints(const Spectrum& envelope, std::span<const EnvelopePeak> stroke)
{
    std::map<Index, double> levelsDb;
    for (std::size_t i = 1; i < stroke.size(); ++i) {
        const auto [low, high] = std::minmax(stroke[i - 1].hz, stroke[i].hz);
        for (auto step = std::max<Index>(std::llround(std::ceil(low / drawnStepHz)), 1);
             static_cast<double>(step) * drawnStepHz < high; ++step) {
            const double way = (static_cast<double>(step) * drawnStepHz - stroke[i - 1].hz) /
                               (stroke[i].hz - stroke[i - 1].hz);
            levelsDb[step] = std::lerp(stroke[i - 1].levelDb, stroke[i].levelDb, way);
        }
    }
    if (levelsDb.size() < 2) {
        return {};
    }
    // The line is joined to the envelope over a few steps at each end.
    constexpr Index joinSteps = 3;
    const double firstHz =
        drawnStepHz * static_cast<double>(std::max<Index>(levelsDb.begin()->first - joinSteps, 0));
    EnvelopePoints points{{firstHz, firstHz, 0}};
    for (const auto& [step, levelDb] : levelsDb) {
        const double hz = static_cast<double>(step) * drawnStepHz;
        const double gainDb = std::round(10 * (levelDb - envelope.at(hz))) / 10;
        points.push_back({hz, hz, std::clamp(gainDb, -mostEnvelopeGainDb, mostEnvelopeGainDb)});
    }
    const double lastHz = points.back().toHz + joinSteps * drawnStepHz;
    points.push_back({lastHz, lastHz, 0});
    return points;
}

} // namespace recitar
