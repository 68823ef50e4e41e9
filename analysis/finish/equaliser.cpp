#include "analysis/finish/equaliser.h"

#include <array>

namespace recitar {
namespace {

using Shape = EqualiserBand::Shape;
using Words = std::string_view;

constexpr Setting passSetting(Words name, Words label, double minimum, double maximum, Words help)
{
    return {.name = name,
            .label = label,
            .stage = Stage::Mix,
            .unit = "Hz",
            .minimum = minimum,
            .maximum = maximum,
            .words = "off",
            .initial = "off",
            .help = help};
}

constexpr Setting gainSetting(Words name, Words label, Words help)
{
    return {.name = name,
            .label = label,
            .stage = Stage::Mix,
            .unit = "dB",
            .minimum = -18,
            .maximum = 18,
            .initial = "0",
            .help = help};
}

constexpr Setting placeSetting(Words name, Words label, Words initial, Words appliesWhen)
{
    return {.name = name,
            .label = label,
            .stage = Stage::Mix,
            .unit = "Hz",
            .minimum = 40,
            .maximum = 16000,
            .initial = initial,
            .appliesWhen = appliesWhen,
            .help = "The centre of a bell, or where a shelf has half its gain"};
}

constexpr Setting widthSetting(Words name, Words label, Words appliesWhen)
{
    return {.name = name,
            .label = label,
            .stage = Stage::Mix,
            .minimum = 0.3,
            .maximum = 12,
            .initial = "1.4",
            .appliesWhen = appliesWhen,
            .help = "The bell's centre over its width at half its gain; 1.4 is an octave"};
}

constexpr Words bellHelp = "Raises or lowers a band around one frequency";

constexpr std::array all{
    passSetting("eq.high-pass", "High-pass", 20, 2000, "Cuts what is lower by 24 dB an octave"),
    gainSetting("eq.bass", "Bass", "Raises or lowers all that is below its frequency"),
    placeSetting("eq.bass-at", "Bass below", "150", "eq.bass!=0"),
    gainSetting("eq.bell1", "Bell 1", bellHelp),
    placeSetting("eq.bell1-at", "Bell 1 at", "400", "eq.bell1!=0"),
    widthSetting("eq.bell1-q", "Bell 1 Q", "eq.bell1!=0"),
    gainSetting("eq.bell2", "Bell 2", bellHelp),
    placeSetting("eq.bell2-at", "Bell 2 at", "900", "eq.bell2!=0"),
    widthSetting("eq.bell2-q", "Bell 2 Q", "eq.bell2!=0"),
    gainSetting("eq.bell3", "Bell 3", bellHelp),
    placeSetting("eq.bell3-at", "Bell 3 at", "1800", "eq.bell3!=0"),
    widthSetting("eq.bell3-q", "Bell 3 Q", "eq.bell3!=0"),
    gainSetting("eq.treble", "Treble", "Raises or lowers all that is above its frequency"),
    placeSetting("eq.treble-at", "Treble above", "3500", "eq.treble!=0"),
    passSetting("eq.low-pass", "Low-pass", 500, 20000, "Cuts what is higher by 24 dB an octave"),
};

constexpr std::array bands{
    EqualiserBand{Shape::HighPass, all.data()},
    EqualiserBand{Shape::LowShelf, &all[2], &all[1]},
    EqualiserBand{Shape::Bell, &all[4], &all[3], &all[5]},
    EqualiserBand{Shape::Bell, &all[7], &all[6], &all[8]},
    EqualiserBand{Shape::Bell, &all[10], &all[9], &all[11]},
    EqualiserBand{Shape::HighShelf, &all[13], &all[12]},
    EqualiserBand{Shape::LowPass, &all[14]},
};

struct Section {
    Shape shape;
    double hz;
    double lift; ///< 10^(gain / 20).
    double q;

    double powerGain(double at) const
    {
        const double square = std::max(at * at / (hz * hz), 1e-20);
        const double fourth = square * square;
        switch (shape) {
        case Shape::HighPass:
            return 1 / (1 + 1 / (fourth * fourth));
        case Shape::LowPass:
            return 1 / (1 + fourth * fourth);
        case Shape::LowShelf:
            return (lift + fourth) / (1 / lift + fourth);
        case Shape::HighShelf:
            return (lift * fourth + 1) / (fourth / lift + 1);
        case Shape::Bell:
            break;
        }
        const double detuning = q * q * (1 - square) * (1 - square) / square;
        return (lift + detuning) / (1 / lift + detuning);
    }
};

} // namespace

bool EqualiserBand::isOn(const Settings& settings) const
{
    return gain != nullptr ? settings.number(*gain) != 0 : !settings.is(*frequency, "off");
}

std::span<const EqualiserBand> equaliserBands()
{
    return bands;
}

std::span<const Setting> equaliserSettings()
{
    return all;
}

GainCurve equaliserCurve(const Settings& settings)
{
    std::vector<Section> sections;
    for (const EqualiserBand& band : bands) {
        if (band.isOn(settings)) {
            sections.push_back(
                {band.shape, settings.number(*band.frequency),
                 band.gain != nullptr ? std::pow(10, settings.number(*band.gain) / 20) : 1,
                 band.q != nullptr ? settings.number(*band.q) : 1});
        }
    }
    return [sections](double hz) {
        double power = 1;
        for (const Section& section : sections) {
            power *= section.powerGain(hz);
        }
        return 10 * std::log10(power);
    };
}

bool equaliserIsOn(const Settings& settings)
{
    return std::ranges::any_of(bands, [&](const auto& band) { return band.isOn(settings); });
}

} // namespace recitar
