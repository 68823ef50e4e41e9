#pragma once

#include "tests/support/sounds.h"

#include <QString>

// A vowel whose envelope is known, and measures of what became of it.
namespace recitar::test {

/// The amplitude of a harmonic of the vowel: three formants on a falling slope.
double vowelAmplitude(double hz);
Audio vowel(int rate, double seconds, const Curve& pitchHz);
Curve steady(double value);

/// How far the pitch around a time lies above `pitchHz`, which must be right within a tenth.
double centsOff(const Audio& audio, double seconds, double pitchHz);
/// The RMS difference in dB between the harmonics below `topHz` and `amplitude`, around a time.
double harmonicErrorDb(const Audio& audio, double seconds, double pitchHz, const Curve& amplitude,
                       double topHz);

/// From "name=value name=value".
Settings settingsOf(const QString& assignments);

} // namespace recitar::test
