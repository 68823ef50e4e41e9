#include "app/document/sounds.h"

#include "analysis/finish/horn/settings.h"
#include "analysis/restore/engines.h"
#include "analysis/transform/transformation.h"

namespace recitar {
namespace {

/// In the order in which adopt() takes them, before the faithful restoration.
constexpr std::array followed{output::restored, output::removed, output::added};

Sounds::Entry restoredEntry(Sound sound)
{
    return {sound_id::restored, Sounds::tr("Restored"),
            Sounds::tr("The restoration, exactly as it is exported"), std::move(sound)};
}

Sounds::Entry removedEntry(Sound sound, const Settings& settings)
{
    return {sound_id::removed, Sounds::tr("Removed"),
            engineKeepsPhase(settings)
                ? Sounds::tr("What the restoration leaves out; no voice should be in it")
                : Sounds::tr("A difference of magnitudes, not of samples, because Miller's "
                             "vocoder keeps no phase"),
            std::move(sound)};
}

} // namespace

Sounds::Sounds(Document& document, JobBoard& board)
    : m_document(document), m_makeJob(board), m_aheadJob(board, tr("Restoring")),
      m_transformJob(board)
{
    restart();
    connect(&document, &Document::audioChanged, this, &Sounds::restart);
    connect(&document, &Document::changed, this, &Sounds::update);
    connect(&document, &Document::opened, this, [this] { withdraw(sound_id::transformed); });
    // The sooner signal too, so that the sound is there for those who choose it with a new setting.
    connect(&document, &Document::settingsChanged, this, &Sounds::updateTransformed);
    connect(&document, &Document::changed, this, &Sounds::updateTransformed);
    connect(&m_transformJob, &Job::abandoned, this, [this] { offerTransformed({}); });
}

Sounds::Entry Sounds::entry(const QString& id) const
{
    const auto found = std::ranges::find(m_entries, id, &Entry::id);
    return found != m_entries.end() ? *found : Entry();
}

Sounds::Played Sounds::played(const QString& id) const
{
    const Graph& graph = m_document.graph();
    const LazyAudio inTime = sound(id);
    if (id != sound_id::transformed || !inTime || !transform::stretches(graph.settings())) {
        return {inTime};
    }
    const auto stretch = transform::Stretch::of(graph.settings(), graph.audio());
    return {{inTime.rate, stretch.placeOf(inTime.length),
             std::bind_front(&Graph::read, graph, output::stretched)},
            stretch};
}

void Sounds::offer(const Entry& entry)
{
    const auto found = std::ranges::find(m_entries, entry.id, &Entry::id);
    const SampleRange changedSpan = entry.sound.differenceFrom(sound(entry.id));
    const bool listed = found != m_entries.end() && found->label == entry.label &&
                        found->description == entry.description;
    (found != m_entries.end() ? *found : m_entries.emplace_back()) = entry;
    if (!listed) {
        emit listChanged();
    }
    emit changed(entry.id, changedSpan);
}

void Sounds::withdraw(const QString& id)
{
    if (std::erase_if(m_entries, [&](const Entry& entry) { return entry.id == id; }) > 0) {
        emit listChanged();
    }
}

void Sounds::prefer(SampleRange span)
{
    m_preferred = span;
    if (m_upToDate && !m_ahead.contains(span.begin)) {
        renderAhead({});
    }
}

void Sounds::restart()
{
    m_makeJob.cancel();
    m_aheadJob.cancel();
    m_wanted = 0;
    m_upToDate = false;
    withdraw(sound_id::added);
    withdraw(sound_id::faithful);
    // Its samples are in memory, and are quicker to read there than through the graph.
    const Graph& graph = m_document.graph();
    const Sound original(lazyAudioOf(graph.transfer()->audio.inMemory()),
                         graph.sound(output::original).history);
    offer({sound_id::original, tr("Original"), tr("The recording as it was read"),
           m_document.isOpen() ? original : Sound()});
    offer(restoredEntry({}));
    offer(removedEntry({}, m_document.settings()));
}

void Sounds::update()
{
    const Graph& graph = m_document.graph();
    ResultKey wanted = 0;
    for (const SoundName& name : followed) {
        wanted = m_document.canRender() ? hashed(wanted, graph.key(name)) : 0;
    }
    // After a failure any change tries again, so that a problem that lasts is told again.
    if (std::exchange(m_wanted, wanted) == wanted && (m_upToDate || m_makeJob.running())) {
        return;
    }
    m_upToDate = false;
    m_aheadJob.cancel();
    if (wanted == 0) {
        m_makeJob.cancel();
        return;
    }
    // Making a sound renders nothing, but may read a file or measure the horn.
    m_makeJob.start(
        [graph](const Progress& progress) {
            std::array<Sound, followed.size() + 1> made;
            std::ranges::transform(followed, made.begin(),
                                   [&](SoundName name) { return graph.sound(name, progress); });
            if (remasters(graph.settings())) {
                const Side side = graph.side().with(withRemaster(graph.settings(), false));
                made.back() = graph.with(side).sound(output::restored, progress);
            }
            return made;
        },
        std::bind_front(&Sounds::adopt, this));
}

void Sounds::adopt(const std::array<Sound, 4>& made)
{
    const auto& [restored, removed, added, faithful] = made;
    const SampleRange changedSpan = restored.differenceFrom(sound(sound_id::restored));
    m_upToDate = true;
    offer(removedEntry(removed, m_document.settings()));
    offer(restoredEntry(restored));
    if (added) {
        offer({sound_id::added, tr("Invented"),
               tr("The invented sound alone, which the record does not hold"), added});
    } else {
        withdraw(sound_id::added);
    }
    if (faithful) {
        offer({sound_id::faithful, tr("Faithful"),
               tr("The restoration without Remaster, played as loud as with it"), faithful});
    } else {
        withdraw(sound_id::faithful);
    }
    renderAhead(changedSpan.within(m_preferred));
}

void Sounds::updateTransformed()
{
    const Graph& graph = m_document.graph();
    const ResultKey key = hashedNumbers(graph.key(output::stretched), m_document.canRender());
    if (std::exchange(m_transformation, key) == key) {
        return;
    }
    if (!m_document.canRender()) {
        m_transformJob.cancel();
        offerTransformed({});
        return;
    }
    // It is offered at once, so that it can be chosen. The job only finds out whether it can be
    // made.
    const auto read = std::bind_front(&Graph::read, graph, output::transformed);
    m_transformJob.start(std::bind_front(read, SampleRange()), [](const Excerpt&) {});
    offerTransformed({graph.audio().rate, graph.audio().size(), read});
}

void Sounds::offerTransformed(const LazyAudio& sound)
{
    m_canTransform = static_cast<bool>(sound);
    if (asksForTransformation(m_document.settings()) ||
        !entry(sound_id::transformed).id.isEmpty()) {
        offer({sound_id::transformed,
               tr("Transformed"),
               m_document.settings().is(transform::sourceSetting, "restored")
                   ? tr("The restoration, as the Transform panel changes it")
                   : tr("The original with its noise, as the Transform panel changes it"),
               {sound, {}}});
    }
    emit transformationChanged();
}

void Sounds::renderAhead(SampleRange first)
{
    const Sound restored = sound(sound_id::restored);
    const Index most = restored.lengthThatFits();
    const Index start = std::clamp<Index>(m_preferred.begin, 0, restored.length);
    const Index begin = std::max<Index>(std::min(start - most / 4, restored.length - most), 0);
    m_ahead = SampleRange{begin, begin + most}.within(restored.range());
    const std::vector<Sound> parts = restored.costlyParts();
    ResultKey key = hashedNumbers(0, m_ahead.begin, m_ahead.end);
    for (const Sound& part : parts) {
        key = hashed(key, part.port.keyOver(m_ahead));
    }
    if (key == m_rendered) {
        return;
    }
    m_rendered = 0;
    m_aheadJob.start(
        [parts, rate = restored.rate, first, start, ahead = m_ahead](const Progress& progress) {
            const Index step = Index{16} * rate;
            readTogether(parts, first.within({first.begin, first.begin + step / 2}),
                         progress.quiet());
            Index done = 0;
            for (const SampleRange part : {SampleRange{start, ahead.end}, {ahead.begin, start}}) {
                for (Index at = part.begin; at < part.end; at += step) {
                    const SampleRange piece = part.within({at, at + step});
                    readTogether(parts, piece, progress.quiet());
                    done += piece.size();
                    progress.report(static_cast<double>(done) / static_cast<double>(ahead.size()));
                }
            }
            return true;
        },
        [this, key](bool) { m_rendered = key; });
}

} // namespace recitar
