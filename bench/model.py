"""How well a model places new points: model.py COMMAND SCRATCH FOLDER [IMAGES...]. It prints a summary, inside JSON.

FOLDER holds labelled sets whose rows are shuffled, as for auto.py. Novelty is measured on the sets named in IMAGES.
"""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
from evidence import ccr
from peers import Labels, Points
from scipy.io import loadmat
from scipy.sparse import issparse
from sklearn.metrics import roc_auc_score


def main(command: str, scratch: str, folder: str, *images: str) -> None:
    model, file = f"{scratch}/half.model", f"{scratch}/half.npy"

    def run(points: Points, *arguments: str) -> dict[str, Any]:
        np.save(file, points)
        return json.loads(subprocess.run([command, *arguments], capture_output=True, check=True).stdout)

    def fit(points: Points, truth: Labels) -> Labels:
        return run(points, "cluster", file, "--clusters", str(len(set(truth))), "--save-model", model)["labels"]

    changes, kept, flagged, areas = [], [], [], []
    for path in sorted(Path(folder).glob("*.mat")):
        data = loadmat(path)
        points = (data["fea"].toarray() if issparse(data["fea"]) else data["fea"]).astype(float)
        truth = data["gnd"].ravel().astype(int)
        half = len(truth) // 2
        labels, placed = fit(points[:half], truth[:half]), run(points, "predict", model, file)
        later = ccr(np.array(placed["labels"][half:]), truth[half:])
        changes.append(100 * (later - ccr(np.array(labels), truth[:half])))
        kept.append(100 * np.mean(np.equal(placed["labels"][:half], labels)))
        flagged.append(100 * np.sum(np.array(placed["outliers"]) >= half) / (len(truth) - half))
        for seed in range(2 * (path.stem in images)):
            is_unseen = np.isin(truth, np.random.default_rng(seed).permutation(np.unique(truth))[:2])
            fit(points[:half][~is_unseen[:half]], truth[:half][~is_unseen[:half]])
            areas.append(roc_auc_score(is_unseen[half:], run(points[half:], "predict", model, file)["novelty"]))
        own = np.round(areas[-2:], 2) if path.stem in images else ""
        print(path.stem, f"{changes[-1]:+.1f}; flagged {flagged[-1]:.1f}%", own, file=sys.stderr)
    summary = (
        f"The second half's CCR minus the first's: mean {np.mean(changes):.1f}, median {np.median(changes):.1f}, "
        f"below -2 on {np.sum(np.less(changes, -2))} of {len(changes)} sets. Own labels back: {min(kept):.1f}% or more. "
        f"Ordinary points flagged: {np.mean(flagged):.1f}%. Area under the ROC curve: {np.mean(areas or [0]):.3f}."
    )
    print(json.dumps({"table": summary}))


if __name__ == "__main__":
    main(*sys.argv[1:])
