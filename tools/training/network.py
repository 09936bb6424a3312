"""The network. src/upmix/network/network.cpp runs the same one, a hop at a time."""

from typing import Any

import numpy as np
import torch
from features import FEATURES
from spectra import CELLS
from torch import Tensor, nn

WIDTH, MEMORY = 32, 16  # of each cell
BESIDE, FURTHER = 8, 4  # the channels that it shows to the cells one and two away
WHOLE_WIDTH, WHOLE_MEMORY = 40, 24  # of the spectrum as a whole
LEAST_STEP = 0.01  # Every memory fades within a few seconds, so a day is like a training clip.


class Follow(torch.autograd.Function):
    """state += step * (target - state) along the first axis. Autograd's own loop is far slower."""

    @staticmethod
    def forward(context: Any, step: Tensor, target: Tensor) -> Tensor:
        keep, states = 1 - step, step * target
        keeps, rows = keep.numpy(), states.numpy()
        for hop in range(1, len(rows)):
            rows[hop] += keeps[hop] * rows[hop - 1]
        context.save_for_backward(step, keep, target, states)
        return states

    @staticmethod
    def backward(context: Any, gradient: Tensor) -> tuple[Tensor, Tensor]:
        step, keep, target, states = context.saved_tensors
        total = gradient.clone(memory_format=torch.contiguous_format)
        keeps, rows = keep.numpy(), total.numpy()
        for hop in np.arange(len(rows) - 1, 0, -1):
            rows[hop - 1] += keeps[hop] * rows[hop]
        change = target.clone()
        change[1:] -= states[:-1]
        return change.mul_(total), total.mul_(step)


class Memory(nn.Module):
    """One-pole smoothers whose steps and targets the input chooses: a GRU that sees no state."""

    def __init__(self, inputs: int, size: int) -> None:
        super().__init__()
        self.step, self.target = nn.Linear(inputs, size), nn.Linear(inputs, size)
        self.step.bias.data = torch.linspace(-4, 1, size)

    def forward(self, seen: Tensor) -> Tensor:
        step = LEAST_STEP + (1 - LEAST_STEP) * self.step(seen).sigmoid_()
        states: Tensor = Follow.apply(step, self.target(seen))
        return states


class Network(nn.Module):
    """Layers that all cells share, and a branch that sees the spectrum whole."""

    def __init__(self, outputs: int) -> None:
        super().__init__()
        self.read = nn.Linear(FEATURES, WIDTH)
        self.survey = nn.Linear(CELLS + WIDTH, WHOLE_WIDTH)
        self.whole_memory = Memory(WHOLE_WIDTH, WHOLE_MEMORY)
        self.ponder = nn.Linear(WHOLE_WIDTH + WHOLE_MEMORY, WHOLE_WIDTH)
        self.advise = nn.Linear(WHOLE_WIDTH, CELLS + WIDTH)
        self.compare = nn.Linear(WIDTH + 2 * BESIDE + 2 * FURTHER + 1, WIDTH)
        self.memory = Memory(WIDTH, MEMORY)
        self.decide = nn.Linear(WIDTH + MEMORY, WIDTH)
        self.write = nn.Linear(WIDTH, outputs)
        self.write.weight.data *= 0.1
        self.write.bias.data *= 0

    def layers(self) -> list[nn.Linear]:
        """In the order in which the engine reads them."""
        return [module for module in self.modules() if isinstance(module, nn.Linear)]

    def forward(self, features: Tensor) -> Tensor:
        """From hops x cells x FEATURES to outputs x hops x cells."""
        own = self.read(features).relu_()
        whole = self.survey(torch.cat([own[..., -1], own.mean(1)], -1)).relu_()
        whole = self.ponder(torch.cat([whole, self.whole_memory(whole)], -1)).relu_()
        for_each, for_all = self.advise(whole).split([CELLS, WIDTH], -1)

        shown = nn.functional.pad(own[..., : BESIDE + FURTHER], (0, 0, 2, 2))
        beside, further = shown.split([BESIDE, FURTHER], -1)
        around = [own, beside[:, 1:-3], beside[:, 3:-1], further[:, :-4], further[:, 4:]]
        seen = self.compare(torch.cat([*around, for_each[..., None]], -1))
        seen = seen.add_(for_all[:, None]).relu_()
        decided = self.decide(torch.cat([seen, self.memory(seen)], -1)).relu_()
        outputs: Tensor = self.write(decided).permute(2, 0, 1).contiguous()
        return outputs
