#pragma once

#include "app/window/shell/docks.h"

#include <QObject>

class QAction;
class QEvent;
class QMainWindow;
class QMenu;

namespace recitar {

class Aim;
class Actions;
class Document;
class Samples;
class SpectrogramView;

/// The docks, the theme and the window's size, and their memory from run to run.
class Layout : public QObject {
public:
    Layout(QMainWindow& window, Document& document, Actions& actions, Docks& docks,
           SpectrogramView& spectrogram, QDockWidget& spectrumDock, QAction& largeSpectrum,
           Samples& samples, Aim& aim);

    void showArrangement(Arrangement arrangement);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void addArrangements();
    void showPlots(bool shown);
    void placeSpectrum(bool large);
    void addPanelsMenu();
    void showTitleBars();
    void addThemes();
    void arrange(const QByteArray& saved);
    void nameTabs();

    QMainWindow& m_window;
    Actions& m_actions;
    Docks& m_docks;
    SpectrogramView& m_spectrogram;
    QDockWidget& m_spectrumDock;
    QAction& m_largeSpectrum;
    Samples& m_samples;
    Aim& m_aim;
    QAction* m_plots = nullptr;
    QMap<Arrangement, bool> m_folded;
    QMenu* m_panels = nullptr;
    QAction* m_movable = nullptr;
    QMap<Arrangement, QAction*> m_choices;
    std::optional<Arrangement> m_arrangement; ///< None for a layout from before there were any.
    QMap<Arrangement, QList<QDockWidget*>> m_inFront;
    QByteArray m_standard;
    bool m_arranged = false;
};

} // namespace recitar
