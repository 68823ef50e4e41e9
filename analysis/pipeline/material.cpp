#include "analysis/pipeline/material.h"

#include "analysis/signal/math/kernels.h"
#include "analysis/signal/spectrum.h"
#include "analysis/track/speech.h"

#include <algorithm>
#include <cmath>

namespace recitar {
namespace {

/// From 300 to 4000 Hz and against the loud passages, the floor of 26 old records lay above -35 dB,
/// and that of clean solo singers and instruments below -40 dB.
constexpr float cleanBelowDb = -39;
constexpr double leastVoicedShare = 0.02;

float floorAgainstLoudDb(const Recording& recording)
{
    constexpr int stepHz = 50;
    const Audio& audio = recording.audio();
    const Index length = audio.sampleAt(0.1);
    std::vector<float> powers;
    std::vector<float> floors;
    for (Index first = 0; first < audio.size(); first += length) {
        const auto part =
            std::span(audio.samples).subspan(first, std::min(length, audio.size() - first));
        powers.push_back(dot(part, part.data()) / static_cast<float>(part.size()));
        float& floor = floors.emplace_back();
        for (int hz = 300; hz < std::min(4000, audio.rate / 2); hz += stepHz) {
            floor +=
                2 * stepHz * recording.noiseFloor().at(static_cast<double>(first) / audio.rate, hz);
        }
    }
    return powers.empty() ? floorDb
                          : powerToDb(quantile(floors, 0.5) / (quantile(powers, 0.9) + 1e-12F));
}

} // namespace

Material materialOf(const Recording& recording, const PitchTrack& track)
{
    const double voiced = frameTime(std::ranges::count_if(track, &PitchFrame::voiced));
    const bool hasVoice = voiced > leastVoicedShare * frameTime(std::ssize(track));
    return {.hasSurfaceNoise = floorAgainstLoudDb(recording) > cleanBelowDb,
            .hasVoice = hasVoice,
            .isSpeech = hasVoice && isSpoken(track)};
}

} // namespace recitar
