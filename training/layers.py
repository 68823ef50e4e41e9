"""The layers that analysis/signal/network runs, and the file that carries their weights there."""
import struct
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from .work import write_whole

FEATURE_SCALE = 16


def dequantised(features: Tensor) -> Tensor:
    return features.float() / FEATURE_SCALE


def shifted(values: Tensor, axis: int, by: int) -> Tensor:
    """Each place takes the value `by` further along the axis, or zero."""
    length = values.shape[axis]
    padding = [0, 0] * (values.dim() - 1 - axis) + [max(-by, 0), max(by, 0)]
    return nn.functional.pad(values, padding).narrow(axis, max(by, 0), length)


class Block(nn.Module):
    """x + mix(relu(taps([x, neighbours...]))). The caller says which rows are neighbours."""

    def __init__(self, width: int, taps: int) -> None:
        super().__init__()
        self.taps = nn.Linear(taps * width, width)
        self.mix = nn.Linear(width, width)

    def forward(self, values: Tensor, *neighbours: Tensor) -> Tensor:
        return values + self.mix(torch.relu(self.taps(torch.cat([values, *neighbours], -1))))


class Dilated(nn.Module):
    """Blocks along the second axis, between two dense layers."""

    def __init__(self, inputs: int, width: int, dilations: tuple[int, ...], outputs: int) -> None:
        super().__init__()
        self.dilations = dilations
        self.first = nn.Linear(inputs, width)
        self.blocks = nn.ModuleList(Block(width, 3) for _ in dilations)
        self.last = nn.Linear(width, outputs)

    def forward(self, features: Tensor) -> Tensor:
        values = self.first(dequantised(features))
        for block, dilation in zip(self.blocks, self.dilations):
            values = block(values, shifted(values, 1, -dilation), shifted(values, 1, dilation))
        return self.last(values)


def pack(arrays: dict[str, np.ndarray]) -> bytes:
    """Each matrix: its name and a zero byte, its rows and columns as 32 bits, then half floats."""
    return b"".join(name.encode() + b"\0" + struct.pack("<ii", *array.shape)
                    + array.astype("<f2").tobytes() for name, array in arrays.items())


def unpack(content: bytes) -> dict[str, np.ndarray]:
    arrays = {}
    while content:
        name, content = content.split(b"\0", 1)
        rows, columns = struct.unpack_from("<ii", content)
        arrays[name.decode()] = np.frombuffer(content, "<f2", rows * columns, 8).reshape(rows, -1)
        content = content[8 + 2 * rows * columns:]
    return arrays


def save_weights(model: nn.Module, path: Path) -> None:
    """A layer is a matrix with a row for each input, and a last row of biases."""
    write_whole(path, pack({
        name: torch.cat([layer.weight.T, layer.bias[None]]).detach().numpy()
        for name, layer in model.named_modules() if isinstance(layer, nn.Linear)}))


def load_weights(model: nn.Module, path: Path) -> None:
    state: dict[str, Tensor] = {}
    for name, array in unpack(path.read_bytes()).items():
        values = torch.tensor(array.astype(np.float32))
        state |= {f"{name}.weight": values[:-1].T, f"{name}.bias": values[-1]}
    model.load_state_dict(state)
