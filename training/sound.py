"""Sound with its labels, and the operations that keep the two together."""
import csv
import subprocess
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from scipy import signal

RATE = 16000
# Sources are kept at twice the rate, so that they can be read between their samples.
SOURCE_RATE = 2 * RATE
LABEL_RATE = 100
SILENT, UNVOICED, VOICED = range(3)
CLASSES = ("silent", "unvoiced", "voiced")

Random = np.random.Generator


@dataclass(frozen=True)
class Take:
    """Samples at SOURCE_RATE, and labels at LABEL_RATE.

    `trust` weighs pitch and class. `sung` is 1 where a singer is at work, 0 where none is, and NaN
    where that is not known.
    """
    samples: np.ndarray
    pitch_hz: np.ndarray
    voicing: np.ndarray
    trust: np.ndarray
    sung: np.ndarray

    @property
    def seconds(self) -> float:
        return len(self.pitch_hz) / LABEL_RATE


def take_of(samples: np.ndarray, pitch_hz: np.ndarray | None = None,
            voicing: np.ndarray | None = None) -> Take:
    """A take whose labels are all certain. Without a pitch, nobody sings in it."""
    count = len(samples) * LABEL_RATE // SOURCE_RATE
    pitch = np.zeros(count) if pitch_hz is None else fitted(pitch_hz, count)
    classes = VOICED * (pitch > 0) if voicing is None else fitted(voicing, count)
    return Take(samples[:count * SOURCE_RATE // LABEL_RATE], pitch, classes, np.ones(count),
                1.0 * (classes == VOICED))


def fitted(values: np.ndarray, count: int) -> np.ndarray:
    """Cut, or padded with zeros."""
    return np.pad(values[:count], (0, max(0, count - len(values))))


def joined(takes: list[Take]) -> Take:
    return Take(*(np.concatenate([vars(take)[name] for take in takes]) for name in vars(takes[0])))


def played(take: Take, from_seconds: float, speed: np.ndarray) -> Take:
    """The take from a time on, at a speed that is given for each label of the result."""
    places = from_seconds * LABEL_RATE + np.r_[0, np.cumsum(speed)]
    count = int(np.searchsorted(places, len(take.pitch_hz) - 1)) - 1
    if count < 1:
        return take_of(np.zeros(SOURCE_RATE // LABEL_RATE, np.float32))
    places, speed = places[:count + 1], speed[:count]
    step = SOURCE_RATE // LABEL_RATE
    exact = (step * places[:-1, None] + speed[:, None] * np.arange(step)).ravel()
    whole = exact.astype(int)
    below = take.samples[whole].astype(np.float32)
    samples = below + (exact - whole).astype(np.float32) * (take.samples[whole + 1] - below)
    nearest = np.rint(places[:-1]).astype(int)
    return Take(samples, pitch_between(take.pitch_hz, places[:-1]) * speed, take.voicing[nearest],
                take.trust[nearest], take.sung[nearest])


def pitch_between(pitch_hz: np.ndarray, places: np.ndarray) -> np.ndarray:
    """Interpolated within a note, and the nearest value at its ends."""
    nearest = pitch_hz[np.clip(np.rint(places).astype(int), 0, len(pitch_hz) - 1)]
    linear = np.interp(places, np.arange(len(pitch_hz)), pitch_hz)
    return np.where(np.abs(linear - nearest) < 0.05 * nearest, linear, nearest)


def transposed(take: Take, ratio: float) -> Take:
    """At another pitch, with its formants and its vibrato's rate as they were."""
    raw = ["-f", "f32le", "-ac", "1", "-ar", str(SOURCE_RATE)]
    shift = f"rubberband=pitch={ratio}:formant=preserved"
    output = subprocess.run(["ffmpeg", "-v", "fatal", *raw, "-i", "-", "-af", shift, *raw, "-"],
                            input=take.samples.astype(np.float32).tobytes(),
                            stdout=subprocess.PIPE, check=True).stdout
    samples = fitted(np.frombuffer(output, np.float32), len(take.samples))
    return replace(take, samples=samples * rms(take.samples) / rms(samples),
                   pitch_hz=take.pitch_hz * ratio)


def faded(take: Take, gain: float = 1) -> Take:
    ramp = np.arange(len(take.samples), dtype=np.float32) / (0.015 * SOURCE_RATE)
    return replace(take, samples=gain * take.samples * np.minimum(1, np.minimum(ramp, ramp[::-1])))


def per_sample(values: np.ndarray, rate: int = SOURCE_RATE) -> np.ndarray:
    """A curve that has a value for each label."""
    step = rate // LABEL_RATE
    return np.interp(np.arange(len(values) * step) / step, np.arange(len(values)), values)


def wander(rng: Random, count: int, hz: float) -> np.ndarray:
    """A random curve of about unit size for `count` labels, which changes `hz` times a second."""
    knots = rng.standard_normal(int(count * hz / LABEL_RATE) + 4)
    return signal.resample(knots, int(len(knots) * LABEL_RATE / hz) + 1)[:count]


def rms(samples: np.ndarray) -> float:
    return float(np.sqrt(np.mean(np.square(samples, dtype=np.float32)) + 1e-20))


def at_level(samples: np.ndarray, db: float) -> np.ndarray:
    return samples * (10 ** (db / 20) / rms(samples))


def decode(path: Path, rate: int = SOURCE_RATE) -> np.ndarray:
    command = ["ffmpeg", "-v", "fatal", "-i", f"file:{path}", "-ac", "1", "-ar", str(rate)]
    run = subprocess.run([*command, "-f", "f32le", "-"], capture_output=True, check=False)
    if run.returncode != 0 or not run.stdout:
        raise RuntimeError(f"{path}: holds no sound that FFmpeg can read")
    return np.frombuffer(run.stdout, np.float32)


def read_track(path: Path) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Pitch, class and confidence at LABEL_RATE, from the CSV that Recitar writes."""
    with open(path, newline="", encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    times = np.array([float(row["time_s"]) for row in rows])
    places = np.interp(np.arange(0, times[-1], 1 / LABEL_RATE), times, np.arange(len(rows)))
    nearest = np.rint(places).astype(int)
    return (pitch_between(np.array([float(row["f0_hz"]) for row in rows]), places),
            np.array([CLASSES.index(row["class"]) for row in rows])[nearest],
            np.array([float(row.get("confidence", 1)) for row in rows])[nearest])


def write_track(path: Path, pitch_hz: np.ndarray, voicing: np.ndarray) -> None:
    rows = (f"{i / LABEL_RATE:.2f},{hz if kind == VOICED else 0:.2f},{CLASSES[kind]}\n"
            for i, (hz, kind) in enumerate(zip(pitch_hz, voicing)))
    path.write_text("time_s,f0_hz,class\n" + "".join(rows))
