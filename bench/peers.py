"""The methods that `auto` is compared with, each at its usual settings. None is tuned to the data."""

from collections.abc import Callable
from typing import TypeAlias

import evoc
import igraph
import leidenalg
import numpy as np
import umap
from numpy.typing import NDArray
from sklearn import cluster
from sklearn.decomposition import PCA
from sklearn.neighbors import KNeighborsClassifier, kneighbors_graph

Points: TypeAlias = NDArray[np.float64]
Labels: TypeAlias = NDArray[np.int64]


def components(points: Points) -> Points:
    """The 50 leading principal components, as is usual before Leiden and HDBSCAN."""
    return PCA(min(50, *points.shape), random_state=0).fit_transform(points)


def without_noise(points: Points, labels: Labels) -> Labels:
    """Gives each point that a method calls noise the label of the nearest point that has one."""
    known = labels >= 0
    if known.any() and not known.all():
        labels[~known] = KNeighborsClassifier(1).fit(points[known], labels[known]).predict(points[~known])
    return labels


def leiden(points: Points) -> Labels:
    rows, columns = kneighbors_graph(components(points), min(15, len(points) - 1)).nonzero()
    graph = igraph.Graph(len(points), list(zip(rows.tolist(), columns.tolist()))).simplify()
    return np.array(leidenalg.find_partition(graph, leidenalg.RBConfigurationVertexPartition, seed=0).membership)


def hdbscan(points: Points, smallest: int) -> Labels:
    return without_noise(points, cluster.HDBSCAN(min_cluster_size=smallest).fit_predict(points))


# Methods that are told the number of clusters.
GIVEN: dict[str, Callable[[Points, int], Labels]] = {
    "k-means": lambda points, count: cluster.KMeans(count, n_init=10, random_state=0).fit_predict(points),
    "Ward": lambda points, count: cluster.AgglomerativeClustering(count).fit_predict(points),
    "spectral": lambda points, count: cluster.SpectralClustering(
        count, affinity="nearest_neighbors", random_state=0
    ).fit_predict(points),
}

# Methods that find it themselves.
UNKNOWN: dict[str, Callable[[Points], Labels]] = {
    "HDBSCAN": lambda points: hdbscan(components(points), 5),
    "EVoC": lambda points: without_noise(points, evoc.EVoC(random_state=0).fit_predict(points.astype(np.float32))),
    "Leiden": leiden,
    "UMAP with HDBSCAN": lambda points: hdbscan(
        umap.UMAP(n_components=5, metric="cosine", random_state=0).fit_transform(points), 10
    ),
}
