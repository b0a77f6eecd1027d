"""scikit-learn's spectral clustering, told the number of clusters: spectral.py FILE.mat. It prints JSON."""

import json
import sys
import time
import warnings

import numpy as np
from scipy.io import loadmat
from sklearn.cluster import SpectralClustering

warnings.simplefilter("ignore")
data = loadmat(sys.argv[1])
points, count = data["fea"].astype(float), len(np.unique(data["gnd"]))
SpectralClustering(2, affinity="nearest_neighbors").fit(points[:50])  # The first call pays for its imports.
start = time.perf_counter()
SpectralClustering(count, affinity="nearest_neighbors", random_state=0).fit(points)
print(json.dumps({"seconds": time.perf_counter() - start}))
