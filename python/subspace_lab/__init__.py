"""Exact sparse subspace clustering, as a scikit-learn estimator.

>>> from subspace_lab import SubspaceClustering, generate
>>> X, y = generate(subspaces=3)
>>> SubspaceClustering().fit(X).n_clusters_
3
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._core import VERSION as __version__

if TYPE_CHECKING:
    from ._analysis import Analysis
    from ._comparison import Comparison, compare
    from ._convert import SubspaceWarning
    from ._estimator import Placement, SubspaceClustering
    from ._functions import Dataset, generate, rates, read, spectral_cut, weighted_lasso

__all__ = [
    "Analysis",
    "Comparison",
    "Dataset",
    "Placement",
    "SubspaceClustering",
    "SubspaceWarning",
    "__version__",
    "compare",
    "generate",
    "rates",
    "read",
    "spectral_cut",
    "weighted_lasso",
]


def __getattr__(name: str) -> Any:
    """Imports a name when it is first used. The command lives in this package too, and must not wait for scikit-learn."""
    for module in ["_convert", "_functions", "_comparison", "_analysis", "_estimator"] if name in __all__ else []:
        if found := getattr(import_module(f".{module}", __name__), name, None):
            return found
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
