"""The text that the player shows about a run and its result."""

from dataclasses import replace

from dashboard.analysis.lanes import nearest_equivalent_optimum
from dashboard.analysis.optimum import optimal_outputs
from dashboard.charts.convergence import iteration_title, trial_bands
from dashboard.features.solve.diagnosis import describe_ending, suggest_next_step
from dashboard.features.solve.lambda_chart import lambda_chart
from dashboard.labels import HANDLING_LABELS, NAMES, describe_setup
from dashboard.server.recorders import Recording
from dashboard.session.runs import RunRecord
from dashboard.session.state import current_session
from dashboard.text import balance_line, describe_balance, format_hourly_cost
from dashboard.widgets.player import RunDisplay
from edcore.case import Case
from edcore.method import DEFAULT_ITERATIONS, LambdaStep, Result, Stopped
from edcore.report import Table, describe_gap, dispatch_rows, lambda_rows
from edcore.run import Setup

_MAX_VIOLATIONS = 6


def describe_start(case: Case, setup: Setup, proof: Result | None) -> RunDisplay:
    """Describe the optimum and the initial population, which are shown before Run is pressed."""
    return RunDisplay(
        label="Random start",
        headline=_describe_optimum(case, proof),
        about=f"Press Run to watch {NAMES[setup.method.name]} search for it, from a random start "
        f"of {setup.options.population:,} dispatches.",
        hint="Each dispatch has a dot on every unit's curve, and its outputs must meet the demand.",
        optimum=optimal_outputs(proof),
        steps=iteration_title(setup.method.name),
        length=setup.options.iteration_limit or DEFAULT_ITERATIONS,
        isStart=True,
    )


def _describe_optimum(case: Case, proof: Result | None) -> str:
    if proof is None:
        has_failed = current_session().resources.shown_failures
        return "The optimum is not known" if has_failed else "Proving the optimum…"
    cost = format_hourly_cost(proof.cost, case)
    if proof.proven:
        return f"Optimum {cost}"
    if proof.lower_bound is None:
        return f"Optimum at most {cost} (unproven)"
    return f"Optimum between {case.scale.format_cost(proof.lower_bound)} and {cost} (unproven)"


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
    if result and result.steps:
        description["lambdaChart"] = lambda_chart(record.case, result.steps, record.colour)
    if result and is_playing:
        description.update(_describe_result(record.case, result, proof))
        if result.steps:
            description.update(_describe_lambda_iteration(record.case, result))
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


def _describe_lambda_iteration(case: Case, result: Result) -> RunDisplay:
    """Describe a lambda iteration by its estimates of λ. Only a feasible one is given a cost."""
    description = RunDisplay(
        stepHeadlines=[_describe_estimate(case, step) for step in result.steps],
        hint="The mismatch ΔP is demand + loss − generation. A shortfall raises λ, and a surplus "
        "lowers it.",
        advice="Press Worked solution to see every iteration with its numbers.",
        replays=True,
    )
    if result.violations:
        description["headline"] = f"Infeasible at {_describe_lambda(case, result.steps[-1])}"
        description["advice"] = (
            f"{result.violations[0]} For a feasible dispatch, choose “{NAMES['exact']}”."
        )
    return description


def _describe_estimate(case: Case, step: LambdaStep) -> str:
    return f"{_describe_lambda(case, step)} · {describe_balance(step.mismatch, case.scale)}"


def _describe_lambda(case: Case, step: LambdaStep) -> str:
    return f"λ = {case.scale.format_price(step.lambda_)} {case.currency}/MWh"
