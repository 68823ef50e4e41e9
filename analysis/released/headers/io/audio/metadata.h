#pragma once

namespace recitar {

/// The tags as an ID3v2.4 block, which holds any letter; empty if there are none.
std::string id3Block(const SourceInfo& info);

/// Whether libsndfile has a place for a tag of this name.
bool isKnownTag(std::string_view name);

/// Call it before the first sample. An MP3 file takes id3Block() before it instead.
void writeTags(SNDFILE* file, int container, const SourceInfo& info);

/// Call it before the first sample. `historyLine` is added to the coding history. Returns whether
/// the container took the fields.
bool writeBroadcastFields(SNDFILE* file, const BroadcastFields& fields,
                          const std::string& historyLine);

} // namespace recitar
