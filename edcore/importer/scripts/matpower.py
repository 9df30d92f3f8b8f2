"""MATPOWER and PYPOWER cases."""

from collections.abc import Sequence

from edcore.case import Unit
from edcore.errors import InputError
from edcore.importer.scripts.fields import Field
from edcore.importer.state import ImportState
from edcore.importer.vocabulary.points import segments
from edcore.limits import MAX_UNITS
from edcore.text import count, listed

# Columns, counted from 0.
_BUS_TYPE, _BUS_DEMAND, _ISOLATED = 1, 2, 4
_STATUS, _PMAX, _PMIN = 7, 8, 9
_PIECEWISE, _POLYNOMIAL = 1, 2


def is_matpower(fields: Sequence[Field]) -> bool:
    names = {field.name for field in fields}
    wide = any(field.name == "gen" and field.width > _PMIN for field in fields)
    return {"gen", "gencost"} <= names or (wide and "bus" in names)


def read_matpower(fields: Sequence[Field], parts: ImportState) -> list[Field]:
    """Returns the fields that the units come from."""
    named = {field.name: field for field in reversed(fields)}
    if "gencost" not in named:
        raise InputError("The MATPOWER file has no gencost matrix.")
    generators, costs = _rows(named["gen"], _PMIN + 1), _rows(named["gencost"], 5)
    if len(costs) not in (len(generators), 2 * len(generators)):
        raise InputError(
            f"gencost has {count(len(costs), 'row')} for {count(len(generators), 'generator')}."
        )
    if len(generators) > 10 * MAX_UNITS:
        raise InputError(f"The file has {len(generators):,} generators. The most is {MAX_UNITS:,}.")
    parts.notes.append(
        "Read as a MATPOWER case. The network, with its losses and limits, is ignored."
    )
    left_out = []
    for k, (row, cost) in enumerate(zip(generators, costs, strict=False), 1):
        if row[_STATUS] > 0:
            parts.units.append(_unit(f"G{k}", row[_PMIN], row[_PMAX], cost))
        else:
            left_out.append(f"G{k}")
    if left_out:
        parts.notes.append(f"Out of service, and left out: {listed(left_out)}.")
    return [named["gen"], named["gencost"]]


def load_of(buses: Field) -> float:
    rows = _rows(buses, _BUS_DEMAND + 1)
    return round(sum(row[_BUS_DEMAND] for row in rows if row[_BUS_TYPE] != _ISOLATED), 9)


def _rows(matrix: Field, least: int) -> list[list[float]]:
    rows: list[list[float]] = matrix.value if matrix.width else [matrix.value]
    for k, row in enumerate(rows, 1):
        if (
            not isinstance(row, list)
            or len(row) < least
            or not all(isinstance(v, float) for v in row[:least])
        ):
            raise InputError(
                f"Line {matrix.statement.line}: row {k} of {matrix.name} needs {least} numbers."
            )
    return rows


def _unit(name: str, pmin: float, pmax: float, cost: list[float]) -> Unit:
    model, size, values = cost[0], cost[3], cost[4:]
    needed = size * (2 if model == _PIECEWISE else 1)
    if model not in (_PIECEWISE, _POLYNOMIAL) or not (
        size.is_integer()
        and 0 < needed <= len(values)
        and all(isinstance(v, float) for v in values)
    ):
        raise InputError(
            f"{name}: its row of gencost is neither a polynomial nor a list of points."
        )
    values = values[: int(needed)]
    if model == _PIECEWISE:
        points = list(zip(values[::2], values[1::2], strict=True))
        return Unit(name, pmin, pmax, fuels=segments(name, points, pmin, pmax))
    *higher, a, b, c = [0.0, 0.0, *values]
    if any(higher):
        raise InputError(f"{name}: its cost has a cubic or higher term; the most is quadratic.")
    return Unit(name, pmin, pmax, a, b, c)
