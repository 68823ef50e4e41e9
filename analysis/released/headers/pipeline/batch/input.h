#pragma once

#include "analysis/io/tracks/labels.h"
#include "analysis/pipeline/chain.h"

namespace recitar {

struct OpenedSide;

/// An audio file or a project, read and ready for work that no person watches.
class Input {
public:
    /// Reads every file and analyses nothing. Throws Error, naming file and cause.
    Input(const std::filesystem::path& path, const InputOptions& options,
          const Progress& progress = {});

    const Audio& audio() const;
    /// Its warnings are those of all the files.
    const SourceInfo& info() const { return m_info; }
    const Settings& settings() const;
    /// Every file that was read or that the settings name. No output may be one of them.
    const std::vector<std::filesystem::path>& files() const { return m_files; }

    /// A project's, at the speed in settings().
    const std::vector<Marker>& markers() const;

    /// Prepared on the first call.
    std::shared_ptr<const Recording> recording(const Progress& progress = {});
    /// The pitch file's, else the project's, else the tracker's; then with the classes of the
    /// labels. If the options make a project's track stale, only the frames that a person set are
    /// kept. Made on the first call.
    std::shared_ptr<const PitchTrack> track(const Progress& progress = {});
    /// Runs the steps that have not run yet.
    std::shared_ptr<const Renderer> renderer(const Progress& progress = {});
    /// The same, with this region in place of the cut.
    std::shared_ptr<const Renderer> rendererOf(const Marker& region, const Progress& progress = {});

private:
    std::shared_ptr<const OpenedSide> m_opened;
    std::shared_ptr<const Graph> m_tracked;
    SourceInfo m_info;
    std::vector<std::filesystem::path> m_files;
};

} // namespace recitar
