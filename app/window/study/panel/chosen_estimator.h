#pragma once

#include "analysis/envelope/estimator.h"
#include "app/document/tiles.h"
#include "widgets/plot/plot_map.h"

#include <QActionGroup>

class QComboBox;
class QPainter;
class QVBoxLayout;

namespace recitar {

class Actions;
class Dialogs;
class Document;
class Exports;
class SettingsForms;
class ShownSubject;
class SoundButtons;
class SoundChoice;
class Sounds;
class SpectrogramView;
class Timeline;

/// One estimator through time: its picture, its residual and its CSV file.
class ChosenEstimator : public QObject {
public:
    ChosenEstimator(Document& document, Sounds& sounds, Timeline& timeline, JobBoard& jobs,
                    Actions& actions, Dialogs& dialogs, SpectrogramView& spectrogram,
                    SoundChoice& soundChoice, SettingsForms& forms, ShownSubject& shownSubject,
                    SoundButtons& soundButtons, Exports& exports);

    void addControls(QVBoxLayout& column);

private:
    void makeControls(QVBoxLayout& column);
    const Estimator& estimator() const;
    void addPictureChoices(QVBoxLayout& column);
    void addExports(QVBoxLayout& column);
    void exportAt(const std::vector<double>& seconds);
    void restart();
    void updatePicture(Interval changed);
    void offerResidual();
    void paint(QPainter& painter, const PlotMap& map);
    void paintCaption(QPainter& painter, const PlotMap& map) const;

    Document& m_document;
    Sounds& m_sounds;
    Timeline& m_timeline;
    Actions& m_actions;
    Dialogs& m_dialogs;
    SpectrogramView& m_spectrogram;
    SoundChoice& m_soundChoice;
    SettingsForms& m_forms;
    ShownSubject& m_shownSubject;
    SoundButtons& m_soundButtons;
    Exports& m_exports;
    TileCache m_tiles;
    QVBoxLayout* m_controls;
    QComboBox* m_choice = nullptr;
    QActionGroup m_pictures{nullptr};
    double m_opacity = 0;
};

} // namespace recitar
