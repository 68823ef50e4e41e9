"""Examples and losses for the melody network."""
import tempfile
from pathlib import Path
from typing import Callable, NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

from . import mixtures
from .melody_network import PEAKS
from .sound import LABEL_RATE, RATE, SILENT, UNVOICED, VOICED, Random, Take, pitch_between
from .sources import Sources
from .work import Work

STEP_SECONDS = 0.0128
CROP_STEPS = 320


class Example(NamedTuple):
    of_peaks: np.ndarray
    of_steps: np.ndarray
    links: np.ndarray
    right: np.ndarray  # For each peak; then for a pitch that is none of them, unvoiced, and silent.
    trust: np.ndarray
    sung: np.ndarray


def right_answers(peaks_hz: np.ndarray, labels: Take) -> tuple[np.ndarray, np.ndarray]:
    """Example.right, and the label nearest to each step."""
    places = np.arange(len(peaks_hz)) * STEP_SECONDS * LABEL_RATE
    nearest = np.minimum(np.rint(places).astype(int), len(labels.voicing) - 1)
    voicing = labels.voicing[nearest]
    ratios = (peaks_hz + 1e-3) / (pitch_between(labels.pitch_hz, places)[:, None] + 1e-9)
    hits = (np.abs(1200 * np.log2(ratios)) < 60) & (voicing == VOICED)[:, None]
    hidden = (voicing == VOICED) & ~hits.any(1)
    return np.c_[hits, hidden, voicing == UNVOICED, voicing == SILENT], nearest


def example_of(work: Work, mixture: mixtures.Mixture, rate: int,
               second: Take | None = None) -> Example:
    """Where a `second` singer sounds too, either is right."""
    with tempfile.TemporaryDirectory() as folder:
        mix = mixture.write(Path(folder), rate)[0]
        of_peaks, of_steps, links, hz = work.features("melody", mix)
    right, nearest = right_answers(hz, mixture.labels)
    if second:
        both = right | right_answers(hz, second)[0]
        peaks = both[:, :PEAKS].any(1, keepdims=True)
        right = np.c_[both[:, :PEAKS], both[:, PEAKS:] & ~peaks]
    return Example(of_peaks.reshape(len(hz), PEAKS, -1), of_steps, links.reshape(-1, PEAKS, 2),
                   right, mixture.labels.trust[nearest].astype(np.float32),
                   mixture.labels.sung[nearest].astype(np.float32))


def simulated_example(work: Work, sources: Sources, rng: Random) -> Example:
    kind = mixtures.choose(rng, karaoke=38, voice=21, again=13, speech=9, none=8, vowel=4, tone=4,
                           vibrato=3)
    return example_of(work, mixtures.simulated(sources, rng, kind),
                      rng.choice([RATE, 8000, 14700], p=[0.8, 0.08, 0.12]))


def sparse_example(work: Work, sources: Sources, rng: Random) -> Example:
    """Without these, every synthetic sound that a network meets is a singer."""
    kind = mixtures.choose(rng, karaoke=20, voice=15, formant=45, none=20)
    return example_of(work, mixtures.simulated(sources, rng, kind, sparse=True), RATE)


def high_example(work: Work, sources: Sources, rng: Random) -> Example:
    """Without these, a soprano's long note is a violin's."""
    kind = mixtures.choose(rng, soprano=45, held=30, coloratura=25)
    return example_of(work, mixtures.simulated(sources, rng, kind), RATE)


def soloist_example(work: Work, sources: Sources, rng: Random) -> Example:
    """Without these, whatever plays a tune as loudly as a singer is one."""
    kind = mixtures.choose(rng, karaoke=25, voice=30, again=10, soprano=5, none=30)
    return example_of(work, mixtures.simulated(sources, rng, kind, soloist=True), RATE)


def whispered_example(work: Work, sources: Sources, rng: Random) -> Example:
    """Without these, there is no voice far from a note."""
    return example_of(work, mixtures.simulated(sources, rng, "whisper"), RATE)


def duet_example(work: Work, sources: Sources, rng: Random) -> Example:
    """Without these, the soloists teach that two even lines at once are played."""
    mixture, second = mixtures.duet(sources, rng)
    return example_of(work, mixture, RATE, second)


def synthetic_example(work: Work, sources: Sources, rng: Random) -> Example:
    """Without these, the soloists teach that whatever people make to try a tracker is played."""
    if rng.random() < 0.35:
        mixture, second = mixtures.duet(sources, rng, mixtures.choose(rng, formant=3, vibrato=1))
        return example_of(work, mixture, RATE, second)
    kind = mixtures.choose(rng, tone=40, vowel=15, formant=10, vibrato=35)
    return example_of(work, mixtures.simulated(sources, rng, kind), rng.choice([RATE, 11025, 8000]))


def raised_example(work: Work, sources: Sources, rng: Random) -> Example:
    """Without these, the soloists teach that all that is high is played."""
    if sources.records and rng.random() < 0.4:
        return real_example(work, sources, rng, high=True)
    return example_of(work, mixtures.simulated(sources, rng, "raised"), RATE)


def real_example(work: Work, sources: Sources, rng: Random, high: bool = False) -> Example:
    """Where the track of a real record has no pitch, nobody knows if the singer is silent."""
    example = example_of(work, mixtures.from_record(sources, rng, high),
                         rng.choice([RATE, 8000, 14700], p=[0.6, 0.08, 0.32]))
    example.right[:, -2] = example.right[:, -1]
    return example


class Pool(NamedTuple):
    make: Callable[[Work, Sources, Random], Example]
    examples: int
    crops: int  # In each batch.


POOLS = {"simulated": Pool(simulated_example, 3600, 6), "sparse": Pool(sparse_example, 400, 1),
         "high": Pool(high_example, 600, 2), "real": Pool(real_example, 1400, 4),
         "soloist": Pool(soloist_example, 1200, 2), "whispered": Pool(whispered_example, 400, 1),
         "raised": Pool(raised_example, 600, 2), "duet": Pool(duet_example, 1000, 3),
         "synthetic": Pool(synthetic_example, 2000, 6)}


def choice_loss(log_odds: Tensor, right: Tensor, trust: Tensor) -> Tensor:
    """Cross entropy, where several answers may be right."""
    log_shares = log_odds.log_softmax(-1).masked_fill(~right, -1e4)
    return -(log_shares.logsumexp(-1) * trust).mean()


def losses(model: nn.Module, rng: Random, pools: dict[str, list[Example]]) -> dict[str, Tensor]:
    """Which peak is the voice is asked only near singing; whether there is any, everywhere."""
    crops = []
    for examples in [pools[name] for name in pools for _ in range(POOLS[name].crops)]:
        example = examples[rng.integers(len(examples))]
        first = rng.integers(len(example.sung) - CROP_STEPS + 1)
        crops.append([part[first:first + CROP_STEPS] for part in example])
    of_peaks, of_steps, links, right, trust, sung = (torch.from_numpy(np.stack(part))
                                                     for part in zip(*crops))
    judged = model(of_peaks, of_steps, links)
    silent = torch.zeros_like(trust)[..., None]
    pitchless = right[..., PEAKS:].any(-1, keepdim=True)
    # The labels of real records are not all right, so no certainty is asked for.
    wrong = nn.functional.binary_cross_entropy_with_logits(
        judged.sung, 0.01 + 0.98 * sung.nan_to_num(), reduction="none")
    return {
        "guess": 0.3 * choice_loss(torch.cat([judged.first_guess, silent], -1),
                                   torch.cat([right[..., :PEAKS], pitchless], -1), trust),
        "choice": choice_loss(torch.cat([judged.peaks, judged.pitchless, silent], -1),
                              right, trust),
        "sung": 0.7 * (wrong * ~sung.isnan()).mean()}
