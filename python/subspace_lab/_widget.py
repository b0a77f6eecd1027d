"""The chapter Explore in a notebook."""

from pathlib import Path

import anywidget
import traitlets


class Explorer(anywidget.AnyWidget):
    """What `SubspaceClustering.explore` shows. Read its attributes in a later cell, or `observe` them.

    Attributes
    ----------
    selection : list of int
        The rows of the points that are selected.
    labels : list of int
        The cluster of each point as the page shows it: 0 for A, 1 for B, and so on.
    cluster_names : dict
        The names that you gave, by label.
    """

    _esm = Path(__file__).with_name("widget.js").read_text(encoding="utf-8")
    page = traitlets.Bytes().tag(sync=True)
    selection = traitlets.List(traitlets.Int()).tag(sync=True)
    labels = traitlets.List(traitlets.Int()).tag(sync=True)
    named: traitlets.List[list] = traitlets.List().tag(sync=True)

    @property
    def cluster_names(self) -> dict[int, str]:
        return dict(self.named)

    def __repr__(self) -> str:
        return f"Explorer({len(self.labels)} points)"
