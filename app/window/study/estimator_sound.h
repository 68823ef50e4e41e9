#pragma once

#include "analysis/envelope/estimator.h"

#include <QObject>

namespace recitar {

class Document;
class Messages;
class Playback;
class SoundChoice;
class Sounds;
class Timeline;

/// The voice built again by Miller's vocoder through an estimator's envelope. It changes no
/// setting.
class EstimatorSound : public QObject {
public:
    EstimatorSound(Document& document, Sounds& sounds, Timeline& timeline, Messages& messages,
                   SoundChoice& soundChoice, Playback& playback);

    /// The selection, or else the phrase at the cursor.
    void play(const Estimator& estimator);

private:
    void offer();

    Document& m_document;
    Sounds& m_sounds;
    Timeline& m_timeline;
    Messages& m_messages;
    SoundChoice& m_soundChoice;
    Playback& m_playback;
    const Estimator* m_estimator = nullptr;
};

} // namespace recitar
