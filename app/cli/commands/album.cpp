#include "analysis/base/error.h"
#include "analysis/base/text.h"
#include "analysis/io/output_file.h"
#include "analysis/pipeline/album/splitting.h"
#include "analysis/pipeline/all_settings.h"
#include "app/cli/command.h"

namespace recitar::cli {
namespace {

std::vector<AlbumSide> sidesOfInput(const std::filesystem::path& input,
                                    const Invocation& invocation, const Progress& progress)
{
    InputOptions options = invocation.inputOptions;
    options.tags.clear();
    std::vector<AlbumSide> sides;
    for (const AlbumSide& given : sidesIn(input, options.over(), progress.quiet())) {
        const OpenedSide opened =
            openSide(given, isProjectPath(input) ? input : given.side.audioPath, options,
                     progress.part(0, 0.2));
        tell(opened.warnings);
        const Graph& graph = opened.graph;
        SongList list;
        if (invocation.has("--regions-from")) {
            list = readSongs(invocation.options.at("--regions-from"), graph.side(),
                             graph.recorded().seconds());
        } else if (invocation.has("--split")) {
            list.songs = findSides(graph, progress.part(0.2, 1));
            if (list.songs.size() == 1) {
                list = {
                    .notes = {input.string() +
                              ": seems to hold one side; --regions-from says where to split it"}};
            }
        }
        tell(list.notes);
        for (const Song& song : list.songs) {
            tell(input.string() + ": a side from " + formatNumber(song.span.fromSeconds, 1) +
                 " to " + formatNumber(song.span.toSeconds, 1) + " s");
        }
        std::ranges::move(list.songs.empty() ? std::vector<AlbumSide>{{{graph.side()}}}
                                             : splitSide(graph, list.songs),
                          std::back_inserter(sides));
    }
    return sides;
}

int makeAlbum(const Invocation& invocation)
{
    const InputOptions& options = invocation.inputOptions;
    if (!isAlbumPath(invocation.output)) {
        throw UsageError(invocation.output.string() + ": the name of an album must end in " +
                         std::string(albumExtension));
    }
    if (invocation.inputs.size() > 1 &&
        (invocation.has("--regions-from") || !options.pitchFile.empty())) {
        throw UsageError(
            "--pitch and --regions-from belong to one recording, but there are several inputs");
    }
    if (!options.labelsFile.empty() || !options.audioFile.empty()) {
        throw UsageError(
            "an album takes neither --labels nor --audio; open the side in the window for those");
    }
    checkOutput(invocation.output, invocation.inputs, invocation.force);
    Album album{.tags = options.tags};
    for (Index done = 0; const std::filesystem::path& input : invocation.inputs) {
        album.insert(album.sides.size(),
                     sidesOfInput(input, invocation,
                                  invocation.progress.share({done, done + 1},
                                                            {0, std::ssize(invocation.inputs)})));
        ++done;
    }
    writeAlbum(invocation.output, album);
    return 0;
}

} // namespace

Command albumCommand()
{
    return {
        .name = "album",
        .summary = "Makes an album of recordings and projects, for the window or for restore",
        .output = "The .album file",
        .manyInputs = true,
        .writesSides = true,
        .stages = {Stage::Source, Stage::Preparation, Stage::Pitch, Stage::Engine, Stage::Mix,
                   Stage::Export},
        .options =
            {
                {"--accompaniment", "DB", "", &accompanimentSetting},
                {"--split", "",
                 "Splits each input into sides at its silences and its changes of noise"},
                {"--regions-from", "FILE",
                 "Splits the input as this cue sheet or these Audacity labels say"},
                {"--tag", "NAME=TEXT", "Sets a tag of all the sides; may be given many times"},
            },
        .run = makeAlbum,
    };
}

} // namespace recitar::cli
