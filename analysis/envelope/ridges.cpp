#include "analysis/envelope/ridges.h"

namespace recitar {
namespace {

constexpr float prominenceDb = 3;
constexpr float depthDb = 60;
constexpr std::size_t fewestPoints = 4;

/// The place of the crest nearest to a frequency. There is at least one.
std::size_t nearest(std::span<const EnvelopePeak> crests, double hz)
{
    auto above = std::ranges::lower_bound(crests, hz, {}, &EnvelopePeak::hz);
    if (above == crests.end() || (above != crests.begin() && hz - above[-1].hz < above->hz - hz)) {
        --above;
    }
    return above - crests.begin();
}

} // namespace

std::vector<EnvelopePeak> crestsOf(const Envelope& envelope)
{
    const std::vector<float>& levels = envelope.curve.levelDb;
    const Index count = std::min(static_cast<Index>(envelope.bandHz / envelope.curve.stepHz) + 1,
                                 std::ssize(levels));
    std::vector<EnvelopePeak> crests;
    if (count < 3) {
        return crests;
    }
    const float lowestDb = std::ranges::max(levels) - depthDb;
    // The curve is mirrored at 0 Hz, so the first maximum needs no valley before it. It does need
    // to stand clear of the level part below the first harmonic.
    float clearDb = levels[0] + 1;
    bool rising = true;
    Index turn = 0;
    for (Index k = 1; k < count; ++k) {
        const float onward = rising ? levels[k] - levels[turn] : levels[turn] - levels[k];
        if (onward > 0) {
            turn = k;
        } else if (onward < -prominenceDb) {
            if (rising && levels[turn] > std::max(lowestDb, clearDb)) {
                const double before = levels[turn - 1];
                const double after = levels[turn + 1];
                const double shift = 0.5 * (before - after) / (before - 2.0 * levels[turn] + after);
                crests.push_back(
                    {(static_cast<double>(turn) + shift) * envelope.curve.stepHz, levels[turn]});
            }
            clearDb = floorDb;
            rising = !rising;
            turn = k;
        }
    }
    return crests;
}

std::vector<Ridge> joinCrests(std::span<const std::vector<EnvelopePeak>> crests,
                              std::span<const double> seconds)
{
    std::vector<Ridge> ridges;
    std::vector<std::size_t> open; // The ridge of each crest of the time before.
    for (std::size_t t = 0; t < crests.size(); ++t) {
        std::vector<std::size_t> continued;
        for (std::size_t i = 0; i < crests[t].size(); ++i) {
            const EnvelopePeak& crest = crests[t][i];
            std::size_t ridge = ridges.size();
            if (!open.empty()) {
                const std::size_t before = nearest(crests[t - 1], crest.hz);
                const double beforeHz = crests[t - 1][before].hz;
                if (nearest(crests[t], beforeHz) == i &&
                    std::abs(crest.hz - beforeHz) < std::min(80 + 0.04 * crest.hz, 250.0)) {
                    ridge = open[before];
                }
            }
            if (ridge == ridges.size()) {
                ridges.emplace_back();
            }
            ridges[ridge].push_back({seconds[t], crest.hz, crest.levelDb});
            continued.push_back(ridge);
        }
        open = std::move(continued);
    }
    std::erase_if(ridges, [](const Ridge& ridge) { return ridge.size() < fewestPoints; });
    return ridges;
}

} // namespace recitar
