"""The gap between a dispatch and the optimum, in words that claim no more than is proven."""

from edcore.case import Audit
from edcore.method import Result
from edcore.text import fixed


def reaches_optimum(cost: float, proof: Result) -> bool:
    """Tell whether a feasible dispatch of this cost is as good as a proven optimum."""
    return proof.proven and cost - proof.cost <= proof.scale.cost_tolerance


def reference_cost(proof: Result) -> float:
    """Return the cost that gaps are measured from: the optimum, or if unproven its lower bound."""
    return proof.cost if proof.proven or proof.lower_bound is None else proof.lower_bound


def percent_above(cost: float, optimum: float, tie: float) -> float | None:
    """Return the gap as a percentage, or None if the optimum is too near zero to divide by."""
    return 100 * (cost - optimum) / abs(optimum) if abs(optimum) > tie else None


def is_at_optimum(audit: Audit, proof: Result, rounding: float = 0.0) -> bool:
    """Tell whether a dispatch is feasible and costs what the proven optimum does.

    `rounding` is how far the cost may be off because the outputs were given to few digits.
    """
    gap, tie = audit.cost - proof.cost, proof.scale.cost_tolerance
    return audit.feasible and proof.proven and -tie - rounding <= gap <= tie


def describe_gap(audit: Audit, proof: Result, currency: str, rounding: float = 0.0) -> str:
    """Return a phrase such as "12.40 $/h (0.15%) above the proven optimum".

    `rounding` is how far the cost may be off because the outputs were given to few digits.
    """
    if not audit.feasible:
        return "infeasible, so it cannot be ranked against the optimum"
    money = f"{currency}/h"
    gap = audit.cost - proof.cost
    tie, format_cost = proof.scale.cost_tolerance, proof.scale.format_cost
    if not proof.proven:
        least = f"at least {format_cost(gap)} and " if gap > tie else ""
        most = format_cost(max(audit.cost - reference_cost(proof), 0))
        return f"{least}at most {most} {money} above the optimum, which is unproven"
    if gap < -tie - rounding:
        return f"{format_cost(-gap)} {money} under the proven optimum only because of the tolerance"
    if is_at_optimum(audit, proof):
        return "at the proven optimum"
    if is_at_optimum(audit, proof, rounding):
        return "at the proven optimum, to within the rounding of its outputs"
    share = format_gap_percent(audit.cost, proof.cost, tie)
    return f"{format_cost(gap)} {money}{share} above the proven optimum"


def format_gap_percent(cost: float, optimum: float, tie: float) -> str:
    """Return text such as " (0.15%)" to follow a gap, or "" if the optimum is too near zero."""
    share = percent_above(cost, optimum, tie)
    return "" if share is None else f" ({format_percent(share)})"


def format_percent(share: float) -> str:
    """Format a percentage to at least two significant figures, such as 0.15% or 0.0017%."""
    if 0 < share < 1e-4:
        return "under 0.0001%"
    return f"{share:.2g}%" if 0 < share < 0.1 else f"{fixed(share)}%"
