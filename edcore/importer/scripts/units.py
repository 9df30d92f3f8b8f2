"""The table of units that a script's fields make together."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from edcore.errors import InputError
from edcore.importer.grid.grids import Grid, Row
from edcore.importer.scripts.anchors import IN_ONE_CELL, is_about_else, upright
from edcore.importer.scripts.fields import Field, cell
from edcore.importer.scripts.headings import headings_of
from edcore.importer.scripts.values import Value
from edcore.importer.vocabulary.headers import is_demand, name_of, role_of, sounds_relevant
from edcore.limits import MAX_COLUMNS

_RAMPS = {"ramp", "ramp_up", "ramp_down"}
_FOR_ALL = {"pmin", "min_pu", "max_pu", "a", "b", "c", "fuel_price", *_RAMPS}
_VAGUE = {"min", "minimum", "low", "lo", "lower", "lb", "up", "down", "price"}
_FAMILIES = [
    {f"letter:{letter}" for letter in family.split()}
    for family in ("a b c", "alpha beta gamma", "e f")
]


@dataclass
class FieldColumn:
    heading: str
    cells: list[str]
    fields: list[Field] = field(default_factory=list)


def columns_around(anchor: Field, others: Sequence[Field]) -> list[FieldColumn]:
    """The anchor's, and those of every field that has a value for each of its units."""
    fields = [anchor, *(upright(own) for own in others if own.path != anchor.path)]
    names = {own.name for own in fields if own.length == anchor.length}
    labelled = (own for own in fields if own is anchor or own.role not in ("", "unrelated"))
    labels = next((own.labels for own in labelled if len(own.labels) == anchor.length), ())
    columns: list[FieldColumn] = []
    for own in sorted(fields, key=lambda own: (not own.width, own.derived, own.statement.line)):
        rows = _for_each_unit(own, anchor.length, labels)
        if rows and (own is anchor or _is_data(own, names)) and len(columns) <= MAX_COLUMNS:
            for column in _columns_of(own, rows, saadat="mwlimits" in names):
                _add(columns, column)
    for own in fields:
        if isinstance(own.value, float) and _is_missing(own, _roles(columns)):
            columns.append(FieldColumn(own.heading, [cell(own.value)] * anchor.length, [own]))
    if labels and not any(name_of(column.heading) == "name" for column in columns):
        columns.append(FieldColumn("name", list(labels)))
    return columns


def as_grid(columns: Sequence[FieldColumn], suspect: Collection[str]) -> Grid:
    places = [f"Line {c.fields[0].statement.line}" if c.fields else "Names" for c in columns]
    rows = [
        Row(k, list(cells), tuple(f"{place}, row {k}" for place in places))
        for k, cells in enumerate(zip(*(column.cells for column in columns), strict=True), 1)
    ]
    header = Row(0, [column.heading for column in columns])
    return Grid([header, *rows], whole=True, suspect=suspect)


def _roles(columns: Sequence[FieldColumn]) -> set[str]:
    return {role_of(column.heading) for column in columns}


def _is_missing(own: Field, roles: set[str]) -> bool:
    """Whether a single number is something that the units need, and have no column for."""
    if any(family - roles == {own.role} for family in _FAMILIES):
        return True
    lettered = own.role in ("a", "b", "c") and any(role.startswith("letter") for role in roles)
    clear = "pmax" in roles and not lettered and name_of(own.name) not in _VAGUE
    return clear and own.role in _FOR_ALL - roles


def _is_data(own: Field, names: Collection[str]) -> bool:
    """Not the demand, the losses, an empty list for results, or the script's own working."""
    scratch = own.doubt and not own.sizes and own.role != "name"
    capital_twin = own.name in ("A", "C", "E", "F") and own.name.lower() in names
    if scratch or capital_twin or own.is_loss_matrix or (is_demand(own.name) and not own.group):
        return False
    if own.width:
        named = own.role or (own.width < 4 and any(headings_of(own)))
        return not is_about_else(own) and bool(named or not own.derived)
    if own.derived and not own.role:
        return sounds_relevant(own.name) and len(own.sources) == 1
    return True


def _for_each_unit(own: Field, count: int, labels: Sequence[str]) -> list[Value]:
    if not own.labels:
        return list(own.value) if own.length == count else []
    by_label = dict(zip(map(str.casefold, own.labels), own.value, strict=True))
    wanted = [label.casefold() for label in labels]
    fits = set(by_label).issubset if own.role in {"zones", "p0", *_RAMPS} else set(by_label).__eq__
    return [by_label.get(label) for label in wanted] if fits(set(wanted)) else []


def _columns_of(own: Field, rows: list[Value], *, saadat: bool) -> list[FieldColumn]:
    nested = 0 < own.width < 3 and any(isinstance(row[0], list) for row in rows if row)
    if not own.width or own.role in IN_ONE_CELL or nested:
        return [FieldColumn(own.heading, list(map(cell, rows)), [own])]
    for k, row in enumerate(rows, 1):
        if len(row or ()) != own.width:
            line = own.statement.line
            raise InputError(f"Line {line}: row {k} of {own.name} is shorter than the others.")
    headings = own.columns or headings_of(own, beside_mwlimits=saadat)
    across = zip(headings[: MAX_COLUMNS + 1], zip(*rows, strict=True), strict=False)
    return [FieldColumn(heading, list(map(cell, cells)), [own]) for heading, cells in across]


def _add(columns: list[FieldColumn], new: FieldColumn) -> None:
    """A column taken out of a matrix only names it. One worked out replaces nothing written."""
    role, (own,) = role_of(new.heading), new.fields
    for old in columns if own.derived else ():
        said = role_of(old.heading)
        relettered = old.fields[-1].width > 2 and said.startswith("letter") and "letter" in role
        if old.cells == new.cells and (not role or said in ("", role) or relettered):
            old.heading = new.heading if role or not old.heading else old.heading
            old.fields.append(own)
            return
    roles = _roles(columns)
    priced = {"a", "b", "c"} <= roles or any(family <= roles for family in _FAMILIES[:2])
    ripple = role in _FAMILIES[2] and own.from_a_matrix
    if not own.derived or not (
        role in roles - {""} or ("letter" in role and priced and not ripple)
    ):
        columns.append(new)
