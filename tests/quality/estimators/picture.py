#!/usr/bin/python3
"""Draws docs/images/estimators.png: every estimator on a synthetic vowel whose envelope is known.

Usage: picture.py build/bin/recitar-cli OUT.png    (needs NumPy, SciPy and Matplotlib)
"""
import subprocess
import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from scipy.io import wavfile

RATE = 8000
PITCH_HZ = 220
FORMANTS = [(700, 130), (1200, 130), (2600, 180), (3300, 250)]  # Frequency and bandwidth.
PANELS = {
    "Smoothed power": ["channel", "pitch-adaptive"],
    "All-pole": ["lpc", "lpc-burg", "lpc-covariance", "dap"],
    "Cepstral": ["cepstrum", "true-envelope"],
    "Near the peaks": ["discrete-cepstrum", "regularized-cepstrum", "jittered-cepstrum"],
    "Through the peaks, and the ARMA fit": ["tdc", "tdc-bounded", "tdc-masked", "spline", "arma"],
    "From adaptive QHM": ["true-envelope-2d", "true-envelope-hybrid"],
}


def response(hz):
    delay = np.exp(-2j * np.pi * hz / RATE)
    value = 0.02 / (1 - 0.6 * delay)
    for centre, width in FORMANTS:
        pole = np.exp((2j * centre - width) * np.pi / RATE)
        value = value / ((1 - pole * delay) * (1 - np.conj(pole) * delay))
    return value


def decibels(value):
    return 20 * np.log10(np.abs(value) + 1e-9)


def main(cli, output):
    harmonics = np.arange(PITCH_HZ, RATE / 2, PITCH_HZ)
    phasors = np.exp(2j * np.pi * np.outer(harmonics, np.arange(RATE)) / RATE)
    sound = (response(harmonics) @ phasors).real
    sound += 0.001 * np.random.default_rng(1).standard_normal(RATE)
    length = round(4 * RATE / PITCH_HZ)
    frame = sound[RATE // 2 - length // 2:][:length] * np.hanning(length) * 4 / length
    hz = np.fft.rfftfreq(2048, 1 / RATE)

    figure, axes = plt.subplots(3, 2, figsize=(11, 8.5), sharex=True, sharey=True,
                                layout="constrained")
    with tempfile.TemporaryDirectory() as name:
        vowel, table = Path(name, "vowel.wav"), Path(name, "envelope.csv")
        track = Path(name, "pitch.csv")
        wavfile.write(vowel, RATE, sound.astype(np.float32))
        track.write_text("".join(f"{i / 100},{PITCH_HZ}\n" for i in range(101)))
        for plot, (family, estimators) in zip(axes.flat, PANELS.items()):
            plot.plot(hz, decibels(np.fft.rfft(frame, 2048)), color="0.8", linewidth=0.7)
            plot.plot(hz, decibels(response(hz)), color="0.72", linewidth=5,
                      label="the true filter")
            for estimator, dash in zip(estimators, ["-", "--", "-.", ":", (0, (5, 3))]):
                subprocess.run([cli, "envelope", vowel, "-o", table, "--force", "--pitch", track,
                                "--estimator", estimator, "--at", "0.5"], check=True)
                rows = np.loadtxt(table, delimiter=",", skiprows=1)
                plot.plot(rows[:, 1], rows[:, 2], linestyle=dash, linewidth=1.4, label=estimator)
            plot.set(title=family, xlim=(0, RATE / 2), ylim=(-65, 5))
            plot.legend(fontsize=8.5, loc="upper right", frameon=False, ncol=2)
    figure.supxlabel("Hz")
    figure.supylabel("dB")
    figure.savefig(output, dpi=100)


if __name__ == "__main__":
    main(*sys.argv[1:])
