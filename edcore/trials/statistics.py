"""Statistics of repeated trials. Infeasible trials are left out of the costs, and rank last."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from edcore.method import Result
from edcore.report import reaches_optimum
from edcore.text import join_words
from edcore.trials.study import Trial

SIGNIFICANCE_LEVEL = 0.05

TrialGroups = Mapping[str, Sequence[Trial]]
"""Trials by the label of their setup."""


@dataclass(frozen=True)
class Summary:
    """The statistics of one setup's trials. The field names are keys of the command's JSON.

    The costs are those of the feasible trials, and are None if there are too few of them.
    """

    label: str
    constraints: str
    trials: int
    best: float | None
    median: float | None
    mean: float | None
    worst: float | None
    deviation: float | None
    """The sample standard deviation."""
    feasible_share: float
    optimal_share: float | None
    """The fraction of trials that reached the optimum. None without a proven optimum."""
    imbalance: float
    """The median absolute mismatch, in MW."""
    infeasible_cost: float | None
    """The median cost of the infeasible trials. It cannot be compared with a feasible cost."""
    evaluations: float
    seconds: float


class PairwiseTest(NamedTuple):
    """A rank test of two setups, by label. `ahead` is the one whose costs rank lower."""

    ahead: str
    behind: str
    p: float
    """The two-sided Mann–Whitney p-value, after Holm's correction for all the pairs."""


def group_trials(labels: Iterable[str], trials: Iterable[Trial]) -> dict[str, list[Trial]]:
    """Group trials by label and sort them by seed. Labels with no trials are left out."""
    groups: dict[str, list[Trial]] = {label: [] for label in labels}
    for trial in sorted(trials, key=lambda trial: trial.result.seed or 0):
        groups[trial.label].append(trial)
    return {label: group for label, group in groups.items() if group}


def summarise(trials: Sequence[Trial], proof: Result | None) -> Summary:
    """Return the statistics of one setup's trials. `proof` is the exact method's result."""
    results = [trial.result for trial in trials]
    costs = [result.cost for result in results if result.feasible]
    infeasible_costs = [result.cost for result in results if not result.feasible]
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
        infeasible_cost=float(np.median(infeasible_costs)) if infeasible_costs else None,
        evaluations=float(np.mean([result.evaluations for result in results])),
        seconds=float(np.mean([result.seconds for result in results])),
    )


def fairness_warnings(summaries: Sequence[Summary]) -> list[str]:
    """Return a warning for each thing that makes a comparison of these summaries unfair."""
    warnings = [
        f"{s.label}: {1 - s.feasible_share:.0%} of trials ended infeasible (median imbalance "
        f"{s.imbalance:.2g} MW). They are left out of the costs, and rank last."
        for s in summaries
        if s.feasible_share < 1
    ]
    if spent := describe_unequal_budgets(summaries):
        warnings.append(f"The budgets are unequal: {spent}.")
    return warnings


def describe_unequal_budgets(summaries: Sequence[Summary]) -> str:
    """Describe the range of the evaluations used, or return "" if they are within 5%."""
    spent = [s.evaluations for s in summaries if s.evaluations]
    if spent and max(spent) > 1.05 * min(spent):
        return f"from {min(spent):,.0f} to {max(spent):,.0f} evaluations"
    return ""


def holm(p_values: Sequence[float]) -> list[float]:
    """Return the p-values after the Holm–Bonferroni correction for multiple comparisons."""
    order = np.argsort(p_values)
    scaled = np.array(p_values)[order] * np.arange(len(order), 0, -1)
    corrected = np.empty(len(order))
    corrected[order] = np.minimum(np.maximum.accumulate(scaled), 1)
    return [float(p) for p in corrected]


def pairwise_tests(groups: TrialGroups) -> list[PairwiseTest]:
    """Run a rank test on every pair. Costs within the case's tie tolerance rank equal."""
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


def state_conclusion(groups: TrialGroups, tests: Sequence[PairwiseTest]) -> str:
    """Say in a sentence which setup is best, and whether that is statistically significant."""
    if not any(trial.result.feasible for group in groups.values() for trial in group):
        return "No trial ended feasible, so nothing can be ranked."
    if len(groups) < 2:
        return ""
    ranks = _ranks(groups)
    if len({rank for group in ranks.values() for rank in group}) == 1:
        return (
            "Every trial ended at the same cost, so nothing can be ranked. Try a harder "
            "case or a smaller budget."
        )
    wins = [test for test in tests if test.p < SIGNIFICANCE_LEVEL]
    method = "rank tests at 5%, corrected for multiple comparisons"
    if not wins and _smallest_possible_p(groups) >= SIGNIFICANCE_LEVEL:
        return "These trials are too few for a rank test to show any difference. Run more."
    if not wins:
        return f"No difference is statistically significant with this number of trials ({method})."
    win_counts = Counter(test.ahead for test in wins)
    leader = min(groups, key=lambda label: (-win_counts[label], np.mean(ranks[label])))
    beaten = [test.behind for test in wins if test.ahead == leader]
    unbeaten = [label for label in groups if label != leader and label not in beaten]
    text = (
        f"{leader} does better than {join_words(beaten)}, and the difference is statistically "
        f"significant ({method})."
    )
    if unbeaten:
        text += f" These trials do not show that it is better than {join_words(unbeaten, 'or')}."
    return text


def _smallest_possible_p(groups: TrialGroups) -> float:
    """Return the corrected p-value if every trial of one setup beat every trial of another."""
    n, m = sorted(map(len, groups.values()))[-2:]
    return math.comb(len(groups), 2) * 2 / math.comb(n + m, n)


def _ranks(groups: TrialGroups) -> dict[str, list[int]]:
    """Rank all the trials together by cost. Ties share a rank, and infeasible trials come last."""
    results = {label: [trial.result for trial in group] for label, group in groups.items()}
    costs = sorted(r.cost for group in results.values() for r in group if r.feasible)
    rank_starts: list[float] = []
    tie = max(r.scale.cost_tolerance for group in results.values() for r in group)
    for cost in costs:
        if not rank_starts or cost > rank_starts[-1] + tie:
            rank_starts.append(cost)
    return {
        label: [
            bisect_right(rank_starts, r.cost) if r.feasible else len(rank_starts) + 1 for r in group
        ]
        for label, group in results.items()
    }
