#!/usr/bin/python3
"""Measures horn.extend and horn.flatten on clean singing that is put through a simulated horn.

Each file holds one singer. docs/evaluations.md defines the figures.
"""
import argparse
import subprocess
import tempfile
import zlib
from pathlib import Path

import numpy as np
import soundfile
from scipy import signal

RATE = 16000
LOW_BANDS = ((80, 160), (160, 260))
HIGH_BANDS = ((3600, 4500), (4500, 5600), (5600, 7000))
RIPPLE_HZ = 330 * 2 ** (np.arange(21) / 6)
ALL_HZ = 110 * 2 ** (np.arange(19) / 3)


def through_horn(voice: np.ndarray, rng: np.random.Generator, lift: float, q: float) -> np.ndarray:
    """250 to 3800 Hz, with three resonances that each add `lift` times the amplitude."""
    band = signal.butter(3, [250, 3800], "bandpass", fs=RATE, output="sos")
    sound = signal.sosfiltfilt(band, voice)
    for centre in rng.uniform([500, 1100, 2200], [900, 1800, 3000]):
        sound = sound + lift * signal.filtfilt(*signal.iirpeak(centre, q, fs=RATE), sound)
    return np.asarray(sound)


def restored(program: Path, sound: np.ndarray, *settings: str,
             reference: np.ndarray | None = None) -> np.ndarray:
    with tempfile.TemporaryDirectory() as folder:
        source, other, output = (Path(folder, name) for name in ("a.wav", "b.wav", "c.wav"))
        soundfile.write(source, sound, RATE, "FLOAT")
        if reference is not None:
            soundfile.write(other, reference, RATE, "FLOAT")
            settings += (f"horn.reference={other}",)
        subprocess.run([str(program), "restore", str(source), "-o", str(output), "--threads", "1",
                        *(word for each in settings for word in ("--set", each))], check=True)
        return np.asarray(soundfile.read(output)[0])


def band_powers(sound: np.ndarray, bands: tuple[tuple[float, float], ...]) -> np.ndarray:
    hz, _, bins = signal.stft(sound, RATE, nperseg=1024, noverlap=768)
    return np.array([(np.abs(bins[(hz >= low) & (hz < high)]) ** 2).sum(0) for low, high in bands])


def band_errors(voice: np.ndarray, sound: np.ndarray) -> np.ndarray:
    """RMS in dB, for the lows, the highs and both, where the voice is within 30 dB of its loud
    frames. Levels more than 60 dB under those count as that."""
    whole = band_powers(voice, ((80, 7000),))[0]
    loud = np.quantile(whole, 0.9)
    true, made = (10 * np.log10(band_powers(each, LOW_BANDS + HIGH_BANDS) + loud * 1e-6)
                  for each in (voice, sound))
    squares = ((true - made)[:, whole > loud * 1e-3] ** 2).mean(1)
    return np.sqrt([squares[:len(LOW_BANDS)].mean(), squares[len(LOW_BANDS):].mean(),
                    squares.mean()])


def rectified(record: np.ndarray) -> np.ndarray:
    """The classic way to make harmonics, for comparison."""
    outside = signal.butter(4, [260, 3600], "bandstop", fs=RATE, output="sos")
    offset = signal.butter(2, 60, "highpass", fs=RATE, output="sos")
    return np.asarray(record + signal.sosfiltfilt(np.r_[outside, offset], np.abs(record)) / 2)


def change_db(before: np.ndarray, after: np.ndarray, edges_hz: np.ndarray) -> np.ndarray:
    bands = tuple(zip(edges_hz, edges_hz[1:]))
    return np.asarray(10 * np.log10(band_powers(after, bands).sum(1)
                                    / band_powers(before, bands).sum(1)))


def ripple(before: np.ndarray, after: np.ndarray) -> float:
    """The RMS of the change about the parabola that fits it best."""
    change = change_db(before, after, RIPPLE_HZ)
    places = np.arange(len(change))
    return float(np.std(change - np.polyval(np.polyfit(places, change, 2), places)))


def measure_extension(program: Path, voice: np.ndarray, seed: int) -> dict[str, float]:
    record = through_horn(voice, np.random.default_rng(seed), 0.4, 3)
    hiss = np.random.default_rng(seed).standard_normal(len(voice)) * record.std() / 10
    plain = band_errors(voice, record)
    made = band_errors(voice, restored(program, record, "horn.extend=on"))
    noisy = band_errors(voice, restored(program, record + hiss, "horn.extend=on"))
    rectifier = band_errors(voice, rectified(record))
    whole = restored(program, voice)
    touched = restored(program, voice, "horn.extend=on", "horn.flatten=100")
    return {"horn dB": plain[2], "extended dB": made[2], "lows": made[0] / plain[0],
            "highs": made[1] / plain[1], "both": made[2] / plain[2],
            "with hiss": noisy[2] / plain[2], "rectifier": rectifier[2] / plain[2],
            "no horn, dB": abs(change_db(whole, touched, ALL_HZ)).max()}


def measure_flattening(program: Path, voice: np.ndarray, seed: int) -> dict[str, float]:
    figures = {}
    for name, lift, q in (("mild", 0.4, 3), ("sharp", 2, 8)):
        record = through_horn(voice, np.random.default_rng(seed), lift, q)
        added = figures[f"{name} dB"] = ripple(voice, record)
        figures[name] = ripple(voice, restored(program, record, "horn.flatten=100")) / added
        figures[f"{name}, itself as reference"] = ripple(
            voice, restored(program, record, "horn.flatten=100", reference=voice)) / added
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="recitar-cli")
    parser.add_argument("what", choices=("extend", "flatten"))
    parser.add_argument("voices", type=Path, nargs="+", help="mono, at 16 kHz")
    options = parser.parse_args()
    measure = measure_extension if options.what == "extend" else measure_flattening
    rows = []
    for path in options.voices:
        voice, rate = soundfile.read(path)
        if rate != RATE or voice.ndim != 1:
            parser.error(f"{path} is not mono at 16 kHz")
        rows.append(measure(options.program, voice, zlib.crc32(path.stem.encode())))
        print(path.stem, *(f"{name} {value:.2f}" for name, value in rows[-1].items()), sep="; ",
              flush=True)
    print("mean", *(f"{name} {np.mean([row[name] for row in rows]):.2f}" for name in rows[0]),
          sep="; ")


if __name__ == "__main__":
    main()
