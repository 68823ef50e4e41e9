"""Examples and losses for the harmonic network."""
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from scipy import ndimage
from torch import Tensor, nn

from . import mixtures
from .cell_network import CONTEXT_FRAMES, HARMONIC
from .layers import FEATURE_SCALE
from .sound import LABEL_RATE, RATE, SILENT, Random, fitted, read_track, wander, write_track
from .sources import Sources
from .work import Work

PATCH_BINS = HARMONIC.patch_bins
CROP_FRAMES = 32
CROPS = 12
PATCHES = 40
KEPT_CROPS = 10
# Magnitudes are compared as this power of theirs too, so that consonants and weak bands count.
COMPRESSION = 0.5
COMPRESSED_SHARE = 0.6
# A restorer minds hiss that swells with each note more than breath that is lost.
EXCESS_WEIGHT = 2.5


class Example(NamedTuple):
    """Crops of one mixture. Spectra are turned so that the harmonics are real."""
    of_cells: np.ndarray
    of_patches: np.ndarray
    spectra: np.ndarray  # The harmonics, then the parts of the residual and of the true voice.
    rule_errors: np.ndarray  # What errors() gives the rules, over the whole mixture.


def errors(voice: Tensor, truth: Tensor, excess_weight: float = 1) -> Tensor:
    """For each example, the mean square error and that of compressed magnitudes."""
    def compressed(parts: Tensor) -> Tensor:
        return (parts.square().sum(0) + 1e-5) ** (COMPRESSION / 2)

    excess = compressed(voice) - compressed(truth)
    weighted = excess.square() * torch.where(excess > 0, excess_weight, 1)
    return torch.stack([(voice - truth).square().sum(0).mean((1, 2)), weighted.mean((1, 2))], -1)


def write_given_track(work: Work, mixture: mixtures.Mixture, mix: Path, rng: Random,
                      tracked: bool) -> Path:
    """The tracker's track or a person's. Neither is voiced far from the singer.

    A network that met such frames would learn to overrule the track.
    """
    path = mix.with_name("track.csv")
    pitch_hz, voicing = mixture.labels.pitch_hz, mixture.labels.voicing
    if tracked:
        work.cli("pitch", mix, "-o", path)
        near = ndimage.maximum_filter1d(voicing != SILENT, LABEL_RATE // 3)
        pitch_hz, voicing = (fitted(part, len(near)) * near for part in read_track(path)[:2])
    else:
        pitch_hz = pitch_hz * 2 ** (rng.uniform(0, 10) * wander(rng, len(pitch_hz), 8) / 1200)
    write_track(path, pitch_hz, voicing)
    return path


def example(tracked: bool, work: Work, sources: Sources, rng: Random) -> Example | None:
    """Some "singers" are instruments or tones, since the engine keeps whatever is tracked."""
    kind = mixtures.choose(rng, karaoke=48, voice=28, again=6, speech=10, vowel=3, tone=1,
                           instrument=0 if tracked else 12)
    mixture = mixtures.simulated(mixtures.without_sung_records(sources), rng, kind,
                                 sparse=rng.random() < 0.3)
    with tempfile.TemporaryDirectory() as folder:
        rate = rng.choice([RATE, 14700, 8000], p=[0.7, 0.25, 0.05])
        mix, voice = mixture.write(Path(folder), rate)
        track = write_given_track(work, mixture, mix, rng, tracked)
        of_cells, of_patches, *spectra = work.features("harmonic", mix, track, voice)
    frames = len(spectra[0])
    of_patches = of_patches.reshape(frames, -1, of_patches.shape[1])[:, :PATCHES]
    bins = of_patches.shape[1] * PATCH_BINS
    of_cells = of_cells.reshape(frames, -1, of_cells.shape[1])[:, :bins]
    sounding = of_patches[:, 0, 0] > -FEATURE_SCALE
    length = CROP_FRAMES + 2 * CONTEXT_FRAMES
    starts = [first for first in range(0, frames - length, CROP_FRAMES)
              if sounding[first:first + length].mean() > 0.3]
    harmonics, residual, ruled, truth = (each[:, :bins] for each in spectra)
    if not starts or not truth[sounding].any():
        return None
    turn = np.exp(-1j * np.angle(harmonics)) / np.sqrt(np.mean(np.abs(truth[sounding]) ** 2))
    residual, ruled, truth = (np.stack([(turn * each).real, (turn * each).imag])
                              for each in (residual, ruled, truth))
    rule_errors = errors(*(torch.from_numpy(each[:, None, sounding]) for each in (ruled, truth)))
    parts = np.concatenate([(turn * harmonics).real[None], residual, truth]).transpose(1, 0, 2)
    starts = list(rng.permutation(starts)[:KEPT_CROPS])

    def crops(values: np.ndarray, axis: int, size: int, margin: int = 0) -> np.ndarray:
        padding = [(0, size - count if each == axis else 0)
                   for each, count in enumerate(values.shape)]
        padded = np.pad(values, padding)
        return np.stack([padded[first + margin:first + length - margin] for first in starts])

    return Example(crops(of_cells, 1, PATCHES * PATCH_BINS), crops(of_patches, 1, PATCHES),
                   crops(np.clip(parts, -6e4, 6e4).astype(np.float16), 2,
                         PATCHES * PATCH_BINS, CONTEXT_FRAMES),
                   # An error 40 dB down is as good as none.
                   rule_errors[0].numpy().astype(np.float32) + np.float32(1e-4))


def losses(model: nn.Module, rng: Random, examples: list[Example]) -> dict[str, Tensor]:
    """Errors are shares of the rules' own, so that easy and hard mixtures count alike."""
    crops = []
    for place in rng.integers(len(examples), size=CROPS):
        chosen = examples[place]
        crop = rng.integers(len(chosen.spectra))
        crops.append([*(part[crop] for part in chosen[:-1]), chosen.rule_errors])
    of_cells, of_patches, spectra, rule_errors = (torch.from_numpy(np.stack(part))
                                                  for part in zip(*crops))
    parts = spectra.float().permute(2, 0, 1, 3)
    for_harmonics, for_residual = model(of_cells, of_patches)
    sings = (of_patches[:, CONTEXT_FRAMES:-CONTEXT_FRAMES, :1, 0] / FEATURE_SCALE + 1) / 2
    kept = sings * for_residual * parts[1:3]
    voice = torch.stack([kept[0] + for_harmonics * parts[0], kept[1]])
    shares = errors(voice, parts[3:] * (sings > 0), EXCESS_WEIGHT) / rule_errors
    # The logarithm keeps a crop with a gross error of the track from ruling its batch.
    plain, compressed = (2 * torch.log1p(shares)).mean(0)
    return {"plain": plain, "compressed": COMPRESSED_SHARE * compressed}
