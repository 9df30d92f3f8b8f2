"""MATPOWER case files. Their matrices are read as text; nothing in them is run."""

import re
from itertools import pairwise

from edcore.case.equipment import Fuel, Unit
from edcore.case.limits import MAX_UNITS
from edcore.errors import InputError
from edcore.files.parts import Parts
from edcore.text import count, listed

# Columns, counted from 0.
_BUS_TYPE, _BUS_DEMAND, _ISOLATED = 1, 2, 4
_STATUS, _PMAX, _PMIN = 7, 8, 9
_PIECEWISE, _POLYNOMIAL = 1, 2

_NUMBER = re.compile(r"[-+]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|Inf)")


def is_matpower(text: str) -> bool:
    return (
        re.search(r"^[ \t]{0,40}(?:\w{1,40}\.)?gen[ \t]*=[ \t]*\[", text, re.MULTILINE) is not None
    )


def read_matpower(text: str, parts: Parts) -> None:
    code = re.sub(r"(?ms)^[ \t]*%\{[ \t]*$.*?(?:^[ \t]*%\}[ \t]*$|\Z)", "", text)
    code = re.sub(r"\.\.\..*\n", " ", re.sub(r"[%#].*", "", code))
    generators, costs = _matrix(code, "gen", _PMIN + 1), _matrix(code, "gencost", 5)
    if len(costs) not in (len(generators), 2 * len(generators)):
        raise InputError(
            f"gencost has {count(len(costs), 'row')} for {count(len(generators), 'generator')}."
        )
    if len(generators) > 10 * MAX_UNITS:
        raise InputError(f"The file has {len(generators):,} generators. The most is {MAX_UNITS:,}.")
    parts.notes.append(
        "Read as a MATPOWER case. The network, with its losses and limits, is ignored."
    )
    left_out: dict[str, list[str]] = {"Out of service": [], "Dispatchable loads": []}
    for k, (row, cost) in enumerate(zip(generators, costs, strict=False), 1):
        if row[_STATUS] <= 0:
            left_out["Out of service"].append(f"G{k}")
        elif row[_PMIN] < 0 == row[_PMAX]:
            left_out["Dispatchable loads"].append(f"G{k}")
        else:
            parts.units.append(_unit(f"G{k}", row[_PMIN], row[_PMAX], cost))
    parts.notes += [
        f"{why}, and left out: {listed(names)}." for why, names in left_out.items() if names
    ]
    try:
        buses = _matrix(code, "bus", _BUS_DEMAND + 1)
    except InputError as error:
        parts.notes.append(f"The demand cannot be taken from the buses. {error}")
    else:
        parts.demand = round(sum(b[_BUS_DEMAND] for b in buses if b[_BUS_TYPE] != _ISOLATED), 9)
        parts.notes.append("The file's demand is the sum of its buses' loads.")


def _matrix(code: str, name: str, least: int) -> list[list[float]]:
    found = re.findall(rf"\b{name}[ \t]*=[ \t]*\[([^\[\]]*)\]([^\n]?)", code)
    if not found:
        raise InputError(f"The MATPOWER file has no {name} matrix.")
    changed = re.search(rf"\b{name}[ \t]*(?:\([^\n=]{{0,200}}\)[ \t]*=|=[ \t]*[^\[ \t])", code)
    if changed or len(found) > 1 or found[0][1] not in ("", ";", " "):
        raise InputError(
            f"The MATPOWER file works out {name} with code, which is not run here. "
            "Save the finished case with savecase."
        )
    rows: list[list[float]] = []
    for line in filter(str.strip, re.split("[;\n]", found[0][0])):
        cells, where = line.replace(",", " ").split(), f"Row {len(rows) + 1} of {name}"
        for column, cell in enumerate(cells, 1):
            if not _NUMBER.fullmatch(cell):
                raise InputError(
                    f"{where}, column {column}, is {cell!r:.40}, which is not a number."
                )
        if len(cells) < least:
            raise InputError(f"{where} has {count(len(cells), 'column')}; it needs {least}.")
        rows.append([float(cell) for cell in cells])
    return rows


def _unit(name: str, pmin: float, pmax: float, cost: list[float]) -> Unit:
    model, size, values = cost[0], cost[3], cost[4:]
    needed = size * (2 if model == _PIECEWISE else 1)
    if model not in (_PIECEWISE, _POLYNOMIAL) or not (
        size.is_integer() and 0 < needed <= len(values)
    ):
        raise InputError(
            f"{name}: its row of gencost is neither a polynomial nor a list of points."
        )
    values = values[: int(needed)]
    if model == _POLYNOMIAL:
        *higher, a, b, c = [0.0, 0.0, *values]
        if any(higher):
            raise InputError(f"{name}: its cost has a cubic or higher term; the most is quadratic.")
        return Unit(name, pmin, pmax, a, b, c)
    lines = list(pairwise(zip(values[::2], values[1::2], strict=True)))
    if not lines or any(not x0 < x1 for (x0, _), (x1, _) in lines):
        raise InputError(f"{name}: the outputs of its cost points must rise, and be at least two.")
    fuels: list[Fuel] = []
    for k, ((x0, y0), (x1, y1)) in enumerate(lines, 1):
        # The end segments run on to the limits, as they do in MATPOWER.
        low, high = pmin if k == 1 else max(x0, pmin), pmax if k == len(lines) else min(x1, pmax)
        if low < high or (low == high == pmin == pmax and not fuels):
            slope = (y1 - y0) / (x1 - x0)
            fuels.append(Fuel(f"block {k}", low, high, 0.0, slope, y0 - slope * x0))
    return Unit(name, pmin, pmax, fuels=tuple(fuels))
