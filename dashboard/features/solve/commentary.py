"""The text that the player shows about a run, and about its trials with several seeds."""

from collections.abc import Mapping
from dataclasses import replace

from dashboard.analysis.lanes import nearest_equivalent_optimum
from dashboard.analysis.optimum import optimal_outputs
from dashboard.charts.convergence import iteration_title, trial_bands
from dashboard.features.solve.diagnosis import describe_ending, suggest_next_step
from dashboard.labels import HANDLING_LABELS, NAMES, describe_setup
from dashboard.server.recorders import Recording
from dashboard.session.runs import REPEAT_TRIALS, RunRecord
from dashboard.text import format_hourly_cost
from dashboard.widgets.player import RunDisplay
from dashboard.widgets.result_display import balance_line
from edcore.case import Case
from edcore.method import DEFAULT_ITERATIONS, Result, Stopped
from edcore.report import Table, describe_gap, dispatch_rows, lambda_rows, reference_cost
from edcore.run import Setup
from edcore.text import join_words
from edcore.trials import (
    SIGNIFICANCE_LEVEL,
    Summary,
    Trial,
    describe_unequal_budgets,
    pairwise_tests,
    summarise,
)

_MAX_VIOLATIONS = 6
_BETTER = "Better than {} (statistically significant)."
_WORSE = "Worse than {} (statistically significant)."
_NOT_SIGNIFICANT = "The difference from {} is not statistically significant."


def describe_start(case: Case, setup: Setup, proof: Result | None) -> RunDisplay:
    """Describe the initial population, which is shown before Run is pressed."""
    target = f", {format_hourly_cost(proof.cost, case)}" if proof and proof.proven else ""
    return RunDisplay(
        label="The start",
        about=f"Press Run to watch {setup.options.population:,} random dispatches search for the "
        f"optimum{target}.",
        hint="Each has a dot on every unit's curve. Lower is cheaper, but the outputs must "
        "meet the demand.",
        optimum=optimal_outputs(proof),
        steps=iteration_title(setup.method.name),
        length=setup.options.iteration_limit or DEFAULT_ITERATIONS,
    )


def describe_run(
    record: RunRecord, label: str, proof: Result | None, is_playing: bool
) -> RunDisplay:
    """Describe a run for the player's list, and also its result if it is being played."""
    job, result = record.job, record.result
    trials = record.trials.ordered_results() if record.trials else []
    if result and result.stopped == Stopped.EARLY:
        label += ", stopped early"
    description = RunDisplay(
        label=label,
        about=describe_setup(record.setup, ("constraints", "seed")),
        optimum=optimal_outputs(proof),
        seeds=trial_bands(trials, proof) if trials and proof else None,
        steps=iteration_title(record.setup.method.name),
        listed=True,
        pinned=record.pinned,
        busy=bool(record.trials and not record.trials.ended.is_set()),
        plays=isinstance(job, Recording),
        replays=record.is_replayable,
    )
    if job.error:
        description["about"] = "It failed, so there is no result."
        description["label"] += ", failed"
    elif job.ended.is_set() and not result:
        description["about"] = "It was stopped, so there is no result."
    if result and is_playing:
        description.update(_describe_result(record.case, result, proof))
        if result.evaluations and not isinstance(job, Recording):
            description["advice"] = "A saved run holds no population: press Run to see it."
    return description


def _describe_result(case: Case, result: Result, proof: Result | None) -> RunDisplay:
    """Return the text and tables that are shown at the last frame of a run."""
    optimum = optimal_outputs(proof)
    if optimum:
        optimum = nearest_equivalent_optimum(case, optimum, result.dispatch)
    handling = result.constraints and f"“{HANDLING_LABELS[result.constraints]}”"
    labelled = replace(result, algorithm=NAMES[result.algorithm], constraints=handling)
    summary = f"{labelled.summary(case.currency)}."
    dispatch: list[str | Table] = [
        f"At the end of the run: {format_hourly_cost(result.cost, case)} · {balance_line(result)}",
        summary,
        *result.violations[:_MAX_VIOLATIONS],
        dispatch_rows(case, result, optimum),
    ]
    if result.steps:
        dispatch += ["Each estimate of λ:", lambda_rows(case, result.steps)]
    outcome = describe_ending(case, result, proof) if result.evaluations and proof else summary
    description = RunDisplay(
        ending=" ".join([outcome, *result.notes]), optimum=optimum, dispatch=dispatch
    )
    if proof and result.evaluations:
        description["advice"] = suggest_next_step(case, result, proof)
    if proof:
        gap = describe_gap(result, proof, case.currency)
        description["headline"] = f"{format_hourly_cost(result.cost, case)} · {gap}"
    return description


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
        sentences.append(f"They use {budgets}.")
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
