#include "analysis/repair/findings.h"

#include "analysis/base/text.h"

#include <cmath>

namespace recitar {
namespace {

constexpr std::size_t mostListed = 3;

std::string clock(double seconds)
{
    const auto whole = static_cast<Index>(seconds);
    return std::to_string(whole / 60) + (whole % 60 < 10 ? ":0" : ":") + std::to_string(whole % 60);
}

std::string listed(const std::vector<std::string>& items)
{
    std::string text;
    for (std::size_t i = 0; i < std::min(items.size(), mostListed); ++i) {
        text += (i == 0 ? "" : i + 1 == items.size() ? " and " : ", ") + items[i];
    }
    return items.size() > mostListed ? text + " and elsewhere" : text;
}

std::string listed(const std::vector<double>& times)
{
    std::vector<std::string> items;
    std::ranges::transform(times, std::back_inserter(items), clock);
    return listed(items);
}

} // namespace

std::vector<std::string> describe(const Findings& findings)
{
    std::vector<std::string> found;
    const auto add = [&](bool holds, const std::string& text) {
        if (holds) {
            found.push_back(text);
        }
    };
    std::vector<std::string> runs;
    runs.reserve(findings.crackRuns.size());
    for (const CrackRun& run : findings.crackRuns) {
        runs.push_back("from " + clock(run.fromSeconds) + " to " + clock(std::ceil(run.toSeconds)));
    }
    const double percent = 100 * std::abs(findings.offset);
    add(findings.humHz > 0, "hum at " + formatNumber(std::round(10 * findings.humHz) / 10) + " Hz");
    std::vector<std::string> tones;
    tones.reserve(findings.tonesHz.size());
    for (const double hz : findings.tonesHz) {
        tones.push_back(formatNumber(hz, 0) + " Hz");
    }
    add(!tones.empty(), "a steady tone at " + listed(tones));
    for (const LockedGroove& groove : findings.lockedGrooves) {
        add(true, "a locked groove at " + clock(groove.fromSeconds) + ", with " +
                      counted(groove.repeats, "repeat"));
    }
    add(findings.dropouts > 0, counted(findings.dropouts, "dropout"));
    add(findings.clippedPeaks > 0, counted(findings.clippedPeaks, "clipped peak"));
    add(findings.wrappedPeaks > 0, counted(findings.wrappedPeaks, "peak") + " wrapped round");
    add(!runs.empty(), "a crack once a turn " + listed(runs));
    add(findings.wornGroove, "a worn groove");
    add(findings.cracks > 0, counted(findings.cracks, "thump"));
    add(findings.clicks > 0, counted(findings.clicks, "click"));
    add(findings.rumbleBelowHz > 0, "rumble below " + formatNumber(findings.rumbleBelowHz) + " Hz");
    add(percent >= 0.05, "an offset of " + formatNumber(percent, 1) + " %");
    add(!findings.needleSeconds.empty(), "the needle's thump at " + listed(findings.needleSeconds));
    add(!findings.joinSeconds.empty(), "a step in the noise at " + listed(findings.joinSeconds));
    return found;
}

} // namespace recitar
