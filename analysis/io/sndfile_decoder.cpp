#include "analysis/io/decoder.h"
#include "analysis/io/metadata.h"

namespace recitar {
namespace {

std::string formatName(int format)
{
    SF_FORMAT_INFO found{.format = format};
    sf_command(nullptr, SFC_GET_FORMAT_INFO, &found, sizeof found);
    const std::string name = found.name != nullptr ? found.name : "unknown";
    return name.substr(0, name.find(" ("));
}

SampleFormat sampleFormatOf(int coding)
{
    switch (coding) {
    case SF_FORMAT_PCM_S8:
    case SF_FORMAT_PCM_U8:
        return SampleFormat::Pcm8;
    case SF_FORMAT_PCM_16:
    case SF_FORMAT_ALAC_16:
        return SampleFormat::Pcm16;
    case SF_FORMAT_PCM_24:
    case SF_FORMAT_ALAC_20:
    case SF_FORMAT_ALAC_24:
        return SampleFormat::Pcm24;
    case SF_FORMAT_PCM_32:
    case SF_FORMAT_ALAC_32:
        return SampleFormat::Pcm32;
    case SF_FORMAT_FLOAT:
        return SampleFormat::Float32;
    case SF_FORMAT_DOUBLE:
        return SampleFormat::Float64;
    default:
        return SampleFormat::Compressed;
    }
}

class SndfileDecoder : public Decoder {
public:
    SndfileDecoder(SoundFile file, const SF_INFO& header) : m_file(std::move(file))
    {
        rate = header.samplerate;
        expectedFrames = header.frames == SF_COUNT_MAX ? 0 : header.frames;
        info.channels = header.channels;
        info.sampleFormat = sampleFormatOf(header.format & SF_FORMAT_SUBMASK);
        info.format = formatName(header.format & SF_FORMAT_TYPEMASK) + ", " +
                      formatName(header.format & SF_FORMAT_SUBMASK);
        readMetadata(m_file.get(), info);
    }

    Index read(std::span<float> interleaved) override
    {
        return sf_readf_float(m_file.get(), interleaved.data(),
                              std::ssize(interleaved) / info.channels);
    }

private:
    SoundFile m_file;
};

} // namespace

std::unique_ptr<Decoder> openWithSndfile(const std::filesystem::path& path, std::string& refusal)
{
    SF_INFO header{};
    SoundFile file(sf_open(absolute(path).c_str(), SFM_READ, &header), sf_close);
    if (!file) {
        refusal = sf_strerror(nullptr);
        return nullptr;
    }
    return std::make_unique<SndfileDecoder>(std::move(file), header);
}

} // namespace recitar
