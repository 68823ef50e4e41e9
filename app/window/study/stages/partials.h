#pragma once

#include "app/document/study.h"
#include "app/window/view/late_layer.h"

#include <QActionGroup>

class QAction;
class QLabel;
class QVBoxLayout;

namespace recitar {

class Actions;
class Document;
class SettingsForms;
class SoundButtons;
class Sounds;
class SpectrogramView;
class Timeline;

/// Adaptive QHM of a selection: its partials over the spectrogram, its model and its residual.
class Partials : public QObject {
public:
    Partials(Document& document, Sounds& sounds, Timeline& timeline, JobBoard& jobs,
             Actions& actions, SpectrogramView& spectrogram, SettingsForms& forms,
             SoundButtons& soundButtons);

    void addControls(QVBoxLayout& column);

private:
    void analyse();
    void take(const SpanModel& found, Interval seconds);
    void clear();
    void draw();

    Document& m_document;
    Sounds& m_sounds;
    Timeline& m_timeline;
    Actions& m_actions;
    SpectrogramView& m_spectrogram;
    SettingsForms& m_forms;
    SoundButtons& m_soundButtons;
    LateLayer m_layer;
    QActionGroup m_choices{nullptr};
    QAction* m_clear = nullptr;
    QLabel* m_result = nullptr;
    int m_layersDrawn = 1;
    Interval m_span;
    std::shared_ptr<const Decomposition> m_partials;
    Job m_job;
};

} // namespace recitar
