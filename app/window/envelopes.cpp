#include "app/window/envelopes.h"

#include "widgets/drawing.h"
#include "widgets/looks.h"
#include "widgets/spectrogram_view.h"
#include "widgets/units.h"

#include <QAction>
#include <QPainter>
#include <QSettings>

namespace recitar {
namespace {

/// A moment of a sound, as a job can keep it.
struct Moment {
    DocumentState state;
    Sound sound; ///< Empty for the original.
    double seconds = 0;

    /// Calls `use(input, seconds)`. Any sound but the original is rendered only around the moment.
    template <class Use>
    auto with(const Progress& progress, Use use) const
    {
        if (!sound) {
            return use({*state.transfer->audio, *state.track, state.settings, progress}, seconds);
        }
        const FrameRange frames = FrameRange{frameAt(seconds - 0.6), frameAt(seconds + 0.6)}.within(
            {0, std::ssize(*state.track)});
        const Audio& whole = *state.transfer->audio;
        const SampleRange span{whole.sampleAt(frameTime(frames.begin)),
                               whole.sampleAt(frameTime(frames.end))};
        const Audio audio{sound.rate, sound.read(span, progress).samples};
        const PitchTrack track = copyFrames(*state.track, frames).frames;
        return use({audio, track, state.settings, progress}, seconds - frameTime(frames.begin));
    }
};

} // namespace

Envelopes::Envelopes(Workbench& bench) : m_bench(bench), m_spectrumJob(bench.jobs())
{
    SpectrogramView& view = bench.spectrogram();
    m_overlay = bench.addToggle({Place::ViewLayers, "envelopes", tr("E&nvelopes at the cursor"),
                                 tr("Draw the ticked estimators on the spectrogram as well"), "E"},
                                true, [&view] { view.redraw(Plot::Depth::Live); });
    view.addLayer(Plot::Depth::Live, std::bind_front(&Envelopes::paintUpright, this));
    bench.spectrum().addLayer(Plot::Depth::Live, std::bind_front(&Envelopes::paintSpectrum, this));
    connect(&view, &SpectrogramView::scalesChanged, this, &Envelopes::fitSpectrum);
    connect(&bench.timeline(), &Timeline::cursorMoved, this, &Envelopes::request);
    connect(&bench.document(), &Document::changed, this, &Envelopes::request);
    connect(&bench, &Workbench::shownSoundChanged, this, &Envelopes::request);
    connect(&bench.sounds(), &Sounds::changed, this, [this](const QString& id) {
        if (id == m_bench.shownSound()) {
            request();
        }
    });
    connect(this, &Envelopes::arrived, this, [this] {
        m_bench.spectrum().redraw(Plot::Depth::Live);
        m_bench.spectrogram().redraw(Plot::Depth::Live);
    });
    const QStringList ticked =
        QSettings().value("view/estimators", "true-envelope").toString().split(' ');
    for (const Estimator& estimator : estimators()) {
        if (ticked.contains(toQString(estimator.name))) {
            setTicked(estimator, true);
        }
    }
}

bool Envelopes::isTicked(const Estimator& estimator) const
{
    return std::ranges::find(m_curves, &estimator, &Curve::estimator) != m_curves.end();
}

void Envelopes::setTicked(const Estimator& estimator, bool ticked)
{
    if (ticked == isTicked(estimator)) {
        return;
    }
    const auto place = std::ranges::lower_bound(m_curves, &estimator, {}, &Curve::estimator);
    if (ticked) {
        Index pen = 0;
        while (std::ranges::find(m_curves, pen, &Curve::pen) != m_curves.end()) {
            ++pen;
        }
        m_curves.insert(place, {&estimator, {}, 0, pen, std::make_unique<Job>(m_bench.jobs())});
    } else {
        m_curves.erase(place);
    }
    QStringList names;
    for (const Curve& curve : m_curves) {
        names.append(toQString(curve.estimator->name));
    }
    QSettings().setValue("view/estimators", names.join(' '));
    request();
    emit tickedChanged();
    emit arrived();
}

QPen Envelopes::penOf(const Estimator& estimator, bool onDark) const
{
    const auto found = std::ranges::find(m_curves, &estimator, &Curve::estimator);
    return found != m_curves.end() ? curvePen(found->pen, onDark) : QPen(Qt::transparent);
}

void Envelopes::request()
{
    if (!m_bench.document().isOpen()) {
        return;
    }
    const QString& id = m_bench.shownSound();
    const Moment moment{m_bench.document().state(),
                        id == sound_id::original ? Sound() : m_bench.sounds().sound(id),
                        m_bench.timeline().cursor()};
    m_spectrumJob.follow(
        [moment](const Progress& progress) { return moment.with(progress, frameSpectrum); },
        [this](Spectrum spectrum) {
            m_spectrum = std::move(spectrum);
            emit arrived();
        });
    for (const Curve& curve : m_curves) {
        const Estimator* estimator = curve.estimator;
        curve.job->follow(
            [moment, estimator](const Progress& progress) {
                return moment.with(progress, [&](const EnvelopeInput& input, double seconds) {
                    return std::move(estimator->estimate(input, {&seconds, 1}).front());
                });
            },
            [this, estimator, seconds = moment.seconds](Envelope envelope) {
                Curve& target = *std::ranges::find(m_curves, estimator, &Curve::estimator);
                target.envelope = std::move(envelope);
                target.seconds = seconds;
                emit arrived();
            });
    }
}

void Envelopes::fitSpectrum()
{
    const Interval levels = m_bench.spectrogram().levels();
    m_bench.spectrum().setAxes(m_bench.spectrogram().frequencies(),
                               {levels.from - 15, levels.to + 10});
}

void Envelopes::paintSpectrum(QPainter& painter, const PlotMap& map) const
{
    const QPalette& palette = m_bench.spectrum().palette();
    drawLine(painter, spectrumLine(m_spectrum, map),
             QPen(palette.color(QPalette::PlaceholderText), 1));
    std::vector<LegendEntry> legend;
    for (const Curve& curve : m_curves) {
        legend.push_back(
            {toQString(curve.estimator->label), penOf(*curve.estimator, isDark(palette))});
        drawLine(painter, spectrumLine(curve.envelope.curve, map), legend.back().pen);
    }
    // A longer legend would hide the curves; the list of estimators shows the same lines.
    if (legend.size() <= 4) {
        drawLegend(painter, map, legend, palette.color(QPalette::Text),
                   palette.color(QPalette::Base));
    }
}

void Envelopes::paintUpright(QPainter& painter, const PlotMap& map) const
{
    const double cursor = m_bench.timeline().cursor();
    if (!m_overlay->isChecked() || !map.x.contains(cursor)) {
        return;
    }
    std::vector<LegendEntry> legend;
    for (const Curve& curve : m_curves) {
        legend.push_back({toQString(curve.estimator->label), penOf(*curve.estimator, true)});
        drawLine(
            painter,
            uprightSpectrumLine(curve.envelope.curve, map, cursor, m_bench.spectrogram().levels()),
            legend.back().pen, true);
    }
    drawLegend(painter, map, legend, Qt::white, Qt::black);
}

void addEnvelopes(Workbench& bench)
{
    bench.add<Envelopes>();
}

} // namespace recitar
