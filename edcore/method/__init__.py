"""What a method is given and what it returns: parameters, the search space, and results."""

from edcore.method.base import Algorithm, DirectMethod, Method
from edcore.method.history import MAX_RECORDS, History, IterationRecord, diversity
from edcore.method.options import DEFAULT_ITERATIONS, Options
from edcore.method.parameters import Parameter, Value, parameter
from edcore.method.result import LambdaStep, Result
from edcore.method.space import BudgetSpentError, Objective, Population, Space, Step
from edcore.method.stopping import Stopped

__all__ = [
    "DEFAULT_ITERATIONS",
    "MAX_RECORDS",
    "Algorithm",
    "BudgetSpentError",
    "DirectMethod",
    "History",
    "IterationRecord",
    "LambdaStep",
    "Method",
    "Objective",
    "Options",
    "Parameter",
    "Population",
    "Result",
    "Space",
    "Step",
    "Stopped",
    "Value",
    "diversity",
    "parameter",
]
