"""The generator, the readers, the scores, and the two halves of the method on their own."""

from __future__ import annotations

from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from . import _core
from ._convert import array_of, documented, entries_of, numbered, points_of, texts_of, warn
from ._options import Model, Reading

if TYPE_CHECKING:
    from typing_extensions import Unpack


@documented(Model)
def generate(**model: Unpack[Model]) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    """Draws points from the paper's model of noisy subspaces, and gives them with their true labels.

    Parameters
    ----------
    {options}
    """
    points, (labels, doubts) = _core.generate(texts_of(model))
    warn(doubts)
    return array_of(points), np.array(labels, np.int64)


@dataclass(frozen=True)
class Dataset:
    """What some files hold. Whatever they do not say is None."""

    points: Any
    """One point a row, as an array or a sparse array."""
    labels: NDArray[np.int64] | None
    """The true classes, with −1 for a point whose class is not known."""
    class_names: list[str] | None
    names: list[str] | None
    columns: list[str] | None
    image: dict[str, Any] | None
    """The width and height, if each point is an image."""
    tracks: bool
    notes: list[str]
    """A sentence for each thing that was left out or guessed."""
    others: dict[str, list[str]]
    """The columns that are neither coordinates, names nor labels."""
    left_out: list[int]
    """The rows of the file that were left out, counted from 0."""


@documented(Reading)
def read(*paths: str | PathLike[str], **reading: Unpack[Reading]) -> Dataset:
    """Reads a table, an array, or a folder of images, as the page and the command do.

    Parameters
    ----------
    *paths : files or folders
    {options}
    """
    points, about = _core.read(paths, texts_of(reading))
    warn(about.pop("warnings"))
    labels = about.pop("labels")
    return Dataset(array_of(points), None if labels is None else np.array(labels, np.int64), **about)


def rates(truth: ArrayLike, labels: ArrayLike, representation: Any = None) -> dict[str, Any]:
    """Scores clusters against the true classes.

    It gives "ccr", the share of points that are clustered right, with "ari" and "nmi". If you also give the estimator's
    `representation_matrix_`, it adds the discovery rate "dcr", the true discovery rate "tdr", and "connectivity", which
    has a value for each true class in the order of their first points.
    """
    real, found = numbered(truth), numbered(labels)
    links = sparse.csr_array((len(found), len(found)) if representation is None else representation, copy=True)
    if len(real) != len(found) or len(found) < 2 or links.shape != (len(found), len(found)):
        cause = f"There are {len(real)} true labels, {len(found)} found ones and a matrix of {links.shape}."
        raise ValueError(f"{cause} Give one label, one row and one column for each of two or more points.")
    if not np.isfinite(links.data).all() or links.diagonal().any():
        raise ValueError("The representation must be finite, with zeros on its diagonal.")
    links.sum_duplicates()
    links.eliminate_zeros()
    metrics, connectivity = _core.rates(real, found, entries_of(links))
    if representation is None:
        return {name: metrics[name] for name in ("ccr", "ari", "nmi")}
    return {**metrics, "connectivity": np.array(connectivity)}


def weighted_lasso(
    X: ArrayLike, target: ArrayLike, lambda_: float = 0.05, weights: ArrayLike | None = None
) -> NDArray[np.float64]:
    """The coefficients c, one for each row of X, that minimise λ Σ w_j |c_j| + ½ ‖target − cX‖².

    The solution is exact, so its zeros are exactly zero. Without `weights`, each is 1.
    """
    prices = None if weights is None else np.ravel(np.asarray(weights, float)).tolist()
    return np.array(_core.weighted_lasso(points_of(X), np.ravel(np.asarray(target, float)).tolist(), lambda_, prices))


def spectral_cut(affinity: Any, n_clusters: int | None = None, random_state: int | None = 1) -> NDArray[np.int64]:
    """Cuts a graph into clusters, as the last step of every regression method does, and gives their labels.

    `affinity` is a symmetric matrix of weights of at least 0, dense or sparse. Its diagonal is ignored. Without
    `n_clusters`, the number is estimated from the eigengap.
    """
    graph = sparse.csr_array(affinity, dtype=float)
    if graph.ndim != 2 or graph.shape[0] != graph.shape[1] or abs(graph - graph.T).max() > 1e-9 * abs(graph).max():
        raise ValueError("The affinity matrix must be square and symmetric. For coefficients C, give |C| + |C|ᵀ.")
    if n_clusters is not None and not 1 <= n_clusters <= graph.shape[0]:
        raise ValueError(
            f"A graph of {graph.shape[0]} points has no {n_clusters} clusters. Ask for fewer, or for none."
        )
    options = texts_of({"n_clusters": n_clusters, "random_state": random_state})
    labels, _, doubts = _core.spectral_cut(graph.shape[0], entries_of(sparse.triu(graph, 1)), options)
    warn(doubts)
    return np.array(labels, np.int64)
