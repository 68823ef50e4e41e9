"""What PyTorch makes of seeded inputs with the saved weights, for the C++ to be held against."""
from pathlib import Path

import numpy as np
import torch

from . import cracks, melody_network
from .cell_network import CellNetwork
from .layers import Dilated, dequantised, load_weights, pack
from .work import write_whole

STEPS = 40
FRAMES = 11


def inputs(rng: np.random.Generator, *shape: int) -> torch.Tensor:
    return torch.from_numpy(rng.normal(0, 12, (1, *shape)).clip(-127, 127).astype(np.int8))


def as_rows(tensors: dict[str, torch.Tensor]) -> bytes:
    return pack({name: each.detach().reshape(-1, each.shape[-1]).numpy()
                 for name, each in tensors.items()})


def write_melody_fixture(weights: Path, path: Path) -> None:
    rng = np.random.default_rng(0)
    model = melody_network.MelodyNetwork().eval()
    load_weights(model, weights)
    of_peaks = inputs(rng, STEPS, melody_network.PEAKS, melody_network.PEAK_FEATURES)
    of_peaks[:, ::7, 5:] = 0
    of_steps = inputs(rng, STEPS, melody_network.STEP_FEATURES)
    links = torch.from_numpy(rng.integers(-1, melody_network.PEAKS, (*of_peaks.shape[:3], 2)))
    judged = model(of_peaks, of_steps, links)
    write_whole(path, as_rows({"of_peaks": of_peaks, "of_steps": of_steps, "links": links,
                               "peaks": judged.peaks, "pitchless": judged.pitchless,
                               "sung": judged.sung}))


def write_dilated_fixture(model: Dilated, features: int, weights: Path, path: Path) -> None:
    load_weights(model.eval(), weights)
    values = inputs(np.random.default_rng(0), STEPS, features)
    write_whole(path, as_rows({"in": values, "out": model(values)}))


def write_crack_fixture(weights: Path, path: Path) -> None:
    model = cracks.CrackNetwork().eval()
    load_weights(model, weights)
    features = dequantised(inputs(np.random.default_rng(0), FRAMES, cracks.FEATURES))
    write_whole(path, as_rows({"features": features, "odds": model(features)}))


def write_cell_fixture(model: CellNetwork, weights: Path, path: Path) -> None:
    rng = np.random.default_rng(0)
    load_weights(model.eval(), weights)
    shape = model.shape
    patches = max(aside for _, aside in shape.reaches) + 3
    of_cells = inputs(rng, FRAMES, patches * shape.patch_bins, shape.cell_features)
    of_patches = inputs(rng, FRAMES, patches, shape.patch_features)
    write_whole(path, as_rows({"of_cells": of_cells, "of_patches": of_patches,
                               "gains": model(of_cells, of_patches).movedim(0, -1)}))
