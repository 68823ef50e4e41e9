#pragma once

#include "analysis/base/progress.h"
#include "analysis/signal/network/features.h"
#include "analysis/signal/network/layers.h"

#include <array>

namespace recitar {
class Recording;
}

namespace recitar::horn {

/// Sixths of an octave from 79 Hz to 7.6 kHz. Each two make one of the bands of BandLevels.
inline constexpr Index fineBandCount = 40;
using FineLevels = std::array<float, fineBandCount>;

/// The frequency at a place among those bands: band i reaches from i to i + 1.
double fineBandHz(double place);
/// Interpolated between the bands' centres, and held beyond them.
double fineLevelAt(const FineLevels& levels, double hz);
/// The mean of a spectrum's bins from one frequency to another. Bins beyond its end count as 0.
float meanBetween(std::span<const float> bins, double binHz, double fromHz, double toHz);

/// The band in which a record holds music. An end that lacks nothing is 0 or infinite.
struct Edges {
    double lowHz = 0;
    double highHz = INFINITY;

    bool lacksLows() const { return lowHz > 0; }
    bool lacksHighs() const { return std::isfinite(highHz); }
    bool operator==(const Edges&) const = default;
};

/// What horn and transfer have done to the music of a side.
struct Colour {
    /// Otherwise the recording is taken to be as it should be: it is flat, and has no edges.
    bool metHorn = false;
    /// Their gain, against its mean from 400 Hz to 2 kHz.
    FineLevels responseDb{};
    Edges edges;
    /// The mean density of the music, without the noise.
    FineLevels musicDensity{};
    /// The density from 400 Hz to 2 kHz in the loud passages, on the scale of ShortTime.
    float loudDensity = 0;
    /// How far the held notes lie above the scale whose A is 440 Hz.
    double tuningCents = 0;
};

/// What the network reads of a side: for each band, how its level is spread, how it follows the
/// loudness, how far partials stand out in it, and its noise. Distortion follows the loudness too
/// steeply, and noise not at all. A change to it needs new weights.
struct ColourFeatures {
    static constexpr Index count = 18;

    ColourFeatures(const Recording& recording, const Progress& progress);

    network::FeatureGrid
        ofBands; ///< A row for each band. Empty if the side is too short or silent.
    FineLevels musicDensity{};
    float loudDensity = 0;
};

/// Tells the colour of a record from that of its music, by what clean music of many kinds is like.
/// training/colour.py has its twin.
class ColourNetwork {
public:
    explicit ColourNetwork(const network::Weights& weights);
    static const ColourNetwork& builtIn();

    /// For each band: the response in tens of dB, the log odds that it holds music, and a vote for
    /// the log odds that the side met a horn.
    Grid judge(const network::FeatureGrid& ofBands) const;

private:
    network::DilatedStack m_stack;
};

/// It needs no track and no stems, so no edit changes it.
Colour measureColour(const Recording& recording, const Progress& progress = {});

} // namespace recitar::horn
