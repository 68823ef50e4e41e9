#include "app/window/repair/noise_curve.h"

#include "app/document/document.h"
#include "app/window/shell/actions.h"
#include "app/window/study/envelope_plots.h"
#include "app/window/study/envelopes.h"
#include "widgets/plot/timeline.h"

namespace recitar {
namespace {

/// A dashed line that no estimator has.
constexpr Index noiseLook = 31;
constexpr double noiseStepHz = 20;

} // namespace

NoiseCurve::NoiseCurve(Document& document, Timeline& timeline, Actions& actions,
                       Envelopes& envelopes, EnvelopePlots& plots)
    : m_document(document), m_timeline(timeline), m_envelopes(envelopes), m_plots(plots),
      m_shown(actions.addToggle({Place::ViewLayers, "show-noise", tr("&Noise on the spectrum"),
                                 tr("Draw the surface noise that was found. In a pause, the "
                                    "spectrum should lie along it")},
                                true, [this] { draw(); }))
{
    connect(&envelopes, &Envelopes::arrived, this, &NoiseCurve::draw);
    connect(&document, &Document::analysisChanged, this, &NoiseCurve::draw);
}

void NoiseCurve::draw()
{
    const auto& recording = m_document.recording();
    const double window = m_envelopes.windowSeconds();
    if (!recording || !recording->findings().surfaceNoise || !m_shown->isChecked() || window == 0) {
        m_plots.offer("noise", {});
        return;
    }
    // A bin of a Hann window is 1.5 / window hertz wide, and a full-scale sine has 1/4 on each
    // side.
    const auto toLevel = static_cast<float>(4 * 1.5 / window);
    Spectrum noise{noiseStepHz};
    for (Index bin = 0; 2 * static_cast<double>(bin) * noiseStepHz <= recording->rate(); ++bin) {
        noise.levelDb.push_back(
            powerToDb(toLevel * recording->noiseFloor().at(
                                    m_timeline.cursor(), static_cast<double>(bin) * noiseStepHz)));
    }
    m_plots.offer("noise", {{.label = tr("Noise"), .look = noiseLook, .levels = std::move(noise)}});
}

} // namespace recitar
