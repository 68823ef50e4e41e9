#pragma once

#include "analysis/finish/horn/resonances.h"
#include "analysis/pipeline/graph/key.h"
#include "app/document/job.h"

class QAction;
class QLabel;
class QPainter;
class QWidget;

namespace recitar {

class Actions;
class Document;
class Plot;
class SoundChoice;
struct PlotMap;
class SpectrogramView;

/// Shows what has been measured of the horn: its curve, the band that the record
/// holds in words, and what is added to that on the spectrogram.
class HornReport : public QObject {
public:
    HornReport(Document& document, JobBoard& jobs, Actions& actions, SpectrogramView& spectrogram,
               SoundChoice& soundChoice);

    /// A panel takes it.
    QWidget* widget() const { return m_widget; }
    /// It measures only while its panel is in front.
    void setInView(bool inView)
    {
        m_inView = inView;
        measure();
    }

private:
    struct Found {
        horn::HeldBand band;
        horn::Curve curve;
        double voicedSeconds = 0;
    };

    void measure();
    void showFound();
    QString bandText(const Found& found) const;
    void paintCurve(QPainter& painter, const PlotMap& map) const;
    void paintEdges(QPainter& painter, const PlotMap& map) const;

    Document& m_document;
    SpectrogramView& m_spectrogram;
    SoundChoice& m_soundChoice;
    QWidget* m_widget;
    Plot* m_curve;
    QLabel* m_note;
    QAction* m_show = nullptr;
    Job m_job;
    std::optional<Found> m_found;
    ResultKey m_key = 0;
    bool m_extended = false;
    bool m_stale = true;
    bool m_inView = false;
};

} // namespace recitar
