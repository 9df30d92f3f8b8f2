"""A sparse optimisation model that is built in blocks, and solved by HiGHS or by Clarabel."""

import math
from typing import Any, NamedTuple

import clarabel
import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from edcore.arrays import Array, Indices

Shape = int | tuple[int, ...]

# The statuses of scipy.optimize.milp.
_OPTIMAL = 0
_TIME_LIMIT = 1
_INFEASIBLE_OR_REJECTED = 2


class HighsResult(NamedTuple):
    """What HiGHS found for a linear or mixed-integer model."""

    x: Array | None
    """The best solution, or None if none was found."""
    lower_bound: float
    """A bound on the objective of every solution. It is infinite if the model is infeasible."""
    timed_out: bool = False
    failed: bool = False
    """Whether HiGHS rejected the model or failed on it, which proves nothing about the model."""


class SparseModel:
    """The model: minimise cost·x, with bounds on each variable x and on each row of A·x."""

    def __init__(self) -> None:
        # Each list holds blocks, with a column for each variable, constraint or entry of A.
        self._variables: list[Array] = [np.empty((4, 0))]  # low, high, cost, integer
        self._constraints: list[Array] = [np.empty((2, 0))]  # low, high
        self._entries: list[Array] = [np.empty((3, 0))]  # constraint, variable, coefficient

    def add_variables(
        self,
        shape: Shape,
        low: ArrayLike,
        high: ArrayLike,
        cost: ArrayLike = 0,
        integer: bool = False,
    ) -> Indices:
        """Add an array of variables, and return their indices in that shape."""
        return _append_block(self._variables, shape, low, high, cost, integer)

    def add_constraints(
        self, shape: Shape, low: ArrayLike = -np.inf, high: ArrayLike = np.inf
    ) -> Indices:
        """Add an array of constraints low ≤ A·x ≤ high, and return their indices in that shape.

        They have no terms until `add_terms` is called.
        """
        return _append_block(self._constraints, shape, low, high)

    def add_terms(
        self, constraints: ArrayLike, variables: ArrayLike, coefficients: ArrayLike = 1
    ) -> None:
        """Add coefficient·variable to each constraint. The three arguments broadcast together."""
        arrays = np.broadcast_arrays(constraints, variables, coefficients)
        entries = np.array(arrays, dtype=float).reshape(3, -1)
        self._entries.append(entries[:, entries[2] != 0])

    def solve_with_highs(self, seconds: float = math.inf, gap: float = 0) -> HighsResult:
        """Solve the linear or mixed-integer model, to within a relative gap."""
        # This import is slow, and many schedules do not need it.
        from scipy.optimize import Bounds, LinearConstraint, milp

        low, high, cost, integer = np.hstack(self._variables)
        scales = _variable_scales(low, high)
        result = milp(
            cost * scales,
            constraints=LinearConstraint(self._matrix(scales), *np.hstack(self._constraints)),
            integrality=integer,
            bounds=Bounds(low / scales, high / scales),
            # HiGHS's presolve can cut off the optimum of these models, and still report a proof.
            options={"time_limit": max(seconds, 1e-3), "mip_rel_gap": gap, "presolve": False},
        )
        # Only SciPy's message distinguishes an infeasible model from one that HiGHS rejected.
        if result.status == _INFEASIBLE_OR_REJECTED and "is infeasible" in result.message:
            return HighsResult(None, math.inf)
        if result.status not in (_OPTIMAL, _TIME_LIMIT):
            return HighsResult(None, -math.inf, failed=True)
        linear_optimum = result.fun if result.success else None
        bound = result.mip_dual_bound if integer.any() else linear_optimum
        return HighsResult(
            x=None if result.x is None else result.x * scales,
            lower_bound=-math.inf if bound is None else bound,
            timed_out=result.status == _TIME_LIMIT,
        )

    def solve_with_clarabel(self, hessian: Any) -> tuple[Array, Array] | None:
        """Solve the model with x·hessian·x / 2 added to its objective.

        Return x and each constraint's dual value, which is the rate at which the objective rises
        with the constraint's bounds. Return None if no solution is found.
        """
        low, high, cost, _ = np.hstack(self._variables)
        size = len(cost)
        scales = _variable_scales(low, high)
        # Clarabel takes only A·x = b and A·x ≤ b. So the variables' bounds become constraints,
        # and lower bounds are negated.
        matrix = sparse.vstack([self._matrix(scales), sparse.identity(size)], format="csr")
        low, high = np.hstack([*self._constraints, [low / scales, high / scales]])
        is_equality = low == high
        has_upper = ~is_equality & (high < np.inf)
        has_lower = ~is_equality & (low > -np.inf)
        groups = (is_equality, has_upper, has_lower)
        rows = np.concatenate([np.flatnonzero(group) for group in groups])
        signs = np.repeat([1.0, 1.0, -1.0], np.sum(groups, axis=1))
        equalities = is_equality.sum()
        hessian = sparse.triu(hessian, format="coo")
        scaled_hessian = hessian.data * scales[hessian.row] * scales[hessian.col]
        solution = _run_clarabel(
            sparse.csc_matrix((scaled_hessian, (hessian.row, hessian.col)), (size, size)),
            cost * scales,
            sparse.csc_matrix(sparse.diags(signs) @ matrix[rows]),
            np.where(signs > 0, high[rows], -low[rows]),
            [clarabel.ZeroConeT(equalities), clarabel.NonnegativeConeT(len(rows) - equalities)],
        )
        if solution is None:
            return None
        duals = np.bincount(rows, -signs * solution.z, len(low)).astype(float)
        return np.array(solution.x) * scales, duals

    def _matrix(self, scales: Array) -> Any:
        """Assemble A, with each variable counted in its scale."""
        entries = np.hstack(self._entries)
        rows, columns = entries[:2].astype(np.int32)
        shape = (_count_items(self._constraints), _count_items(self._variables))
        return sparse.csr_matrix((entries[2] * scales[columns], (rows, columns)), shape)


def _run_clarabel(*problem: Any) -> Any:
    """Solve a conic problem, or return None.

    Clarabel's equilibration can make it stall, so a second attempt is made without it.
    """
    almost_solved = None
    for equilibrate in (True, False):
        settings = clarabel.DefaultSettings()
        settings.verbose = False
        settings.max_threads = 1
        settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-10
        settings.equilibrate_enable = equilibrate
        solution = clarabel.DefaultSolver(*problem, settings).solve()
        if solution.status == clarabel.SolverStatus.Solved:
            return solution
        if solution.status == clarabel.SolverStatus.PrimalInfeasible:
            break
        if solution.status == clarabel.SolverStatus.AlmostSolved:
            almost_solved = almost_solved or solution
    return almost_solved


def _variable_scales(low: Array, high: Array) -> Array:
    """Return the unit in which to count each variable: 1, or its largest size if that is less.

    The solvers' tolerances are absolute, so they would ignore a tiny range whatever it costs.
    """
    largest = np.maximum(np.abs(low), np.abs(high))
    return np.where(largest > 0, np.minimum(largest, 1), 1)


def _count_items(blocks: list[Array]) -> int:
    return sum(block.shape[1] for block in blocks)


def _append_block(blocks: list[Array], shape: Shape, *fields: ArrayLike) -> Indices:
    """Append a block with a row for each field, and return the indices of its items."""
    start = _count_items(blocks)
    block = np.array([np.broadcast_to(field, shape).ravel() for field in fields], dtype=float)
    blocks.append(block)
    return np.arange(start, start + block.shape[1]).reshape(shape)
