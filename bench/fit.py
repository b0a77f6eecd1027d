"""Fits `auto`'s rule: fit.py PROGRAM SCRATCH FOLDER. It writes src/auto/rule.rs, and prints cross-validated figures.

FOLDER holds the benchmark that docs/auto.md describes. The duel and the existence of clusters are measured with the weights that PROGRAM was built with,
so run this twice after a large change.
"""

import json
import re
import sys
import zlib
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
from evidence import Evidence, Pool, gather
from generated import Array
from scipy.optimize import minimize
from scipy.special import expit
from sets import REAL, benchmark

RULE = Path(__file__).parent.parent / "src/auto/rule.rs"
FOLDS = 5
BAGS = 16
# A mean of fits is less decided than each of them. For groups, factors from 1 to 2 do about equally well in cross-validation.
SHARPNESS = 1.5
# Few cuts into subspaces compete, and it pays to heed those that agree. Factors from 0.5 to 0.7 do best.
CUT_SHARPNESS = 0.6
# How much a set counts, by its group. Any other counts once.
WEIGHTS = {"tables": 3, "wide": 3, "panel": 4, "images": 2, "shapes": 2, "derived shapes": 0.6, "hopkins": 0.5}
WEIGHTS |= {"large": 4, "scarce subspaces": 0.1}
# Choosing with the number of clusters given counts this much, beside choosing without.
GIVEN = 0.4
# A class of a real set often has clusters of its own, so it is weak evidence for "no clusters".
NO_CLUSTERS = {"single classes": 0.1, "clouds": 2, "groups": 4, "tables": 16, "shapes": 5}
NO_CLUSTERS |= {"derived tables": 4, "derived shapes": 2}
DUELS = {"single classes": 0.1, "hopkins": 0.4, "faces": 5, "subspaces": 5, "groups": 2, "shapes": 3, "clouds": 3}
DUELS |= {"faint subspaces": 4, "scarce subspaces": 0.1}
# `trusted` in src/auto/constants.rs.
TRUSTED = 0.7


def weight(own: Evidence) -> float:
    return WEIGHTS.get(own.case.group, 1)


def choosing(pools: list[tuple[Evidence, Pool, int]], columns: int) -> Array:
    """The mean of fits to random parts of the sets. A single fit hangs on a few near ties."""
    random = np.random.default_rng(0)
    families = sorted({own.case.relatives for own, _, _ in pools})
    parts = [{family for family in families if random.random() < 0.6} for _ in range(BAGS)]
    return np.mean([scoring([own for own in pools if own[0].case.relatives in part], columns) for part in parts], 0)


def scoring(pools: list[tuple[Evidence, Pool, int]], columns: int) -> Array:
    """A row of weights for each column. They maximise the worth to be expected if a proposal is drawn with the odds exp(score).

    A little cross-entropy against the best proposals keeps the search from stalling, and a penalty keeps the weights small
    and those of the columns near each other.
    """
    contests = [(own, pool, column, given) for own, pool, column in pools for given in [None, own.case.classes]]
    contests = [(own, pool, column, given) for own, pool, column, given in contests if len(pool.open(given)) > 1]
    blocks = [pool.described(given) for _, pool, _, given in contests]
    numbers = np.concatenate([block - block.mean(0) for block in blocks])
    spreads = np.where(numbers.std(0) > 1e-6, numbers.std(0), np.inf)
    numbers /= spreads
    worth = np.concatenate([pool.worth[pool.open(given)] for _, pool, _, given in contests])
    owners = np.repeat(np.arange(len(blocks)), [len(block) for block in blocks])
    starts = np.flatnonzero(np.diff(owners, prepend=-1))
    shares = np.array([weight(own) * (GIVEN if given else 1) for own, _, _, given in contests])
    shares = (shares / shares.sum())[owners]
    is_in = np.eye(columns)[[column for _, _, column, _ in contests]][owners]

    def log_chances(scores: Array) -> Array:
        scores = scores - np.maximum.reduceat(scores, starts)[owners]
        return scores - np.log(np.add.reduceat(np.exp(scores), starts))[owners]

    best = np.exp(log_chances(worth / 0.06))

    def loss(flat: Array) -> tuple[float, Array]:
        weights = flat.reshape(columns, -1)
        logs = log_chances((numbers @ weights.T * is_in).sum(1))
        chances = np.exp(logs)
        expected = np.add.reduceat(chances * worth, starts)[owners]
        slopes = shares * (chances * (expected - worth) + 0.02 * (chances - best))
        pull = (2e-4 * weights + 15e-4 * (weights - weights.mean(0))) / 3
        value = (pull * weights).sum() - shares @ (chances * worth + 0.02 * best * logs)
        return value, ((is_in.T * slopes) @ numbers + 2 * pull).ravel()

    start = np.zeros(columns * len(spreads))
    return minimize(loss, start, jac=True, method="L-BFGS-B", options={"maxiter": 80}).x.reshape(columns, -1) / spreads


# The numbers, the outcome, and the weight.
Example = tuple[Array, float, float]


def logistic(examples: list[Example], penalty: float) -> Array:
    """Ridge logistic regression, from numbers with an outcome and a weight. The last number is the constant."""
    numbers, outcomes, weights = (np.array(own) for own in zip(*examples))
    means, spreads = np.r_[numbers.mean(0)[:-1], 0], np.r_[numbers.std(0)[:-1] + 1e-9, 0.1]
    numbers = (numbers - means) / spreads
    fitted = np.zeros(len(means))
    for _ in range(25):
        chances = expit(numbers @ fitted)
        curvature = numbers.T * (weights * chances * (1 - chances)) @ numbers + penalty * np.eye(len(means))
        fitted += np.linalg.solve(curvature, numbers.T @ (weights * (outcomes - chances)) - penalty * fitted)
    fitted /= spreads
    fitted[-1] -= fitted @ means
    return fitted


def any_of(examples: list[tuple[Array, bool, float]]) -> Array:
    """Three rows of weights, whose odds add up over the rows of each example. Each starts with one of the first numbers."""
    blocks, outcomes, weights = zip(*examples)
    numbers = np.concatenate(blocks)
    owners = np.repeat(np.arange(len(blocks)), [len(block) for block in blocks])
    means, spreads = np.r_[numbers.mean(0)[:-1], 0], np.r_[numbers.std(0)[:-1], 0.1]
    numbers = (numbers - means) / spreads

    def loss(flat: Array) -> tuple[float, Array]:
        parts = np.exp((numbers @ flat.reshape(3, -1).T).clip(-200, 200))
        odds = np.bincount(owners, parts.sum(1))
        slopes = (weights * (odds / (1 + odds) - outcomes) / odds)[owners, None] * parts
        return weights @ (np.log1p(odds) - outcomes * np.log(odds)) + 0.2 * flat @ flat, (
            slopes.T @ numbers
        ).ravel() + 0.4 * flat

    start = 2 * np.eye(3, len(means))
    start[:, -1] = -0.6
    fitted = (
        minimize(loss, start.ravel(), jac=True, method="L-BFGS-B", options={"maxiter": 400}).x.reshape(3, -1) / spreads
    )
    fitted[:, -1] -= fitted @ means
    return fitted


@dataclass
class Answer:
    ari: float
    ccr: float
    trust: float
    verdict: str


class Rule:
    """The four tables of weights, each with a row for one of its columns in rule.rs."""

    def __init__(self, evidence: list[Evidence]) -> None:
        classed = [own for own in evidence if own.case.classes > 1]
        grouped = [own for own in classed if not own.case.has_subspaces]
        scores = SHARPNESS * choosing([(own, own.groups, own.kind) for own in grouped], 3)
        spanned = [
            (own, pool, 0) for own in classed if own.case.has_subspaces for pool in [own.heats, own.finals] if pool
        ]
        cut_scores = CUT_SHARPNESS * choosing(spanned, 1)[0]

        trust: list[Example] = []
        cut_trust: list[Example] = []
        existence: list[Example] = []
        duels = []
        for own in evidence:
            case, group = own.case, own.groups.winner(scores[own.kind], None)
            cut = own.finals.winner(cut_scores, None) if own.finals else None
            if not case.has_subspaces:
                existence.append((own.existence, case.classes > 1, NO_CLUSTERS.get(case.group, weight(own))))
            for given in [None, case.classes] if case.classes > 1 else []:
                for pool, weights, examples in [
                    (own.groups, scores[own.kind], trust),
                    (own.finals, cut_scores, cut_trust),
                ]:
                    place = pool.winner(weights, given) if pool else None
                    if pool and place is not None and (pool is own.finals or not case.has_subspaces):
                        examples.append((pool.numbers[place], max(pool.ari[place], 0), GIVEN if given else 1))
            # A real set counts against subspaces by as much as they lose, and for them only if they gain much.
            lead = own.finals.worth[cut] - own.groups.worth[group] if own.finals and cut is not None else -0.3
            is_real = case.classes > 1 and case.group.split()[-1] in ["tables", "wide", "panel", "images", "large"]
            stake = (
                4 * weight(own) * (lead if lead > 0.4 else max(0.1 - lead, 0)) if is_real else DUELS.get(case.group, 1)
            )
            if len(own.duels) > 0:
                duels.append((own.duels, lead > 0.4 if is_real else case.has_subspaces, stake))
        self.groups = np.r_[scores, [logistic(trust, 5)]]
        self.existence = logistic(existence, 1)[None]
        self.subspaces = np.array([cut_scores, logistic(cut_trust, 2)])
        self.duel = any_of(duels)

    def answer(self, own: Evidence, given: int | None) -> Answer:
        """As `searched` in src/auto/recipe.rs, but for the refinement of subspaces."""
        if own.finals and np.exp(own.duels @ self.duel.T).sum() > 1:
            cut = own.finals.winner(self.subspaces[0], given)
            if cut is not None:
                trust = expit(own.finals.numbers[cut] @ self.subspaces[1])
                return Answer(own.finals.ari[cut], own.finals.ccr(cut), trust, "subspaces")
        place = own.groups.winner(self.groups[own.kind], given)
        if place is None or not (given or own.existence @ self.existence[0] > 0):
            truth = own.case.truths[0]
            return Answer(0, np.bincount(truth[truth >= 0]).max() / (truth >= 0).sum(), 0, "none")
        trust = expit(own.groups.numbers[place] @ self.groups[3])
        return Answer(own.groups.ari[place], own.groups.ccr(place), trust, "groups")

    def write(self) -> None:
        """Replaces each list of weights in rule.rs, in order."""
        rows = iter([row for table in [self.groups, self.subspaces, self.duel, self.existence] for row in table.T])

        def listed(_: re.Match[str]) -> str:
            return ": [" + ", ".join(f"{round(weight, 2) + 0:.2f}" for weight in next(rows)) + "],"

        RULE.write_text(re.sub(r": \[[-0-9., ]+\],", listed, RULE.read_text()))


def held_out(evidence: list[Evidence]) -> list[tuple[Evidence, Answer, Answer]]:
    """Each set's answers without and with the count, by a rule that saw neither it nor its relatives."""
    answers = []
    for fold in range(FOLDS):
        is_held = [zlib.crc32(own.case.relatives.encode()) % FOLDS == fold for own in evidence]
        rule = Rule([own for own, held in zip(evidence, is_held) if not held])
        tested = [own for own, held in zip(evidence, is_held) if held]
        answers += [(own, rule.answer(own, None), rule.answer(own, own.case.classes)) for own in tested]
    return answers


def report(answers: list[tuple[Evidence, Answer, Answer]]) -> str:
    lines = [
        '| Sets | Number | ARI | CCR | ARI, count given | CCR, count given | "No clusters" | Subspaces |',
        "|---" * 8 + "|",
    ]
    for group in sorted({own.case.group for own, _, _ in answers}):
        rows = [
            [found.ari, found.ccr, told.ari, told.ccr, found.verdict == "none", found.verdict == "subspaces"]
            for own, found, told in answers
            if own.case.group == group
        ]
        lines.append(f"| {group} | {len(rows)} | {' | '.join(f'{100 * mean:.1f}' for mean in np.mean(rows, 0))} |")
    real = [found for own, found, _ in answers if own.case.group in REAL]
    poor, good = ([own.trust < TRUSTED for own in real if low < own.ari <= high] for low, high in [(-1, 0.3), (0.8, 1)])
    lines.append(
        f"\nWarned: {sum(poor)} of {len(poor)} answers with an ARI under 0.3, and {sum(good)} of {len(good)} above 0.8."
    )
    return "\n".join(lines)


def main(program: str, scratch: str, folder: str) -> None:
    cases = list(benchmark(Path(folder), Path(scratch) / "sets"))
    with ProcessPoolExecutor() as workers:
        parts = workers.map(partial(gather, program), [cases[first::16] for first in range(16)])
        evidence = [own for part in parts for own in part]
    Rule(evidence).write()
    print(json.dumps({"table": report(held_out(evidence))}))


if __name__ == "__main__":
    main(*sys.argv[1:])
