#include "analysis/pipeline/faults.h"

#include "analysis/base/text.h"

namespace recitar {

std::string describe(const Wow& wow)
{
    return "wow of " + formatNumber(100 * wow.depth(), 1) + " % at " +
           formatNumber(60 * wow.hz, 0) + " rpm";
}

std::vector<std::string> faultsFound(const Recording& recording, const SourceInfo& info,
                                     const Wow& wow)
{
    std::vector<std::string> found = describe(recording.findings());
    if (const double delay = info.channelDelaySeconds; delay != 0) {
        found.push_back(std::string("the ") + (delay > 0 ? "right" : "left") + " channel " +
                        formatNumber(1000 * std::abs(delay), 2) + " ms late");
    }
    if (wow) {
        found.push_back(describe(wow) + (info.wow ? "" : ", left in"));
    }
    return found;
}

Wow wowOf(const Audio& audio, const SourceInfo& info, const Settings& settings,
          const Progress& progress)
{
    return settings.is(wowSetting, "auto") ? info.wow : measureWow(audio, progress);
}

Wow wowBetween(const Settings& before, const Transfer& transfer, const Progress& progress)
{
    return before.text(wowSetting) == transfer.readWith.text(wowSetting)
               ? Wow()
               : wowOf(*transfer.audio, transfer.info, transfer.readWith, progress);
}

} // namespace recitar
