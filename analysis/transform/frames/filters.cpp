#include "analysis/transform/frames/filters.h"

#include "analysis/signal/prediction.h"
#include "analysis/transform/frames/passage.h"

#include <numbers>
#include <utility>

namespace recitar::transform {
namespace {

/// Narrower channels would each hold one harmonic, and pass on the pitch with the envelope.
constexpr double narrowestChannelHz = 200;
/// Resonances are widened by about this, so that none settles on a single harmonic.
constexpr double wideningHz = 50;
/// The filters start from rest this long before the grain.
constexpr double settlingSeconds = 0.01;

float dbToAmplitude(float db)
{
    return std::exp(db * (std::numbers::ln10_v<float> / 20));
}

float totalDb(const Spectrum& envelope)
{
    double sum = 0;
    for (const float level : envelope.levelDb) {
        sum += dbToAmplitude(2 * level);
    }
    return static_cast<float>(10 * std::log10(sum));
}

/// Its errorPower is a share of the grain's power.
Predictor predictorOf(const Grain& grain, int rate, Index order, double depthDb)
{
    RealFft fft(2 * (std::ssize(grain.bins) - 1));
    float strongest = 0;
    for (std::size_t k = 0; k < grain.bins.size(); ++k) {
        fft.bins()[k] = std::norm(grain.bins[k]);
        strongest = std::max(strongest, fft.bins()[k].real());
    }
    fft.inverse();
    std::vector<double> lags(order + 1);
    for (Index lag = 0; lag <= order; ++lag) {
        const double spread = 2 * std::numbers::pi * wideningHz * static_cast<double>(lag) / rate;
        lags[lag] = fft.time()[lag] * std::exp(-spread * spread / 2);
    }
    // A floor of white noise. A harmonic's peak is about three times the mean around it, and the
    // second term outweighs the transform's rounding.
    lags[0] += strongest / 3 * dbToGain(-2 * depthDb) + 1e-6 * lags[0] + 1e-30;
    Predictor predictor = levinson(lags);
    predictor.errorPower /= lags[0];
    return predictor;
}

double product(std::span<const double> one, const double* other)
{
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (std::size_t n = 0; n < one.size(); ++n) {
        sum += one[n] * other[n];
    }
    return sum;
}

} // namespace

Spectrum channelEnvelope(const Grain& grain, int rate, double channelsPerOctave)
{
    const double growth = std::exp2(1 / channelsPerOctave);
    const auto above = [growth](double hz) {
        return std::max(hz + narrowestChannelHz, hz * growth);
    };
    // Each channel is a triangle from the centre below it to the centre above.
    const auto levelDb = [&](double lowHz, double centreHz) {
        const double highHz = above(centreHz);
        const Range bins =
            Range{std::llround(lowHz / grain.stepHz) + 1, std::llround(highHz / grain.stepHz)}
                .within({0, std::ssize(grain.bins)});
        double sum = 0;
        for (Index k = bins.begin; k < bins.end; ++k) {
            const double hz = static_cast<double>(k) * grain.stepHz;
            sum += std::norm(grain.bins[k]) *
                   std::min((hz - lowHz) / (centreHz - lowHz), (highHz - hz) / (highHz - centreHz));
        }
        return powerToDb(static_cast<float>(sum / (highHz - lowHz)));
    };
    Spectrum envelope = flatEnvelope(rate);
    double lowHz = 0;
    double highHz = narrowestChannelHz;
    float highDb = levelDb(lowHz, highHz);
    float lowDb = highDb;
    for (std::size_t k = 0; k < envelope.levelDb.size(); ++k) {
        const double hz = static_cast<double>(k) * envelope.stepHz;
        if (hz > highHz) {
            lowHz = std::exchange(highHz, above(highHz));
            lowDb = std::exchange(highDb, levelDb(lowHz, highHz));
        }
        envelope.levelDb[k] =
            std::lerp(lowDb, highDb, static_cast<float>((hz - lowHz) / (highHz - lowHz)));
    }
    return envelope;
}

void exchangeEnvelope(Grain& grain, const Spectrum& own, const Spectrum& wanted, double depthDb)
{
    const float offsetDb = totalDb(own) - totalDb(wanted);
    const float deepestDb = std::ranges::max(own.levelDb) - static_cast<float>(depthDb);
    std::vector<float> gains(own.levelDb.size());
    std::ranges::transform(own.levelDb, wanted.levelDb, gains.begin(), [&](float has, float wants) {
        wants += offsetDb;
        return dbToAmplitude(wants - std::max(has, std::min(deepestDb, wants)));
    });
    gains.push_back(gains.back());
    const double steps = grain.stepHz / own.stepHz;
    for (std::size_t k = 0; k < grain.bins.size(); ++k) {
        const double position = static_cast<double>(k) * steps;
        const auto below = static_cast<Index>(position);
        const auto way = static_cast<float>(position - static_cast<double>(below));
        grain.bins[k] *= gains[below] + way * (gains[below + 1] - gains[below]);
    }
}

Excerpt exchangePredictors(const Excerpt& sound, int rate, const Grain& source, const Grain& model,
                           PredictorOrders orders, bool whiten, double depthDb)
{
    const Index order = std::max(orders.source, orders.model);
    Predictor removed =
        whiten ? predictorOf(source, rate, orders.source, depthDb) : Predictor{.errorPower = 1};
    Predictor imposed = predictorOf(model, rate, orders.model, whiten ? depthDb : 80);
    const double gain = std::sqrt(imposed.errorPower / removed.errorPower);
    for (Predictor* predictor : {&removed, &imposed}) {
        predictor->coefficients.resize(order + 1);
        std::ranges::reverse(predictor->coefficients);
    }
    const Index centre = centreOf(source.frame, rate);
    Excerpt grain = sound.part({centre - source.length / 2 - std::llround(settlingSeconds * rate),
                                centre + source.length / 2});
    std::vector<double> input(order + grain.samples.size());
    std::vector<double> output(input.size());
    std::ranges::copy(grain.samples, input.begin() + order);
    for (Index n = 0; n < std::ssize(grain.samples); ++n) {
        const double residual = product(removed.coefficients, &input[n]);
        output[n + order] =
            residual - product(std::span(imposed.coefficients).first(order), &output[n]);
        grain.samples[n] = static_cast<float>(gain * output[n + order]);
    }
    return grain;
}

} // namespace recitar::transform
