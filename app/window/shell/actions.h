#pragma once

#include <QObject>

#include <functional>

class QAction;
class QMainWindow;
class QMenu;
class QToolBar;

namespace recitar {

class Document;
class Messages;
class Timeline;

/// The sections of the menus, in their order.
enum class Place {
    FileOpen,
    FileSave,
    FileImport,
    FileExport,
    FileQuit,
    EditUndo,
    EditSelect,
    EditCursor,
    EditMarkers,
    TrackTools,
    TrackClass,
    TrackPitch,
    TrackReview,
    TrackAnalyse,
    RestoreSource,
    RestoreMix,
    RestorePresets,
    RestoreRepair,
    RestoreCut,
    AlbumSides,
    AlbumSteps,
    AlbumShared,
    AlbumExport,
    AnalyseEnvelopes,
    AnalyseEdit,
    AnalyseStages,
    AnalyseMeasure,
    AnalyseTransform,
    PlayTransport,
    PlaySounds,
    PlayOptions,
    PlayOutput,
    ViewZoom,
    ViewSounds,
    ViewLayers,
    ViewArrangements,
    ViewWindow,
    Help,
};

/// What an action is disabled without.
enum class Needs { Nothing, Document, Selection, Analysis };

struct ActionSpec {
    Place place = Place::Help;
    QString id; ///< The object's name, by which tests and preferences know it.
    QString text;
    QString tip;
    QString keys; ///< "Ctrl+E", or several: "Ctrl++; Ctrl+=".
    QString icon; ///< A name in resources/icons.txt.
    Needs needs = Needs::Document;
};

/// The menus and the toolbar. Within a section, items stand in the order in which they were added.
class Actions : public QObject {
public:
    Actions(QMainWindow& window, Document& document, Timeline& timeline, Messages& messages);

    /// An Error that `run` throws is shown to the user.
    QAction* add(const ActionSpec& spec, const std::function<void()>& run);
    /// A tick box whose state is remembered. `changed` is not called for the first state.
    QAction* addToggle(const ActionSpec& spec, bool initial, const std::function<void()>& changed);
    /// Sets such a tick box for the open document alone: it is not remembered, and the next
    /// document has it as it was.
    void setForThisDocument(QAction* toggle, bool on);
    QMenu* addSubmenu(Place place, const QString& title);
    /// Moves an action from its section to a submenu.
    void moveTo(QMenu* submenu, QAction* action);

    QToolBar& toolBar() const { return *m_toolBar; }
    /// Under the views, for the position and the sound that is played.
    QToolBar& bottomBar() const { return *m_bottomBar; }
    /// `save(true)` makes the toolbar narrower. Savers are used in the order in which they were
    /// added, as far as it takes for every button to show.
    void addSpaceSaver(std::function<void(bool tight)> save);

    /// Takes a note or a value that has been typed without Return. Every action does this first.
    void finishTyping() const;

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void buildMenus();
    void insert(Place place, QAction* action);
    void enableActions();

    QMainWindow& m_window;
    Document& m_document;
    Timeline& m_timeline;
    Messages& m_messages;
    QToolBar* m_toolBar = nullptr;
    QToolBar* m_bottomBar = nullptr;
    std::vector<std::function<void(bool)>> m_savers;
    std::size_t m_saversInUse = 0;
    std::vector<QAction*> m_sectionEnds; ///< A separator for each Place.
    std::vector<std::pair<QAction*, Needs>> m_needs;
};

/// Puts an action on a bar, where the keyboard can reach it.
void addButton(QToolBar& bar, QAction* action, bool withText = false, QAction* before = nullptr);
/// Pushes what is added after it to the far end of a bar.
void addGap(QToolBar& bar);

} // namespace recitar
