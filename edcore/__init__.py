"""Economic dispatch: share a demand among generators at least cost.

The names in `__all__` are the public interface. The submodules may change, but for three
released imports: `method.Algorithm`, `parameters.parameter` and `space.Step`.
"""

from edcore.case import Case
from edcore.case.audit import check
from edcore.case.equipment import Commitment, Emission, Fuel, Losses, Unit
from edcore.errors import DemandError, InputError
from edcore.files.load import load
from edcore.files.samples import sample_names
from edcore.method import Algorithm
from edcore.method.parameters import parameter
from edcore.method.result import Result
from edcore.method.space import Step
from edcore.run import Run, solve
from edcore.scheduling import schedule
from edcore.scheduling.result import Schedule

__all__ = [
    "Algorithm",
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
