#include "analysis/io/audio/audio_writer.h"
#include "analysis/pipeline/batch/opening.h"
#include "tests/support/check.h"
#include "tests/support/discs.h"
#include "tests/support/vowels.h"

using namespace recitar;
using namespace recitar::test;

namespace {

Audio scaled(Audio audio, double gain, const std::function<float(float)>& limited = std::identity())
{
    for (float& sample : audio.samples) {
        sample = limited(static_cast<float>(gain * sample));
    }
    return audio;
}

float clipped(float sample)
{
    return std::clamp(sample, -1.0F, 1.0F);
}

Audio withDropouts(Audio audio, double seconds)
{
    for (const double from : {1.1, 1.8, 3.0, 4.2, 6.1}) {
        std::fill_n(&audio.samples[audio.sampleAt(from)], audio.sampleAt(seconds), 0.0F);
    }
    return audio;
}

/// With its highest peak at this many times full scale.
Audio tooLoud(int rate, double peak)
{
    const Audio side = withHiss(music(rate), 0.0005);
    return scaled(side, peak / peakOf(side.samples));
}

} // namespace

class GapsTest : public QObject {
    Q_OBJECT

private slots:
    void dropoutsAreBridged()
    {
        for (const auto& [rate, seconds] :
             {std::pair{16000, 0.012}, {44100, 0.002}, {96000, 0.006}}) {
            const Audio clean = withHiss(music(rate));
            const Audio holed = withDropouts(clean, seconds);
            VERIFY_AT_LEAST(gainDb(clean, holed), 12);
            VERIFY_NEAR(gainDb(clean, holed, "repair.gaps=off repair.cracks=off"), 0, 0.01);
            VERIFY_MENTIONS(foundIn(holed), "5 dropouts");
        }
    }

    void clippedPeaksAreBridgedAndNeverLowered()
    {
        for (const int rate : {16000, 44100}) {
            const Audio clean = tooLoud(rate, 1.8);
            const Audio flat = scaled(clean, 1, clipped);
            VERIFY_AT_LEAST(gainDb(clean, flat), 12);
            VERIFY_MENTIONS(foundIn(flat), "clipped peaks");
            const Audio mended = cleanedOf(
                *recordingOf(flat, settingsOf("declick.threshold=off repair.cracks=off")));
            for (Index n = 0; n < flat.size(); ++n) {
                QVERIFY(std::abs(flat.samples[n]) < 1 ? mended.samples[n] == flat.samples[n]
                                                      : mended.samples[n] * flat.samples[n] >= 1);
            }
        }
    }

    void peaksThatWrappedRoundArePutBack()
    {
        const Audio clean = tooLoud(44100, 1.25);
        const Audio wrapped =
            scaled(clean, 1, [](float sample) { return std::remainder(sample, 2.0F); });
        VERIFY_AT_LEAST(gainDb(clean, wrapped), 30);
        VERIFY_MENTIONS(foundIn(wrapped), "wrapped round");
    }

    void whatOnlyLooksMissingStays()
    {
        const Audio square = scaled(sine(16000, 2, 200), 100, clipped);
        const Audio coarse = scaled(sine(44100, 2, 30, 0.5), 1,
                                    [](float sample) { return std::round(sample * 128) / 128; });
        const Audio dither = scaled(whiteNoise(16000, 2, 0.4), 1,
                                    [](float sample) { return std::round(sample) / 32768; });
        Audio staccato = silence(16000, 2);
        for (int note = 0; note < 10; ++note) {
            add(staccato, note * 0.2, 0.17,
                [](double t) { return 0.3 * sineAt(1 / 0.34, t) * sineAt(440, t); });
        }
        for (const Audio& sound :
             {square, coarse, dither, staccato, sine(16000, 2, 1000), tooLoud(16000, 1)}) {
            const Findings found = recordingOf(sound)->findings();
            QCOMPARE(found.dropouts + found.clippedPeaks + found.wrappedPeaks, 0);
        }
    }

    void theyAreFoundInOneChannelAndFollowTheSpeed()
    {
        const Audio clean = withHiss(music());
        const Folder folder;
        const auto cleanedAt = [&](const Audio& left, const Audio& right) {
            const auto path = folder.write("a.wav", stereoWavOf(left, right));
            return cleanedOf(*openSide(path, {.settings = {{"source.speed", "1.04"}}}, {})
                                  .graph.value(output::repaired));
        };
        const Audio holed = withDropouts(clean, 0.008);
        VERIFY_AT_LEAST(snrDb(cleanedAt(clean, clean).samples, cleanedAt(holed, holed).samples),
                        snrDb(clean.samples, holed.samples) + 10);
        QCOMPARE(readStereo(clean, holed, "source.channel=sum").info.missing.size(), 5U);
        QVERIFY(readStereo(clean, holed, "source.channel=left").info.missing.empty());
    }
};

QTEST_APPLESS_MAIN(GapsTest)
#include "gaps_test.moc"
