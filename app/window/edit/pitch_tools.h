#pragma once

#include "widgets/views/tool.h"

#include <functional>
#include <memory>

// The tools that correct the pitch on the spectrogram. Each gesture is one undo step.
namespace recitar {

class Document;
class JobBoard;
class Messages;
class Timeline;
class TrackEditor;

/// The number of the harmonic that a person points at; 0 leaves it to the tool.
using Harmonic = std::function<int()>;

/// Freehand, along the harmonic whose number `harmonic` gives.
std::unique_ptr<Tool> makeDrawTool(Timeline& timeline, TrackEditor& trackEditor, Harmonic harmonic);
/// Roughly along any harmonic; the stroke is moved to the ridge. With `added`, the line begins a
/// new voice, and that is then called.
std::unique_ptr<Tool> makeTraceTool(Document& document, Timeline& timeline, JobBoard& jobs,
                                    Messages& messages, TrackEditor& trackEditor, Harmonic harmonic,
                                    std::function<void()> added = {});
/// A click takes a candidate's contour.
std::unique_ptr<Tool> makePickTool(Document& document, TrackEditor& trackEditor);
/// Analyses again within a box.
std::unique_ptr<Tool> makeBoxTool(Document& document, Timeline& timeline, JobBoard& jobs,
                                  Messages& messages, TrackEditor& trackEditor, Harmonic harmonic);
/// Drags the pitch of the selection, or of the note under the pointer, up or down.
std::unique_ptr<Tool> makeMoveTool(Timeline& timeline, TrackEditor& trackEditor);

} // namespace recitar
