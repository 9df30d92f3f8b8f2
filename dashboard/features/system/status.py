"""The optimum as the browser shows it: its words, its change from a baseline, and its markers."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from dashboard.analysis.constraint_costs import FEATURE_NAMES
from dashboard.features.system.narration import describe_edit, describe_optimum, output_changes
from dashboard.features.system.optimum import Optimum, UnitAtOptimum
from dashboard.session.draft import Draft
from dashboard.text import format_hourly_cost, list_first_few
from edcore.errors import CaseProblem
from edcore.report import format_gap_percent
from edcore.text import join_words

Status = dict[str, Any]

TAB_TITLES = {
    "units": "Units",
    "zones": "Prohibited zones",
    "losses": "B matrix",
    "ramps": "Ramp limits",
    "fuels": "Fuels",
    "day": "More",
}
"""By the part of the case that each edits. The parts that are not listed are under "day"."""
_MAX_MESSAGES = 4


class Baseline(NamedTuple):
    """The optimum that the present one is compared with."""

    optimum: Optimum
    is_pinned: bool


def list_problems(problems: Sequence[CaseProblem], open_part: str) -> list[str]:
    """Return the first few errors or warnings.

    Those about the open part come first. The others name the tab where they can be corrected.
    """
    open_part_first = sorted(problems, key=lambda problem: problem.part != open_part)
    lines = []
    for part, message in open_part_first[:_MAX_MESSAGES]:
        if part in (open_part, "case"):
            lines.append(message)
        else:
            lines.append(f"{message} (See {TAB_TITLES.get(part, TAB_TITLES['day'])}.)")
    if len(problems) > _MAX_MESSAGES:
        lines.append(f"…and {len(problems) - _MAX_MESSAGES:,} more.")
    return lines


def status_without_optimum(draft: Draft, open_part: str) -> Status:
    """Say why a draft cannot be solved: what is still to be filled in, or else its errors."""
    parsed = draft.parsed
    if parsed.unfinished:
        missing = list_first_few(parsed.unfinished, 6, "unit")
        return {"headline": "No optimum yet", "sentence": f"Still to fill in: {missing}."}
    return {"headline": "No optimum", "errors": list_problems(parsed.problems, open_part)}


def status_of(
    draft: Draft, optimum: Optimum, baseline: Baseline | None, lossless_cost: float | None
) -> Status:
    """Describe an optimum for frontend/system/store.js.

    It is compared with the baseline only if both are proven, since the change is otherwise unknown.
    `lossless_cost` is the proven optimum of the same case without its losses, if it is known.
    """
    case = optimum.case
    cost = format_hourly_cost(optimum.cost, case)
    before = baseline.optimum if baseline and baseline.optimum.proven and optimum.proven else None
    moves = output_changes(before, optimum) if before else {}
    status: Status = {
        "headline": f"Optimum {cost}" if optimum.proven else f"Best so far {cost}",
        "isProven": optimum.proven,
        "facts": " · ".join(_list_facts(draft, optimum, lossless_cost)),
        "lambda": optimum.lambda_,
        "units": {
            unit_id: _describe_unit(optimum, unit_id, before, moves.get(unit_id))
            for unit_id in optimum.units
        },
    }
    if not optimum.proven:
        gap = format_hourly_cost(optimum.cost - optimum.lower_bound, case)
        share = format_gap_percent(optimum.cost, optimum.lower_bound, case.scale.cost_tolerance)
        return status | {"sentence": f"Not proven: the optimum may be up to {gap}{share} lower."}
    if baseline is None or before is None:
        return status | {"sentence": describe_optimum(optimum)}
    return (
        status | _describe_change(optimum, baseline) | {"sentence": describe_edit(before, optimum)}
    )


def _list_facts(draft: Draft, optimum: Optimum, lossless_cost: float | None) -> list[str]:
    case = optimum.case
    facts = []
    if optimum.lambda_ is not None:
        price = f"λ = {case.scale.format_price(optimum.lambda_)} {case.currency}/MWh"
        facts.append(
            f"{price}, a local slope between valve points" if case.has_valve_points else price
        )
    elif optimum.proven:
        facts.append("No single λ")
    if case.losses:
        loss = f"loss {case.scale.format_power(optimum.loss)} MW"
        if case.demand:
            loss += f" ({optimum.loss / case.demand:.2%} of demand)"
        if lossless_cost is not None and optimum.proven:
            loss += f", which costs {format_hourly_cost(optimum.cost - lossless_cost, case)}"
        facts.append(loss)
    elif "losses" not in draft.disabled_features:
        facts.append("no losses")
    if off := [name for key, name in FEATURE_NAMES.items() if key in draft.disabled_features]:
        facts.append(f"{join_words(off)} switched off")
    if case.schedule_features:
        facts.append("one hour, with every unit on")
    return facts


def _describe_change(optimum: Optimum, baseline: Baseline) -> Status:
    """Describe the change in cost, such as "▲ 16.49 $/h more than before this edit"."""
    case = optimum.case
    change = round(optimum.cost, case.scale.cost_decimals()) - round(
        baseline.optimum.cost, case.scale.cost_decimals()
    )
    since = "the pinned baseline" if baseline.is_pinned else "before this edit"
    ghost = {"ghostLabel": "pinned baseline" if baseline.is_pinned else since}
    if not change:
        return ghost | {"change": f"the same as {since}", "direction": "same"}
    amount = format_hourly_cost(abs(change), case)
    if change > 0:
        return ghost | {"change": f"▲ {amount} more than {since}", "direction": "up"}
    return ghost | {"change": f"▼ {amount} less than {since}", "direction": "down"}


def _describe_unit(
    optimum: Optimum, unit_id: str, before: Optimum | None, move: float | None
) -> dict[str, Any]:
    """Return a unit's marker, its ghost if it has moved, and the text beside its range."""
    unit, scale = optimum.units[unit_id], optimum.case.scale
    described = _marker(unit) | {
        "factor": round(unit.penalty_factor, 6),
        "outputText": scale.format_power(unit.output, 1),
        "factorText": f"{unit.penalty_factor:.4f}",
        "binding": unit.binding.value or ("marginal" if optimum.proven else ""),
    }
    if before and move:
        described["ghost"] = _marker(before.units[unit_id])
        described["changeText"] = f"{'+' if move > 0 else '−'}{scale.format_power(abs(move), 1)}"
    return described


def _marker(unit: UnitAtOptimum) -> dict[str, Any]:
    return {"output": unit.output, "cost": unit.cost, "incremental": unit.incremental}
