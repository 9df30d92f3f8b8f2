"""What a set of trials shows. An infeasible trial adds to no cost figure, and ranks last."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from edcore.method import Result
from edcore.report import reaches_optimum
from edcore.text import listed
from edcore.trials.study import Trial

SIGNIFICANCE = 0.05

Groups = Mapping[str, Sequence[Trial]]


@dataclass(frozen=True)
class Summary:
    """The cost figures are of the feasible trials, and None where there are too few."""

    label: str
    constraints: str
    trials: int
    best: float | None
    median: float | None
    mean: float | None
    worst: float | None
    deviation: float | None
    feasible_share: float
    optimal_share: float | None
    """None without a proven optimum."""
    imbalance: float
    """The median size of the mismatch, in MW."""
    infeasible_cost: float | None
    """The median cost of the other trials. It is no rival to a feasible cost."""
    evaluations: float
    seconds: float


class PairwiseTest(NamedTuple):
    ahead: str
    behind: str
    p: float
    """Two-sided Mann–Whitney, after Holm's correction for all the pairs."""


def grouped(labels: Iterable[str], trials: Iterable[Trial]) -> dict[str, list[Trial]]:
    """The trials of each label that has any, by seed, however they arrived."""
    groups: dict[str, list[Trial]] = {label: [] for label in labels}
    for trial in sorted(trials, key=lambda trial: trial.result.seed or 0):
        groups[trial.label].append(trial)
    return {label: group for label, group in groups.items() if group}


def summarise(trials: Sequence[Trial], proof: Result | None) -> Summary:
    results = [trial.result for trial in trials]
    costs = [result.cost for result in results if result.feasible]
    others = [result.cost for result in results if not result.feasible]
    reached = (
        sum(reaches_optimum(cost, proof) for cost in costs) if proof and proof.proven else None
    )
    return Summary(
        label=trials[0].label,
        constraints=results[0].constraints or "",
        trials=len(results),
        best=min(costs, default=None),
        median=float(np.median(costs)) if costs else None,
        mean=float(np.mean(costs)) if costs else None,
        worst=max(costs, default=None),
        deviation=float(np.std(costs, ddof=1)) if len(costs) > 1 else None,
        feasible_share=len(costs) / len(results),
        optimal_share=None if reached is None else reached / len(results),
        imbalance=float(np.median([abs(result.mismatch) for result in results])),
        infeasible_cost=float(np.median(others)) if others else None,
        evaluations=float(np.mean([result.evaluations for result in results])),
        seconds=float(np.mean([result.seconds for result in results])),
    )


def cautions(summaries: Sequence[Summary]) -> list[str]:
    """What makes a table of these summaries less fair than it looks."""
    found = [
        f"{s.label}: {1 - s.feasible_share:.0%} of trials ended infeasible (median imbalance "
        f"{s.imbalance:.2g} MW). Those add to no cost figure, and rank last."
        for s in summaries
        if s.feasible_share < 1
    ]
    if spent := unequal_budgets(summaries):
        found.append(f"The budgets are unequal: {spent}.")
    return found


def unequal_budgets(summaries: Sequence[Summary]) -> str:
    """Their range, in words; or nothing if they are about the same."""
    spent = [s.evaluations for s in summaries if s.evaluations]
    if spent and max(spent) > 1.05 * min(spent):
        return f"from {min(spent):,.0f} to {max(spent):,.0f} evaluations"
    return ""


def holm(p_values: Sequence[float]) -> list[float]:
    order = np.argsort(p_values)
    scaled = np.array(p_values)[order] * np.arange(len(order), 0, -1)
    corrected = np.empty(len(order))
    corrected[order] = np.minimum(np.maximum.accumulate(scaled), 1)
    return [float(p) for p in corrected]


def pairwise_tests(groups: Groups) -> list[PairwiseTest]:
    """A rank test for every pair. Costs within the case's tie of each other rank equal."""
    if len(groups) < 2:
        return []
    from scipy.stats import mannwhitneyu  # Slow to import, and needed nowhere else.

    ranks = _ranks(groups)
    pairs, p_values = [], []
    for one, other in combinations(groups, 2):
        if len(set(ranks[one]) | set(ranks[other])) == 1:
            pairs.append((one, other))
            p_values.append(1.0)
            continue
        test = mannwhitneyu(ranks[one], ranks[other])
        ahead = test.statistic <= len(ranks[one]) * len(ranks[other]) / 2
        pairs.append((one, other) if ahead else (other, one))
        p_values.append(float(test.pvalue))
    return [PairwiseTest(*pair, p) for pair, p in zip(pairs, holm(p_values), strict=True)]


def conclusion(groups: Groups, tests: Sequence[PairwiseTest]) -> str:
    """Which is better, and whether the difference is real, in a plain sentence."""
    if not any(trial.result.feasible for group in groups.values() for trial in group):
        return "No trial ended feasible, so nothing can be ranked."
    if len(groups) < 2:
        return ""
    ranks = _ranks(groups)
    if len({rank for own in ranks.values() for rank in own}) == 1:
        return (
            "Every trial ended at the same cost, so this cannot tell them apart. Try a harder "
            "case or a smaller budget."
        )
    wins = [test for test in tests if test.p < SIGNIFICANCE]
    method = "rank tests at 5%, corrected for multiple comparisons"
    if not wins and _least_p(groups) >= SIGNIFICANCE:
        return "These trials are too few for a rank test to show any difference. Run more."
    if not wins:
        return f"No difference is larger than chance could make in so many trials ({method})."
    leader = min(groups, key=lambda k: (-sum(t.ahead == k for t in wins), np.mean(ranks[k])))
    beaten = [test.behind for test in wins if test.ahead == leader]
    level = [label for label in groups if label != leader and label not in beaten]
    rest = f", but these trials do not show it better than {listed(level, 'or')}" if level else ""
    return f"{leader} does better than {listed(beaten)} by more than chance{rest} ({method})."


def _least_p(groups: Groups) -> float:
    """The corrected p of the clearest outcome: every trial of one ahead of all of another's."""
    n, m = sorted(map(len, groups.values()))[-2:]
    return math.comb(len(groups), 2) * 2 / math.comb(n + m, n)


def _ranks(groups: Groups) -> dict[str, list[int]]:
    results = {label: [trial.result for trial in group] for label, group in groups.items()}
    costs = sorted(r.cost for own in results.values() for r in own if r.feasible)
    floors: list[float] = []
    tie = max(r.scale.tie for own in results.values() for r in own)
    for cost in costs:
        if not floors or cost > floors[-1] + tie:
            floors.append(cost)
    return {
        label: [bisect_right(floors, r.cost) if r.feasible else len(floors) + 1 for r in own]
        for label, own in results.items()
    }
