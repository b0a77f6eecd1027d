"""The map's trustworthiness beside umap-learn's: python bench/map.py FOLDER [PROGRAM], after cargo build --release."""

import csv
import subprocess
import sys
import warnings
from pathlib import Path

import numpy
import scipy.io
import scipy.sparse
import umap
from sklearn.manifold import trustworthiness

PROGRAM = sys.argv[2] if len(sys.argv) > 2 else "target/release/subspace-lab"
NEIGHBOURS = 10


def points_of(path: Path) -> numpy.ndarray:
    """The largest array of a .mat file, with one point a row."""
    arrays = [value for name, value in scipy.io.loadmat(path).items() if not name.startswith("__")]
    largest = max(arrays, key=lambda array: numpy.prod(array.shape))
    return numpy.asarray(largest.toarray() if scipy.sparse.issparse(largest) else largest, float)


warnings.simplefilter("ignore", FutureWarning)
print("set,ours,umap")
scores = []
for path in sorted(Path(sys.argv[1]).glob("*.mat")):
    command = [str(PROGRAM), "cluster", str(path), "--format", "points"]
    rows = csv.DictReader(subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines())
    ours = numpy.array([[row["map_x"], row["map_y"]] for row in rows], float)
    points = points_of(path)
    maps = ours, umap.UMAP(random_state=1, n_jobs=1).fit_transform(points)
    scores.append([trustworthiness(points, places, n_neighbors=NEIGHBOURS) for places in maps])
    print(f"{path.stem},{scores[-1][0]:.3f},{scores[-1][1]:.3f}", flush=True)
print("mean,{:.3f},{:.3f}".format(*numpy.mean(scores, axis=0)))
