#include "analysis/pipeline/batch/restore_files.h"

#include "analysis/base/error.h"
#include "analysis/base/versions.h"
#include "analysis/finish/cut.h"
#include "analysis/finish/horn/settings.h"
#include "analysis/finish/remaster/tone.h"
#include "analysis/io/output_file.h"
#include "analysis/pipeline/batch/batch_run.h"
#include "analysis/pipeline/batch/opening.h"
#include "analysis/pipeline/export/takes.h"
#include "analysis/pipeline/presets.h"
#include "analysis/pipeline/project/saved_side.h"

#include <map>
#include <ranges>

namespace fs = std::filesystem;

namespace recitar {
namespace {

constexpr std::string_view noSingerNote =
    ": no singer was found, so the voice is silent; --accompaniment 0 keeps the music, --preset "
    "\"Clean recording\" follows an instrument, and --set melody.sensitivity=2 finds a faint voice";

/// With all the files that the options protect among those that were read.
InputOptions guarded(const RestoreOptions& options)
{
    InputOptions input = options.input;
    std::ranges::copy(options.alsoProtected, std::back_inserter(input.alsoRead));
    input.alsoRead.push_back(options.regionsFile);
    return input;
}

/// What is known of an item before its audio is read.
SavedSide sideOf(const BatchItem& item, const RestoreOptions& options)
{
    return item.side ? SavedSide{*item.side}
           : isProjectPath(item.input)
               ? readSide(item.input)
               : SavedSide{{.audioPath = item.input, .settings = options.input.over()}};
}

/// The files of one item.
struct ItemFiles {
    std::vector<Take> takes;
    TakeContents contents;
    Notes notes;

    ItemFiles(const BatchItem& item, const RestoreOptions& options, const Side& side,
              double seconds)
        : takes{{item.output}},
          // An album has one cue sheet for all its sides.
          contents(TakeContents{.withStems = options.stems}.under(options.input.over(side.settings),
                                                                  item.side ? "" : item.output))
    {
        if (!options.regionsFile.empty()) {
            SongList list = readSongs(options.regionsFile, side, seconds);
            takes = takesOfSongs(item.output, list.songs);
            notes = std::move(list.notes);
        } else if (options.regions) {
            const SongList list = songsMarked(side.markers, seconds);
            if (list.songs.empty()) {
                throw Error(item.input.string() +
                            ": no region of the recording is marked, so there is nothing to write" +
                            (list.notes.empty() ? "" : "; " + list.notes.front()));
            }
            takes = takesOfSongs(item.output, list.songs);
            std::ranges::transform(
                list.notes, std::back_inserter(notes),
                [&](const std::string& note) { return item.input.string() + ": " + note; });
        }
    }

    std::vector<fs::path> paths(std::span<const Voice> voices = {}) const
    {
        return pathsOf(takes, contents, voices);
    }
};

bool isPresent(const fs::path& path)
{
    std::error_code error;
    return fs::is_regular_file(path, error);
}

/// What a restoration could not do for this side.
Notes shortcomingsOf(const Graph& tracked, const std::string& name, const Progress& progress)
{
    const Settings& settings = tracked.settings();
    Notes notes;
    if (!tracked.side().hasSinging() && !keepsWholeRecord(settings)) {
        notes.push_back(name + std::string(noSingerNote));
    }
    if (remasters(settings) && tracked.value(output::tone, progress)->edges() == horn::Edges() &&
        settings.number(hornVersionSetting) > 1) {
        notes.push_back(name +
                        ": seems to have met no horn, so its tone and its band are left alone; "
                        "--set horn.high-edge=HZ says where its music ends");
    }
    return notes;
}

enum class Existing { Refuse, Replace, Resume };

/// Adds an item to a run. One that is skipped is only made for the sake of the run's gain.
BatchOutcome restoreInto(ExportRun& run, const BatchItem& item, const RestoreOptions& options,
                         Existing existing, const Progress& progress)
{
    const std::vector<fs::path> inputs = inputsOf(item.input, guarded(options));
    const auto checkOutputs = [&](const std::vector<fs::path>& outputs) {
        for (const fs::path& each : outputs | std::views::reverse) {
            checkOutput(each, inputs, existing != Existing::Refuse);
        }
    };
    checkAudioOutput(item.output, options.input.over());
    const SavedSide saved = sideOf(item, options);
    if (!options.regions && options.regionsFile.empty()) {
        checkOutputs(ItemFiles(item, options, saved.side, INFINITY).paths());
    }
    const OpenedSide opened = openSide(saved, item.input, options.input, progress.part(0, 0.05));
    const Graph& graph = opened.graph;
    checkAudioOutput(item.output, graph.recorded().rate, graph.settings());
    ItemFiles plan(item, options, graph.side(), graph.recorded().seconds());
    if (!plan.takes.front().region && !cutIsAutomatic(graph.settings())) {
        try {
            graph.value(output::cut);
        } catch (const Error& error) {
            throw Error(item.input.string() + ": " + error.what());
        }
    }
    checkOutputs(plan.paths());
    graph.value(output::repaired, progress.part(0.05, 0.2));
    const Graph tracked = opened.tracked(progress.part(0.2, 0.55));
    // Only now is it known how many voices have a stem.
    const std::vector<fs::path> paths = plan.paths(tracked.side().voices);
    checkOutputs(paths);
    BatchOutcome outcome{.messages = opened.warnings,
                         .side = std::make_shared<const Side>(tracked.side())};
    // Without the file that is written last, the others are those of an interrupted run.
    const bool keeps = existing == Existing::Resume && isPresent(paths.back());
    for (const fs::path& path : paths) {
        if (item.skipped || (keeps && isPresent(path))) {
            plan.contents.leftAlone.insert(path);
        } else {
            outcome.files.push_back(path);
        }
    }
    for (const Notes& notes :
         {plan.notes, shortcomingsOf(tracked, item.input.string(), progress.quiet()),
          run.add(tracked, plan.takes, plan.contents, progress.part(0.55, 1))}) {
        std::ranges::copy(notes, std::back_inserter(outcome.messages));
    }
    outcome.foundNoSinger = std::ranges::any_of(
        outcome.messages, [](const std::string& note) { return note.ends_with(noSingerNote); });
    return outcome;
}

/// A batch as it goes. What becomes of the items that share a gain is known only at its end.
class Restoration {
public:
    using Finished = std::function<void(std::size_t, const BatchOutcome&)>;

    Restoration(std::span<const BatchItem> items, RestoreOptions options, bool skipExisting,
                Finished finished)
        : m_items(items), m_options(std::move(options)), m_skipExisting(skipExisting),
          m_finished(std::move(finished))
    {
    }

    void run(const Progress& progress)
    {
        runBatch(m_items, guarded(m_options), std::bind_front(&Restoration::work, this),
                 std::bind_front(&Restoration::take, this), progress.part(0, 0.95));
        if (m_waiting.empty()) {
            return;
        }
        const BatchOutcome end =
            attempt(std::bind_front(&Restoration::finish, this), m_items[m_waiting.rbegin()->first],
                    {}, progress.part(0.95, 1));
        for (auto& [place, outcome] : m_waiting) {
            if (end.state == BatchOutcome::State::Failed) {
                outcome = {end.state};
            }
            if (place == m_waiting.rbegin()->first) {
                std::ranges::copy(end.messages, std::back_inserter(outcome.messages));
            }
            m_finished(place, outcome);
        }
    }

private:
    BatchOutcome work(const BatchItem& item, const InputFiles& inputs, const Progress& progress)
    {
        Side side = sideOf(item, m_options).side;
        side.settings = m_options.input.over(side.settings);
        const std::vector<fs::path> outputs = ItemFiles(item, m_options, side, INFINITY).paths();
        for (const fs::path& output : outputs) {
            inputs.protect(output);
        }
        const bool sharesGain = side.settings.isOn(albumGainSetting);
        if (item.skipped || (m_skipExisting && std::ranges::all_of(outputs, isPresent))) {
            if (sharesGain) {
                m_skipped.emplace_back(item).skipped = true;
            }
            return {.state = BatchOutcome::State::Skipped, .files = outputs};
        }
        m_sharesGain = sharesGain;
        return restoreInto(m_run, item, m_options,
                           m_skipExisting && !m_options.replace ? Existing::Resume
                           : m_options.replace                  ? Existing::Replace
                                                                : Existing::Refuse,
                           progress);
    }

    void take(std::size_t place, const BatchOutcome& outcome)
    {
        if (std::exchange(m_sharesGain, false) && outcome.state == BatchOutcome::State::Restored) {
            m_waiting[place] = outcome;
        } else {
            m_finished(place, outcome);
        }
    }

    BatchOutcome finish(const BatchItem& /*last*/, const InputFiles& /*inputs*/,
                        const Progress& progress)
    {
        for (const BatchItem& item : m_skipped) {
            restoreInto(m_run, item, m_options, Existing::Replace, progress.quiet());
        }
        return {.messages = m_run.finish(progress)};
    }

    std::span<const BatchItem> m_items;
    RestoreOptions m_options;
    bool m_skipExisting;
    Finished m_finished;
    ExportRun m_run;
    bool m_sharesGain = false; ///< The item that was worked on last.
    std::map<std::size_t, BatchOutcome> m_waiting;
    std::vector<BatchItem> m_skipped; ///< Those that count for the gain.
};

} // namespace

std::vector<std::string> restoreFile(const fs::path& path, const fs::path& output,
                                     const RestoreOptions& options, const Progress& progress)
{
    ExportRun run;
    Notes notes = restoreInto(run, {path, output}, options,
                              options.replace ? Existing::Replace : Existing::Refuse, progress)
                      .messages;
    std::ranges::move(run.finish(progress.quiet()), std::back_inserter(notes));
    return notes;
}

std::vector<BatchItem> planBatch(std::span<const fs::path> inputs, const fs::path& folder,
                                 std::string_view extension)
{
    std::vector<BatchItem> items;
    for (const fs::path& input : inputs) {
        std::string ending(extension);
        if (ending.empty()) {
            const std::string own = extensionOf(input);
            const bool lossless = own == ".wav" || own == ".rf64" || own == ".flac" ||
                                  own == ".aiff" || own == ".aif";
            ending = lossless ? input.extension().string() : ".wav";
        }
        items.push_back({input, folder / input.filename().replace_extension(ending)});
    }
    return items;
}

void checkBatch(std::span<const BatchItem> items, const RestoreOptions& options)
{
    const Settings settings = options.input.over();
    checkCut(settings);
    for (const BatchItem& item : items) {
        checkAudioOutput(item.output, settings);
    }
    checkOutputsDiffer(items, [&](const BatchItem& item) {
        return pathsOf(std::array{Take{item.output}},
                       TakeContents{.withStems = options.stems}.under(settings, {}));
    });
}

void restoreBatch(std::span<const BatchItem> items, const RestoreOptions& options,
                  bool skipExisting,
                  const std::function<void(std::size_t, const BatchOutcome&)>& finished,
                  const Progress& progress)
{
    checkBatch(items, options);
    Restoration(items, options, skipExisting, finished).run(progress);
}

} // namespace recitar
