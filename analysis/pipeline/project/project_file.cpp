#include "analysis/pipeline/project/project_file.h"

#include "analysis/base/error.h"
#include "analysis/base/text.h"
#include "analysis/io/output_file.h"
#include "analysis/io/text/text_file.h"
#include "analysis/io/tracks/pitch_points.h"
#include "analysis/pipeline/project/saved_side.h"

namespace fs = std::filesystem;

namespace recitar {

bool isProjectPath(const fs::path& path)
{
    return extensionOf(path) == projectExtension;
}

SavedSide readSide(const fs::path& path)
{
    const std::string text = readTextFile(path);
    SavedSide saved;
    try {
        saved = parseSide(text, resolved(path).parent_path());
    } catch (const Error& error) {
        throw Error(path.string() + ": " + error.what());
    }
    saved.wasReadFrom(path);
    return saved;
}

void SavedSide::wasReadFrom(const fs::path& path)
{
    for (std::string& warning : warnings) {
        warning.insert(0, path.string() + ": ");
    }
    std::error_code error;
    if (const fs::path beside = resolved(path).parent_path() / side.audioPath.filename();
        !fs::exists(side.audioPath, error) && fs::is_regular_file(beside, error)) {
        side.audioPath = beside;
    }
}

void writeSide(const fs::path& path, const SavedSide& saved)
{
    checkOutput(path, saved.side.files(), true);
    writeTextFile(path, sideAsJson(saved, resolved(path).parent_path()));
}

AudioState checkAudio(const Side& side, const Progress& progress)
{
    if (std::error_code error; !fs::is_regular_file(side.audioPath, error)) {
        return AudioState::Missing;
    }
    return hashOfFile(side.audioPath, progress) == side.audioHash ? AudioState::Same
                                                                  : AudioState::Changed;
}

void SavedSide::warnIfTrackOutlasts(double seconds)
{
    const double last = frameTime(std::ssize(side.track()) - 1);
    if (last > seconds + 4 * frameSeconds) {
        warnings.push_back(side.audioPath.string() + ": ends at " + formatNumber(seconds, 2) +
                           " s, but the project's track goes on to " + formatNumber(last, 2) +
                           " s; the rest is left out");
    }
}

PitchTrack fitTrack(PitchTrack track, const LazyAudio& audio)
{
    track.resize(frameCount(audio));
    for (Index i = 0; i < std::ssize(track); ++i) {
        if (track[i].pitchHz >= audio.rate / 2.0) {
            throw Error("the pitch of " + formatFloat(track[i].pitchHz) + " Hz at " +
                        formatNumber(frameTime(i), 3) + " s is not below half the sample rate (" +
                        formatNumber(audio.rate / 2.0) + " Hz)");
        }
    }
    return track;
}

} // namespace recitar
