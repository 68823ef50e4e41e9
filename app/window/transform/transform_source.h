#pragma once

#include <QObject>

class QWidget;

namespace recitar {

class Document;
class Settings;
struct Setting;
class SoundChoice;

/// The sound that a transformation starts from, and the one that is heard as it comes and goes.
///
/// The setting's own default is the original, as the command line has no restoration in hand. Here
/// a new transformation starts from the restoration, unless the user has said otherwise, or it is a
/// clean recording.
class TransformSource : public QObject {
public:
    TransformSource(Document& document, SoundChoice& soundChoice);

    /// The control with its label. Put it in a layout.
    QWidget* row() const { return m_row; }
    /// Changes a setting of the transformation, and with the first that asks for one, its source.
    void change(const QString& name, const Setting& which, std::string_view text,
                bool continued = false);

    /// For the present transformation, or else for the next.
    bool isRestoration() const;
    void forgetChoice() { m_originalChosen = false; }

private:
    void follow(const Settings& earlier);

    Document& m_document;
    SoundChoice& m_soundChoice;
    QWidget* m_row;
    bool m_originalChosen = false; ///< By the user, for this document.
    bool m_justOpened = false;
};

} // namespace recitar
