"""The networks of harmonic.model and surface.model.

analysis/signal/network/cell_network.cpp is the twin of what they share.
"""
from dataclasses import dataclass

import torch
from torch import Tensor, nn

from .layers import Block, dequantised, shifted

CELL_WIDTH = 16
# What the frames of a network's reaches add up to.
CONTEXT_FRAMES = 4


@dataclass(frozen=True)
class Shape:
    width: int
    patch_bins: int
    cell_features: int
    patch_features: int
    cell_context: int
    # How far each block reaches in frames and in patches.
    reaches: tuple[tuple[int, int], ...]


HARMONIC = Shape(32, 8, 10, 8, 6, ((1, 1), (1, 3), (0, 9), (2, 2)))
SURFACE = Shape(48, 16, 7, 16, 5, ((1, 1), (1, 3), (0, 9), (2, 14)))


class CellNetwork(nn.Module):
    """Gives each cell two log odds. The second starts as twice the cell's last feature."""

    def __init__(self, shape: Shape) -> None:
        super().__init__()
        self.shape = shape
        self.patch_in = nn.Linear(
            shape.patch_bins * (shape.cell_features - 1) + shape.patch_features, shape.width)
        self.blocks = nn.ModuleList(Block(shape.width, 5 if frames else 3)
                                    for frames, _ in shape.reaches)
        self.context = nn.Linear(shape.width, shape.patch_bins * shape.cell_context)
        self.cell_in = nn.Linear(shape.cell_features + shape.cell_context, CELL_WIDTH)
        self.cell_out = nn.Linear(CELL_WIDTH, 2)
        nn.init.zeros_(self.cell_out.weight)
        nn.init.zeros_(self.cell_out.bias)

    def log_odds(self, of_cells: Tensor, of_patches: Tensor) -> tuple[Tensor, Tensor]:
        """The axes are examples, frames, and bins or patches. The context frames get none."""
        cells = dequantised(of_cells)
        local = cells[..., :-1].reshape(*of_patches.shape[:3], -1)
        patches = self.patch_in(torch.cat([local, dequantised(of_patches)], -1))
        for block, (frames, aside) in zip(self.blocks, self.shape.reaches):
            count = patches.shape[1] - 2 * frames
            now = patches[:, frames:frames + count]
            in_time = [patches[:, :count], patches[:, 2 * frames:]] if frames else []
            patches = block(now, shifted(now, 2, -aside), shifted(now, 2, aside), *in_time)
        cells = cells[:, CONTEXT_FRAMES:-CONTEXT_FRAMES]
        context = self.context(patches).view(*cells.shape[:3], -1)
        out = self.cell_out(torch.relu(self.cell_in(torch.cat([cells, context], -1))))
        return out[..., 0], out[..., 1] + 2 * cells[..., -1]


class HarmonicNetwork(CellNetwork):
    """A gain for a cell's harmonics, and one for its residual."""

    def __init__(self) -> None:
        super().__init__(HARMONIC)

    def forward(self, of_cells: Tensor, of_patches: Tensor) -> Tensor:
        harmonics, residual = self.log_odds(of_cells, of_patches)
        return torch.stack([2 * harmonics.sigmoid(), residual.sigmoid()])


class SurfaceNetwork(CellNetwork):
    """A gain for a cell's voice, and one for its remainder."""

    def __init__(self) -> None:
        super().__init__(SURFACE)

    def forward(self, of_cells: Tensor, of_patches: Tensor) -> Tensor:
        voice, remainder = self.log_odds(of_cells, of_patches)
        return torch.stack([voice + 4, remainder]).sigmoid()
