"""Stereo scenes whose parts are known."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import fft
from sounds import (FRAMES, HERTZ, aside, between, bursts, chirps, coded, coloured, decibels, drift, matrix_surround,
                    noise, panned, pick, production, reverberation, second_take, singer, synthesiser)
from spectra import RATE, Floats
from stock import Stock, unit

SILENCE = np.zeros((2, FRAMES), np.float32)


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
    voice_over: Floats = SILENCE  # The scene is heard with this and without it, and should play alike.


def voice(rng: Generator, stock: Stock) -> Floats:
    return coloured(rng, pick(rng, stock.talkers)) if rng.random() < 0.55 else singer(rng)


def instrument(rng: Generator, stock: Stock) -> Floats:
    return synthesiser(rng) if rng.random() < 0.17 else pick(rng, stock.players)


def player(rng: Generator, stock: Stock) -> Floats:
    """Some are a whole piece in mono, so that real music does not tell the network what is dry."""
    return unit(pick(rng, stock.recordings)[0]) if rng.random() < 0.1 else instrument(rng, stock)


def band(rng: Generator, stock: Stock, is_voice: bool) -> Scene:
    lead = voice(rng, stock) if is_voice else pick(rng, stock.players)
    others = [decibels(rng, -8, 1) * player(rng, stock) for _ in range(rng.choice([0, 1, 2, 2, 2, 2, 3, 3, 5]))]
    centred, rest = SILENCE, sum((aside(rng, other) for other in others), SILENCE)
    if rng.random() < (0.9 if is_voice else 0.5):
        centred = panned(lead, rng.normal(0, 0.03) if rng.random() < 0.3 else 0)
    else:
        rest = rest + aside(rng, lead)
    if is_voice and rng.random() < 0.2:
        rest = rest + production(rng, lead)
    room = reverberation(rng, sum(others, lead)) * float((centred + rest).std())
    if rng.random() < 0.08:
        return Scene(Kind.DRY, centred, rest, room * decibels(rng, -50, -25))
    return Scene(Kind.BAND, centred, rest, room * decibels(rng, -15, -4))


def doubled(rng: Generator, stock: Stock) -> Scene:
    """Two takes of one part, often distorted, at the far left and right: unrelated, yet direct sound."""
    part, frames = instrument(rng, stock), np.arange(FRAMES)
    other = np.interp(frames * (1 + between(rng, 1e-4, 0.02)), frames, second_take(rng, part))
    takes = np.stack([part, other if rng.random() < 0.7 else instrument(rng, stock)])
    takes = unit(np.tanh(0.3 * decibels(rng, -6, 30) * takes))
    centred = panned(pick(rng, stock.players), 0) * decibels(rng, -9, 0) if rng.random() < 0.5 else SILENCE
    return Scene(Kind.DRY, centred, coloured(rng, takes), reverberation(rng, takes.sum(0)) * decibels(rng, -35, -18))


def spaced(rng: Generator, mono: Floats) -> Floats:
    """A dry source before spaced microphones."""
    return panned(mono, rng.uniform(-0.3, 0.3), int(rng.choice([-1, 1]) * rng.integers(6, 48)))


def streamed(rng: Generator, stock: Stock) -> Scene:
    """A codec's artefacts are incoherent, and some are in anti-phase, but they are no ambience."""
    centred = panned(voice(rng, stock), 0) if rng.random() < 0.8 else SILENCE
    sources = (chirps(rng) if rng.random() < 0.5 else pick(rng, stock.players) for _ in range(rng.integers(1, 3)))
    rest = sum((decibels(rng, -12, 0) * (spaced if rng.random() < 0.6 else aside)(rng, mono) for mono in sources),
               SILENCE)
    return Scene(Kind.DRY, aside=coded(rng, centred + rest))


def steady(rng: Generator) -> Scene:
    draw = rng.random()
    if draw < 0.25:
        rate, places = between(rng, 15, 200), np.linspace(-1, 1, 6)
        crowd = sum((panned(bursts(rng, rate), place, int(rng.integers(-200, 200))) for place in places), SILENCE)
        return Scene(Kind.STEADY, room=crowd)
    if draw < 0.32:
        return Scene(Kind.STEADY, room=noise(rng, 2) + decibels(rng, -6, 12) * matrix_surround(rng, noise(rng, 2)))
    source = panned(noise(rng, 1)[0], rng.uniform(-0.6, 0.6)) if draw < 0.6 else aside(rng, noise(rng, 1)[0])
    return Scene(Kind.STEADY, aside=source * decibels(rng, -6, 14) if draw < 0.8 else SILENCE, room=noise(rng, 2))


def outdoors(rng: Generator, stock: Stock) -> Scene:
    """Wind or surf that comes and goes, more or less alike on the two sides, with distant events."""
    surf = noise(rng, 2) + decibels(rng, -15, 5) * noise(rng, 1)
    ambience = unit(surf * np.exp(rng.uniform(0.1, 0.8) * drift(rng, between(rng, 0.5, 4))))
    for _ in range(rng.integers(4)):
        event = chirps(rng) if rng.random() < 0.6 else pick(rng, stock.effects)
        ambience += decibels(rng, -12, 6) * (spaced(rng, event) + decibels(rng, -12, 3) * reverberation(rng, event))
    return Scene(Kind.RECORDING, room=ambience)


def hall(rng: Generator, stock: Stock) -> Scene:
    """Players or an audience, far from a pair of microphones that has more mid than side in all that it hears."""
    sources = [pick(rng, stock.players) for _ in range(rng.integers(2, 7))]
    if rng.random() < 0.3:
        sources = [pick(rng, stock.recordings)[0]]
    if rng.random() < 0.35:
        sources += [bursts(rng, between(rng, 30, 400)) * decibels(rng, -10, 15), pick(rng, stock.talkers)]
    stage = unit(sum((panned(source, rng.uniform(-0.6, 0.6)) for source in sources), SILENCE))
    mid, side = reverberation(rng, sum(sources[1:], sources[0]))
    side *= decibels(rng, -8, -3)
    return Scene(Kind.RECORDING, aside=stage * decibels(rng, -15, -2), room=unit(np.stack([mid + side, mid - side])))


def clicks(rng: Generator) -> Scene:
    return Scene(Kind.BAND, aside=aside(rng, bursts(rng, between(rng, 1, 6))),
                 room=noise(rng, 2) * decibels(rng, -14, -2))


def recording(rng: Generator, stock: Stock) -> Scene:
    """Known sources on top keep the network from treating real music by rules of its own."""
    left, right = pick(rng, stock.recordings)
    side = (left - right) * (decibels(rng, -9, 3) if rng.random() < 0.4 else 1)
    music = unit(np.stack([left + right + side, left + right - side]))
    if rng.random() < 0.58:
        guest = aside(rng, player(rng, stock)) * decibels(rng, -6, 3) if rng.random() < 0.4 else SILENCE
        return Scene(Kind.RECORDING, aside=guest, room=music)
    lead = voice(rng, stock) * decibels(rng, -1, 9)
    plate = reverberation(rng, lead) * float(lead.std()) * decibels(rng, -25, -11)
    return Scene(Kind.RECORDING, panned(lead, 0), production(rng, lead), music + plate)


def unaltered_scene(rng: Generator, stock: Stock) -> Scene:
    makers = {
        lambda: band(rng, stock, rng.random() < 0.72): 0.37,
        lambda: recording(rng, stock): 0.21,
        lambda: steady(rng): 0.14,
        lambda: doubled(rng, stock): 0.06,
        lambda: hall(rng, stock): 0.06,
        lambda: outdoors(rng, stock): 0.05,
        lambda: streamed(rng, stock): 0.05,
        lambda: Scene(Kind.DRY, aside=spaced(rng, voice(rng, stock) if rng.random() < 0.7
                                             else pick(rng, stock.players))): 0.04,
        lambda: clicks(rng): 0.02,
    }
    return list(makers)[rng.choice(len(makers), p=list(makers.values()))]()


def with_voice_over(rng: Generator, stock: Stock, scene: Scene) -> Scene:
    """The voice begins when the scene has been heard alone for a while, and mostly ends before it."""
    seconds = np.arange(FRAMES, dtype=np.float32) / RATE
    start, stop = rng.uniform(0.3, 1.8), rng.uniform(2.6, 4.2)
    spoken = coloured(rng, pick(rng, stock.talkers)) if rng.random() < 0.8 else singer(rng)
    level = float((scene.centred + scene.aside + scene.room).std()) * decibels(rng, 3, 20)
    return scene._replace(voice_over=level * panned(spoken * np.clip(30 * np.minimum(seconds - start, stop - seconds),
                                                                     0, 1), 0))


def upmix_scene(rng: Generator, stock: Stock) -> Scene:
    """Some are made far brighter, and some lose their bass or their treble. The network would not
    know otherwise what to do with hiss, with an empty band, or at a low rate."""
    scene = unaltered_scene(rng, stock)
    if not scene.centred.any() and rng.random() < (0.3 if scene.kind == Kind.DRY else 0.65):
        scene = with_voice_over(rng, stock, scene)
    brighter, no_bass, no_treble = rng.random(3) < (0.4 if scene.kind == Kind.STEADY else 0.1)
    if not (brighter or no_bass or no_treble):
        return scene
    tilt = (1 + HERTZ / 200) ** (brighter * rng.uniform(0.2, 0.9))
    tilt *= (HERTZ >= no_bass * between(rng, 40, 200)) & (HERTZ <= (between(rng, 3500, 16000) if no_treble else RATE))
    return Scene(scene.kind, *(fft.irfft(fft.rfft(part) * tilt) if part.any() else part for part in scene[1:]))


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
    if rng.random() < 0.2:
        rest = rest + panned(instrument(rng, stock), 0) * decibels(rng, -8, 2)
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
