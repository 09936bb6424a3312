"""Generated sources, and ways to place and colour them. All audio is channels x frames."""

import subprocess
import tempfile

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


def drift(rng: Generator, hertz: float) -> Floats:
    """Noise of unit RMS that changes about so many times a second."""
    knots = white(rng, int(hertz * FRAMES / RATE) + 2)
    return np.interp(np.arange(FRAMES) * hertz / RATE, np.arange(len(knots)), knots).astype(np.float32)


def singer(rng: Generator) -> Floats:
    """Held notes with more or less vibrato, jitter and breath, through formants that change with the notes."""
    time = np.arange(FRAMES) / RATE
    note = (time / between(rng, 0.25, 3) + 0.3 * np.sin(rng.uniform(1, 4) * time)).astype(int).clip(0)

    def glide(values: Floats, step: float = 1e-3) -> Floats:
        smooth: Floats = signal.lfilter([step], [1, step - 1], values[note], zi=[values[0]])[0]
        return smooth

    count = note.max() + 1
    vibrato = between(rng, 0.03, 1.2) * np.sin(2 * np.pi * rng.uniform(4.5, 6.5) * time)
    jitter = between(rng, 0.01, 0.25) * drift(rng, 6) + between(rng, 0.01, 0.15) * drift(rng, 90)
    tune = glide(rng.integers(-4, 5, count).astype(np.float32), between(rng, 2e-4, 2e-3))
    pitch = between(rng, 100, 600) * 2 ** ((tune + vibrato + jitter) / 12)
    source = signal.sawtooth(2 * np.pi * np.cumsum(pitch) / RATE).astype(np.float32)
    source += between(rng, 0.002, 0.1) * white(rng, FRAMES)
    softness = (1 + (HERTZ / 500) ** 2) ** -rng.uniform(-0.3, 1.2)  # A soft high note is nearly a sine.
    vowel = rng.integers(4, size=count)  # The fourth is a breath.
    sung = 1e-3 * white(rng, FRAMES)
    for index in range(3):
        formants = (between(rng, 300, 850), between(rng, 850, 2300), between(rng, 2400, 3400))
        response = sum(1 / (1 + ((HERTZ - hertz) / (60 + hertz / 15)) ** 2) for hertz in formants)
        sung += glide((vowel == index).astype(np.float32)) * filtered(source, softness * (0.03 + np.asarray(response)))
    return unit(sung * np.exp(rng.uniform(0, 0.3) * drift(rng, 4)))


def synthesiser(rng: Generator) -> Floats:
    """Overlapping notes of exact harmonics, which no sampled instrument has."""
    time = np.arange(int(between(rng, 0.3, 1.5) * RATE), dtype=np.float32) / RATE
    home, beat, brightness = between(rng, 70, 700), between(rng, 0.12, 0.7), rng.uniform(0.6, 2)
    attack, decay = between(rng, 0.001, 0.05), between(rng, 0.5, 12)
    envelope = np.minimum(np.minimum(time, time[::-1]) / attack, 1) * np.exp(-decay * time)
    phases = np.arange(2048) * 2 * np.pi / 2048
    tune, start = np.zeros(FRAMES + len(time), np.float32), 0
    while start < FRAMES:
        pitch = home * 2 ** (rng.integers(-8, 9) / 12)
        harmonics = np.arange(1, min(12000 / pitch, 30))[:, None]
        cycle = (np.sin(harmonics * phases + rng.uniform(0, 7, harmonics.shape)) / harmonics**brightness).sum(0)
        tune[start:start + len(time)] += envelope * np.interp(2 * np.pi * pitch * time, phases, cycle, period=2 * np.pi)
        start += int(beat * rng.choice([1, 1, 2]) * RATE)
    return unit(tune[:FRAMES])


def chirps(rng: Generator) -> Floats:
    """Birdsong: short glides of one partial."""
    phase = np.arange(FRAMES) / RATE / between(rng, 0.08, 0.5)
    call, way = phase.astype(int), phase % 1
    starts, ends = between(rng, 2000, 7000) * rng.uniform(0.6, 1.4, (2, call[-1] + 1))[:, call]
    envelope = np.sin(np.pi * np.minimum(way * rng.uniform(1, 2.5), 1)) ** 2
    return unit(envelope * np.sin(2 * np.pi * np.cumsum(starts + way * (ends - starts)) / RATE))


def second_take(rng: Generator, mono: Floats) -> Floats:
    """The same part again, a little late, and never quite in time or in tune."""
    frames = np.arange(FRAMES)
    lateness = rng.uniform(400, 1600) + between(rng, 20, 200) * drift(rng, 1.5)
    return np.interp(frames - lateness, frames, mono).astype(np.float32)


def production(rng: Generator, mono: Floats) -> Floats:
    """What a studio puts beside a voice, apart from reverberation: doubles, and echoes from side to side."""
    effects = np.zeros((2, FRAMES), np.float32)
    if rng.random() < 0.4:
        width, gain = rng.uniform(0.4, 1), decibels(rng, -20, -9)
        effects += sum(gain * panned(second_take(rng, mono), side * width) for side in (-1, 1))
    if rng.random() < 0.4:
        delay, gain = int(between(rng, 0.08, 0.45) * RATE), decibels(rng, -22, -11)
        for echo in range(1, 5):
            effects[echo % 2, echo * delay:] += gain * 0.6 ** (echo - 1) * mono[:-echo * delay]
    return effects


def matrix_surround(rng: Generator, rears: Floats) -> Floats:
    """Two surround channels as Pro Logic II puts them into stereo, or one as Dolby Surround does."""
    if rng.random() < 0.5:
        return unit(np.stack([-rears[0], rears[0]]))
    return unit(np.array([[-0.866, -0.5], [0.5, 0.866]]) @ rears)


def coded(rng: Generator, stereo: Floats) -> Floats:
    """After a lossy codec at a low bit rate, where it keeps little more of the treble than each side's level."""
    codec, suffix, least, most = [("libopus", "opus", 20, 64), ("libopus", "opus", 20, 64),
                                  ("aac", "m4a", 40, 96), ("libmp3lame", "mp3", 64, 112)][rng.integers(4)]
    ffmpeg, raw = ["ffmpeg", "-v", "error"], ["-f", "f32le", "-ar", str(RATE), "-ac", "2"]
    with tempfile.TemporaryDirectory() as folder:
        file = f"{folder}/coded.{suffix}"
        subprocess.run([*ffmpeg, *raw, "-i", "-", "-c:a", codec, "-b:a", f"{between(rng, least, most):.0f}k", file],
                       input=(0.03 * unit(stereo)).T.tobytes(), check=True)
        samples = subprocess.run([*ffmpeg, "-i", file, *raw, "-"], input=b"", stdout=subprocess.PIPE, check=True).stdout
    return np.frombuffer(samples, np.float32).reshape(-1, 2).T[:, :FRAMES] * float(stereo.std() / 0.03)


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
