#pragma once

namespace recitar {

class ChosenEstimator;
class Docks;
class EnvelopeEditing;
class EnvelopePlots;
class Envelopes;
class EstimatorSound;
class Figures;
class ModulationWindow;
class Ridges;
class SettingsForms;
class Views;

/// The Envelopes panel: the estimators to tick and to hear, with their settings. It also lays out
/// the controls of the features that work on envelopes.
class EstimatorsDock {
public:
    EstimatorsDock(Docks& docks, Views& views, SettingsForms& forms, Envelopes& envelopes,
                   EnvelopePlots& plots, EstimatorSound& sound, EnvelopeEditing& editing,
                   ChosenEstimator& chosen, Figures& figures, Ridges& ridges,
                   ModulationWindow& modulation);
};

} // namespace recitar
