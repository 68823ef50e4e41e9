#pragma once

#include <QObject>

class QWidget;

namespace recitar {

class Document;
class Views;

/// Above the spectrogram, while a side has several voices: the number, name, fader and solo button
/// of each.
class VoiceBar : public QObject {
public:
    VoiceBar(Document& document, Views& views);

private:
    QWidget* makeStrip(std::size_t voice);
    QWidget* makeChoice(std::size_t voice);
    QWidget* makeName(std::size_t voice);
    QWidget* makeFader(std::size_t voice);
    QWidget* makeSolo(std::size_t voice);
    /// Calls `show` with the voice whenever the document changes, if it has that voice.
    template <typename Show>
    void follow(std::size_t voice, QWidget* control, Show show);

    Document& m_document;
    Views& m_views;
    bool m_dragging = false;
};

} // namespace recitar
