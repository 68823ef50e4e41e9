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
                                             const Settings& settings, Index mostInMemory,
                                             const Progress& progress)
{
    StoredSource source = readStored(path, settings, mostInMemory, progress,
                                     [&](int fileRate) { return workingRate(fileRate, settings); });
    return std::make_shared<const Transfer>(
        Transfer{std::move(source.audio), std::move(source.info), settings});
}

std::function<LazyAudio(int, const Progress&)> wallsOf(const std::filesystem::path& path,
                                                       const Transfer& transfer)
{
    if (transfer.info.channels < 2) {
        return {};
    }
    return [path, &transfer, walls = std::make_shared<std::array<LazyAudio, 2>>()](
               int channel, const Progress& progress) {
        LazyAudio& wall = walls->at(channel);
        if (!wall) {
            Settings settings = transfer.readWith;
            settings.set(channelSetting, channel + 1);
            settings.set(wowSetting, "off");
            Audio audio = readSource(path, settings, progress, [&](int) {
                              return transfer.audio.rate;
                          }).audio;
            const Index late = channel == 1 ? audio.sampleAt(transfer.info.channelDelaySeconds /
                                                             settings.number(speedSetting))
                                            : 0;
            audio.samples = Excerpt(audio.samples, {late, late + audio.size()}).samples;
            wall = lazyAudioOf(std::make_shared<const Audio>(
                withoutWow(std::move(audio), transfer.info.wow, progress)));
        }
        return wall;
    };
}

} // namespace recitar
