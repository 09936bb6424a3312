"""Generated sources, and ways to place and colour them. All audio is channels x frames."""

import numpy as np
from numpy.random import Generator
from scipy import fft, signal
from spectra import HOP, RATE, Floats
from stock import unit

HOPS = 320
FRAMES = HOPS * HOP
HERTZ = fft.rfftfreq(FRAMES, 1 / RATE).astype(np.float32)


def decibels(rng: Generator, low: float, high: float) -> float:
    return float(10 ** (rng.uniform(low, high) / 20))


def between(rng: Generator, low: float, high: float) -> float:
    """Evenly on a logarithmic scale."""
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def white(rng: Generator, *shape: int) -> Floats:
    return rng.standard_normal(shape, np.float32)


def filtered(audio: Floats, response: Floats) -> Floats:
    return unit(fft.irfft(fft.rfft(audio) * response.astype(np.float32)))


def coloured(rng: Generator, audio: Floats) -> Floats:
    """Another microphone, or another mixing desk."""
    corners = np.log([50, 120, 300, 800, 2000, 5000, 12000])
    gains = rng.normal(0, 3, 7) + rng.normal(0.3, 1.2) * np.arange(7)
    return filtered(audio, 10 ** (np.interp(np.log(HERTZ + 1), corners, gains) / 20))


def pick(rng: Generator, clips: Floats) -> Floats:
    start = rng.integers(clips.shape[-1] - FRAMES)
    return unit(clips[rng.integers(len(clips)), ..., start:start + FRAMES].astype(np.float32))


def panned(mono: Floats, position: float, delay: int = 0) -> Floats:
    """A position is (gL - gR) / (gL + gR)."""
    scale = float((2 + 2 * position**2) ** -0.5)
    return np.stack([scale * (1 + position) * mono, scale * (1 - position) * np.roll(mono, delay)])


def aside(rng: Generator, mono: Floats) -> Floats:
    position = float(rng.choice([-1, 1]) * min(rng.uniform(0.2, 1.15), 1))
    return panned(mono, position, int(rng.integers(-45, 45)) if rng.random() < 0.12 else 0)


def noise(rng: Generator, channels: int) -> Floats:
    return filtered(white(rng, channels, FRAMES), (HERTZ + between(rng, 30, 600)) ** rng.uniform(-0.8, -0.1))


def bursts(rng: Generator, per_second: float) -> Floats:
    """Clicks if they are few, and rain or applause if they are many."""
    strikes = (rng.random(FRAMES) < per_second / RATE) * rng.uniform(0.4, 1, FRAMES)
    strikes[rng.integers(FRAMES // 2, FRAMES)] = 1
    envelope = signal.lfilter([1], [1, -np.exp(-1 / between(rng, 30, 400))], strikes)
    return coloured(rng, unit(envelope * white(rng, FRAMES)))


def singer(rng: Generator) -> Floats:
    """Held notes with more or less vibrato, through formants that change with the notes."""
    time = np.arange(FRAMES) / RATE
    note = (time / between(rng, 0.3, 2.5) + 0.3 * np.sin(rng.uniform(1, 4) * time)).astype(int).clip(0)

    def glide(values: Floats) -> Floats:
        smooth: Floats = signal.lfilter([1e-3], [1, 1e-3 - 1], values[note], zi=[values[0]])[0]
        return smooth

    count = note.max() + 1
    vibrato = between(rng, 0.03, 1) * np.sin(2 * np.pi * rng.uniform(4.5, 6.5) * time)
    pitch = between(rng, 100, 600) * 2 ** ((glide(rng.integers(-4, 5, count).astype(np.float32)) + vibrato) / 12)
    source = signal.sawtooth(2 * np.pi * np.cumsum(pitch) / RATE).astype(np.float32)
    source += between(rng, 0.002, 0.04) * white(rng, FRAMES)
    softness = (1 + (HERTZ / 500) ** 2) ** -rng.uniform(0, 1.2)  # A soft high note is nearly a sine.
    vowel = rng.integers(4, size=count)  # The fourth is a breath.
    sung = 1e-3 * white(rng, FRAMES)
    for index in range(3):
        formants = (between(rng, 300, 850), between(rng, 850, 2300), between(rng, 2400, 3400))
        response = sum(1 / (1 + ((HERTZ - hertz) / (60 + hertz / 15)) ** 2) for hertz in formants)
        sung += glide((vowel == index).astype(np.float32)) * filtered(source, softness * (0.03 + np.asarray(response)))
    return unit(sung)


def reverberation(rng: Generator, mono: Floats) -> Floats:
    """Reflections that thicken and die away, the treble first, as some pair of microphones hears them."""
    seconds = between(rng, 0.2, 3)
    time = np.arange(int(min(seconds, 1.8) * RATE), dtype=np.float32) / RATE
    density = np.minimum((time / between(rng, 0.02, 0.25)) ** 2 + 0.003, 1)
    echoes = white(rng, 2, len(time)) * (rng.random((2, len(time))) < density) / np.sqrt(density)
    low = signal.lfilter(*signal.butter(1, between(rng, 600, 6000), fs=RATE), echoes)
    tail = low * 1e-3 ** (time / seconds) + rng.uniform(0.3, 1) * (echoes - low) * 1e-3 ** (2 * time / seconds)
    if rng.random() < 0.5:  # Close microphones agree in the bass, and coincident ones everywhere.
        side = signal.lfilter(*signal.butter(1, between(rng, 30, 600), "high", fs=RATE), tail[1])
        side *= decibels(rng, -5, 1)
        tail = np.stack([tail[0] + side, tail[0] - side])
    tail[:, : int(rng.uniform(0.01, 0.04) * RATE)] = 0
    return unit(signal.fftconvolve(mono[None], tail.astype(np.float32), axes=1)[:, :FRAMES])
