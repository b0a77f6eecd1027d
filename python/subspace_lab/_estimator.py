"""The scikit-learn estimator."""

from __future__ import annotations

import json
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.utils.validation import check_is_fitted

from . import _core
from ._analysis import Analysis
from ._convert import about_of, documented, entries_of, numbered, paced, texts_of, warn
from ._kept import Kept
from ._options import Options, Parameters
from ._tables import columns_of, taken

if TYPE_CHECKING:
    from ._widget import Explorer

OWN_RULE = "These clusters come from weights written in Python. If you change a setting, the page uses the paper's."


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
        NaN is a missing value either way, and the work uses the observed entries alone.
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
    notes_ : list of str
        What the columns of a frame were taken for, and which were left out.
    cluster_names_ : dict
        After `load_model`, the names that the clusters were given, by label.
    n_features_in_ : int
    feature_names_in_ : array, if the points were a frame with named columns
    """

    def fit(self, X: Any, y: Any = None) -> SubspaceClustering:
        """Clusters the rows of X: an array, a sparse matrix, a stack of images, a list of texts, or a frame. `y` is ignored."""
        if self.missing not in (None, "keep"):
            raise ValueError(
                f'missing must be "keep" or None, not {self.missing!r}. read() can also fill or drop gaps.'
            )
        points, about, notes = taken(X)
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
        self._note_columns(columns_of(X), len(columns_of(X) or range(points.shape[1])))
        shape, structure = (points.shape[0],) * 2, result.get("structure", {})
        self.representation_matrix_, self.first_step_matrix_ = (sparse.csr_matrix(own, shape) for own in matrices)
        self.labels_, self.n_clusters_ = np.array(result.pop("labels"), np.int64), result["clusters"]
        self.verdict_, self.levels_ = result.get("verdict"), result.pop("levels", None)
        for level in self.levels_ or []:
            level["labels"] = np.array(level["labels"], np.int64)
        self.confidence_ = np.array(structure.pop("confidence")) if structure else None
        self.outliers_ = np.array(result.get("outliers", {}).get("points", structure.get("outliers", [])), np.int64)
        self.result_, self._kept = result, Kept(solved, about)
        self.notes_ = notes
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
        if _is_dask(X):
            X = X.compute()
        if getattr(X, "shape", [1])[0] == 0:
            # Dask asks about blocks that have no rows.
            return Placement(np.empty(0, np.int64), np.empty(0), np.empty(0), np.empty(0, np.int64))
        with paced(self.n_jobs, self.verbose) as pace:
            model = self._kept.model(pace)
            dimension, sources, _ = model.about()
            points, about, _ = taken(X, sources)
            if points.shape[1] != dimension and not (sources and about.get("columns")):
                raise ValueError(
                    f"X has {points.shape[1]} features, but SubspaceClustering is expecting {dimension} features as input."
                )
            labels, confidence, novelty, outliers, doubts = model.predict(points, about_of(about), pace)
        warn(doubts)
        return Placement(labels, confidence, novelty, outliers)

    def predict(self, X: Any) -> NDArray[np.int64]:
        """The cluster that fits each point best. A Dask array or frame gets a Dask array, computed block by block."""
        return self._by_blocks(X, "predict", np.int64) if _is_dask(X) else self.place(X).labels

    def score_samples(self, X: Any) -> NDArray[np.float64]:
        """Minus each point's novelty, so that a lower score is more unusual. An ordinary new member has about −1."""
        return self._by_blocks(X, "score_samples", np.float64) if _is_dask(X) else -self.place(X).novelty

    def save_model(self, path: str | PathLike[str]) -> None:
        """Writes the model that the command, the page and `load_model` read. It holds some of your points.

        If you have edited the clusters in `explore`, it has them and their names as they are there.
        """
        check_is_fitted(self)
        shown = self._kept.shown
        is_edited = shown is not None and (shown.cluster_names or not np.array_equal(shown.labels, self.labels_))
        (shown._core if is_edited else self._kept).model().save(path)

    @classmethod
    def load_model(cls, path: str | PathLike[str]) -> SubspaceClustering:
        """An estimator that places new points with a saved model. It has no labels of its own."""
        return cls()._placing_with(_core.Model(Path(path).read_bytes()))

    def analysis(self, names: Sequence[Any] | None = None, X: Any = None, y: Any = None) -> Analysis:
        """The result as an `Analysis`, in which you can name, split and merge the clusters.

        It starts with any edits that you have made in `explore`. `names` has a name or a text for each point, and `y` its
        true class. `X` is needed only after unpickling.
        """
        check_is_fitted(self)
        if not hasattr(self, "labels_"):
            raise ValueError("A model that was loaded has no result to show. Fit the estimator first.")
        if X is None and self._kept.solved is None:
            raise ValueError("A pickle does not hold all the points. Give those of the fit as X.")
        points, about = (
            (self._kept.solved.points, self._kept.about) if self._kept.solved and X is None else taken(X)[:2]
        )
        count = len(self.labels_)
        if (
            points.shape
            != (count, self._kept.solved.points.shape[1] if self._kept.solved else self._kept.model().about()[0])
            or names is not None
            and len(names) != count
        ):
            raise ValueError(f"The fit had {count} points. Give those as X, and one name for each.")
        result = {**self.result_, "labels": self.labels_}
        if self.levels_ is not None:
            result.update(levels=self.levels_, structure={**result["structure"], "confidence": self.confidence_})
        classes = None if y is None else [str(own) for own in dict.fromkeys(np.asarray(y).tolist())]
        core = _core.Analysis.of(
            points,
            None if y is None else numbered(y),
            about_of(about, names, name="Python", tracks=bool(self.tracks), classNames=classes),
            list(self._options.items()),
            json.dumps(result, default=np.ndarray.tolist),
            entries_of(self.representation_matrix_),
        )
        if self._kept.shown is not None:
            core = core.follow_page(json.dumps(self._kept.shown._core.for_page()))[0]
        return Analysis(core, OWN_RULE if self._has_own_rule else None)

    def explore(self, names: Sequence[Any] | None = None, X: Any = None) -> Explorer:
        """Shows this result in a notebook, in the lab's chapter Explore. It works offline, and does not solve again.

        The arguments are those of `analysis`. The widget's `selection`, `labels` and `analysis` follow what you do in it.
        """
        return self._shown(names, X).explore()

    def to_html(self, path: str | PathLike[str], names: Sequence[Any] | None = None, X: Any = None) -> None:
        """Writes what `explore` shows as one file that opens offline in any browser. It holds your points."""
        self._shown(names, X).to_html(path)

    def _shown(self, names: Sequence[Any] | None, X: Any) -> Analysis:
        """Every view of a result shows the same analysis, unless the points get other names."""
        check_is_fitted(self)
        texts = None if names is None else [str(name) for name in names]
        if self._kept.shown is not None and texts in (None, self._kept.names):
            return self._kept.shown
        analysis = self.analysis(names, X)
        self._kept.shown, self._kept.names = analysis, texts
        return analysis

    def _placing_with(self, model: _core.Model) -> SubspaceClustering:
        dimension, columns, self.n_clusters_ = model.about()
        self._note_columns(columns, len(columns) if columns else dimension)
        self._kept = Kept(None, {}, model)
        self.cluster_names_ = {label: name for label, name in enumerate(model.cluster_names()) if name}
        return self

    def _note_columns(self, names: list[str] | None, count: int) -> None:
        self.n_features_in_ = count
        self.__dict__.pop("feature_names_in_", None)
        if names:
            self.feature_names_in_ = np.array(names, object)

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
        tags.input_tags.sparse, tags.input_tags.allow_nan = True, True
        return tags


def _is_dask(X: Any) -> bool:
    return hasattr(X, "map_partitions") or hasattr(X, "rechunk") and hasattr(X, "__dask_graph__")
