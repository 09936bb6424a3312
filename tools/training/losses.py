"""What the networks are asked for. Their filters are heard through the engine's own synthesis.

Each term is the logarithm of a power ratio, so a weight is what a decibel of it is worth against a
decibel of the others. The small constant in each says where more stops mattering.
"""

from typing import NamedTuple

import torch
from features import MEDIUM
from scenes import SCENE_LEVEL, Example, Kind
from spectra import CELL_STARTS, HEARD_BINS
from steering import Around, Centre
from torch import Tensor, log

Figures = dict[str, Tensor]


class Heard(NamedTuple):
    outputs: Tensor
    example: Example
    skip: int  # the first hops, which are not scored while the network's memory fills


ROOM_SHARE = 0.23  # of a room's power goes behind unharmed, at best
DIFFUSE_SHARE = 0.42  # A diffuse field is nearly as loud from behind as from the front.
INCOHERENT_SHARE = 0.78  # of what is incoherent in a recording goes behind
SETTLING_HOPS = 60
TINY = 1e-9

# A room's and a recording's shares are scaled by these, in total and in each band. Bass behind envelops
# nobody, and two surround channels of it cannot be told apart. A recording is mostly bass.
ROOM_BANDS = torch.tensor([0.95, 0.5, 1.1, 1.2, 1.2, 1.1, 1.0])
RECORDING_BANDS = torch.tensor([0.85, 0.22, 1.1, 1.2, 1.2, 1.1, 1.0])

BAND_EDGES = torch.tensor([12, 26, 52, 104, 208])  # in bins: octaves from 280 Hz
CELL_BANDS = torch.nn.functional.one_hot(torch.bucketize(torch.from_numpy(CELL_STARTS), BAND_EDGES)).float()
CELL_BANDS[CELL_STARTS >= HEARD_BINS] = 0
FIT_HOPS = 4  # A fixed filter is fitted to blocks this long.
FIT_BANDS = torch.nn.functional.one_hot(torch.bucketize(torch.arange(641) * 0.8, BAND_EDGES)).float()


def with_total(bands: Tensor) -> Tensor:
    return torch.cat([bands.sum(0, keepdim=True), bands])


def by_band(cells: Tensor) -> Tensor:
    """From hops x cells to the total, followed by each band's sum."""
    return with_total(cells.sum(0) @ CELL_BANDS) + TINY


def band_weights(power: Tensor) -> Tensor:
    """The total counts most; quiet bands count for more than their power, since they are heard."""
    weights = (power[1:] / power[0]) ** 0.4
    return torch.cat([torch.tensor([0.6]), 0.4 * weights / weights.sum()])


def fit(sound: Tensor, wanted: Tensor) -> tuple[Tensor, Tensor]:
    """The share of `wanted` that a fixed filter passes into `sound`, and the rest of `sound` over it."""
    got, want = (torch.view_as_real(torch.fft.rfft(part.reshape(2, -1, FIT_HOPS * part.shape[-1]))).flatten(-2)
                 for part in (sound, wanted))
    got_power, common, want_power = (product.sum(1).view(2, -1, 2).sum(-1)
                                     for product in (got * got, got * want, want * want))
    explained = common.relu().square() / (want_power + TINY)
    kept, total, whole = (with_total(power.sum(0) @ FIT_BANDS) + TINY for power in (explained, got_power, want_power))
    return kept / whole, (total - kept).clamp(min=0) / kept


def signals(example: Example, start: int, stop: int | None) -> tuple[Tensor, Tensor]:
    mid, side = torch.view_as_complex(example.spectra.unflatten(-1, (-1, 2)))[:, start:stop]
    return mid, side


def centre_sound(heard: Heard) -> Tensor:
    outputs, example, skip = heard
    centre = Centre.steered(outputs[:, skip:], example.directions[..., skip:, :])
    return centre.sound(*signals(example, skip, None))[1:]


def share(part: Tensor, whole: Tensor) -> Tensor:
    return part.square().sum() / whole.square().sum()


def is_silent(sound: Tensor) -> bool:
    return bool(sound.square().mean() < 1e-3 * SCENE_LEVEL**2)


def voice_loss(one: Tensor, inverted: Tensor, voice: Tensor, figures: Figures) -> Tensor:
    """A steered filter is not linear. What changes sign with the voice is the voice; the rest intrudes."""
    missed = voice - (one - inverted) / 2
    figures |= {"voice missed": share(missed, voice), "intrusion": share((one + inverted) / 2, voice)}
    consonants = share(missed.diff(), voice.diff())
    # The logarithm alone would give up a hard voice altogether, for a little less intrusion elsewhere.
    return (0.52 * log(figures["voice missed"] + 0.02) + 2 * figures["voice missed"]
            + 0.08 * log(consonants + 0.03) + 0.3 * log(figures["intrusion"] + 0.02))


def around_loss(heard: Heard, figures: Figures) -> Tensor:
    outputs, example, skip = heard
    # What goes around is the frame before, under the newest filter.
    around = Around.steered(outputs[:, skip:], example.directions[..., skip:, :], example.wetness[skip:])
    dry, whole = example.dry[:, skip - 1:-1], example.whole[:, skip - 1:-1]
    dry_power, voice = by_band(dry[0]), example.centred_power[skip - 1:-1]
    leak = by_band(around.passed(dry)) / dry_power
    if example.kind == Kind.DRY:
        figures["dry behind"] = leak[0]
        return 0.5 * band_weights(dry_power) @ log(leak + (2e-3 if example.room.square().mean() > 1e-8 else 2e-5))

    sound = around.sound(*signals(example, skip - 1, -1))[:, 1:]
    kept, spoilt = fit(sound, example.room[:, skip:-1])
    power = by_band(whole[0])
    weights = band_weights(power)
    leak = leak / (kept + 1e-3)
    voice_leak = (((around.gain - around.null[1]).square() + around.null[0].square() + around.null[2].square())
                  * voice).sum() / (voice.sum() + TINY) / (kept[0] + 1e-3)
    has_dry, has_voice = float(dry_power[0] > 1e-3 * power[0]), float(voice.sum() > 1e-3 * power[0])

    if example.kind == Kind.STEADY:
        envelopment = 2.5 * log((kept + 0.01) / DIFFUSE_SHARE).square()
        if skip < SETTLING_HOPS:  # It has only just begun, so the filter must still move.
            figures["new diffuse behind"] = kept[0]
            return 0.3 * weights @ envelopment
        weight = whole[0] / (whole[0].sum(0) + TINY)
        moving = Around(*(part - (part * weight).sum(-2, keepdim=True) for part in around))
        warble = by_band(moving.passed(whole)) / by_band(around.passed(whole))
        figures |= {"warble": warble[0], "diffuse behind": kept[0]}
        return weights @ (0.7 * log(warble + 1.5e-3) + 0.4 * has_dry * log(leak + 0.03) + envelopment)

    if example.kind == Kind.RECORDING:
        coherence = example.directions[MEDIUM, :, skip:].square().sum(0).sqrt()
        incoherent = by_band(whole[0] * (1 - coherence).relu()) / power
        level = (kept * (1 + spoilt) + 3e-3) / (INCOHERENT_SHARE * RECORDING_BANDS * incoherent + 3e-3)
        if has_dry:
            figures["over music"] = leak[0]
            return weights @ (0.3 * log(leak + 0.02) + 0.3 * log(spoilt + 0.15) + 0.6 * log(level).square())
        figures |= {"music level": level[0], "music spoilt": spoilt[0]}
        return weights @ (0.6 * log(spoilt + 0.15) + 1.2 * log(level).square())

    figures |= {"room behind": kept[0], "room spoilt": spoilt[0], "dry leak": leak[0]}
    if has_voice:
        figures["voice leak"] = voice_leak
    return (weights @ (0.55 * log(leak + 5e-3) + 0.65 * log(spoilt + 0.03)
                       + 0.7 * log((kept + 3e-3) / (ROOM_SHARE * ROOM_BANDS)).square())
            + 0.08 * has_voice * log(voice_leak + 5e-3))


def upmix_loss(heard: Heard, inverted: Heard | None) -> tuple[Tensor, Figures]:
    """`inverted` is the same scene with its lead's polarity reversed, if it has a lead."""
    figures: Figures = {}
    sound, wanted = centre_sound(heard), heard.example.centred[heard.skip + 1:]
    if is_silent(wanted):
        figures["false centre"] = sound.square().mean() / SCENE_LEVEL**2
        # A recording may have a soloist of its own in the middle.
        loss = 0.25 * log(figures["false centre"] + (0.1 if heard.example.kind == Kind.RECORDING else 0.02))
    elif inverted:
        loss = voice_loss(sound, centre_sound(inverted), wanted, figures)
    else:
        loss = 0.2 * log(share(sound - wanted, wanted) + 0.02)
    if heard.example.kind == Kind.RECORDING:
        figures = {name + " (music)": value for name, value in figures.items()}
    return loss + around_loss(heard, figures), figures


def speech_loss(heard: Heard, _inverted: Heard | None) -> tuple[Tensor, Figures]:
    sound, wanted = centre_sound(heard), heard.example.centred[heard.skip + 1:]
    if is_silent(wanted):
        false = sound.square().mean() / SCENE_LEVEL**2
        return 0.35 * log(false + 0.01), {"false speech": false}
    error, consonants = share(sound - wanted, wanted), share((sound - wanted).diff(), wanted.diff())
    return 0.75 * log(error + 0.01) + 0.25 * log(consonants + 0.02), {"error": error, "consonants": consonants}
