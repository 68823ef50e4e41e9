#include "analysis/io/track_file.h"

#include "analysis/base/error.h"
#include "analysis/base/text.h"
#include "analysis/io/output_file.h"
#include "analysis/io/pitch_points.h"
#include "analysis/io/text_file.h"
#include "analysis/io/track_table.h"

namespace recitar {

PitchTrack readTrack(const std::filesystem::path& path, const Audio& audio)
{
    const std::string text = readTextFile(path);
    try {
        return trackFromPoints(parsePitchTable(text), audio);
    } catch (const Error& error) {
        throw Error(path.string() + ": " + error.what());
    }
}

void writeTrack(const std::filesystem::path& path, const PitchTrack& track, double /*seconds*/)
{
    if (extensionOf(path) != ".csv") {
        throw UsageError(path.string() + ": the name of a track file must end in .csv");
    }
    writeTextFile(path, trackAsCsv(track));
}

} // namespace recitar
