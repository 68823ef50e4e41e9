#include "app/window/export/level_preview.h"

#include "analysis/base/error.h"
#include "analysis/io/audio/audio_file.h"

namespace recitar {

void LevelPreview::setSounds(std::vector<Maker> makers)
{
    m_making.cancel();
    m_measuring.cancel();
    m_makers = std::move(makers);
    m_sounds.clear();
    m_found.clear();
    m_counted.assign(m_makers.size(), true);
    makeNext();
}

void LevelPreview::makeNext()
{
    if (m_sounds.size() < m_makers.size()) {
        m_making.start(
            [make = m_makers[m_sounds.size()]](const Progress& progress) {
                try {
                    return make(progress);
                } catch (const Error&) {
                    // The export itself names the cause.
                    return LazyAudio();
                }
            },
            [this](LazyAudio sound) {
                m_sounds.push_back(std::move(sound));
                measureAgain();
                makeNext();
            });
    }
}

void LevelPreview::measure(const Settings& settings, const std::vector<bool>& counted)
{
    const bool differs = differIn(together({loudnessSettings(),
                                            std::array{normaliseSetting, exportChannelsSetting}}),
                                  settings, m_settings) ||
                         (settings.isOn(albumGainSetting) && counted != m_counted);
    m_settings = settings;
    m_counted = counted;
    if (differs) {
        m_measuring.cancel();
        m_found.clear();
        measureAgain();
    }
}

void LevelPreview::measureAgain()
{
    const bool shared = m_settings.isOn(albumGainSetting);
    std::vector<std::size_t> files;
    std::vector<LazyAudio> sounds;
    for (std::size_t i = 0; i < m_sounds.size() && (shared || files.empty()); ++i) {
        if (m_sounds[i] && !m_found.contains(i) && (m_counted[i] || !shared)) {
            files.push_back(i);
            sounds.push_back(m_sounds[i]);
        }
    }
    if (!files.empty() && !m_measuring.running() &&
        (!shared || m_sounds.size() == m_makers.size())) {
        m_measuring.start(
            [sounds, settings = m_settings](const Progress& progress) {
                return forecastLevels(sounds, settings, progress);
            },
            [this, files](const std::vector<LevelForecast>& found) {
                for (std::size_t i = 0; i < files.size(); ++i) {
                    m_found[files[i]] = found[i];
                }
                measureAgain();
            });
    }
    emit changed();
}

QString LevelPreview::textOf(std::size_t file) const
{
    if (file >= m_makers.size() || (!m_counted[file] && m_settings.isOn(albumGainSetting))) {
        return {};
    }
    if (!m_found.contains(file)) {
        return file < m_sounds.size() && !m_sounds[file] ? tr("cannot be made") : tr("measuring…");
    }
    const auto& [loudness, limitingDb] = m_found.at(file);
    return !loudness            ? tr("too short or too quiet to measure")
           : limitingDb >= 0.05 ? tr("%1 LUFS, limited by %2 dB")
                                      .arg(*loudness, 0, 'f', 1)
                                      .arg(limitingDb, 0, 'f', 1)
                                : tr("%1 LUFS, not limited").arg(*loudness, 0, 'f', 1);
}

} // namespace recitar
