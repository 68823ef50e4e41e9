"""The network of the missing band, with its examples and its loss.

analysis/finish/remaster/clean_levels.cpp is its twin.
"""
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile
import torch
from scipy import signal
from torch import Tensor, nn

from . import mixtures
from .harmonic import write_given_track
from .layers import Dilated
from .originals import Original, recorded
from .sound import RATE, UNVOICED, Random, rms
from .sources import Sources
from .work import Work

BANDS = 20
FEATURES = 4 * BANDS + 6
WIDTH = 96
DILATIONS = (1, 2, 4, 8, 1, 2)
CROPS = 24
CROP_STEPS = 120
# Levels in dB are skewed, so the median leaves music duller than its original. Speech is blurred by
# highs that it did not have, and a doubtful consonant is better left out.
MUSIC_QUANTILE = 0.8
SPEECH_QUANTILE = 0.3
CONSONANT_QUANTILE = 0.5
# The middle of the spectrum is never invented.
BAND_WEIGHTS = (1,) * 7 + (0.15,) * 7 + (0.5, 1, 1.5, 1.5, 1.5, 1.5)


class BandNetwork(Dilated):
    """For each step and band, the level of a stem before the horn."""

    def __init__(self) -> None:
        super().__init__(FEATURES, WIDTH, DILATIONS, BANDS)


class Stem(NamedTuple):
    of_steps: np.ndarray
    right: np.ndarray
    counts: np.ndarray  # A voice is asked for only where its track leaves room for it.
    quantiles: np.ndarray


def quantiles_of(of_steps: np.ndarray, spoken: bool) -> np.ndarray:
    """For each step, which quantile of its possible levels the network is to give."""
    is_voice, voiced = (of_steps[:, 4 * BANDS:4 * BANDS + 2] > 0).T
    return np.where(is_voice & ~voiced, CONSONANT_QUANTILE,
                    np.where(is_voice & spoken, SPEECH_QUANTILE, MUSIC_QUANTILE))


def example(originals: list[Original], work: Work, sources: Sources,
            rng: Random) -> list[Stem] | None:
    voice, band, labels, spoken = originals[rng.integers(len(originals))]
    voice, band = voice.astype(np.float32), band.astype(np.float32)
    if rms(voice + band) < 0.01:
        return None
    rate = rng.choice([RATE, 22050], p=[0.9, 0.1])
    kind = mixtures.choose(rng, acoustic=82, electrical=18)
    sound = recorded(voice + band, kind, sources, rng, rate).sound
    if rng.random() < 0.7:
        # The tracker finds few of the consonants that a horn has weakened.
        labels = replace(labels, voicing=labels.voicing * (labels.voicing != UNVOICED))
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{name}.wav") for name in ("record", "voice", "band")]
        gain = 0.5 / np.abs(sound).max()
        soundfile.write(paths[0], signal.resample_poly(gain * sound, rate, RATE), rate, "FLOAT")
        for path, samples in zip(paths[1:], (voice, band)):
            soundfile.write(path, gain * samples, RATE, "FLOAT")
        track = write_given_track(work, mixtures.Mixture(sound, voice, labels), paths[0], rng,
                                  tracked=rng.random() < 0.3)
        found = work.features("band", paths[0], track, *paths[1:])
    stems = [Stem(of_steps, right.clip(0, 9).astype(np.float16),
                  of_steps[:, 4 * BANDS + 1:].any(1) | (of_steps[:, 4 * BANDS] < 0),
                  quantiles_of(of_steps, spoken))
             for of_steps, right in zip(found[::2], found[1::2])]
    return [stem for stem in stems if stem.counts.any()]


def losses(model: nn.Module, rng: Random, stems: list[Stem]) -> dict[str, Tensor]:
    crops = []
    for place in rng.integers(len(stems), size=CROPS):
        stem = stems[place]
        first = np.clip(rng.choice(np.flatnonzero(stem.counts)) - CROP_STEPS // 2, 0,
                        len(stem.counts) - CROP_STEPS)
        crops.append([part[first:first + CROP_STEPS] for part in stem])
    of_steps, right, counts, quantiles = (torch.from_numpy(np.stack(part)).float()
                                          for part in zip(*crops))
    # The noise and the colour of a side would let the network know it again.
    blur = torch.randn(CROPS, 1, FEATURES) * torch.tensor([1.5, 0.5, 5, 2.5] * BANDS + [0] * 6)
    short = right - model(of_steps + blur)
    errors = 2 * short * (quantiles[..., None] - (short < 0).float()) * torch.tensor(BAND_WEIGHTS)
    return {"levels": (errors.mean(-1) * counts).sum() / counts.sum()}
