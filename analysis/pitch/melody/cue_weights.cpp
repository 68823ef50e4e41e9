#include "analysis/pitch/melody/cue_weights.h"

#include "analysis/base/error.h"
#include "analysis/signal/network/model_files.h"

#include <sstream>

namespace recitar {

const CueWeights& fittedCueWeights()
{
    static const CueWeights fitted = [] {
        std::istringstream text{std::string(network::modelFile("cues.txt", 1))};
        text.imbue(std::locale::classic());
        CueWeights weights{};
        for (float& weight : weights) {
            if (std::string name; !(text >> name >> weight)) {
                throw Error("cues.txt: holds too few weights");
            }
        }
        return weights;
    }();
    return fitted;
}

} // namespace recitar
