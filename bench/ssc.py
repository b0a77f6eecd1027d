"""`ssc` on all of Hopkins 155, beside the authors' way to solve it: ADMM, here in NumPy. Both run on one thread.

Usage: ssc.py COMMAND FOLDER. It prints a table, inside JSON.
"""

import csv
import json
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
from scipy.io import loadmat
from scipy.optimize import linear_sum_assignment
from sklearn.cluster import spectral_clustering
from sklearn.metrics.cluster import contingency_matrix

ALPHA, STEPS, TOLERANCE, PRUNE = 800, 200, 2e-4, 0.7


def admm(points: np.ndarray) -> np.ndarray:
    """Algorithm 2 of Elhamifar and Vidal, with Σc = 1. Column i has the coefficients of point i."""
    count = len(points)
    gram = points @ points.T
    mu = abs(gram - np.diag(np.diag(gram))).max(axis=1).min()
    inverse = np.linalg.inv(gram / mu + np.eye(count) + 1)
    sparse, multipliers, of_sums = np.zeros((count, count)), np.zeros((count, count)), np.zeros(count)
    for _ in range(STEPS):
        smooth = inverse @ (gram / mu + sparse - multipliers + 1 - of_sums)
        np.fill_diagonal(smooth, 0)
        sparse = np.sign(smooth + multipliers) * np.maximum(abs(smooth + multipliers) - 1 / ALPHA, 0)
        multipliers += smooth - sparse
        of_sums += smooth.sum(axis=0) - 1
        if max(abs(smooth - sparse).max(), abs(smooth.sum(axis=0) - 1).max()) < TOLERANCE:
            break
    return sparse


def by_admm(path: Path) -> tuple[float, float]:
    """The error and the time."""
    scene = loadmat(path)
    truth = scene["s"].ravel()
    points = scene["x"][:2].transpose(1, 2, 0).reshape(len(truth), -1)
    start = time.perf_counter()
    sizes = abs(admm(points))
    falling = -np.sort(-sizes, axis=0)
    last = (falling.cumsum(axis=0) <= PRUNE * sizes.sum(axis=0)).sum(axis=0)
    links = sizes * (sizes >= falling[last, np.arange(len(points))]) / falling[0]
    labels = spectral_clustering(links + links.T + 1e-9, n_clusters=len(set(truth)), random_state=1)
    seconds = time.perf_counter() - start
    shared = contingency_matrix(truth, labels)
    return 1 - shared[linear_sum_assignment(-shared)].sum() / len(truth), seconds


command, folder = sys.argv[1:]
line = [command, "compare", folder, "--methods", "ssc", "--preset", "motion", "--threads", "1"]
*_, ours = csv.DictReader(subprocess.run(line, capture_output=True, text=True, check=True).stdout.splitlines())
errors, seconds = np.array([by_admm(path) for path in sorted(Path(folder).rglob("*_truth.mat"))]).T
rows = [
    ("ssc", float(ours["error_mean"]), float(ours["seconds_mean"]) * len(errors)),
    ("ADMM", errors.mean(), seconds.sum()),
]
print(json.dumps({"table": "\n".join(f"| {name} | {100 * error:.2f}% | {took:.1f} s |" for name, error, took in rows)}))
