#pragma once

#include "analysis/transform/transformation.h"
#include "app/document/sounds.h"

namespace recitar {

namespace sound_id {
inline const QString transformed = QStringLiteral("transformed");
} // namespace sound_id

/// Offers the transformed sound from the moment that the settings first ask for a transformation,
/// and keeps it up to date with the document.
class Transformed : public QObject {
    Q_OBJECT

public:
    Transformed(Document& document, Sounds& sounds, JobBoard& board);

    /// Whether the graph can make it: not until the side is analysed, nor after a failure.
    bool available() const { return m_available; }

signals:
    void changed();

private:
    void renew();
    void publish(const Sound& sound);

    Document& m_document;
    Sounds& m_sounds;
    ResultKey m_key = 0;
    bool m_available = false;
    bool m_offered = false;
    Job m_makeJob;
};

} // namespace recitar
