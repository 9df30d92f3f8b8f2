"""Lambda iteration, the textbook method of equal incremental cost."""

from edcore.classical.caveats import lambda_caveats
from edcore.classical.equations import CoordinationEquations, QuadraticSegment, UnitEquation
from edcore.classical.iteration import LambdaEstimate, iterate_lambda
from edcore.classical.lambda_iteration import LambdaIteration

__all__ = [
    "CoordinationEquations",
    "LambdaEstimate",
    "LambdaIteration",
    "QuadraticSegment",
    "UnitEquation",
    "iterate_lambda",
    "lambda_caveats",
]
