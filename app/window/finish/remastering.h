#pragma once

#include "analysis/base/key.h"
#include "analysis/finish/remaster/colour.h"
#include "app/document/job.h"

#include <QObject>

class QAction;
class QLabel;
class QPainter;
class QWidget;

namespace recitar {

class Actions;
class Document;
class EqualiserView;
class Messages;
struct PlotMap;
class SettingsForms;
class SoundChoice;
class SpectrogramView;

/// The switch and the amount of Remaster. It shows the curve and the record's band, whose edges can
/// be dragged, and lets what was invented be compared, seen and heard.
class Remastering : public QObject {
public:
    Remastering(Document& document, JobBoard& jobs, Actions& actions, Messages& messages,
                SpectrogramView& spectrogram, SoundChoice& soundChoice, SettingsForms& forms);

    /// A panel takes it.
    QWidget* widget() const { return m_widget; }
    QAction& switchAction() const { return *m_switch; }

private:
    void addActions(Actions& actions);
    void addControls(SettingsForms& forms);
    void measure();
    void setEdge(std::size_t edge, const std::string& hz, bool continued);
    void showState();
    void showTone();
    QString reportOf(const horn::Edges& edges) const;
    void paintEdges(QPainter& painter, const PlotMap& map) const;

    Document& m_document;
    Messages& m_messages;
    SpectrogramView& m_spectrogram;
    SoundChoice& m_soundChoice;
    QAction* m_switch = nullptr;
    QAction* m_compare = nullptr;
    QAction* m_invented = nullptr;
    QWidget* m_widget;
    QWidget* m_details;
    QWidget* m_parts = nullptr;
    QLabel* m_note;
    EqualiserView* m_view;
    Job m_job;
    std::shared_ptr<const horn::Colour> m_colour;
    ResultKey m_measured = 0;
    bool m_dragChanged = false; ///< Whether this drag has made its step of undo.
};

} // namespace recitar
