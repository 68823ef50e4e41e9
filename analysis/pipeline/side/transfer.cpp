#include "analysis/pipeline/side/transfer.h"

#include "analysis/finish/horn/settings.h"

namespace recitar {

bool Transfer::suits(const Settings& settings) const
{
    return readsAlike(info.fileRate, readWith, settings);
}

bool readsAlike(int fileRate, const Settings& one, const Settings& other)
{
    return !differIn(transferSettings(), one, other) &&
           workingRate(fileRate, one) == workingRate(fileRate, other);
}

std::vector<Setting> transferSettings()
{
    std::vector<Setting> all = audioFileSettings();
    std::erase_if(all, [](const Setting& setting) { return setting.stage != Stage::Source; });
    return all;
}

int workingRate(int fileRate, const Settings& settings)
{
    // The first holds harmonics up to 7.8 kHz, and the second all that are ever added.
    constexpr int leastRate = 16000;
    constexpr int ampleRate = 22050;
    const auto asked = static_cast<int>(settings.numberOr(exportRateSetting, 0));
    return fileRate < leastRate && settings.isOn(extendSetting)
               ? std::clamp(asked, fileRate, ampleRate)
               : fileRate;
}

std::shared_ptr<const Transfer> readTransfer(const std::filesystem::path& path,
                                             const Settings& settings, const Progress& progress)
{
    Source source = readSource(path, settings, progress,
                               [&](int fileRate) { return workingRate(fileRate, settings); });
    return std::make_shared<const Transfer>(Transfer{
        std::make_shared<const Audio>(std::move(source.audio)), std::move(source.info), settings});
}

} // namespace recitar
