#include "analysis/pipeline/batch/batch_run.h"

#include "analysis/base/error.h"
#include "analysis/pipeline/batch/opening.h"

namespace fs = std::filesystem;

namespace recitar {
BatchOutcome attempt(const BatchWork& work, const BatchItem& item, const InputFiles& inputs,
                     const Progress& progress)
{
    try {
        return work(item, inputs, progress);
    } catch (const Cancelled&) {
        throw;
    } catch (const Error& error) {
        return {BatchOutcome::State::Failed, {error.what()}};
    } catch (const std::bad_alloc&) {
        return {BatchOutcome::State::Failed,
                {item.input.string() + ": there is too little memory"}};
    } catch (const std::exception& error) {
        return {BatchOutcome::State::Failed, {item.input.string() + ": " + error.what()}};
    }
}

void checkOutputsDiffer(std::span<const BatchItem> items, const OutputsOfItem& outputsOf)
{
    std::map<fs::path, const BatchItem*> claimed;
    for (const BatchItem& item : items) {
        for (const fs::path& output : outputsOf(item)) {
            if (const auto [place, fresh] = claimed.emplace(resolved(output), &item); !fresh) {
                throw UsageError(place->second->input.string() + " and " + item.input.string() +
                                 " would both be written to " + output.string());
            }
        }
    }
}

void runBatch(std::span<const BatchItem> items, const InputOptions& options, const BatchWork& work,
              const std::function<void(std::size_t, const BatchOutcome&)>& finished,
              const Progress& progress)
{
    InputFiles inputs;
    for (const BatchItem& item : items) {
        for (const fs::path& file : inputsOf(item.input, options)) {
            inputs.add(file);
        }
    }
    for (Index i = 0; i < std::ssize(items); ++i) {
        const Progress step = progress.share({i, i + 1}, {0, std::ssize(items)});
        step.report(0);
        finished(i, attempt(work, items[i], inputs, step));
    }
}

} // namespace recitar
