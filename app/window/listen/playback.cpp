#include "app/window/listen/playback.h"

#include "analysis/signal/spectrum.h"
#include "app/document/document.h"
#include "app/document/playing/listening.h"
#include "app/document/sounds.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/messages.h"
#include "app/window/view/sound_choice.h"
#include "app/window/view/spans.h"
#include "widgets/controls/panels.h"
#include "widgets/plot/timeline.h"
#include "widgets/style/theme.h"
#include "widgets/style/units.h"

#include <QGuiApplication>
#include <QLabel>
#include <QMenu>
#include <QToolBar>
#include <QToolButton>

namespace recitar {
namespace {

const QString toneId = QStringLiteral("tone");
const QString toneOverId = QStringLiteral("tone-over-original");

} // namespace

Playback::Playback(Document& document, Sounds& sounds, Timeline& timeline, JobBoard& jobs,
                   Actions& actions, Messages& messages, SoundChoice& soundChoice)
    : m_document(document), m_sounds(sounds), m_timeline(timeline), m_actions(actions),
      m_messages(messages), m_soundChoice(soundChoice), m_player(jobs), m_more(new QToolButton)
{
    addTransport();
    offerTones();
    addChoices();
    m_jump.setSingleShot(true);
    connect(&m_jump, &QTimer::timeout, this, &Playback::jump);
    connect(&m_player, &Player::playingChanged, this, &Playback::showState);
    connect(&m_player, &Player::moved, this, &Playback::follow);
    connect(&m_player, &Player::finished, this, [this] { m_timeline.moveCursor(m_startSeconds); });
    passOnMessages();
    connect(&document, &Document::audioChanged, &m_player, &Player::stop);
    connect(&document, &Document::trackChanged, this, &Playback::offerTones);
    connect(&document, &Document::opened, this, &Playback::showChoices);
    connect(&sounds, &Sounds::listChanged, this, &Playback::showChoices);
    connect(&sounds, &Sounds::changed, this, [this](const QString& id) {
        if (id == m_soundChoice.heard()) {
            change();
        }
    });
    connect(&soundChoice, &SoundChoice::heardChanged, this, [this] {
        showChoices();
        change();
    });
    for (const auto signal : {&Timeline::cursorPlaced, &Timeline::selectionChanged}) {
        connect(&m_timeline, signal, this, [this] {
            if (m_player.playing()) {
                m_jump.start(60);
            }
        });
    }
}

void Playback::passOnMessages()
{
    connect(&m_player, &Player::foundNoDevice, this, [this] {
        // Review plays at every step, and once is enough to be told.
        if (!std::exchange(m_toldOfFailure, true)) {
            m_messages.retract(m_failure);
            m_failure = tr("There is no sound device, so nothing can be played. Everything else "
                           "works, and you can export the result to hear it elsewhere.");
            m_messages.tell(m_failure);
        }
    });
    connect(&m_player, &Player::failed, this, [this](const QString& message) {
        m_messages.retract(std::exchange(m_failure, message));
        m_messages.warn(message);
    });
    connect(&m_player, &Player::began, this, [this] {
        m_toldOfFailure = false;
        m_messages.retract(std::exchange(m_failure, {}));
    });
    connect(&m_player, &Player::diverted, &m_messages, &Messages::tell);
}

void Playback::playSpan(Interval span)
{
    const double cursor = m_timeline.cursor();
    play(span, span.from);
    m_startSeconds = cursor;
}

void Playback::loopSpan(Interval span)
{
    if (!m_loop->isChecked()) {
        m_loop->trigger();
    }
    playSpan(span);
}

void Playback::addTransport()
{
    m_play =
        m_actions.add({Place::PlayTransport, "play", tr("&Play"),
                       tr("Play the selection, or else from the cursor; or stop"), "Space", "play"},
                      [this] { m_player.playing() ? m_player.stop() : start(false); });
    m_loop =
        m_actions.addToggle({Place::PlayTransport, "loop", tr("&Loop"),
                             tr("Play again and again; the next pass has your edits"), "L", "loop"},
                            false, [this] { m_player.setLooping(m_loop->isChecked()); });
    m_player.setLooping(m_loop->isChecked());
    addButton(m_actions.toolBar(), m_play);
    addButton(m_actions.toolBar(), m_loop);
    m_actions.toolBar().addSeparator();
}

void Playback::addChoices()
{
    QLabel* caption = noteLabel(tr(" Hear: "));
    caption->setWordWrap(false);
    QAction* shown = m_actions.toolBar().addWidget(caption);
    m_actions.addSpaceSaver([shown](bool tight) { shown->setVisible(!tight); });
    m_choices.setExclusionPolicy(QActionGroup::ExclusionPolicy::ExclusiveOptional);
    for (const auto& [id, text, keys] :
         {std::tuple{sound_id::original, tr("Hear the &original"), "O"},
          std::tuple{sound_id::restored, tr("Hear the &restored"), "R"},
          std::tuple{sound_id::removed, tr("Hear the re&moved"), "M"},
          std::tuple{toneId, tr("Hear the pitch as a &tone"), "T"},
          std::tuple{toneOverId, tr("Hear the tone o&ver the original"), "Shift+T"}}) {
        const Sounds::Entry entry = m_sounds.entry(id);
        QAction* action =
            m_actions.add({Place::PlaySounds, "hear-" + id, text, entry.description, keys},
                          [this, id = id] { hear(id); });
        action->setCheckable(true);
        action->setIconText(entry.label);
        action->setData(id);
        m_choices.addAction(action);
        if (entry.viewable) {
            addButton(m_actions.toolBar(), action, true);
        }
    }
    m_others = m_actions.addSubmenu(Place::PlaySounds, tr("Hear &another sound"));
    connect(m_others, &QMenu::aboutToShow, this, &Playback::listOthers);
    m_more->setMenu(m_others);
    m_more->setPopupMode(QToolButton::InstantPopup);
    m_more->setCheckable(true);
    m_more->setAutoRaise(true);
    connect(m_others, &QMenu::aboutToHide, this, &Playback::showChoices, Qt::QueuedConnection);
    describe(m_more, tr("Other sounds"), tr("Hear another sound, such as the pitch as a tone"));
    m_actions.toolBar().addWidget(m_more);
    m_matched = m_actions.addToggle(
        {Place::PlayOptions, "match-loudness", tr("Mat&ch loudness"),
         tr("Play every sound as loud as the original, for a fair comparison; exports are not "
            "affected"),
         "Shift+L", "level"},
        false, [this] { m_player.change(programme()); });
    addButton(m_actions.toolBar(), m_matched);
    showChoices();
}

bool Playback::hasButton(const QString& id) const
{
    return id == sound_id::original || id == sound_id::restored || id == sound_id::removed;
}

void Playback::listOthers()
{
    m_others->clear();
    for (const Sounds::Entry& entry : m_sounds.entries()) {
        if (!hasButton(entry.id)) {
            QAction* action = m_others->addAction(withoutMnemonics(entry.label), this,
                                                  [this, id = entry.id] { hear(id); });
            action->setStatusTip(entry.description);
            action->setCheckable(true);
            action->setChecked(entry.id == m_soundChoice.heard());
            action->setEnabled(static_cast<bool>(entry.sound));
        }
    }
}

void Playback::hear(const QString& id)
{
    m_soundChoice.hear(id);
    showChoices();
    m_messages.hint(m_sounds.entry(id).description);
}

void Playback::showChoices()
{
    const QString& heard = m_soundChoice.heard();
    for (QAction* action : m_choices.actions()) {
        const Sounds::Entry entry = m_sounds.entry(action->data().toString());
        action->setChecked(entry.id == heard);
        action->setStatusTip(entry.description);
        action->setToolTip(
            plainTip(tr("Hear: %1 (%2)").arg(entry.description, action->shortcut().toString())));
    }
    m_more->setEnabled(m_document.isOpen());
    m_more->setChecked(!hasButton(heard));
    m_more->setText(
        (hasButton(heard) ? tr("More") : withoutMnemonics(m_sounds.entry(heard).label)) + ' ');
}

void Playback::offerTones()
{
    const LazyAudio original = m_sounds.sound(sound_id::original);
    LazyAudio tone;
    if (original) {
        const double amplitude = std::min(0.4 * dbToGain(m_document.overview().loudestDb), 0.2);
        tone = pitchTone(m_document.sharedTrack(), original.rate, original.length, amplitude);
    }
    m_sounds.offer({toneId,
                    tr("Tone"),
                    tr("The pitch track as a tone"),
                    {tone, "pitch track as a tone"},
                    false});
    m_sounds.offer({toneOverId,
                    tr("Tone + original"),
                    tr("The pitch track as a tone, over the original"),
                    {tone ? sumOf(amplified(original, 0.7), tone) : LazyAudio(),
                     "pitch track as a tone over the original"},
                    false});
}

/// Until the chosen sound exists, the original stands in.
Player::Programme Playback::programme() const
{
    const LazyAudio original = m_sounds.sound(sound_id::original);
    const LazyAudio chosen = m_sounds.played(m_soundChoice.heard()).sound;
    const LazyAudio inTime = m_sounds.sound(m_soundChoice.heard());
    const LazyAudio asLoudAs = m_soundChoice.heard() == sound_id::original ? LazyAudio()
                               : m_matched->isChecked()                    ? original
                               : m_soundChoice.heard() == sound_id::faithful
                                   ? m_sounds.sound(sound_id::restored)
                                   : LazyAudio();
    return [original, chosen, inTime, asLoudAs, stretch = m_stretch,
            splice = m_splice](SampleRange played, const Progress& progress) {
        const SampleRange span{stretch.originOf(splice.originOf(played.begin)),
                               stretch.originOf(splice.originOf(played.end))};
        return splice.of(!chosen ? original
                         : asLoudAs
                             ? amplified(chosen, matchingGain(inTime, asLoudAs, span, progress))
                             : chosen);
    };
}

Splice Playback::heardSplice() const
{
    const transform::Stretch stretch = m_sounds.played(m_soundChoice.heard()).stretch;
    const QString& id =
        m_soundChoice.heard() == sound_id::transformed ? sound_id::restored : m_soundChoice.heard();
    return m_sounds.sound(id).splice().moved(
        [&](SampleRange span) { return stretch.placeOf(span); });
}

void Playback::start(bool atCursor)
{
    m_toldOfFailure = false;
    const Interval selection = m_timeline.selection();
    const Interval span = selection.empty() ? m_timeline.whole() : selection;
    const double cursor = m_timeline.cursor();
    const bool inside = cursor >= span.from && cursor < span.to - 0.05;
    play(span, inside && (atCursor || selection.empty()) ? cursor : span.from);
}

void Playback::play(Interval span, double fromSeconds)
{
    m_jump.stop();
    m_span = span;
    m_startSeconds = fromSeconds;
    if (!m_sounds.sound(m_soundChoice.heard())) {
        m_messages.hint(tr("The original plays until the restoration is ready."));
    }
    m_stretch = m_sounds.played(m_soundChoice.heard()).stretch;
    m_splice = heardSplice();
    const auto placeOf = [&](Interval part) {
        return m_splice.placeOf(m_stretch.placeOf(samplesIn(m_document, part)));
    };
    if (placeOf(span).empty() && !m_splice.omitted().empty()) {
        m_player.stop();
        m_messages.hint(tr("This span is cut out. The original still has it."));
        return;
    }
    m_player.play(programme(), placeOf(span), placeOf({fromSeconds, span.to}).begin);
}

/// A sound of another length has its samples in other places, so it starts afresh at the cursor.
void Playback::change()
{
    if (m_player.playing() && (m_sounds.played(m_soundChoice.heard()).stretch != m_stretch ||
                               heardSplice() != m_splice)) {
        const double start = m_startSeconds;
        play(m_span, m_span.clamped(m_timeline.cursor()));
        m_startSeconds = start;
    } else {
        m_player.change(programme());
    }
}

/// Playback goes where the user has pointed, once the mouse has let go.
void Playback::jump()
{
    if (QGuiApplication::mouseButtons() != Qt::NoButton) {
        m_jump.start();
    } else if (m_player.playing()) {
        start(true);
    }
}

void Playback::follow(Index position)
{
    if (m_jump.isActive()) {
        return;
    }
    const Interval view = m_timeline.visible();
    const bool wasInView = view.contains(m_timeline.cursor());
    const double seconds = static_cast<double>(m_stretch.originOf(m_splice.originOf(position))) /
                           m_document.audio().rate;
    m_timeline.moveCursor(seconds);
    if (wasInView && !view.contains(seconds) && QGuiApplication::mouseButtons() == Qt::NoButton) {
        m_timeline.show(view.shifted(view.fractionOf(seconds) - 0.05));
    }
}

void Playback::showState()
{
    m_play->setText(m_player.playing() ? tr("&Stop") : tr("&Play"));
    m_play->setIcon(icon(m_player.playing() ? "stop" : "play"));
}

} // namespace recitar
