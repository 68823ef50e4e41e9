#pragma once

#include <QObject>

class QVBoxLayout;

namespace recitar {

class Actions;
class Docks;
class Document;
class HissReport;
class Messages;
class PresetChoice;
class RepairPanel;
class SettingsForms;
class Timeline;

/// The preset, the two sets of settings, the mix, and all the other settings of a restoration,
/// folded away.
class RestoreDock : public QObject {
public:
    RestoreDock(Document& document, Timeline& timeline, Actions& actions, Docks& docks,
                Messages& messages, SettingsForms& forms, PresetChoice& presets,
                HissReport& hissReport, RepairPanel& repairPanel);

private:
    void addSets(PresetChoice& presets);
    void addMixes();
    void addFaders();
    QWidget* noiseButtons();
    void takeNoise();
    void addFoldedSettings();

    Document& m_document;
    Timeline& m_timeline;
    Actions& m_actions;
    Messages& m_messages;
    SettingsForms& m_forms;
    QVBoxLayout* m_column = nullptr;
    bool m_dragging = false;
};

} // namespace recitar
