"""Both steps by SPAMS, on one thread: peer.py POINTS.csv SIGMA EPSILON. It prints JSON."""

import json
import resource
import sys
import time
from typing import Any

import numpy as np
import spams

path, sigma, epsilon = sys.argv[1], float(sys.argv[2]), float(sys.argv[3])
points = np.asfortranarray(np.loadtxt(path, delimiter=",", skiprows=1)[:, :-1].T)
count = points.shape[1]
ITSELF = 1e9


def solve() -> Any:
    weights = np.ones((count, count), order="F")
    np.fill_diagonal(weights, ITSELF)
    first = spams.lassoWeighted(points, points, weights, lambda1=(2 * sigma) ** 2, mode=1, numThreads=1).tocoo()
    weights[first.row, first.col] = epsilon / (abs(first.data) + epsilon)
    weights *= 0.707 * sigma / np.asarray(abs(first).sum(axis=0))
    np.fill_diagonal(weights, ITSELF)
    return spams.lassoWeighted(points, points, weights, lambda1=1.0, mode=2, numThreads=1).tocoo()


if count < 1000:
    solve()  # The first call pays for starting the BLAS.
start = time.perf_counter()
second = solve()
seconds = time.perf_counter() - start
coefficients = list(zip(second.col.tolist(), second.row.tolist(), second.data.tolist()))
megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
json.dump({"seconds": seconds, "megabytes": megabytes, "coefficients": coefficients}, sys.stdout)
