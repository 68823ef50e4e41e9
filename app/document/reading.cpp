#include "app/document/reading.h"

#include "analysis/pipeline/project/project_file.h"

namespace recitar {

Reading Reading::of(const std::filesystem::path& path, const Settings& settings,
                    const Progress& progress)
{
    const auto transfer = readTransfer(path, settings, allInMemory, progress.part(0, 0.95));
    return {transfer, hashOfFile(path, progress.quiet()),
            survey(*transfer->audio.inMemory(), progress.quiet())};
}

} // namespace recitar
