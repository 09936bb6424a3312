"""Trains each network in a process of its own, validates it, and writes it into the source tree."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import torch
from export import write_vectors, write_weights
from stock import Stock, collect
from training import TASKS, train, validate

ROOT = Path(__file__).resolve().parents[2]
HELD_OUT_SCALE, VALIDATION_SCENES = 0.1, 150


def stocks(folder: Path) -> tuple[Stock, Stock]:
    """For training, and for validation."""
    return (collect(folder / "packages", folder / "stock", 1, held_out=False),
            collect(folder / "packages", folder / "held-out", HELD_OUT_SCALE, held_out=True))


def make(name: str, folder: Path) -> None:
    torch.set_flush_denormal(True)
    task, (stock, held_out) = TASKS[name], stocks(folder)
    network = train(task, stock, folder)
    write_weights(network, ROOT / f"src/upmix/network/{name}_weights.inc")
    write_vectors(network, name, ROOT / "tests/fixtures/networks")
    scenes = range(task.examples, task.examples + VALIDATION_SCENES)
    print(f"{name}, held out: {validate(task, network, held_out, folder / f'{name}-held-out', scenes)}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser("tools/train", usage="%(prog)s [upmix] [speech]", description=__doc__)
    parser.add_argument("folder", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("networks", nargs="+", choices=TASKS)
    options = parser.parse_args()
    stocks(options.folder)
    with ProcessPoolExecutor(len(TASKS)) as pool:
        for job in [pool.submit(make, name, options.folder) for name in set(options.networks)]:
            job.result()


if __name__ == "__main__":
    main()
