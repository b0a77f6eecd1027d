"""Turns Python's arrays, frames and keywords into what the native module takes, and its warnings into Python's."""

import json
import re
import sys
import textwrap
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import numpy as np
from joblib import effective_n_jobs
from numpy.typing import NDArray
from scipy import sparse
from sklearn.utils import check_array, check_random_state

from ._core import Points
from ._options import IN_CORE

Documented = TypeVar("Documented")
Entries = tuple[NDArray[np.float64], tuple[NDArray[np.int64], NDArray[np.int64]]]
Pace = tuple[int, Callable[[float], None] | None]


class SubspaceWarning(UserWarning):
    """A remark on how to read a result. Its `code` is a stable name, such as "unstable"."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


def warn(found: list[dict[str, str]]) -> None:
    for warning in found:
        warnings.warn(SubspaceWarning(warning["message"], warning["code"]), stacklevel=3)


def documented(table: type) -> Callable[[Documented], Documented]:
    """Puts the entries of a table of options into a docstring, where it says {options}."""

    def fill(target: Documented) -> Documented:
        entries = textwrap.dedent(table.__doc__ or "").strip()
        indented = lambda found: textwrap.indent(entries, found[1])
        target.__doc__ = re.sub(r"( *)\{options\}", indented, target.__doc__ or "")
        return target

    return fill


def entries_of(matrix: Any) -> Entries:
    own = sparse.coo_array(matrix)
    return np.asarray(own.data, np.float64), (own.row.astype(np.int64), own.col.astype(np.int64))


def about_of(about: Mapping[str, Any], names: Sequence[Any] | None = None, **more: Any) -> str:
    """What a record says of some points beside their values, as JSON."""
    return json.dumps({**about, **({} if names is None else {"names": [str(own) for own in names]}), **more})


def points_of(X: Any) -> Points:
    """Copies the points once, in their own precision and storage. NaN and a masked entry are missing values."""
    if np.ma.isMaskedArray(X):
        X = np.ma.filled(X.astype(np.float64), np.nan)
    X = check_array(X, accept_sparse=True, dtype=[np.float64, np.float32], ensure_all_finite=False, input_name="X")
    if sparse.issparse(X):
        return Points.sparse(X.shape, entries_of(X))
    # Rust reads only values that are aligned, which those in a packed record are not.
    X = np.require(X, requirements="A")
    return (
        Points.single(X)
        if X.dtype == np.float32 and not np.isnan(X.min(initial=0))
        else Points.double(np.asarray(X, np.float64))
    )


def array_of(points: Points) -> Any:
    values = points.values()
    return sparse.csr_array(values, shape=points.shape) if isinstance(values, tuple) else values


def numbered(labels: Any) -> list[int]:
    """Renames labels of any kind to 0, 1, 2, … by first appearance."""
    own = np.asarray(labels)
    if own.ndim != 1:
        raise ValueError(f"The labels have the shape {own.shape}. Give a list with one label for each point.")
    if any(label is None or isinstance(label, float) and np.isnan(label) for label in own.tolist()):
        raise ValueError("Some labels are missing. Give one for each point, or leave those points out.")
    numbers: dict[Any, int] = {}
    return [numbers.setdefault(label, len(numbers)) for label in own.tolist()]


def texts_of(options: Mapping[str, Any]) -> list[tuple[str, str]]:
    """The options as the command would get them, so that the core checks them all in one way."""
    texts = []
    for name, value in options.items():
        if name == "random_state" and (value is None or isinstance(value, np.random.RandomState)):
            value = check_random_state(value).randint(2**32, dtype=np.uint32)
        is_list = name in ("dims", "skip", "keep") and not isinstance(value, str | None)
        for item in value if is_list else [value]:
            item = item.item() if isinstance(item, np.generic) else item
            if item is not None:
                texts.append((IN_CORE.get(name, name), str(item).lower() if isinstance(item, bool) else str(item)))
    return texts


@contextmanager
def paced(n_jobs: int | None, verbose: bool) -> Iterator[Pace]:
    """The number of threads, and what shows the progress."""

    def show(share: float) -> None:
        print(f"\rSubspace Lab: {share:.0%}", end="", file=sys.stderr, flush=True)

    try:
        yield (0 if n_jobs == -1 else effective_n_jobs(n_jobs)), (show if verbose else None)
        if verbose:
            show(1)
    finally:
        if verbose:
            print(file=sys.stderr)
