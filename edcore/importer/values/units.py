"""From rows to units, and from the tables beside them to those units' zones and fuels."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from edcore.case import RAMPS, Fuel, Losses, Unit
from edcore.errors import InputError
from edcore.formats import numbers
from edcore.importer.columns.roles import COST_ROLES, which_holds
from edcore.importer.grid.grids import require_size_within_limits
from edcore.importer.values.costs import Costs
from edcore.importer.values.records import RowReader, RowValues, scaled
from edcore.importer.values.schedule_values import DayRows
from edcore.importer.vocabulary import headers, quantities
from edcore.importer.vocabulary.glossary import in_english
from edcore.limits import MAX_UNITS
from edcore.text import count, listed

# Stands in until a table of fuels gives the cost, so that a unit left out of it is not free.
_NO_COST: dict[str, Any] = {"b": math.nan}
_IN_SERVICE = {
    **dict.fromkeys(
        ("1", "1.0", "true", "yes", "y", "on", "online", "active", "in service", ""), True
    ),
    **dict.fromkeys(
        ("0", "0.0", "false", "no", "n", "off", "offline", "out", "out of service"), False
    ),
}


def read_units(
    records: RowReader, day: DayRows, notes: list[str], *, fuels_follow: bool = False
) -> list[Unit]:
    """With `fuels_follow`, a unit may have no cost of its own."""
    if not records.has(*COST_ROLES - {"c"}) and not fuels_follow:
        raise which_holds("b")
    _note_what_is_missing(records, notes)
    costs = Costs(records, notes)
    units: list[Unit] = []
    rows = _in_service(list(records), notes)
    for before, record in zip([None, *rows], rows, strict=False):
        blank = all(numbers.is_empty(record.text(role)) for role in COST_ROLES)
        continued = (
            blank and not record.text("pmax") and units and record.name in ("", units[-1].name)
        )
        if continued and (zones := record.zones()):
            units[-1] = replace(units[-1], zones=(*units[-1].zones, *zones))
            continue
        if record is rows[-1] and _is_their_total(record, units):
            notes.append(f"{record.place} adds up the rows above it, and is ignored as a total.")
            break
        unit = _unit(record, None if blank and fuels_follow else costs, notes)
        unit = replace(unit, **(own := day.of(record.row)))
        if units and before and (joined := _as_another_fuel(units[-1], unit, record, before)):
            if any(value != getattr(joined, name) for name, value in own.items()):
                day.fault(f"{record.place}: a unit's fuels must share their starts and emissions.")
            units[-1] = joined
        else:
            units += [unit] * _how_many(record)
        if len(units) > MAX_UNITS:
            raise InputError(f"The table has over {MAX_UNITS:,} units, which is the most.")
    if merged := [unit.name for unit in units if unit.fuels and not costs.by_points]:
        notes.append(
            f"Rows of one unit are read as its fuel segments ({count(len(merged), 'unit')})."
        )
    return units if records.literal and all(u.name for u in units) else _named(units, notes)


def own_losses(records: RowReader) -> Losses | None:
    """A diagonal B, from a column of the units' own coefficients."""
    if not records.has("loss"):
        return None
    own = [record.number("loss") or 0.0 for record in _in_service(list(records), [])]
    require_size_within_limits(len(own), len(own) ** 2)
    return Losses(tuple(tuple(b * (i == j) for j in range(len(own))) for i, b in enumerate(own)))


def with_zones(units: Sequence[Unit], records: RowReader) -> list[Unit]:
    """The units, those that the table names having its zones, and its ramp limits if any."""
    changed = list(units)
    for i, own in _by_unit(units, records).items():
        if records.has("zones", "zone_start"):
            changed[i] = replace(
                changed[i], zones=tuple(z for record in own for z in record.zones())
            )
        if records.has("p0"):
            changed[i] = replace(changed[i], **_ramps(own[0], changed[i].pmax, []))
    return changed


def with_fuels(units: Sequence[Unit], records: RowReader, notes: list[str]) -> list[Unit]:
    """The units, those that the table names having its segments instead of their own costs."""
    if not (records.has("pmin") and records.has("pmax") and records.has(*COST_ROLES)):
        raise InputError("A table of fuels needs the columns unit, fuel, pmin, pmax, a, b, c.")
    changed, costs = list(units), Costs(records, notes)
    for i, own in _by_unit(units, records).items():
        fuels = []
        for k, record in enumerate(own, 1):
            low, high = (record.required(role, record.power) for role in ("pmin", "pmax"))
            fuels.append(Fuel(record.label("fuel") or str(k), low, high, **costs.of(record, low)))
        changed[i] = replace(units[i], a=0.0, b=0.0, c=0.0, e=0.0, f=0.0, fuels=tuple(fuels))
    return changed


def _note_what_is_missing(records: RowReader, notes: list[str]) -> None:
    if headers.is_pypsa(records.table.headings):
        notes.append("Read as PyPSA generators. The network and its time series are ignored.")
    if not records.has("pmin", "min_pu", "points", "point_output"):
        notes.append("There is no minimum output, so each is taken as 0 MW.")
    if records.has("b") and not records.has("a"):
        notes.append("There is no quadratic coefficient, so the costs are linear.")
    elif records.has("a") and not records.has("c"):
        notes.append("There is no constant c, so each is taken as 0.")
    if quantities.is_share(records.heading("pmax")):
        notes.append(
            "The limits are in per unit and are not converted: read MW as per unit, for the "
            "demand too."
        )
    signed = records.has("sign") and any(own.number("sign") not in (None, 1) for own in records)
    if records.megawatts != 1 or signed:
        notes.append("Powers and coefficients are converted to MW.")


def _in_service(rows: list[RowValues], notes: list[str]) -> list[RowValues]:
    kept: list[RowValues] = []
    out: list[RowValues] = []
    for record in rows:
        status = _IN_SERVICE.get(in_english(record.text("status")))
        if status is None:
            with record.blaming("status"):
                raise InputError(f"is {record.text('status')!r:.40}; write 1 for in service or 0")
        (kept if status else out).append(record)
    if out:
        notes.append(f"Out of service, and left out: {listed([r.place for r in out[:10]])}.")
    return kept


def _unit(record: RowValues, costs: Costs | None, notes: list[str]) -> Unit:
    records, outputs = record.records, [output for output, _ in record.points()] or [0.0]
    given = record.power("pmax") is not None or not records.has("points", "point_output")
    capacity = record.required("pmax", record.power) if given else outputs[-1]
    pmin, share, top = (record.power_or_share(r, capacity) for r in ("pmin", "min_pu", "max_pu"))
    if pmin is None and share is None and records.has("pmin"):
        notes.append("An empty minimum is taken as 0 MW, or as the first of any cost points.")
    pmin = next(value for value in (pmin, share, outputs[0]) if value is not None)
    pmax = capacity if top is None else top
    curve: dict[str, Any] = _NO_COST
    if costs:
        by_points = costs.by_points
        curve = (
            {"fuels": costs.segments(record, pmin, pmax)} if by_points else costs.of(record, pmin)
        )
    ramps = _ramps(record, capacity, notes)
    return _signed(
        Unit(record.name, pmin, pmax, **curve, zones=tuple(record.zones()), **ramps), record
    )


def _signed(unit: Unit, record: RowValues) -> Unit:
    """PyPSA's sign: what the row's own unit of power adds to the balance, in MW."""
    sign = record.number("sign")
    if sign is None or sign == 1:
        return unit
    if sign == 0 or unit.fuels or unit.zones or unit.e or (unit.p0 is not None and sign < 0):
        with record.blaming("sign"):
            raise InputError(f"is {sign:g}. Give this unit's data in MW, and a sign of 1")
    pmin, pmax = sorted(scaled(limit, sign) + 0.0 for limit in (unit.pmin, unit.pmax))
    ramps: dict[str, Any] = {
        c.name: scaled(v, sign) for c in RAMPS if (v := getattr(unit, c.name)) is not None
    }
    if sign < 0:
        ramps = {"ramp_up": unit.ramp_down, "ramp_down": unit.ramp_up}
        ramps = {name: limit and scaled(limit, -sign) for name, limit in ramps.items()}
    a, b = scaled(unit.a, sign**-2), scaled(unit.b, 1 / sign)
    return replace(unit, pmin=pmin, pmax=pmax, a=a, b=b, **ramps)


def _ramps(record: RowValues, capacity: float, notes: list[str]) -> dict[str, Any]:
    ramps = {"p0": record.power_or_share("p0", capacity)}
    for name in ("ramp_up", "ramp_down"):
        role = name if record.records.has(name) else "ramp"
        limit = record.power_or_share(role, capacity)
        if limit is not None and "min" in quantities.parts(record.records.heading(role))[1]:
            notes.append("Ramp limits by the minute are taken over one hour.")
            limit = scaled(limit, 60)
        ramps[name] = limit
    return ramps


def _how_many(record: RowValues) -> int:
    copies = record.number("count")
    if copies is not None and not (0 <= copies <= MAX_UNITS and copies.is_integer()):
        with record.blaming("count"):
            raise InputError(f"is {copies:g}, which is not a number of units up to {MAX_UNITS:,}")
    return 1 if copies is None else int(copies)


def _is_their_total(record: RowValues, above: list[Unit]) -> bool:
    """A last row that has no name and adds up the capacities."""
    named = len(above) > 1 and all(unit.name for unit in above)
    total = sum(unit.pmax for unit in above)
    return named and not record.name and math.isclose(record.power("pmax") or 0, total)


def _as_another_fuel(last: Unit, unit: Unit, record: RowValues, before: RowValues) -> Unit | None:
    """The last unit extended, if this row has its name or none, another fuel, and starts near
    its top. Validation then reports any gap or overlap."""
    fuel, previous = record.label("fuel"), before.label("fuel")
    follows = last.pmin < unit.pmin and abs(unit.pmin - last.pmax) <= 0.05 * last.pmax
    if not (last.name and unit.name in (last.name, "") and fuel != previous and follows):
        return None
    fuels = last.fuels or (replace(last.curves[0], fuel=previous or "1"),)
    fuels += (replace(unit.curves[0], fuel=fuel or str(len(fuels) + 1)),)
    zones = tuple(dict.fromkeys(last.zones + unit.zones))
    return replace(
        last, pmax=unit.pmax, a=0.0, b=0.0, c=0.0, e=0.0, f=0.0, fuels=fuels, zones=zones
    )


def _named(units: list[Unit], notes: list[str]) -> list[Unit]:
    """Each with a name of its own."""
    wanted = [
        f"G{u.name or k}" if u.name.isdecimal() or not u.name else u.name
        for k, u in enumerate(units, 1)
    ]
    taken = set(wanted)
    names: dict[str, None] = {}
    for name in wanted:
        free = name
        if name in names:
            free = next(
                new for k in range(2, 2 * len(units) + 2) if (new := f"{name} ({k})") not in taken
            )
            notes.append("Repeated names are numbered.")
        taken.add(free)
        names[free] = None
    return [replace(unit, name=name) for unit, name in zip(units, names, strict=True)]


def find_unit(units: Sequence[Unit], label: str) -> int | None:
    """A unit by its name; or by a number, in its name if the names are numbered, else its place."""
    names = [unit.name for unit in units]
    for spelling in (names, [name.casefold() for name in names]):
        for wanted in (label, label.casefold()):
            if wanted in spelling:
                return spelling.index(wanted)
    numbered = re.compile(r"(?:g|gen|generator|unit|u|p|pg)?[ _.]?0*([0-9]{1,6})", re.IGNORECASE)
    if not (found := numbered.fullmatch(label)):
        return None
    own = [match[1] if (match := numbered.fullmatch(name)) else "" for name in names]
    own = own if any(own) else [str(k) for k in range(1, len(names) + 1)]
    return own.index(found[1]) if found[1] in own else None


def _by_unit(units: Sequence[Unit], records: RowReader) -> dict[int, list[RowValues]]:
    if not records.has("name"):
        raise InputError("A table of zones or fuels needs a column that says which unit: unit.")
    grouped: dict[int, list[RowValues]] = {}
    known: dict[str, int | None] = {}
    label = ""
    for record in records:
        label = record.name or label  # A name is often written only on a unit's first row.
        if label not in known:
            known[label] = find_unit(units, label)
        if (i := known[label]) is None:
            with record.blaming("name"):
                raise InputError("is not one of the units")
        grouped.setdefault(i, []).append(record)
    return grouped
