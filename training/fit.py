"""The loop of training, which resumes from its last checkpoint with the same random numbers."""
import copy
import io
import time
from pathlib import Path
from typing import Callable

import numpy as np
import torch
from torch import Tensor, nn

from .layers import load_weights
from .work import Work, write_whole

CHECKPOINT_UPDATES = 200
WARM_UP_UPDATES = 60
LEARNING_RATE = 0.004
GOING_ON_RATE = 0.0012
WEIGHT_DECAY = 0.05

Losses = Callable[[nn.Module, np.random.Generator], dict[str, Tensor]]


def fit(work: Work, name: str, make: Callable[[], nn.Module], losses: Losses,
        updates: int, start: Path | None = None) -> nn.Module:
    """Minimises the sum of the losses. Returns a running average of the weights.

    It goes on, more gently, from the weights in `start`.
    """
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(work.seed)
    model = make()
    if start:
        load_weights(model, start)
    rate = GOING_ON_RATE if start else LEARNING_RATE
    average = copy.deepcopy(model)
    # Muon, which makes the updates of a matrix orthogonal, is for the hidden layers only.
    hidden = [each for each in model.parameters() if each.dim() == 2 and min(each.shape) >= 16]
    others = [each for each in model.parameters() if all(each is not it for it in hidden)]
    optimisers = [torch.optim.Muon(hidden, weight_decay=WEIGHT_DECAY, momentum=0.9,
                                   adjust_lr_fn="match_rms_adamw"),
                  torch.optim.AdamW(others, weight_decay=0)]
    parts = [model, average, *optimisers]
    checkpoint, first = work.folder / f"{name}.checkpoint", 0
    if checkpoint.exists():
        first, states = torch.load(checkpoint)
        for part, state in zip(parts, states):
            part.load_state_dict(state)
    totals: dict[str, float] = {}
    began = time.monotonic()
    for update in range(first, updates):
        rng = work.random(name, "update", update)
        torch.manual_seed(int(rng.integers(2 ** 31)))
        terms = losses(model, rng)
        model.zero_grad()
        torch.stack(list(terms.values())).sum().backward()
        nn.utils.clip_grad_norm_(model.parameters(), 1, error_if_nonfinite=True)
        share = min((update + 1) / WARM_UP_UPDATES, 1, 1.4 * (1 - update / updates) + 0.03)
        for optimiser in optimisers:
            optimiser.param_groups[0]["lr"] = rate * share
            optimiser.step()
        with torch.no_grad():
            for mean, weight in zip(average.parameters(), model.parameters()):
                mean.lerp_(weight, max(10 / (update + 10), 0.004))
        totals = {key: totals.get(key, 0) + term.item() for key, term in terms.items()}
        if (update + 1) % CHECKPOINT_UPDATES == 0 or update + 1 == updates:
            content = io.BytesIO()
            torch.save((update + 1, [part.state_dict() for part in parts]), content)
            write_whole(checkpoint, content.getvalue())
            count = update % CHECKPOINT_UPDATES + 1
            print(f"{name}: {update + 1} of {updates}, {time.monotonic() - began:.0f} s",
                  *(f"{key} {total / count:.4f}" for key, total in totals.items()), flush=True)
            totals = {}
    return average.eval()
