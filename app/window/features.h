#pragma once

#include <array>

// The features of the window. Each has a file of its own, a declaration and a row here.
namespace recitar {

class Workbench;

void addFiles(Workbench& bench);
void addRecovery(Workbench& bench);
void addWelcome(Workbench& bench);
void addStatus(Workbench& bench);
void addPicture(Workbench& bench);
void addNavigation(Workbench& bench);
void addHistory(Workbench& bench);
void addCorrections(Workbench& bench);
void addTools(Workbench& bench);
void addPlayback(Workbench& bench);
void addRestoreDock(Workbench& bench);
void addReview(Workbench& bench);
void addEnvelopes(Workbench& bench);
void addEstimatorsDock(Workbench& bench);
void addStudy(Workbench& bench);
void addCepstrum(Workbench& bench);
void addTransformDock(Workbench& bench);
void addWarpDock(Workbench& bench);
void addHistoryDock(Workbench& bench);
void addExports(Workbench& bench);
void addChannel(Workbench& bench);
void addSpeed(Workbench& bench);
void addBatch(Workbench& bench);
void addHelp(Workbench& bench);
void addKeyboard(Workbench& bench);
void addLayout(Workbench& bench);

/// Their order is that of the buttons, the tabs and the layers.
// clang-format off
inline constexpr std::array features{
    addFiles,
    addRecovery,
    addWelcome,
    addStatus,
    addPicture,
    addNavigation,
    addHistory,
    addCorrections,
    addTools,
    addPlayback,
    addRestoreDock,
    addReview,
    addExports,
    addEnvelopes,
    addEstimatorsDock,
    addStudy,
    addCepstrum,
    addTransformDock,
    addWarpDock,
    addHistoryDock,
    addChannel,
    addSpeed,
    addBatch,
    addHelp,
    addKeyboard,
    addLayout, // Last, because it arranges the docks of all the others.
};
// clang-format on

} // namespace recitar
