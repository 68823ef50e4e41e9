#pragma once

#include "app/document/job.h"

class QDockWidget;

namespace recitar {

class Docks;
class Document;
class PlotExports;
class Sounds;
class Timeline;
class TransformDock;
class Views;
class WarpView;

/// The envelope at the cursor before and after the transformation, with the warp curve. It comes
/// to the front, and goes, with the Transform panel.
class WarpDock : public QObject {
public:
    WarpDock(Document& document, Sounds& sounds, Timeline& timeline, JobBoard& jobs, Docks& docks,
             Views& views, TransformDock& transformDock, PlotExports& plotExports);

private:
    void followPanel();
    void fitView();
    void measure();

    Document& m_document;
    Sounds& m_sounds;
    Timeline& m_timeline;
    Docks& m_docks;
    Views& m_views;
    Job m_envelopeJob;
    QDockWidget* m_dock = nullptr;
    WarpView* m_view;
    bool m_viewShows = false;
    bool m_panelShows = false;
    bool m_panelShowed = false; ///< When it was last followed.
};

} // namespace recitar
