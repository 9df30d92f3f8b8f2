"""Economic dispatch: share a demand among generators at least cost.

The names in `__all__` are the public interface. The submodules may change, but for three
released imports: `method.Algorithm`, `parameters.parameter` and `space.Step`.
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
