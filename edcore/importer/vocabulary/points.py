"""Costs given as points on the curve, which are joined by straight lines."""

import re
from collections.abc import Sequence
from itertools import pairwise

from edcore.case import Fuel, Interval
from edcore.errors import InputError
from edcore.importer.vocabulary import headers, quantities

_OUTPUT = re.compile("(?:p|pg|x|q|[kmg]w|output|power|load|level|gen|generation|quantity)+")
_COST = re.compile("(?:fuel|total|production)?(?:f|c|y|cost)p?")
_POINT = re.compile("(?:break)?(?:point|pt|punto|ponto|titik)|break|at(?=[0-9p])")
_PAIR = re.compile(r"[\[(]+ *-?[0-9.]+ *[,; ] *-?[0-9.]+ *[\])]")


def kind(heading: str) -> str:
    """The role, point_output or point_cost, that the heading could have but for its number."""
    stem = re.sub("[0-9]", "", _POINT.sub("", headers.english_name(heading)))
    if _COST.fullmatch(stem) or (not stem and quantities.currency(heading)):
        return "point_cost"
    is_power = _OUTPUT.fullmatch(stem) or (not stem and quantities.megawatts(heading))
    return "point_output" if is_power else ""


def roles(headings: Sequence[str]) -> dict[int, str]:
    """Of headings such as P1, F1, P2, F2: outputs and costs with the same numbers."""
    found = {k: kind(own) for k, own in enumerate(headings) if number_of(own) >= 0 and kind(own)}
    outputs, costs = (
        sorted(number_of(headings[k]) for k in found if found[k] == role)
        for role in ("point_output", "point_cost")
    )
    return found if outputs == costs and len(set(outputs)) > 1 else {}


def number_of(heading: str) -> int:
    """-1 where it has none."""
    found = re.search("[0-9]+", headers.name_of(heading))
    return int(found[0]) if found else -1


def are_in(cells: Sequence[str]) -> bool:
    return any(map(_PAIR.match, cells))


def segments(name: str, points: Sequence[Interval], pmin: float, pmax: float) -> tuple[Fuel, ...]:
    """The lines between (output, cost) points. The outer ones run on to the limits."""
    lines = list(pairwise(points))
    if not lines or any(not x0 < x1 for (x0, _), (x1, _) in lines):
        raise InputError(f"{name}: the outputs of its cost points must rise, and be at least two.")
    fuels: list[Fuel] = []
    for k, ((x0, y0), (x1, y1)) in enumerate(lines, 1):
        low, high = pmin if k == 1 else max(x0, pmin), pmax if k == len(lines) else min(x1, pmax)
        if low < high or (low == high == pmin == pmax and not fuels):
            slope = (y1 - y0) / (x1 - x0)
            fuels.append(Fuel(f"block {k}", low, high, 0.0, slope, y0 - slope * x0))
    return tuple(fuels)
