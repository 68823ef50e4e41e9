#include "app/document/transformed.h"

namespace recitar {

Transformed::Transformed(Document& document, Sounds& sounds, JobBoard& board)
    : m_document(document), m_sounds(sounds), m_makeJob(board)
{
    connect(&document, &Document::opened, this, [this] {
        m_offered = false;
        m_sounds.withdraw(sound_id::transformed);
    });
    // The sooner signal, so that the sound is there for those who choose it with a new setting.
    connect(&document, &Document::settingsChanged, this, &Transformed::renew);
    connect(&document, &Document::changed, this, &Transformed::renew);
    connect(&m_makeJob, &Job::abandoned, this, [this] { publish({}); });
}

void Transformed::renew()
{
    const Graph& graph = m_document.graph();
    const ResultKey key = hashedNumbers(graph.key(output::transformed), m_document.canRender());
    if (std::exchange(m_key, key) == key) {
        return;
    }
    m_offered = m_offered || asksForTransformation(graph.settings());
    m_makeJob.cancel();
    if (!m_document.canRender()) {
        publish({});
        return;
    }
    // It is offered at once, so that it can be chosen. The first reader then makes it for all.
    const auto read = [graph](SampleRange span, const Progress& progress) {
        return graph.read(output::transformed, span, progress);
    };
    m_makeJob.start([read](const Progress& progress) { return read({}, progress); },
                    [](const Excerpt&) {});
    publish({{graph.audio().rate, graph.audio().size(), read}, {}});
}

void Transformed::publish(const Sound& sound)
{
    m_available = static_cast<bool>(sound);
    if (m_offered) {
        m_sounds.offer({sound_id::transformed, tr("Transformed"),
                        m_document.settings().is(transform::sourceSetting, "restored")
                            ? tr("The restoration, as the Transform panel changes it")
                            : tr("The original with its noise, as the Transform panel changes it"),
                        sound});
    }
    emit changed();
}

} // namespace recitar
