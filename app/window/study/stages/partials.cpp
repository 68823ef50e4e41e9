#include "app/window/study/stages/partials.h"

#include "analysis/sinusoids/settings.h"
#include "app/document/document.h"
#include "app/document/sounds.h"
#include "app/window/restore/settings_forms.h"
#include "app/window/shell/actions.h"
#include "app/window/study/panel/rows.h"
#include "app/window/study/panel/sound_buttons.h"
#include "app/window/view/spans.h"
#include "widgets/controls/panels.h"
#include "widgets/plot/envelope_marks.h"
#include "widgets/plot/timeline.h"
#include "widgets/style/units.h"
#include "widgets/views/spectrogram_view.h"

#include <QBoxLayout>
#include <QLabel>

namespace recitar {
namespace {

const QString modelId = QStringLiteral("model");
const QString leftId = QStringLiteral("model-residual");

} // namespace

Partials::Partials(Document& document, Sounds& sounds, Timeline& timeline, JobBoard& jobs,
                   Actions& actions, SpectrogramView& spectrogram, SettingsForms& forms,
                   SoundButtons& soundButtons)
    : m_document(document), m_sounds(sounds), m_timeline(timeline), m_actions(actions),
      m_spectrogram(spectrogram), m_forms(forms), m_soundButtons(soundButtons),
      m_layer(spectrogram, jobs), m_job(jobs, tr("Finding partials"))
{
    connect(&document, &Document::audioChanged, this, &Partials::clear);
    connect(&spectrogram, &SpectrogramView::scalesChanged, this, &Partials::draw);
}

void Partials::addControls(QVBoxLayout& column)
{
    QAction* start = m_actions.add(
        {Place::AnalyseStages, "analyse-partials", tr("Find &partials of the selection"),
         tr("Model the selection as sinusoids, by adaptive QHM"), "Q", "", Needs::Selection},
        [this] { analyse(); });
    m_clear = m_actions.add({Place::AnalyseStages, "clear-partials", tr("C&lear the partials"),
                             tr("Discard the sinusoidal model"), "", "", Needs::Nothing},
                            [this] { clear(); });
    start->setIconText(tr("Find partials"));
    m_clear->setIconText(tr("Clear"));
    addButtonRow(column, tr("Selection"), {start, m_clear});
    m_result = noteLabel({});
    m_result->setObjectName("partials-result");
    column.addWidget(m_result);

    QMenu* menu = m_actions.addSubmenu(Place::AnalyseStages, tr("Par&tials"));
    for (const auto& [id, text, tip, layers] :
         {std::tuple{"partials-off", tr("&Off"), tr("Draw no partials"), 0},
          {"partials-first", tr("&First layer"), tr("Draw the partials that follow the harmonics"),
           1},
          {"partials-all", tr("&All layers"),
           tr("Also draw, in pink, those that model what the first layer left"), INT_MAX}}) {
        QAction* action =
            m_actions.add({Place::AnalyseStages, id, text, tip}, [this, layers = layers] {
                m_layersDrawn = layers;
                draw();
            });
        action->setCheckable(true);
        action->setChecked(layers == m_layersDrawn);
        m_choices.addAction(action);
        m_actions.moveTo(menu, action);
    }
    addButtonRow(column, tr("Partials"), m_choices.actions());
    const auto span = [this] { return m_span; };
    m_soundButtons.add(column, Place::AnalyseStages, modelId, tr("Model"), tr("Sinusoidal &model"),
                       span);
    m_soundButtons.add(column, Place::AnalyseStages, leftId, tr("Residual"),
                       tr("Residual of t&he model"), span);
    column.addWidget(m_forms.makeFolded(tr("Settings of the partials"), sinusoids::settings));
    clear();
}

void Partials::analyse()
{
    const Interval seconds = m_timeline.selection();
    m_job.start([graph = m_document.graph(), span = samplesIn(m_document, seconds)](
                    const Progress& progress) { return modelSpan(graph, span, progress); },
                [this, seconds](const SpanModel& found) { take(found, seconds); });
}

void Partials::take(const SpanModel& found, Interval seconds)
{
    m_span = seconds;
    m_partials = found.partials;
    const QString times = tr("%1 to %2").arg(timeText(seconds.from), timeText(seconds.to));
    m_sounds.offer({modelId, tr("Model"), tr("The sum of the partials, %1").arg(times),
                    m_document.graph().analysed(found.model, "sinusoidal model")});
    m_sounds.offer(
        {leftId, tr("Model's residual"), tr("What the partials leave, %1").arg(times),
         m_document.graph().analysed(found.residual, "residual of the sinusoidal model")});
    const std::size_t layers = m_partials->size();
    m_result->setText(tr("%1: the residual of %2 is %3 dB below the sound.")
                          .arg(times, layers == 1 ? tr("one layer") : tr("%1 layers").arg(layers))
                          .arg(found.signalToResidualDb, 0, 'f', 1));
    m_clear->setEnabled(true);
    draw();
}

void Partials::clear()
{
    m_job.cancel();
    m_partials = nullptr;
    m_sounds.withdraw(modelId);
    m_sounds.withdraw(leftId);
    m_result->setText(tr("Select a span, and analyse it into partials."));
    m_clear->setEnabled(false);
    draw();
}

void Partials::draw()
{
    const auto layer = [partials = m_partials, most = m_layersDrawn,
                        levels = m_spectrogram.levels()](QPainter& painter, const PlotMap& map) {
        for (int i = std::min(most, static_cast<int>(partials->size())) - 1; i >= 0; --i) {
            drawPartials(painter, map, (*partials)[i], levels,
                         i == 0 ? Qt::white : QColor(255, 150, 220));
        }
    };
    m_layer.show(m_partials && m_layersDrawn > 0 ? layer : Plot::Layer());
}

} // namespace recitar
