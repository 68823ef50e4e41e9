// Feeds any bytes to each parser that is our own. docs/architecture.md says how to run it.
#include "analysis/base/error.h"
#include "analysis/io/audio/audio_header.h"
#include "analysis/io/audio/tags/description_reader.h"
#include "analysis/io/audio/tags/description_writer.h"
#include "analysis/io/audio/tags/source_edits.h"
#include "analysis/io/text/speed_text.h"
#include "analysis/io/text/text_file.h"
#include "analysis/io/text/typed_path.h"
#include "analysis/io/tracks/cue_sheet.h"
#include "analysis/io/tracks/marker_file.h"
#include "analysis/io/tracks/track_file.h"
#include "analysis/io/tracks/track_table.h"
#include "analysis/pipeline/album/album.h"
#include "analysis/pipeline/presets.h"
#include "analysis/pipeline/project/project_text.h"
#include "analysis/track/speed.h"
#include "analysis/transform/warp.h"

#include <sndfile.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <sstream>

using namespace recitar;

namespace {

void require(bool holds)
{
    if (!holds) {
        std::abort();
    }
}

/// Whatever is accepted is a track that an engine can take, and that reads back when written.
void tryTrack(const std::string& bytes)
{
    const Audio audio{8000, std::vector<float>(2000)};
    const TrackFile file = parseTrackFile(decodeText(bytes), audio);
    PitchTrack sung(frameCount(audio));
    sung[10] = {200, Voicing::Voiced};
    const PitchTrack track = file.track.empty() ? applyLabels(sung, file.labels) : file.track;
    for (const PitchFrame& frame : track) {
        require(frame.voiced() ? frame.pitchHz >= lowestPitchHz && frame.pitchHz < 4000
                               : frame.pitchHz == 0);
        require(frame.confidence >= 0 && frame.confidence <= 1);
    }
    try {
        require(parseTrackFile(trackAsCsv(track), audio).track == track);
    } catch (const Error&) {
        std::abort();
    }
}

void tryProject(const std::string& bytes)
{
    const Project project = parseProject(decodeText(bytes), "/none");
    try {
        const Project again = parseProject(projectAsJson(project, "/none"), "/none");
        require(again.track == project.track && again.repairs == project.repairs &&
                again.markers == project.markers && again.tags == project.tags);
    } catch (const Error&) {
        std::abort();
    }
}

void tryMarkers(const std::string& bytes)
{
    require(unescapedName(escapedName(bytes)) == bytes);
    // A project that has imported them must open again.
    const Project project{.audioPath = "/none/a.wav",
                          .audioHash = "xxh128:0",
                          .markers = parseMarkers(decodeText(bytes))};
    try {
        require(parseProject(projectAsJson(project, "/none"), "/none").markers == project.markers);
    } catch (const Error&) {
        std::abort();
    }
}

void tryCueSheet(const std::string& bytes)
{
    for (const CueTrack& track : parseCueSheet(decodeText(bytes))) {
        require(track.seconds >= 0);
    }
}

void tryAlbum(const std::string& bytes)
{
    const Album album = parseAlbum(decodeText(bytes), "/none");
    try {
        require(parseAlbum(albumAsJson(album, "/none"), "/none").exportKeys() ==
                album.exportKeys());
    } catch (const Error&) {
        std::abort();
    }
}

void tryPreset(const std::string& bytes)
{
    Preset{.values = parsePreset(decodeText(bytes), "/none")}.over({});
}

void tryHeaders(const std::string& bytes)
{
    std::istringstream file(bytes);
    const AudioHeader header = readAudioHeader(file);
    require(header.presentBytes >= 0 && header.presentBytes <= std::ssize(bytes));
    mpegStatesLength(file);
    oggIsCutShort(file);
    transform::parseWarpCurve(bytes);
    parseSpeed(bytes);
}

/// Whatever description is read can be written to each container.
void tryDescription(const std::string& bytes)
{
    static const int memory = memfd_create("input", 0);
    require(ftruncate(memory, 0) == 0 &&
            pwrite(memory, bytes.data(), bytes.size(), 0) == std::ssize(bytes));
    SourceInfo info{.fileRate = 8000};
    readDescription("/proc/self/fd/" + std::to_string(memory), 8000, info);
    require(std::ranges::is_sorted(info.cues, {}, &CuePoint::fromSeconds));
    for (const CuePoint& cue : info.cues) {
        require(cue.fromSeconds >= 0 && cue.toSeconds >= cue.fromSeconds);
    }
    info = infoOfSpan(info, {100, 8000}, 8000, 1);
    for (const int container : {SF_FORMAT_WAV, SF_FORMAT_AIFF, SF_FORMAT_FLAC, SF_FORMAT_MPEG}) {
        DescriptionWriter(info, {container, 16000, 16, 16000}, "A=PCM").notes();
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    const std::string bytes(data, data + size);
    for (const auto attempt : {tryTrack, tryProject, tryMarkers, tryCueSheet, tryAlbum, tryPreset,
                               tryHeaders, tryDescription}) {
        try {
            attempt(bytes);
        } catch (const Error& error) {
            require(*error.what() != '\0');
        }
    }
    return 0;
}
