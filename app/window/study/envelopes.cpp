#include "app/window/study/envelopes.h"

#include "analysis/envelope/frame.h"
#include "app/document/document.h"
#include "app/document/sounds.h"
#include "app/window/study/shown_subject.h"
#include "app/window/view/sound_choice.h"
#include "widgets/plot/drawing.h"
#include "widgets/plot/timeline.h"
#include "widgets/style/units.h"

#include <QSettings>

namespace recitar {
namespace {

constexpr const char* usualEstimator = "true-envelope";

} // namespace

Envelopes::Envelopes(Document& document, Sounds& sounds, Timeline& timeline, JobBoard& jobs,
                     SoundChoice& soundChoice, ShownSubject& shownSubject)
    : m_document(document), m_timeline(timeline), m_jobs(jobs), m_shownSubject(shownSubject),
      m_spectrumJob(jobs)
{
    connect(&timeline, &Timeline::cursorMoved, this, &Envelopes::request);
    connect(&document, &Document::changed, this, &Envelopes::request);
    connect(&soundChoice, &SoundChoice::shownChanged, this, &Envelopes::request);
    connect(&sounds, &Sounds::changed, this, [this, &soundChoice](const QString& id) {
        if (id == soundChoice.shown()) {
            request();
        }
    });
    const QStringList ticked =
        QSettings().value("view/estimators", usualEstimator).toString().split(' ');
    for (const Estimator& estimator : estimators()) {
        tick(estimator, ticked.contains(toQString(estimator.name)));
    }
}

bool Envelopes::isTicked(const Estimator& estimator) const
{
    return std::ranges::find(m_curves, &estimator, &Curve::estimator) != m_curves.end();
}

void Envelopes::tick(const Estimator& estimator, bool ticked)
{
    const auto place = std::ranges::lower_bound(m_curves, &estimator, {}, &Curve::estimator);
    if (ticked && !isTicked(estimator)) {
        m_curves.insert(place, {&estimator, {}, 0, std::make_unique<Job>(m_jobs)});
    } else if (!ticked && isTicked(estimator)) {
        m_curves.erase(place);
    }
}

void Envelopes::setTicked(const Estimator& estimator, bool ticked)
{
    if (ticked != isTicked(estimator)) {
        tick(estimator, ticked);
        announceTicks();
    }
}

void Envelopes::setFamilyTicked(std::string_view family, bool ticked)
{
    for (const Estimator& estimator : estimators()) {
        if (family.empty() || estimator.family == family) {
            tick(estimator, ticked);
        }
    }
    announceTicks();
}

void Envelopes::announceTicks()
{
    QStringList names;
    for (const Curve& curve : m_curves) {
        names.append(toQString(curve.estimator->name));
    }
    QSettings().setValue("view/estimators", names.join(' '));
    // Whoever ticks another wants to see it.
    m_alone = nullptr;
    request();
    emit tickedChanged();
    emit emphasisChanged();
    emit arrived();
}

void Envelopes::pointAt(const Estimator* estimator)
{
    if (std::exchange(m_pointedAt, estimator) != estimator) {
        emit emphasisChanged();
    }
}

void Envelopes::toggleAlone(const Estimator& estimator)
{
    setTicked(estimator, true);
    m_alone = m_alone == &estimator ? nullptr : &estimator;
    emit emphasisChanged();
}

SpectrumView::Emphasis Envelopes::emphasisOf(const Estimator& estimator) const
{
    using enum SpectrumView::Emphasis;
    if (m_pointedAt == &estimator) {
        return Strong;
    }
    if (m_alone != nullptr) {
        return m_alone == &estimator ? Plain : Hidden;
    }
    return m_pointedAt != nullptr && isTicked(*m_pointedAt) ? Faint : Plain;
}

void Envelopes::followLegend(const SpectrumView& view)
{
    connect(&view, &SpectrumView::pointedAt, this, [this](const QString& key) {
        pointAt(key.isEmpty() ? nullptr : &estimatorNamed(key.toStdString()));
    });
    connect(&view, &SpectrumView::chosen, this,
            [this](const QString& key) { toggleAlone(estimatorNamed(key.toStdString())); });
}

Index Envelopes::lookOf(const Estimator& estimator)
{
    // The one that is ticked at first has the first, which is a plain line.
    static const Estimator* const usual = &estimatorNamed(usualEstimator);
    // Over whole rounds of the colours, so that neighbours in the list always differ.
    const Index looks = ceilDivide(std::ssize(estimators()), curveHues) * curveHues;
    return (&estimator - usual + looks) % looks;
}

QPen Envelopes::penOf(const Estimator& estimator, bool onDark)
{
    return curvePen(lookOf(estimator), onDark);
}

void Envelopes::request()
{
    if (!m_document.isOpen()) {
        return;
    }
    const Subject subject = m_shownSubject.current();
    const double seconds = m_timeline.cursor();
    m_spectrumJob.follow(
        [subject, seconds](const Progress& progress) {
            std::pair<Spectrum, double> found;
            subject.around(seconds, seconds, progress,
                           [&](const EnvelopeInput& input, double start) {
                               found = {frameSpectrum(input, seconds - start),
                                        envelopeFrame(input, seconds - start).windowSeconds};
                           });
            return found;
        },
        [this](std::pair<Spectrum, double> found) {
            std::tie(m_spectrum, m_windowSeconds) = std::move(found);
            emit arrived();
        });
    for (const Curve& curve : m_curves) {
        const Estimator* estimator = curve.estimator;
        curve.job->follow(
            [subject, estimator, seconds](const Progress& progress) {
                return std::move(subject.envelopes(*estimator, {&seconds, 1}, progress).front());
            },
            [this, estimator, seconds](Envelope envelope) {
                Curve& target = *std::ranges::find(m_curves, estimator, &Curve::estimator);
                target.envelope = std::move(envelope);
                target.seconds = seconds;
                emit arrived();
            });
    }
}

} // namespace recitar
