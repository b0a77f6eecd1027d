"""`auto` beside its peers: auto.py COMMAND FOLDER [WHAT...]. It prints the table of docs/auto.md, inside JSON.

FOLDER holds .mat files, each with `fea` (one point a row) and `gnd` (the classes). WHAT is `auto`, `stability` or a
peer's name; without any, all are run. Each set's own figures go to standard error.
"""

import json
import subprocess
import sys
import tempfile
import time
import warnings
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np
from peers import GIVEN, UNKNOWN, Labels, Points
from scipy.io import loadmat
from scipy.optimize import linear_sum_assignment
from scipy.sparse import issparse
from sklearn.metrics import adjusted_rand_score
from sklearn.metrics.cluster import contingency_matrix

RESAMPLES = 3
COLUMNS = ["CCR", "ARI", "Count within a factor of 2", "Best level's CCR", "Seconds"]


def ccr(truth: Labels, labels: Labels) -> float:
    table = contingency_matrix(truth, labels)
    return 100 * float(table[linear_sum_assignment(-table)].sum()) / len(truth)


def scores(truth: Labels, labels: Labels, seconds: float) -> dict[str, float]:
    classes, found = len(set(truth)), len(set(labels))
    return {
        "CCR": ccr(truth, labels),
        "ARI": 100 * adjusted_rand_score(truth, labels),
        "Count within a factor of 2": 100.0 * (classes / 2 < found < 2 * classes),
        "Seconds": seconds,
    }


def auto(command: str, points: Points, *flags: str) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        np.save(f"{folder}/points.npy", points)
        line = [command, "cluster", f"{folder}/points.npy", "--points", "rows", "--threads", "1", *flags]
        return json.loads(subprocess.run(line, capture_output=True, check=True).stdout)


def real_stability(command: str, points: Points, labels: Labels) -> float:
    """The mean ARI with the whole recipe's answer for four fifths of the rows, and of the columns if there are 50."""
    random, agreements = np.random.default_rng(0), []
    for _ in range(RESAMPLES):
        rows, columns = (np.sort(random.permutation(size)[: size - size // 5]) for size in points.shape)
        resample = points[rows][:, columns] if points.shape[1] >= 50 else points[rows]
        agreements.append(adjusted_rand_score(labels[rows], auto(command, resample)["labels"]))
    return float(np.mean(agreements))


def measure(command: str, path: Path, wanted: list[str]) -> dict[str, dict[str, float]]:
    """The figures of each method for one set."""
    data = loadmat(path)
    points = (data["fea"].toarray() if issparse(data["fea"]) else data["fea"]).astype(float)
    truth, rows = data["gnd"].ravel(), {}
    count = len(set(truth))
    if "auto" in wanted:
        given = auto(command, points, "--clusters", str(count))
        rows["`auto`, count given"] = scores(truth, given["labels"], given["seconds"]["total"])
        found = auto(command, points)
        rows["`auto`"] = scores(truth, found["labels"], found["seconds"]["total"])
        rows["`auto`"]["Best level's CCR"] = max(ccr(truth, level["labels"]) for level in found["levels"])
        if "stability" in wanted:
            own = next(level["stability"] for level in found["levels"] if level["labels"] == found["labels"])
            real = real_stability(command, points, np.array(found["labels"]))
            rows["stability"] = {"reported": own, "real": real, "absolute difference": abs(own - real)}
    for name in filter(wanted.__contains__, [*GIVEN, *UNKNOWN]):
        start = time.perf_counter()
        labels = GIVEN[name](points, count) if name in GIVEN else UNKNOWN[name](points)
        rows[f"{name}, count given" if name in GIVEN else name] = scores(truth, labels, time.perf_counter() - start)
    return rows


def main(command: str, folder: str, *wanted: str) -> None:
    warnings.simplefilter("ignore")
    figures: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for path in sorted(Path(folder).glob("*.mat")):
        for method, row in measure(command, path, list(wanted) or ["auto", "stability", *GIVEN, *UNKNOWN]).items():
            print(path.stem, method, *(f"{name} {value:.2f};" for name, value in row.items()), file=sys.stderr)
            for name, value in row.items():
                figures[method][name].append(value)
    stability = ", ".join(f"{name} {np.mean(values):.2f}" for name, values in figures.pop("stability", {}).items())
    lines = [f"| Method | {' | '.join(COLUMNS)} |", "|---" * (1 + len(COLUMNS)) + "|"]
    for method in sorted(figures, key=lambda method: "given" not in method):
        own = figures[method]
        cells = [f"{(sum if name == 'Seconds' else np.mean)(own[name]):.1f}" if own[name] else "" for name in COLUMNS]
        lines.append(f"| {method} | {' | '.join(cells)} |")
    print(json.dumps({"table": "\n".join(lines + [f"\nMean stability: {stability}."] * bool(stability))}))


if __name__ == "__main__":
    main(*sys.argv[1:])
