"""Running a search that may be wrong: it is given copies, and all that it gives back is checked."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from edcore.arrays import Array, Indices
from edcore.errors import InputError
from edcore.limits import MAX_POPULATION_CELLS
from edcore.method import BudgetSpentError, Population, Space, Step, Value
from edcore.plugins.declaration import Declaration

_MOST_IDLE = 1_000
"""Iterations without an evaluation, which would never use up a budget of evaluations."""
_MOST_CELLS = 4 * MAX_POPULATION_CELLS
_MOST_CURVES = 100
_LARGEST = 1e100
"""Its square can still be summed."""


class SpaceView:
    """A space as the search sees it. Nothing that it does to this can change the real one."""

    _space: Space
    spent: bool

    def __init__(self, space: Space) -> None:
        bounds = {name: _locked(getattr(space, name)) for name in ("lower", "upper", "span")}
        lent = {name: getattr(space, name) for name in ("size", "rng", "random", "beyond")}
        vars(self).update(bounds | lent, _space=space, spent=False)

    def __setattr__(self, name: str, value: object) -> None:
        raise InputError(f"A search cannot set space.{name}. Use a variable of its own.")

    @property
    def progress(self) -> float:
        return self._space.progress

    @property
    def evaluations(self) -> int:
        return self._space.evaluations

    @property
    def best(self) -> Population | None:
        return self._space.best and Population(*map(_locked, self._space.best))

    def evaluate(self, x: Array) -> Population:
        points = _points("What space.evaluate is given", x, len(self._space.span))
        try:
            return Population(*map(np.array, self._space.evaluate(points)))
        except BudgetSpentError:
            vars(self)["spent"] = True
            raise _Unwound from None


class _Unwound(BaseException):
    """The budget is spent. Not an Exception, which the search might catch."""


def supervised(declared: Declaration, values: dict[str, Value], space: Space) -> Iterator[Step]:
    origin, view = declared.source, SpaceView(space)
    own: Any = origin.algorithm()
    at_search = partial(declared.line_of, "search")
    steps = origin.call(lambda: own(**values).search(view), at_search)

    def next_step(before: Step | None) -> Step | None:
        with suppress(_Unwound):
            try:
                step = next(steps)
            except StopIteration:
                if not view.spent:
                    raise InputError(
                        "search has ended. It must go on yielding for as long as it is asked, as "
                        "in a loop of while True."
                    ) from None
            if not view.spent:
                return _checked(step, before, space)
        return None

    def line() -> int | None:
        return _paused_at(steps, origin.file) or at_search()

    try:
        step, idle, evaluations = None, 0, space.evaluations
        while step := origin.call(partial(next_step, step), line):
            idle, evaluations = (idle + 1) * (space.evaluations == evaluations), space.evaluations
            if idle == _MOST_IDLE:
                raise origin.mistake(
                    f"search has yielded {_MOST_IDLE:,} times without calling space.evaluate.",
                    line(),
                )
            yield step
        raise BudgetSpentError
    finally:
        with suppress(InputError):  # The run is over, whatever the search does on its way out.
            origin.call(steps.close)


def _paused_at(steps: Any, file: str) -> int | None:
    frame = getattr(steps, "gi_frame", None)
    if frame is None:
        return None
    inner = _paused_at(steps.gi_yieldfrom, file)
    return inner or (frame.f_lineno if frame.f_code.co_filename == file else None)


def _checked(step: object, before: Step | None, space: Space) -> Step:
    if not isinstance(step, Step):
        raise InputError(f"search yields {_kind(step)}. It must yield Step(members).")
    if space.best is None:
        raise InputError("search yields before it has called space.evaluate.")
    members = _members(step.population, space)
    shape, velocity = members.x.shape, step.velocity
    state = {
        title: {
            name: float(_numbers(f"The state {name!r:.40}", value, ()))
            for name, value in _named(f"The state {title!r:.40}", curves).items()
        }
        for title, curves in _named("The state", step.state).items()
    }
    # Pulls act on the members as they were, who may have been more or fewer.
    pulls = {
        name: _numbers(f"The pull {name!r:.40}", pull, before.population.x.shape)
        for name, pull in _named("The pulls", step.pulls).items()
        if before
    }
    return Step(
        members,
        None if velocity is None else _numbers("The velocity", velocity, shape),
        state,
        pulls,
        None if step.groups is None else _groups(step.groups, shape[0]),
    )


def _members(given: object, space: Space) -> Population:
    if not isinstance(given, Population):
        raise InputError(f"The Step holds {_kind(given)}. Give it what space.evaluate returned.")
    x = _points("The members' x", given.x, len(space.span))
    fitness, cost, violation = (
        _numbers(f"The members' {name}", getattr(given, name), (len(x),))
        for name in ("fitness", "cost", "violation")
    )
    true = space.price(x)
    if (np.abs(cost - true) > 1e-9 * np.abs(true).max()).any():
        raise InputError(
            "The members' costs are not those of their x, so one was changed without the other. "
            "Move members with space.evaluate, and choose among them with replaced or take."
        )
    return Population(x, fitness, cost, violation)


def _points(what: str, given: object, units: int) -> Array:
    x = _numbers(what, given)
    if x.ndim != 2 or x.shape[1] != units or not len(x):
        raise InputError(
            f"{what} has the shape {x.shape}. It must have one row or more, each of {units} "
            f"outputs.{' For one point, write x[None].' * (x.shape == (units,))}"
        )
    if x.size > _MOST_CELLS:
        raise InputError(f"{what} has {len(x):,} rows. Is the population growing without end?")
    return x


def _numbers(what: str, given: object, shape: tuple[int, ...] | None = None) -> Array:
    """As a new array."""
    try:
        array = np.asarray(None if isinstance(given, Population) else given)
    except ValueError:
        raise InputError(f"{what} has rows of different lengths.") from None
    if array.dtype.kind not in "biuf":
        of = f" of {array.dtype}" * isinstance(given, np.ndarray)
        raise InputError(f"{what} is {_kind(given)}{of}. It must be real numbers.")
    if shape is not None and array.shape != shape:
        wanted = f"have the shape {shape}" if shape else "be one number"
        raise InputError(f"{what} has the shape {array.shape}. It must {wanted}.")
    numbers: Array = np.array(array, dtype=float, order="C")
    if not (fit := np.abs(numbers) < _LARGEST).all():
        raise InputError(
            f"{what} holds {numbers[~fit][0]:g}. Look for a division by zero, or for something "
            "that grows without end."
        )
    return numbers


def _named(what: str, given: object) -> dict[str, Any]:
    if not (isinstance(given, Mapping) and all(isinstance(name, str) for name in given)):
        raise InputError(f"{what} must be a dict whose keys are text.")
    if len(given) > _MOST_CURVES:
        raise InputError(f"{what} may have at most {_MOST_CURVES} entries.")
    return {str(name): value for name, value in given.items()}


def _groups(given: object, members: int) -> Indices:
    groups = _numbers("The array of groups", given, (members,))
    if ((groups < 0) | (groups >= 2**31) | (groups % 1 != 0)).any():
        raise InputError("The groups must be whole numbers, counted from 0.")
    return groups.astype(np.intp)


def _kind(value: object) -> str:
    if isinstance(value, np.ndarray):
        return "an array"
    return "nothing" if value is None else f"a value of the type {type(value).__name__}"


def _locked(array: Array) -> Array:
    copy = array.copy()
    copy.flags.writeable = False
    return copy
