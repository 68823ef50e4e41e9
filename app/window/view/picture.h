#pragma once

#include "app/document/overview.h"
#include "app/document/tiles.h"

class QAction;
class QComboBox;
class QPainter;
class QSpinBox;
class QWidget;

namespace recitar {

class Actions;
class Document;
class Messages;
struct PlotMap;
class SoundChoice;
class Sounds;
class SpectrogramView;
class Timeline;
class Views;

/// The spectrogram's picture and the controls of how it is drawn.
class Picture : public QObject {
public:
    Picture(Document& document, Sounds& sounds, Timeline& timeline, JobBoard& jobs,
            Actions& actions, Messages& messages, Views& views, SoundChoice& soundChoice);

    /// The length of the window that the spectrogram is made with.
    double windowSeconds() const;
    /// Draws the picture in greys, so that all colour belongs to the curves over it.
    void setMuted(bool muted);
    /// For the open document alone: a short window and linear frequencies, which show formants.
    void showSpeech();

private:
    void addControl(const QString& label, QWidget* control, const QString& name,
                    const QString& tip);
    void remember(QComboBox* box, const QString& id, const QString& initial);
    void addSoundChoice();
    void addDisplayControls(Messages& messages);
    const Overview& overview() const;
    void showUpTo(double hz);
    void markAxis();
    void showNewAudio();
    void applyColours();
    void listSounds();
    ColumnSource columns() const;
    void restart();
    void soundChanged(const QString& id, SampleRange span);
    void paint(QPainter& painter, const PlotMap& map);

    Document& m_document;
    Sounds& m_sounds;
    Timeline& m_timeline;
    Actions& m_actions;
    Views& m_views;
    SoundChoice& m_soundChoice;
    TileCache m_tiles;
    std::stop_source m_firstPicture; ///< Keeps the cores from the analysis until it is whole.
    QComboBox* m_sound;
    QComboBox* m_window;
    QComboBox* m_colours;
    QSpinBox* m_top = nullptr;
    QSpinBox* m_range = nullptr;
    QAction* m_link = nullptr;
    QAction* m_logarithmic = nullptr;
    QAction* m_notes = nullptr;
    bool m_muted = false;
};

/// Draws what `tiles` has of the spectrogram's view, in its colours, and asks for the rest.
void drawTiles(const SpectrogramView& view, TileCache& tiles, QPainter& painter,
               const PlotMap& map);

} // namespace recitar
