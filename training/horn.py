"""What singing is like without a horn: horn.inc in resources/models.

analysis/finish/horn measures the same levels and curves, and its singing_model.cpp includes the
file.
"""
from dataclasses import dataclass

import numpy as np
from scipy import ndimage, sparse

from .sound import LABEL_RATE, SOURCE_RATE, UNVOICED, VOICED, Take

# Third octaves. Most of the singing is sampled at 16 kHz, so the last one stops short.
EDGES_HZ = np.minimum(1000 * 2 ** (np.arange(-11, 10) / 3), 7600)
CORE = slice(7, 14)
REGISTERS_HZ = (130, 260, 520)
UNVOICED_SPACING_HZ = 160
PERIODS = 4
LONGEST_WINDOW_SECONDS = 0.05
FFT_SIZE = 4096
# Frames further below a take's loud ones hold more of the room than of the singer.
RANGE_DB = 35

# The curve of the resonances has a point at each semitone from this frequency.
LOWEST_HZ = 220
POINTS = 53
RESONANT = slice(7, 48)
DETAIL_SEMITONES = 2.5
SWEEP_FRAMES = 3
LEAST_VOICED_FRAMES = 1000


@dataclass(frozen=True)
class Frame:
    voiced: bool
    spacing_hz: float
    # The power within half the spacing of each harmonic.
    powers: np.ndarray


def frame_at(take: Take, label: int) -> Frame | None:
    voiced = bool(take.voicing[label] == VOICED)
    spacing = float(take.pitch_hz[label]) if voiced else UNVOICED_SPACING_HZ
    if spacing < 60:
        return None
    half = round(min(PERIODS / spacing, LONGEST_WINDOW_SECONDS) * SOURCE_RATE / 2)
    centre = label * SOURCE_RATE // LABEL_RATE
    if centre < half or centre + half >= len(take.samples):
        return None
    window = np.hanning(2 * half + 1)
    spectrum = np.fft.rfft(window * take.samples[centre - half:centre + half + 1], FFT_SIZE)
    below = np.r_[0, np.cumsum(np.abs(spectrum) ** 2)] * 2 / (FFT_SIZE * np.sum(window ** 2))
    bounds = (np.arange(int(EDGES_HZ[-1] / spacing) + 2) + 0.5) * spacing * FFT_SIZE / SOURCE_RATE
    return Frame(voiced, spacing, np.diff(below[np.ceil(bounds).astype(int)]))


def frames_of(take: Take) -> list[Frame]:
    sounding = np.flatnonzero(np.isin(take.voicing, (VOICED, UNVOICED)))
    frames = [frame for label in sounding[::2] if (frame := frame_at(take, label))]
    least = np.quantile([frame.powers.sum() for frame in frames], 0.9) * 10 ** (-RANGE_DB / 10)
    return [frame for frame in frames if frame.powers.sum() > least]


def band_levels(frame: Frame) -> np.ndarray:
    """The density in each band, in dB. That of the fundamental goes on down to 0 Hz."""
    bounds = np.r_[0, np.arange(len(frame.powers)) + 1.5] * frame.spacing_hz
    below = np.r_[0, np.cumsum(frame.powers) + frame.powers[0] / 2]
    return 10 * np.log10(np.diff(np.interp(EDGES_HZ, bounds, below)) / np.diff(EDGES_HZ) + 1e-20)


def shares(frame: Frame) -> list[float]:
    """How far the frame belongs to each register, and to the unvoiced sounds."""
    place = np.log2(frame.spacing_hz)
    return [frame.voiced * float(np.interp(place, np.log2(REGISTERS_HZ), one))
            for one in np.eye(len(REGISTERS_HZ))] + [float(not frame.voiced)]


def fit_bands(groups: list[list[list[Frame]]]) -> list[np.ndarray]:
    """For each register, the mean and then the covariance of the levels and the pitch in octaves.

    The groups count alike, and so do the takes of a group, however long they are.
    """
    rows, weights = [], []
    for group in groups:
        for take in group:
            for frame in take:
                levels = band_levels(frame)
                rows.append(np.r_[levels - levels[CORE].mean(), np.log2(frame.spacing_hz)])
                weights.append(np.array(shares(frame)) / len(take) / len(group))
    values = np.array(rows)
    # A register that the corpus lacks takes after all the frames.
    return [row for weight in np.array(weights).T + 1e-12
            for row in (np.average(values, 0, weight), *np.cov(values.T, aweights=weight))]


def smooth_solution(design: sparse.csr_matrix, values: np.ndarray, weights: np.ndarray,
                    stiffness: float) -> np.ndarray:
    bend = np.diff(np.eye(POINTS), 2, axis=0)
    normal = (design.T @ sparse.diags(weights) @ design).toarray()
    return np.linalg.solve(normal + stiffness * bend.T @ bend + 1e-3 * np.eye(POINTS),
                           design.T @ (weights * values))


def swept_curve(frames: list[Frame]) -> np.ndarray:
    """The gain that best explains how each harmonic's level changes as its frequency does."""
    time, number, hz, level = np.concatenate([
        np.stack([np.full(len(k), i), k, k * frame.spacing_hz,
                  10 * np.log10(frame.powers / frame.spacing_hz + 1e-20)])
        for i, frame in enumerate(frames) if frame.voiced
        for k in [np.arange(len(frame.powers)) + 1]], 1)
    place = 12 * np.log2(hz / LOWEST_HZ)
    inside = (place >= 0) & (place < POINTS - 1)
    time, number, place, level = (each[inside] for each in (time, number, place, level))
    below, frame_of, rows = place.astype(int), time.astype(int), np.arange(len(place))
    design = sparse.csr_matrix((np.r_[1 - place + below, place - below],
                                (np.r_[rows, rows], np.r_[below, below + 1])), (len(rows), POINTS))
    curve = np.zeros(POINTS)
    for _ in range(4):
        loudness = np.bincount(frame_of, level - design @ curve) / np.bincount(frame_of).clip(1)
        shape = level - loudness[frame_of]
        curve = smooth_solution(design, shape, np.ones(len(rows)), 30)

    key = time * 1000 + number
    later = np.searchsorted(key, key + 1000 * SWEEP_FRAMES).clip(0, len(key) - 1)
    paired = (key[later] == key + 1000 * SWEEP_FRAMES) & (np.abs(place[later] - place) < 3)
    moves, changes = (design[later] - design)[paired], (shape[later] - shape)[paired]
    weights = np.ones(len(changes))
    for _ in range(5):
        curve = smooth_solution(moves, changes, weights, 5)
        weights = 1 / (1 + (changes - moves @ curve) ** 2 / 2)
    return curve


def detail_of(curve: np.ndarray) -> np.ndarray:
    places = np.arange(POINTS)[RESONANT]
    ripple = curve[RESONANT] - np.polyval(np.polyfit(places, curve[RESONANT], 2), places)
    broad, inside = (ndimage.gaussian_filter1d(each, DETAIL_SEMITONES, mode="constant")
                     for each in (ripple, np.ones(len(ripple))))
    return np.asarray(ripple - broad / inside)


def model_text(groups: list[list[list[Frame]]]) -> str:
    """From the frames of each take of each group. The last row is the singers' own ripple."""
    groups = [group for group in groups if group]
    takes = sorted((take for group in groups for take in group), key=len, reverse=True)
    long = [take for take in takes if sum(frame.voiced for frame in take) >= LEAST_VOICED_FRAMES]
    ripple = np.array([np.std([detail_of(swept_curve(take)) for take in long or takes[:1]])])
    return "// Made by training/horn.py.\n" + "".join(
        " ".join(f"{value:.4f}," for value in row) + "\n" for row in (*fit_bands(groups), ripple))
