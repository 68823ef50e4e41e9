#pragma once

#include <QObject>

class QDockWidget;
class QMainWindow;
class QToolBar;
class QVBoxLayout;
class QWidget;

namespace recitar {

class Docks;
class Document;
class MessageBar;
class Messages;
class SampleView;
class SpectrogramView;
class SpectrumView;
class Timeline;
class VoicingLane;
class WaveformView;

/// The middle of the window, where the views along the time axis lie, and the spectrum beside it.
/// Features give them something to draw.
class Views : public QObject {
public:
    Views(QMainWindow& window, Document& document, Timeline& timeline, Docks& docks,
          Messages& messages);

    SpectrogramView& spectrogram() const { return *m_spectrogram; }
    VoicingLane& lane() const { return *m_lane; }
    WaveformView& waveform() const { return *m_waveform; }
    SampleView& samples() const { return *m_samples; }
    /// Level against frequency at the cursor.
    SpectrumView& spectrum() const { return *m_spectrum; }
    QDockWidget& spectrumDock() const { return *m_spectrumDock; }
    /// The status bar takes it.
    MessageBar& messageBar() const { return *m_messageBar; }
    /// The row of display controls above the views.
    QToolBar& viewBar() const { return *m_viewBar; }
    /// The views with their bars.
    QWidget& editor() const { return *m_editor; }

    /// Takes ownership of a page that fills the editor's place while that is hidden.
    void addPage(QWidget* page);
    /// Takes ownership of a row over the display controls.
    void addAtTop(QWidget* row);
    /// Takes ownership of a row under the display controls.
    void addAbove(QWidget* row);
    /// Takes ownership of plots that share the height with the spectrogram, while they show.
    void addBelow(QWidget* plots);

private:
    void buildEditor(Timeline& timeline);

    QToolBar* m_viewBar = nullptr;
    WaveformView* m_waveform = nullptr;
    SampleView* m_samples = nullptr;
    SpectrogramView* m_spectrogram = nullptr;
    VoicingLane* m_lane = nullptr;
    QWidget* m_editor = nullptr;
    QVBoxLayout* m_centre = nullptr;
    MessageBar* m_messageBar = nullptr;
    SpectrumView* m_spectrum = nullptr;
    QDockWidget* m_spectrumDock = nullptr;
};

} // namespace recitar
