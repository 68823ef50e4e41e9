#include "app/window/finish/equalising.h"

#include "analysis/finish/equaliser.h"
#include "app/document/document.h"
#include "app/window/finish/average_spectrum.h"
#include "app/window/shell/messages.h"
#include "widgets/controls/panels.h"
#include "widgets/controls/setting_text.h"
#include "widgets/style/units.h"
#include "widgets/views/finish/equaliser_view.h"

namespace recitar {
namespace {

using Shape = EqualiserBand::Shape;

/// Notches of the wheel that come this quickly are one gesture.
constexpr qint64 gestureMs = 700;

QString markOf(const EqualiserBand& band)
{
    const QString label = toQString((band.gain != nullptr ? band.gain : band.frequency)->label);
    return band.shape == Shape::Bell ? label.right(1) : label.left(1);
}

QString bandText(const EqualiserBand& band, const Settings& settings)
{
    const auto value = [&](const Setting* of) { return valueText(*of, settings.text(*of)); };
    if (band.gain == nullptr) {
        return changeText(*band.frequency, settings);
    }
    return Equalising::tr("%1 at %2").arg(changeText(*band.gain, settings), value(band.frequency)) +
           (band.q != nullptr ? ", Q " + value(band.q) : QString());
}

/// To three digits, within what the setting takes.
void setRounded(Settings& settings, const Setting& setting, double value)
{
    settings.set(setting, std::clamp(QString::number(value, 'g', 3).toDouble(), setting.minimum,
                                     setting.maximum));
}

} // namespace

Equalising::Equalising(Document& document, JobBoard& jobs, Messages& messages)
    : m_document(document), m_messages(messages), m_view(new EqualiserView), m_job(jobs)
{
    m_view->setObjectName("equaliser");
    describe(m_view, tr("Equaliser"),
             tr("The equaliser, over the side's average spectrum. Drag a handle: H and L are the "
                "high-pass and the low-pass, B and T bass and treble, and 1 to 3 bells. The wheel "
                "sets a bell's width, and a double-click turns a band off"));
    m_view->onDragged = [this](std::size_t place, double hz, double db, bool continued) {
        drag(place, hz, db, continued);
    };
    m_view->onTurned = [this](std::size_t place, double notches) { turn(place, notches); };
    m_view->onReset = [this](std::size_t place) {
        const EqualiserBand& band = equaliserBands()[place];
        Settings settings = m_document.settings();
        for (const Setting* setting : {band.frequency, band.gain, band.q}) {
            if (setting != nullptr) {
                settings.set(*setting, setting->initial);
            }
        }
        change(place, settings, false);
    };
    connect(&document, &Document::audioChanged, this, [this] {
        m_view->setHighest(m_document.audio().rate / 2.0);
        m_view->setSpectrum({});
        m_job.cancel();
    });
    connect(&document, &Document::settingsChanged, this, &Equalising::showBands);
    connect(&document, &Document::changed, this, &Equalising::measure);
}

void Equalising::measure()
{
    const ResultKey key = m_document.graph().key(output::toned);
    if (!m_document.canRender() || !m_inView || std::exchange(m_measured, key) == key) {
        return;
    }
    m_job.start(
        [graph = m_document.graph()](const Progress& progress) {
            return averageSpectrum(graph.sound(output::toned, progress), progress);
        },
        [this](Spectrum spectrum) { m_view->setSpectrum(std::move(spectrum)); });
}

void Equalising::showBands()
{
    const Settings& settings = m_document.settings();
    std::vector<EqualiserView::Handle> handles;
    for (const EqualiserBand& band : equaliserBands()) {
        const Setting& frequency = *band.frequency;
        const bool on = band.isOn(settings);
        handles.push_back(
            {.mark = markOf(band),
             .tip = bandText(band, settings),
             .hz = settings.numberOr(frequency, band.shape == Shape::HighPass ? frequency.minimum
                                                                              : frequency.maximum),
             .db = band.gain != nullptr ? settings.number(*band.gain)
                   : on                 ? -3
                                        : -9,
             .on = on});
    }
    m_view->setBands(std::move(handles), equaliserCurve(settings));
}

void Equalising::drag(std::size_t place, double hz, double db, bool continued)
{
    const EqualiserBand& band = equaliserBands()[place];
    Settings settings = m_document.settings();
    const Interval shown = m_view->map().x;
    if (band.gain != nullptr) {
        setRounded(settings, *band.frequency, shown.clamped(hz));
        setRounded(settings, *band.gain, std::round(2 * db) / 2);
    } else if (band.shape == Shape::HighPass ? hz < shown.from : hz > shown.to) {
        settings.set(*band.frequency, "off");
    } else {
        setRounded(settings, *band.frequency, hz);
    }
    if (!continued) {
        m_revision = -1;
    }
    change(place, settings, continued);
}

void Equalising::turn(std::size_t place, double notches)
{
    if (const Setting* q = equaliserBands()[place].q) {
        Settings settings = m_document.settings();
        setRounded(settings, *q, settings.number(*q) * std::exp2(notches / 4));
        change(place, settings, m_sinceTurn.isValid() && !m_sinceTurn.hasExpired(gestureMs));
        m_sinceTurn.start();
    }
}

void Equalising::change(std::size_t place, const Settings& settings, bool continued)
{
    const QString text = bandText(equaliserBands()[place], settings);
    if (settings != m_document.settings()) {
        m_document.changeSettings(text, settings, continued && m_revision == m_document.revision());
        m_revision = m_document.revision();
    }
    m_messages.hint(text);
}

} // namespace recitar
