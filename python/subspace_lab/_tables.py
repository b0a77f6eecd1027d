"""Takes in whatever holds points: arrays, stacks of images, lists of texts, and frames with columns of any kind."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._convert import points_of


class Taken(NamedTuple):
    points: _core.Points
    about: dict[str, Any]
    """What a record says of them beside their values."""
    notes: list[str]


def columns_of(X: Any) -> list[str] | None:
    """The names of a frame's columns, unless they only count from 0."""
    names = list(getattr(X, "column_names", None) or getattr(X, "columns", []))
    return None if names == list(range(len(names))) else [str(name) for name in names]


def _column(name: str, cells: Any) -> tuple[str, Any, bool]:
    kind = str(getattr(cells, "dtype", "")).lower()
    values = np.asarray(cells)
    is_category = kind.startswith(("categor", "enum"))
    if values.dtype.kind == "m":
        return name, values / np.timedelta64(1, "s"), False
    if values.dtype.kind in "fiu":
        return name, values.astype(np.float64), is_category
    texts = values.astype(str).tolist() if values.dtype.kind == "M" else [str(cell) for cell in values]
    gaps = [cell is None or text in ("nan", "NaT", "<NA>") for cell, text in zip(values, texts, strict=True)]
    return name, ["" if is_gap else text.strip() for text, is_gap in zip(texts, gaps, strict=True)], is_category


def _has_words(X: Any) -> bool:
    kinds = X.schema.types if hasattr(X, "column_names") else X.dtypes
    return not all(
        str(kind).lower().startswith(("float", "int", "uint", "bool", "double", "half", "sparse")) for kind in kinds
    )


def _are_texts(X: Any) -> bool:
    is_list = isinstance(X, list | tuple) or len(getattr(X, "shape", ())) == 1
    return is_list and isinstance(next(iter(X), None), str)


def taken(X: Any, sources: Sequence[str] | None = None) -> Taken:
    """`sources` are the columns that a model needs."""
    names = columns_of(X)
    keys = list(getattr(X, "column_names", None) or getattr(X, "columns", []))
    if keys and sources and set(map(str, keys)) == set(sources):
        names = [str(key) for key in keys]
    if keys and _has_words(X):
        columns = [_column(str(key), X[key]) for key in keys]
    elif not keys and _are_texts(X):
        columns = [_column(sources[0] if sources else "text", np.array(list(X), object))]
    elif len(getattr(X, "shape", ())) == 3:
        count, height, width = X.shape
        return Taken(
            points_of(np.reshape(np.asanyarray(X), (count, -1))), {"image": {"width": width, "height": height}}, []
        )
    else:
        return Taken(points_of(X), {"columns": names}, [])
    wanted = {source.casefold() for source in sources or []}
    points, (about, notes) = _core.table(columns, [column[0] for column in columns if column[0].casefold() in wanted])
    return Taken(points, about, notes)
