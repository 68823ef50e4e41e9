#pragma once

#include <numeric>
#include <span>

namespace recitar {

/// 0 for no samples.
inline float meanOf(std::span<const float> samples)
{
    const double sum = std::accumulate(samples.begin(), samples.end(), 0.0);
    return samples.empty() ? 0 : static_cast<float>(sum / static_cast<double>(samples.size()));
}

inline void removeMean(std::span<float> samples)
{
    const float mean = meanOf(samples);
    for (float& sample : samples) {
        sample -= mean;
    }
}

} // namespace recitar
