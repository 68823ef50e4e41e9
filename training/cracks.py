"""The network that tells cracks from music, with its examples and its loss.

analysis/repair/bursts/crack_odds.cpp is its twin.
"""
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile
import torch
from scipy import ndimage, signal
from torch import Tensor, nn

from . import disc, wear
from .layers import Block
from .mixtures import LENGTH
from .sound import RATE, Random, at_level, rms
from .sources import Sources
from .work import Work

FEATURES = 25
WIDTH = 32
BATCH = 512
# Taking a stroke for a crack does more harm than leaving a crack to the surface network.
MUSIC_WEIGHT = 1.5


class CrackNetwork(nn.Module):
    """The log odds that a burst is damage."""

    def __init__(self) -> None:
        super().__init__()
        self.first = nn.Linear(FEATURES, WIDTH)
        self.block = Block(WIDTH, 1)
        self.last = nn.Linear(WIDTH, 1)

    def forward(self, features: Tensor) -> Tensor:
        return self.last(self.block(self.first(features)))


class Example(NamedTuple):
    """The bursts of one side."""
    features: np.ndarray
    is_damage: np.ndarray


def damage_for(rng: Random) -> np.ndarray:
    """Cracks, or clusters of pulses that ring, as a pick-up and a transfer pass them on."""
    damage = wear.cracks(rng, LENGTH)
    if rng.random() < 0.25:
        # A blister in the shellac lifts the needle smoothly.
        hits = (rng.random(LENGTH) < 1.5 / RATE) * rng.normal(0, 2, LENGTH)
        bump = np.hanning(int(RATE * 2 ** rng.uniform(-10, -7.3)))
        return signal.oaconvolve(hits, bump, "same") * 2 ** rng.uniform(0, 3)
    if rng.random() < 0.4:
        damage = damage * np.where(rng.random(LENGTH) < 2 ** rng.uniform(-5, -2), 4, 0.1)
    damage = disc.filtered(damage, disc.horn_gains(rng, LENGTH, narrow=rng.random() < 0.15))
    return damage * 2 ** rng.uniform(-1.5, 2.5)


def puffs(rng: Random) -> np.ndarray:
    """Bursts of white noise that die away, or go on more softly, as a plosive does."""
    after = np.arange(RATE // 5) / RATE
    sound = np.zeros(LENGTH + RATE)
    for start in rng.integers(LENGTH, size=25):
        shape = (np.exp(-after / 2 ** rng.uniform(-7, -4.5)) if rng.random() < 0.5 else np.where(
            after < rng.uniform(0.004, 0.012), 1, rng.uniform(0.15, 0.4) * (after < 0.08)))
        sound[start:start + len(after)] += shape * rng.normal(0, rng.uniform(0.3, 1), len(after))
    return sound[:LENGTH]


def example(performances: list[np.ndarray], drums: list[np.ndarray], work: Work, sources: Sources,
            rng: Random) -> Example | None:
    music = performances[rng.integers(len(performances))].astype(np.float32)
    if rng.random() < 0.7:
        beat = (np.resize(drums[rng.integers(len(drums))].astype(np.float32), LENGTH)
                if rng.random() < 0.65 else wear.strokes(rng, LENGTH) if rng.random() < 0.4
                else puffs(rng))
        music = music + at_level(beat, rng.uniform(-20, 3))
    old = rng.random() < 0.55
    music = at_level(disc.filtered(music, disc.horn_gains(rng, LENGTH, old)), 0)
    noise_db = rng.uniform(-32, -6) if old else rng.uniform(-60, -15)
    noise = wear.groove_noise(sources, rng, LENGTH) * 10 ** (noise_db / 20)
    damage = damage_for(rng) * (rng.random() < (0.75 if old else 0.45))
    music, noise, damage = wear.transferred([music, noise, damage], rng)
    mix = music + noise + damage
    with tempfile.TemporaryDirectory() as folder:
        path, rate = Path(folder, "mix.wav"), rng.choice([RATE, 44100, 8000], p=[0.7, 0.22, 0.08])
        soundfile.write(path, signal.resample_poly(mix * 0.5 / np.abs(mix).max(), rate, RATE), rate,
                        "FLOAT")
        found = work.features("bursts", path)
    if not found:
        return None
    features, times = found
    middles = np.clip(times.mean(1) * RATE, 0, LENGTH - 1).astype(int)
    cracked, crackling = (
        ndimage.uniform_filter1d(np.diff(each, prepend=0) ** 2, RATE // 60)[middles]
        / rms(np.diff(each)) ** 2 for each in (damage, noise))
    # The louder crackle of the groove may go or stay.
    known = (cracked > 1) | ((cracked < 0.05) & (crackling < 2))
    return Example(features[known], cracked[known] > 1)


def losses(model: nn.Module, rng: Random, bursts: Example) -> dict[str, Tensor]:
    places = rng.integers(len(bursts.is_damage), size=BATCH)
    features, is_damage = (torch.from_numpy(part[places]) for part in bursts)
    # Real cracks are not quite like ours, so no certainty is asked for.
    wrong = nn.functional.binary_cross_entropy_with_logits(
        model(features + 0.08 * torch.randn(features.shape))[:, 0], 0.005 + 0.985 * is_damage,
        reduction="none")
    return {"cracks": (wrong * torch.where(is_damage, 1, MUSIC_WEIGHT)).mean()}
