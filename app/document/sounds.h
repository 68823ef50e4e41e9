#pragma once

#include "app/document/document.h"

namespace recitar {

/// The ids of the sounds that every document has.
namespace sound_id {
inline const QString original = QStringLiteral("original");
inline const QString restored = QStringLiteral("restored");
inline const QString removed = QStringLiteral("removed");
/// There only while horn.extend is on.
inline const QString added = QStringLiteral("added");
/// The restoration without Remaster, while that is on.
inline const QString faithful = QStringLiteral("faithful");
/// There from the moment that the settings first ask for a transformation.
inline const QString transformed = QStringLiteral("transformed");
} // namespace sound_id

/// Every sound that can be heard, shown or exported. Playback, the spectrogram and export all take
/// their samples from here, and so agree. It keeps the restoration and the transformed sound up
/// to date with the document.
class Sounds : public QObject {
    Q_OBJECT

public:
    struct Entry {
        QString id;
        QString label;
        QString description; ///< One line, for a tooltip.
        Sound sound;         ///< Empty while there is nothing to hear yet.
        bool viewable = true;
    };

    Sounds(Document& document, JobBoard& board);

    const std::vector<Entry>& entries() const { return m_entries; }
    /// An empty one if there is none of this id.
    Entry entry(const QString& id) const;
    Sound sound(const QString& id) const { return entry(id).sound; }

    /// A sound as it is played. Only the transformed one can have another length than the side.
    struct Played {
        LazyAudio sound;
        transform::Stretch stretch;
    };
    Played played(const QString& id) const;

    /// Adds a sound, or replaces the one of the same id.
    void offer(const Entry& entry);

    void withdraw(const QString& id);

    /// Whether the restored sound has caught up with the document.
    bool upToDate() const { return m_upToDate; }
    /// Whether it is on its way there, rather than stopped by an error or by the user.
    bool catchingUp() const { return m_makeJob.running() || m_document.analysing(); }
    /// Whether the graph can be transformed: not until the side is analysed, nor after a failure.
    bool canTransform() const { return m_canTransform; }

    /// Renders this span before the rest.
    void prefer(SampleRange span);

signals:
    /// A sound came or went, or has another label or description.
    void listChanged();
    void changed(const QString& id, recitar::SampleRange span);
    /// Even while the transformed sound is not on offer.
    void transformationChanged();

private:
    void restart();
    void update();
    void adopt(const std::array<Sound, 4>& made);
    void renderAhead(SampleRange first);
    void updateTransformed();
    void offerTransformed(const LazyAudio& sound);

    Document& m_document;
    std::vector<Entry> m_entries;
    ResultKey m_wanted = 0; ///< Of the sounds that have been made, or are being made.
    bool m_upToDate = false;
    SampleRange m_preferred;
    SampleRange m_ahead;      ///< What the last renderAhead() set out to cover.
    ResultKey m_rendered = 0; ///< Of the costly parts over that, once they are in the cache.
    Job m_makeJob;
    Job m_aheadJob;
    ResultKey m_transformation = 0;
    bool m_canTransform = false;
    Job m_transformJob;
};

} // namespace recitar
