#include "analysis/pipeline/album/album.h"

#include "analysis/base/error.h"
#include "analysis/finish/loudness.h"
#include "analysis/io/audio/decoder.h"
#include "analysis/io/output_file.h"
#include "analysis/io/text/text_file.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/steps/outputs.h"
#include "analysis/pipeline/steps/table.h"
#include <chrono>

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
        std::vector<float> values;
        for (const PitchFrame& frame : *voice.track) {
            values.push_back(frame.voiced() ? frame.pitchHz : static_cast<float>(frame.voicing));
            values.back() = frame.manual ? -1 - values.back() : values.back();
        }
        key = hashed(key,
                     {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(float)});
        voice.track = Voice().track;
    }
    return hashed(key, sideAsJson({std::move(bare)}, fs::current_path()));
}

} // namespace

ExportRecord ExportRecord::of(const fs::path& file, ResultKey side)
{
    std::error_code error;
    const auto written = std::chrono::floor<std::chrono::seconds>(
        fs::last_write_time(file, error).time_since_epoch());
    return {file, std::to_string(hashedNumbers(side, fs::file_size(file, error), written.count()))};
}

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

std::vector<ResultKey> Album::exportKeys() const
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
    for (std::size_t place = 0; place < sides.size(); ++place) {
        keys[place] = hashed(keys[place], sharesGain(place) ? ofGain : 0);
    }
    return keys;
}

std::vector<ExportState> Album::exportStates() const
{
    std::vector<ExportState> states;
    for (const ResultKey key : exportKeys()) {
        const ExportRecord& record = sides[states.size()].exported;
        std::error_code error;
        states.push_back(!fs::exists(record.file, error)                ? ExportState::None
                         : record == ExportRecord::of(record.file, key) ? ExportState::UpToDate
                                                                        : ExportState::OutOfDate);
    }
    return states;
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

std::vector<Setting> sharedInAlbum()
{
    std::vector<Setting> shared;
    std::ranges::copy_if(allSettings(), std::back_inserter(shared), [](const Setting& setting) {
        return setting.scope == Setting::Scope::Shared && setting.stage != Stage::Source;
    });
    return shared;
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
