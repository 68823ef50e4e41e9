#include "analysis/signal/window.h"

#include <cmath>
#include <numbers>

namespace recitar {

std::vector<float> hannWindow(Index length)
{
    std::vector<float> window = sineWindow(length);
    for (float& weight : window) {
        weight *= weight;
    }
    return window;
}

std::vector<float> sineWindow(Index length)
{
    std::vector<float> window(length);
    const Index centre = length / 2;
    const double step = std::numbers::pi / static_cast<double>(length);
    for (Index n = 0; n < length; ++n) {
        window[n] = static_cast<float>(std::cos(step * static_cast<double>(n - centre)));
    }
    return window;
}

} // namespace recitar
