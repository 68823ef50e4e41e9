#pragma once

namespace recitar::transform {

/// With one order for both.
Excerpt exchangePredictors(const Excerpt& sound, int rate, const Grain& source, const Grain& model,
                           Index order, bool whiten, double depthDb);

} // namespace recitar::transform
