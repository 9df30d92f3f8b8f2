"""Validation of a case. Each message names the unit, the value and the fix."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from edcore import limits
from edcore.case.columns import COST_COLUMNS, FUEL_COLUMNS, RAMP_COLUMNS
from edcore.case.equipment import Fuel, Losses, Unit
from edcore.case.validation import schedule
from edcore.case.validation.values import is_text, number_problems
from edcore.errors import CasePart, CaseProblem
from edcore.text import count, number


def find_problems(
    demand: float, units: tuple[Unit, ...], losses: Losses | None, details: Mapping[str, object]
) -> list[CaseProblem]:
    """Return every reason why these do not make a valid case. The list is empty if they do."""
    problems = [CaseProblem("case", message) for message in _field_problems(demand, details)]
    problems += schedule.profile_problems(details)
    if not 0 < len(units) <= limits.MAX_UNITS:
        size = f"A case needs 1 to {limits.MAX_UNITS:,} units; this one has {len(units):,}."
        return [*problems, CaseProblem("units", size)]
    problems += [CaseProblem("units", message) for message in _name_problems(units)]
    problems += [problem for unit in units for problem in _unit_problems(unit)]
    if losses is not None:
        problems += [CaseProblem("losses", message) for message in _loss_problems(losses, units)]
    return problems or list(_combined_problems(units, losses))


def find_warnings(units: tuple[Unit, ...], losses: Losses | None) -> Iterator[CaseProblem]:
    """Yield warnings about data that are valid but probably a mistake."""
    for unit in units:
        yield from schedule.schedule_warnings(unit)
        for start, end in unit.zones:
            if end <= unit.pmin or start >= unit.pmax:
                yield CaseProblem(
                    "zones",
                    f"{unit.name}: the zone {_format_range(start, end)} lies outside the limits, "
                    f"{_format_range(unit.pmin, unit.pmax)}, and has no effect.",
                )
        if any((curve.e == 0) != (curve.f == 0) for curve in unit.curves):
            yield CaseProblem(
                "fuels" if unit.fuels else "units",
                f"{unit.name}: e or f is zero, so there is no valve-point effect. It needs both.",
            )
    if losses is not None:
        matrix = np.array(losses.B, dtype=float)
        asymmetric = np.argwhere(np.triu(~np.isclose(matrix, matrix.T, rtol=1e-9, atol=0)))
        if len(asymmetric):
            i, j = asymmetric[0]
            one, other = units[i].name, units[j].name
            more = f" ({count(len(asymmetric), 'pair')} differ)" if len(asymmetric) > 1 else ""
            yield CaseProblem(
                "losses",
                f"B is not symmetric{more}: B[{one}, {other}] is {number(matrix[i, j])} but "
                f"B[{other}, {one}] is {number(matrix[j, i])}. That is usually a typing error.",
            )


def _format_range(low: float, high: float) -> str:
    return f"{number(low)} to {number(high)} MW"


def _field_problems(demand: float, details: Mapping[str, object]) -> Iterator[str]:
    yield from number_problems("The demand", demand, limits.MAX_MW, signed=False)
    if details["ripple_origin"] not in ("segment", "unit"):
        yield f"ripple_origin is {details['ripple_origin']!r:.40}. Use 'segment' or 'unit'."
    max_lengths = {
        "name": limits.MAX_NAME_LENGTH,
        "currency": 12,
        "source": 1000,
        "description": 5000,
    }
    for field, length in max_lengths.items():
        if not is_text(details[field], length):
            yield f"The case's {field} must be plain text of at most {length:,} characters."


def _is_name(value: object) -> bool:
    return (
        is_text(value, limits.MAX_NAME_LENGTH) and re.fullmatch("[^\n\t]+", str(value)) is not None
    )


def _name_problems(units: tuple[Unit, ...]) -> Iterator[str]:
    for row, unit in enumerate(units, 1):
        if not _is_name(unit.name):
            yield (
                f"Unit {row} is named {unit.name!r:.40}. Give it a name of one line and "
                f"at most {limits.MAX_NAME_LENGTH} characters."
            )
    for name, times in Counter(unit.name for unit in units if _is_name(unit.name)).items():
        if times > 1:
            yield f"{times} units are named {name}. Give each a name of its own."


def _unit_problems(unit: Unit) -> list[CaseProblem]:
    """Return the problems from the first check that fails. Each relies on the earlier ones."""
    checks: tuple[tuple[CasePart, Iterator[str]], ...] = (
        ("units", _curve_problems(unit)),
        ("ramps", _ramp_problems(unit)),
        ("fuels", _fuel_problems(unit)),
        ("zones", _zone_problems(unit)),
        ("commitment", schedule.commitment_problems(unit)),
        ("emissions", schedule.emission_problems(unit)),
    )
    for part, messages in checks:
        if problems := [CaseProblem(part, f"{unit.name}: {message}") for message in messages]:
            return problems
    return []


def _curve_problems(curve: Unit | Fuel) -> Iterator[str]:
    errors = [
        message
        for column in FUEL_COLUMNS
        for message in number_problems(
            column.noun, getattr(curve, column.name), column.max_magnitude
        )
    ]
    yield from errors
    if not errors and curve.pmin > curve.pmax:
        yield (
            f"minimum {number(curve.pmin)} MW is above maximum {number(curve.pmax)} MW. "
            "Lower the minimum or raise the maximum."
        )


def _ramp_problems(unit: Unit) -> Iterator[str]:
    errors = [
        message
        for column in RAMP_COLUMNS
        if (value := getattr(unit, column.name)) is not None
        for message in number_problems(
            column.noun, value, column.max_magnitude, signed=column.name == "p0"
        )
    ]
    if errors:
        yield from errors
    elif unit.p0 is not None and unit.effective_limits[0] > unit.effective_limits[1]:
        advice = " A unit that was off needs no p0." if unit.commitment is not None else ""
        yield (
            f"from p0 = {number(unit.p0)} MW the ramp limits do not reach its limits, "
            f"{_format_range(unit.pmin, unit.pmax)}. Change p0 or widen the ramp limits.{advice}"
        )


def _fuel_problems(unit: Unit) -> Iterator[str]:
    if not unit.fuels:
        return
    if len(unit.fuels) > limits.MAX_FUELS_PER_UNIT:
        yield f"has {len(unit.fuels):,} fuel segments. The most is {limits.MAX_FUELS_PER_UNIT}."
        return
    errors = [
        f"fuel {fuel.fuel}: {message}" for fuel in unit.fuels for message in _curve_problems(fuel)
    ]
    if not all(_is_name(fuel.fuel) for fuel in unit.fuels):
        errors.append("a fuel segment has no usable name. Give each fuel a name or a number.")
    if any(getattr(unit, column.name) for column in COST_COLUMNS):
        errors.append(
            "has both its own cost coefficients and fuel segments. Remove one or the other."
        )
    yield from errors or _fuel_coverage_problems(unit)


def _fuel_coverage_problems(unit: Unit) -> Iterator[str]:
    curves = unit.curves
    for below, above in pairwise(curves):
        if below.pmax != above.pmin:
            yield (
                f"fuel {below.fuel} ends at {number(below.pmax)} MW but fuel {above.fuel} starts "
                f"at {number(above.pmin)} MW, which leaves "
                f"{'a gap' if below.pmax < above.pmin else 'an overlap'}. Make the two meet."
            )
    if (curves[0].pmin, curves[-1].pmax) != (unit.pmin, unit.pmax):
        yield (
            f"its fuels cover {_format_range(curves[0].pmin, curves[-1].pmax)} but its limits are "
            f"{_format_range(unit.pmin, unit.pmax)}. Make the two agree."
        )


def _zone_problems(unit: Unit) -> Iterator[str]:
    if len(unit.zones) > limits.MAX_ZONES_PER_UNIT:
        yield f"has {len(unit.zones):,} zones. The most is {limits.MAX_ZONES_PER_UNIT}."
        return
    errors = [message for zone in unit.zones for message in _interval_problems(zone)]
    yield from errors
    if not errors and not unit.allowed_ranges:
        yield (
            "its zones prohibit every output that it can reach, "
            f"{_format_range(*unit.effective_limits)}. "
            "Narrow a zone, or widen the limits."
        )


def _interval_problems(zone: tuple[float, ...]) -> Iterator[str]:
    if len(zone) != 2:
        yield f"the zone {list(zone)!r:.40} needs two numbers, its start and its end."
    elif errors := [
        m for edge in zone for m in number_problems("a zone's edge", edge, limits.MAX_MW)
    ]:
        yield from errors
    elif zone[0] >= zone[1]:
        yield f"the zone {_format_range(*zone)} must start below its end. Swap or correct the two."


def _loss_problems(losses: Losses, units: tuple[Unit, ...]) -> Iterator[str]:
    if not isinstance(losses, Losses):
        yield f"The losses are {losses!r:.40}. Give a Losses, such as Losses(B)."
        return
    size = len(units)
    if len(losses.B) != size or any(len(row) != size for row in losses.B):
        widths = "/".join(map(str, sorted({len(row) for row in losses.B}))) or "0"
        yield (
            f"B has {count(len(losses.B), 'row')} of {widths} entries. With "
            f"{count(size, 'unit')} it must be {size} by {size}."
        )
        return
    if len(losses.B0) not in (0, size):
        yield f"B0 has {count(len(losses.B0), 'value')}. Give one for each of the {size} units."
        return
    largest = limits.MAX_COEFFICIENT
    for unit, row in zip(units, losses.B, strict=True):
        for other, value in zip(units, row, strict=True):
            if type(value) is not float or not abs(value) <= largest:
                yield from number_problems(f"B[{unit.name}, {other.name}]", value, largest)
    for unit, value in zip(units, losses.B0, strict=False):
        yield from number_problems(f"B0[{unit.name}]", value, largest)
    yield from number_problems("B00", losses.B00, largest)
    if losses.base_mva is not None:
        yield from _base_problems(losses.base_mva)


def _base_problems(base_mva: float) -> Iterator[str]:
    if errors := list(number_problems("The per-unit base", base_mva, limits.MAX_MW)):
        yield from errors
    elif base_mva < 0.001:
        yield f"The per-unit base is {number(base_mva)} MVA. Give at least 0.001; 100 is usual."


def _combined_problems(units: tuple[Unit, ...], losses: Losses | None) -> Iterator[CaseProblem]:
    """Check the number of valve points and the losses, once every single value is valid."""
    total = 0.0
    for unit in units:
        points = sum(
            abs(k.f) * (k.pmax - k.pmin) / math.pi for k in unit.curves if k.has_valve_points
        )
        total += points
        if points > limits.MAX_VALVE_POINTS_PER_UNIT:
            yield CaseProblem(
                "fuels" if unit.fuels else "units",
                f"{unit.name}: its frequency f gives {points:,.0f} valve points; the most "
                f"is {limits.MAX_VALVE_POINTS_PER_UNIT:,}. Are e and f swapped? f is in rad/MW.",
            )
            return
    if total > limits.MAX_VALVE_POINTS:
        yield CaseProblem(
            "units",
            f"The units have {total:,.0f} valve points in all; the most is "
            f"{limits.MAX_VALVE_POINTS:,}. Check the frequencies f, which are in rad/MW.",
        )
    if losses is not None:
        yield from _incremental_loss_problems(losses, units)


def _incremental_loss_problems(losses: Losses, units: tuple[Unit, ...]) -> Iterator[CaseProblem]:
    """Check that more output always delivers more power, which every solver relies on."""
    matrix = np.array(losses.B, dtype=float)
    slope = (matrix + matrix.T) / (losses.base_mva or 1.0)
    low = np.array([unit.pmin for unit in units], dtype=float)
    high = np.array([unit.pmax for unit in units], dtype=float)
    steepest = np.maximum(slope * low, slope * high).sum(axis=1) + np.array(losses.B0 or 0.0)
    steepest[low == high] = 0.0
    worst = int(steepest.argmax())
    if steepest[worst] >= 1:
        cause = (
            "If B is in per unit, give its base (usually 100 MVA); otherwise check its scale"
            if losses.base_mva is None
            else "Check the per-unit base, and for a missing scale factor such as 0.001"
        )
        yield CaseProblem(
            "losses",
            f"{units[worst].name}: at high output each extra MW would add {steepest[worst]:,.2f} "
            f"MW of loss, so generating more would deliver less. {cause}, or lower the maximum.",
        )
