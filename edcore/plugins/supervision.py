"""Running a plugin's search safely: it is given copies, and everything it returns is checked."""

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

_MAX_IDLE_ITERATIONS = 1_000
"""The limit on consecutive iterations that evaluate nothing, and so never use up the budget."""
_MAX_CELLS = 4 * MAX_POPULATION_CELLS
_MAX_ENTRIES = 100
_MAX_MAGNITUDE = 1e100
"""Squares of numbers below this can be summed without overflow."""


class SpaceView:
    """The space as a plugin sees it. The plugin cannot change the real space through it."""

    _space: Space
    spent: bool

    def __init__(self, space: Space) -> None:
        bounds = {
            name: _read_only_copy(getattr(space, name)) for name in ("lower", "upper", "span")
        }
        shared = {name: getattr(space, name) for name in ("size", "rng", "random", "beyond")}
        vars(self).update(bounds | shared, _space=space, spent=False)

    def __setattr__(self, name: str, value: object) -> None:
        raise InputError(f"A search cannot set space.{name}. Use a local variable.")

    @property
    def progress(self) -> float:
        return self._space.progress

    @property
    def evaluations(self) -> int:
        return self._space.evaluations

    @property
    def best(self) -> Population | None:
        return self._space.best and Population(*map(_read_only_copy, self._space.best))

    def evaluate(self, x: Array) -> Population:
        points = _check_positions("What space.evaluate is given", x, len(self._space.span))
        try:
            return Population(*map(np.array, self._space.evaluate(points)))
        except BudgetSpentError:
            vars(self)["spent"] = True
            raise _StopSearch from None


class _StopSearch(BaseException):
    """The signal that the budget is spent. It is not an Exception, which a plugin might catch."""


def supervise_search(
    declared: Declaration, values: dict[str, Value], space: Space
) -> Iterator[Step]:
    """Run a plugin's search with these parameter values, and yield each step once it is checked."""
    source = declared.source
    view = SpaceView(space)
    algorithm: Any = source.load_class()
    search_line = partial(declared.line_of, "search")
    steps = source.call(lambda: algorithm(**values).search(view), search_line)

    def next_step(previous: Step | None) -> Step | None:
        """Return the next checked step, or None when the budget is spent."""
        with suppress(_StopSearch):
            try:
                step = next(steps)
            except StopIteration:
                if not view.spent:
                    raise InputError(
                        "search has ended. It must go on yielding for as long as it is asked, as "
                        "in a loop of while True."
                    ) from None
            if not view.spent:
                return _check_step(step, previous, space)
        return None

    def line() -> int | None:
        return _paused_line(steps, source.file) or search_line()

    try:
        step = None
        idle = 0
        evaluations = space.evaluations
        while step := source.call(partial(next_step, step), line):
            idle = idle + 1 if space.evaluations == evaluations else 0
            evaluations = space.evaluations
            if idle == _MAX_IDLE_ITERATIONS:
                raise source.mistake(
                    f"search has yielded {idle:,} times without calling space.evaluate.",
                    line(),
                )
            yield step
        raise BudgetSpentError
    finally:
        with suppress(InputError):  # The run is over, so errors during clean-up do not matter.
            source.call(steps.close)


def _paused_line(steps: Any, file: str) -> int | None:
    """Return the innermost line of `file` at which the generator is paused."""
    frame = getattr(steps, "gi_frame", None)
    if frame is None:
        return None
    inner = _paused_line(steps.gi_yieldfrom, file)
    return inner or (frame.f_lineno if frame.f_code.co_filename == file else None)


def _check_step(step: object, previous: Step | None, space: Space) -> Step:
    """Return a copy of the step, or raise InputError if any part of it is invalid."""
    if not isinstance(step, Step):
        raise InputError(f"search yields {_describe_type(step)}. It must yield Step(population).")
    if space.best is None:
        raise InputError("search yields before it has called space.evaluate.")
    population = _check_population(step.population, space)
    shape, velocity = population.x.shape, step.velocity
    state = {
        title: {
            name: float(_check_numbers(f"The state {name!r:.40}", value, ()))
            for name, value in _check_dict(f"The state {title!r:.40}", curves).items()
        }
        for title, curves in _check_dict("The state", step.state).items()
    }
    # Velocity components belong to the previous population, whose size may have been different.
    pulls = {
        name: _check_numbers(f"The pull {name!r:.40}", pull, previous.population.x.shape)
        for name, pull in _check_dict("The pulls", step.pulls).items()
        if previous
    }
    return Step(
        population,
        None if velocity is None else _check_numbers("The velocity", velocity, shape),
        state,
        pulls,
        None if step.groups is None else _check_groups(step.groups, shape[0]),
    )


def _check_population(value: object, space: Space) -> Population:
    """Return a copy of the population, after checking that its costs match its positions."""
    if not isinstance(value, Population):
        kind = _describe_type(value)
        raise InputError(f"The Step holds {kind}. Give it what space.evaluate returned.")
    x = _check_positions("The population's x", value.x, len(space.span))
    fitness, cost, violation = (
        _check_numbers(f"The population's {name}", getattr(value, name), (len(x),))
        for name in ("fitness", "cost", "violation")
    )
    true_cost = space.price(x)
    if (np.abs(cost - true_cost) > 1e-9 * np.abs(true_cost).max()).any():
        raise InputError(
            "The individuals' costs are not those of their x, so one was changed without the "
            "other. Move them with space.evaluate, and select among them with replaced or take."
        )
    return Population(x, fitness, cost, violation)


def _check_positions(subject: str, value: object, units: int) -> Array:
    x = _check_numbers(subject, value)
    if x.ndim != 2 or x.shape[1] != units or not len(x):
        hint = " For one point, write x[None]." if x.shape == (units,) else ""
        raise InputError(
            f"{subject} has the shape {x.shape}. It must have one row or more, each of {units} "
            f"outputs.{hint}"
        )
    if x.size > _MAX_CELLS:
        raise InputError(f"{subject} has {len(x):,} rows. Is the population growing without end?")
    return x


def _check_numbers(subject: str, value: object, shape: tuple[int, ...] | None = None) -> Array:
    """Return the value as a new array of finite floats. `subject` begins any error message."""
    try:
        array = np.asarray(None if isinstance(value, Population) else value)
    except ValueError:
        raise InputError(f"{subject} has rows of different lengths.") from None
    if array.dtype.kind not in "biuf":
        dtype = f" of {array.dtype}" if isinstance(value, np.ndarray) else ""
        raise InputError(f"{subject} is {_describe_type(value)}{dtype}. It must be real numbers.")
    if shape is not None and array.shape != shape:
        wanted = f"have the shape {shape}" if shape else "be one number"
        raise InputError(f"{subject} has the shape {array.shape}. It must {wanted}.")
    numbers: Array = np.array(array, dtype=float, order="C")
    in_range = np.abs(numbers) < _MAX_MAGNITUDE
    if not in_range.all():
        raise InputError(
            f"{subject} holds {numbers[~in_range][0]:g}. Look for a division by zero, or for "
            "something that grows without end."
        )
    return numbers


def _check_dict(subject: str, mapping: object) -> dict[str, Any]:
    if not (isinstance(mapping, Mapping) and all(isinstance(name, str) for name in mapping)):
        raise InputError(f"{subject} must be a dict whose keys are text.")
    if len(mapping) > _MAX_ENTRIES:
        raise InputError(f"{subject} may have at most {_MAX_ENTRIES} entries.")
    return {str(name): value for name, value in mapping.items()}


def _check_groups(value: object, size: int) -> Indices:
    groups = _check_numbers("The array of groups", value, (size,))
    if ((groups < 0) | (groups >= 2**31) | (groups % 1 != 0)).any():
        raise InputError("The groups must be whole numbers, counted from 0.")
    return groups.astype(np.intp)


def _describe_type(value: object) -> str:
    if isinstance(value, np.ndarray):
        return "an array"
    return "nothing" if value is None else f"a value of the type {type(value).__name__}"


def _read_only_copy(array: Array) -> Array:
    copy = array.copy()
    copy.flags.writeable = False
    return copy
