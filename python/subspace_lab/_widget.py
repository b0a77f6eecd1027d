"""The chapter Explore in a notebook."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

import anywidget
import traitlets

if TYPE_CHECKING:
    from ._analysis import Analysis


class Explorer(anywidget.AnyWidget):
    """What `explore` shows. Read its attributes in a later cell, or `observe` them.

    Attributes
    ----------
    selection : list of int
        The rows of the points that are selected.
    labels : list of int
        The cluster of each point as the page shows it: 0 for A, 1 for B, and so on.
    cluster_names : dict
        The names that you gave, by label.
    analysis : Analysis
        It has every edit that you make.
    """

    _esm = Path(__file__).with_name("widget.js").read_text(encoding="utf-8")
    page = traitlets.Bytes().tag(sync=True)
    selection = traitlets.List(traitlets.Int()).tag(sync=True)
    labels = traitlets.List(traitlets.Int()).tag(sync=True)
    named: traitlets.List[list] = traitlets.List().tag(sync=True)
    #: The edits, the level and the selection. Each view of the widget starts from them.
    work = traitlets.Dict().tag(sync=True)

    def __init__(self, analysis: "Analysis", **traits: Any) -> None:
        super().__init__(**traits)
        self.analysis = analysis
        self.show_edits()
        self.observe(self._follow, "work")

    def show_edits(self) -> None:
        """Brings the page to the edits of the analysis."""
        with self.hold_sync():
            self.labels = self.analysis.labels.tolist()
            self.named = [list(pair) for pair in self.analysis.cluster_names.items()]
            self.selection = []
            self.work = {**self.analysis._core.for_page(), "pick": "", "find": ""}

    def _follow(self, _: Any) -> None:
        self.analysis._core = self.analysis._core.follow_page(json.dumps(self.work))[0]

    @property
    def cluster_names(self) -> dict[int, str]:
        return dict(self.named)

    def __repr__(self) -> str:
        return f"Explorer({len(self.labels)} points)"
