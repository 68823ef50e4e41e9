#pragma once

#include "analysis/finish/splice.h"
#include "analysis/transform/stretch.h"
#include "app/window/listen/player.h"
#include "widgets/plot/plot_map.h"

#include <QActionGroup>

class QAction;
class QMenu;
class QToolButton;

namespace recitar {

class Actions;
class Document;
class JobBoard;
class Messages;
class SoundChoice;
class Sounds;
class Timeline;

/// Play, loop, and the choice of what to hear.
class Playback : public QObject {
public:
    Playback(Document& document, Sounds& sounds, Timeline& timeline, JobBoard& jobs,
             Actions& actions, Messages& messages, SoundChoice& soundChoice);

    /// Plays a span of the sound that is heard. The cursor comes back to where it was, not to the
    /// start of the span.
    void playSpan(Interval span);
    /// The same, with Loop switched on.
    void loopSpan(Interval span);
    /// What is playing, or was last asked for.
    Interval span() const { return m_span; }
    Player& player() { return m_player; }

private:
    void addTransport();
    void addChoices();
    void passOnMessages();
    bool hasButton(const QString& id) const;
    void listOthers();
    void hear(const QString& id);
    void showChoices();
    void offerTones();
    Player::Programme programme() const;
    Splice heardSplice() const;
    void start(bool atCursor);
    void play(Interval span, double fromSeconds);
    void change();
    void jump();
    void follow(Index position);
    void showState();

    Document& m_document;
    Sounds& m_sounds;
    Timeline& m_timeline;
    Actions& m_actions;
    Messages& m_messages;
    SoundChoice& m_soundChoice;
    Player m_player;
    QActionGroup m_choices{nullptr};
    QAction* m_play = nullptr;
    QAction* m_loop = nullptr;
    QAction* m_matched = nullptr;
    QMenu* m_others = nullptr;
    QToolButton* m_more;
    QTimer m_jump;
    Interval m_span;
    transform::Stretch m_stretch; ///< Of what is playing.
    Splice m_splice;              ///< The same, in its stretched samples.
    double m_startSeconds = 0;
    bool m_toldOfFailure = false;
    QString m_failure; ///< What the user was last told is wrong with the output.
};

} // namespace recitar
