"""Economic dispatch: share a demand among generating units at least cost.

`load` or `Case` makes a case. `solve` finds its dispatch, `check` tests a dispatch that you give,
and `schedule` solves several hours. Power is in MW, and $ stands for the case's currency.

The names in `__all__` are the public interface. The submodules may change, except for three
released imports: `method.Algorithm`, `parameters.parameter` and `space.Step`.

Example:
    >>> import edcore
    >>> round(edcore.solve(edcore.load("three-smooth")).cost, 2)
    8194.36
"""

from typing import TYPE_CHECKING

from edcore.case import Audit, Case, Commitment, Emission, Fuel, Losses, Unit, check
from edcore.errors import DemandError, InputError
from edcore.formats import sample_names
from edcore.lazy import import_on_first_use
from edcore.loading import load
from edcore.method import Algorithm, Result, Step, parameter
from edcore.run import Run, solve

if TYPE_CHECKING:
    from edcore.scheduling import Schedule, schedule
else:
    __getattr__, __dir__ = import_on_first_use(
        __name__, {"Schedule": "edcore.scheduling", "schedule": "edcore.scheduling"}
    )

__all__ = [
    "Algorithm",
    "Audit",
    "Case",
    "Commitment",
    "DemandError",
    "Emission",
    "Fuel",
    "InputError",
    "Losses",
    "Result",
    "Run",
    "Schedule",
    "Step",
    "Unit",
    "check",
    "load",
    "parameter",
    "sample_names",
    "schedule",
    "solve",
]
