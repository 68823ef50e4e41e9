#pragma once

#include "widgets/views/tool.h"

#include <QActionGroup>

#include <memory>

class QAction;
class QMenu;

namespace recitar {

class SoundChoice;
class Aim;
class Actions;
class Corrections;
class Document;
class JobBoard;
class Messages;
class SpectrogramView;
class Timeline;
class TrackEditor;

/// The choice of tool.
class Tools : public QObject {
public:
    Tools(Document& document, Timeline& timeline, JobBoard& jobs, Actions& actions,
          Messages& messages, SpectrogramView& spectrogram, TrackEditor& trackEditor,
          Corrections& corrections, Aim& aim, SoundChoice& soundChoice);
    ~Tools() override;

    /// Gives a tool these keys, or else the next digit, and a place in the menu.
    QAction* addToMenu(const QString& id, const QString& text, const QString& hint,
                       std::unique_ptr<Tool> made, const QString& keys = {});

    /// Its button takes the place of those for the track while that stands back.
    void addRepairButton(QAction* action);

private:
    void showButtons();
    /// The same, with a button in the toolbar.
    QAction* add(const QString& id, const QString& text, const QString& hint,
                 std::unique_ptr<Tool> made);

    Aim& m_aim;
    Actions& m_actions;
    Messages& m_messages;
    SpectrogramView& m_spectrogram;
    QMenu* m_menu;
    QActionGroup m_group{nullptr};
    std::vector<std::unique_ptr<Tool>> m_tools;
    QList<QAction*> m_trackButtons;
    QList<QAction*> m_repairButtons;
    QAction* m_harmonicPlace = nullptr;
    bool m_withoutText = false;
    int m_digits = 0;
    bool m_tight = false; ///< The toolbar has room for the harmonic only while it is used.
};

} // namespace recitar
