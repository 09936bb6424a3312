"""The filters that a network's outputs stand for, as in the engine's kernels.

A network makes no sound. It only weighs directions that were measured, so the worst that it can do
is to misplace sound. Filters work on the mid and side signals, (L + R) / 2 and (L - R) / 2.
"""

from typing import NamedTuple

import torch
from features import NOW
from spectra import spread, synthesise
from torch import Tensor

CENTRE_OUTPUTS, AROUND_OUTPUTS = 5, 7
LEAST_SIDE = 0.03  # bounds the weight of the side signal to about 4


class Centre(NamedTuple):
    """mask * (mid - leak * side), where `leak` is what other sources put into the mid signal."""

    mask: Tensor
    leak: Tensor  # real and imaginary parts

    @staticmethod
    def steered(outputs: Tensor, directions: Tensor) -> "Centre":
        level, in_phase, quadrature = directions[NOW:].unbind(1)
        weights = (outputs[1:CENTRE_OUTPUTS] + 0.2) / (1 + LEAST_SIDE - in_phase)
        leak = torch.stack([(weights * level).sum(0), -(weights * quadrature).sum(0)])
        return Centre(outputs[0].sigmoid(), leak)

    def sound(self, mid: Tensor, side: Tensor) -> Tensor:
        real, imaginary = spread(self.mask * self.leak)
        return synthesise(spread(self.mask) * mid - torch.complex(real, imaginary) * side)


class Around(NamedTuple):
    """The Hermitian filter gain I - null.sigma, which is weakest along the direction `null`."""

    gain: Tensor
    null: Tensor  # level, in phase, quadrature

    @staticmethod
    def steered(outputs: Tensor, directions: Tensor, wetness: Tensor) -> "Around":
        own = outputs[CENTRE_OUTPUTS:]
        axis = ((2 * own[1:6, None] + 0.5) * directions).sum(0)
        axis = axis + torch.tensor([0.0, 1, 0])[:, None, None] * own[6]
        gain = wetness * own[0].sigmoid()
        return Around(gain, axis * (gain * (1 + axis.square().sum(0)).rsqrt()))

    def sound(self, mid: Tensor, side: Tensor) -> Tensor:
        level, in_phase, quadrature = self.null
        own_mid, own_side, real, imaginary = spread(
            torch.stack([self.gain - in_phase, self.gain + in_phase, level, quadrature]))
        to_mid, to_side = torch.complex(real, -imaginary), torch.complex(real, imaginary)
        return synthesise(torch.stack([own_mid * mid - to_mid * side, own_side * side - to_side * mid]))

    def passed(self, sound: Tensor) -> Tensor:
        """The power that passes of a sound, given as Stokes parameters."""
        return ((self.gain.square() + self.null.square().sum(0)) * sound[0]
                - 2 * self.gain * (self.null * sound[1:]).sum(0))
