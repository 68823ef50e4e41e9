#include "analysis/pipeline/project/project_file.h"

#include "analysis/base/error.h"
#include "analysis/base/text.h"
#include "analysis/io/output_file.h"
#include "analysis/io/text/text_file.h"
#include "analysis/io/tracks/pitch_points.h"
#include "analysis/pipeline/project/saved_side.h"

#include <xxhash.h>

#include <cerrno>
#include <cstdio>

namespace fs = std::filesystem;

namespace recitar {

bool isProjectPath(const fs::path& path)
{
    return extensionOf(path) == projectExtension;
}

std::string hashOfFile(const fs::path& path, const Progress& progress)
{
    const auto size = static_cast<double>(readableSize(path));
    const std::unique_ptr<FILE, int (*)(FILE*)> file(std::fopen(path.c_str(), "rbe"), std::fclose);
    const std::unique_ptr<XXH3_state_t, decltype(&XXH3_freeState)> state(XXH3_createState(),
                                                                         XXH3_freeState);
    XXH3_128bits_reset(state.get());
    std::vector<char> block(1 << 20);
    for (double done = 0; file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0;) {
        progress.report(done / std::max(size, done + 1));
        const std::size_t count = std::fread(block.data(), 1, block.size(), file.get());
        XXH3_128bits_update(state.get(), block.data(), count);
        done += static_cast<double>(count);
    }
    if (!file || std::ferror(file.get()) != 0) {
        throw Error(path.string() + ": cannot be read: " + std::generic_category().message(errno));
    }
    XXH128_canonical_t digest{};
    XXH128_canonicalFromHash(&digest, XXH3_128bits_digest(state.get()));
    std::string text = "xxh128:";
    for (const unsigned char byte : digest.digest) {
        constexpr std::string_view digits = "0123456789abcdef";
        text += {digits[byte / 16], digits[byte % 16]};
    }
    return text;
}

SavedSide readSide(const fs::path& path)
{
    const std::string text = readTextFile(path);
    const fs::path folder = resolved(path).parent_path();
    const std::string name = path.string() + ": ";
    SavedSide saved;
    try {
        saved = parseSide(text, folder);
    } catch (const Error& error) {
        throw Error(name + error.what());
    }
    for (std::string& warning : saved.warnings) {
        warning.insert(0, name);
    }
    std::error_code error;
    fs::path& audio = saved.side.audioPath;
    if (const fs::path beside = folder / audio.filename();
        !fs::exists(audio, error) && fs::is_regular_file(beside, error)) {
        audio = beside;
    }
    return saved;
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

PitchTrack fitTrack(PitchTrack track, const Audio& audio)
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
