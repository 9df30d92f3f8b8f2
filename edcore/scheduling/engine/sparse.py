"""A sparse model, built a block at a time, and handed to HiGHS or to Clarabel."""

import math
from typing import Any, NamedTuple

import clarabel
import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from edcore.arrays import Array, Indices

Shape = int | tuple[int, ...]

_OPTIMAL, _TIME_LIMIT, _INFEASIBLE_OR_REFUSED = 0, 1, 2
"""The statuses of scipy.optimize.milp."""


class Solution(NamedTuple):
    x: Array | None
    bound: float
    """No solution has a lower objective. Infinite if there is no solution."""
    timed_out: bool = False
    failed: bool = False
    """Whether HiGHS refused the model or broke down, which shows nothing about its solutions."""


class Programme:
    """Minimise cost·x, with each variable and each row of A·x between a low and a high."""

    def __init__(self) -> None:
        self._columns: list[Array] = [np.empty((4, 0))]
        self._rows: list[Array] = [np.empty((2, 0))]
        self._entries: list[Array] = [np.empty((3, 0))]

    def columns(
        self,
        shape: Shape,
        low: ArrayLike,
        high: ArrayLike,
        cost: ArrayLike = 0,
        whole: ArrayLike = 0,
    ) -> Indices:
        return _appended(self._columns, shape, low, high, cost, whole)

    def rows(self, shape: Shape, low: ArrayLike = -np.inf, high: ArrayLike = np.inf) -> Indices:
        return _appended(self._rows, shape, low, high)

    def put(self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike = 1) -> None:
        """Add to entries of A. The three broadcast together."""
        entries = np.array(np.broadcast_arrays(rows, columns, values), dtype=float).reshape(3, -1)
        self._entries.append(entries[:, entries[2] != 0])

    def by_highs(self, seconds: float = math.inf, gap: float = 0) -> Solution:
        """With whole numbers where asked, to within a relative gap."""
        from scipy.optimize import Bounds, LinearConstraint, milp  # Slow, and often not needed.

        low, high, cost, whole = np.hstack(self._columns)
        sizes = _sizes(low, high)
        found = milp(
            cost * sizes,
            constraints=LinearConstraint(self._matrix(sizes), *np.hstack(self._rows)),
            integrality=whole,
            bounds=Bounds(low / sizes, high / sizes),
            # Its presolve has cut off the optimum of these models, and then called them proven.
            options={"time_limit": max(seconds, 1e-3), "mip_rel_gap": gap, "presolve": False},
        )
        # Only SciPy's message tells a model with no solution from one that HiGHS would not take.
        if found.status == _INFEASIBLE_OR_REFUSED and "is infeasible" in found.message:
            return Solution(None, math.inf)
        if found.status not in (_OPTIMAL, _TIME_LIMIT):
            return Solution(None, -math.inf, failed=True)
        bound = found.mip_dual_bound if whole.any() else found.fun if found.success else None
        return Solution(
            None if found.x is None else found.x * sizes,
            -math.inf if bound is None else bound,
            timed_out=found.status == _TIME_LIMIT,
        )

    def by_clarabel(self, hessian: Any) -> tuple[Array, Array] | None:
        """With x·hessian·x / 2 added. Gives x, and what raising each row's limits would add."""
        low, high, cost, _ = np.hstack(self._columns)
        size, sizes = len(cost), _sizes(low, high)
        matrix = sparse.vstack([self._matrix(sizes), sparse.identity(size)], format="csr")
        low, high = np.hstack([*self._rows, [low / sizes, high / sizes]])
        equal = low == high
        sides = (equal, ~equal & (high < np.inf), ~equal & (low > -np.inf))
        rows = np.concatenate([np.flatnonzero(side) for side in sides])
        signs = np.repeat([1.0, 1.0, -1.0], np.sum(sides, axis=1))
        hessian = sparse.triu(hessian, format="coo")
        scaled = hessian.data * sizes[hessian.row] * sizes[hessian.col]
        found = _clarabel(
            sparse.csc_matrix((scaled, (hessian.row, hessian.col)), (size, size)),
            cost * sizes,
            sparse.csc_matrix(sparse.diags(signs) @ matrix[rows]),
            np.where(signs > 0, high[rows], -low[rows]),
            [clarabel.ZeroConeT(equal.sum()), clarabel.NonnegativeConeT(len(rows) - equal.sum())],
        )
        if found is None:
            return None
        duals = np.bincount(rows, -signs * found.z, len(low)).astype(float)
        return np.array(found.x) * sizes, duals

    def _matrix(self, sizes: Array) -> Any:
        entries = np.hstack(self._entries)
        rows, columns = entries[:2].astype(np.int32)
        shape = (_width(self._rows), _width(self._columns))
        return sparse.csr_matrix((entries[2] * sizes[columns], (rows, columns)), shape)


def _clarabel(*problem: Any) -> Any:
    """Solve a conic problem, or give None. Clarabel's own scaling can stall it, so is tried off."""
    almost = None
    for equilibrate in (True, False):
        settings = clarabel.DefaultSettings()
        settings.verbose, settings.max_threads = False, 1
        settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-10
        settings.equilibrate_enable = equilibrate
        found = clarabel.DefaultSolver(*problem, settings).solve()
        if found.status == clarabel.SolverStatus.Solved:
            return found
        if found.status == clarabel.SolverStatus.PrimalInfeasible:
            break
        if found.status == clarabel.SolverStatus.AlmostSolved:
            almost = almost or found
    return almost


def _sizes(low: Array, high: Array) -> Array:
    """Give the unit in which to count each variable: 1, or its range where that is smaller.

    The solvers' tolerances are absolute, and would swallow a tiny range whatever it costs.
    """
    largest = np.maximum(np.abs(low), np.abs(high))
    return np.where(largest > 0, np.minimum(largest, 1), 1)


def _width(blocks: list[Array]) -> int:
    return sum(block.shape[1] for block in blocks)


def _appended(blocks: list[Array], shape: Shape, *fields: ArrayLike) -> Indices:
    start = _width(blocks)
    blocks.append(np.array([np.broadcast_to(f, shape).ravel() for f in fields], dtype=float))
    return np.arange(start, start + blocks[-1].shape[1]).reshape(shape)
