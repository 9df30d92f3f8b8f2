"""One sentence on what an edit did to the optimal dispatch, and why where that can be computed."""

from dataclasses import replace

from dashboard.features.system.optimum import Optimum, margin_changes
from dashboard.text import list_first_few
from edcore.case import Binding, check
from edcore.text import join_words, number

_PLACES = {
    Binding.FIXED_OUTPUT: "its fixed output",
    Binding.MINIMUM: "its minimum",
    Binding.MAXIMUM: "its maximum",
    Binding.RAMP_DOWN: "its ramp-down limit",
    Binding.RAMP_UP: "its ramp-up limit",
    Binding.ZONE_EDGE: "the edge of a zone",
    Binding.FUEL_CHANGE: "a change of fuel",
    Binding.VALVE_POINT: "a valve point",
}
_VIOLATIONS = (
    Binding.BELOW_MINIMUM,
    Binding.BELOW_RAMP_DOWN,
    Binding.ABOVE_MAXIMUM,
    Binding.ABOVE_RAMP_UP,
    Binding.INSIDE_ZONE,
)


def output_changes(before: Optimum, after: Optimum) -> dict[str, float]:
    """Return how far each unit moved, by id. Moves that round to nothing are left out."""
    smallest = 0.5 * 10.0 ** -after.case.scale.power_decimals(1)
    changes = {
        unit_id: now.output - before.units[unit_id].output
        for unit_id, now in after.units.items()
        if unit_id in before.units
    }
    return {unit_id: change for unit_id, change in changes.items() if abs(change) >= smallest}


def describe_optimum(optimum: Optimum) -> str:
    """Say which units are marginal, for when there is no edit to describe."""
    marginal = [unit.unit.name for unit in optimum.units.values() if not unit.binding]
    if not marginal:
        return "No unit is marginal: each is held where it is, so there is no single λ."
    if len(marginal) == 1:
        return f"{marginal[0]} is the marginal unit, so its incremental cost sets λ."
    who = (
        "All units" if len(marginal) == len(optimum.units) else list_first_few(marginal, 4, "unit")
    )
    if optimum.case.losses:
        return f"{who} are marginal: incremental cost × penalty factor equals λ for each."
    return f"{who} are marginal: they run at the same incremental cost, λ."


def describe_edit(before: Optimum, after: Optimum) -> str:
    """Say which units moved between two proven optima, starting with the one that was edited."""
    moves = output_changes(before, after)
    context = _describe_context(before, after)
    if not moves:
        if abs(after.cost - before.cost) <= after.case.scale.cost_tolerance / 2:
            return _sentence(context, "the optimum is the same as before")
        if before.units.keys() != after.units.keys():
            return _sentence(context, "no other output moved")
        return _sentence(context, f"no output moved by as much as {_smallest_move(after)} MW")
    edited = [i for i in after.units if i in before.units and _is_edited(before, after, i)]
    lead = max([i for i in edited if i in moves] or moves, key=lambda i: abs(moves[i]))
    lead_move = moves.pop(lead)
    cause = _describe_cause(before, after, edited, lead, lead_move) if lead in edited else ""
    subject = f"{cause}, so its output" if cause else after.units[lead].unit.name
    clauses = [
        f"{subject} {_describe_move(after, lead_move)}{_describe_place(before, after, lead)}"
    ]
    for is_rise in (lead_move < 0, lead_move > 0):
        group = {unit_id: move for unit_id, move in moves.items() if (move > 0) == is_rise}
        if group:
            clauses.append(_describe_group(before, after, group))
    text = clauses[0] if len(clauses) == 1 else f"{clauses[0]}, while {join_words(clauses[1:])}"
    return f"{context}, {text}." if context else f"{text}."


def _sentence(context: str, clause: str) -> str:
    return f"{context}, {clause}." if context else f"{clause[0].upper()}{clause[1:]}."


def _smallest_move(optimum: Optimum) -> str:
    return number(10.0 ** -optimum.case.scale.power_decimals(1))


def _describe_context(before: Optimum, after: Optimum) -> str:
    """Describe what changed for the whole system, as in "With 30 MW more demand"."""
    parts = []
    if extra := after.case.demand - before.case.demand:
        parts.append(f"{number(abs(extra))} MW {'more' if extra > 0 else 'less'} demand")
    if before.case.losses and not after.case.losses:
        parts.append("the losses left out")
    added = [
        f"{now.unit.name} at {after.case.scale.format_power(now.output, 1)} MW"
        for unit_id, now in after.units.items()
        if unit_id not in before.units
    ]
    if added:
        parts.append(list_first_few(added, 2, "new unit"))
    removed = [old.unit.name for unit_id, old in before.units.items() if unit_id not in after.units]
    if removed:
        parts.append(f"{list_first_few(removed, 2, 'unit')} removed")
    return f"With {join_words(parts)}" if parts else ""


def _is_edited(before: Optimum, after: Optimum, unit_id: str) -> bool:
    """Tell whether a unit's data or its loss coefficients differ, other than by its name."""
    old, new = before.units[unit_id].unit, after.units[unit_id].unit
    if replace(old, name=new.name) != new:
        return True
    return _loss_coefficients(before, unit_id) != _loss_coefficients(after, unit_id)


def _loss_coefficients(optimum: Optimum, unit_id: str) -> dict[str, float]:
    """Return those of a unit's loss coefficients that are not zero, by column."""
    losses = optimum.case.losses
    if losses is None:
        return {}
    index = list(optimum.units).index(unit_id)
    row = dict(zip(optimum.units, losses.B[index], strict=True))
    row["B0"] = losses.B0[index] if losses.B0 else 0.0
    return {column: value for column, value in row.items() if value}


def _describe_cause(
    before: Optimum, after: Optimum, edited: list[str], unit_id: str, move: float
) -> str:
    """Return why one of the edited units moved, or "" if no single reason accounts for it."""
    if list(before.units) != list(after.units):
        return ""
    index, name = list(after.units).index(unit_id), after.units[unit_id].unit.name
    old_outputs = [unit.output for unit in before.units.values()]
    binding = check(after.case, old_outputs).units[index].binding
    if binding in _VIOLATIONS:
        return f"{name} would now be {binding}"
    if before.case.demand != after.case.demand:
        return ""
    slope_change, factor_change = margin_changes(before, after.case, index)
    if slope_change * move < 0 and not factor_change and len(edited) == 1:
        return f"{name}'s incremental cost is {'higher' if slope_change > 0 else 'lower'}"
    # An entry of B that is off its diagonal belongs to two units.
    has_same_units = before.case.units == after.case.units
    if factor_change * move < 0 and has_same_units and len(edited) <= 2:
        return f"{name}'s penalty factor is {'higher' if factor_change > 0 else 'lower'}"
    return ""


def _describe_move(after: Optimum, move: float) -> str:
    return f"{'rose' if move > 0 else 'fell'} {after.case.scale.format_power(abs(move), 1)} MW"


def _describe_place(before: Optimum, after: Optimum, unit_id: str) -> str:
    """Return where a unit is now held, or else where it was, as in " to its maximum"."""
    if place := _PLACES.get(after.units[unit_id].binding):
        return f" to {place}"
    if place := _PLACES.get(before.units[unit_id].binding):
        return f" from {place}"
    return ""


def _describe_group(before: Optimum, after: Optimum, moves: dict[str, float]) -> str:
    """Describe the units that moved in one direction."""
    names = [after.units[unit_id].unit.name for unit_id in moves]
    total = _describe_move(after, sum(moves.values()))
    if len(names) == 1:
        return f"{names[0]} {total}{_describe_place(before, after, next(iter(moves)))}"
    who = join_words(names) if len(names) <= 3 else f"{len(names)} other units"
    return f"{who} {total} in all"
