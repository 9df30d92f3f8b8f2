"""What a chart may show of a proof."""

from edcore.method import Result
from edcore.report import reference_cost


def optimal_outputs(proof: Result | None) -> tuple[float, ...] | None:
    """None unless they are proven optimal."""
    return proof.dispatch if proof and proof.proven else None


def plotted(cost: float, proof: Result) -> float:
    """The gap for a log scale: one smaller than the proof's own precision is drawn as that."""
    return max(cost - reference_cost(proof), proof.scale.tie)
