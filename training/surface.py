"""Examples and losses for the surface network."""
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile
import torch
from scipy import ndimage, signal
from torch import Tensor, nn

from . import disc, mixtures, wear
from .cell_network import CONTEXT_FRAMES, SURFACE
from .harmonic import errors, write_given_track
from .mixtures import LENGTH
from .sound import RATE, Random, at_level, rms
from .sources import Sources
from .work import Work

FEATURE_FRAMES = 3
CROP_FRAMES = 20
CROPS = 10
KEPT_CROPS = 14
PATCHES = 40
BINS = PATCHES * SURFACE.patch_bins
# Of the plain and the compressed error: for all the music, and for the voice alone.
MUSIC_WEIGHTS = (1, 0.6)
VOICE_WEIGHTS = (0.6, 0.6)
# An island is a cell without music that keeps more than this share of the usual noise there. A
# higher weight leaves fewer, and takes faint partials with them.
ISLAND_SHARE = 0.04
ISLAND_WEIGHT = 4
# Noise that stays between the partials is heard sooner than the same error in a partial.
EXCESS_WEIGHT = 3


class Side(NamedTuple):
    """`voice` and `music` are what is to stay of the mixture."""
    mixture: mixtures.Mixture
    music: np.ndarray
    removes_wear: bool


class Example(NamedTuple):
    """Crops of one side. Spectra are turned so that the remainder is real."""
    of_cells: np.ndarray
    of_patches: np.ndarray
    # The remainder; the parts of the engine's voice, the true voice and the true music; and, where
    # there is no music, one over the usual magnitude of the noise.
    spectra: np.ndarray
    rule_errors: np.ndarray  # What errors() gives the rules: for the music, and for the voice.


def random_side(sources: Sources, rng: Random, tracked: bool) -> Side:
    noise_db = rng.triangular(-36, -12, 0) if rng.random() < 0.83 else rng.uniform(-80, -28)
    # The noise of a real band's own record would be taught as music, unless louder noise hides it.
    hidden = (mixtures.without_sung_records(sources) if noise_db > -11 and rng.random() < 0.6
              else replace(sources, records=[]))
    kind = mixtures.choose(rng, karaoke=40, voice=28, again=4, speech=10, vowel=2, none=14,
                           instrument=0 if tracked else 4)
    played = mixtures.performed(hidden, rng, kind, sparse=rng.random() < 0.15,
                                soloist=rng.random() < (0.5 if kind == "none" else 0.05))
    voice, music = played.voice, played.voice + played.band
    if kind == "none" and rms(music) > 0.01:
        music = at_level(music, rng.uniform(-6, 0))
    if rng.random() < 0.2:
        gains = disc.horn_gains(rng, LENGTH, narrow=played.old)
        drums = disc.filtered(wear.strokes(rng, LENGTH), gains)
        music = music + at_level(drums, rng.uniform(-20, -2))
    noise = wear.groove_noise(sources, rng, LENGTH) * 10 ** (noise_db / 20)
    if played.old and rng.random() < 0.2:
        noise += wear.cracks(rng, LENGTH) * 2 ** rng.uniform(-2, 2)
    if rng.random() < 0.15:
        noise += at_level(wear.hum(rng, LENGTH), noise_db + rng.uniform(-15, 5))
    removes_wear = rng.random() < (0.65 if noise_db > -30 else 0.3)
    if rms(music) > 0.01 and noise_db > -36 and rng.random() < (0.55 if removes_wear else 0.12):
        rasp = at_level(wear.rasp(music, rng), rng.triangular(-28, -12, -6)) * rms(music)
        noise, music = (noise + rasp, music) if removes_wear else (noise, music + rasp)
        # Whichever stem has the rasp may keep it.
        voice = voice if removes_wear else voice + rasp / 2
    voice, music, noise = wear.transferred([voice, music, noise], rng)
    return Side(mixtures.Mixture(music + noise, voice, played.labels), music, removes_wear)


def example(work: Work, sources: Sources, rng: Random) -> Example | None:
    tracked = rng.random() < 0.25
    side = random_side(sources, rng, tracked)
    if rms(side.music) < 0.01:
        return None
    with tempfile.TemporaryDirectory() as folder:
        rate = rng.choice([RATE, 22050, 24000, 8000], p=[0.72, 0.14, 0.09, 0.05])
        gain = 0.5 / np.abs(side.mixture.mix).max()
        sounds = {"mix": side.mixture.mix, "voice": side.mixture.voice, "music": side.music,
                  "noise": side.mixture.mix - side.music}
        mix, *truths = (Path(folder, f"{name}.wav") for name in sounds)
        for path, samples in zip([mix, *truths], sounds.values()):
            soundfile.write(path, signal.resample_poly(gain * samples, rate, RATE), rate, "FLOAT")
        track = write_given_track(work, side.mixture, mix, rng, tracked)
        of_cells, of_patches, *spectra = work.features(
            "surface", mix, track, "on" if side.removes_wear else "off", *truths)
    frames = len(spectra[0]) - 2 * FEATURE_FRAMES
    of_patches = of_patches.reshape(frames, -1, of_patches.shape[1])[:, :PATCHES]
    bins = of_patches.shape[1] * SURFACE.patch_bins
    of_cells = of_cells.reshape(frames, -1, of_cells.shape[1])[:, :bins]
    voice, remainder, rule, sung, music, noise = (each[FEATURE_FRAMES:-FEATURE_FRAMES, :bins]
                                                  for each in spectra)
    scale = 1 / np.sqrt(np.mean(np.abs(music) ** 2))
    usual = np.median(np.abs(noise), 0) + 1e-3 / scale
    empty = ndimage.maximum_filter(np.abs(music), (1, 9)) < usual / np.sqrt(10)
    turn = scale * np.exp(-1j * np.angle(remainder))
    ruled, voice, sung, music = (np.stack([(turn * each).real, (turn * each).imag])
                                 for each in (voice + rule * remainder, voice, sung, music))
    rule_errors = np.stack([errors(*(torch.from_numpy(each[:, None]) for each in pair))[0].numpy()
                            for pair in ((ruled, music), (voice, sung))])
    parts = np.concatenate([[scale * np.abs(remainder)], voice, sung, music,
                            [empty / (scale * usual)]]).transpose(1, 0, 2)
    length = CROP_FRAMES + 2 * CONTEXT_FRAMES
    starts = rng.permutation(np.arange(3, frames - length - 3, CROP_FRAMES))[:KEPT_CROPS]

    def crops(values: np.ndarray, axis: int, size: int, margin: int = 0) -> np.ndarray:
        padding = [(0, size - count if each == axis + 1 else 0)
                   for each, count in enumerate((0, *values.shape))]
        return np.pad([values[first + margin:first + length - margin] for first in starts], padding)

    return Example(crops(of_cells, 1, BINS), crops(of_patches, 1, PATCHES),
                   crops(parts, 2, BINS, CONTEXT_FRAMES).clip(-6e4, 6e4).astype(np.float16),
                   # An error 40 dB down is as good as none.
                   rule_errors.astype(np.float32) + np.float32(1e-4))


def losses(model: nn.Module, rng: Random, examples: list[Example]) -> dict[str, Tensor]:
    """Errors are shares of the rules' own, so that easy and hard sides count alike."""
    crops = []
    for place in rng.integers(len(examples), size=CROPS):
        chosen = examples[place]
        crop = rng.integers(len(chosen.spectra))
        crops.append([*(part[crop] for part in chosen[:-1]), chosen.rule_errors])
    of_cells, of_patches, spectra, rule_errors = (torch.from_numpy(np.stack(part))
                                                  for part in zip(*crops))
    parts = spectra.permute(2, 0, 1, 3).float().contiguous()
    for_voice, for_remainder = model(of_cells, of_patches)
    voice = for_voice * parts[1:3]
    music = torch.stack([voice[0] + for_remainder * parts[0], voice[1]])

    def loss(found: Tensor, truth: Tensor, row: int, weights: tuple[float, float]) -> Tensor:
        shares = errors(found, truth, EXCESS_WEIGHT) / rule_errors[:, row]
        return (2 * torch.log1p(shares)).mean(0) @ torch.tensor(weights)

    left = music.square().sum(0) * parts[7].square() / ISLAND_SHARE
    return {"music": loss(music, parts[5:7], 0, MUSIC_WEIGHTS),
            "voice": loss(voice, parts[3:5], 1, VOICE_WEIGHTS),
            "islands": ISLAND_WEIGHT * left.clamp(min=1).log().square().mean()}
