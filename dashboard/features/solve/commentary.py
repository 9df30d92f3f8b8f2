"""What the player says of a run, and of its repeats over several seeds."""

from collections.abc import Mapping
from dataclasses import replace

from dashboard.analysis.lanes import matched
from dashboard.analysis.optimum import optimal_outputs
from dashboard.charts.convergence import seed_bands, steps_of
from dashboard.features.solve.diagnosis import advice, ending
from dashboard.labels import HANDLINGS, NAMES, described
from dashboard.server.recorders import Recording
from dashboard.session.runs import SEEDS, RunRecord
from dashboard.text import hourly
from dashboard.widgets.findings import balance_line
from dashboard.widgets.player import Shown
from edcore.case import Case
from edcore.method import DEFAULT_ITERATIONS, Result
from edcore.report import Table, describe_gap, dispatch_rows, lambda_rows, reference_cost
from edcore.run import Setup
from edcore.text import listed
from edcore.trials import SIGNIFICANCE, Summary, pairwise_tests, summarise, unequal_budgets

_MOST_VIOLATIONS = 6
_BETTER = "Better than {} by more than chance."
_WORSE = "Worse than {} by more than chance."
_LUCK = "The difference from {} could be luck."


def of_start(case: Case, setup: Setup, proof: Result | None) -> Shown:
    aim = f", {hourly(proof.cost, case)}" if proof and proof.proven else ""
    return Shown(
        label="The start",
        about=f"Press Run to watch {setup.options.population:,} random dispatches search for the "
        f"optimum{aim}.",
        hint="Each has a dot on every unit's curve. Lower is cheaper, but the outputs must "
        "meet the demand.",
        optimum=optimal_outputs(proof),
        steps=steps_of(setup.method.name),
        length=setup.options.iteration_limit or DEFAULT_ITERATIONS,
    )


def of_run(attempt: RunRecord, label: str, proof: Result | None, playing: bool) -> Shown:
    case, setup, work, result = attempt.case, attempt.setup, attempt.job, attempt.result
    trials = attempt.seeds.finished() if attempt.seeds else []
    shown = Shown(
        label=label + ", stopped early" * bool(result and result.stopped == "stopped early"),
        about=described(setup, ("constraints", "seed")),
        optimum=optimal_outputs(proof),
        seeds=seed_bands(trials, proof) if trials and proof else None,
        steps=steps_of(setup.method.name),
        listed=True,
        pinned=attempt.pinned,
        busy=bool(attempt.seeds and not attempt.seeds.ended.is_set()),
        plays=isinstance(work, Recording),
        replays=attempt.replays,
    )
    if work.error or (work.ended.is_set() and not result):
        shown["about"] = f"It {'failed' if work.error else 'was stopped'}, so there is no result."
        shown["label"] += ", failed" * bool(work.error)
    if result and playing:
        shown.update(_outcome(case, result, proof))
        if result.evaluations and not isinstance(work, Recording):
            shown["advice"] = "A saved run holds no population: press Run to see it."
    return shown


def _outcome(case: Case, result: Result, proof: Result | None) -> Shown:
    best = optimal_outputs(proof)
    optimum = best and matched(case, best, result.dispatch)
    handling = result.constraints and f"“{HANDLINGS[result.constraints]}”"
    summary = replace(result, algorithm=NAMES[result.algorithm], constraints=handling).summary(
        case.currency
    )
    said = ending(case, result, proof) if result.evaluations and proof else f"{summary}."
    dispatch: list[str | Table] = [
        f"At the end of the run: {hourly(result.cost, case)} · {balance_line(result)}",
        f"{summary}.",
        *result.violations[:_MOST_VIOLATIONS],
        dispatch_rows(case, result, optimum),
    ]
    if result.steps:
        dispatch += ["Each guess at λ:", lambda_rows(case, result.steps)]
    shown = Shown(ending=" ".join([said, *result.notes]), optimum=optimum, dispatch=dispatch)
    if proof and result.evaluations:
        shown["advice"] = advice(case, result, proof)
    if proof:
        standing = describe_gap(result, proof, case.currency)
        shown["headline"] = f"{hourly(result.cost, case)} · {standing}"
    return shown


def of_seeds(
    labels: Mapping[RunRecord, str], current: RunRecord | None, proof: Result | None
) -> str:
    """The spread of the current run's seeds, and a rank test against each other run's."""
    if not (current and current.seeds and proof):
        return ""
    if not current.seeds.complete:
        state = "before they stopped" if current.seeds.ended.is_set() else "so far"
        return f"{len(current.seeds.results)} of {SEEDS} seeds {state}. {current.seeds.error}"
    groups = {
        own.job.id: own.seeds.finished() for own in labels if own.seeds and own.seeds.complete
    }
    names, mine = {own.job.id: f"“{label}”" for own, label in labels.items()}, current.job.id
    found: dict[str, list[str]] = {}
    for ahead, behind, p in pairwise_tests(groups):
        if mine in (ahead, behind):
            how = _LUCK if p >= SIGNIFICANCE else _BETTER if ahead == mine else _WORSE
            found.setdefault(how, []).append(names[behind if ahead == mine else ahead])
    summaries = {name: summarise(trials, proof) for name, trials in groups.items()}
    spent = unequal_budgets(list(summaries.values()))
    return " ".join(
        [
            _spread(summaries[mine], current.case.currency, proof),
            *(how.format(listed(others)) for how, others in found.items()),
            *[f"They use {spent}."] * bool(spent),
        ]
    )


def _spread(summary: Summary, currency: str, proof: Result) -> str:
    if summary.best is None or summary.median is None or summary.worst is None:
        return f"None of {SEEDS} seeds ends feasible."
    low, median, high = (
        proof.scale.cost(max(cost - reference_cost(proof), 0))
        for cost in (summary.best, summary.median, summary.worst)
    )
    feasible = round(summary.feasible_share * SEEDS)
    which = f"{SEEDS} seeds" if feasible == SEEDS else f"Feasible in {feasible} of {SEEDS} seeds"
    what = "" if proof.proven else " the lower bound"
    return f"{which}: median {median} {currency}/h above{what}, from {low} to {high}."
