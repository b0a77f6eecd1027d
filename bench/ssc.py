"""`ssc` on all of Hopkins 155, beside the authors' way to solve it: ADMM, here in NumPy. Both run on one thread.

Usage: ssc.py FOLDER
"""

import sys
import time
import warnings
from pathlib import Path

import numpy as np
from sklearn.cluster import spectral_clustering
from subspace_lab import SubspaceClustering, rates, read
from threadpoolctl import threadpool_limits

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


def by_admm(points: np.ndarray, count: int) -> tuple[np.ndarray, float]:
    sizes = abs(admm(points))
    falling = -np.sort(-sizes, axis=0)
    last = (falling.cumsum(axis=0) <= PRUNE * sizes.sum(axis=0)).sum(axis=0)
    links = sizes * (sizes >= falling[last, np.arange(len(points))]) / falling[0]
    return spectral_clustering(links + links.T + 1e-9, n_clusters=count, random_state=1), (sizes > 0).sum(axis=0).mean()


def exactly(points: np.ndarray, count: int) -> tuple[np.ndarray, float]:
    fitted = SubspaceClustering(count, method="ssc", preset="motion", n_jobs=1).fit(points)
    return fitted.labels_, fitted.representation_matrix_.nnz / len(points)


warnings.simplefilter("ignore")
threadpool_limits(1)
scenes = [read(path) for path in sorted(Path(sys.argv[1]).rglob("*_truth.mat"))]
print("solver,error,neighbours,seconds")
for solve in exactly, by_admm:
    start = time.process_time()
    found = [solve(scene.points, len(set(scene.labels))) for scene in scenes]
    seconds = time.process_time() - start
    error = np.mean([1 - rates(scene.labels, own[0])["ccr"] for scene, own in zip(scenes, found, strict=True)])
    print(f"{solve.__name__},{100 * error:.2f},{np.mean([own[1] for own in found]):.1f},{seconds:.1f}")
