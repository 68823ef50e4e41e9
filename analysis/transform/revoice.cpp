#include "analysis/transform/revoice.h"

#include "analysis/transform/anchors.h"
#include "analysis/transform/partials.h"
#include "analysis/transform/settings.h"
#include "analysis/transform/splice.h"

#include <numbers>

namespace recitar::transform {
namespace {

constexpr double periodsInGrain = 5;
constexpr double unvoicedGrainSeconds = 0.0448;
/// What is weaker than wanted by more than this may be noise, or an empty band. It is not raised
/// further: a harmonic from where the envelope came from takes its place.
constexpr double mostBoostDb = 20;
/// Without a pitch, what lies below this may be an instrument's notes, which must not be copied.
constexpr double lowestConsonantHz = 2000;
constexpr double mostMakeUpDb = 12;

/// The settings, as maps between the frequencies of the input, the grains and the output.
struct Plan {
    Plan(const Settings& settings, int soundRate)
        : rate(soundRate), curve(*parseWarpCurve(settings.text(curveSetting))),
          leewayDb(settings.number(leewaySetting))
    {
        const double ratio = pitchRatio(settings);
        (settings.is(shiftMethodSetting, "resample") ? splicing : moving) = ratio;
        following = settings.isOn(keepFormantsSetting) ? 1 : ratio;
        (settings.is(formantMethodSetting, "scale")      ? scaling
         : settings.is(formantMethodSetting, "resample") ? resampling
                                                         : allpass) =
            settings.number(formantSetting);
        reshapes = following != ratio || settings.number(formantSetting) != 1 || !curve.empty();
    }

    /// Where to read the envelope, of the resampled frame if there is one, for the output at `hz`.
    double originOf(double hz) const
    {
        const double origin = unwarped(curve, hz) / (following * scaling);
        return allpass == 1 ? origin : allpassOrigin(origin, allpass, rate);
    }

    int rate;
    WarpCurve curve;
    double leewayDb;
    double splicing = 1;  ///< The pitch ratio, before the grains are taken.
    double moving = 1;    ///< The pitch ratio, in the grains.
    double following = 1; ///< The formant ratio that comes with the pitch.
    double scaling = 1;   ///< The formant ratio, by each of the three methods.
    double resampling = 1;
    double allpass = 1;
    bool reshapes = false; ///< Whether any partial changes its level.
};

/// Adds some bins of `in` to `out`, higher by `shiftHz` and multiplied by `factor`.
void addShifted(Grain& out, const Grain& in, Range bins, double shiftHz, std::complex<float> factor)
{
    const Index whole = std::llround(shiftHz / in.stepHz);
    const Index count = std::ssize(in.bins);
    const Range from = bins.within({0, count}).within({-whole, count - whole});
    // A Lagrange polynomial through five bins, which is enough where the transform is padded.
    const auto x = static_cast<float>(static_cast<double>(whole) - shiftHz / in.stepHz);
    const float square = x * x;
    const std::array weights{(square - 1) * x * (x - 2) / 24, (4 - square) * x * (x - 1) / 6,
                             (square - 1) * (square - 4) / 4, (4 - square) * x * (x + 1) / 6,
                             (square - 1) * x * (x + 2) / 24};
    for (Index k = from.begin; k < from.end; ++k) {
        std::complex<float> value = in.bins[k];
        if (x != 0 && k >= 2 && k < count - 2) {
            const std::complex<float>* near = &in.bins[k - 2];
            value = weights[0] * near[0] + weights[1] * near[1] + weights[2] * near[2] +
                    weights[3] * near[3] + weights[4] * near[4];
        }
        out.bins[k + whole] += factor * value;
    }
}

/// Makes one grain of the output.
class Reshaper {
public:
    /// Both envelopes are empty if the plan does not reshape.
    Reshaper(const Plan& plan, const Grain& grain, const PartialTracker& tracker,
             const Spectrum& own, const Spectrum& wanted)
        : m_plan(plan), m_in(grain), m_tracker(tracker), m_own(own), m_wanted(wanted),
          m_topHz(plan.rate / 2.0 * std::min(plan.splicing, 1.0)), m_out(grain.silenced())
    {
    }

    Grain make(bool voiced)
    {
        const std::vector<bool> replaced =
            m_plan.reshapes ? replaceWeakHarmonics(voiced) : std::vector<bool>();
        double powerIn = 0;
        for (const Partial& partial : m_tracker.partials()) {
            powerIn += partial.power;
            const auto number = static_cast<std::size_t>(partial.hz / m_tracker.spacingHz() + 0.5);
            const double toHz = m_plan.moving * partial.hz;
            if (toHz <= m_plan.rate / 2.0 && (number >= replaced.size() || !replaced[number])) {
                place(partial.bins, partial.power, partial.hz, toHz, partial.turn.radians());
            }
        }
        const double changeDb = 10 * std::log10((m_powerOut + 1e-30) / (powerIn + 1e-30));
        const double excessDb = changeDb - std::clamp(changeDb, -m_plan.leewayDb, m_plan.leewayDb);
        const auto gain = static_cast<float>(dbToGain(std::min(-excessDb, mostMakeUpDb)));
        for (std::complex<float>& bin : m_out.bins) {
            bin *= gain;
        }
        return std::move(m_out);
    }

private:
    double boostDb(double fromHz, double toHz) const
    {
        if (!m_plan.reshapes) {
            return 0;
        }
        return m_wanted.at(m_plan.originOf(toHz)) -
               (fromHz <= m_topHz ? m_own.at(fromHz / m_plan.splicing) : 2 * floorDb);
    }

    void place(Range bins, double power, double fromHz, double toHz, double turn)
    {
        const auto gainDb = static_cast<float>(std::min(boostDb(fromHz, toHz), mostBoostDb));
        const float gain = std::exp(gainDb * (std::numbers::ln10_v<float> / 20));
        addShifted(m_out, m_in, bins, toHz - fromHz, std::polar(gain, static_cast<float>(turn)));
        m_powerOut += power * gain * gain;
    }

    /// Returns, by number, the harmonics of the output that are now made.
    std::vector<bool> replaceWeakHarmonics(bool voiced)
    {
        const double spacingHz = m_tracker.spacingHz();
        const auto highest = static_cast<Index>(m_topHz / spacingHz - 0.5);
        std::vector<bool> replaced(
            static_cast<std::size_t>(m_plan.rate / 2.0 / (m_plan.moving * spacingHz) + 0.5));
        for (Index number = 1; number < std::ssize(replaced) && highest > 0; ++number) {
            const double ownHz = static_cast<double>(number) * spacingHz;
            const double toHz = m_plan.moving * ownHz;
            const double neededDb = boostDb(ownHz, toHz);
            if (neededDb <= mostBoostDb || (!voiced && toHz < lowestConsonantHz)) {
                continue;
            }
            const double originHz = m_plan.originOf(toHz) / m_plan.resampling * m_plan.splicing;
            const Index donor = std::clamp<Index>(std::llround(originHz / spacingHz), 1, highest);
            const double fromHz = static_cast<double>(donor) * spacingHz;
            if (boostDb(fromHz, toHz) >= neededDb) {
                continue;
            }
            const Range bins = Range{std::llround((fromHz - spacingHz / 2) / m_in.stepHz),
                                     std::llround((fromHz + spacingHz / 2) / m_in.stepHz)}
                                   .within({0, std::ssize(m_in.bins)});
            double power = 0;
            for (Index k = bins.begin; k < bins.end; ++k) {
                power += std::norm(m_in.bins[k]);
            }
            place(bins, power, fromHz, toHz, m_tracker.turnBetween(donor, number));
            replaced[number] = true;
        }
        return replaced;
    }

    const Plan& m_plan;
    const Grain& m_in;
    const PartialTracker& m_tracker;
    const Spectrum& m_own;
    const Spectrum& m_wanted;
    double m_topHz; ///< The grain holds nothing above this.
    Grain m_out;
    double m_powerOut = 0;
};

/// The grains are taken from `carrier`, which is `sound` or its spliced form.
Excerpt revoice(const Sound& sound, const std::optional<Sound>& carrier, const Settings& settings,
                SampleRange span, const Progress& progress)
{
    const Plan plan(settings, sound.rate);
    const FrameRange frames = framesOver(span, sound.rate);
    const FrameRange run{runUpTo(frames.begin), frames.end};
    Passage passage(sound, run, progress);
    const std::optional<Passage> resampled =
        carrier ? std::optional(Passage(*carrier, run, progress)) : std::nullopt;
    Envelopes envelopes(passage, settings, progress);
    Envelopes fasterEnvelopes(passage, settings, progress, plan.resampling);
    Grains grains(sound.rate, span);
    PartialTracker tracker(plan.moving, sound.rate);
    for (Index frame = run.begin; frame < run.end; ++frame) {
        progress.check();
        const double pitchHz = passage.pitchHz(frame) * plan.splicing;
        const Grain grain =
            grains.analyse(resampled ? resampled->samples() : passage.samples(), frame,
                           pitchHz > 0 ? periodsInGrain / pitchHz : unvoicedGrainSeconds);
        tracker.advance(grain, pitchHz);
        if (frames.contains(frame)) {
            const Spectrum own = plan.reshapes ? envelopes.at(frame) : Spectrum{};
            const Spectrum wanted = plan.resampling != 1 ? fasterEnvelopes.at(frame) : own;
            grains.add(Reshaper(plan, grain, tracker, own, wanted).make(pitchHz > 0));
        }
    }
    return grains.finish();
}

} // namespace

double pitchRatio(const Settings& settings)
{
    return std::exp2(settings.number(semitonesSetting) / 12);
}

bool revoices(const Settings& settings)
{
    return pitchRatio(settings) != 1 || settings.number(formantSetting) != 1 ||
           !parseWarpCurve(settings.text(curveSetting))->empty();
}

Sound revoiced(Sound sound, const Settings& settings)
{
    const Plan plan(settings, sound.rate);
    const std::optional<Sound> carrier =
        plan.splicing != 1 ? std::optional(spliced(sound, plan.splicing)) : std::nullopt;
    if (carrier && !plan.reshapes) {
        return *carrier;
    }
    Sound result{.rate = sound.rate, .knownPitchHz = pitchTimes(sound, pitchRatio(settings))};
    result.read = [sound = std::move(sound), carrier, settings](SampleRange span,
                                                                const Progress& progress) {
        return revoice(sound, carrier, settings, span, progress);
    };
    return result;
}

} // namespace recitar::transform
