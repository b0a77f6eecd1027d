"""`auto` beside its peers: auto.py COMMAND FOLDER [WHAT...]. It prints a table for docs/auto.md, inside JSON.

FOLDER holds .mat files, each with `fea` (one point a row) and `gnd` (the classes), or tables with a column `label`. WHAT is
`auto` or a peer's name; without any, all are run. The peers read only .mat files. Each set's own figures go to standard error.
"""

import json
import subprocess
import sys
import time
import warnings
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np
from evidence import adjusted_rand, ccr
from generated import Array
from scipy.io import loadmat
from scipy.sparse import issparse
from sets import Case, read

COLUMNS = ["CCR", "ARI", "Count within a factor of 2", "Best level's CCR", "No clusters", "Seconds"]


def scores(case: Case, labels: Array, seconds: float) -> dict[str, float]:
    return {
        "CCR": 100 * max(ccr(labels, truth) for truth in case.truths),
        "ARI": 100 * max(adjusted_rand(labels[None], truth)[0] for truth in case.truths),
        "Count within a factor of 2": 100.0 * (case.classes / 2 < len(set(labels)) < 2 * case.classes),
        "Seconds": seconds,
    }


def auto(command: str, case: Case, *flags: str) -> tuple[dict[str, float], dict[str, Any]]:
    line = [command, "cluster", str(case.path), "--threads", "1", *flags]
    found = json.loads(subprocess.run(line, capture_output=True, check=True).stdout)
    return scores(case, np.array(found["labels"]), found["seconds"]["total"]), found


def measure(command: str, case: Case, wanted: list[str]) -> dict[str, dict[str, float]]:
    """The figures of each method for one set."""
    rows = {}
    if not wanted or "auto" in wanted:
        rows["`auto`, count given"] = auto(command, case, "--clusters", str(case.classes))[0]
        rows["`auto`"], found = auto(command, case)
        levels = [scores(case, np.array(level["labels"]), 0)["CCR"] for level in found["levels"]]
        rows["`auto`"] |= {"Best level's CCR": max(levels), "No clusters": 100.0 * (found["verdict"] == "none")}
    if case.path.suffix == ".mat" and wanted != ["auto"]:
        # The peers take many seconds to import.
        from peers import GIVEN, UNKNOWN

        points = loadmat(case.path)["fea"]
        points = (points.toarray() if issparse(points) else points).astype(float)
        for name in (name for name in [*GIVEN, *UNKNOWN] if not wanted or name in wanted):
            start = time.perf_counter()
            labels = GIVEN[name](points, case.classes) if name in GIVEN else UNKNOWN[name](points)
            rows[f"{name}, count given" if name in GIVEN else name] = scores(case, labels, time.perf_counter() - start)
    return rows


def main(command: str, folder: str, *wanted: str) -> None:
    warnings.simplefilter("ignore")
    figures: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for path in sorted(path for path in Path(folder).iterdir() if path.suffix in [".mat", ".csv"]):
        for method, row in measure(command, read(path, Path(folder).name), list(wanted)).items():
            print(path.stem, method, *(f"{name} {value:.2f};" for name, value in row.items()), file=sys.stderr)
            for name, value in row.items():
                figures[method][name].append(value)
    lines = [f"| Method | {' | '.join(COLUMNS)} |", "|---" * (1 + len(COLUMNS)) + "|"]
    for method in sorted(figures, key=lambda method: "given" not in method):
        own = figures[method]
        cells = [f"{(sum if name == 'Seconds' else np.mean)(own[name]):.1f}" if own[name] else "" for name in COLUMNS]
        lines.append(f"| {method} | {' | '.join(cells)} |")
    print(json.dumps({"table": "\n".join(lines)}))


if __name__ == "__main__":
    main(*sys.argv[1:])
