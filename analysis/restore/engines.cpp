#include "analysis/restore/engines.h"

#include "analysis/restore/harmonic/engine.h"
#include "analysis/restore/miller/vocoder.h"

namespace recitar {
namespace {

constexpr std::array engines{
    Engine{.name = "harmonic",
           .voice = harmonicVoice,
           .reachSeconds = harmonicReachSeconds,
           .keepsPhase = true,
           .readsEnvelopes = false},
    Engine{.name = "miller",
           .voice = millerVoice,
           .reachSeconds = millerReachSeconds,
           .keepsPhase = false,
           .readsEnvelopes = true,
           .voiceWith = millerVoiceWith},
};

} // namespace

std::vector<std::string_view> engineNames()
{
    std::vector<std::string_view> names;
    std::ranges::transform(engines, std::back_inserter(names), &Engine::name);
    return names;
}

std::vector<Setting> engineSettings()
{
    std::vector<Setting> all{engineSetting, harmonicModelSetting};
    std::ranges::copy(millerSettings(), std::back_inserter(all));
    return all;
}

const Engine& engineOf(const Settings& settings)
{
    return *std::ranges::find(engines, settings.text(engineSetting), &Engine::name);
}

const Engine& subtractedEngine()
{
    return engines.front();
}

bool engineKeepsPhase(const Settings& settings)
{
    return engineOf(settings).keepsPhase;
}

} // namespace recitar
