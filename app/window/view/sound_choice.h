#pragma once

#include <QObject>

namespace recitar {

class Document;
class Sounds;

/// Which of the Sounds the spectrogram shows, and which is heard, by id. One that is withdrawn
/// gives way to a built-in one, and each document begins with the restoration heard. While the two
/// are linked, what is heard is shown, or the original until there is something to see.
class SoundChoice : public QObject {
    Q_OBJECT

public:
    SoundChoice(Document& document, Sounds& sounds);

    const QString& shown() const { return m_shown; }
    const QString& heard() const { return m_heard; }
    /// Of the restored and the transformed sound, the one that was heard last.
    const QString& lastResult() const { return m_lastResult; }
    void show(const QString& id);
    void hear(const QString& id);
    void setLinked(bool linked);
    /// While it is set, the link shows the original whatever is heard.
    void keepToOriginal(bool keeps);

signals:
    void shownChanged();
    void heardChanged();

private:
    void follow();

    Sounds& m_sounds;
    QString m_shown;
    QString m_heard;
    QString m_lastResult;
    bool m_linked = false;
    bool m_keepsToOriginal = false;
    QString m_followed; ///< What the link showed last.
};

} // namespace recitar
