"""The lab's single HTML file, with a result and its points inside."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from sklearn.utils.validation import check_is_fitted

from ._convert import array_of, points_of

PAGE = Path(__file__).with_name("lab.html")
#: The limits of www/sources/limits.js on what a page can hold.
MOST_VALUES, MOST_POINTS = 8_000_000, {True: 250_000, False: 30_000}
OWN_RULE = "These clusters come from weights written in Python. If you change a setting, the page uses the paper's."


def record_of(fitted: Any, names: Sequence[Any] | None, X: Any) -> dict[str, Any]:
    """The points, as docs/links.md describes a record."""
    if X is None and fitted._kept.solved is None:
        raise ValueError("A pickle does not hold all the points. Give those of the fit as X.")
    points = fitted._kept.solved.points if X is None else points_of(X, fitted.missing)
    (count, dimension), most = points.shape, MOST_POINTS[fitted.result_["method"] == "auto"]
    if points.shape != (len(fitted.labels_), fitted.n_features_in_) or names is not None and len(names) != count:
        raise ValueError(f"The fit had {len(fitted.labels_)} points. Give those as X, and one name for each.")
    if count > most or count * dimension > MOST_VALUES:
        cause = f"{count:,} points of dimension {dimension:,} are too many for a page"
        raise ValueError(f"{cause}, which holds {most:,} points and {MOST_VALUES:,} values. Fit on fewer.")
    values = array_of(points)
    values = (values.toarray() if sparse.issparse(values) else values).ravel()
    return {
        "name": "Python",
        "dimension": dimension,
        "values": np.where(np.isnan(values), np.array(None), values).tolist(),
        "names": None if names is None else [str(name) for name in names],
        "columns": fitted._kept.columns,
        "tracks": bool(fitted.tracks),
    }


def result_of(fitted: Any) -> dict[str, Any]:
    """The result, as the command's JSON has it."""
    links = fitted.representation_matrix_.tocoo()
    result = {**fitted.result_, "labels": fitted.labels_}
    result["coefficients"] = list(zip(links.row.tolist(), links.col.tolist(), links.data.tolist(), strict=True))
    if fitted.levels_ is not None:
        result.update(levels=fitted.levels_, structure={**result["structure"], "confidence": fitted.confidence_})
    return result


def page_of(fitted: Any, names: Sequence[Any] | None, X: Any, in_notebook: bool) -> bytes:
    check_is_fitted(fitted)
    if not hasattr(fitted, "labels_"):
        raise ValueError("A model that was loaded has no result to show. Fit the estimator first.")
    if not PAGE.exists():
        raise FileNotFoundError("This copy was built without the page. Install a wheel, or build it with Node at hand.")
    saved = {
        "data": record_of(fitted, names, X),
        "flags": fitted._options,
        "result": result_of(fitted),
        "note": OWN_RULE if fitted._has_own_rule else None,
        "notebook": in_notebook,
    }
    # With every "<" escaped, no name can end the element or start another.
    text = json.dumps(saved, separators=(",", ":"), default=np.ndarray.tolist).replace("<", "\\u003c")
    element = f'<script type="application/json" id="saved">{text}</script>\n'.encode()
    return PAGE.read_bytes().replace(b"<script>", element + b"<script>", 1)
