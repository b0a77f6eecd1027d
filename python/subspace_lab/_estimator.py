"""The scikit-learn estimator."""

from __future__ import annotations

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.utils.validation import check_is_fitted, validate_data

from . import _core
from ._convert import columns_of, documented, entries_of, paced, points_of, texts_of, warn
from ._kept import Kept
from ._options import Options, Parameters
from ._page import page_of

if TYPE_CHECKING:
    from ._widget import Explorer


class Placement(NamedTuple):
    """Where new points belong."""

    labels: NDArray[np.int64]
    confidence: NDArray[np.float64]
    """From 0 to 1, how clearly that cluster is better than the others. It is no probability."""
    novelty: NDArray[np.float64]
    """How far each point is from its cluster. An ordinary new member has about 1."""
    outliers: NDArray[np.int64]
    """The rows of the points that fit no cluster."""


@documented(Parameters)
class SubspaceClustering(Parameters, ClusterMixin, BaseEstimator):
    """Clusters points that lie near subspaces, or in ordinary groups. The result is the command's, bit for bit.

    With no arguments it runs `auto`, which needs no settings and finds the number of clusters. With `sigma` it runs the
    two-step reweighted ℓ1 method of Wu, Huang, Yang and Liu.

    `weights` may also be a function. It gets one point's coefficients of the step before, as an array with one for each
    point, and returns as many weights: `lambda c: np.exp(-10 * abs(c))`.

    Parameters
    ----------
    {options}
    missing : "keep", default=None
        With "keep", NaN is a missing value, and the work uses the observed entries alone.
    n_jobs : int, default=-1
        The number of threads, or -1 for one on each core. It never changes the result.
    verbose : bool, default=False
        Show the progress on standard error.

    Attributes
    ----------
    labels_ : array of shape (n_samples,)
        The cluster of each point, numbered by first appearance.
    n_clusters_ : int
    representation_matrix_ : sparse matrix of shape (n_samples, n_samples)
        Row i holds the coefficients of point i. It is empty for `k-means` and `k-subspaces`.
    first_step_matrix_ : sparse matrix of shape (n_samples, n_samples)
        The same for step one, if the method has one.
    affinity_matrix_ : sparse matrix of shape (n_samples, n_samples)
        The graph |C| + |C|ᵀ, where C is the representation with its rows at unit length.
    verdict_ : "subspaces", "groups", "none" or None
        What `auto` takes the data for. This and the next two are None for the other methods.
    levels_ : list of dict or None
        Coarser and finer answers, each with its "clusters", "labels" and "stability".
    confidence_ : array of shape (n_samples,) or None
        How clearly each point belongs to its cluster, from 0 to 1. It is no probability.
    outliers_ : array
        The rows of the points that fit no cluster.
    result_ : dict
        The rest of the command's JSON, such as "choice", "structure" and "seconds".
    n_features_in_ : int
    feature_names_in_ : array, if the points were a frame with named columns
    """

    def fit(self, X: Any, y: Any = None) -> SubspaceClustering:
        """Clusters the rows of X: an array, a sparse matrix, or a pandas or Polars frame. `y` is ignored."""
        points, columns = points_of(X, self.missing), columns_of(X)
        if points.shape[0] == 1:
            raise ValueError("There is only 1 sample. Give at least two points, one a row.")
        options, rule = {name: getattr(self, name) for name in Options.__annotations__}, self.weights
        weigher = None
        if callable(rule):
            options["weights"] = None

            def weigher(c: NDArray[np.float64]) -> NDArray[np.float64]:
                weights = np.asarray(rule(c), np.float64)
                return np.full(len(c), weights) if weights.ndim == 0 else weights.ravel()

        texts = texts_of(options)
        with paced(self.n_jobs, self.verbose) as pace:
            solved, result, matrices = _core.solve(points, texts, weigher, pace)

        # Nothing is changed until the work has succeeded.
        validate_data(self, X, skip_check_array=True)
        shape, structure = (points.shape[0],) * 2, result.get("structure", {})
        self.representation_matrix_, self.first_step_matrix_ = (sparse.csr_matrix(own, shape) for own in matrices)
        self.labels_, self.n_clusters_ = np.array(result.pop("labels"), np.int64), result["clusters"]
        self.verdict_, self.levels_ = result.get("verdict"), result.pop("levels", None)
        for level in self.levels_ or []:
            level["labels"] = np.array(level["labels"], np.int64)
        self.confidence_ = np.array(structure.pop("confidence")) if structure else None
        self.outliers_ = np.array(result.get("outliers", {}).get("points", structure.get("outliers", [])), np.int64)
        self.result_, self._kept = result, Kept(solved, columns)
        self._options, self._has_own_rule = dict(texts), weigher is not None
        warn(result["warnings"])
        return self

    @property
    def affinity_matrix_(self) -> Any:
        links = self.representation_matrix_
        if self._kept.affinity is None:
            self._kept.affinity = sparse.csr_matrix(_core.affinities(links.shape[0], entries_of(links)), links.shape)
        return self._kept.affinity

    def place(self, X: Any) -> Placement:
        """Places new points in the clusters. If they and the points of the fit are frames, columns are matched by name."""
        check_is_fitted(self)
        if getattr(X, "shape", [1])[0] == 0:
            # Dask asks about blocks that have no rows.
            return Placement(np.empty(0, np.int64), np.empty(0), np.empty(0), np.empty(0, np.int64))
        points, columns = points_of(X, self.missing), self._kept.columns and columns_of(X)
        if not columns:
            validate_data(self, X, reset=False, skip_check_array=True)
        with paced(self.n_jobs, self.verbose) as pace:
            labels, confidence, novelty, outliers, doubts = self._kept.model(pace).predict(points, columns, pace)
        warn(doubts)
        return Placement(labels, confidence, novelty, outliers)

    def predict(self, X: Any) -> NDArray[np.int64]:
        """The cluster that fits each point best. A Dask array or frame gets a Dask array, computed block by block."""
        return self._by_blocks(X, "predict", np.int64) if _is_dask(X) else self.place(X).labels

    def score_samples(self, X: Any) -> NDArray[np.float64]:
        """Minus each point's novelty, so that a lower score is more unusual. An ordinary new member has about −1."""
        return self._by_blocks(X, "score_samples", np.float64) if _is_dask(X) else -self.place(X).novelty

    def save_model(self, path: str | PathLike[str]) -> None:
        """Writes the model that the command, the page and `load_model` read. It holds some of your points."""
        check_is_fitted(self)
        self._kept.model().save(path)

    @classmethod
    def load_model(cls, path: str | PathLike[str]) -> SubspaceClustering:
        """An estimator that places new points with a saved model. It has no labels of its own."""
        return cls()._placing_with(_core.Model(Path(path).read_bytes()))

    def explore(self, names: Sequence[Any] | None = None, X: Any = None) -> Explorer:
        """Shows this result in a notebook, in the lab's chapter Explore. It works offline, and does not solve again.

        `names` has a name or a text for each point. `X` is needed only after unpickling. The widget's `selection` and
        `labels` follow what you do in it.
        """
        try:
            from ._widget import Explorer
        except ModuleNotFoundError as error:
            raise ImportError("explore() needs anywidget. Install it: pip install anywidget") from error
        return Explorer(page=page_of(self, names, X, in_notebook=True), labels=self.labels_.tolist())

    def to_html(self, path: str | PathLike[str], names: Sequence[Any] | None = None, X: Any = None) -> None:
        """Writes what `explore` shows as one file that opens offline in any browser. It holds your points."""
        _core.save_page(path, page_of(self, names, X, in_notebook=False))

    def _placing_with(self, model: _core.Model) -> SubspaceClustering:
        self.n_features_in_, columns, self.n_clusters_ = model.about()
        self._kept = Kept(None, columns, model)
        if columns:
            self.feature_names_in_ = np.array(columns, object)
        return self

    def _by_blocks(self, X: Any, method: str, kind: type) -> Any:
        """The workers get the model alone, with one thread for each block."""
        check_is_fitted(self)
        each = getattr(SubspaceClustering(n_jobs=1)._placing_with(self._kept.model()), method)
        if hasattr(X, "map_partitions"):
            return X.map_partitions(each, meta=np.empty(0, kind))
        return X.rechunk({1: -1}).map_blocks(each, drop_axis=1, meta=np.empty(0, kind))

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "_kept")

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse, tags.input_tags.allow_nan = True, self.missing == "keep"
        return tags


def _is_dask(X: Any) -> bool:
    return hasattr(X, "__dask_graph__")
