"""The exact method: a Lagrangian branch and bound that proves the optimum."""

from edcore.exact.branch_and_bound import BranchAndBound

__all__ = ["BranchAndBound"]
