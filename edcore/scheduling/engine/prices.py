"""Each hour's marginal price, with the assignment of segments fixed.

In an hour with a marginal unit, the price is the multiplier of the power balance. In an hour with
none, a range of multipliers is optimal, and the solver's choice among them is arbitrary. The price
is then the largest, which is the cost of one more MW. If no more can be served, it is the smallest,
which is the saving from one MW less. A linear programme finds each of these.

Notation, for hour t and unit i:
    λ[t]    the multiplier of the power balance (a variable)
    ν[t,i]  the multiplier of the ramp limit on the change into hour t (a variable)
    c[t,i]  the incremental cost, including emissions at the cap's multiplier
    δ[t,i]  the delivery factor, 1 − ∂loss/∂p[t,i]
"""

from time import perf_counter
from typing import NamedTuple

import numpy as np

from edcore.arrays import Array, Indices, Mask
from edcore.scheduling.engine.sparse import SparseModel
from edcore.scheduling.engine.subproblem import SubproblemSolution

_BINDING_TOLERANCE = 1e-4
"""A constraint counts as binding within this distance, in scaled power."""
_LARGEST, _SMALLEST = 1, -1


class _PricingTimeoutError(Exception):
    """The deadline came before a price was found."""


class _ActiveSet(NamedTuple):
    """The binding constraints, by hour and then unit. A ramp is the change into the hour."""

    below_maximum: Mask
    above_minimum: Mask
    ramp_up_binds: Mask
    ramp_down_binds: Mask


def marginal_prices(solution: SubproblemSolution, deadline: float) -> dict[int, float | None]:
    """Return each hour's price, which is None if the demand can neither rise nor fall.

    The keys are hours counted from 0. Hours that could not be priced by the deadline are left out.
    """
    active = _find_active_set(solution)
    ramp_binds = active.ramp_up_binds | active.ramp_down_binds
    is_marginal = active.below_maximum & active.above_minimum & ~ramp_binds[:-1] & ~ramp_binds[1:]
    # Binding ramp limits link hours into blocks. A block starts at each hour that has none.
    block_starts = np.flatnonzero(~ramp_binds.any(axis=1))
    prices: dict[int, float | None] = dict(enumerate(solution.balance_multipliers.tolist()))
    for hour in np.flatnonzero(~is_marginal.any(axis=1)).tolist():
        block = slice(block_starts[block_starts <= hour][-1], block_starts[block_starts > hour][0])
        try:
            prices[hour] = _PricingProblem(solution, active, block).find_price(hour, deadline)
        except _PricingTimeoutError:
            del prices[hour]
    return prices


def _find_active_set(solution: SubproblemSolution) -> _ActiveSet:
    """Find the binding constraints. The ramp masks have an extra row, for after the last hour."""
    problem, p = solution.problem, solution.p
    low, high = problem.segment_limits(solution.assignment)
    changes = np.diff(p, axis=0)
    at_ramp_up = solution.ramp_limit_applies & (changes > problem.ramp_up - _BINDING_TOLERANCE)
    at_ramp_down = solution.ramp_limit_applies & (changes < _BINDING_TOLERANCE - problem.ramp_down)
    no_ramp = np.zeros((1, problem.unit_count), dtype=bool)
    return _ActiveSet(
        below_maximum=p < high - _BINDING_TOLERANCE,
        above_minimum=p > low + _BINDING_TOLERANCE,
        ramp_up_binds=np.vstack([no_ramp, at_ramp_up, no_ramp]),
        ramp_down_binds=np.vstack([no_ramp, at_ramp_down, no_ramp]),
    )


class _PricingProblem:
    """The multipliers that satisfy the optimality (KKT) conditions in one block of hours."""

    def __init__(self, solution: SubproblemSolution, active: _ActiveSet, block: slice) -> None:
        self._solution = solution
        self._hours = np.arange(block.start, block.stop)
        self._active = _ActiveSet(*(mask[block] for mask in active))
        self._incremental_costs = solution.incremental_costs[block]
        self._delivery_factors = solution.problem.delivery_factors(solution.p)[block]
        sizes = np.abs(self._incremental_costs)
        self._big_m = 1e6 * (1 + sizes.max())
        self._rounding_slack = 1e-8 * (
            1 + sizes + np.abs(solution.balance_multipliers[block]).max()
        )
        # If a curve is so steep that the smallest move changes its slope, use the slope after it.
        slope_change = _BINDING_TOLERANCE * solution.objective_curves.curvature(solution.p)[block]
        self._steepness = np.where(slope_change > 1 + sizes, slope_change, 0)

    def find_price(self, hour: int, deadline: float) -> float | None:
        """Return the hour's largest λ, or else its smallest, or None if both are unbounded."""
        if perf_counter() >= deadline:
            raise _PricingTimeoutError
        for direction in (_LARGEST, _SMALLEST):
            price = self._extreme_multiplier(hour, direction, deadline)
            if price is None:  # No multipliers fit, so the solver's is the best that is known.
                return float(self._solution.balance_multipliers[hour])
            if abs(price) < self._big_m / 1000:
                return price
        return None

    def _extreme_multiplier(self, hour: int, direction: int, deadline: float) -> float | None:
        """Maximise direction·λ[hour], with more slack for rounding until there is a solution."""
        is_target = self._hours == hour
        for slack in (0, self._rounding_slack, 100 * self._rounding_slack):
            model = SparseModel()
            prices = self._add_balance_multipliers(model, cost=np.where(is_target, -direction, 0))
            ramp_multipliers = self._add_ramp_multipliers(model)
            self._add_stationarity(model, prices, ramp_multipliers, slack)
            result = model.solve_with_highs(deadline - perf_counter())
            if result.timed_out:
                raise _PricingTimeoutError
            if result.x is not None:
                return float(result.x[prices[is_target]][0])
        return None

    def _add_balance_multipliers(self, model: SparseModel, cost: Array) -> Indices:
        """Add λ. Its bound M is so large that a value near it means that λ is unbounded.

        −M ≤ λ[t] ≤ M
        """
        return model.add_variables(len(self._hours), -self._big_m, self._big_m, cost)

    def _add_ramp_multipliers(self, model: SparseModel) -> Indices:
        """Add ν, with complementary slackness.

        ν[t,i] ≥ 0    unless the ramp-up limit binds
        ν[t,i] ≤ 0    unless the ramp-down limit binds
        """
        low = -self._big_m * self._active.ramp_up_binds
        high = self._big_m * self._active.ramp_down_binds
        return model.add_variables(low.shape, low, high)

    def _add_stationarity(
        self, model: SparseModel, prices: Indices, ramp_multipliers: Indices, slack: Array | float
    ) -> None:
        """Require that no unit would gain by changing its output at these multipliers.

        δ[t,i]·λ[t] + ν[t,i] − ν[t+1,i] ≥ c[t,i] − slack    if the output can fall
        δ[t,i]·λ[t] + ν[t,i] − ν[t+1,i] ≤ c[t,i] + slack    if the output can rise
        """
        costs = self._incremental_costs
        low = np.where(self._active.above_minimum, costs - self._steepness - slack, -np.inf)
        high = np.where(self._active.below_maximum, costs + self._steepness + slack, np.inf)
        rows = model.add_constraints(costs.shape, low, high)
        model.add_terms(rows, prices[:, None], self._delivery_factors)
        model.add_terms(rows, ramp_multipliers)
        model.add_terms(rows[:-1], ramp_multipliers[1:], -1)
