"""Several methods on the same data, as a table for a paper."""

from __future__ import annotations

import csv
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from scipy import sparse
from sklearn.base import clone

from . import _core
from ._convert import array_of, documented, entries_of, numbered, paced, texts_of, warn
from ._options import Options
from ._tables import taken

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True, repr=False)
class Comparison:
    """The table in three forms, and the plot of a sweep. A notebook shows it, and `pandas.DataFrame(table.rows)` makes a frame."""

    csv: str
    markdown: str
    latex: str
    svg: str

    @property
    def rows(self) -> list[dict[str, Any]]:
        """One for each data set and method, with keys such as "method", "ccr_mean" and "error_median"."""

        def value(name: str, cell: str) -> Any:
            return (
                cell
                if name in ("data", "method", "settings")
                else None
                if not cell
                else cell
                if name == "group"
                else float(cell)
            )

        rows = csv.DictReader(self.csv.removeprefix("\ufeff").splitlines(keepends=True))
        return [{name: value(name, cell) for name, cell in row.items()} for row in rows]

    def __repr__(self) -> str:
        return self.markdown

    def _repr_markdown_(self) -> str:
        return self.markdown


def _called(method: Any) -> Callable[[_core.Points, int | None, int], Any]:
    """An estimator or a function, as the core calls it."""

    def call(points: _core.Points, clusters: int | None, seed: int) -> Any:
        if hasattr(method, "fit_predict"):
            estimator = clone(method, safe=False)
            known = estimator.get_params() if hasattr(estimator, "get_params") else {}
            count = "n_clusters" if "n_clusters" in known else "n_components"
            told = {"random_state": seed} | ({count: clusters} if clusters else {})
            for name in told.keys() & known.keys():
                estimator.set_params(**{name: told[name]})
            return numbered(estimator.fit_predict(array_of(points)))
        found = method(array_of(points))
        return entries_of(found) if sparse.issparse(found) or np.ndim(found) == 2 else numbered(found)

    return call


def _row(name: str | None, method: Any) -> Any:
    if isinstance(method, Mapping):
        if callable(method.get("weights")):
            raise TypeError("For a function as the weights, give SubspaceClustering(weights=…) as the method.")
        settings = [f"{option}={text}" for option, text in texts_of(method) if option != "method"]
        method = " ".join([method.get("method", name or ""), *settings])
    if isinstance(method, str):
        return method if name is None else f"{method} name={name}"
    if not callable(method) and not hasattr(method, "fit_predict"):
        raise ValueError(f"{method!r} is no method. Give a name, options, an estimator or a function.")
    return name or getattr(method, "__name__", type(method).__name__), _called(method)


def _data(given: Any) -> Any:
    X, y = (given, None) if isinstance(given, str | os.PathLike) else given
    if isinstance(X, str | os.PathLike):
        return X
    points = taken(X).points
    truth = None if y is None else numbered(y)
    if truth is not None and len(truth) != points.shape[0]:
        raise ValueError(f"There are {len(truth)} labels for {points.shape[0]} points. Give one for each.")
    return points, truth


@documented(Options)
def compare(
    X: Any,
    y: Any = None,
    *,
    methods: Sequence[Any] | Mapping[str, Any] = ("auto", "reweighted", "lasso", "ensc", "lsr", "k-means"),
    sweep: Mapping[str, Sequence[Any]] | None = None,
    classes: Sequence[int] = (),
    groups: int = 20,
    seeds: int | None = None,
    estimate: bool = False,
    missing: Literal["keep"] | None = None,
    n_jobs: int | None = -1,
    verbose: bool = False,
    **options: Unpack[Options],
) -> Comparison:
    """Runs each method with several seeds, and gives the mean and spread of each score, the time and the settings.

    Each method takes the options that apply to it. One that needs σ chooses it without labels, unless you give it.

    Parameters
    ----------
    X : points, one a row; the path of a file or a folder; or a dictionary from names to such paths or to pairs (X, y)
    y : the true labels, which are used only for the scores and for the number of clusters
    methods : a list, or a dictionary from the names of the rows to the methods
        A method is a name, a dictionary of its own options, an estimator with `fit_predict`, or a function from the points
        to their labels or to the matrix of a graph.
    sweep : one option with its values, as in {"lambda_": [0.01, 0.1, 1]}
    classes : cluster groups of so many true classes, and not all at once
    groups : the most groups of each size
    seeds : the runs on each case. Unless given, 5, or 1 for a folder or for groups
    estimate : whether each method must find the number of clusters itself
    {options}
    """
    if callable(options.get("weights")) or "method" in options or isinstance(methods, str) or not methods:
        raise ValueError("Give the methods as a list, and the weights as a formula.")
    if sweep is not None and len(sweep) != 1:
        raise ValueError("Sweep one option at a time.")
    swept = [text for option, values in (sweep or {}).items() for value in values for text in texts_of({option: value})]
    named = methods.items() if isinstance(methods, Mapping) else [(None, method) for method in methods]
    plan = {
        "rows": [_row(name, method) for name, method in named],
        "shared": texts_of(options),
        "sweep": f"{swept[0][0]}={','.join(text for _, text in swept)}" if swept else None,
        "seeds": seeds and max(seeds, 0),
        "estimate": estimate,
        "classes": list(classes),
        "groups": max(groups, 1),
    }
    sets = X if isinstance(X, Mapping) else {X if isinstance(X, str | os.PathLike) else "data": (X, y)}
    with paced(n_jobs, verbose) as pace:
        forms, notes = _core.compare([(str(name), _data(own)) for name, own in sets.items()], plan, pace)
    table = Comparison(*forms)
    warn(
        [{"code": "reading", "message": note.removeprefix("warning: ")} for note in notes if note.startswith("warning")]
    )
    refusals = {f"{row['method']} was {row['settings']}" for row in table.rows if not row["runs"]}
    warn([{"code": "not-run", "message": message} for message in sorted(refusals)])
    return table
