#include "analysis/repair/bursts/cracks.h"

#include "analysis/base/parallel.h"
#include "analysis/repair/automatic_repairs.h"
#include "analysis/repair/bursts/crack_odds.h"
#include "analysis/repair/bursts/excess.h"
#include "analysis/repair/bursts/interpolation.h"
#include "analysis/repair/patches.h"

namespace recitar {
namespace {

/// Log odds. Lower bounds mend fainter cracks, and the sharpest consonants and drums with them.
constexpr float sureOdds = 0.5F;
constexpr float possibleOdds = -3.5F;
constexpr float cleanDb = -32;
/// The quiet of a whole side must lie this much lower to say the same.
constexpr float wholeSideDb = 8;
constexpr double longestSeconds = 0.023;
/// A burst after which the sound is richer by more than this is an attack.
constexpr float mostAftermathDb = 2;
/// Clicks this close together that last for this long may be a crack.
constexpr double betweenClicksSeconds = 0.0007;
constexpr double leastRunSeconds = 0.0025;
/// From a cylinder at 200 rpm to a disc at 60.
constexpr double shortestTurnSeconds = 0.3;
constexpr double longestTurnSeconds = 1;
/// A crack wanders across the grooves, and its start is not always found.
constexpr double turnToleranceSeconds = 0.01;
constexpr int mostMissedTurns = 3;
constexpr std::size_t leastInRun = 5;
/// Log odds against chance, enough for all the pairs of a side that might begin a run.
constexpr double leastRunEvidence = 10;
/// The measured span is widened by this, for the ringing of the transfer's filters.
constexpr double marginSeconds = 0.0005;
/// The arm swings for this long, and below this frequency.
constexpr double tailSeconds = 0.07;
constexpr double tailHz = 220;
/// A burst that raises the lowest band less than this has no tail.
constexpr float leastTailDb = 6;

bool isSure(const Burst& burst)
{
    return burst.seconds() < longestSeconds && burst.odds > sureOdds;
}

/// Dense noise that dies away slowly. A scratch is a few sharp peaks, and a crack stops.
bool isStroke(const Burst& burst)
{
    return burst.seconds() > 0.018 && burst.coreSeconds > 0.006 && burst.decay > 6 &&
           !isSure(burst);
}

/// Where the rests are all but silent there is no groove, and a lone burst is more likely the lips.
bool isSureAlone(const Burst& burst, float quietDb)
{
    const float doubt =
        std::clamp(0.4F * (cleanDb - std::min(burst.quiet, quietDb + wholeSideDb)), 0.0F, 4.0F);
    return isSure(burst) && burst.odds - doubt > sureOdds;
}

/// The bursts that follow `first` by whole turns, which may be negative, in that order.
std::vector<const Burst*> turnsFrom(const std::vector<Burst>& bursts, const Burst& first,
                                    double turnSeconds)
{
    std::vector<const Burst*> found;
    double last = first.fromSeconds;
    for (int turns = 1, missed = 0; missed <= mostMissedTurns; ++turns) {
        const double due = last + (missed + 1) * turnSeconds;
        const auto next =
            std::ranges::lower_bound(bursts, due - turnToleranceSeconds, {}, &Burst::toSeconds);
        if (next == bursts.end() || next->fromSeconds > due + turnToleranceSeconds) {
            ++missed;
            continue;
        }
        found.push_back(&*next);
        last = std::clamp(due, next->fromSeconds, next->toSeconds);
        turnSeconds = (last - first.fromSeconds) / turns;
        missed = 0;
    }
    return found;
}

/// The longest run through `first` and another sure crack a turn after it.
std::vector<const Burst*> runThrough(const std::vector<Burst>& bursts, std::size_t first,
                                     double& turnSeconds)
{
    std::vector<const Burst*> best;
    for (std::size_t next = first + 1; next < bursts.size(); ++next) {
        const double turn = bursts[next].fromSeconds - bursts[first].fromSeconds;
        if (turn > longestTurnSeconds) {
            break;
        }
        if (turn < shortestTurnSeconds || !isSure(bursts[next])) {
            continue;
        }
        std::vector<const Burst*> run = turnsFrom(bursts, bursts[first], -turn);
        std::ranges::reverse(run);
        run.push_back(&bursts[first]);
        std::ranges::copy(turnsFrom(bursts, bursts[first], turn), std::back_inserter(run));
        if (run.size() > best.size()) {
            best = std::move(run);
            turnSeconds = turn;
        }
    }
    // A drummer keeps time too, but few of those strokes look like cracks.
    const auto sure = std::ranges::count_if(best, [](const Burst* each) { return isSure(*each); });
    const auto count = static_cast<double>(best.size());
    const bool holds =
        best.size() >= leastInRun && static_cast<double>(sure) >= 0.4 * count &&
        count * turnSeconds > 0.75 * (best.back()->fromSeconds - best.front()->fromSeconds);
    return holds ? best : decltype(best)();
}

/// Among many bursts, some fall in step. Any two do, since they set the turn.
bool isByChance(std::span<const Burst* const> run, double turnSeconds)
{
    const double seconds = run.back()->fromSeconds - run.front()->fromSeconds;
    const auto count = static_cast<double>(run.size());
    // The run points into the list of all bursts.
    const double others = static_cast<double>(run.back() - run.front() + 1) - count;
    const double hit = std::clamp((others + 1) / seconds * 3 * turnToleranceSeconds, 0.01, 1.0);
    const double missed = std::round(seconds / turnSeconds) + 1 - count;
    return -(count - 2) * std::log(hit) - 2 * missed < leastRunEvidence;
}

Excerpt patchFor(const LazyAudio& audio, const Clicks& clicks, SampleRange gap, bool hasTail)
{
    const auto tail = std::llround(tailSeconds * audio.rate);
    const ExcessBox box{.span = {gap.begin, gap.end + tail},
                        .highHz = tailHz,
                        .like = {{gap.begin - 2 * tail, gap.begin - tail / 4},
                                 {gap.end + 5 * tail / 4, gap.end + 3 * tail}},
                        .windowSeconds = 0.048};
    Excerpt signal =
        audio.read(excessInput(box, audio.rate).joined(interpolationInput(gap, audio.rate)), {});
    // The gap is judged as it was recorded.
    Excerpt declicking(gap);
    clicks.removeFrom(declicking);
    Excerpt recorded = signal;
    subtract(recorded, declicking);
    Excerpt damage = damageIn(recorded, audio.range(), gap, audio.rate, true);
    damage.add(gap.begin, declicking.samples);
    if (!hasTail) {
        return damage;
    }
    subtract(signal, damage);
    Excerpt patch = excessIn(signal, box, audio.rate);
    patch.add(damage.start, damage.samples);
    return patch.part(patch.range().within(audio.range()));
}

} // namespace

std::vector<Burst> burstsBeside(const Clicks& clicks, VoiceBand band, int rate,
                                const Progress& progress)
{
    std::vector<SampleRange> runs;
    for (const Excerpt& click : clicks.all()) {
        if (runs.empty() ||
            click.start > runs.back().end + std::llround(betweenClicksSeconds * rate)) {
            runs.emplace_back();
        }
        runs.back() = runs.back().joined(click.range());
    }
    for (const SampleRange run : runs) {
        if (run.size() > std::llround(leastRunSeconds * rate)) {
            Excerpt negated(run);
            clicks.removeFrom(negated);
            subtract(band, negated, rate);
        }
    }
    return findBursts(band, progress);
}

Cracks judgeBursts(std::vector<Burst> bursts, std::span<const double> edgeSeconds, float quietDb,
                   int repairVersion)
{
    for (Burst& burst : bursts) {
        if (std::ranges::any_of(edgeSeconds, [&](double edge) {
                return std::abs(burst.fromSeconds - edge) < 0.15;
            })) {
            burst.aftermath = std::min(burst.aftermath, mostAftermathDb);
        }
    }
    weighBursts(bursts, repairVersion);
    Cracks cracks;
    std::ranges::copy_if(bursts, std::back_inserter(cracks.strokes), isStroke);
    // Within a run, what booms is taken even if it is a cluster of pulses.
    std::erase_if(bursts, [](const Burst& burst) {
        return isStroke(burst) ||
               (burst.odds < possibleOdds && (burst.low < 18 || burst.aftermath > mostAftermathDb));
    });
    std::vector<bool> inRun(bursts.size());
    for (std::size_t i = 0; i < bursts.size(); ++i) {
        double turn = 0;
        auto run = isSure(bursts[i]) && !inRun[i] ? runThrough(bursts, i, turn)
                                                  : std::vector<const Burst*>();
        if (repairVersion > 1 && !run.empty() && isByChance(run, turn)) {
            run.clear();
        }
        for (const Burst* member : run) {
            inRun[member - bursts.data()] = true;
        }
        // Two cracks on one side are told as one.
        if (!run.empty() && !cracks.runs.empty() &&
            run.front()->fromSeconds < cracks.runs.back().toSeconds) {
            CrackRun& last = cracks.runs.back();
            last.fromSeconds = std::min(last.fromSeconds, run.front()->fromSeconds);
            last.toSeconds = std::max(last.toSeconds, run.back()->toSeconds);
        } else if (!run.empty()) {
            const double seconds = run.back()->fromSeconds - run.front()->fromSeconds;
            cracks.runs.push_back({run.front()->fromSeconds, run.back()->toSeconds,
                                   seconds / std::round(seconds / turn)});
        }
    }
    for (std::size_t i = 0; i < bursts.size(); ++i) {
        (inRun[i] || isSureAlone(bursts[i], quietDb) ? cracks.mended : cracks.doubtful)
            .push_back(bursts[i]);
    }
    return cracks;
}

std::vector<Excerpt> crackPatches(const LazyAudio& audio, const Clicks& clicks,
                                  std::span<const Burst> cracks, const Progress& progress)
{
    struct Gap {
        SampleRange span;
        bool hasTail = false;
    };
    std::vector<Gap> gaps;
    for (const Burst& crack : cracks) {
        gaps.push_back({SampleRange{std::llround((crack.fromSeconds - marginSeconds) * audio.rate),
                                    std::llround((crack.toSeconds + marginSeconds) * audio.rate)}
                            .within(audio.range()),
                        crack.low > leastTailDb});
    }
    // Neighbours are mended one after the other, or both would take out the same tail.
    std::vector<Range> groups;
    for (Index i = 0; i < std::ssize(gaps); ++i) {
        if (i == 0 || gaps[i].span.begin > gaps[i - 1].span.end + audio.rate / 5) {
            groups.push_back({i, i});
        }
        ++groups.back().end;
    }
    std::vector<Excerpt> patches(gaps.size());
    forEachPiece({0, std::ssize(groups)}, 1, progress, [&](Range piece) {
        const Range group = groups[piece.begin];
        for (Index i = group.begin; i < group.end; ++i) {
            const auto read = [&](SampleRange span, const Progress& own) {
                Excerpt signal = audio.read(span, own);
                for (Index earlier = group.begin; earlier < i; ++earlier) {
                    subtract(signal, patches[earlier]);
                }
                return signal;
            };
            progress.check();
            patches[i] =
                patchFor({audio.rate, audio.length, read}, clicks, gaps[i].span, gaps[i].hasTail);
        }
    });
    return patches;
}

} // namespace recitar
