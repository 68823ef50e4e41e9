#include "app/window/finish/remastering.h"

#include "analysis/base/versions.h"
#include "analysis/finish/horn/settings.h"
#include "analysis/finish/remaster/tone.h"
#include "app/document/document.h"
#include "app/document/sounds.h"
#include "app/window/restore/settings_forms.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/messages.h"
#include "app/window/view/sound_choice.h"
#include "widgets/controls/panels.h"
#include "widgets/controls/setting_text.h"
#include "widgets/views/finish/equaliser_view.h"
#include "widgets/views/spectrogram_view.h"

#include <QAction>
#include <QBoxLayout>
#include <QLabel>
#include <QPainter>
#include <QToolButton>

namespace recitar {
namespace {

constexpr std::array edgeSettings{&lowEdgeSetting, &highEdgeSetting};
/// A script or an earlier Recitar can set these one by one. They have controls only then.
constexpr std::array hornParts{toneSetting,         clearSetting,      extendSetting,
                               extendLowSetting,    extendHighSetting, flattenSetting,
                               hornReferenceSetting};

QString edgeText(double hz)
{
    return hz < 1000 ? Remastering::tr("%1 Hz").arg(10 * qRound(hz / 10))
                     : Remastering::tr("%1 kHz").arg(qRound(hz / 100) / 10.0);
}

/// In bands of equal musical width, as the ear weighs them.
Spectrum spectrumOf(const horn::Colour& colour)
{
    horn::FineLevels levels{};
    std::ranges::transform(colour.musicDensity, levels.begin(), powerToDb);
    Spectrum spectrum{10};
    for (double hz = 0; hz <= 12000; hz += spectrum.stepHz) {
        const bool measured =
            hz >= horn::fineBandHz(0) && hz <= horn::fineBandHz(horn::fineBandCount);
        spectrum.levelDb.push_back(
            measured ? static_cast<float>(horn::fineLevelAt(levels, hz) + 10 * std::log10(hz))
                     : floorDb);
    }
    return spectrum;
}

} // namespace

Remastering::Remastering(Document& document, JobBoard& jobs, Actions& actions, Messages& messages,
                         SpectrogramView& spectrogram, SoundChoice& soundChoice,
                         SettingsForms& forms)
    : m_document(document), m_messages(messages), m_spectrogram(spectrogram),
      m_soundChoice(soundChoice), m_widget(new QWidget), m_details(new QWidget),
      m_note(noteLabel({})), m_view(new EqualiserView), m_job(jobs, tr("Measuring the horn"))
{
    addActions(actions);
    addControls(forms);
    spectrogram.addLayer(Plot::Depth::Marks, [this](QPainter& painter, const PlotMap& map) {
        paintEdges(painter, map);
    });
    connect(&soundChoice, &SoundChoice::shownChanged, this, &Remastering::showState);
    connect(&soundChoice, &SoundChoice::heardChanged, this, &Remastering::showState);
    connect(&document, &Document::settingsChanged, this, &Remastering::showState);
    connect(&document, &Document::changed, this, &Remastering::measure);
    showState();
}

void Remastering::addActions(Actions& actions)
{
    m_switch = actions.add(
        {Place::RestoreMix, "remaster", tr("Re&master"),
         tr("Undo the horn: even out the tone, clear the haze and invent the missing band"),
         "Ctrl+R"},
        [this] {
            const bool on = !remasters(m_document.settings());
            Settings settings = withRemaster(m_document.settings(), on);
            // No sound of the earlier version is left to keep.
            settings.set(hornVersionSetting, hornVersionSetting.initial);
            m_document.changeSettings(on ? tr("Remaster") : tr("Do not remaster"), settings);
        });
    m_compare = actions.add(
        {Place::PlaySounds, "hear-faithful", tr("Hear &without Remaster"),
         tr("Switch between the remaster and the restoration without it, at the same loudness"),
         "Z", "", Needs::Nothing},
        [this] {
            m_soundChoice.hear(m_soundChoice.heard() == sound_id::faithful ? sound_id::restored
                                                                           : sound_id::faithful);
        });
    m_compare->setIconText(tr("Hear without"));
    m_invented = actions.add(
        {Place::ViewSounds, "show-added", tr("In&vented alone"),
         tr("Show and hear the invented sound alone, or the restoration again"), "Shift+Z", "",
         Needs::Nothing},
        [this] {
            const QString& next =
                m_soundChoice.shown() == sound_id::added ? sound_id::restored : sound_id::added;
            m_soundChoice.show(next);
            m_soundChoice.hear(next);
            const Interval shown = m_spectrogram.frequencies();
            m_spectrogram.showFrequencies(
                {std::min(shown.from, 60.0), std::max(shown.to, 12000.0), shown.logarithmic});
        });
    for (QAction* action : {m_switch, m_compare, m_invented}) {
        action->setCheckable(true);
        connect(action, &QAction::triggered, this, &Remastering::showState);
    }
}

void Remastering::addControls(SettingsForms& forms)
{
    m_note->setObjectName("horn-report");
    m_view->setObjectName("horn-curve");
    m_view->setHighest(12000);
    describe(m_view, tr("The record's band and tone"),
             tr("The curve that evens out the tone, over the side's music. Drag < and > to where "
                "the music ends; a double-click finds that edge again"));
    m_view->onDragged = [this](std::size_t edge, double hz, double /*db*/, bool continued) {
        const Setting& setting = *edgeSettings.at(edge);
        setEdge(edge,
                std::to_string(10 * qRound(std::clamp(hz, setting.minimum, setting.maximum) / 10)),
                continued);
    };
    m_view->onReset = [this](std::size_t edge) { setEdge(edge, "auto", false); };

    auto* details = new QVBoxLayout(m_details);
    details->setContentsMargins({});
    details->setSpacing(3);
    details->addWidget(forms.make({&amountSetting, 1}));
    details->addWidget(m_note);
    details->addWidget(m_view);

    auto* row = new QHBoxLayout;
    row->setSpacing(4);
    for (QAction* action : {m_switch, m_compare, m_invented}) {
        row->addWidget(buttonFor(action));
    }
    m_parts = forms.makeFolded(tr("The horn, part by part"), hornParts);
    auto* column = new QVBoxLayout(m_widget);
    column->setContentsMargins({});
    column->setSpacing(3);
    column->addLayout(row);
    column->addWidget(m_details);
    column->addWidget(m_parts);
}

void Remastering::measure()
{
    const Graph& graph = m_document.graph();
    const bool wanted = m_document.canRender() && remasters(graph.settings());
    const ResultKey key = wanted ? graph.key(output::colour) : 0;
    if (std::exchange(m_measured, key) == key) {
        return;
    }
    m_job.cancel();
    m_colour.reset();
    showTone();
    if (wanted) {
        m_job.start(
            [graph](const Progress& progress) { return graph.value(output::colour, progress); },
            [this](std::shared_ptr<const horn::Colour> colour) {
                m_colour = std::move(colour);
                showTone();
                if (const horn::Edges edges = horn::Tone(*m_colour, m_document.settings()).edges();
                    edges == horn::Edges()) {
                    m_messages.tell(reportOf(edges));
                }
            });
    }
}

void Remastering::setEdge(std::size_t edge, const std::string& hz, bool continued)
{
    Settings settings = m_document.settings();
    settings.set(*edgeSettings.at(edge), hz);
    const QString text = changeText(*edgeSettings.at(edge), settings);
    m_dragChanged = m_dragChanged && continued;
    if (settings != m_document.settings()) {
        m_document.changeSettings(text, settings, std::exchange(m_dragChanged, true));
    }
    m_messages.hint(text);
}

void Remastering::showState()
{
    const Settings& settings = m_document.settings();
    const bool on = remasters(settings);
    m_switch->setChecked(on);
    m_compare->setEnabled(on);
    m_compare->setChecked(m_soundChoice.heard() == sound_id::faithful);
    m_invented->setEnabled(settings.isOn(extendSetting));
    m_invented->setChecked(m_soundChoice.shown() == sound_id::added);
    m_details->setVisible(on);
    m_parts->setVisible(differIn(hornParts, settings, withRemaster({}, on)));
    showTone();
}

void Remastering::showTone()
{
    m_spectrogram.redraw(Plot::Depth::Marks);
    if (!m_colour) {
        m_note->clear();
        m_view->setSpectrum({});
        m_view->setBands({}, {});
        return;
    }
    const horn::Tone tone(*m_colour, m_document.settings());
    const horn::Edges& edges = tone.edges();
    const auto handle = [&](const QString& mark, const QString& tip, double hz, bool lacks) {
        return EqualiserView::Handle{.mark = mark,
                                     .tip = tip.arg(edgeText(hz)),
                                     .hz = hz,
                                     .db = -30,
                                     .on = lacks,
                                     .isEdge = true};
    };
    m_note->setText(reportOf(edges));
    m_view->setSpectrum(spectrumOf(*m_colour));
    m_view->setBands({handle("<", tr("The music begins at %1"),
                             std::max(edges.lowHz, lowEdgeSetting.minimum), edges.lacksLows()),
                      handle(">", tr("The music ends at %1"),
                             std::min(edges.highHz, highEdgeSetting.maximum), edges.lacksHighs())},
                     [tone](double hz) { return tone.shapeDb(hz); });
}

QString Remastering::reportOf(const horn::Edges& edges) const
{
    const Settings& settings = m_document.settings();
    if (settings.isOn(extendSetting) && settings.number(hornVersionSetting) == 1) {
        return tr(
            "This project extends the voice alone, as an earlier Recitar did. Switch Remaster "
            "off and on for the whole record.");
    }
    if (edges == horn::Edges()) {
        return tr("This recording seems to have met no horn, so Remaster leaves it alone. If its "
                  "band is narrow, drag the edges to where the music ends.");
    }
    QString text =
        !edges.lacksHighs()  ? tr("The record holds music from %1 up.").arg(edgeText(edges.lowHz))
        : !edges.lacksLows() ? tr("The record holds music up to %1.").arg(edgeText(edges.highHz))
                             : tr("The record holds music from %1 to %2.")
                                   .arg(edgeText(edges.lowHz), edgeText(edges.highHz));
    if (settings.isOn(extendSetting)) {
        text += ' ' + (m_document.audio().rate < 16000
                           ? tr("For the highs, choose a higher sample rate under Export.")
                           : tr("The rest is invented."));
    }
    return text;
}

void Remastering::paintEdges(QPainter& painter, const PlotMap& map) const
{
    const Settings& settings = m_document.settings();
    const QString& shown = m_soundChoice.shown();
    if (!m_colour || settings.number(hornVersionSetting) == 1 || !settings.isOn(extendSetting) ||
        (shown != sound_id::restored && shown != sound_id::added)) {
        return;
    }
    const horn::Edges band = horn::Tone(*m_colour, settings).edges();
    painter.setFont(m_spectrogram.font());
    for (const bool high : {false, true}) {
        const double hz = high ? band.highHz : band.lowHz;
        if (!(high ? band.lacksHighs() : band.lacksLows()) || !map.y.contains(hz) ||
            settings.is(high ? extendHighSetting : extendLowSetting, "off")) {
            continue;
        }
        const double y = std::round(map.pixelY(hz));
        for (const QPen& pen :
             {QPen(QColor(0, 0, 0, 130), 1), QPen(Qt::white, 1, Qt::DashDotLine)}) {
            painter.setPen(pen);
            painter.drawLine(QLineF(map.area.left(), y, map.area.right(), y));
        }
        const QString text =
            (high ? tr("Invented above %1") : tr("Invented below %1")).arg(edgeText(hz));
        const QSizeF size = m_spectrogram.fontMetrics().size(0, text) + QSize(8, 2);
        const QRectF box(QPointF(map.area.left() + 4, high ? y - size.height() - 1 : y + 2), size);
        painter.fillRect(box, QColor(0, 0, 0, 170));
        painter.drawText(box, Qt::AlignCenter, text);
    }
}

} // namespace recitar
