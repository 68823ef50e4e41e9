"""The network of a side's colour, with its examples and its loss.

analysis/finish/remaster/colour.cpp is its twin.
"""
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile
import torch
from scipy import signal
from torch import Tensor, nn

from . import mixtures
from .layers import FEATURE_SCALE, Dilated
from .mixtures import LENGTH
from .originals import CORE, Original, recorded
from .sound import RATE, Random, rms
from .sources import Sources
from .work import Work

BANDS = 40
FEATURES = 18
# So many of the first features are levels, in tens of dB.
LEVEL_FEATURES = 6
WIDTH = 48
DILATIONS = (1, 2, 4, 8, 16, 9, 3, 1)
SIDES = 48
DEEPEST_DB = -36
BLUR = 5


class ColourNetwork(Dilated):
    """For each band: the response, whether it holds music, and a vote on whether it met a horn."""

    def __init__(self) -> None:
        super().__init__(FEATURES + BANDS, WIDTH, DILATIONS, 3)

    def forward(self, features: Tensor) -> Tensor:
        places = FEATURE_SCALE * torch.eye(BANDS).expand(len(features), -1, -1)
        return super().forward(torch.cat([features.float(), places], -1))


class Example(NamedTuple):
    of_bands: np.ndarray
    response_db: np.ndarray
    held: np.ndarray
    met_horn: np.ndarray


def example(originals: list[Original], work: Work, sources: Sources, rng: Random) -> Example | None:
    one, other = (originals[place] for place in rng.integers(len(originals), size=2))
    # Any singer may have any band, but some have none.
    band = other.band if one.band.any() and other.band.any() and rng.random() < 0.6 else one.band
    music = one.voice.astype(np.float32) + np.roll(band, rng.integers(LENGTH))
    music = music[:RATE * rng.choice([3, 6, 9, 12], p=[0.08, 0.17, 0.25, 0.5])]
    if rms(music) < 0.01:
        return None
    kind = mixtures.choose(rng, acoustic=55, electrical=15, modern=30)
    rate = rng.choice([RATE, 22050, 11025, 8000], p=[0.85, 0.07, 0.04, 0.04])
    record = recorded(music, kind, sources, rng, rate)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "record.wav")
        samples = signal.resample_poly(record.sound, rate, RATE)
        soundfile.write(path, samples * 0.5 / np.abs(samples).max(), rate, "FLOAT")
        found = work.features("colour", path)
    # A low rate is a horn of a kind.
    return Example(found[0], record.response_db.astype(np.float32), record.held,
                   np.array(record.met_horn or rate < RATE)) if found else None


def losses(model: nn.Module, rng: Random, examples: list[Example]) -> dict[str, Tensor]:
    """Each side is transposed, coloured further and blurred, or it would be learned by heart."""
    chosen = [examples[place] for place in rng.integers(len(examples), size=SIDES)]
    of_bands, response_db, held, met_horn = (torch.from_numpy(np.stack(part)).float()
                                             for part in zip(*chosen))
    bands = (torch.arange(BANDS) + torch.randint(-2, 3, (SIDES, 1))).clamp(0, BANDS - 1)
    of_bands, response_db, held = (part[torch.arange(SIDES)[:, None], bands]
                                   for part in (of_bands, response_db, held))
    response_db = response_db - response_db[:, CORE].mean(1, keepdim=True)
    more_db, own_db = (nn.functional.interpolate(torch.randn(SIDES, 1, knots), BANDS,
                                                 mode="linear")[:, 0] for knots in (9, 6))
    more_db = 2.5 * met_horn[:, None] * (more_db - more_db[:, CORE].mean(1, keepdim=True))
    # The second is the music's own, and is to stay.
    of_bands[..., :LEVEL_FEATURES] += (more_db + 1.2 * own_db)[..., None] * FEATURE_SCALE / 10
    judged = model(of_bands + BLUR * (torch.randn_like(of_bands)
                                      + torch.randn(SIDES, 1, FEATURES) / 2))
    right = (response_db + more_db).clamp(min=DEEPEST_DB) / 10
    old = met_horn[:, None]
    errors = nn.functional.smooth_l1_loss(judged[..., 0], right, reduction="none", beta=0.4)
    wrong = nn.functional.binary_cross_entropy_with_logits(judged[..., 1], held, reduction="none")
    return {"response": 2 * (errors * old * (0.3 + held)).mean(), "held": (wrong * old).mean(),
            "horn": 0.3 * nn.functional.binary_cross_entropy_with_logits(judged[..., 2].mean(1),
                                                                         met_horn)}
