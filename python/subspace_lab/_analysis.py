"""A result with its edits. The core does the work, so that it is the same as in the page and in the command."""

from __future__ import annotations

import json
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._convert import about_of
from ._page import page_of
from ._tables import taken

if TYPE_CHECKING:
    from ._widget import Explorer

Cluster = str | int


class Picture(str):
    """The text of an SVG file. A notebook shows it as a picture."""

    def _repr_svg_(self) -> str:
        return str(self)


class Analysis:
    """Clusters that you can name, split and merge. Get one from `SubspaceClustering.analysis` or `Analysis.load`.

    A cluster is given by its letter, its name or its label. Points are given by their rows from 0, or by a mask.
    """

    def __init__(self, core: _core.Analysis, note: str | None = None) -> None:
        self._core = core
        self._note = note
        self._view: Explorer | None = None

    @classmethod
    def load(cls, path: str | PathLike[str]) -> Analysis:
        """Opens a result that the page exported, or that the command or `save` wrote."""
        return cls(_core.Analysis(Path(path).read_bytes()))

    @property
    def labels(self) -> NDArray[np.int64]:
        """The cluster of each point: 0 for A, 1 for B, and −1 if it is set aside. Added points come last."""
        return self._core.labels()

    @property
    def clusters(self) -> list[dict[str, Any]]:
        """The "label", "letter", "name", "size" and description of each cluster, from the largest down."""
        return self._core.clusters()

    @property
    def cluster_names(self) -> dict[int, str]:
        """The names that you gave, by label."""
        return {label: name for label, name in enumerate(self._core.cluster_names()) if name}

    @property
    def levels(self) -> list[dict[str, Any]]:
        """From coarse to fine: the number of clusters that was "found", the number of "clusters" now, and the "stability"."""
        return self._core.levels()

    @property
    def map(self) -> NDArray[np.float64]:
        """Each point's place on the map, in the unit square."""
        return np.array(self._core.map())

    def level(self, count: int) -> None:
        """Turns to the level that had so many clusters before any edit, or with 0 to the answer."""
        self._act({"level": int(count)})

    def rename(self, cluster: Cluster, name: str) -> None:
        self._act({"name": {"clusters": [str(cluster)], "names": [str(name)], "typing": False}})

    def merge(self, cluster: Cluster, into: Cluster) -> None:
        """Puts the first cluster into the second, which takes its name unless it has one."""
        self._act({"merge": {"from": str(cluster), "into": str(into)}})

    def split(self, cluster: Cluster) -> str | None:
        """Clusters its points alone, and says what came of it. The largest part keeps the letter and the name."""
        return self._act({"split": str(cluster)})

    def move(self, points: ArrayLike, into: Cluster | None = None) -> None:
        """Moves points to a cluster, or without one to a new cluster."""
        self._act({"move": {"points": self._rows(points), "into": None if into is None else str(into)}})

    def set_aside(self, points: ArrayLike) -> None:
        self._act({"aside": self._rows(points)})

    def add(self, X: Any, names: Sequence[Any] | None = None) -> str | None:
        """Places further points in the clusters, and says how many fit none."""
        points, about, _ = taken(X, self._core.sources())
        return self._adopt(*self._core.add(points, about_of(about, names, name="added")))

    def undo(self) -> str | None:
        """Takes back the last edit, wherever it was made."""
        return self._act("undo")

    def redo(self) -> None:
        self._act("redo")

    def table(self, format: Literal["csv", "points", "clusters"] = "clusters") -> str:
        """The CSV that the command's `--format` gives."""
        return self._core.table("labels" if format == "csv" else format)

    def plot(self, path: str | PathLike[str] | None = None) -> Picture:
        """The map as SVG, with a key. With a path, it is also written there."""
        picture = Picture(self._core.table("svg"))
        if path is not None:
            _core.save(path, "map", picture.encode())
        return picture

    def explore(self) -> Explorer:
        """Shows it in a notebook. What you edit there is edited here, and the reverse."""
        try:
            from ._widget import Explorer
        except ModuleNotFoundError as error:
            raise ImportError("explore() needs anywidget. Install it: pip install anywidget") from error
        if self._view is None:
            self._view = Explorer(self, page=page_of(self._core.saved(), self._note, in_notebook=True))
        return self._view

    def to_html(self, path: str | PathLike[str]) -> None:
        """Writes what `explore` shows as one file that opens offline in any browser. It holds your points."""
        _core.save(path, "page", page_of(self._core.saved(), self._note, in_notebook=False))

    def save(self, path: str | PathLike[str]) -> None:
        """Writes the result with its edits, for the page, the command or `load`. It holds your points."""
        _core.save(path, "result", self._core.saved().encode())

    def save_model(self, path: str | PathLike[str]) -> None:
        """Writes a model that places new points in these clusters, with their names. It holds some of your points."""
        self._core.model().save(path)

    def _rows(self, points: ArrayLike) -> list[int]:
        try:
            return np.arange(len(self.labels))[np.atleast_1d(points)].tolist() if np.size(points) else []
        except IndexError as error:
            raise ValueError(f"Give rows from 0 to {len(self.labels) - 1}, or a mask of that many points.") from error

    def _act(self, action: Any) -> str | None:
        return self._adopt(*self._core.act(json.dumps(action)))

    def _adopt(self, core: _core.Analysis, remark: str | None) -> str | None:
        self._core = core
        if self._view is not None:
            self._view.show_edits()
        return remark

    def __reduce__(self) -> tuple[Any, ...]:
        return Analysis, (self._core, self._note)

    def __repr__(self) -> str:
        return f"Analysis({len(self.labels)} points, {len(set(self.labels.tolist()) - {-1})} clusters)"
