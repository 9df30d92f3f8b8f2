"""The text that compares runs and their trials, and says when the comparison is not fair."""

from collections.abc import Iterable, Mapping

from dashboard.session.runs import REPEAT_TRIALS, RunRecord
from edcore.method import Result
from edcore.report import reference_cost
from edcore.text import join_words
from edcore.trials import (
    SIGNIFICANCE_LEVEL,
    Summary,
    Trial,
    describe_unequal_budgets,
    pairwise_tests,
    summarise,
)

_EQUAL_BUDGET_RATIO = 1.05
"""Numbers of evaluations within this ratio count as equal, as they do on Compare."""
_BETTER = "Better than {} (statistically significant)."
_WORSE = "Worse than {} (statistically significant)."
_NOT_SIGNIFICANT = "The difference from {} is not statistically significant."


def have_unequal_budgets(records: Iterable[RunRecord]) -> bool:
    """Tell whether the finished searches among these runs differ in their evaluations."""
    evaluations = _evaluations_of(records).values()
    return bool(evaluations) and max(evaluations) > _EQUAL_BUDGET_RATIO * min(evaluations)


def describe_fairness(records: Iterable[RunRecord]) -> str:
    """Say why the gaps of these runs do not rank them, or return "" if there is no reason."""
    evaluations = _evaluations_of(records)
    if len(evaluations) < 2:
        return ""
    sentences = []
    if have_unequal_budgets(evaluations):
        fewest, most = min(evaluations.values()), max(evaluations.values())
        sentences.append(
            f"Not a fair comparison: one run has {most:,} evaluations, and another {fewest:,}."
        )
        setups = [record.setup for record in evaluations]
        is_limited = any(setup.options.evaluations for setup in setups)
        # Runs of one algorithm differ in their evaluations only because the user asked for that.
        if len({setup.method.name for setup in setups}) > 1 and not is_limited:
            sentences.append("Limit Evaluations under More settings.")
    if not all(record.trials and record.trials.complete for record in evaluations):
        sentences.append(f"One seed proves little: run {REPEAT_TRIALS} trials of each.")
    return " ".join(sentences)


def _evaluations_of(records: Iterable[RunRecord]) -> dict[RunRecord, int]:
    """Return the evaluations of each run that is a search, and has finished."""
    return {
        record: result.evaluations
        for record in records
        if (result := record.result) and result.evaluations
    }


def describe_trials(
    labels: Mapping[RunRecord, str], current: RunRecord | None, proof: Result | None
) -> str:
    """Give the spread of the current run's trials, and a rank test against each other run's."""
    if not (current and current.trials and proof):
        return ""
    if not current.trials.complete:
        state = "before they stopped" if current.trials.ended.is_set() else "so far"
        return (
            f"{len(current.trials.results)} of {REPEAT_TRIALS} trials {state}. "
            f"{current.trials.error}"
        )
    groups = {
        record.job.id: record.trials.ordered_results()
        for record in labels
        if record.trials and record.trials.complete
    }
    names = {record.job.id: f"“{label}”" for record, label in labels.items()}
    summaries = {run_id: summarise(trials, proof) for run_id, trials in groups.items()}
    sentences = [
        _describe_spread(summaries[current.job.id], current.case.currency, proof),
        *_describe_tests(groups, names, current.job.id),
    ]
    if budgets := describe_unequal_budgets(list(summaries.values())):
        sentences.append(f"But the trials have {budgets}, so the test is not fair.")
    return " ".join(sentences)


def _describe_tests(
    groups: Mapping[str, list[Trial]], names: Mapping[str, str], current_id: str
) -> list[str]:
    """Say which runs the current one is better than, worse than, and not distinguishable from.

    `groups` and `names` are both keyed by the id of a run.
    """
    others_by_template: dict[str, list[str]] = {}
    for better, worse, p_value in pairwise_tests(groups):
        if current_id == better:
            template, other = _BETTER, worse
        elif current_id == worse:
            template, other = _WORSE, better
        else:
            continue
        if p_value >= SIGNIFICANCE_LEVEL:
            template = _NOT_SIGNIFICANT
        others_by_template.setdefault(template, []).append(names[other])
    return [template.format(join_words(others)) for template, others in others_by_template.items()]


def _describe_spread(summary: Summary, currency: str, proof: Result) -> str:
    """Give the median, smallest and largest gap of a run's feasible trials."""
    if summary.best is None or summary.median is None or summary.worst is None:
        return f"None of {REPEAT_TRIALS} trials ends feasible."
    low, median, high = (
        proof.scale.format_cost(max(cost - reference_cost(proof), 0))
        for cost in (summary.best, summary.median, summary.worst)
    )
    feasible = round(summary.feasible_share * REPEAT_TRIALS)
    subject = f"{REPEAT_TRIALS} trials"
    if feasible != REPEAT_TRIALS:
        subject = f"Feasible in {feasible} of {subject}"
    if proof.proven:
        return f"{subject}: median gap {median} {currency}/h, from {low} to {high}."
    return f"{subject}: median {median} {currency}/h above the lower bound, from {low} to {high}."
