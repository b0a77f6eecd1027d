"""`auto` on large data: large.py COMMAND SCRATCH [FOLDER]. It prints the table of docs/model.md, inside JSON.

FOLDER holds large labelled sets, as for auto.py. The other cases are generated, into the folder SCRATCH.
"""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from evidence import ccr
from peers import GIVEN, UNKNOWN, Labels
from scipy.io import loadmat, savemat
from scipy.sparse import csc_matrix, issparse

RANDOM = np.random.default_rng(0)


def run(command: str, *arguments: str) -> str:
    """The cells for one run on one thread: its CCR, its time from start to end, and its peak memory."""
    start = time.perf_counter()
    # A child's peak memory starts at its parent's, so a small Python stands between this one and the command.
    between = "import resource as r, subprocess as s, sys; s.run(sys.argv[1:]); print(r.getrusage(-1).ru_maxrss)"
    line = [sys.executable, "-c", between, command, "cluster", *arguments, "--threads", "1"]
    result, kilobytes = subprocess.run(line, capture_output=True, check=True).stdout.splitlines()
    seconds = time.perf_counter() - start
    return f"{100 * json.loads(result)['metrics']['ccr']:.1f} | {seconds:.1f} s | {int(kilobytes) * 1024e-6:.0f} MB"


def peer(truth: Labels, method: Callable[..., Labels], *arguments: object) -> str:
    start = time.perf_counter()
    return f"{100 * ccr(method(*arguments), truth.astype(int)):.1f} | {time.perf_counter() - start:.1f} s |"


def real(command: str, path: Path) -> Iterator[str]:
    data = loadmat(path)
    points, truth = data["fea"].astype(np.float32), data["gnd"].ravel()
    count = len(set(truth))
    yield f"`{path.stem}`, count given | {run(command, str(path), '--clusters', str(count))}"
    yield f"The same, count unknown | {run(command, str(path))}"
    yield f"The same, k-means with ten starts | {peer(truth, GIVEN['k-means'], points, count)}"
    if not issparse(points):
        # EVoC compiles itself on its first call.
        UNKNOWN["EVoC"](points[:2000])
        yield f"The same, EVoC | {peer(truth, UNKNOWN['EVoC'], points)}"


def on_subspaces(count: int) -> tuple[np.ndarray, Labels]:
    """Twenty random subspaces of dimension 6 in 128 dimensions, with noise 0.2, in single precision."""
    truth = RANDOM.integers(20, size=count)
    points = RANDOM.standard_normal((count, 128), np.float32) * np.float32(0.2 / 128**0.5)
    for k in range(20):
        signals = RANDOM.normal(size=((truth == k).sum(), 6))
        basis = np.linalg.qr(RANDOM.normal(size=(128, 6)))[0]
        points[truth == k] += signals / np.linalg.norm(signals, axis=1, keepdims=True) @ basis.T
    return points, truth


def in_the_plane(count: int) -> tuple[np.ndarray, Labels]:
    """Six normal groups, and far from them a seventh with one point in 2,000."""
    truth = np.where(np.arange(count) % 2000 == 0, 12, RANDOM.integers(6, size=count))
    return RANDOM.normal(size=(count, 2)) + 9 * np.c_[truth % 3, truth // 3], truth


def generated(command: str, scratch: str) -> Iterator[str]:
    # Ten topics. Half of each document's hundred words are among the thousand of its own topic.
    truth, shape = np.arange(2000) % 10, (2000, 100)
    own = 1000 * truth[:, None] + RANDOM.integers(1000, size=shape)
    words = np.where(RANDOM.random(shape) < 0.5, own, RANDOM.integers(50_000, size=shape))
    matrix = csc_matrix((RANDOM.random(words.size), (np.repeat(np.arange(2000), 100), words.ravel())), (2000, 50_000))
    savemat(f"{scratch}/wide.mat", {"fea": matrix, "gnd": truth[:, None]})
    yield f"2,000 × 50,000, with 0.2% filled | {run(command, f'{scratch}/wide.mat')}"
    cases = [("× 128 on 20 subspaces", on_subspaces, 100_000), ("in the plane", in_the_plane, 50_000)]
    for name, draw, fewer in cases:
        for count in (fewer, 1_000_000):
            paths = [f"{scratch}/points.npy", f"{scratch}/truth.npy"]
            for path, values in zip(paths, draw(count)):
                np.save(path, values)
            yield f"{count:,} {name} | {run(command, paths[0], '--labels', paths[1])}"
            os.remove(paths[0])


def main(command: str, scratch: str, folder: str = "") -> None:
    rows = [row for path in (sorted(Path(folder).glob("*.mat")) if folder else []) for row in real(command, path)]
    rows = ["Case | CCR | Time | Peak memory", "---|---|---|---", *rows, *generated(command, scratch)]
    print(json.dumps({"table": "\n".join(f"| {row} |" for row in rows)}))


if __name__ == "__main__":
    main(*sys.argv[1:])
