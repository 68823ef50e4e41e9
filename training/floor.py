"""The network of the noise floor, with its examples and its loss.

analysis/repair/floor/floor_network.cpp is its twin.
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

from . import disc, mixtures, wear
from .layers import Dilated
from .mixtures import LENGTH, SECONDS
from .sound import RATE, Random, at_level, rms
from .sources import Sources
from .work import Work

FEATURES = 24
WIDTH = 32
DILATIONS = (1, 2, 4, 8, 16, 32, 64, 1)
COLUMNS = 341
STRETCHES = 16
# Noise that lies further below the music's own low level cannot be seen, and does no harm.
FAINTEST_SHARE = 0.03


class FloorNetwork(Dilated):
    """For each column, the logarithm of the noise's density over its reference."""

    def __init__(self) -> None:
        super().__init__(FEATURES, WIDTH, DILATIONS, 1)


class Example(NamedTuple):
    """The stretches of one side."""
    of_columns: np.ndarray
    right: np.ndarray


def performance(work: Work, sources: Sources, rng: Random) -> np.ndarray | None:
    """Music without noise, at 0 dB. Whole sides are joined from these."""
    kind = mixtures.choose(rng, karaoke=32, voice=25, held=4, speech=10, vowel=4, tone=3,
                           vibrato=2, none=12, instrument=8)
    played = mixtures.performed(replace(sources, records=[]), rng, kind, rng.random() < 0.12,
                                soloist=rng.random() < 0.1, recorded=False)
    music = played.voice + played.band * 2 ** rng.uniform(0, 1.5)
    if rng.random() < 0.12:
        music = music + at_level(wear.strokes(rng, LENGTH), rng.uniform(-20, -3))
    if rng.random() < 0.3:
        music = disc.in_room(music, rng, rng.uniform(-10, 5))
    return at_level(music, 0).astype(np.float16) if rms(music) > 0.01 else None


def side_of(performances: list[np.ndarray], rng: Random) -> np.ndarray:
    """From a second to 36 of them. A piece keeps coming back to the same notes."""
    seconds = rng.choice([1, 1.5, 2, 3, 5, 8, 12, 24, 36],
                         p=np.array([1, 1, 1, 1, 2, 6, 8, 5, 5]) / 30)
    chosen = rng.integers(len(performances), size=rng.integers(1, 4))
    parts = [np.roll(performances[rng.choice(chosen)].astype(np.float32), rng.integers(LENGTH))
             * 2 ** rng.normal(0, 0.5) for _ in range(int(np.ceil(seconds / SECONDS)))]
    return np.concatenate(parts)[:int(seconds * RATE)]


def example(performances: list[np.ndarray], work: Work, sources: Sources,
            rng: Random) -> Example | None:
    music = side_of(performances, rng)
    length, old = len(music), rng.random() < 0.7
    if rms(music) < 0.01:
        return None
    music = at_level(disc.filtered(music, disc.horn_gains(rng, length, old)), 0)
    noise_db = rng.triangular(-38, -14, 3) if old or rng.random() < 0.3 else rng.uniform(-80, -25)
    noise = wear.groove_noise(sources, rng, length) * 10 ** (noise_db / 20)
    if old and rng.random() < 0.25:
        music = music + at_level(wear.rasp(music, rng), rng.uniform(-28, -9))
    music, noise = wear.transferred([music * (rng.random() > 0.03), noise], rng)
    # The needle drops late or lifts early, or the transfer fades; what is left is far quieter.
    gain = np.ones(length)
    for end in (gain, gain[::-1]):
        if length > 10 * RATE and rng.random() < 0.25:
            hush = rng.uniform(0.2, min(7, length / RATE / 4))
            end *= 10 ** (np.interp(np.arange(length) / RATE - hush, [0, 2 ** rng.uniform(-5, 1)],
                                    [rng.uniform(-50, -8), 0]) / 20)
    hiss = rng.standard_normal(length) * rms(noise) * 10 ** rng.uniform(-3.5, -1.7)
    sounds = (gain * (music + noise) + hiss, gain * music)
    with tempfile.TemporaryDirectory() as folder:
        rate = rng.choice([RATE, 22050, 8000], p=[0.87, 0.07, 0.06])
        paths = Path(folder, "mix.wav"), Path(folder, "music.wav")
        for path, samples in zip(paths, sounds):
            scaled = samples * 0.5 / np.abs(sounds[0]).max()
            soundfile.write(path, signal.resample_poly(scaled, rate, RATE), rate, "FLOAT")
        of_columns, reference, density = work.features("floor", *paths)
    # In the hush, the right floor is that of the groove beside it.
    whole = np.flatnonzero([part.min() > 0.9 for part in np.array_split(gain, len(density))])
    if not len(whole):
        return None
    density = density[np.clip(np.arange(len(density)), whole[0], whole[-1])]
    right = np.log(density * np.exp(-reference.astype(float)) + FAINTEST_SHARE).clip(max=6)
    return Example(of_columns.reshape(*right.shape, -1)[:, :COLUMNS],
                   right[:, :COLUMNS].astype(np.float32))


def losses(model: nn.Module, rng: Random, examples: list[Example]) -> dict[str, Tensor]:
    """The median of what the floor may be, since music hides much of it."""
    chosen = [examples[place] for place in rng.integers(len(examples), size=STRETCHES)]
    columns = len(chosen[0].right[0])
    rows = [(each, rng.integers(len(each.right))) for each in chosen
            if len(each.right[0]) >= columns]
    of_columns, right = (torch.from_numpy(np.stack([each[part][row, :columns]
                                                    for each, row in rows])) for part in range(2))
    return {"floor": nn.functional.smooth_l1_loss(model(of_columns)[..., 0], right, beta=0.3)}
