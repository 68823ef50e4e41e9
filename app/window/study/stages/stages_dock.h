#pragma once

#include "app/document/job.h"
#include "app/window/study/stages/stage_plots.h"

#include <QActionGroup>

#include <array>

class QBoxLayout;
class QDockWidget;
class QMenu;
class QVBoxLayout;

namespace recitar {

class Actions;
class Docks;
class Document;
class Partials;
class PhraseFades;
class PlotExports;
class PresetChoice;
class SettingsForms;
class Timeline;
class Views;

/// The Stages panel: one stage of a method at the cursor, with its settings. While the panel is in
/// front, the plots of that stage stand under the spectrogram.
class StagesDock : public QObject {
public:
    /// The plots take the room of a `largeSpectrum`.
    StagesDock(Document& document, Timeline& timeline, JobBoard& jobs, Actions& actions,
               Docks& docks, Views& views, SettingsForms& forms, PresetChoice& presets,
               PlotExports& plotExports, PhraseFades& fades, Partials& partials,
               QAction& largeSpectrum);

private:
    struct Stage {
        QString id;
        QString text;
        QString about;
        stage::Plots (*plots)(const Graph&, double seconds, const Progress&) = nullptr;
        bool inRows = false; ///< Its plots share their axis of time.
    };

    void addPlots(Views& views, PlotExports& plotExports);
    void addStages(QVBoxLayout& column, SettingsForms& forms, PresetChoice& presets,
                   PhraseFades& fades, Partials& partials);
    /// Returns the column for its controls.
    QVBoxLayout& addStage(QVBoxLayout& column, const Stage& stage);
    void choose(const Stage& stage);
    void request();
    void show(stage::Plots plots);
    void moveLifter(double milliseconds, bool continued);

    Document& m_document;
    Timeline& m_timeline;
    Actions& m_actions;
    QMenu* m_menu;
    QDockWidget* m_dock = nullptr;
    QWidget* m_strip;
    QBoxLayout* m_row;
    std::array<TracePlot*, 3> m_plots{};
    std::array<QAction*, 3> m_exports{};
    QActionGroup m_choices{nullptr};
    Stage m_stage;
    double m_shownPitchHz = 0;
    bool m_draggedLifter = false;
    Job m_job;
};

} // namespace recitar
