#pragma once

#include "analysis/io/audio/audio_file.h"

#include <functional>

// The "bext" chunk of Broadcast Wave (EBU Tech 3285).
namespace recitar {

/// Sets `broadcast` and `identity`.
void readBroadcastChunk(std::string_view body, SourceInfo& info);

/// Whether it has any of them but the coding history, which every export gets.
bool hasBroadcastFields(const SourceInfo& info);

/// Where a container has no such chunk, this tag holds the coding history. The name is FFmpeg's.
inline constexpr const char* historyTag = "coding_history";

/// Moves that tag to `broadcast`.
void takeHistoryFromTags(SourceInfo& info);

std::string historyWith(std::string history, std::string_view line);

/// The whole chunk, with `historyLine` at the end of the coding history.
std::string broadcastChunk(const BroadcastFields& fields, std::string_view historyLine);

/// Changes the time reference, which a file made from Broadcast Wave may also hold as a tag.
void changeTimeReference(SourceInfo& info,
                         const std::function<std::uint64_t(std::uint64_t)>& change);

/// The description of another file than the master, at this rate: the time reference
/// counts in its samples, and it bears neither the master's UMID nor its originator reference.
SourceInfo asDerivative(SourceInfo info, int rate);

} // namespace recitar
