#pragma once

#include <QList>
#include <QObject>

class QAction;
class QWidget;

namespace recitar {

class Actions;
class Document;

/// The choice between the whole record and the voice alone, and with it whether the window leads
/// to the track or to the repairs.
class Aim : public QObject {
    Q_OBJECT

public:
    Aim(QWidget& window, Document& document, Actions& actions);

    const QList<QAction*>& choices() const { return m_choices; }

    /// Where voice and accompaniment are added up again, a wrong track is hardly heard. Its tools,
    /// its lane and its doubts then stand back.
    bool showsTrack() const { return m_showsTrack; }
    /// A person has reached for the track, so it shows until the aim is chosen again.
    void askForTrack();
    void setAnalysing(bool analysing);

signals:
    void changed();

private:
    void update();

    Document& m_document;
    QList<QAction*> m_choices;
    bool m_asked = false;
    bool m_analysing = false;
    bool m_showsTrack = true;
};

} // namespace recitar
