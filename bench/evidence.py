"""`auto`'s proposals for each set of the benchmark, with how right each is. `proposals.rs` makes them."""

import base64
import json
import subprocess
from dataclasses import dataclass
from typing import Any

import numpy as np
from generated import Array
from scipy.optimize import linear_sum_assignment
from sets import Case

# A generated set is right only with its own number of clusters, within a tenth. Another counts for this share.
WRONG_COUNT = 0.6
# Proposals are compared with each other on so many points, and on so many pairs of those.
COMPARED = 400
PAIRS = 12_000


def tables(labels: Array, truth: Array) -> tuple[Array, Array]:
    """The contingency tables of each row of labels, one below the other, and where each starts."""
    classes = truth.max() + 1
    starts = np.r_[0, np.cumsum(labels.max(1).astype(int) + 1)]
    cells = (labels + starts[:-1, None]) * classes + truth
    return np.bincount(cells.ravel(), minlength=starts[-1] * classes).reshape(-1, classes), starts[:-1]


def adjusted_rand(labels: Array, truth: Array) -> Array:
    """For each row of labels. Points of the class −1 do not count."""
    labels, truth = labels[:, truth >= 0], truth[truth >= 0].astype(int)
    table, starts = tables(labels, truth)

    def pairs(sizes: Any) -> Any:
        return sizes * (sizes - 1) / 2

    both, found = np.add.reduceat(pairs(table).sum(1), starts), np.add.reduceat(pairs(table.sum(1)), starts)
    real = pairs(np.bincount(truth)).sum()
    chance = found * real / max(pairs(len(truth)), 1)
    return (both - chance) / np.maximum((found + real) / 2 - chance, 1e-9)


def likeness(labels: Array) -> Array:
    """The adjusted Rand index of each two rows, from some pairs of points."""
    first, second = np.triu_indices(labels.shape[1], 1)
    together = (labels[:, first[:: 1 + len(first) // PAIRS]] == labels[:, second[:: 1 + len(first) // PAIRS]]).astype(
        "f4"
    )
    both = together @ together.T
    own = both.diagonal()
    chance = np.outer(own, own) / together.shape[1]
    return (both - chance) / np.maximum(np.add.outer(own, own) / 2 - chance, 1e-6)


def ccr(labels: Array, truth: Array) -> float:
    table = tables(labels[None, truth >= 0], truth[truth >= 0])[0]
    return float(table[linear_sum_assignment(-table)].sum() / table.sum())


class Pool:
    """Some proposals that compete."""

    def __init__(self, listed: dict[str, Any], case: Case, places: Array, sample: int) -> None:
        self.names = list(listed["numbers"][0])
        self.numbers = np.array([list(own.values()) for own in listed["numbers"]], float)
        self.is_asked = np.array(listed["asked"])
        self.labels = np.frombuffer(base64.b64decode(listed["labels"]), "<u2").reshape(len(self.numbers), -1)
        self.counts = self.labels.max(1) + 1
        # The labels are those of some of the sample's points, evenly spread.
        count = self.labels.shape[1]
        columns = np.full(places.max() + 1, -1)
        columns[np.arange(count) * sample // count] = np.arange(count)
        self.columns = columns[places][columns[places] >= 0]
        self.truths = case.truths[:, columns[places] >= 0]
        labels = self.labels[:, self.columns]
        self.ari = np.max([adjusted_rand(labels, truth) for truth in self.truths], 0)
        self.likeness = likeness(self.labels[:, np.arange(min(count, COMPARED)) * count // min(count, COMPARED)])
        # The ARI hardly sees small clusters that are merged, and the CCR does.
        self.worth = (self.ari + [self.ccr(place) for place in range(len(labels))]) / 2
        if case.group in ["groups", "subspaces"]:
            counts = np.array([len(set(own)) for own in labels[:, self.truths[0] >= 0]])
            self.worth *= np.where(abs(counts - case.classes) <= case.classes / 10, 1, WRONG_COUNT)

    def open(self, given: int | None) -> Array:
        return np.flatnonzero(self.counts == given if given else ~self.is_asked)

    def described(self, given: int | None) -> Array:
        """The numbers of the open proposals."""
        return self.numbers[self.open(given)] * [bool(given) or name != "evenness" for name in self.names]

    def winner(self, weights: Array, given: int | None) -> int | None:
        """As `winner` in src/auto/proposal.rs."""
        rivals = self.open(given)
        if len(rivals) == 0:
            return None
        scores = self.described(given) @ weights
        odds = np.exp(scores - scores.max())
        rivals, odds = rivals[odds > 0.01], odds[odds > 0.01]
        return int(rivals[np.argmax(self.likeness[np.ix_(rivals, rivals)] @ odds + 0.02 * odds)])

    def ccr(self, place: int) -> float:
        return max(ccr(self.labels[place, self.columns], truth) for truth in self.truths)


@dataclass
class Evidence:
    case: Case
    kind: int
    groups: Pool
    existence: Array
    # A row of numbers for each scout.
    duels: Array
    # The cuts into subspaces, on a few points and on all.
    heats: Pool | None
    finals: Pool | None


def gather(program: str, cases: list[Case]) -> list[Evidence]:
    lines = "".join(json.dumps([case.classes, case.has_subspaces, str(case.path)]) + "\n" for case in cases)
    printed = subprocess.run([program], input=lines, stdout=subprocess.PIPE, text=True, check=True).stdout
    found = []
    for case, own in zip(cases, map(json.loads, printed.splitlines())):
        groups, heats, finals = (
            Pool(own[name], case, np.array(own["places"]), own["sample"]) if own.get(name, {}).get("asked") else None
            for name in ["groups", "heats", "finals"]
        )
        if groups and len(groups.open(None)) > 0:
            duels = np.array([list(duel.values()) for duel in own["duels"]])
            found.append(
                Evidence(case, own["kind"], groups, np.array(list(own["existence"].values())), duels, heats, finals)
            )
    return found
