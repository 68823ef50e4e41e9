#pragma once

#include "app/document/job.h"
#include "widgets/views/tool.h"

class QLabel;
class QStatusBar;

namespace recitar {

class Document;
class Picture;
class SoundChoice;
class Sounds;
class SpectrogramView;

/// The time, the frequency, the note and the level under the pointer, in the status bar.
class ReadOut : public QObject {
public:
    ReadOut(QStatusBar& statusBar, Document& document, Sounds& sounds, JobBoard& jobs,
            SpectrogramView& spectrogram, SoundChoice& soundChoice, Picture& picture);

private:
    void showPointer(Pointer pointer);

    Document& m_document;
    Sounds& m_sounds;
    SoundChoice& m_soundChoice;
    Picture& m_picture;
    QLabel* m_pointer;
    QString m_place;
    QString m_level;
    Job m_levelJob;
};

} // namespace recitar
