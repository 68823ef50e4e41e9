#include "analysis/pipeline/album/album.h"

#include "analysis/base/error.h"
#include "analysis/finish/loudness.h"
#include "analysis/io/audio/decoder.h"
#include "analysis/io/output_file.h"
#include "analysis/io/text/text_file.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/steps/outputs.h"
#include "analysis/pipeline/steps/table.h"

namespace fs = std::filesystem;

namespace recitar {
namespace {

/// It is the same once the side has been saved and read again, and wherever its audio lies.
ResultKey keyOfExport(const Side& side)
{
    Side bare{.audioPath = "audio",
              .audioHash = side.audioHash,
              .voices = side.voices,
              .repairs = side.repairs,
              .tags = side.tags};
    ResultKey key = 0;
    for (const Setting& setting : together(
             {settingsBehind(output::restored, side.settings), settingsOfStage(Stage::Export)})) {
        key = hashed(key, side.settings.text(setting));
    }
    for (Voice& voice : bare.voices) {
        for (const PitchFrame& frame : *voice.track) {
            key = hashedNumbers(key, frame.voiced() ? frame.pitchHz : 0,
                                static_cast<int>(frame.voicing), frame.manual);
        }
        voice.track = Voice().track;
    }
    return hashed(key, sideAsJson({std::move(bare)}, fs::current_path()));
}

} // namespace

std::string AlbumSide::title() const
{
    const auto own = side.tags.find("title");
    return own != side.tags.end() && !own->second.empty() ? own->second
                                                          : asUtf8(side.audioPath.stem().string());
}

Side Album::tagged(std::size_t place) const
{
    Side side = sides.at(place).side;
    side.tags.emplace("track", std::to_string(place + 1));
    side.tags.insert(tags.begin(), tags.end());
    return side;
}

std::vector<std::string> Album::digests() const
{
    const auto sharesGain = [&](std::size_t place) {
        return sides[place].side.settings.isOn(albumGainSetting);
    };
    std::vector<ResultKey> keys;
    // A tag does not change the gain, and neither does the order.
    ResultKey ofGain = 0;
    for (std::size_t place = 0; place < sides.size(); ++place) {
        Side side = tagged(place);
        keys.push_back(keyOfExport(side));
        side.tags.clear();
        ofGain += sharesGain(place) ? keyOfExport(side) : 0;
    }
    std::vector<std::string> texts(sides.size());
    for (std::size_t place = 0; place < sides.size(); ++place) {
        texts[place] = std::to_string(hashed(keys[place], sharesGain(place) ? ofGain : 0));
    }
    return texts;
}

std::vector<fs::path> Album::files() const
{
    std::vector<fs::path> all;
    for (const AlbumSide& each : sides) {
        std::ranges::move(each.side.files(), std::back_inserter(all));
    }
    return all;
}

std::vector<std::string> Album::warnings() const
{
    std::vector<std::string> all;
    for (const AlbumSide& each : sides) {
        std::ranges::copy(each.warnings, std::back_inserter(all));
    }
    return all;
}

void Album::insert(std::size_t place, std::span<const AlbumSide> more)
{
    if (sides.size() + more.size() > mostSides) {
        throw Error("an album has no more than " + std::to_string(mostSides) +
                    " sides, and this one would have " +
                    std::to_string(sides.size() + more.size()));
    }
    sides.insert(sides.begin() + static_cast<Index>(place), more.begin(), more.end());
}

bool isSharedInAlbum(const Setting& setting)
{
    return setting.scope == Setting::Scope::Shared && setting.stage != Stage::Source;
}

bool isAlbumPath(const fs::path& path)
{
    return extensionOf(path) == albumExtension;
}

Album readAlbum(const fs::path& path)
{
    const std::string text = readTextFile(path);
    Album album;
    try {
        album = parseAlbum(text, resolved(path).parent_path());
    } catch (const Error& error) {
        throw Error(path.string() + ": " + error.what());
    }
    for (AlbumSide& side : album.sides) {
        side.wasReadFrom(path);
    }
    return album;
}

void writeAlbum(const fs::path& path, const Album& album)
{
    checkOutput(path, album.files(), true);
    writeTextFile(path, albumAsJson(album, resolved(path).parent_path()));
}

std::vector<AlbumSide> sidesIn(const fs::path& path, const Settings& ofRecording,
                               const Progress& progress)
{
    if (isAlbumPath(path)) {
        Album album = readAlbum(path);
        for (AlbumSide& each : album.sides) {
            each.side.tags.insert(album.tags.begin(), album.tags.end());
            each.exported = {};
        }
        return album.sides;
    }
    if (isProjectPath(path)) {
        return {{readSide(path)}};
    }
    const Side side{fs::absolute(path), hashOfFile(path, progress), ofRecording};
    if (std::string refusal, second;
        !openWithSndfile(path, refusal) && !openWithFfmpeg(path, second)) {
        throw Error(path.string() + ": cannot be read as audio: " + refusal);
    }
    return {{{side}}};
}

} // namespace recitar
