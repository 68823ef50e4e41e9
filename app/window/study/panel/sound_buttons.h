#pragma once

#include "widgets/plot/plot_map.h"

#include <QString>

#include <functional>

class QVBoxLayout;

namespace recitar {

class Actions;
class Exports;
enum class Place;
class Playback;
class SoundChoice;
class Sounds;

/// Makes "Show", "Play" and "Export…" for the sounds that the panels of Analyse offer.
class SoundButtons {
public:
    SoundButtons(Sounds& sounds, Actions& actions, SoundChoice& soundChoice, Playback& playback,
                 Exports& exports)
        : m_sounds(sounds), m_actions(actions), m_soundChoice(soundChoice), m_playback(playback),
          m_exports(exports)
    {
    }

    /// As a row of buttons after `label`, and as a submenu called `name`. Play takes the span that
    /// `played` gives.
    void add(QVBoxLayout& column, Place place, const QString& id, const QString& label,
             const QString& name, const std::function<Interval()>& played);

private:
    Sounds& m_sounds;
    Actions& m_actions;
    SoundChoice& m_soundChoice;
    Playback& m_playback;
    Exports& m_exports;
};

} // namespace recitar
