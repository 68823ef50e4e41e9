#pragma once

#include "analysis/base/setting.h"

class QWidget;

// What a recording is opened with. It is the window's memory alone: no project and no command
// depends on it.
namespace recitar {

/// Asks whether the whole record or the voice alone is wanted, and whether to remaster it, and
/// remembers the answer.
void askForAim(QWidget& parent);

/// With the faders of that answer.
Settings withAim(Settings settings, bool wholeRecord);

void rememberExport(const Settings& settings);

/// The answer, for which it asks if there is none yet, and the settings of the last export.
Settings settingsForNewRecording(QWidget& parent);

} // namespace recitar
