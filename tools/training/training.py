"""Fits one network. Every draw is seeded by its example's or its step's number, so a run that is
resumed from a checkpoint ends as an unbroken one does."""

import time
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from examples import Example, examples_of
from losses import SETTLING_HOPS, Figures, Heard, speech_loss, upmix_loss
from network import Network
from numpy.random import Generator
from scenes import Kind, Scene, speech_scene, upmix_scene
from soap import Soap
from sounds import HOPS
from steering import SPEECH_OUTPUTS, UPMIX_OUTPUTS
from stock import Stock
from torch import Tensor

EXCERPT_HOPS, VOICE_OVER_HOPS, BATCH = 181, 277, 4
PEAK_RATE, WARM_UP_STEPS, STEPS_PER_CHECKPOINT = 4e-3, 40, 250


class Task(NamedTuple):
    name: str
    outputs: int
    scene: Callable[[Generator, Stock], Scene]
    loss: Callable[[Heard, Heard | None], tuple[Tensor, Figures]]
    examples: int
    steps: int


TASKS = {"upmix": Task("upmix", UPMIX_OUTPUTS, upmix_scene, upmix_loss, 2000, 8000),
         "speech": Task("speech", SPEECH_OUTPUTS, speech_scene, speech_loss, 2400, 7500)}


def save(contents: object, file: Path) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    torch.save(contents, file.with_suffix(".part"))
    file.with_suffix(".part").rename(file)


def examples(task: Task, stock: Stock, folder: Path, index: int) -> list[Example]:
    """Those of one scene. They are made when first needed, and kept on disk."""
    file = folder / f"{index}.pt"
    if not file.exists():
        scene = task.scene(np.random.default_rng([task.outputs, index]), stock)
        save([tuple(each) for each in examples_of(scene, np.random.default_rng(index))], file)
    return [Example(*parts) for parts in torch.load(file)]


def judged(task: Task, network: Network, whole: list[Example], rng: Generator) -> tuple[Tensor, Figures]:
    is_steady = whole[0].kind == Kind.STEADY
    if is_steady and rng.random() < 0.25:  # Rain has to be all round soon after it begins.
        start, hops, skip, whole = 0, 93, 20, whole[:1]
    elif len(whole) > 1 and whole[1].has_voice_over():  # A voice-over is heard from its start to past its end.
        start, hops, skip = HOPS - VOICE_OVER_HOPS, VOICE_OVER_HOPS, SETTLING_HOPS if is_steady else 40
    elif is_steady:
        start, hops, skip = HOPS - EXCERPT_HOPS, EXCERPT_HOPS, SETTLING_HOPS
    else:
        start, hops, skip = max(int(rng.integers(-20, HOPS - EXCERPT_HOPS)), 0), EXCERPT_HOPS, 20
    excerpts = (each.excerpt(start, hops) for each in whole)
    first, *twin = (Heard(network(each.features), each, skip) for each in excerpts)
    return task.loss(first, twin[0] if twin else None)


class Tally:
    """Means of the figures, in decibels."""

    def __init__(self) -> None:
        self.values: dict[str, list[float]] = defaultdict(list)

    def add(self, loss: Tensor, figures: Figures) -> None:
        self.values["loss"].append(loss.item())
        for name, value in figures.items():
            self.values[name].append(10 * np.log10(value.item() + 1e-6))

    def __str__(self) -> str:
        return ", ".join(f"{name} {np.mean(values):.2f}" for name, values in sorted(self.values.items()))


def train(task: Task, stock: Stock, folder: Path, stop: int | None = None) -> Network:
    torch.manual_seed(task.outputs)
    network = Network(task.outputs)
    optimisers = [Soap(layer) for layer in network.layers()]
    state, checkpoint, first = torch.nn.ModuleList(optimisers), folder / f"{task.name}.pt", 0
    if checkpoint.exists():
        first, saved = torch.load(checkpoint)
        state.load_state_dict(saved)
    tally, started = Tally(), time.monotonic()
    for step in range(first, stop or task.steps):
        rng = np.random.default_rng(step)
        network.zero_grad()
        for index in rng.integers(task.examples, size=BATCH):
            loss, figures = judged(task, network, examples(task, stock, folder / task.name, index), rng)
            (loss / BATCH).backward()
            tally.add(loss, figures)
        torch.nn.utils.clip_grad_norm_(network.parameters(), 2, error_if_nonfinite=True)
        for optimiser in optimisers:
            optimiser.step(step, PEAK_RATE * min(step / WARM_UP_STEPS, 1.01 - step / task.steps))
        if (done := step + 1) % STEPS_PER_CHECKPOINT == 0 or done == (stop or task.steps):
            save((done, state.state_dict()), checkpoint)
            minutes = (time.monotonic() - started) / 60 * (task.steps - done) / (done - first)
            print(f"{task.name}: step {done} of {task.steps}, {minutes:.0f} min to go; {tally}", flush=True)
            tally = Tally()
    return network


@torch.no_grad()
def validate(task: Task, network: Network, stock: Stock, folder: Path, scenes: range) -> Tally:
    tally = Tally()
    for index in scenes:
        tally.add(*judged(task, network, examples(task, stock, folder, index), np.random.default_rng(index)))
    return tally
