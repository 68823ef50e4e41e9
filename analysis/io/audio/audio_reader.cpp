#include "analysis/base/error.h"
#include "analysis/base/text.h"
#include "analysis/base/versions.h"
#include "analysis/io/audio/channel_delay.h"
#include "analysis/io/audio/channel_finder.h"
#include "analysis/io/audio/decoder.h"
#include "analysis/io/audio/decoders/side_decoder.h"
#include "analysis/io/audio/tags/source_edits.h"
#include "analysis/io/audio/tags/tag_names.h"
#include "analysis/io/audio/transfer/audio_store.h"
#include "analysis/io/audio/transfer/gap_finder.h"
#include "analysis/io/audio/transfer/walls.h"
#include "analysis/io/audio/transfer_curves.h"
#include "analysis/io/text/text_file.h"
#include "analysis/signal/resample.h"
#include "analysis/track/wow.h"
#include "analysis/track/wow/speed_curve.h"
#include "analysis/track/wow/steadying.h"
#include <utility>

namespace fs = std::filesystem;

namespace recitar {
namespace {

constexpr Index blockFrames = 1 << 14;

/// No converter gives a sample this large, and its square would overflow in a long sum.
constexpr float largestSample = 1e10F;

using Opener = std::unique_ptr<Decoder> (*)(const fs::path&, std::string&);

/// One pass over a file.
struct Pass {
    StoredAudio audio;
    Index length = 0;
    Index invalid = 0; ///< How many samples were not numbers.
    Index firstInvalid = 0;

    void silenceInvalid(std::span<float> block, Index channels)
    {
        for (Index i = 0; i < std::ssize(block); ++i) {
            if (!(std::abs(block[i]) <= largestSample)) {
                block[i] = 0;
                firstInvalid = invalid++ == 0 ? length + i / channels : firstInvalid;
            }
        }
    }
};

/// What looks at the file's own samples as they go by.
struct Finders {
    std::optional<ChannelFinder> channels;
    std::optional<GapFinder> gaps;
};

/// `delay` is that of the second channel, in samples.
Pass decode(Decoder& decoder, Index fileBytes, Index mostInMemory, ChannelMix mix, double delay,
            Finders& finders, const Progress& progress)
{
    const int channels = decoder.info.channels;
    ChannelShift shift(delay);
    ChannelMix shifted{std::vector<float>(channels)};
    if (delay != 0) {
        std::swap(shifted.weights[1], mix.weights[1]);
    }
    Pass pass;
    // A header alone never makes memory be set aside; few codings hold more samples in a byte.
    AudioStore store(decoder.rate, std::min(decoder.expectedFrames, 16 * fileBytes), mostInMemory);
    // The shift of a channel still adds to the samples before a block.
    std::vector<float> latest;
    std::vector<float> buffer(blockFrames * channels);
    while (const Index frames = decoder.read(buffer)) {
        const Index done = pass.length + frames;
        checkLimits(decoder.rate, channels, done);
        progress.report(
            static_cast<double>(done) /
            static_cast<double>(std::max(decoder.expectedFrames, done + fileBytes / 100)));
        const std::span<float> block = std::span(buffer).first(frames * channels);
        pass.silenceInvalid(block, channels);
        pass.length = done;
        const Index settled = std::max<Index>(std::ssize(latest) - blockFrames, 0);
        store.append(std::span(latest).first(settled));
        latest.erase(latest.begin(), latest.begin() + settled);
        mix.apply(block, latest);
        if (delay != 0) {
            std::vector<float> second;
            shifted.apply(block, second);
            shift.add(second, latest);
        }
        if (finders.channels) {
            finders.channels->add(block);
        }
        if (finders.gaps) {
            finders.gaps->add(block);
        }
    }
    store.append(latest);
    pass.audio = store.finish();
    return pass;
}

/// Reads what `decoder` gives. The sum is made while the music is looked for, so the file is
/// opened and read again only if that is somewhere else, if one channel is late, or for the noise
/// between two groove walls.
StoredSource readWith(std::unique_ptr<Decoder>& decoder, Opener open, const fs::path& path,
                      const Settings& settings, Index mostInMemory, const Progress& progress)
{
    decoder = withinSide(std::move(decoder), settings);
    const int channels = decoder->info.channels;
    checkLimits(decoder->rate, channels, decoder->expectedFrames);
    const auto fileBytes = static_cast<Index>(readableSize(path));
    StoredSource source{.info = decoder->info};
    const ChannelMix named = namedMix(settings, channels);
    const auto combines = [](const ChannelMix& each) {
        return each.weights.size() == 2 && each.weights[0] != 0 && each.weights[1] != 0;
    };
    const bool aligns = settings.isOn(alignSetting) && combines(named);
    const bool chooses = channels > 1 && settings.is(channelSetting, "auto");
    Finders finders;
    GapFinder& gaps = finders.gaps.emplace(decoder->rate, channels);
    ChannelFinder* const finder =
        aligns || chooses ? &finders.channels.emplace(decoder->rate, channels) : nullptr;
    Pass pass = decode(*decoder, fileBytes, mostInMemory, named, 0, finders, progress);
    const double measured = aligns ? finder->align() : 0;
    const std::optional<Walls> walls =
        chooses && settings.isOn(wallsSetting) ? finder->walls() : std::nullopt;
    const ChannelMix mix = walls     ? possibleMixes(2)[walls->vertical ? 1 : 0]
                           : chooses ? finder->choose()
                                     : named;
    const double delay = combines(mix) ? measured : 0;
    const auto again = [&](const ChannelMix& wanted) {
        std::string refusal;
        decoder = open(path, refusal);
        if (!decoder || decoder->info.channels != channels) {
            throw Error("changed while it was being read");
        }
        decoder = withinSide(std::move(decoder), settings);
        Finders none;
        return decode(*decoder, fileBytes, mostInMemory, wanted, delay, none, progress.quiet());
    };
    source.info.unusualChannel = mix.weights != named.weights;
    source.info.channelDelaySeconds = delay / decoder->rate;
    if (source.info.unusualChannel || delay != 0) {
        pass = {};
        pass = again(mix);
    }
    source.audio = std::exchange(pass.audio, {});
    if (walls) {
        AudioStore weighted(decoder->rate, pass.length, mostInMemory);
        source.info.leftWallExcessDb =
            weighWalls(source.audio, again(possibleMixes(2)[walls->vertical ? 0 : 1]).audio, *walls,
                       weighted.sink(), progress.quiet());
        source.audio = weighted.finish();
    }
    source.info.missing = gaps.finish(mix.weights);
    source.info.channelUsed = mix.description;
    if (!decoder->damage.empty()) {
        source.info.warnings.push_back(decoder->damage);
    }
    if (pass.invalid > 0) {
        source.info.warnings.push_back(
            std::to_string(pass.invalid) + (pass.invalid == 1 ? " sample is" : " samples are") +
            " NaN, infinite or absurdly large, first at " +
            formatNumber(static_cast<double>(pass.firstInvalid) / decoder->rate, 3) +
            " s, and set to zero");
    }
    return source;
}

StoredSource readWithFfmpeg(std::unique_ptr<Decoder>& decoder, const fs::path& path,
                            const Settings& settings, Index mostInMemory, const Progress& progress)
{
    StoredSource source = readWith(decoder, openWithFfmpeg, path, settings, mostInMemory, progress);
    std::string refusal;
    if (auto again = decoder->damage.empty() ? nullptr : openDamagedWithFfmpeg(path, refusal)) {
        source = {};
        source =
            readWith(again, openDamagedWithFfmpeg, path, settings, mostInMemory, progress.quiet());
    }
    return source;
}

/// Adds what FFmpeg can find in a file that libsndfile has read: tags, or samples after a fault.
void complete(StoredSource& source, const Decoder& first, const fs::path& path,
              const Settings& settings, Index mostInMemory, const Progress& progress)
{
    std::string refusal;
    std::unique_ptr<Decoder> second = openWithFfmpeg(path, refusal);
    if (!second) {
        if (first.stoppedEarly && first.damage.empty()) {
            source.info.warnings.push_back(
                "may hold more than the " + formatNumber(source.audio.seconds(), 2) +
                " s that were read; with the package ffmpeg installed, all is read");
        }
        return;
    }
    if (first.hasUnreadTags) {
        fillDescription(source.info, second->info);
    }
    if (!first.stoppedEarly || second->rate != first.rate) {
        return;
    }
    StoredSource other = readWithFfmpeg(second, path, settings, mostInMemory, progress);
    // Less is only a codec's delay and padding, which libsndfile has rightly left out.
    constexpr Index leastGainFrames = 4096;
    if (other.audio.size() > source.audio.size() + leastGainFrames || source.audio.length == 0) {
        if (other.info.warnings.empty() && !first.damage.empty()) {
            other.info.warnings.emplace_back("is damaged; what could be read was read");
        }
        source.audio = std::move(other.audio);
        source.info.warnings = other.info.warnings;
        source.info.channelUsed = other.info.channelUsed;
        source.info.unusualChannel = other.info.unusualChannel;
        source.info.channelDelaySeconds = other.info.channelDelaySeconds;
        source.info.leftWallExcessDb = other.info.leftWallExcessDb;
        source.info.missing = std::move(other.info.missing);
    }
}

/// Takes the cue points and the missing samples from the file's time to that of its audio.
void moveWithSound(StoredSource& source, double speed)
{
    SourceInfo& info = source.info;
    const auto moved = [&](double seconds) {
        return info.wow ? timeAcrossWow(seconds / speed, info.wow, true) : seconds / speed;
    };
    for (Marker& cue : info.cues) {
        cue.fromSeconds = moved(cue.fromSeconds);
        cue.toSeconds = moved(cue.toSeconds);
    }
    if (speed != 1 || info.wow || source.audio.rate != info.fileRate) {
        const auto place = [&](Index n) {
            return source.audio.sampleAt(moved(static_cast<double>(n) / info.fileRate));
        };
        // Resampling spreads an edge over the samples beside it.
        for (MissingSamples& missing : info.missing) {
            const bool leaps = missing.kind == MissingSamples::Kind::Dropout ||
                               missing.kind == MissingSamples::Kind::Wrapped;
            missing.span = SampleRange{place(missing.span.begin), place(missing.span.end)}
                               .widened(leaps ? 4 : 0)
                               .within(source.audio.range());
        }
    }
}

StoredSource readOneChannel(const fs::path& path, const Settings& settings, Index mostInMemory,
                            const Progress& progress)
{
    std::string refusal;
    StoredSource source;
    if (std::unique_ptr<Decoder> decoder = openWithSndfile(path, refusal)) {
        source = readWith(decoder, openWithSndfile, path, settings, mostInMemory, progress);
        if (decoder->stoppedEarly || decoder->hasUnreadTags) {
            complete(source, *decoder, path, settings, mostInMemory, progress.quiet());
        }
    } else {
        std::string secondRefusal;
        if (decoder = openWithFfmpeg(path, secondRefusal); !decoder) {
            throw Error("cannot be read as audio: " + refusal +
                        (refusal.ends_with('.') ? " " : ". ") + secondRefusal);
        }
        source = readWithFfmpeg(decoder, path, settings, mostInMemory, progress);
    }
    if (source.audio.length == 0) {
        const std::string damage = source.info.warnings.empty() ? "" : source.info.warnings.front();
        const double from = settings.number(sourceFromSetting);
        throw Error("holds no samples" + (from > 0 ? " after " + formatNumber(from) + " s" : "") +
                    (damage.empty() ? "" : ", and " + damage.substr(0, damage.rfind(';'))));
    }
    return source;
}

} // namespace

std::string describeShortfall(Index frames, Index announced, int rate)
{
    const auto length = [&](Index count) {
        return announced - frames < rate / 50
                   ? std::to_string(count) + " samples"
                   : formatNumber(static_cast<double>(count) / rate, 2) + " s";
    };
    return "is cut short or damaged: its header announces " + length(announced) + "; " +
           length(frames) + " could be read";
}

void checkLimits(Index rate, Index channels, Index frames)
{
    if (rate < 4000 || rate > 384000) {
        throw Error("has a sample rate of " + std::to_string(rate) +
                    " Hz; the limits are 4 and 384 kHz");
    }
    if (channels < 1 || channels > 32) {
        throw Error("has " + std::to_string(channels) + " channels; the limit is 32");
    }
    if (frames > 1'000'000'000) {
        throw Error("has, or claims to have, " + std::to_string(frames) +
                    " samples a channel; the limit is 10^9");
    }
}

std::vector<Setting> audioFileSettings()
{
    return {channelSetting,       alignSetting,         undoRiaaSetting,      speedSetting,
            playbackCurveSetting, turnoverSetting,      rollOffSetting,       wowSetting,
            exportRateSetting,    depthSetting,         ditherSetting,        normaliseSetting,
            qualitySetting,       wallsSetting,         repairVersionSetting, sourceFromSetting,
            sourceToSetting,      exportChannelsSetting};
}

StoredSource readStored(const fs::path& path, const Settings& settings, Index mostInMemory,
                        const Progress& progress, const std::function<int(int)>& rateFor)
{
    const std::string name = path.string() + ": ";
    if (readableSize(path) == 0) {
        throw Error(name + "is empty");
    }
    try {
        const double speed = settings.number(speedSetting);
        const double share = speed == 1 ? 1 : 0.5;
        checkRange(sourceToSetting, settings);
        StoredSource source = readOneChannel(path, settings, mostInMemory, progress.part(0, share));
        StoredAudio& audio = source.audio;
        const auto change = [&](const LazyAudio& changed, Index pieceSize) {
            if (changed) {
                AudioStore store(changed.rate, changed.length, mostInMemory);
                readInPieces(changed, pieceSize, store.sink(), progress.quiet());
                audio = store.finish();
            }
        };
        source.info.fileRate = audio.rate;
        if (isPartOfFile(settings)) {
            const Index first = audio.sampleAt(settings.number(sourceFromSetting));
            source.info = infoOfSpan(source.info, {first, first + audio.size()}, audio.rate, 1);
        }
        change(withoutRiaa(audio, settings), curvePieceSize);
        if (const int rate = rateFor ? rateFor(audio.rate) : audio.rate;
            speed != 1 || rate != audio.rate) {
            const Index length = std::llround(audio.seconds() * rate / speed);
            checkLimits(rate, 1, length);
            AudioStore store(rate, length, mostInMemory);
            if (audio.rate * speed == rate) {
                readInPieces(audio, blockFrames, store.sink(), progress.part(share, 1));
            } else {
                resampleInto(store.sink(), audio.read, audio.length, audio.rate * speed, rate,
                             progress.part(share, 1));
            }
            audio = store.finish();
            if (audio.length == 0) {
                audio = StoredAudio(std::make_shared<Audio>(Audio{rate, {0}}));
            }
        }
        change(withPlaybackCurve(audio, settings), curvePieceSize);
        if (settings.is(wowSetting, "auto")) {
            source.info.wow = measureSpeed(
                audio, static_cast<int>(settings.number(repairVersionSetting)), progress.quiet());
            change(source.info.wow ? steadiedSound(audio, source.info.wow) : LazyAudio(),
                   steadyingPieceSize);
        }
        moveWithSound(source, speed);
        for (std::string& warning : source.info.warnings) {
            warning.insert(0, name);
        }
        return source;
    } catch (const Error& error) {
        throw Error(name + error.what());
    } catch (const std::bad_alloc&) {
        throw Error(name + "is too long for the memory that is free");
    }
}

Source readSource(const fs::path& path, const Settings& settings, const Progress& progress,
                  const std::function<int(int)>& rateFor)
{
    StoredSource source = readStored(path, settings, allInMemory, progress, rateFor);
    // It was not made constant, and nothing else holds it.
    return {std::move(const_cast<Audio&>(*source.audio.inMemory())), std::move(source.info)};
}

} // namespace recitar
