"""Tracks with gaps: motion.py COMMAND FOLDER. It prints a row of the table in docs/data.md, inside JSON.

FOLDER holds the .mat files of KT3DMoSeg, with `fea` and `gnd`, or those of Hopkins 155, with `x` and `s`. Those have no
gaps, so each of their tracks is cut short at one end, by up to half. The number of motions is given.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.io import loadmat, savemat


def tracks_of(path: Path) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    data = loadmat(path)
    if "fea" in data:
        return data["fea"], data["gnd"].ravel()
    tracks, random = data["x"][:2].transpose(1, 2, 0).copy(), np.random.default_rng(0)
    frames = tracks.shape[1]
    for track in tracks:
        lost = random.integers(frames // 2 + 1)
        track[slice(0, lost) if random.random() < 0.5 else slice(frames - lost, frames)] = np.nan
    return tracks.reshape(len(tracks), -1), data["s"].ravel()


def error(command: str, path: Path, missing: str) -> float:
    tracks, truth = tracks_of(path)
    with tempfile.TemporaryDirectory() as folder:
        savemat(f"{folder}/tracks.mat", {"fea": tracks, "gnd": truth[:, None]})
        line = [command, "cluster", f"{folder}/tracks.mat", "--missing", missing, "--clusters", str(len(set(truth)))]
        result = json.loads(subprocess.run(line, capture_output=True, check=True).stdout)
    own = 100 * (1 - float(result["metrics"]["ccr"]))
    print(path.stem, missing, f"{own:.1f} in {result['seconds']['total']:.1f} s", file=sys.stderr)
    return own


def main(command: str, folder: str, *ways: str) -> None:
    paths = sorted(Path(folder).glob("*.mat"))
    cells = [f"{way} {np.mean([error(command, path, way) for path in paths]):.2f}%" for way in ways or ["fill", "keep"]]
    print(json.dumps({"table": f"Mean error on {len(paths)} sequences: {', '.join(cells)}"}))


if __name__ == "__main__":
    main(*sys.argv[1:])
