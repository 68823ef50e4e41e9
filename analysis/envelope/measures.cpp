#include "analysis/envelope/measures.h"

namespace recitar {

double errorAtPeaksDb(const Spectrum& curve, std::span<const EnvelopePeak> peaks)
{
    double sum = 0;
    for (const EnvelopePeak& peak : peaks) {
        const double error = curve.at(peak.hz) - peak.levelDb;
        sum += error * error;
    }
    return peaks.empty() ? 0 : std::sqrt(sum / static_cast<double>(peaks.size()));
}

double roughness(const Envelope& envelope)
{
    const std::vector<float>& levels = envelope.curve.levelDb;
    const Index count = std::min(static_cast<Index>(envelope.bandHz / envelope.curve.stepHz),
                                 std::ssize(levels) - 1);
    double sum = 0;
    for (Index k = 0; k < count; ++k) {
        const double bend = levels[std::abs(k - 1)] - 2.0 * levels[k] + levels[k + 1];
        sum += (k > 0 ? 1 : 0.5) * bend * bend;
    }
    const double steps = 100 / envelope.curve.stepHz;
    return count > 0 ? std::sqrt(sum / static_cast<double>(count)) * steps * steps : 0;
}

} // namespace recitar
