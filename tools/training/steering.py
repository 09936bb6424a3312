"""The filters that a network's outputs stand for, as in the engine's kernels.

A network makes no sound. It only weighs directions that were measured, so the worst that it can do
is to misplace sound. Filters work on the mid and side signals, (L + R) / 2 and (L - R) / 2.
"""

from typing import NamedTuple

import torch
from features import BACKGROUND, FAST, NOW
from spectra import spread, synthesise
from torch import Tensor

SPEECH_OUTPUTS, UPMIX_OUTPUTS = 5, 13
LEAST_SIDE = 0.03  # bounds the weight of the side signal to about 4
MOST_CENTRE_LEAK = 2  # cancels a source at 16 degrees or more


class Speech(NamedTuple):
    """mask * (mid - leak * side), where `leak` is what other sources put into the mid signal."""

    mask: Tensor
    leak: Tensor  # real and imaginary parts

    @staticmethod
    def steered(outputs: Tensor, directions: Tensor) -> "Speech":
        level, in_phase, quadrature = directions[NOW:BACKGROUND].unbind(1)
        weights = (outputs[1:] + 0.2) / (1 + LEAST_SIDE - in_phase)
        leak = torch.stack([(weights * level).sum(0), -(weights * quadrature).sum(0)])
        return Speech(outputs[0].sigmoid(), leak)

    def sound(self, mid: Tensor, side: Tensor) -> Tensor:
        real, imaginary = spread(self.mask * self.leak)
        return synthesise(spread(self.mask) * mid - torch.complex(real, imaginary) * side)


class Centre(NamedTuple):
    """The centre gets sin(angle) * (mid - leak * side), and the front pair keeps cos(angle) of that."""

    angle: Tensor
    leak: Tensor

    @staticmethod
    def steered(outputs: Tensor, directions: Tensor) -> "Centre":
        level, in_phase, _ = directions[FAST:].unbind(1)
        leak = ((outputs[9:] + 0.25) * (level / (1 + LEAST_SIDE - in_phase))).sum(0)
        # The square of this angle's sine is the sigmoid of the output.
        angle = (outputs[0].clamp(-30, 30) / 2).exp().atan()
        return Centre(angle, leak * (1 + (leak / MOST_CENTRE_LEAK).square()).rsqrt())

    def passed(self, sound: Tensor) -> Tensor:
        """The power that the centre gets of a sound, given as Stokes parameters."""
        mid, side = sound[0] + sound[2], sound[0] - sound[2]
        return self.angle.sin().square() * (mid + self.leak * (self.leak * side - 2 * sound[1])).relu() / 2

    def left_in_pair(self, mid: Tensor, side: Tensor) -> Tensor:
        """The front pair's mid signal"""
        kept = self.angle.cos()
        return synthesise(spread(kept) * mid + spread((1 - kept) * self.leak) * side)


class Around(NamedTuple):
    """The Hermitian filter gain I - null.sigma, which is weakest along the direction `null`."""

    gain: Tensor
    null: Tensor  # level, in phase, quadrature

    @staticmethod
    def steered(outputs: Tensor, directions: Tensor, wetness: Tensor) -> "Around":
        axis = ((2 * outputs[3:9, None] + 0.5) * directions).sum(0)
        axis = axis + torch.tensor([0.0, 1, 0])[:, None, None] * outputs[2]
        gain = wetness * outputs[1].sigmoid()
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
