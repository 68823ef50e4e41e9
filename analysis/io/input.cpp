#include "analysis/io/input.h"

#include "analysis/all_settings.h"
#include "analysis/io/track_file.h"
#include "analysis/pitch/trackers.h"

namespace fs = std::filesystem;

namespace recitar {

Settings InputOptions::over(Settings base) const
{
    for (const auto& [name, value] : settings) {
        base.set(settingNamed(name), value);
    }
    return base;
}

Input::Input(const fs::path& path, const InputOptions& options, const Progress& progress)
    : m_settings(options.over()), m_files{path}
{
    Source source = readAudio(path, m_settings, progress);
    m_audio = std::make_shared<const Audio>(std::move(source.audio));
    m_info = std::move(source.info);
    if (!options.pitchFile.empty()) {
        m_given = readTrack(options.pitchFile, *m_audio);
        m_files.push_back(options.pitchFile);
    }
    for (const Setting& setting : allSettings()) {
        if (setting.kind == Setting::Kind::Path && !m_settings.text(setting).empty()) {
            m_files.emplace_back(m_settings.text(setting));
        }
    }
}

std::shared_ptr<const Recording> Input::recording(const Progress& progress)
{
    if (!m_recording) {
        m_recording = std::make_shared<const Recording>(m_audio, m_settings, progress);
    }
    return m_recording;
}

std::shared_ptr<const PitchTrack> Input::track(const Progress& progress)
{
    if (!m_track) {
        if (m_given.empty()) {
            m_given =
                analysePitch(*recording(progress.part(0, 0.3)), m_settings, progress.part(0.3, 1))
                    .track;
        }
        m_track = std::make_shared<const PitchTrack>(std::move(m_given));
    }
    return m_track;
}

} // namespace recitar
