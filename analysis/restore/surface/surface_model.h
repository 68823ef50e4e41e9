#pragma once

#include "analysis/restore/stems.h"
#include "analysis/restore/surface/surface_cells.h"

namespace recitar {

/// For each cell, the share of the voice and that of the remainder that is music and not surface,
/// from the cells within four frames and 5 kHz of it. training/cell_network.py is its twin.
class SurfaceNetwork {
public:
    explicit SurfaceNetwork(const network::Weights& weights);
    /// With surface.weights of resources/models.
    static const SurfaceNetwork& builtIn(int version);

    /// A row for each cell, without the first and last four frames.
    Grid gains(const network::CellFeatures& features) const;

private:
    network::CellNetwork m_network;
};

/// The samples of the voice that withoutSurface() reads to make `span`.
SampleRange surfaceInput(SampleRange span, int rate);

/// The engine's `voice` without the noise in it and, unless `voiceOnly`, the music in the rest of
/// the recording. The surface stem is left empty. A sample is the same in whatever span it is made.
StemSet withoutSurface(const Recording& recording, const Excerpt& voice, const Settings& settings,
                       SampleRange span, bool voiceOnly, const Progress& progress);

} // namespace recitar
