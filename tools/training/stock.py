"""Clips of speech, instruments, music and effects, from unpacked Debian packages."""

import ctypes
import zlib
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile
from numpy.random import Generator
from scipy import signal
from spectra import RATE, Floats

FRAMES = 6 * RATE
MUSIC_FOLDERS = ("games/warzone2100/music", "games/wesnoth", "scummvm/drascula", "games/singularity",
                 "hyperrogue/music", "games/colobot/music")


class Stock(NamedTuple):
    """Each is clips x FRAMES at unit RMS; the recordings have two channels."""

    talkers: Floats
    players: Floats
    effects: Floats
    recordings: Floats


def unit(audio: Floats) -> Floats:
    scaled: Floats = (audio / (audio.std() + 1e-9)).astype(np.float32)
    return scaled


def at_rate(audio: Floats, rate: float) -> Floats:
    resampled: Floats = signal.resample_poly(audio, RATE // 500, round(rate / 500), axis=-1)
    return resampled


def chosen(groups: dict[str, list[Path]], held_out: bool) -> list[list[Path]]:
    """One speaker or piece in six is kept for validation, by its name."""
    return [files for name, files in sorted(groups.items())
            if (zlib.crc32(name.encode()) % 6 == 0) == held_out]


def grouped(files: Iterable[Path], name_of: Callable[[Path], str]) -> dict[str, list[Path]]:
    groups: dict[str, list[Path]] = {}
    for file in sorted(files):
        groups.setdefault(name_of(file), []).append(file)
    return groups


def strung_together(files: list[Path], pause: float, rng: Generator) -> Floats:
    """Played faster or slower, one speaker stands for several."""
    speed = rng.uniform(0.78, 1.18)
    parts: list[Floats] = []
    while sum(map(len, parts)) < FRAMES:
        try:
            audio, rate = soundfile.read(files[rng.integers(len(files))], dtype="float32", always_2d=True)
        except RuntimeError:  # A few of the packages' files are damaged.
            continue
        loud = np.flatnonzero(np.abs(audio[:, 0]) > 0.03 * np.abs(audio).max(initial=0))
        if len(loud) > 500:
            parts.append(unit(at_rate(audio[max(loud[0] - 400, 0):loud[-1] + 800, 0], rate * speed)))
            parts.append(np.zeros(int(rng.exponential(pause) * RATE), np.float32))
    return unit(np.concatenate(parts)[:FRAMES])


def talkers(share: Path, count: int, held_out: bool, rng: Generator) -> list[Floats]:
    """Whole sentences with little treble, and words and syllables with all of it."""
    kinds = [
        grouped(share.glob("games/fillets-ng/sound/*/??/*.ogg"), lambda file: "/".join(file.parts[-3:-1])),
        grouped(share.glob("tuxpaint/stamps/**/*_desc_??.ogg"), lambda file: file.name[-11:]),
        grouped(share.glob("ktuberling/sounds/*/*.*"), lambda file: "words " + file.parent.name),
        grouped(share.glob("klettres/*/*/*.ogg"), lambda file: "letters " + file.parts[-3]),
    ]
    speakers = [chosen(kind, held_out) for kind in kinds]
    speakers = [[files for files in kind if len(files) > 5] for kind in speakers]
    picks = [speakers[kind] for kind in rng.choice(4, count, p=[0.35, 0.3, 0.23, 0.12]) if speakers[kind]]
    return [strung_together(kind[rng.integers(len(kind))], 0.15, rng) for kind in picks]


def effects(share: Path, count: int, held_out: bool, rng: Generator) -> list[Floats]:
    files = [*share.glob("games/colobot/sounds/*.wav"),
             *(file for folder in ("vehicles", "household", "hobbies", "space", "town", "natur*")
               for file in share.glob(f"tuxpaint/stamps/{folder}/**/*.ogg") if "_" not in file.name)]
    sounds = [group[0] for group in chosen(grouped(files, lambda file: file.name), held_out)]
    return [strung_together(sounds, 0.3, rng) for _ in range(count)]


def players(share: Path, count: int, held_out: bool, rng: Generator) -> list[Floats]:
    """Random tunes, chords and drum patterns on a General MIDI sound font, dry and mono."""
    fluid = ctypes.CDLL("libfluidsynth.so.3")
    fluid.new_fluid_settings.restype = fluid.new_fluid_synth.restype = ctypes.c_void_p
    settings = ctypes.c_void_p(fluid.new_fluid_settings())
    fluid.fluid_settings_setnum(settings, b"synth.sample-rate", ctypes.c_double(RATE))
    for effect in (b"synth.reverb.active", b"synth.chorus.active"):
        fluid.fluid_settings_setint(settings, effect, 0)
    synth = ctypes.c_void_p(fluid.new_fluid_synth(settings))
    fluid.fluid_synth_sfload(synth, bytes(share / "sounds/sf2/FluidR3_GM.sf2"), 1)
    programs = [program for program in range(120) if (program % 6 == 1) == held_out]
    drum_channel = 9
    clips: list[Floats] = []
    while len(clips) < count:
        channel = drum_channel if rng.random() < 0.2 else 0
        fluid.fluid_synth_program_change(synth, 0, int(rng.choice(programs)))
        beat, home, voices = int(RATE * rng.uniform(0.1, 0.5)), rng.integers(33, 78), rng.choice([1, 1, 2, 3])
        out, at = np.zeros((2, FRAMES + 2 * RATE), np.float32), 0
        while at < FRAMES:
            keys = rng.integers(35, 78, voices) if channel else home + rng.choice([0, 2, 4, 5, 7, 9, 12], voices)
            for key in keys if rng.random() < 0.88 else []:
                fluid.fluid_synth_noteon(synth, channel, int(key), int(rng.integers(60, 120)))
            frames = beat * int(rng.choice([1, 1, 2, 4]))
            left, right = (ctypes.c_void_p(side[at:].ctypes.data) for side in out)
            fluid.fluid_synth_write_float(synth, frames, left, 0, 1, right, 0, 1)
            fluid.fluid_synth_all_notes_off(synth, channel)
            at += frames
        fluid.fluid_synth_all_sounds_off(synth, channel)
        if out[0].std() > 1e-5:
            clips.append(unit(out[0, :FRAMES]))
    return clips


def recordings(share: Path, count: int, held_out: bool, rng: Generator) -> list[Floats]:
    files = (file for folder in MUSIC_FOLDERS for file in (share / folder).rglob("*.o[gp]*")
             if file.stat().st_size > 8e5)
    pieces = chosen(grouped(files, lambda file: file.name), held_out)
    clips: list[Floats] = []
    while len(clips) < count:
        with soundfile.SoundFile(pieces[rng.integers(len(pieces))][0]) as file:
            file.seek(int(rng.integers(file.frames - 2 * FRAMES)))
            audio = file.read(int(1.3 * FRAMES), "float32", always_2d=True).T
            if len(audio) == 2 and audio.std() > 1e-3 and file.samplerate <= RATE:
                clips.append(unit(at_rate(audio, file.samplerate * rng.uniform(0.88, 1.12))[:, :FRAMES]))
    return clips


def collect(packages: Path, folder: Path, scale: float, held_out: bool) -> Stock:
    """Keeps what it has made in `folder`."""
    folder.mkdir(parents=True, exist_ok=True)
    kinds = []
    for seed, (make, count) in enumerate([(talkers, 700), (players, 500), (effects, 80), (recordings, 600)]):
        file = folder / f"{make.__name__}.npy"
        if not file.exists():
            print(f"collecting {make.__name__}", flush=True)
            clips = make(packages / "usr/share", int(scale * count), held_out, np.random.default_rng(seed))
            np.save(folder / "unfinished.npy", np.array(clips, np.float16))
            (folder / "unfinished.npy").rename(file)
        kinds.append(np.load(file, mmap_mode="r"))
    return Stock(*kinds)
