#pragma once

#include "analysis/signal/network/layers.h"

#include <map>
#include <mutex>
#include <string_view>

namespace recitar::network {

/// The bytes of the file `name` in resources/models/VERSION, which the build puts into the library.
/// A model that a version did not change is in the folder of an earlier one.
std::string_view modelFile(std::string_view name, int version);

/// The network with the weights of that file, made on the first call.
template <typename Network>
const Network& networkOf(std::string_view name, int version)
{
    static std::mutex mutex;
    static std::map<int, Network> made;
    const std::scoped_lock lock(mutex);
    const auto found = made.find(version);
    return (found != made.end() ? found
                                : made.emplace(version, Weights(modelFile(name, version))).first)
        ->second;
}

} // namespace recitar::network
