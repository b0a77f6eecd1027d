"""Generated sets for `fit.py`: kinds of data on which clustering often fails, and clouds that have no clusters.

Each function draws one set, as its points and their classes. Points of the class −1 may go anywhere.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Drawn: TypeAlias = tuple[Array, Array]


def classes(random: Generator, most: int = 6, fewest: int = 40) -> Array:
    count = random.integers(2, most + 1)
    return np.repeat(np.arange(count), random.integers(fewest, fewest * random.choice([2, 4, 7]), count))


def apart(random: Generator, count: int, dimension: int, distance: float) -> Array:
    """Centres of which no two are closer than the distance, and some are about that close."""
    centres = [np.zeros(dimension)]
    while len(centres) < count:
        step = random.normal(size=dimension)
        centre = centres[random.integers(len(centres))] + step / np.linalg.norm(step) * distance * random.uniform(
            1, 1.7
        )
        if np.linalg.norm(np.array(centres) - centre, axis=1).min() >= distance:
            centres.append(centre)
    return np.array(centres) + random.choice([0, 30])


def around(random: Generator, truth: Array, dimension: int | np.integer, distance: float) -> Drawn:
    centres = apart(random, truth.max() + 1, int(dimension), distance)[truth]
    return centres + random.normal(size=centres.shape), truth


def unit(points: Array) -> Array:
    return points / np.linalg.norm(points, axis=1, keepdims=True).clip(1e-9)


def profiles(random: Generator, count: int, width: int) -> Array:
    """Smooth positive curves, as spectra are."""
    peaks = random.uniform(0, 1, (count, 2, 1))
    return 0.2 + np.exp(-(((np.linspace(0, 1, width) - peaks) / random.uniform(0.05, 0.2, peaks.shape)) ** 2)).sum(1)


def blobs(random: Generator) -> Drawn:
    dimension = random.choice([1, 2, 2, 3, 4, 6, 10, 20, 50])
    return around(random, classes(random, 9, 25), dimension, random.uniform(5, 10) + dimension / 12)


def row(random: Generator) -> Drawn:
    """Groups that differ in one column only."""
    truth = classes(random, 4, 70)
    points = random.normal(size=(len(truth), random.integers(2, 4)))
    points[:, 0] += random.uniform(4.7, 7) * truth
    return points + random.choice([0, 20]), truth


def drawings(random: Generator) -> Drawn:
    """Images of a few strokes each, shifted and scaled."""
    truth, side = classes(random, 4, 40), random.choice([16, 24, 28])
    ends = random.uniform(-0.6, 0.6, (4, 3, 2, 1, 2))[truth]
    strokes = ends[:, :, 0] + np.linspace(0, 1, 15)[:, None] * (ends[:, :, 1] - ends[:, :, 0])
    sized = strokes.reshape(len(truth), -1, 2) * random.uniform(0.85, 1.15, (len(truth), 1, 1))
    ink = sized + random.uniform(-0.17, 0.17, (len(truth), 1, 2))
    across, down = (np.linspace(-1, 1, side)[:, None, None] - ink[..., axis] for axis in (0, 1))
    distances = np.hypot(across[None], down[:, None]).min(3)
    return (1.5 - 10 * distances).clip(0, 1).reshape(-1, len(truth)).T, truth


def dozens(random: Generator) -> Drawn:
    truth = np.repeat(np.arange(random.integers(15, 66)), random.integers(12, 30))
    return around(random, truth, random.choice([2, 2, 3, 12, 40]), random.uniform(9, 12))


def facing(random: Generator) -> Drawn:
    """Groups that face each other across the origin."""
    dimension = random.choice([2, 3, 3, 4])
    centres = np.concatenate([np.eye(dimension), -np.eye(dimension), np.zeros((random.integers(2), dimension))])
    truth = np.repeat(np.arange(len(centres)), random.integers(25, 70))
    return random.uniform(7, 14) * centres[truth] + random.normal(size=(len(truth), dimension)), truth


def dwarfs(random: Generator) -> Drawn:
    sizes = [random.integers(300, 2000), *random.integers(8, 18, random.integers(2, 5))]
    dimension = random.choice([2, 2, 8, 20])
    return around(random, np.repeat(np.arange(len(sizes)), sizes), dimension, 10 + dimension / 3)


def cigars(random: Generator) -> Drawn:
    """Groups in columns that depend on each other."""
    dimension = random.choice([2, 2, 3, 6])
    points, truth = around(random, classes(random, 4, 70), dimension, random.uniform(6, 9))
    along = np.linalg.svd(points - points.mean(0), full_matrices=False)[2][-1]
    points += np.outer(random.normal(0, random.uniform(3, 7), len(truth)), along)
    return points @ np.linalg.qr(random.normal(size=(dimension, dimension)))[0], truth


def arcs(random: Generator) -> Drawn:
    """Two moons or two rings, and perhaps some blobs beside them."""
    truth = classes(random, 4, 110)
    angle, side = random.uniform(0, np.pi, len(truth)), truth % 2
    moons = np.c_[side + np.cos(angle), side / 2 + (1 - 2 * side) * np.sin(angle)]
    rings = np.c_[np.cos(2 * angle), np.sin(2 * angle)] * (0.6 + 0.8 * side[:, None])
    points = [moons, rings][random.integers(2)] + random.normal(0, random.uniform(0.03, 0.07), (len(truth), 2))
    is_blob = truth > 1
    points[is_blob] = random.normal(0, 0.3, (is_blob.sum(), 2)) + np.c_[4 * side, 4 + 0 * side][is_blob]
    return points, truth


def background(random: Generator) -> Drawn:
    points, truth = around(random, classes(random, 5, 100), random.choice([2, 2, 3]), random.uniform(10, 18))
    junk = int(len(truth) * random.uniform(0.1, 1))
    noise = random.uniform(points.min(0) - 3, points.max(0) + 3, (junk, points.shape[1]))
    return np.r_[points, noise], np.r_[truth, np.full(junk, -1)]


def idle(random: Generator) -> Drawn:
    points, truth = around(random, classes(random, 4, 80), random.integers(2, 5), random.uniform(8, 12))
    draw = random.choice([random.uniform, random.normal])  # type: ignore[arg-type]
    return np.c_[points, draw(0, 100, (len(truth), random.integers(2, 9)))], truth


def codes(random: Generator) -> Drawn:
    points, truth = around(random, classes(random, 4, 50), random.integers(2, 6), random.uniform(7, 10))
    values = random.integers(0, random.integers(2, 7), len(truth))
    return np.c_[points, [values, np.eye(7)[values]][random.integers(2)]], truth


def categories(random: Generator) -> Drawn:
    """The groups are in categories or flags, beside numbers that say nothing."""
    truth, levels = classes(random, 4, 70), random.choice([2, 3, 4])
    count, slips = random.integers(6, 11) * (2 if levels == 2 else 1), random.uniform(0.08, 0.2)
    usual = np.array([random.permutation(4) % levels for _ in range(count)]).T[truth]
    values = np.where(random.random(usual.shape) < slips, random.integers(0, levels, usual.shape), usual)
    encoded = values if levels == 2 else np.eye(levels)[values].reshape(len(truth), -1)
    return np.c_[encoded, random.normal(40, 9, (len(truth), random.integers(0, 4)))], truth


def survey(random: Generator) -> Drawn:
    truth, count = classes(random, 4, 50), random.integers(8, 20)
    usual = random.choice([1.5, 3, 4.5], (4, count))[truth]
    return np.clip(np.round(usual + random.normal(0, 0.7, usual.shape)), 1, 5), truth


def skewed(random: Generator) -> Drawn:
    truth = np.repeat(np.arange(4), random.permutation([600, 300, 150, 50]) // random.integers(1, 3))
    points = around(random, truth, random.integers(2, 7), random.uniform(6, 9))[0]
    amounts = np.exp(0.4 * (points - points.min(0))) * random.uniform(0.7, 5)
    return np.round(amounts, random.choice([0, 2])), truth


def levels(random: Generator) -> Drawn:
    truth, width = classes(random, 4, 60), random.choice([12, 24, 48, 100])
    points = 10.0 * (1 + truth[:, None]) * profiles(random, 1, width)
    return points + random.normal(0, random.uniform(0.8, 2), points.shape), truth


def sizes(random: Generator) -> Drawn:
    """Shapes, each row at a size of its own."""
    truth, width = classes(random, 5, 60), random.choice([12, 24, 48, 100])
    points = profiles(random, 5, width)[truth] * random.lognormal(0, 0.12, (len(truth), width))
    return points * random.lognormal(0, 0.6, (len(truth), 1)), truth


def dark(random: Generator) -> Drawn:
    truth = classes(random, 5, 100)
    means = 100 * profiles(random, 5, random.choice([20, 40, 80])) * (np.arange(5) > 0)[:, None] + 0.1
    return random.poisson(means[truth]).astype(float), truth


def embedded(random: Generator, truth: Array) -> Drawn:
    width = random.choice([64, 128, 384])
    centres = random.normal(size=(truth.max() + 1, width)) + random.uniform(0.3, 1) * random.normal(size=width)
    return unit(centres[truth] + random.normal(0, random.uniform(0.5, 0.9), (len(truth), width))), truth


def tail(random: Generator) -> Drawn:
    sizes = [*random.integers(40, 300, 4), *random.integers(4, 11, random.integers(15, 45))]
    return embedded(random, np.repeat(np.arange(len(sizes)), sizes))


def few(random: Generator) -> Drawn:
    sizes = random.permutation([3, 3, 4, 5, 7, 10, 12])[: random.integers(3, 6)]
    return embedded(random, np.repeat(np.arange(len(sizes)), np.minimum(sizes, random.choice([3, 12, 12]))))


def bursts(random: Generator) -> Drawn:
    points, truth = around(random, classes(random, 5, 12), random.choice([8, 32, 60]), 14)
    rows = np.repeat(np.arange(len(truth)), random.integers(2, 12, len(truth)))
    return points[rows] + random.normal(0, 0.03, points[rows].shape), truth[rows]


def spanned(random: Generator, dimensions: Array, sizes: Array, ambient: int, affinity: float, sigma: float) -> Drawn:
    """Subspaces that share some of their directions, with signals of unit length."""
    common = random.normal(size=(dimensions.max(), ambient))
    parts = []
    for dimension, size in zip(dimensions, sizes):
        basis = affinity**0.5 * common[:dimension] + (1 - affinity) ** 0.5 * random.normal(size=(dimension, ambient))
        parts.append(unit(random.normal(size=(size, dimension))) @ np.linalg.qr(basis.T)[0].T)
    noise = random.normal(0, sigma / ambient**0.5, (sizes.sum(), ambient))
    return np.concatenate(parts) + noise, np.repeat(np.arange(len(sizes)), sizes)


def paper(random: Generator) -> Drawn:
    dimensions = np.full(random.integers(2, 9), random.integers(2, 7))
    affinity, sigma = [(0.86, 0.3), (0.86, 0.5), (0.5, 0.8), (0.02, 0.1), (0.5, 0.2), (0.25, 0.4)][random.integers(6)]
    return spanned(random, dimensions, dimensions * random.choice([5, 5, 12, 30]), 100, affinity, sigma)


def faint(random: Generator) -> Drawn:
    """The paper's model with few points, in nearly as much noise as the subspaces can bear."""
    dimensions = np.full(random.integers(2, 6), random.integers(3, 6))
    affinity, most = [(0.86, 0.55), (0.7, 0.8), (0.5, 1.0), (0.02, 1.1)][random.integers(4)]
    return spanned(random, dimensions, 5 * dimensions, 100, affinity, most * random.uniform(0.7, 1))


def scarce(random: Generator) -> Drawn:
    """Too few points for each subspace. Most answers are partly wrong, and teach the rule when to doubt."""
    dimensions = np.full(random.integers(4, 14), random.integers(3, 6))
    sizes = (random.uniform(1, 2.2) * dimensions).astype(int)
    return spanned(random, dimensions, sizes, 100, random.uniform(0.3, 0.8), random.uniform(0.4, 0.9))


def crowded(random: Generator) -> Drawn:
    ambient = random.choice([3, 5, 9, 12, 20])
    dimensions = np.full(random.integers(2, 6), random.integers(max(2, ambient // 3), 2 * ambient // 3 + 1))
    return spanned(random, dimensions, 0 * dimensions + 100, ambient, 0, random.choice([0, 0.002 * ambient]))


def packed(random: Generator) -> Drawn:
    """So crowded that only sparse regressions tell the subspaces apart."""
    ambient = random.choice([6, 9, 12])
    dimensions = np.full(random.integers(3, 6), 2 * ambient // 3)
    return spanned(random, dimensions, 0 * dimensions + 12 * ambient, ambient, 0, 0)


def unequal(random: Generator) -> Drawn:
    dimensions = random.integers(1, 13, random.integers(3, 7))
    points, truth = spanned(random, dimensions, 10 * dimensions, 60, random.uniform(0, 0.7), random.uniform(0, 0.3))
    outliers = unit(random.normal(size=(len(truth) // 10 * random.integers(2), 60)))
    return np.r_[points, outliers], np.r_[truth, np.full(len(outliers), -1)]


def clump(random: Generator) -> Drawn:
    """Subspaces that are close to each other, beside a tight group that is far from them all."""
    dimensions = np.full(random.integers(3, 8), random.integers(2, 6))
    points, truth = spanned(
        random, dimensions, 15 * dimensions, 35, random.uniform(0.3, 0.85), random.uniform(0.05, 0.2)
    )
    group = unit(random.normal(size=35) + random.normal(0, 0.04, (random.integers(15, 50), 35)))
    return np.r_[points, group], np.r_[truth, np.full(len(group), len(dimensions))]


def many(random: Generator) -> Drawn:
    dimensions = np.full(random.integers(10, 45), random.integers(2, 4))
    return spanned(random, dimensions, 0 * dimensions + random.choice([10, 20]), random.choice([30, 80]), 0, 0.2)


def crossing(random: Generator) -> Drawn:
    """Lines that cross in a plane, with the constant that `affine` adds."""
    truth = np.repeat(np.arange(random.integers(2, 4)), random.integers(25, 80))
    angle = random.uniform(0, 3) + truth * random.uniform(0.8, 1.2)
    points = random.uniform(-1, 1, (len(truth), 1)) * np.c_[np.cos(angle), np.sin(angle)] + random.uniform(-2, 2, 2)
    points += random.normal(0, 0.01, points.shape)
    return np.c_[points, np.full(len(truth), np.sqrt((points**2).sum(1).mean()))], truth


def lines(random: Generator) -> Drawn:
    """Lines through the origin, and perhaps a plane, in two or three dimensions."""
    ambient, count = random.integers(2, 4), random.integers(2, 4)
    axes = np.linalg.qr(random.normal(size=(ambient, ambient)))[0]
    directions = unit(np.r_[axes, axes.sum(0, keepdims=True)] + random.normal(0, 0.15, (ambient + 1, ambient)))
    truth = np.repeat(np.arange(count), random.integers(20, 70))
    points = random.uniform(-1, 1, (len(truth), 1)) * directions[truth]
    if ambient == 3 and random.integers(2):
        points[truth == 0] += random.uniform(-1, 1, ((truth == 0).sum(), 1)) * (axes[1] - axes[2])
    return points + random.normal(0, 0.01, points.shape), truth


def bell(random: Generator) -> Drawn:
    """Plain Gaussian noise. Chance gaps show among many points in a plane, and chance subspaces among few in many columns."""
    is_wide = random.random() < 0.4
    count, width = random.integers([40, 30], [120, 200]) if is_wide else random.integers([100, 1], [1500, 4])
    return random.normal(size=(count, width)) + random.choice([0, 0 if is_wide else 20]), np.zeros(count, int)


def cloud(random: Generator) -> Drawn:
    count, width = random.choice([60, 150, 300, 800]), random.choice([1, 2, 2, 3, 5, 8, 20, 40, 200])
    normal, dimension = random.normal(size=(count, width)), random.integers(2, 6)
    kinds = [
        normal,
        normal + 5,
        random.random((count, width)),
        normal / np.arange(1, width + 1) ** random.uniform(0.5, 2) @ random.normal(size=(width, width)),
        np.exp(0.6 * normal),
        np.round(normal * random.choice([1, 3])),
        random.random((count, width + 20)) < random.uniform(0.1, 0.5),
        random.random((count, width + 30)) < random.uniform(0.02, 0.1),
        spanned(random, np.array([dimension]), np.array([40 * dimension]), 30, 0, random.choice([0, 0.05, 0.2]))[0],
        unit(
            np.maximum(
                normal[:, :1]
                + random.normal(size=(count, 6)) @ random.normal(size=(6, 48)) / 3
                + random.normal(0, 2, 48),
                0,
            )
        ),
    ]
    points = kinds[random.integers(len(kinds))].astype(float)
    return points, np.zeros(len(points), int)


Kind: TypeAlias = Callable[[Generator], Drawn]
GROUPS: list[Kind] = [blobs, blobs, blobs, dozens, facing, dwarfs, cigars, arcs, background, idle, codes, categories]
GROUPS += [survey, skewed, levels, sizes, dark, tail, few, few, bursts, facing, skewed, dwarfs, cigars, row, drawings]
GROUPS += [dwarfs, dwarfs]
SUBSPACES: list[Kind] = [paper, paper, paper, crowded, packed, clump, unequal, many, crossing, lines]
