"""Naming curves on the figure, where the names cover neither each other nor a curve."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from math import ceil
from typing import NamedTuple

from edcore.case import Case, Interval

_Point = tuple[float, float]
_Cell = tuple[int, int]

# The panel is divided into cells, which on a small chart are as wide as a letter and half as high.
_COLUMNS, _ROWS = 52, 48
_MAX_NAME_LENGTH = 16
_MAX_CURVES_ALL_NAMED = 10
"""With no more curves than this, a name covers another curve rather than be left out."""


class CurveLabel(NamedTuple):
    """Where the name of a curve goes."""

    curve: int
    x: float
    y: float
    position: str
    """The side of that point, as Plotly names it."""


def name_units(case: Case, indices: Sequence[int]) -> str:
    """Name some units briefly, as in "G2, G3", "G4–G9" or "G1 and 5 more"."""
    names = []
    for _, pairs in groupby(enumerate(indices), lambda pair: pair[1] - pair[0]):
        run = [case.units[i].name for _, i in pairs]
        names += [f"{run[0]}–{run[-1]}"] if len(run) > 2 else run
    text = ", ".join(names)
    if len(indices) > 1 and len(text) > _MAX_NAME_LENGTH:
        return f"{case.units[indices[0]].name[:_MAX_NAME_LENGTH]} and {len(indices) - 1} more"
    return text


def place_labels(
    curves: Sequence[Sequence[_Point]], names: Sequence[str], x_range: Interval, y_range: Interval
) -> list[CurveLabel]:
    """Find a place for each curve's name, at its end if possible. A name with none is left out."""

    def cell_of(point: _Point) -> _Cell:
        x, y = point
        return (
            round(_COLUMNS * (x - x_range[0]) / (x_range[1] - x_range[0])),
            round(_ROWS * (y - y_range[0]) / (y_range[1] - y_range[0])),
        )

    def points_along(curve: Sequence[_Point]) -> Iterator[_Point]:
        """Yield a point in each cell that a curve crosses."""
        yield curve[0]
        for start, end in pairwise(curve):
            length = max(abs(a - b) for a, b in zip(cell_of(start), cell_of(end), strict=True))
            steps = min(length + 1, 4 * _ROWS)
            for k in range(1, steps + 1):
                yield (
                    start[0] + (end[0] - start[0]) * k / steps,
                    start[1] + (end[1] - start[1]) * k / steps,
                )

    paths = [
        [point for point in points_along(curve) if y_range[0] <= point[1] <= y_range[1]]
        for curve in curves
    ]
    curves_in_cell: dict[_Cell, set[int]] = {}
    for k, path in enumerate(paths):
        for point in path:
            curves_in_cell.setdefault(cell_of(point), set()).add(k)
    near_labels: set[_Cell] = set()
    labels = []
    for k, (path, name) in enumerate(zip(paths, names, strict=True)):
        choices = []
        for point, position in _candidate_places(path):
            cells = _covered_cells(cell_of(point), position, len(name))
            is_inside = all(0 <= column <= _COLUMNS + 2 and row >= 0 for column, row in cells)
            if is_inside and not cells & near_labels:
                covered_count = sum(cell in curves_in_cell for cell in cells)
                is_ambiguous = len(curves_in_cell[cell_of(point)]) > 1
                choices.append((covered_count, is_ambiguous, cells, point, position))
        if not choices:
            continue
        covered_count, _, cells, point, position = min(choices, key=lambda choice: choice[:2])
        if not covered_count or len(curves) <= _MAX_CURVES_ALL_NAMED:
            near_labels |= {(column, row + shift) for column, row in cells for shift in (-1, 0, 1)}
            labels.append(CurveLabel(k, *point, position))
    return labels


def _candidate_places(path: Sequence[_Point]) -> Iterator[tuple[_Point, str]]:
    """Yield the points that a name could be put beside, with the side, from best to worst."""
    if not path:
        return
    yield path[-1], "top center"
    yield path[-1], "middle right"
    yield path[0], "bottom center"
    yield path[0], "middle left"
    for point in path[:: -ceil(len(path) / 6)]:
        yield point, "bottom right"
        yield point, "top left"


def _covered_cells(cell: _Cell, position: str, width: int) -> set[_Cell]:
    """Return the cells that a name of `width` letters covers, on one side of a cell."""
    vertical, horizontal = position.split()
    left = cell[0] + {"left": -width - 1, "center": -width // 2, "right": 1}[horizontal]
    bottom = cell[1] + {"bottom": -2, "middle": -1, "top": 1}[vertical]
    height = 3 if vertical == "middle" else 2
    return {(left + i, bottom + j) for i in range(width + 1) for j in range(height)}
