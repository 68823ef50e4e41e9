#pragma once

#include "analysis/finish/loudness.h"
#include "app/document/job.h"

namespace recitar {

/// Works out in the background how loud the files of an export would be. Each sound is made once.
class LevelPreview : public QObject {
    Q_OBJECT

public:
    using Maker = std::function<LazyAudio(const Progress&)>;

    explicit LevelPreview(JobBoard& jobs) : m_making(jobs), m_measuring(jobs) {}

    /// Begins again with other files.
    void setSounds(std::vector<Maker> makers);
    /// With export.album, those that are `counted` share their gain.
    void measure(const Settings& settings, const std::vector<bool>& counted);

    /// For people: "-18.0 LUFS, limited by 2.1 dB", or that it is still being measured.
    QString textOf(std::size_t file) const;

signals:
    void changed();

private:
    void makeNext();
    void measureAgain();

    std::vector<Maker> m_makers;
    std::vector<LazyAudio> m_sounds; ///< Of the first files. One that could not be made is empty.
    Settings m_settings;
    std::vector<bool> m_counted;
    std::map<std::size_t, LevelForecast> m_found;
    Job m_making;
    Job m_measuring;
};

} // namespace recitar
