#pragma once

#include "analysis/envelope/estimator.h"
#include "app/document/job.h"
#include "widgets/views/spectrum_view.h"

#include <QPen>

namespace recitar {

class Document;
class ShownSubject;
class SoundChoice;
class Sounds;
class Timeline;

/// The spectrum of the shown sound at the cursor, and the envelope of each ticked estimator there.
/// Each estimator has a job of its own, so a slow one arrives late and holds up no other.
class Envelopes : public QObject {
    Q_OBJECT

public:
    struct Curve {
        const Estimator* estimator = nullptr;
        Envelope envelope; ///< Empty until the first arrives.
        double seconds = 0;
        std::unique_ptr<Job> job;
    };

    Envelopes(Document& document, Sounds& sounds, Timeline& timeline, JobBoard& jobs,
              SoundChoice& soundChoice, ShownSubject& shownSubject);

    /// Those ticked, in the order of estimators().
    const std::vector<Curve>& curves() const { return m_curves; }
    const Spectrum& spectrum() const { return m_spectrum; }
    /// That of the spectrum; 0 until the first arrives.
    double windowSeconds() const { return m_windowSeconds; }
    bool isTicked(const Estimator& estimator) const;
    void setTicked(const Estimator& estimator, bool ticked);
    /// Those of a family, or with none named all.
    void setFamilyTicked(std::string_view family, bool ticked);

    /// Highlights a ticked estimator wherever it is drawn. Null for none.
    void pointAt(const Estimator* estimator);
    /// Hides the other ticked ones, or shows them again. It ticks one that is not.
    void toggleAlone(const Estimator& estimator);
    const Estimator* alone() const { return m_alone; }
    SpectrumView::Emphasis emphasisOf(const Estimator& estimator) const;
    /// Lets the legend of a view whose keys are the estimators' names do both.
    void followLegend(const SpectrumView& view);

    /// An estimator's number for curvePen(): it always has the same colour and dash.
    static Index lookOf(const Estimator& estimator);
    static QPen penOf(const Estimator& estimator, bool onDark);

signals:
    void tickedChanged();
    void emphasisChanged();
    /// The spectrum or an envelope is new.
    void arrived();

private:
    void tick(const Estimator& estimator, bool ticked);
    void announceTicks();
    void request();

    Document& m_document;
    Timeline& m_timeline;
    JobBoard& m_jobs;
    ShownSubject& m_shownSubject;
    std::vector<Curve> m_curves;
    Spectrum m_spectrum;
    double m_windowSeconds = 0;
    const Estimator* m_pointedAt = nullptr;
    const Estimator* m_alone = nullptr;
    Job m_spectrumJob;
};

} // namespace recitar
