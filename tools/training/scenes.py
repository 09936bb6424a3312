"""Stereo scenes whose parts are known, and the examples that a network learns from."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np
import torch
from features import describe
from numpy.random import Generator
from scipy import fft
from sounds import (FRAMES, HERTZ, aside, between, bursts, coloured, decibels, noise, panned, pick, reverberation,
                    singer, white)
from spectra import BLOCK, HEARD_BINS, RATE, Floats, Spectra, analyse, pooled, stokes, synthesise
from stock import Stock, unit
from torch import Tensor

SILENCE = np.zeros((2, FRAMES), np.float32)
SCENE_LEVEL = 0.03  # RMS


class Kind(IntEnum):
    BAND = 0  # dry sources in a room
    DRY = 1  # Nothing belongs behind.
    STEADY = 2  # rain, applause and noise
    RECORDING = 3  # real music, whose parts are unknown
    SPEECH = 4  # for the speech network


class Scene(NamedTuple):
    kind: Kind
    centred: Floats = SILENCE  # what belongs in the centre, or is speech
    aside: Floats = SILENCE  # other dry sound
    room: Floats = SILENCE  # ambience, or a recording
    has_lead: bool = False  # `centred` is a voice or a soloist, for the upmixer to learn from both polarities


def voice(rng: Generator, stock: Stock) -> Floats:
    return coloured(rng, pick(rng, stock.talkers)) if rng.random() < 0.55 else singer(rng)


def band(rng: Generator, stock: Stock, is_voice: bool) -> Scene:
    lead = voice(rng, stock) if is_voice else pick(rng, stock.players)
    others = [decibels(rng, -9, 1) * pick(rng, stock.players) for _ in range(rng.choice([0, 1, 2, 2, 2, 2, 3, 5]))]
    centred, rest = SILENCE, sum((aside(rng, player) for player in others), SILENCE)
    if rng.random() < (0.9 if is_voice else 0.5):
        centred = panned(lead, rng.normal(0, 0.03) if rng.random() < 0.3 else 0)
    else:
        rest = rest + aside(rng, lead)
    room = reverberation(rng, sum(others, lead)) * float((centred + rest).std())
    has_lead = centred is not SILENCE  # A held note does not tell a singer from a flute.
    if rng.random() < 0.08:
        return Scene(Kind.DRY, centred, rest, room * decibels(rng, -50, -25), has_lead)
    return Scene(Kind.BAND, centred, rest, room * decibels(rng, -15, -4), has_lead)


def doubled(rng: Generator, stock: Stock) -> Scene:
    """Two takes of one part, often distorted, at the far left and right: unrelated, yet direct sound."""
    part, frames = pick(rng, stock.players), np.arange(FRAMES)
    other = np.interp(frames * rng.uniform(1.001, 1.004) - rng.uniform(200, 1500), frames, part)
    takes = np.stack([part, other if rng.random() < 0.7 else pick(rng, stock.players)])
    takes = unit(np.tanh(0.3 * decibels(rng, -6, 26) * takes))
    centred = panned(pick(rng, stock.players), 0) * decibels(rng, -9, 0) if rng.random() < 0.5 else SILENCE
    return Scene(Kind.DRY, centred, takes, reverberation(rng, takes.sum(0)) * decibels(rng, -35, -18))


def spaced(rng: Generator, stock: Stock) -> Scene:
    """One dry source before spaced microphones."""
    mono = voice(rng, stock) if rng.random() < 0.7 else pick(rng, stock.players)
    return Scene(Kind.DRY, aside=panned(mono, rng.uniform(-0.3, 0.3), int(rng.choice([-1, 1]) * rng.integers(6, 48))))


def steady(rng: Generator) -> Scene:
    if rng.random() < 0.3:
        rate, places = between(rng, 15, 200), np.linspace(-1, 1, 6)
        crowd = sum((panned(bursts(rng, rate), place, int(rng.integers(-200, 200))) for place in places), SILENCE)
        return Scene(Kind.STEADY, room=crowd)
    source = aside(rng, noise(rng, 1)[0]) * decibels(rng, -6, 14) if rng.random() < 0.7 else SILENCE
    return Scene(Kind.STEADY, aside=source, room=noise(rng, 2))


def clicks(rng: Generator) -> Scene:
    return Scene(Kind.BAND, aside=aside(rng, bursts(rng, between(rng, 1, 6))),
                 room=noise(rng, 2) * decibels(rng, -14, -2))


def recording(rng: Generator, stock: Stock) -> Scene:
    """Known sources on top keep the network from treating real music by rules of its own."""
    sung = rng.random() < 0.4
    centred = panned(voice(rng, stock), 0) * decibels(rng, -3, 8) if sung else SILENCE
    player = aside(rng, pick(rng, stock.players)) * decibels(rng, -6, 3) if rng.random() < 0.25 else SILENCE
    left, right = pick(rng, stock.recordings)
    side = (left - right) * (decibels(rng, -9, 0) if rng.random() < 0.4 else 1)  # A narrow orchestra is no soloist.
    return Scene(Kind.RECORDING, centred, player, unit(np.stack([left + right + side, left + right - side])), sung)


def unaltered_scene(rng: Generator, stock: Stock) -> Scene:
    draw = rng.random()
    if draw < 0.46:
        return band(rng, stock, rng.random() < 0.72)
    if draw < 0.69:
        return recording(rng, stock)
    if draw < 0.84:
        return steady(rng)
    if draw < 0.935:
        return doubled(rng, stock)
    return spaced(rng, stock) if draw < 0.98 else clicks(rng)


def upmix_scene(rng: Generator, stock: Stock) -> Scene:
    """Some are made far brighter, and some lose their bass or their treble. The network would not
    know otherwise what to do with hiss, with an empty band, or at a low rate."""
    scene = unaltered_scene(rng, stock)
    brighter, no_bass, no_treble = rng.random(3) < (0.4 if scene.kind == Kind.STEADY else 0.1)
    if not (brighter or no_bass or no_treble):
        return scene
    tilt = (1 + HERTZ / 200) ** (brighter * rng.uniform(0.2, 0.9))
    tilt *= (HERTZ >= no_bass * between(rng, 40, 200)) & (HERTZ <= (between(rng, 3500, 16000) if no_treble else RATE))
    centred, others, room = (fft.irfft(fft.rfft(part) * tilt) if part.any() else part
                             for part in (scene.centred, scene.aside, scene.room))
    return scene._replace(centred=centred, aside=others, room=room)


def speech_scene(rng: Generator, stock: Stock) -> Scene:
    """A talker over music and effects. One in four is mono, as a film's centre channel is."""
    draw = rng.random()
    if draw < 0.55:
        rest = pick(rng, stock.recordings)
    elif draw < 0.88:
        parts = band(rng, stock, False)
        rest = unit(parts.centred + parts.aside + parts.room)
        if rng.random() < 0.3:
            rest = np.tanh(rest * decibels(rng, -6, 15))
    else:
        rest = steady(rng).room if rng.random() < 0.7 else panned(np.sin(
            np.arange(FRAMES) * 2 * np.pi * between(rng, 50, 4000) / RATE).astype(np.float32), 0)
    rest = unit(rest)
    if rng.random() < 0.25:
        rest = rest + panned(pick(rng, stock.effects), rng.normal(0, 0.3)) * decibels(rng, -10, 5)
    rest = coloured(rng, rest)
    if is_mono := rng.random() < 0.25:
        rest = unit(panned(rest[0] + rest[1], 0))
    if rng.random() < 0.22:
        return Scene(Kind.SPEECH, room=rest)
    talker = coloured(rng, pick(rng, stock.talkers))
    speech = unit(panned(talker, rng.normal(0, 0.06) if rng.random() < 0.2 and not is_mono else 0))
    if rng.random() < 0.25:
        hall = reverberation(rng, talker) * decibels(rng, -25, -10)
        speech = speech + (panned(hall[0], 0) if is_mono else hall)
    loudness = decibels(rng, -8, 6) if rng.random() < 0.88 else decibels(rng, -60, -8)
    return Scene(Kind.SPEECH, speech, room=rest * loudness)


class Example(NamedTuple):
    """The last axis but one of each tensor is time, in hops; for `features` it is the first."""

    features: Tensor
    directions: Tensor
    wetness: Tensor
    spectra: Tensor  # mid and side, real and imaginary parts interleaved
    centred: Tensor  # the mid signal of that part, as synthesised
    centred_power: Tensor
    room: Tensor  # its mid and side, as synthesised
    dry: Tensor  # Stokes parameters of all but the room
    whole: Tensor  # those of the mix
    kind: Tensor
    has_lead: Tensor

    def excerpt(self, start: int, hops: int) -> "Example":
        timed = (part[..., start:start + hops, :].float() for part in self[1:-2])
        return Example._make([self.features[start:start + hops].float(), *timed, self.kind, self.has_lead])


def mid_and_side(spectra: Spectra) -> Tensor:
    left, right = torch.from_numpy(spectra[..., :HEARD_BINS])
    return torch.stack([left + right, left - right]) / 2


def example_of(scene: Scene, rng: Generator) -> Example:
    scale = SCENE_LEVEL / float(scene.centred.var() + (scene.aside + scene.room).var() + 1e-18) ** 0.5
    # Codecs and low sample rates cut the treble, and 16-bit samples bring a floor of noise.
    band_limit = np.arange(BLOCK // 2) < rng.choice([170, 340, 470, 680, 850, 1024], p=[.02, .03, .05, .3, .3, .3])
    floor = white(rng, 2, FRAMES) * decibels(rng, -100, -55) if rng.random() < 0.3 else SILENCE
    centred, others, room = (analyse(scale * part) * band_limit if part.any() else analyse(SILENCE[:, :640]) * 0
                             for part in (scene.centred, scene.aside, scene.room + floor))
    whole = centred + others + room
    centred, room = (np.broadcast_to(part, whole.shape).copy() for part in (centred, room))
    described = describe(whole)
    heard = torch.view_as_real(mid_and_side(whole)).flatten(-2)
    for_upmixer = scene.kind != Kind.SPEECH
    unused = torch.zeros(0, 0)
    return Example(
        torch.from_numpy(described.features).half(),
        torch.from_numpy(described.directions).half(),
        torch.from_numpy(described.wetness).half(),
        heard.half(),
        synthesise(mid_and_side(centred)[0]).half(),
        torch.from_numpy(pooled(stokes(centred)[0])) if for_upmixer else unused,
        synthesise(mid_and_side(room)).half() if for_upmixer else unused,
        torch.from_numpy(pooled(stokes(whole - room))) if for_upmixer else unused,
        torch.from_numpy(pooled(stokes(whole))) if for_upmixer else unused,
        torch.tensor(int(scene.kind)),
        torch.tensor(scene.has_lead),
    )
