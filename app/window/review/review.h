#pragma once

#include "app/window/review/review_item.h"
#include "widgets/plot/plot_map.h"

#include <QObject>

#include <map>
#include <set>
#include <vector>

class QAction;
class QDockWidget;
class QLabel;

namespace recitar {

class Repairs;
class Aim;
class Actions;
class Corrections;
class Docks;
class Document;
class Messages;
class Playback;
class ReviewList;
class SoundChoice;
class Timeline;
class TrackEditor;

/// The spans that deserve a look, and the keys that go through them. Other features supply them.
class Review : public QObject {
    Q_OBJECT

public:
    Review(Document& document, Timeline& timeline, Actions& actions, Docks& docks,
           Messages& messages, SoundChoice& soundChoice, TrackEditor& trackEditor,
           Corrections& corrections, Playback& playback, Aim& aim, Repairs& repairs);

    /// Replaces the items of one source, which is any name.
    void offer(const QString& source, std::vector<ReviewItem> items);
    /// The source's items are out of date, and N waits until it offers others.
    void expect(const QString& source);

    /// As they are listed.
    const std::vector<ReviewItem>& items() const;
    /// Selects an item, zooms to it, plays it and shows the panel.
    void visit(int row);
    /// Whether the selection is at the item that was visited last.
    bool atVisited() const;
    QDockWidget& dock() const { return *m_dock; }

signals:
    void itemsChanged();

private:
    QList<QAction*> addSteps(Actions& actions);
    void addFilters(Actions& actions);
    void takeScope();
    void list();
    void summarise();
    void advise();
    void hearRestoredAgain();
    void step(int direction);
    int rowFromCursor(int direction) const;
    void acceptSelection();

    Document& m_document;
    Timeline& m_timeline;
    Messages& m_messages;
    SoundChoice& m_soundChoice;
    TrackEditor& m_trackEditor;
    Playback& m_playback;
    QDockWidget* m_dock = nullptr;
    ReviewList* m_list;
    QLabel* m_advice;
    QLabel* m_summary;
    QAction* m_inTimeOrder = nullptr;
    QAction* m_scoped = nullptr;
    std::map<QString, std::vector<ReviewItem>> m_offered;
    std::set<QString> m_expected;
    /// Empty for the whole recording. It is kept apart, because each visit changes the selection.
    Interval m_scope;
    int m_pendingStep = 0;       ///< Asked for while the list was out of date.
    bool m_lentOriginal = false; ///< Heard in place of the restoration, for this span only.
};

} // namespace recitar
