// Prints the figures of docs/evaluations.md for a folder of clean stems.

#include "analysis/base/error.h"
#include "analysis/io/audio/audio_file.h"
#include "analysis/io/tracks/track_file.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/signal/resample.h"
#include "tests/quality/restoration/scores.h"

#include <QProcess>

#include <QTemporaryDir>
#include <cstdio>
#include <set>

namespace fs = std::filesystem;
using namespace recitar;
using namespace recitar::quality;

namespace {

constexpr const char* usage = R"(Usage: restoration_quality FOLDER [--each] [SETTING=VALUE]...

For each performance, FOLDER holds a reference track NAME.csv and either one stereo file
(NAME.flac or .wav: accompaniment left, voice right) or NAME.voice and NAME.accompaniment files.
)";

std::optional<Audio> readStem(const fs::path& base, const std::string& part, const char* channel)
{
    for (const std::string extension : {".flac", ".wav"}) {
        const fs::path own = base.string().append(".").append(part).append(extension);
        const fs::path stereo = base.string() + extension;
        Settings settings;
        settings.set(channelSetting, fs::exists(own) ? "auto" : channel);
        if (fs::exists(own) || fs::exists(stereo)) {
            return resample(readAudio(fs::exists(own) ? own : stereo, settings).audio, mixRate);
        }
    }
    return {};
}

std::vector<Stems> readFolder(const fs::path& folder)
{
    const std::set<fs::path> files{fs::directory_iterator(folder), fs::directory_iterator()};
    std::vector<Stems> all;
    for (const fs::path& file : files) {
        if (file.extension() != ".csv") {
            continue;
        }
        const fs::path base = fs::path(file).replace_extension();
        const std::optional<Audio> voice = readStem(base, "voice", "right");
        std::optional<Audio> accompaniment = readStem(base, "accompaniment", "left");
        if (!voice || !accompaniment) {
            throw Error(file.string() + ": has no stems beside it");
        }
        accompaniment->samples.resize(voice->size());
        all.push_back({file.stem().string(), *voice, *accompaniment, readTrack(file, *voice)});
    }
    if (all.empty()) {
        throw Error(folder.string() + ": holds no reference track (.csv)");
    }
    return all;
}

/// Pipes floats through a program. Nothing if that is not installed, or fails.
std::optional<Audio> pipedThrough(const QString& program, const QStringList& arguments,
                                  const Audio& audio)
{
    QProcess process;
    process.start(program, arguments);
    process.write(reinterpret_cast<const char*>(audio.samples.data()), 4 * audio.size());
    process.closeWriteChannel();
    if (!process.waitForFinished(-1) || process.exitCode() != 0) {
        return {};
    }
    const QByteArray bytes = process.readAllStandardOutput();
    std::vector<float> samples(bytes.size() / 4);
    std::memcpy(samples.data(), bytes.data(), 4 * samples.size());
    return Audio{mixRate, samples};
}

/// FFmpeg's declicker and denoiser, told the level of the noise.
std::optional<Audio> denoisedByFfmpeg(const Mixture& mixture)
{
    double power = 1e-8;
    for (const float sample : mixture.surface.samples) {
        power += sample * sample / static_cast<double>(mixture.surface.size());
    }
    const QString filters =
        QString("adeclick,afftdn=nr=20:nf=%1").arg(std::min(-20.0, 10 * std::log10(power) + 3));
    return pipedThrough("ffmpeg",
                        {"-v", "error", "-f", "f32le", "-ar", QString::number(mixRate), "-i", "-",
                         "-af", filters, "-f", "f32le", "-"},
                        mixture.record);
}

/// SoX's noise reduction by this amount, with the profile of the noise itself.
std::optional<Audio> denoisedBySox(const Mixture& mixture, double amount)
{
    const QTemporaryDir folder;
    const QString profile = folder.filePath("noise");
    const QStringList input{"-t", "f32", "-r", QString::number(mixRate), "-c", "1", "-"};
    pipedThrough("sox", input + QStringList{"-n", "noiseprof", profile}, mixture.surface);
    return pipedThrough(
        "sox", input + QStringList{"-t", "f32", "-", "noisered", profile, QString::number(amount)},
        mixture.record);
}

/// Against the voice and against the music, for whichever of a peer's results is best in each. Some
/// versions of FFmpeg delay the sound by two of the denoiser's hops, and SoX drops its end.
std::pair<double, double> bestOf(const std::vector<std::optional<Audio>>& results,
                                 const Mixture& mixture)
{
    std::pair<double, double> best(NAN, NAN);
    for (const std::optional<Audio>& result : results) {
        for (const Index delay : {0, mixRate / 40}) {
            const Index length = result && result->size() > delay
                                     ? std::min(result->size() - delay, mixture.music.size())
                                     : 0;
            const auto part = [&](const Audio& audio, Index first) {
                return Audio{mixRate, Excerpt(audio.samples, {first, first + length}).samples};
            };
            if (length > 0) {
                best.first = std::fmax(
                    best.first, distortionRatioDb(part(mixture.voice, 0), part(*result, delay)));
                best.second = std::fmax(
                    best.second, distortionRatioDb(part(mixture.music, 0), part(*result, delay)));
            }
        }
    }
    return best;
}

using Row = std::array<double, 11>;

Row rowOf(const Stems& stems, const Condition& condition, const Settings& settings)
{
    const Mixture mixture = mixtureOf(stems, condition);
    const Scores ours = scoreMixture(mixture, stems.track, settings);
    std::vector<std::optional<Audio>> ofFfmpeg;
    std::vector<std::optional<Audio>> ofSox;
    if (condition.surfaceDb) {
        ofFfmpeg.push_back(denoisedByFfmpeg(mixture));
        for (const double amount : {0.0, 0.05, 0.2}) {
            ofSox.push_back(denoisedBySox(mixture, amount));
        }
    }
    const auto ffmpeg = bestOf(ofFfmpeg, mixture);
    const auto sox = bestOf(ofSox, mixture);
    return {ours.pitch,
            ours.doubted,
            distortionRatioDb(mixture.voice, mixture.record),
            ffmpeg.first,
            sox.first,
            ours.voiceDb,
            ours.correctedDb,
            distortionRatioDb(mixture.music, mixture.record),
            ffmpeg.second,
            sox.second,
            ours.musicDb};
}

void print(std::string_view name, const Row& row)
{
    std::printf("%-32s", std::string(name).c_str());
    for (const double value : row) {
        std::isnan(value) ? std::printf("%10s", "-") : std::printf("%10.1f", value);
    }
    std::printf("\n");
    std::fflush(stdout);
}

void run(std::span<char*> arguments)
{
    Settings settings;
    bool each = false;
    for (const std::string_view word : arguments.subspan(1)) {
        if (const std::size_t equals = word.find('='); word == "--each") {
            each = true;
        } else {
            settings.set(settingNamed(word.substr(0, equals)), word.substr(equals + 1));
        }
    }
    const std::vector<Stems> all = readFolder(arguments[0]);
    std::printf("%-32s%20s%50s%40s\n%32s%s\n", "", "track, %", "voice, dB",
                "with accompaniment, dB", "",
                "     right   doubted untouched    FFmpeg       SoX automatic corrected untouched  "
                "  FFmpeg       SoX automatic");
    for (const Condition& condition : conditions) {
        Row mean{};
        for (const Stems& stems : all) {
            const Row row = rowOf(stems, condition, settings);
            for (std::size_t i = 0; i < row.size(); ++i) {
                mean[i] += row[i] / static_cast<double>(all.size());
            }
            if (each) {
                print("  " + stems.name, row);
            }
        }
        print(condition.name, mean);
    }
}

} // namespace

int main(int count, char** words)
{
    if (count < 2 || words[1][0] == '-') {
        std::fputs(usage, stderr);
        return 2;
    }
    try {
        run(std::span(words, count).subspan(1));
    } catch (const std::exception& failure) {
        std::fprintf(stderr, "restoration_quality: %s\n", failure.what());
        return 1;
    }
    return 0;
}
