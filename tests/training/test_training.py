"""A few steps of the training, on generated sounds in place of the packages' recordings."""

import tempfile
import unittest
from pathlib import Path

import numpy as np
import torch
from export import write_vectors
from network import Follow, Network
from sounds import bursts, noise, singer
from spectra import DECIMATION, HEARD_BINS, HOP, RATE, SPAN, analyse, synthesise
from stock import Stock
from training import TASKS, train, validate

ROOT = Path(__file__).resolve().parents[2]


def generated_stock():
    rng = np.random.default_rng(1)
    voices, strikes = np.array([singer(rng), singer(rng)]), np.array([bursts(rng, 5), bursts(rng, 30)])
    return Stock(*(np.concatenate([clips, clips], -1) for clips in (voices, strikes, strikes, noise(rng, 2)[None])))


def shipped(task):
    text = (ROOT / f"src/upmix/network/{task.name}_weights.inc").read_text()
    rows = iter([int(number) for number in line.split(",")[:-1]] for line in text.splitlines() if line[0] != "/")
    network = Network(task.outputs)
    for layer in network.layers():
        outputs, _, one = next(rows)
        values = torch.tensor([next(rows) for _ in range(outputs)]) / one
        layer.weight.data, layer.bias.data = values[:, :-1], values[:, -1]
    return network


class Training(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_synthesis_gives_back_what_was_analysed(self):
        tone = np.sin(2 * np.pi * 997 * np.arange(40 * HOP) / RATE).astype(np.float32)
        sound = synthesise(torch.from_numpy(analyse(tone[None])[0, :, :HEARD_BINS])).flatten().numpy()
        late = np.roll(tone, SPAN - HOP)[::DECIMATION]
        self.assertLess(20 * np.log10(np.abs(sound - late)[2000:].max()), -60)

    def test_the_memory_has_the_right_gradients(self):
        torch.manual_seed(1)
        inputs = [torch.rand(6, 3, dtype=torch.double, requires_grad=True) for _ in range(2)]
        self.assertTrue(torch.autograd.gradcheck(Follow.apply, inputs))

    def test_a_few_steps_lower_the_loss_and_can_be_resumed(self):
        stock = generated_stock()
        for task in (each._replace(examples=6, steps=5) for each in TASKS.values()):
            with self.subTest(task.name):
                folder = self.folder / task.name
                scenes = range(task.examples)
                before = validate(task, train(task, stock, folder, stop=1), stock, folder / task.name, scenes)
                resumed = train(task, stock, folder)
                after = validate(task, resumed, stock, folder / task.name, scenes)
                self.assertLess(np.mean(after.values["loss"]), np.mean(before.values["loss"]))

                (folder / f"{task.name}.pt").unlink()
                for one, other in zip(resumed.parameters(), train(task, stock, folder).parameters()):
                    self.assertTrue(torch.equal(one, other))

    def test_the_stored_vectors_are_those_of_the_shipped_weights(self):
        for task in TASKS.values():
            write_vectors(shipped(task), task.name, self.folder)
            made, stored = (np.loadtxt(folder / f"{task.name}.txt")
                            for folder in (self.folder, ROOT / "tests/fixtures/networks"))
            np.testing.assert_allclose(made, stored, atol=0.02)
