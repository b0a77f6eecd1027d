"""What a fitted estimator makes only when it is first needed."""

from typing import Any

from . import _core
from ._convert import Pace, about_of


class Kept:
    """The model takes longer to make than many a clustering. So the clustering is kept until the model is needed.

    A pickle holds the model in its versioned format, and neither the clustering nor all the points.
    """

    def __init__(self, solved: _core.Solved | None, about: dict[str, Any] | None, model: _core.Model | None = None):
        self.solved, self.about, self._model = solved, about if isinstance(about, dict) else {}, model
        self.affinity: Any = None
        #: The analysis that `explore` shows, and the names that it was made with.
        self.shown: Any = None
        self.names: list[str] | None = None

    def model(self, pace: Pace = (0, None)) -> _core.Model:
        if self._model is None:
            assert self.solved is not None
            self._model = self.solved.model(about_of(self.about), pace)
        return self._model

    def __reduce__(self) -> tuple[Any, ...]:
        return Kept, (None, {}, self.model())

    def __deepcopy__(self, _: Any) -> "Kept":
        """Nothing in it ever changes its value, so a copy of the estimator can share it."""
        return self
