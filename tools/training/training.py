"""Fits one network. Every draw is seeded by its example's or its step's number, so a run that is
resumed from a checkpoint ends as an unbroken one does."""

import time
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from losses import SETTLING_HOPS, Figures, Heard, speech_loss, upmix_loss
from network import Network
from numpy.random import Generator
from scenes import Example, Kind, Scene, example_of, speech_scene, upmix_scene
from soap import Soap
from sounds import HOPS
from steering import AROUND_OUTPUTS, CENTRE_OUTPUTS
from stock import Stock
from torch import Tensor

EXCERPT_HOPS, BATCH = 181, 4
PEAK_RATE, WARM_UP_STEPS, STEPS_PER_CHECKPOINT = 4e-3, 40, 250


class Task(NamedTuple):
    name: str
    outputs: int
    scene: Callable[[Generator, Stock], Scene]
    loss: Callable[[Heard, Heard | None], tuple[Tensor, Figures]]
    examples: int
    steps: int


TASKS = {"upmix": Task("upmix", CENTRE_OUTPUTS + AROUND_OUTPUTS, upmix_scene, upmix_loss, 1600, 6000),
         "speech": Task("speech", CENTRE_OUTPUTS, speech_scene, speech_loss, 2000, 4000)}


def save(contents: object, file: Path) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    torch.save(contents, file.with_suffix(".part"))
    file.with_suffix(".part").rename(file)


def examples(task: Task, stock: Stock, folder: Path, index: int) -> list[Example]:
    """A scene, and the same with its voice inverted. They are made when first needed, and kept on disk."""
    file = folder / f"{index}.pt"
    if not file.exists():
        scene = task.scene(np.random.default_rng([task.outputs, index]), stock)
        scenes = [scene, scene._replace(centred=-scene.centred)] if scene.has_lead else [scene]
        save([tuple(example_of(each, np.random.default_rng(index))) for each in scenes], file)
    return [Example(*parts) for parts in torch.load(file)]


def judged(task: Task, network: Network, whole: list[Example], rng: Generator) -> tuple[Tensor, Figures]:
    if whole[0].kind != Kind.STEADY:
        start, hops, skip = max(int(rng.integers(-20, HOPS - EXCERPT_HOPS)), 0), EXCERPT_HOPS, 20
    elif rng.random() < 0.3:  # Rain has to be all round soon after it begins.
        start, hops, skip = 0, 93, 20
    else:
        start, hops, skip = HOPS - EXCERPT_HOPS, EXCERPT_HOPS, SETTLING_HOPS
    excerpts = (each.excerpt(start, hops) for each in whole)
    first, *inverted = (Heard(network(each.features), each, skip) for each in excerpts)
    return task.loss(first, inverted[0] if inverted else None)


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
