#include "app/document/document.h"

#include "analysis/base/error.h"
#include "analysis/base/versions.h"
#include "analysis/finish/horn/settings.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/faults.h"
#include "analysis/pipeline/presets.h"
#include "analysis/pipeline/steps/table.h"
#include "app/document/commands.h"

#include <QDeadlineTimer>
#include <QThread>
#include <QUndoStack>

namespace recitar {
namespace {

/// Well within what the reader of projects takes.
constexpr std::size_t mostEnvelopePoints = 50000;

/// From the first frame that differs to the last.
FrameRange differingFrames(std::span<const PitchFrame> one, std::span<const PitchFrame> other)
{
    FrameRange span{0, std::ssize(other)};
    if (one.size() == other.size()) {
        while (!span.empty() && one[span.begin] == other[span.begin]) {
            ++span.begin;
        }
        while (!span.empty() && one[span.end - 1] == other[span.end - 1]) {
            --span.end;
        }
    }
    return span;
}

void waitFor(const std::stop_token& hold, const Progress& progress)
{
    const QDeadlineTimer latest(500);
    while (hold.stop_possible() && !hold.stop_requested() && !latest.hasExpired()) {
        progress.check();
        QThread::msleep(2);
    }
}

} // namespace

Document::Document(JobBoard& board)
    : m_graph({}, std::make_shared<const Transfer>()), m_undoStack(std::make_unique<QUndoStack>()),
      m_readJob(board, tr("Reading")), m_analysisJob(board, tr("Finding the singer")),
      m_repairJob(board)
{
    connect(m_undoStack.get(), &QUndoStack::indexChanged, this, [this] { ++m_revision; });
    connect(&m_readJob, &Job::abandoned, this, [this] {
        m_askedNames.clear();
        if (!std::exchange(m_asked, {}).empty()) {
            emit refused({});
        }
    });
}

Document::~Document()
{
    m_undoStack->disconnect();
}

void Document::open(Reading reading, Side side)
{
    m_readJob.cancel();
    m_repairJob.cancel();
    m_analysisJob.cancel();
    m_undoStack->clear();
    const Settings earlier = settings();
    side.audioPath =
        side.audioPath.empty() ? side.audioPath : std::filesystem::absolute(side.audioPath);
    side.audioHash = reading.hash;
    m_reading = std::move(reading);
    m_cache = std::make_shared<Cache>(cacheBytes);
    m_graph = Graph(std::move(side), m_reading.transfer, m_cache);
    m_otherGraph.reset();
    m_tracking = Tracking(++m_origins);
    m_other = nullptr;
    m_recording = nullptr;
    emit opened();
    resumeAnalysis();
    emit audioChanged();
    emit analysisChanged();
    emit trackChanged({0, std::ssize(track())});
    emit settingsChanged(earlier);
    emit voicesChanged();
    emit markersChanged();
    emit repairsChanged();
    emit changed();
}

bool Document::edit(const QString& name, TrackPatch patch)
{
    const FrameRange span = patch.range().within({0, std::ssize(track())});
    if (span.empty()) {
        return false;
    }
    patch = {span.begin,
             copyFrames(patch.frames, {span.begin - patch.first, span.end - patch.first}).frames};
    for (PitchFrame& frame : patch.frames) {
        frame.pitchHz = std::min(frame.pitchHz, 0.49F * static_cast<float>(audio().rate));
    }
    if (patch.frames == copyFrames(track(), span).frames) {
        return false;
    }
    m_undoStack->push(new TrackCommand(*this, name, std::move(patch)));
    emit edited(span);
    return true;
}

Settings Document::withChanges(Settings settings, const Changes& changes)
{
    for (const auto& [name, text] : changes) {
        settings.set(settingNamed(name), text);
    }
    return settings;
}

void Document::changeSettings(const QString& name, const Settings& settings, bool continued)
{
    Changes changes;
    for (const Setting& setting : allSettings()) {
        if (differIn({&setting, 1}, settings, this->settings())) {
            changes[setting.name] = settings.text(setting);
        }
    }
    change(name, changes, continued);
}

void Document::changeSetting(const QString& name, const Setting& setting, std::string_view text,
                             bool continued)
{
    change(name, {{setting.name, std::string(text)}}, continued);
}

void Document::change(const QString& name, const Changes& changes, bool continued)
{
    const Settings wanted = withChanges(askedSettings(), changes);
    if (!isOpen() || wanted == askedSettings()) {
        return;
    }
    try {
        for (const Setting& upper : allSettings()) {
            if (upper.exceeds != nullptr &&
                (changes.contains(upper.name) || changes.contains(upper.exceeds->name))) {
                checkRange(upper, wanted, audio().seconds());
            }
        }
    } catch (const Error& error) {
        emit refused(QString::fromUtf8(error.what()) + tr(", so nothing was changed."));
        return;
    }
    const Settings next = withChanges(settings(), changes);
    const bool waits = std::ranges::any_of(
        changes, [&](const auto& each) { return m_asked.contains(each.first); });
    if (waits || !readsAlike(info().fileRate, settings(), next)) {
        for (const auto& [setting, text] : changes) {
            m_asked[setting] = text;
        }
        m_askedNames.removeIf([&](const QString& known) {
            return known.section(':', 0, 0) == name.section(':', 0, 0);
        });
        m_askedNames.append(name);
        askedSettings() == settings() && isRead() ? m_readJob.cancel() : reread();
    } else if (isStale(output::proposal, settings(), next)) {
        m_undoStack->push(
            new SettingsCommand(*this, name, stateWith(side().with(next)), continued));
    } else {
        m_undoStack->push(
            new MemberCommand<Settings>(*this, name, &Side::settings, next, continued));
    }
}

Document::State Document::stateWith(Side changed) const
{
    const bool stale = isStale(output::proposal, settings(), changed.settings);
    return {std::move(changed), stale ? Tracking(m_tracking.origin()) : m_tracking, m_other};
}

void Document::reread()
{
    m_readJob.start(
        [side = side(), wanted = askedSettings(),
         forChange = !m_asked.empty()](const Progress& progress) {
            Reading reading = Reading::of(side.audioPath, wanted, progress);
            if (reading.hash != side.audioHash) {
                throw Error(side.audioPath.string() +
                            ": has changed on disk since it was opened, so your "
                            "corrections may not fit it. Save your work, and open it again");
            }
            Wow wow =
                forChange ? wowBetween(side.settings, *reading.transfer, progress.quiet()) : Wow();
            return std::pair(std::move(reading), std::move(wow));
        },
        [this](const std::pair<Reading, Wow>& read) {
            const auto& [reading, wow] = read;
            const Settings wanted = askedSettings();
            if (!reading.transfer->suits(wanted)) {
                reread();
                return;
            }
            m_asked.clear();
            const QString name = std::exchange(m_askedNames, {}).join("; ");
            State next = stateWith(side().with(wanted, reading.audio(), wow));
            if (reading.audio().rate != audio().rate) {
                next.tracking = Tracking(m_tracking.origin());
            }
            m_reading = reading;
            if (wanted == settings()) {
                exchange(state());
            } else {
                m_undoStack->push(new SettingsCommand(*this, name, std::move(next)));
            }
        });
}

/// Those in use, with what the other set has of its own.
Settings Document::otherSettings() const
{
    Settings wanted = settings();
    for (const Setting& setting : allSettings()) {
        if (side().comparison &&
            (shapesRestoration(setting) || isAmong(setting, versionSettings))) {
            wanted.set(setting, side().comparison->other.text(setting));
        }
    }
    // Both sets have the same audio, so they share what decides its rate.
    if (!readsAlike(info().fileRate, wanted, settings())) {
        wanted.set(extendSetting, settings().text(extendSetting));
    }
    return wanted;
}

void Document::switchSettings()
{
    State next = stateWith(side().with(otherSettings()));
    next.side.comparison = {settings(), !usingB()};
    next.other = std::make_shared<const State>(State{side(), m_tracking});
    // The other set's track comes back, with the corrections of this one.
    if (const State* left = m_other.get();
        next.side.pending() && left != nullptr && !left->side.pending() &&
        left->side.track().size() == track().size() &&
        !isStale(output::proposal, left->side.settings, next.side.settings)) {
        next.side = next.side.adopting(left->tracking.withoutCorrections(left->side, side()));
        next.tracking = left->tracking;
    }
    m_undoStack->push(
        new SwitchCommand(*this, usingB() ? tr("Switch to settings A") : tr("Switch to settings B"),
                          std::move(next)));
}

void Document::changeMarkers(const QString& name, std::vector<Marker> markers, bool continued)
{
    if (markers.size() > mostMarkers) {
        throw Error(
            tr("A recording can have no more than %1 markers.").arg(mostMarkers).toStdString());
    }
    std::ranges::sort(markers);
    if (markers != side().markers) {
        m_undoStack->push(new MemberCommand<std::vector<Marker>>(*this, name, &Side::markers,
                                                                 std::move(markers), continued));
    }
}

void Document::changeRepairs(const QString& name, HandRepairs repairs)
{
    std::ranges::for_each(repairs, checkRepair);
    if (repairs != side().repairs) {
        m_undoStack->push(
            new MemberCommand<HandRepairs>(*this, name, &Side::repairs, std::move(repairs)));
    }
}

void Document::changeEnvelopeEdits(const QString& name, EnvelopeEdits edits, bool continued)
{
    std::size_t points = 0;
    for (const EnvelopeEdit& edit : edits) {
        checkEnvelopeEdit(edit);
        points += edit.points.size();
    }
    if (points > mostEnvelopePoints) {
        throw Error(
            tr("A project has no room for more edits of the envelope. Take some back first.")
                .toStdString());
    }
    if (edits != envelopeEdits()) {
        const auto member = [voice = side().chosen](Side& side) -> auto& {
            return choose(side, voice).envelopeEdits;
        };
        m_undoStack->push(
            new MemberCommand<EnvelopeEdits>(*this, name, member, std::move(edits), continued));
    }
}

void Document::changeFades(const QString& name, std::vector<miller::PhraseFade> fades,
                           bool continued)
{
    if (fades != this->fades()) {
        const auto member = [voice = side().chosen](Side& side) -> auto& {
            return choose(side, voice).fades;
        };
        m_undoStack->push(
            new MemberCommand<decltype(fades)>(*this, name, member, std::move(fades), continued));
    }
}

void Document::chooseVoice(std::size_t voice)
{
    if (voice != side().chosen && voice < side().voices.size()) {
        State next = state();
        next.side.chosen = voice;
        exchange(std::move(next));
    }
}

void Document::changeVoices(const QString& name, const Side& changed, bool continued)
{
    State next = state();
    next.side.voices = changed.voices;
    next.side.chosen = changed.chosen;
    if (analysis() && changed.tracks() != side().tracks()) {
        next.tracking = {changed.tracks(), m_tracking.lines(), m_tracking.origin()};
    }
    m_undoStack->push(new SettingsCommand(*this, name, std::move(next), continued));
}

void Document::changeTags(const QString& name, TagEdits tags)
{
    if (tags != side().tags) {
        m_undoStack->push(new MemberCommand<TagEdits>(*this, name, &Side::tags, std::move(tags)));
    }
}

void Document::analyseAgain()
{
    if (!analysis() && side().pending()) {
        resumeAnalysis();
        return;
    }
    State next = state();
    next.tracking = Tracking(m_tracking.origin());
    for (Voice& voice : next.side.voices) {
        voice.pending = true;
    }
    m_undoStack->push(new SettingsCommand(*this, tr("Analyse again"), std::move(next)));
}

void Document::resumeAnalysis()
{
    if (!isOpen() || m_analysisJob.running()) {
        return;
    }
    if (!isRead()) {
        if (!rereading()) {
            reread();
        }
    } else if (!m_recording) {
        m_analysisJob.start(
            [graph = m_graph, hold = std::exchange(m_hold, {})](const Progress& progress) {
                waitFor(hold, progress);
                graph.value(output::repaired, progress.part(0, 0.3));
                return graph.value(output::recording, progress.quiet());
            },
            [this](std::shared_ptr<const Recording> recording) {
                exchange(state(), std::move(recording));
            });
    } else if (!analysis()) {
        m_analysisJob.start(
            [graph = m_graph](const Progress& progress) {
                return Tracking(graph.side().tracks(),
                                *graph.value(output::proposal, progress.part(0.3, 1)), 0);
            },
            [this](const Tracking& found) {
                exchange({side().adopting(found.lines()),
                          found.withOrigin(side().pending() ? ++m_origins : m_tracking.origin()),
                          m_other});
            });
    }
}

void Document::applyRepairs()
{
    if (!m_recording || isPrepared()) {
        m_repairJob.cancel();
        return;
    }
    m_repairJob.start(
        [graph = m_graph](const Progress& progress) {
            return graph.value(output::recording, progress);
        },
        [this](std::shared_ptr<const Recording> recording) {
            exchange(state(), std::move(recording));
        });
}

void Document::lookAtFiles()
{
    const Graph fresh = m_graph.with(side());
    if (std::ranges::any_of(steps(), [&](const Step& step) {
            return fresh.key(step.outputs.front()) != m_graph.key(step.outputs.front());
        })) {
        exchange(state());
    }
}

bool Document::isModified() const
{
    return !m_undoStack->isClean();
}

Document::State Document::exchange(State state, std::shared_ptr<const Recording> made)
{
    State earlier = this->state();
    const Graph before =
        std::exchange(m_graph, Graph(std::move(state.side), m_reading.transfer, m_cache));
    m_tracking = std::move(state.tracking);
    m_other = std::move(state.other);
    m_otherGraph = side().comparison ? std::optional(m_graph.with(side().with(otherSettings())))
                                     : std::nullopt;

    const auto differs = [&](OutputName output) {
        return before.key(output) != m_graph.key(output);
    };
    const auto recordingBefore = m_recording;
    made = made ? std::move(made) : m_graph.ready(output::recording);
    m_recording = made || differs(output::repaired) ? std::move(made) : m_recording;

    const bool audioMoved = before.transfer() != m_graph.transfer();
    const bool analysisMoved =
        recordingBefore != m_recording || earlier.tracking.of(0) != m_tracking.of(0) ||
        earlier.side.pending() != side().pending() || differs(output::repaired) ||
        isStale(output::proposal, before.settings(), settings());
    if (differs(output::transfer) && !audioMoved) {
        // An undo has changed what the file is to be read with.
        m_asked.empty() ? m_readJob.cancel() : reread();
    }
    if (analysisMoved || !isRead()) {
        m_analysisJob.cancel();
        resumeAnalysis();
    }
    if (recordingBefore != m_recording || differs(output::recording)) {
        applyRepairs();
    }
    if (audioMoved) {
        emit audioChanged();
    }
    const bool otherVoice = earlier.side.chosen != side().chosen;
    if (analysisMoved || otherVoice) {
        emit analysisChanged();
    }
    if (otherVoice || !std::ranges::equal(earlier.side.voices, side().voices, {},
                                          &Voice::isInstrument, &Voice::isInstrument)) {
        emit voicesChanged();
    }
    if (&before.track() != &track()) {
        emit trackChanged(differingFrames(before.track(), track()));
    }
    if (before.settings() != settings()) {
        emit settingsChanged(before.settings());
    }
    if (earlier.side.markers != markers()) {
        emit markersChanged();
    }
    if (earlier.side.repairs != repairs()) {
        emit repairsChanged();
    }
    emit changed();
    return earlier;
}

} // namespace recitar
