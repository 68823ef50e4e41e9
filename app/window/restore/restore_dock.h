#pragma once

#include <QObject>

class QAction;
class QVBoxLayout;

namespace recitar {

class Actions;
class Aim;
class Docks;
class Document;
class HissReport;
class Messages;
class PresetChoice;
class RepairPanel;
class SettingsForms;
class Timeline;

/// The speed, the mix, the preset, the two sets of settings, and all the other settings of a
/// restoration, folded away.
class RestoreDock : public QObject {
public:
    RestoreDock(Document& document, Timeline& timeline, Actions& actions, Docks& docks,
                Messages& messages, SettingsForms& forms, PresetChoice& presets,
                HissReport& hissReport, RepairPanel& repairPanel, Aim& aim, QAction& speed,
                QAction& remaster);

private:
    void addSets(PresetChoice& presets);
    void addSpeed(QAction& speed, QWidget* plot);
    void addMixes(const QList<QAction*>& choices);
    QWidget* noiseButtons();
    void takeNoise();
    void addFoldedSettings();

    Document& m_document;
    Timeline& m_timeline;
    Actions& m_actions;
    Messages& m_messages;
    SettingsForms& m_forms;
    QVBoxLayout* m_column = nullptr;
};

} // namespace recitar
