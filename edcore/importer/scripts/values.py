"""The values that a script can hold, and constant arithmetic on them."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from edcore.arrays import Array
from edcore.formats import numbers
from edcore.importer.scripts.tokens import Language
from edcore.limits import MAX_CELLS, MAX_NESTING

Value = Any
"""A float, a text, None, an array, or a list or a dict of values. MATLAB's and Julia's arrays
have two axes."""

_WORK_OF_A_FIELD = 10
"""Following a field takes about as long as working out this many numbers."""
_OPERATIONS: dict[str, Callable[[Array, Array], Array]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
}


class NotConstantError(Exception):
    """More than constant arithmetic on names already read."""


class ExhaustedError(Exception):
    """The script has had all the work that one may."""


class Budget:
    """A few lines can double a list again and again, so all work is counted."""

    MOST = 5 * MAX_CELLS

    def __init__(self) -> None:
        self._spent = 0

    def charge(self, work: int) -> None:
        self._spent += work
        if self._spent > self.MOST:
            raise ExhaustedError

    def weighed(self, value: Value) -> Value:
        try:
            self.charge(weight(value))
        except NotConstantError:
            self.charge(MAX_CELLS)
            raise
        self.charge(_WORK_OF_A_FIELD * fields_in(value))
        return value


def written(text: str) -> Value:
    """A declared number. Anything else stays text, for the table's reader to name."""
    if "," in text or not numbers.is_number(text):
        return 0.0 if text.lower() == "eps" else text
    return numbers.parse(text, ".")


def require(condition: object) -> None:
    if not condition:
        raise NotConstantError


def weight(value: Value, depth: int = 0) -> int:
    """How many things are in it, which is limited."""
    require(depth <= MAX_NESTING)
    if not isinstance(value, list | dict):
        return value.size if isinstance(value, np.ndarray) else 1
    total = 1
    for inner in value.values() if isinstance(value, dict) else value:
        total += 1 if isinstance(inner, float) else weight(inner, depth + 1)
        require(total <= MAX_CELLS)
    return total


def fields_in(value: Value) -> int:
    """Count the fields of a dict and of the dicts in it. Each is followed as a name of its own."""
    if not isinstance(value, dict):
        return 0
    return len(value) + sum(map(fields_in, value.values()))


def as_array(value: Value) -> Array:
    require(isinstance(value, float | list | np.ndarray) and weight(value) >= 0)
    array = np.array(value)
    require(array.dtype.kind in "fi" and array.ndim <= 3)
    return array.astype(float)


def whole(value: Value) -> int:
    require(isinstance(value, float) and value.is_integer() and abs(value) <= MAX_CELLS)
    return int(value)


def plain(value: Value) -> Value:
    """Without arrays. A single row or column of one is a flat list."""
    if isinstance(value, np.ndarray):
        return (value.ravel() if value.ndim == 2 and 1 in value.shape else value).tolist()
    if isinstance(value, dict):
        return {key: plain(inner) for key, inner in value.items()}
    return [plain(inner) for inner in value] if isinstance(value, list) else value


def operate(sign: str, left: Value, right: Value, language: Language) -> Value:
    if language == "python" and not any(isinstance(own, np.ndarray) for own in (left, right)):
        items, other = (left, right) if isinstance(left, list) else (right, left)
        if isinstance(items, list):  # Python repeats and joins its lists.
            require(sign == "*" or (sign == "+" and isinstance(other, list)))
            require(sign == "+" or weight(items) * whole(other) <= MAX_CELLS)
            return left + right if sign == "+" else items * whole(other)
    a, b, operation = as_array(left), as_array(right), sign.lstrip(".").replace("**", "^")
    require(operation in _OPERATIONS and not (language == "python" and sign == "^"))
    if not language:  # [50] * 3 is 150 in MATLAB, and three fifties in Python.
        require(not (sign == "*" and any(own.size == 1 and own.ndim for own in (a, b))))
    if language != "python":  # These would be matrix algebra.
        single = {"*": 1 in (a.size, b.size), "/": b.size == 1, "^": a.size == b.size == 1}
        require(single.get(sign, True))
    require(math.prod(np.broadcast_shapes(a.shape, b.shape)) <= MAX_CELLS)
    with np.errstate(all="ignore"):
        return unwrapped(_OPERATIONS[operation](a, b))


def unwrapped(array: Array) -> Value:
    return float(array) if array.ndim == 0 else array


def matrix(rows: Sequence[Sequence[Value]]) -> Value:
    """MATLAB's and Julia's brackets. With text or uneven rows they make lists."""
    weight(list(rows))
    if all(isinstance(own, float | np.ndarray) for row in rows for own in row):
        joined = list(map(_side_by_side, rows))
        if len({row.shape[1] for row in joined}) == 1:
            return np.vstack(joined)
    return cells(rows)


def _side_by_side(row: Sequence[Value]) -> Array:
    if any(isinstance(own, np.ndarray) for own in row):
        return np.hstack([np.atleast_2d(own) for own in row])
    return np.array([row])


def cells(rows: Sequence[Sequence[Value]]) -> list[Value]:
    if len(rows) == 1 or all(len(row) == 1 for row in rows):
        return [own for row in rows for own in row]
    return [list(row) for row in rows]


def taken(value: Value, index: Value) -> Value:
    """`index` is a key, or a tuple of places and slices counted from 0."""
    if isinstance(value, dict):
        return value[index]
    require(isinstance(index, tuple))
    if isinstance(value, list) and len(index) == 1:
        return value[index[0]]
    array = as_array(value)
    return unwrapped(np.asarray(array[index]))


def with_part(value: Value, path: Sequence[Value], part: Value) -> Value:
    """A copy with one part replaced. As in MATLAB, a list grows when its next place is set."""
    if not path:
        return part
    index, *rest = path
    if isinstance(index, str):
        require(value is None or isinstance(value, dict))
        return (value or {}) | {index: with_part((value or {}).get(index), rest, part)}
    if isinstance(value, np.ndarray):
        require(not rest and as_array(part).size)
        changed = value.copy()
        changed[index] = (
            as_array(part).reshape(changed[index].shape) if np.size(part) > 1 else np.ravel(part)[0]
        )
        return changed
    items = [] if value is None else value
    require(isinstance(items, list) and len(index) == 1 and isinstance(index[0], int))
    items = items + [None] * (index[0] == len(items))
    items[index[0]] = with_part(items[index[0]], rest, part)
    return items
