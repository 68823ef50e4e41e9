#include "analysis/io/audio/decoders/ffmpeg_probe.h"

#include "analysis/base/child_process.h"
#include "analysis/base/text.h"
#include "analysis/io/audio/tags/tag_names.h"
#include "analysis/io/text/text_file.h"

#include <sstream>

namespace fs = std::filesystem;

namespace recitar {
namespace {

/// A line of ffprobe's compact form: kind|name=value|tag:name=value.
struct Section {
    std::string kind;
    std::map<std::string, std::string> fields;

    std::string text(const std::string& name) const
    {
        const auto found = fields.find(name);
        return found != fields.end() ? found->second : "";
    }

    double number(const std::string& name) const
    {
        return std::clamp(parseNumber(text(name)).value_or(0), 0.0, 2e9);
    }
};

Section parseSection(std::string_view line)
{
    std::vector<std::string> items(1);
    for (std::size_t i = 0; i < line.size(); ++i) {
        if (line[i] == '|') {
            items.emplace_back();
        } else if (line[i] == '\\' && i + 1 < line.size()) {
            ++i;
            const std::size_t control = std::string_view("nrbf").find(line[i]);
            items.back() += control != std::string_view::npos ? "\n\r\b\f"[control] : line[i];
        } else {
            items.back() += line[i];
        }
    }
    Section section{items.front()};
    for (const std::string& item : items) {
        if (const std::size_t equals = item.find('='); equals != std::string::npos) {
            section.fields.emplace(lowerCase(item.substr(0, equals)), item.substr(equals + 1));
        }
    }
    return section;
}

std::string allOutput(ChildProcess& child)
{
    std::string output;
    std::string block(1 << 16, '\0');
    while (const std::size_t count = child.read(block)) {
        output.append(block, 0, count);
    }
    return output;
}

void addSectionTags(const Section& section, SourceInfo& info)
{
    for (const auto& [name, value] : section.fields) {
        // FFmpeg gives the container's own date as a tag.
        if (name.starts_with("tag:") && name != "tag:creation_time") {
            addTag(info, name.substr(4), {asUtf8(value)});
        }
    }
}

SampleFormat formatOfCodec(const std::string& codec, const std::string& layout, double bits)
{
    const bool plain = codec.starts_with("pcm_") && !codec.ends_with("law");
    const bool lossless = codec == "alac" || codec == "flac" || codec == "ape" ||
                          codec == "wavpack" || codec == "tta" || codec == "tak" ||
                          codec == "shorten" || codec == "wmalossless";
    if (!plain && !lossless) {
        return SampleFormat::Compressed;
    }
    if (layout.starts_with("flt") || layout.starts_with("dbl")) {
        return layout.starts_with("flt") ? SampleFormat::Float32 : SampleFormat::Float64;
    }
    if (layout.starts_with("u8") || layout.starts_with("s16")) {
        return layout.starts_with("u8") ? SampleFormat::Pcm8 : SampleFormat::Pcm16;
    }
    return bits > 0 && bits <= 24 ? SampleFormat::Pcm24 : SampleFormat::Pcm32;
}

} // namespace

std::vector<std::string> ffmpegCommand(const char* program, const fs::path& path,
                                       const std::vector<std::string>& rest)
{
    constexpr const char* containers =
        "aac,ac3,aiff,amr,ape,asf,au,avi,caf,dsf,dts,eac3,flac,flv,iff,matroska,mov,mp3,mpc,mpc8,"
        "mpeg,mpegts,mxf,ogg,rm,shn,tak,tta,voc,w64,wav,wv";
    std::vector<std::string> arguments{program,
                                       "-v",
                                       "error",
                                       "-protocol_whitelist",
                                       "file",
                                       "-format_whitelist",
                                       containers,
                                       "-i",
                                       "file:" + absolute(path).string()};
    arguments.insert(arguments.end(), rest.begin(), rest.end());
    return arguments;
}

std::string firstComplaint(std::string_view text)
{
    text = text.substr(0, text.find('\n'));
    const std::size_t lead = text.starts_with('[')       ? text.find("] ")
                             : text.starts_with("file:") ? text.rfind(": ")
                                                         : std::string_view::npos;
    return asUtf8(std::string(text.substr(lead == std::string_view::npos ? 0 : lead + 2)));
}

std::optional<ProbedFile> probeWithFfmpeg(const fs::path& path, std::string& refusal)
{
    ChildProcess probe(ffmpegCommand(
        "ffprobe", path,
        {"-show_streams", "-show_format", "-show_chapters", "-of", "compact=print_section=1"}));
    if (!probe.started()) {
        refusal = "FFmpeg reads more formats, such as M4A and CAF, but is not installed: install "
                  "the package ffmpeg";
        return std::nullopt;
    }
    ProbedFile file;
    Section sound;
    Section format;
    std::istringstream report(allOutput(probe));
    for (std::string line; std::getline(report, line);) {
        Section section = parseSection(line);
        if (section.kind == "chapter") {
            const double from = section.number("start_time");
            file.info.cues.push_back({{from, std::max(section.number("end_time"), from),
                                       asUtf8(section.text("tag:title"))}});
        } else if (section.kind == "format") {
            format = std::move(section);
        } else if (section.number("disposition:attached_pic") != 0) {
            file.pictureStreams.push_back(static_cast<int>(section.number("index")));
        } else if (section.text("codec_type") == "audio" && sound.kind.empty()) {
            sound = std::move(section);
        }
    }
    if (sound.kind.empty()) {
        const std::string complaint = firstComplaint(probe.complaints());
        refusal = "FFmpeg: ";
        refusal += complaint.empty()                        ? "there is no sound in it"
                   : complaint.starts_with("Format not on") ? "not a container of sound"
                                                            : complaint;
        return std::nullopt;
    }
    file.container = format.text("format_name");
    file.rate = static_cast<int>(sound.number("sample_rate"));
    file.seconds = sound.number("duration");
    file.info.channels = static_cast<int>(sound.number("channels"));
    file.info.format = format.text("format_long_name") + ", " + sound.text("codec_long_name");
    file.info.sampleFormat = formatOfCodec(sound.text("codec_name"), sound.text("sample_fmt"),
                                           sound.number("bits_per_raw_sample"));
    addSectionTags(format, file.info);
    addSectionTags(sound, file.info);
    return file;
}

std::vector<SampleRange> decodedPackets(const fs::path& path, int rate)
{
    ChildProcess lister(ffmpegCommand("ffmpeg", path,
                                      {"-map", "0:a:0", "-ar", std::to_string(rate), "-ac", "1",
                                       "-c:a", "pcm_u8", "-f", "framecrc", "pipe:1"}));
    std::string report = allOutput(lister);
    std::erase(report, ',');
    std::istringstream lines(report);
    std::vector<SampleRange> packets;
    for (std::string line; std::getline(lines, line);) {
        // The stream, two times, a duration, and the bytes, of which each is a frame.
        Index skipped = 0;
        Index time = 0;
        Index frames = 0;
        if (std::istringstream(line) >> skipped >> skipped >> time >> skipped >> frames) {
            time = std::clamp<Index>(time, -(Index{1} << 40), Index{1} << 40);
            packets.push_back({time, time + frames});
        }
    }
    return packets;
}

void readPictureStreams(const fs::path& path, const std::vector<int>& streams, SourceInfo& info)
{
    for (const int stream : streams) {
        ChildProcess copier(ffmpegCommand("ffmpeg", path,
                                          {"-map", std::string("0:").append(std::to_string(stream)),
                                           "-c", "copy", "-f", "image2pipe", "pipe:1"}));
        addPicture(info, {.type = info.pictures.empty() ? 3 : 0, .bytes = allOutput(copier)});
    }
}

} // namespace recitar
