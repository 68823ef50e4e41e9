#!/usr/bin/python3
"""Draws ten seconds of a recording before and after restoration, as in the README."""
import argparse
import io
import subprocess
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import soundfile

SECONDS = 10
WINDOW = 1024
RATE = 16000
TOP_HZ = 5000
RANGE_DB = 62
VERSIONS = {"As transferred": ["--accompaniment", "0", "--surface", "0"],
            "Restored, with the accompaniment": ["--accompaniment", "0"],
            "The voice alone": []}


def levels_of(cli: Path, recording: Path, start: float, options: list[str]) -> np.ndarray:
    """The spectrogram in dB. The three stems together are the input."""
    made = subprocess.run(
        [cli, "restore", "-o", "-", "--from", str(start), "--to", str(start + SECONDS), *options,
         "--set", f"export.rate={RATE}", "--set", "export.depth=float", "--", recording],
        stdout=subprocess.PIPE, check=True)
    samples = soundfile.read(io.BytesIO(made.stdout))[0]
    frames = np.lib.stride_tricks.sliding_window_view(samples, WINDOW)[::WINDOW // 8]
    spectra = np.abs(np.fft.rfft(frames * np.hanning(WINDOW)))[:, :TOP_HZ * WINDOW // RATE]
    return 20 * np.log10(spectra.T + 1e-9)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cli", type=Path)
    parser.add_argument("recording", type=Path)
    parser.add_argument("start", type=float, help="in seconds")
    parser.add_argument("picture", type=Path)
    given = parser.parse_args()
    levels = [levels_of(given.cli, given.recording, given.start, options)
              for options in VERSIONS.values()]
    top = float(levels[0].max())
    figure, plots = plt.subplots(1, len(levels), figsize=(13, 4), sharey=True, layout="constrained")
    for plot, title, level in zip(plots, VERSIONS, levels):
        plot.imshow(level, origin="lower", aspect="auto", cmap="magma", vmin=top - RANGE_DB,
                    vmax=top, extent=(given.start, given.start + SECONDS, 0, TOP_HZ / 1000))
        plot.set(title=title, xlabel="Time, s")
    plots[0].set_ylabel("Frequency, kHz")
    figure.savefig(given.picture, dpi=100)


if __name__ == "__main__":
    main()
