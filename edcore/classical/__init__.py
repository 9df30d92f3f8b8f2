"""Lambda iteration, the textbook method of equal incremental cost."""

from edcore.classical.caveats import lambda_caveats
from edcore.classical.equations import CoordinationEquations, Curve, Term
from edcore.classical.iteration import LambdaEstimate, iterate
from edcore.classical.lambda_iteration import LambdaIteration

__all__ = [
    "CoordinationEquations",
    "Curve",
    "LambdaEstimate",
    "LambdaIteration",
    "Term",
    "iterate",
    "lambda_caveats",
]
