#pragma once

#include "widgets/views/spectrum_view.h"

#include <QTimer>

#include <map>

class QAction;

namespace recitar {

class Review;
class Actions;
class Document;
class Envelopes;
class PlotExports;
class SoundChoice;
class Sounds;
class SpectrogramExport;
class SpectrogramView;
class Timeline;

/// Draws the envelopes at the cursor on the spectrum and on the spectrogram, and holds earlier ones
/// to compare them with.
class EnvelopePlots : public QObject {
public:
    EnvelopePlots(Document& document, Sounds& sounds, Timeline& timeline, Actions& actions,
                  SpectrogramView& spectrogram, SpectrumView& spectrum, SoundChoice& soundChoice,
                  PlotExports& plotExports, SpectrogramExport& spectrogramExport,
                  Envelopes& envelopes, Review& review);

    /// To hold the curves, and to let them go.
    QList<QAction*> holdActions() const { return {m_hold, m_release}; }
    /// Checked while the spectrum should be large. The layout follows it.
    QAction& largeAction() const { return *m_large; }
    /// Puts a feature's curves on the spectrum, in place of the last of this `id`.
    void offer(const QString& id, std::vector<SpectrumView::Curve> curves);

private:
    void addActions(Actions& actions, PlotExports& plotExports);
    std::vector<SpectrumView::Curve> currentCurves() const;
    void goToHeldNote();
    void hold();
    void release();
    void publish();
    void fitSpectrum();
    std::vector<LegendEntry> uprightLegend() const;
    void paintUpright(QPainter& painter, const PlotMap& map) const;

    Document& m_document;
    Sounds& m_sounds;
    Timeline& m_timeline;
    SpectrogramView& m_spectrogram;
    SpectrumView& m_spectrum;
    SoundChoice& m_soundChoice;
    Envelopes& m_envelopes;
    const Review& m_review;
    std::vector<SpectrumView::Curve> m_held;
    std::map<QString, std::vector<SpectrumView::Curve>> m_offered;
    QAction* m_large = nullptr;
    QAction* m_overlay = nullptr;
    QAction* m_hold = nullptr;
    QAction* m_release = nullptr;
    QTimer m_gathering;
    bool m_awaitsTrack = false; ///< Of a file just opened, whose cursor nobody has placed.
};

} // namespace recitar
