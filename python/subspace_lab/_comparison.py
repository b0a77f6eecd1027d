"""Several methods on the same data, as a table for a paper."""

from __future__ import annotations

import csv
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from . import _core
from ._convert import documented, numbered, paced, points_of, texts_of, warn
from ._options import Options

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True, repr=False)
class Comparison:
    """The table in three forms. A notebook shows it, and `pandas.DataFrame(table.rows)` makes a frame of it."""

    csv: str
    markdown: str
    latex: str

    @property
    def rows(self) -> list[dict[str, Any]]:
        """One for each data set and method, with keys such as "method", "ccr_mean" and "ccr_sd"."""

        def value(name: str, cell: str) -> Any:
            return cell if name in ("data", "method", "settings") else float(cell) if cell else None

        rows = csv.DictReader(self.csv.removeprefix("\ufeff").splitlines(keepends=True))
        return [{name: value(name, cell) for name, cell in row.items()} for row in rows]

    def __repr__(self) -> str:
        return self.markdown

    def _repr_markdown_(self) -> str:
        return self.markdown


@documented(Options)
def compare(
    X: Any,
    y: Any = None,
    *,
    methods: Sequence[str] = ("auto", "reweighted", "lasso", "ensc", "lsr", "k-means"),
    seeds: int = 5,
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
    X : points, one a row, or a dictionary from the names of data sets to pairs (X, y)
    y : the true labels, which are used only for the scores and for the number of clusters
    estimate : whether each method must find the number of clusters itself
    {options}
    """
    if callable(options.get("weights")) or "method" in options or isinstance(methods, str) or not methods:
        raise ValueError("Give the methods as a list of names, and the weights as a formula.")
    datasets = []
    for name, (own, labels) in (X if isinstance(X, Mapping) else {"data": (X, y)}).items():
        points, truth = points_of(own, missing), None if labels is None else numbered(labels)
        if truth is not None and len(truth) != points.shape[0]:
            raise ValueError(f"There are {len(truth)} labels for {points.shape[0]} points. Give one for each.")
        datasets.append((str(name), points, truth))
    with paced(n_jobs, verbose) as pace:
        table = Comparison(*_core.compare(datasets, list(methods), texts_of(options), max(seeds, 0), estimate, pace))
    refused = [row for row in table.rows if not row["runs"]]
    warn([{"code": "not-run", "message": f"{row['method']} was {row['settings']}"} for row in refused])
    return table
