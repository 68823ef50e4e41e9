#pragma once

namespace recitar {

class Docks;
class EnvelopePlots;
class Envelopes;
class SettingsForms;
class Views;

/// The estimators to tick, with their settings.
class EstimatorsDock {
public:
    EstimatorsDock(Docks& docks, Views& views, SettingsForms& forms, Envelopes& envelopes,
                   EnvelopePlots& plots);
};

} // namespace recitar
