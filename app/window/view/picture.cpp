#include "app/window/view/picture.h"

#include "analysis/track/scale.h"
#include "app/document/document.h"
#include "app/document/sounds.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/messages.h"
#include "app/window/view/sound_choice.h"
#include "app/window/view/spans.h"
#include "app/window/view/views.h"
#include "widgets/controls/guarded_box.h"
#include "widgets/controls/panels.h"
#include "widgets/plot/timeline.h"
#include "widgets/style/theme.h"
#include "widgets/style/units.h"
#include "widgets/views/spectrogram_view.h"
#include "widgets/views/waveform_view.h"

#include <QAction>
#include <QComboBox>
#include <QLabel>
#include <QMenu>
#include <QPainter>
#include <QSettings>
#include <QSpinBox>
#include <QToolBar>

namespace recitar {
namespace {

constexpr double lowestShownHz = 80;
/// The brightest grey of a muted picture, which is darker than every curve.
constexpr int mutedTop = 175;

QString keyOfBox(const QComboBox& box)
{
    return "view/" + box.objectName();
}

} // namespace

Picture::Picture(Document& document, Sounds& sounds, Timeline& timeline, JobBoard& jobs,
                 Actions& actions, Messages& messages, Views& views, SoundChoice& soundChoice)
    : m_document(document), m_sounds(sounds), m_timeline(timeline), m_actions(actions),
      m_views(views), m_soundChoice(soundChoice), m_tiles(jobs), m_sound(new QComboBox),
      m_window(new QComboBox), m_colours(new QComboBox)
{
    addSoundChoice();
    addDisplayControls(messages);
    SpectrogramView& view = views.spectrogram();
    view.addLayer(Plot::Depth::Picture, std::bind_front(&Picture::paint, this));
    connect(&m_tiles, &TileCache::arrived, this, [this, &view] {
        view.redraw();
        if (!m_tiles.busy()) {
            m_firstPicture.request_stop();
        }
    });
    connect(&document, &Document::opened, this, [this] {
        m_firstPicture = {};
        m_document.holdAnalysis(m_firstPicture.get_token());
    });
    connect(&document, &Document::audioChanged, this, &Picture::showNewAudio);
    connect(&soundChoice, &SoundChoice::shownChanged, this, [this] {
        listSounds();
        restart();
    });
    connect(&timeline, &Timeline::visibleChanged, this,
            [this] { m_sounds.prefer(samplesIn(m_document, m_timeline.visible())); });
    connect(&sounds, &Sounds::listChanged, this, &Picture::listSounds);
    connect(&sounds, &Sounds::changed, this, &Picture::soundChanged);
    listSounds();
    applyColours();
}

double Picture::windowSeconds() const
{
    return m_window->currentData().toDouble() / 1000;
}

void Picture::addControl(const QString& label, QWidget* control, const QString& name,
                         const QString& tip)
{
    describe(control, name, tip);
    if (control->inherits("QComboBox")) {
        control->setFocusPolicy(Qt::TabFocus); // A click leaves the keys with the views.
    }
    if (!label.isEmpty()) {
        m_views.viewBar().addWidget(new QLabel("  " + label + ' '));
    }
    m_views.viewBar().addWidget(control);
}

void Picture::remember(QComboBox* box, const QString& id, const QString& initial)
{
    box->setObjectName(id);
    box->setCurrentText(initial);
    box->setCurrentText(QSettings().value(keyOfBox(*box)).toString());
    connect(box, &QComboBox::currentTextChanged, this,
            [box](const QString& text) { QSettings().setValue(keyOfBox(*box), text); });
}

void Picture::addSoundChoice()
{
    m_sound->setObjectName("shown-sound");
    m_sound->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    addControl(
        tr("Show"), m_sound, tr("Sound shown"),
        tr("The sound that the spectrogram shows. Choosing another than you hear unlinks the two"));
    m_link = m_actions.addToggle(
        {Place::ViewSounds, "show-follows-hear", tr("Show what &you hear"),
         tr("Link Show to Hear. A tool for the pitch still shows the original"), "", "link"},
        true, [this] { m_soundChoice.setLinked(m_link->isChecked()); });
    m_soundChoice.setLinked(m_link->isChecked());
    addButton(m_views.viewBar(), m_link);
    const auto show = [this](const QString& id) {
        if (id != m_soundChoice.heard()) {
            m_actions.setForThisDocument(m_link, false);
        }
        m_soundChoice.show(id);
    };
    connect(m_sound, &QComboBox::activated, this,
            [this, show] { show(m_sound->currentData().toString()); });
    for (const auto& [id, text, keys] :
         {std::tuple{sound_id::original, tr("Show the &original"), "Shift+O"},
          std::tuple{sound_id::restored, tr("Show the &restored"), "Shift+R"},
          std::tuple{sound_id::removed, tr("Show the re&moved"), "Shift+M"}}) {
        m_actions.add(
            {Place::ViewSounds, "show-" + id, text, tr("Show this sound in the spectrogram"), keys},
            [show, id = id] { show(id); });
    }
}

void Picture::addDisplayControls(Messages& messages)
{
    for (const int milliseconds : {5, 10, 20, 30, 45, 60, 90, 130, 200}) {
        m_window->addItem(tr("%1 ms").arg(milliseconds), milliseconds);
    }
    remember(m_window, "window-length", tr("60 ms"));
    addControl({}, m_window, tr("Window length"),
               tr("A long window separates harmonics; a short one shows clicks and onsets"));
    connect(m_window, &QComboBox::currentIndexChanged, this, [this] {
        soundChanged(m_soundChoice.shown(), samplesIn(m_document, m_timeline.whole()));
    });

    m_colours->addItems(colourMapNames());
    remember(m_colours, "colour-map", {});
    addControl({}, m_colours, tr("Colour map"), tr("The colours of the levels"));
    connect(m_colours, &QComboBox::currentIndexChanged, this, &Picture::applyColours);

    for (QSpinBox** place : {&m_top, &m_range}) {
        auto* box = new GuardedBox<QSpinBox>;
        box->explainRefusals(std::bind_front(&Messages::tell, &messages));
        *place = box;
    }
    m_top->setObjectName("top-level");
    m_top->setRange(-120, 30);
    m_range->setRange(10, 160);
    m_range->setValue(70);
    addControl(tr("Top"), m_top, tr("Top level"),
               tr("The level with the brightest colour; a full-scale sine is 0 dB"));
    addControl(tr("Range"), m_range, tr("Range of levels"),
               tr("How far below the top the colours reach; less hides the noise"));
    for (QSpinBox* box : {m_top, m_range}) {
        box->setSuffix(tr(" dB"));
        box->setSingleStep(5);
        box->setKeyboardTracking(false);
        connect(box, &QSpinBox::valueChanged, this, &Picture::applyColours);
    }
    m_views.viewBar().addSeparator();

    m_logarithmic =
        m_actions.addToggle({Place::ViewLayers, "log-axis", tr("&Logarithmic frequencies"),
                             tr("Give every octave the same height, or else every hertz"), "G"},
                            true, [this] { showUpTo(m_views.spectrogram().frequencies().to); });
    m_logarithmic->setIconText(tr("Log"));
    addButton(m_views.viewBar(), m_logarithmic, true);
    m_notes =
        m_actions.addToggle({Place::ViewLayers, "note-axis", tr("Notes on the a&xis"),
                             tr("Mark the frequencies with notes, by the side's reference A")},
                            false, [this] { markAxis(); });
    connect(&m_document, &Document::settingsChanged, this, &Picture::markAxis);
    markAxis();
    m_actions.add({Place::ViewLayers, "fit-band", tr("Fit the &band"),
                   tr("Show the frequencies that the music occupies"), "Shift+F"},
                  [this] { showUpTo(overview().bandHz); });
}

void Picture::markAxis()
{
    m_views.spectrogram().showNotes(
        m_notes->isChecked() ? m_document.settings().number(referenceASetting) : 0);
}

void Picture::setMuted(bool muted)
{
    if (std::exchange(m_muted, muted) != muted) {
        applyColours();
    }
}

void Picture::showSpeech()
{
    constexpr double speechBandHz = 5500;
    m_actions.setForThisDocument(m_logarithmic, false);
    showUpTo(speechBandHz);
    const QString usual = m_window->currentText();
    m_window->setCurrentIndex(0);
    QSettings().setValue(keyOfBox(*m_window), usual);
    connect(
        &m_document, &Document::opened, this,
        [this] { m_window->setCurrentText(QSettings().value(keyOfBox(*m_window)).toString()); },
        Qt::SingleShotConnection);
}

const Overview& Picture::overview() const
{
    return m_document.overview();
}

void Picture::showUpTo(double hz)
{
    const bool logarithmic = m_logarithmic->isChecked();
    m_views.spectrogram().showFrequencies(
        {logarithmic ? std::min(lowestShownHz, hz / 2) : 0, hz, logarithmic});
}

void Picture::showNewAudio()
{
    m_views.waveform().setLevels(overview().peaks, overview().rms);
    m_views.spectrogram().setRate(m_document.audio().rate);
    showUpTo(overview().bandHz);
    const auto rounded = [](double db) { return 5 * static_cast<int>(std::ceil(db / 5)); };
    m_top->setValue(rounded(overview().loudestDb));
    m_range->setValue(std::clamp(rounded(m_top->value() - overview().backgroundDb + 3), 40, 85));
    restart();
}

void Picture::applyColours()
{
    const double top = m_top->value();
    QList<QRgb> colours = colourMap(m_colours->currentText());
    m_colours->setEnabled(!m_muted);
    for (Index i = 0; m_muted && i < colours.size(); ++i) {
        const auto grey = static_cast<int>(mutedTop * i / colours.size());
        colours[i] = qRgb(grey, grey, grey);
    }
    m_views.spectrogram().setColourScale(colours, {top - m_range->value(), top});
}

void Picture::listSounds()
{
    m_sound->clear();
    for (const Sounds::Entry& entry : m_sounds.entries()) {
        if (entry.viewable) {
            m_sound->addItem(entry.label, entry.id);
            m_sound->setItemData(m_sound->count() - 1, plainTip(entry.description),
                                 Qt::ToolTipRole);
        }
    }
    m_sound->setCurrentIndex(m_sound->findData(m_soundChoice.shown()));
    m_views.spectrogram().redraw();
}

ColumnSource Picture::columns() const
{
    const LazyAudio sound = m_sounds.sound(m_soundChoice.shown());
    return sound ? spectraOf(sound, windowSeconds()) : ColumnSource();
}

void Picture::restart()
{
    m_tiles.reset(columns(), m_timeline.whole().to);
    m_views.spectrogram().redraw();
}

void Picture::soundChanged(const QString& id, SampleRange span)
{
    if (id == m_soundChoice.shown() && m_document.isOpen()) {
        const double rate = m_document.audio().rate;
        m_tiles.update(columns(), static_cast<double>(span.begin) / rate - windowSeconds(),
                       static_cast<double>(span.end) / rate + windowSeconds());
        m_views.spectrogram().redraw();
    }
}

void Picture::paint(QPainter& painter, const PlotMap& map)
{
    painter.fillRect(map.area, QColor(m_views.spectrogram().colours().first()));
    drawTiles(m_views.spectrogram(), m_tiles, painter, map);
    const Sounds::Entry entry = m_sounds.entry(m_soundChoice.shown());
    if (entry.id != sound_id::original) {
        const QString caption =
            entry.sound ? entry.description : tr("%1 is not ready yet").arg(entry.label);
        const QRectF box =
            painter.boundingRect(map.area.adjusted(10, 0, 0, -12), Qt::AlignBottom, caption);
        painter.fillRect(box.adjusted(-4, -2, 4, 2), QColor(0, 0, 0, 170));
        painter.setPen(Qt::white);
        painter.drawText(box, 0, caption);
    }
}

void drawTiles(const SpectrogramView& view, TileCache& tiles, QPainter& painter, const PlotMap& map)
{
    const double scale = view.devicePixelRatioF();
    const TileStyle style{.lowHz = map.y.from,
                          .highHz = map.y.to,
                          .logarithmic = map.y.logarithmic,
                          .rows = qRound(map.area.height() * scale),
                          .lowDb = view.levels().from,
                          .highDb = view.levels().to,
                          .colours = view.colours()};
    for (const Tile& tile : tiles.tilesFor(map.x.from, map.x.to, map.area.width() * scale, style)) {
        const auto snap = [scale](QPointF point) {
            return QPointF((point * scale).toPoint()) / scale;
        };
        const QRectF whole(snap(map.pixel(tile.fromSeconds, tile.style.highHz)),
                           snap(map.pixel(tile.toSeconds, tile.style.lowHz)));
        // A stand-in from far out can be wider than QPainter's coordinates reach.
        if (whole.width() < 30000 && whole.height() < 30000) {
            painter.drawImage(whole, tile.image);
        }
    }
}

} // namespace recitar
