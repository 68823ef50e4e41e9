#include "app/window/finish/cutting.h"

#include "analysis/finish/cut.h"
#include "app/document/sounds.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/messages.h"
#include "app/window/view/views.h"
#include "widgets/plot/timeline.h"
#include "widgets/style/units.h"
#include "widgets/views/sample_view.h"
#include "widgets/views/spectrogram_view.h"
#include "widgets/views/waveform_view.h"

#include <QAction>
#include <QPainter>

namespace recitar {
namespace {

using Handle = CutHandles::Handle;

QString handleText(Handle handle, const CutHandles::Shape& shape)
{
    switch (handle) {
    case Handle::Start:
        return Cutting::tr("Start of the cut: %1").arg(timeText(shape.span.from));
    case Handle::End:
        return Cutting::tr("End of the cut: %1").arg(timeText(shape.span.to));
    case Handle::FadeIn:
        return Cutting::tr("Fade in: %1 s").arg(shape.fadeIn, 0, 'f', 2);
    case Handle::FadeOut:
        break;
    }
    return Cutting::tr("Fade out: %1 s").arg(shape.fadeOut, 0, 'f', 2);
}

double toMilliseconds(double seconds)
{
    return std::round(seconds * 1000) / 1000;
}

void setEnd(Settings& settings, double seconds, const Audio& audio)
{
    if (seconds > audio.seconds() - 0.001) {
        settings.set(cutToSetting, "end");
    } else {
        settings.set(cutToSetting, toMilliseconds(seconds));
    }
}

} // namespace

Cutting::Cutting(Document& document, Sounds& sounds, Timeline& timeline, JobBoard& jobs,
                 Actions& actions, Messages& messages, Views& views)
    : m_document(document), m_sounds(sounds), m_messages(messages),
      m_job(jobs, tr("Finding the music"))
{
    const auto add = [&](const ActionSpec& spec, const std::function<void()>& run) {
        m_commands.append(actions.add(spec, run));
    };
    add({Place::RestoreCut, "cut-suggest", tr("Cut to the m&usic"),
         tr("Find where the music begins and ends, cut there, and fade"), "Ctrl+Shift+T"},
        [this] { suggest(); });
    add({Place::RestoreCut, "cut-selection", tr("Cu&t to the selection"),
         tr("Leave out all but the selection"), "Ctrl+T", "", Needs::Selection},

        [this, &timeline] { cutTo(tr("Cut to the selection"), timeline.selection(), false); });
    add({Place::RestoreCut, "cut-none", tr("No &cut"),
         tr("Keep the whole recording, without fades")},
        [this] {
            Settings settings = m_document.settings();
            for (const Setting& setting : cutSettings()) {
                settings.set(setting, setting.initial);
            }
            m_document.changeSettings(tr("No cut"), settings);
        });

    m_handles = {new CutHandles(views.waveform(), [&views] { return views.waveform().map(); }),
                 new CutHandles(views.samples(), [&views] { return views.samples().map(); })};
    for (CutHandles* handles : m_handles) {
        handles->onMoved = [this](Handle handle, const auto& moved) { take(handle, moved); };
        handles->onTouched = [this](Handle handle, const auto& touched) {
            m_messages.hint(tr("%1. Drag to move it.").arg(handleText(handle, touched)));
        };
    }
    SpectrogramView& spectrogram = views.spectrogram();
    spectrogram.addLayer(Plot::Depth::Marks, [this](QPainter& painter, const PlotMap& map) {
        const Interval span = shape().span;
        std::vector<Interval> leftOut{{map.x.from, span.from}, {span.to, map.x.to}};
        for (const HandRepair& repair : m_document.repairs()) {
            if (repair.kind == HandRepair::Kind::CutOut) {
                leftOut.push_back({repair.fromSeconds, repair.toSeconds});
            }
        }
        for (const Interval out : leftOut) {
            if (!span.empty() && out.length() > 1e-3) {
                const double left = map.pixelX(map.x.clamped(out.from));
                const QRectF strip(left, map.area.top(), map.pixelX(map.x.clamped(out.to)) - left,
                                   map.area.height());
                painter.fillRect(strip, QColor(40, 40, 40, 110));
                painter.fillRect(strip, QBrush(QColor(200, 200, 200, 60), Qt::BDiagPattern));
            }
        }
    });
    const auto show = [this, &spectrogram] {
        showShape();
        spectrogram.redraw();
    };
    connect(&document, &Document::settingsChanged, this, show);
    connect(&document, &Document::audioChanged, this, [this] { m_job.cancel(); });
    connect(&sounds, &Sounds::changed, this, [this, show] {
        if (cutIsAutomatic(m_document.settings())) {
            show();
        }
    });
}

CutHandles::Shape Cutting::shape() const
{
    if (!m_document.isOpen()) {
        return {};
    }
    const Settings& settings = m_document.settings();
    const Audio& audio = m_document.audio();
    const SampleRange found = m_sounds.sound(sound_id::restored).cut().value_or(audio.range());
    const auto place = [&](const Setting& end, Index automatic, double otherwise) {
        return std::min(settings.is(end, "auto") ? static_cast<double>(automatic) / audio.rate
                                                 : settings.numberOr(end, otherwise),
                        audio.seconds());
    };
    return {
        {place(cutFromSetting, found.begin, 0), place(cutToSetting, found.end, audio.seconds())},
        settings.number(fadeInSetting),
        settings.number(fadeOutSetting)};
}

void Cutting::showShape()
{
    for (CutHandles* handles : m_handles) {
        handles->setShape(shape(), {0, m_document.audio().seconds()}, fadeInSetting.maximum);
    }
}

void Cutting::take(Handle handle, const CutHandles::Shape& moved)
{
    Settings settings = m_document.settings();
    if (handle == Handle::Start) {
        settings.set(cutFromSetting, moved.span.from);
    } else if (handle == Handle::End) {
        setEnd(settings, moved.span.to, m_document.audio());
    }
    settings.set(fadeInSetting, moved.fadeIn);
    settings.set(fadeOutSetting, moved.fadeOut);
    m_document.changeSettings(handleText(handle, moved), settings);
}

void Cutting::cutTo(const QString& name, Interval span, bool fading)
{
    const Audio& audio = m_document.audio();
    Settings settings = m_document.settings();
    settings.set(cutFromSetting, toMilliseconds(span.from));
    setEnd(settings, span.to, audio);
    checkCut(settings);
    // A selection of the last millisecond rounds to nothing, which this refuses.
    Cut::of(settings, audio, {});
    // Where the music runs to an end of the file, a fade would take some of it.
    if (fading && span.from > 0 && settings.number(fadeInSetting) == 0) {
        settings.set(fadeInSetting, leadInSeconds);
    }
    if (fading && !settings.is(cutToSetting, "end") && settings.number(fadeOutSetting) == 0) {
        settings.set(fadeOutSetting, runOutSeconds);
    }
    m_document.changeSettings(name, settings);
}

void Cutting::suggest()
{
    m_job.start(
        [graph = m_document.graph()](const Progress& progress) {
            graph.value(output::repaired, progress.part(0, 0.5));
            return *graph.value(output::music, progress.part(0.5, 1));
        },
        [this](SampleRange music) {
            const Audio& audio = m_document.audio();
            if (music == audio.range()) {
                m_messages.tell(tr("No lead-in or run-out was found, so the cut is as it was."));
                return;
            }
            const Interval span{static_cast<double>(music.begin) / audio.rate,
                                static_cast<double>(music.end) / audio.rate};
            cutTo(tr("Cut to the music"), span, true);
            m_messages.tell(tr("The cut runs from %1 to %2. Drag the handles on the waveform to "
                               "change it.")
                                .arg(timeText(span.from), timeText(span.to)));
        });
}

} // namespace recitar
