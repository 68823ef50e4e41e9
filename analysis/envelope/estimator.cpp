#include "analysis/envelope/estimator.h"

#include "analysis/base/error.h"
#include "analysis/base/text.h"
#include "analysis/envelope/formants/formants.h"
#include "analysis/envelope/frame.h"
#include "analysis/sinusoids/settings.h"

/// A row of the table: the Estimator of this name, which a file under methods/ defines.
#define ESTIMATOR(row)                                                                             \
    [] {                                                                                           \
        extern const Estimator row;                                                                \
        return row;                                                                                \
    }()

namespace recitar {

std::span<const Estimator> estimators()
{
    static const std::array table{
        // clang-format off
        ESTIMATOR(channelEstimator),
        ESTIMATOR(pitchAdaptiveEstimator),
        ESTIMATOR(lpcEstimator),
        ESTIMATOR(lpcBurgEstimator),
        ESTIMATOR(lpcCovarianceEstimator),
        ESTIMATOR(dapEstimator),
        ESTIMATOR(cepstrumEstimator),
        ESTIMATOR(trueEnvelopeEstimator),
        ESTIMATOR(discreteCepstrumEstimator),
        ESTIMATOR(regularizedCepstrumEstimator),
        ESTIMATOR(jitteredCepstrumEstimator),
        ESTIMATOR(tdcEstimator),
        ESTIMATOR(tdcBoundedEstimator),
        ESTIMATOR(tdcMaskedEstimator),
        ESTIMATOR(splineEstimator),
        ESTIMATOR(trueEnvelope2dEstimator),
        ESTIMATOR(trueEnvelopeHybridEstimator),
        ESTIMATOR(armaEstimator),
        // clang-format on
    };
    return table;
}

const Estimator& estimatorNamed(std::string_view name)
{
    std::vector<std::string_view> names;
    for (const Estimator& estimator : estimators()) {
        if (estimator.name == name) {
            return estimator;
        }
        names.push_back(estimator.name);
    }
    throw UsageError("there is no estimator \"" + std::string(name) + "\"; choose " +
                     listAlternatives(names));
}

std::vector<Setting> envelopeSettings()
{
    std::vector<Setting> all;
    std::ranges::copy(envelopeFrameSettings(), std::back_inserter(all));
    for (const Estimator& estimator : estimators()) {
        std::ranges::copy(estimator.settings, std::back_inserter(all));
    }
    std::ranges::copy(sinusoids::settings, std::back_inserter(all));
    std::ranges::copy(formantSettings(), std::back_inserter(all));
    return all;
}

} // namespace recitar
