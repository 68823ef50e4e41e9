#pragma once

#include "analysis/base/setting.h"
#include "app/window/restore/settings_forms.h"
#include "app/window/shell/actions.h"
#include "app/window/transform/transform_source.h"
#include "widgets/plot/plot_map.h"

class QAction;
class QBoxLayout;
class QLabel;
class QMenu;
class QPainter;
class QVBoxLayout;

namespace recitar {

class Docks;
class Document;
class Exports;
class Playback;
class SoundChoice;
class Sounds;
class SpectrogramView;
class Timeline;

/// The controls of the transformations.
class TransformDock : public QObject {
public:
    TransformDock(Document& document, Sounds& sounds, Timeline& timeline, Actions& actions,
                  Docks& docks, SpectrogramView& spectrogram, SoundChoice& soundChoice,
                  SettingsForms& forms, Playback& playback, Exports& exports);

private:
    const Settings& settings() const;
    QAction* addAction(QBoxLayout& row, ActionSpec spec, const QString& shortText,
                       const std::function<void()>& run);
    QBoxLayout& addRow();
    void addTransport();
    void addKnob(const Setting& which, int steps, const std::function<double(int)>& valueAt);
    void addSpan();
    void addFoldedSettings();
    void addSecondSound(const QString& title, const Setting& file,
                        const std::vector<Setting>& rest);
    Settings withDefaults(const std::vector<Setting>& which) const;
    void reset();
    void takeSelection();
    Interval span() const;
    bool wholeFile() const;
    void preview();
    void showState();
    Interval markedSpan() const;
    void paintSpan(QPainter& painter, const PlotMap& map) const;

    Document& m_document;
    Sounds& m_sounds;
    Timeline& m_timeline;
    Actions& m_actions;
    SpectrogramView& m_spectrogram;
    SoundChoice& m_soundChoice;
    SettingsForms m_forms;
    Playback& m_playback;
    Exports& m_exports;
    QMenu* m_menu;

    QVBoxLayout* m_column = nullptr;
    QLabel* m_spanLabel;
    TransformSource m_source;
    QAction* m_bypass = nullptr;
    QAction* m_export = nullptr;
    QAction* m_whole = nullptr;
    Interval m_paintedSpan;
    bool m_sliding = false;
};

} // namespace recitar
