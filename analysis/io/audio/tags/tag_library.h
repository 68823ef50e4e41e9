#pragma once

#include "analysis/io/audio/audio_file.h"

// Tags, pictures and chapters, read and written by TagLib.
namespace recitar {

/// Adds what a file of FLAC, Ogg, MP3, MP4, WMA or with an APE tag holds. Returns whether it is
/// one.
bool readTaggedFile(const std::filesystem::path& path, SourceInfo& info);

void readId3Block(std::string_view block, SourceInfo& info);

/// Tags, pictures, other frames and cue points as ID3v2.4, for a sound of this length; empty if
/// there are none.
std::string renderId3Block(const SourceInfo& info, double seconds = 0);

/// A Vorbis comment's name is plain ASCII.
bool isVorbisName(const std::string& name);

/// The bodies of FLAC's blocks. Tags for which isVorbisName() fails are left out.
std::string renderVorbisComment(const SourceInfo& info);
std::string renderFlacPicture(const CoverPicture& picture);

/// Puts tags and pictures into the bytes of an Ogg Vorbis file.
void describeOggFile(std::string& file, const SourceInfo& info);

} // namespace recitar
