"""`ensc` beside scikit-learn's ElasticNet, point by point: ensc.py COMMAND FILE. It prints JSON.

FILE is a table from `subspace-lab generate`. Both solve with λ = 0.05 and α = 0.9 on one thread.
"""

import json
import subprocess
import sys
import time

import numpy as np
from sklearn.linear_model import ElasticNet

LAMBDA, RATIO = 0.05, 0.9


def main(command: str, file: str) -> None:
    flags = f"--method ensc --lambda {LAMBDA} --l1-ratio {RATIO} --no-normalize --coefficients --threads 1".split()
    result = json.loads(subprocess.run([command, "cluster", file, *flags], capture_output=True, check=True).stdout)
    points = np.loadtxt(file, delimiter=",", skiprows=1)[:, :-1]
    others, theirs = np.asfortranarray(points.T.copy()), np.zeros((len(points), len(points)))
    # scikit-learn divides the squared error by the number of coordinates.
    solver = ElasticNet(alpha=LAMBDA / points.shape[1], l1_ratio=RATIO, fit_intercept=False, copy_X=False)
    start = time.perf_counter()
    for i, point in enumerate(points):
        others[:, i] = 0
        theirs[i] = solver.fit(others, point, check_input=False).coef_
        others[:, i] = point
    seconds = time.perf_counter() - start
    for i, j, value in result["coefficients"]:
        theirs[i, j] -= value
    ours = result["seconds"]["regression"]
    print(json.dumps({"theirs": seconds, "ours": ours, "speed-up": seconds / ours, "apart": np.abs(theirs).max()}))


if __name__ == "__main__":
    main(*sys.argv[1:])
