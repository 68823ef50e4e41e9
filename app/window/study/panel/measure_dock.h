#pragma once

namespace recitar {

class Docks;
class FormantTracks;
class PitchMeasures;

/// The Measure panel. It lays out the controls of the features that measure the voice.
class MeasureDock {
public:
    MeasureDock(Docks& docks, PitchMeasures& measures, FormantTracks& formants);
};

} // namespace recitar
