"""What a chart may show of the exact method's result, which may be unproven."""

from edcore.method import Result
from edcore.report import reference_cost


def optimal_outputs(proof: Result | None) -> tuple[float, ...] | None:
    """Return the outputs if they are proven optimal, and otherwise None."""
    return proof.dispatch if proof and proof.proven else None


def gap_for_log_axis(cost: float, proof: Result) -> float:
    """Return a cost's gap for a logarithmic axis: no less than the precision of the proof."""
    return max(cost - reference_cost(proof), proof.scale.cost_tolerance)
