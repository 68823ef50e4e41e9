#pragma once

#include "analysis/base/progress.h"
#include "analysis/base/setting.h"
#include "analysis/signal/audio.h"
#include "analysis/track/marker.h"
#include "analysis/track/wow.h"

#include <filesystem>
#include <map>
#include <optional>
#include <string>

namespace recitar {

enum class SampleFormat { Pcm8, Pcm16, Pcm24, Pcm32, Float32, Float64, Compressed };

/// The fields of a Broadcast Wave file (EBU Tech 3285).
struct BroadcastFields {
    std::string description;
    std::string originator;
    std::string originatorReference;
    std::string date;
    std::string time;
    std::uint64_t timeReference = 0; ///< In samples since midnight.
    std::string umid;                ///< Bytes, not text.
    std::string codingHistory;
};

/// A cue point or a chapter. Its note is its label.
struct CuePoint : Marker {
    std::string comment;
    /// For one that stands for a sync point of iXML: its place among those, from 1.
    int syncPoint = 0;

    bool operator==(const CuePoint&) const = default;
};

struct CoverPicture {
    int type = 3; ///< As ID3 and FLAC number them: 3 is the front cover, 6 the disc's label.
    std::string mimeType;
    std::string description;
    std::string bytes;
    /// In pixels and bits a pixel, or 0 if the file did not say.
    int width = 0;
    int height = 0;
    int depth = 0;

    bool operator==(const CoverPicture&) const = default;
};

/// Samples that a recorder lost, or could not hold.
struct MissingSamples {
    enum class Kind { Dropout, ClippedAbove, ClippedBelow, Wrapped };

    Kind kind = Kind::Dropout;
    SampleRange span;
};

/// What a file was like, beyond its samples.
struct SourceInfo {
    std::string format; ///< Container and coding, for people.
    int channels = 1;
    SampleFormat sampleFormat = SampleFormat::Pcm24;
    std::string channelUsed; ///< Which channel or combination was taken, for people.
    /// Whether auto chose anything but the sum, which the user should be told.
    bool unusualChannel = false;
    std::vector<std::string> warnings; ///< Each names the file.
    /// By name, in lower case: title, artist, album, date, track, genre, comment, copyright,
    /// license, and any other. Several values of one name are joined by "; ".
    std::map<std::string, std::string> tags;
    std::optional<BroadcastFields> broadcast;
    /// What has been done to the sound, for the line that the coding history gains.
    std::string processing = "voice restored";
    /// By which the right channel lagged the left, if that was undone.
    double channelDelaySeconds = 0;
    Wow wow; ///< What source.wow took out.
    /// The rate of the file, in which the time reference counts. 0 stands for that of the audio.
    int fileRate = 0;
    std::vector<CuePoint> cues; ///< In order, at the corrected speed.
    /// The separate values of the tags that have several. They count while `tags` agrees.
    std::map<std::string, std::vector<std::string>> tagLists;
    std::vector<CoverPicture> pictures;
    std::map<std::string, std::string> chunks; ///< The bodies of iXML and axml, by name.
    /// An ID3 block of the frames that are no text, such as a rating; or empty.
    std::string id3Frames;
    /// The UMID and the originator reference of the file that was read. No other may claim them.
    std::vector<std::string> identity;
    /// What the file holds that no export takes over, for people.
    std::vector<std::string> notCarried;
    /// If the two channels were weighted as the walls of a groove: by how much the left is the
    /// noisier, in dB.
    std::optional<double> leftWallExcessDb;
    std::vector<MissingSamples> missing; ///< In order, in samples of the audio as it was read.
    /// An ID3 block of the frames that `tags` came from. They hold more than names and texts, such
    /// as a language, so each is written again as it was while its tag is unchanged.
    std::string id3Texts;
};

struct Source {
    Audio audio;
    SourceInfo info;
};

inline constexpr Setting channelSetting{
    .name = "source.channel",
    .label = "Channel",
    .stage = Stage::Source,
    .kind = Setting::Kind::Integer,
    .minimum = 1,
    .maximum = 32,
    .words = "auto left right sum difference",
    .initial = "auto",
    .help = "Where the music is: sum for lateral-cut discs, difference for vertical-cut discs "
            "and cylinders; auto finds it",
    .scope = Setting::Scope::Side,
};

inline constexpr Setting alignSetting{
    .name = "source.align",
    .label = "Align the channels",
    .stage = Stage::Source,
    .kind = Setting::Kind::Toggle,
    .initial = "on",
    .help = "Undoes a delay between the two channels, which would dull their sum or difference",
    .inOlderProjects = "off",
};

inline constexpr Setting wallsSetting{
    .name = "source.walls",
    .label = "Both groove walls",
    .stage = Stage::Source,
    .kind = Setting::Kind::Toggle,
    .initial = "on",
    .appliesWhen = "source.channel=auto",
    .help = "In a stereo transfer of a mono record, takes more of whichever wall is quieter at the "
            "moment",
    .inOlderProjects = "off",
};

inline constexpr Setting wowSetting{
    .name = "source.wow",
    .label = "Wow, flutter and drift",
    .stage = Stage::Source,
    .kind = Setting::Kind::Choice,
    .words = "off auto",
    .initial = "off",
    .help = "Steadies a speed that swings once a turn, flutters, or drifts along the side",
};

inline constexpr Setting speedSetting{
    .name = "source.speed",
    .label = "Speed",
    .stage = Stage::Source,
    .minimum = 0.25,
    .maximum = 4,
    .initial = "1",
    .help = "Plays the transfer this many times as fast, which changes pitch and length together",
    .scope = Setting::Scope::Side,
};

inline constexpr Setting sourceFromSetting{
    .name = "source.from",
    .label = "Side begins at",
    .stage = Stage::Source,
    .unit = "s",
    .minimum = 0,
    .maximum = 250000,
    .initial = "0",
    .help = "Where the side begins in a file that holds several; its own times count from there",
    .scope = Setting::Scope::Side,
};

inline constexpr Setting sourceToSetting{
    .name = "source.to",
    .label = "Side ends at",
    .stage = Stage::Source,
    .unit = "s",
    .minimum = 0,
    .maximum = 250000,
    .words = "end",
    .initial = "end",
    .help = "Where the side ends in a file that holds several",
    .scope = Setting::Scope::Side,
    .exceeds = &sourceFromSetting,
    .numberForWord = 250000,
};

inline constexpr Setting exportChannelsSetting{
    .name = "export.channels",
    .label = "Channels",
    .stage = Stage::Export,
    .kind = Setting::Kind::Integer,
    .minimum = 1,
    .maximum = 2,
    .initial = "1",
    .help = "With 2, both hold the same sound, and the loudness is that of both together",
};

inline constexpr Setting exportRateSetting{
    .name = "export.rate",
    .label = "Sample rate",
    .stage = Stage::Export,
    .kind = Setting::Kind::Integer,
    .unit = "Hz",
    .minimum = 4000,
    .maximum = 384000,
    .words = "source",
    .initial = "source",
    .help = "Samples a second; source keeps the input's",
};

inline constexpr Setting depthSetting{
    .name = "export.depth",
    .label = "Depth",
    .stage = Stage::Export,
    .kind = Setting::Kind::Choice,
    .words = "source 8 16 24 32 float double",
    .initial = "source",
    .help = "Bits a sample; source keeps the input's, or takes 24 if the input is compressed",
};

inline constexpr Setting ditherSetting{
    .name = "export.dither",
    .label = "Dither",
    .stage = Stage::Export,
    .kind = Setting::Kind::Choice,
    .words = "auto on off",
    .initial = "auto",
    .help = "Triangular dither; auto adds it when the output has fewer bits than the input",
};

inline constexpr Setting normaliseSetting{
    .name = "export.normalise",
    .label = "Normalise",
    .stage = Stage::Export,
    .unit = "dB",
    .minimum = -40,
    .maximum = 0,
    .words = "off",
    .initial = "off",
    .appliesWhen = "export.loudness=off",
    .help = "Brings the highest peak to this level; off keeps the voice's own level",
};

inline constexpr Setting qualitySetting{
    .name = "export.quality",
    .label = "Ogg and MP3 quality",
    .stage = Stage::Export,
    .minimum = 0,
    .maximum = 10,
    .initial = "8",
    .help = "Quality of Ogg and MP3 files; more is better and larger",
};

/// The settings of reading (Stage::Source) and of writing (Stage::Export).
std::vector<Setting> audioFileSettings();

/// Reads one channel of a file, with the curves and at the speed that the settings choose. It keeps
/// the file's rate, unless `rateFor` gives another for it. Throws Error, naming file and cause.
Source readSource(const std::filesystem::path& path, const Settings& settings,
                  const Progress& progress = {}, const std::function<int(int)>& rateFor = {});

/// The extensions that can be written, with their dots.
std::vector<std::string_view> audioExtensions();

/// Throws UsageError if the extension names no container, or one without the depth asked for.
void checkAudioOutput(const std::filesystem::path& path, const Settings& settings);

/// Also throws Error if the container cannot hold sound of this rate.
void checkAudioOutput(const std::filesystem::path& path, int rate, const Settings& settings);

/// The gain, at most 1, at which `audio` would not clip in such a file.
double headroomGain(const std::filesystem::path& path, const Audio& audio, const SourceInfo& like,
                    const Settings& settings);

} // namespace recitar
