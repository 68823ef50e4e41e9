// The processor time of every estimator, and of the sinusoidal model, on the first ten seconds of
// each recording that is named. It is summed over the cores.

#include "analysis/base/error.h"
#include "analysis/envelope/estimator.h"
#include "analysis/pipeline/batch/input.h"
#include "analysis/sinusoids/decomposition.h"

#include <cstdio>
#include <ctime>
#include <deque>

using namespace recitar;

namespace {

constexpr double spanSeconds = 10;
/// As many as the window's surface has over that span.
constexpr Index frames = 1000;

/// One row of the table: the time of `work` on each input, scaled to the whole span.
void printRow(std::string_view name, std::deque<Input>& inputs,
              const std::function<void(const EnvelopeInput&, double seconds)>& work)
{
    std::printf("| `%s` |", std::string(name).c_str());
    for (Input& input : inputs) {
        const EnvelopeInput shown{input.audio(), *input.track(), input.settings()};
        const double seconds = std::min(input.audio().seconds(), spanSeconds);
        const std::clock_t start = std::clock();
        work(shown, seconds);
        const auto ticks = static_cast<double>(std::clock() - start);
        std::printf(" %.2f |", ticks / CLOCKS_PER_SEC * spanSeconds / seconds);
    }
    std::puts("");
}

} // namespace

int main(int count, char** arguments)
try {
    if (count < 2) {
        std::fputs("Usage: estimator_speed AUDIO...\n", stderr);
        return 2;
    }
    std::deque<Input> inputs;
    std::printf("| Processor seconds for 10 s, or milliseconds a frame |");
    std::string rule = "|---|";
    for (const std::filesystem::path path : std::span(arguments + 1, count - 1)) {
        inputs.emplace_back(path, InputOptions{});
        std::printf(" %s |", path.filename().string().c_str());
        rule += "---|";
    }
    std::printf("\n%s\n", rule.c_str());
    for (const Estimator& estimator : estimators()) {
        printRow(estimator.name, inputs, [&](const EnvelopeInput& input, double seconds) {
            std::vector<double> times(std::llround(frames * seconds / spanSeconds));
            for (std::size_t i = 0; i < times.size(); ++i) {
                times[i] = static_cast<double>(i) * spanSeconds / frames;
            }
            estimator.estimate(input, times);
        });
    }
    printRow("decompose", inputs, [](const EnvelopeInput& input, double seconds) {
        sinusoidalModel(input, {0, input.audio.sampleAt(seconds)});
    });
} catch (const Error& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
