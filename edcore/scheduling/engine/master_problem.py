"""The master problem: a mixed-integer linear model of which units run, and on which segments.

Linear cuts replace the curves and the losses. No cut removes a feasible schedule, so the model's
optimum is a lower bound. Each schedule that is tried adds the cuts that are tangent there.

Indices:
    t, τ            hours, counted from 0
    i               a unit
    s               a segment; S(i) is the set of unit i's segments

Variables:
    u[t,s]          1 if segment s is in use, else 0 (the only integer variables)
    q[t,s]          the output on segment s, which is 0 unless it is in use
    v[t,i]          1 if unit i is on
    p[t,i]          the output of unit i
    y[t,i], z[t,i]  1 if the unit starts up, or shuts down, at the beginning of hour t
    h[t,i]          1 if that start-up is hot
    φ[t,s], ε[t,s]  the objective curve's value, and the emission, on segment s

Data:
    D[t], R[t]      the demand, and the demand plus spinning reserve
    L[t,s], H[t,s]  a segment's lower and upper limits, which are 0 when it is unusable
    Pmax[i], ρ[i]   a unit's maximum output and its reserve credit
    RU, RD          a unit's ramp-up and ramp-down limits
    UT, DT          its minimum up and down times, each taken as at least 1
    HT              the longest time off after which its start-up is hot
    Chot, Ccold     its start-up costs
    E               the emission cap

The objective is

    minimise  Σ_t Σ_s φ[t,s] + Σ_t Σ_i (Ccold·y[t,i] + (Chot − Ccold)·h[t,i])

The index i is left out of equations that concern one unit.
"""

from typing import NamedTuple

import numpy as np

from edcore.arrays import Array, Indices, Mask
from edcore.case import Commitment
from edcore.scheduling.curves import Curves
from edcore.scheduling.engine.bounds import linearise_surplus
from edcore.scheduling.engine.sparse import HighsResult, SparseModel
from edcore.scheduling.problem import OFF, TOLERANCE, ScheduleProblem

_INITIAL_CUTS_PER_SEGMENT = 4


class _CommitmentVariables(NamedTuple):
    """The indices of one unit's variables v, y and z, by hour."""

    on: Indices
    start_up: Indices
    shut_down: Indices


class MasterProblem:
    """The mixed-integer model of a schedule, which gains cuts from one solve to the next."""

    def __init__(self, problem: ScheduleProblem) -> None:
        self._problem = problem
        self._model = SparseModel()
        self._low = np.where(problem.usable, problem.low[:, :OFF], 0)
        self._high = np.where(problem.usable, problem.high[:, :OFF], 0)
        self._approximated_curves: list[tuple[Curves, Indices]] = []
        """The objective with φ and, under a cap, the emission with ε."""

        self._in_use, self._segment_output = self._add_segment_variables()
        self._on = self._add_unit_status()
        self._output = self._add_unit_output()
        self._add_segment_limits()
        self._add_spinning_reserve()
        for i, commitment in enumerate(problem.commitments):
            variables = None
            if commitment:
                variables = self._add_start_up_and_shut_down(i, commitment)
                self._add_minimum_up_time(variables, commitment.min_up)
                self._add_minimum_down_time(variables, commitment.min_down)
                self._add_start_up_costs(variables, commitment)
            self._add_ramp_limits(i, variables)
        self._add_running_costs()
        if problem.emission_cap is not None:
            self._add_emission_cap(problem.emission_cap)
        self._add_initial_curve_cuts()
        self._add_power_balance()

    def solve(self, seconds: float, gap: float) -> HighsResult:
        """Solve the model with its present cuts, to within a relative gap."""
        return self._model.solve_with_highs(seconds, gap)

    def read_solution(self, x: Array) -> tuple[Indices, Array]:
        """Return the assignment of segments and the outputs in a solution."""
        assignment = np.full(self._on.shape, OFF)
        hours, segments = np.nonzero(x[self._in_use] > 0.5)
        assignment[hours, self._problem.unit_of_segment[segments]] = segments
        return assignment, np.clip(x[self._output], *self._problem.segment_limits(assignment))

    def add_cuts_at(self, assignment: Indices, p: Array) -> None:
        """Add the cuts that are tangent to the curves and the losses at these outputs."""
        problem = self._problem
        at = p[:, problem.unit_of_segment]
        is_interior = (self._low < at) & (at < self._high)  # The initial cuts cover the two ends.
        self._add_curve_cuts(at, self._assigned_segments(assignment) & is_interior)
        if problem.has_losses:
            self._add_loss_cuts(p, surplus_hours=problem.surplus(p) > 10 * TOLERANCE)

    def add_no_good_cut(self, assignment: Indices) -> None:
        """Exclude one assignment. With A the set of the (t, s) that it uses:

        Σ_{(t,s) ∈ A} u[t,s] − Σ_{(t,s) ∉ A} u[t,s] ≤ |A| − 1
        """
        is_assigned = self._assigned_segments(assignment)
        row = self._model.add_constraints(1, high=is_assigned.sum() - 1)
        self._model.add_terms(row, self._in_use, np.where(is_assigned, 1, -1))

    def _add_segment_variables(self) -> tuple[Indices, Indices]:
        """Add and return u and q.

        u[t,s] is 0 for an unusable segment, and 1 for the only segment of a unit that must run.
        """
        problem, model = self._problem, self._model
        units, usable = problem.unit_of_segment, problem.usable
        is_only_segment = np.bincount(units)[units] == 1
        must_use = problem.must_run[:, units] & is_only_segment
        in_use = model.add_variables(usable.shape, must_use, usable, integer=True)
        low, high = np.minimum(self._low, 0), np.maximum(self._high, 0)
        return in_use, model.add_variables(usable.shape, low, high)

    def _add_unit_status(self) -> Indices:
        """Add and return v, so that a unit uses at most one segment, and one if it must run.

        v[t,i] = Σ_{s ∈ S(i)} u[t,s],    must_run[t,i] ≤ v[t,i] ≤ 1
        """
        must_run = self._problem.must_run
        return self._add_sums_by_unit(self._in_use, must_run, np.ones_like(must_run))

    def _add_unit_output(self) -> Indices:
        """Add and return p.

        p[t,i] = Σ_{s ∈ S(i)} q[t,s]
        """
        low = np.minimum(self._problem.reduce_by_unit(np.minimum, self._low), 0)
        high = np.maximum(self._problem.reduce_by_unit(np.maximum, self._high), 0)
        return self._add_sums_by_unit(self._segment_output, low, high)

    def _add_segment_limits(self) -> None:
        """Keep the output within the segment that is in use, and so out of prohibited zones.

        L[t,s]·u[t,s] ≤ q[t,s] ≤ H[t,s]·u[t,s]
        """
        model = self._model
        above_low = model.add_constraints(self._low.shape, low=0)
        model.add_terms(above_low, self._segment_output)
        model.add_terms(above_low, self._in_use, -self._low)
        below_high = model.add_constraints(self._high.shape, low=0)
        model.add_terms(below_high, self._segment_output, -1)
        model.add_terms(below_high, self._in_use, self._high)

    def _add_spinning_reserve(self) -> None:
        """Commit enough capacity for the demand plus spinning reserve.

            Σ_i min(Pmax[i], M)·v[t,i] + Σ_i ρ[i]·p[t,i] ≥ R[t]

        M is a capacity that would cover any hour alone. It keeps huge maxima out of the model.
        """
        problem, model = self._problem, self._model
        lowest_credit = np.minimum(self._low, 0) @ problem.reserve_credit[problem.unit_of_segment]
        largest_requirement = (problem.required_capacity - lowest_credit).max()
        big_m = float(largest_requirement - np.minimum(problem.pmax, 0).sum())
        rows = model.add_constraints(problem.hour_count, low=problem.required_capacity - TOLERANCE)
        model.add_terms(rows[:, None], self._on, np.minimum(problem.pmax, big_m))
        model.add_terms(rows[:, None], self._output, problem.reserve_credit)

    def _add_start_up_and_shut_down(self, i: int, commitment: Commitment) -> _CommitmentVariables:
        """Add y and z for a unit, and link them to its status. Each start-up costs Ccold.

            v[t] − v[t−1] = y[t] − z[t]

        v[−1] is a constant: 1 if the unit is on before the first hour, else 0.
        """
        model, hours = self._model, self._problem.hour_count
        on = self._on[:, i]
        start_up = model.add_variables(hours, 0, 1, cost=commitment.cold_start)
        shut_down = model.add_variables(hours, 0, 1)
        right_side = np.zeros(hours)
        if commitment.initial_hours > 0:
            right_side[0] = 1
        rows = model.add_constraints(hours, right_side, right_side)
        model.add_terms(rows, on)
        model.add_terms(rows, start_up, -1)
        model.add_terms(rows, shut_down)
        model.add_terms(rows[1:], on[:-1], -1)
        return _CommitmentVariables(on, start_up, shut_down)

    def _add_minimum_up_time(self, variables: _CommitmentVariables, min_up_time: int) -> None:
        """Keep a unit on if it started in the last UT hours (Rajan and Takriti 2005).

            Σ_{τ = t−UT+1..t} y[τ] ≤ v[t]

        Time that remains from before the first hour is enforced by `must_run`.
        """
        rows = self._model.add_constraints(self._problem.hour_count, high=0)
        t, tau = self._hour_pairs(0, max(min_up_time, 1) - 1)
        self._model.add_terms(rows[t], variables.start_up[tau])
        self._model.add_terms(rows, variables.on, -1)

    def _add_minimum_down_time(self, variables: _CommitmentVariables, min_down_time: int) -> None:
        """Keep a unit off if it shut down in the last DT hours (Rajan and Takriti 2005).

            Σ_{τ = t−DT+1..t} z[τ] ≤ 1 − v[t]

        Time that remains from before the first hour is enforced by `may_run`.
        """
        rows = self._model.add_constraints(self._problem.hour_count, high=1)
        t, tau = self._hour_pairs(0, max(min_down_time, 1) - 1)
        self._model.add_terms(rows[t], variables.shut_down[tau])
        self._model.add_terms(rows, variables.on)

    def _add_start_up_costs(self, variables: _CommitmentVariables, commitment: Commitment) -> None:
        """Add h, which corrects the cost of a hot start-up by Chot − Ccold.

        Let W(t) be the hours τ with DT ≤ t − τ ≤ HT. Let w[t] be 1 if the unit was off before the
        first hour and would have been off for at most HT hours at t. If a hot start is cheaper,
        the solver raises h, so it needs upper bounds:

            h[t] ≤ y[t]
            h[t] ≤ w[t] + Σ_{τ ∈ W(t)} z[τ]

        If a hot start is more expensive, the solver lowers h, so it needs lower bounds:

            h[t] ≥ y[t] + w[t] − 1
            h[t] ≥ y[t] + z[τ] − 1    for each τ ∈ W(t)
        """
        model, hours = self._model, self._problem.hour_count
        correction = commitment.hot_start - commitment.cold_start
        if not correction:
            return
        hot_start = model.add_variables(hours, 0, 1, cost=correction)
        is_still_warm = np.arange(hours) - commitment.initial_hours <= commitment.hot_hours
        is_still_warm &= commitment.initial_hours < 0
        w = is_still_warm.astype(float)
        t, tau = self._hour_pairs(max(commitment.min_down, 1), commitment.hot_hours)
        if correction < 0:
            only_at_start_up = model.add_constraints(hours, high=0)
            model.add_terms(only_at_start_up, hot_start)
            model.add_terms(only_at_start_up, variables.start_up, -1)
            only_if_warm = model.add_constraints(hours, high=w)
            model.add_terms(only_if_warm, hot_start)
            model.add_terms(only_if_warm[t], variables.shut_down[tau], -1)
        else:
            if_initially_warm = model.add_constraints(hours, low=w - 1)
            model.add_terms(if_initially_warm, hot_start)
            model.add_terms(if_initially_warm, variables.start_up, -1)
            if_recently_on = model.add_constraints(len(t), low=-1)
            model.add_terms(if_recently_on, hot_start[t])
            model.add_terms(if_recently_on, variables.start_up[t], -1)
            model.add_terms(if_recently_on, variables.shut_down[tau], -1)

    def _add_ramp_limits(self, i: int, variables: _CommitmentVariables | None) -> None:
        """Limit a unit's change of output between two hours in which it runs. For t ≥ 1:

            p[t] − p[t−1] ≤ RU·(v[t] − y[t]) + Hmax·y[t] − Lmin·z[t]
            p[t−1] − p[t] ≤ RD·(v[t] − y[t]) − Lmin·y[t] + Hmax·z[t]

        Lmin and Hmax are the unit's lowest L and highest H, so only these limit a start-up or a
        shut-down. A unit without commitment data has y = z = 0. The ramp from the previous output
        p0 into hour 0 is already part of L and H.
        """
        problem, model = self._problem, self._model
        p, on = self._output[:, i], self._on[:, i]
        segments = problem.unit_of_segment == i
        low, high = self._low[:, segments].min(), self._high[:, segments].max()
        for sign, limit in ((1, problem.ramp_up[i]), (-1, problem.ramp_down[i])):
            if limit >= high - low:  # It can never bind.
                continue
            rows = model.add_constraints(problem.hour_count - 1, high=0)
            model.add_terms(rows, p[1:], sign)
            model.add_terms(rows, p[:-1], -sign)
            model.add_terms(rows, on[1:], -limit)
            if variables:
                model.add_terms(rows, variables.start_up[1:], limit - max(sign * low, sign * high))
                model.add_terms(rows, variables.shut_down[1:], min(sign * low, sign * high))

    def _add_running_costs(self) -> None:
        """Add φ to the objective. The curve cuts bound it from below."""
        running_cost = self._model.add_variables(self._low.shape, -np.inf, np.inf, cost=1)
        self._approximated_curves.append((self._problem.objective, running_cost))

    def _add_emission_cap(self, cap: float) -> None:
        """Add ε, which the curve cuts bound from below, and cap its total.

        Σ_t Σ_s ε[t,s] ≤ E
        """
        emission = self._model.add_variables(self._low.shape, -np.inf, np.inf)
        self._model.add_terms(self._model.add_constraints(1, high=cap), emission)
        self._approximated_curves.append((self._problem.emission, emission))

    def _add_initial_curve_cuts(self) -> None:
        """Add curve cuts at evenly spaced outputs on each segment, including its two ends."""
        first, *others = (
            self._low + share * (self._high - self._low)
            for share in np.linspace(0, 1, _INITIAL_CUTS_PER_SEGMENT)
        )
        # Every φ and ε needs one cut to be bounded, even on an unusable or linear segment.
        self._add_curve_cuts(first, np.ones_like(self._problem.usable), only_if_convex=False)
        for at in others:
            self._add_curve_cuts(at, self._problem.usable)

    def _add_curve_cuts(self, at: Array, where: Mask, only_if_convex: bool = True) -> None:
        """Bound φ and ε from below by lines, for the hours and segments in `where`.

            φ[t,s] ≥ slope·q[t,s] + intercept·u[t,s],    and likewise for ε[t,s]

        Each line is the curve's linear underestimator at the output `at`. A curve with no convex
        term has the same line at every output, so it needs only one cut.
        """
        problem, model = self._problem, self._model
        for all_curves, variables in self._approximated_curves:
            curves = all_curves.select(problem.segments)
            needs_cut = where & ((curves.a > 0) | (curves.k > 0)) if only_if_convex else where
            line = curves.linear_underestimator(at, self._low, self._high)
            slope, intercept = np.where(problem.usable, line, 0)
            rows = model.add_constraints(needs_cut.sum(), low=0)
            model.add_terms(rows, variables[needs_cut])
            model.add_terms(rows, self._segment_output[needs_cut], -slope[needs_cut])
            model.add_terms(rows, self._in_use[needs_cut], -intercept[needs_cut])

    def _add_power_balance(self) -> None:
        """Make generation equal the demand plus the loss.

            Σ_i p[t,i] = D[t] + loss(p[t])

        With losses this is not linear, so loss cuts replace it, starting at half of full output.
        """
        problem, model = self._problem, self._model
        if problem.has_losses:
            half_output = problem.reduce_by_unit(np.maximum, self._high) / 2
            self._add_loss_cuts(half_output, surplus_hours=np.ones(problem.hour_count, dtype=bool))
        else:
            rows = model.add_constraints(problem.hour_count, problem.demand, problem.demand)
            model.add_terms(rows[:, None], self._output)

    def _add_loss_cuts(self, at: Array, surplus_hours: Mask) -> None:
        """Relax the power balance with losses to two linear inequalities, taken at outputs `at`.

        The surplus is generation − loss − demand. `linearise_surplus` gives an overestimate of it
        (α⁺, β⁺, γ⁺) and an underestimate (α⁻, β⁻, γ⁻), and the true surplus must be 0:

            Σ_s (α⁺[t,s]·q[t,s] + β⁺[t,s]·u[t,s]) + γ⁺[t] ≥ 0    in every hour
            Σ_s (α⁻[t,s]·q[t,s] + β⁻[t,s]·u[t,s]) + γ⁻[t] ≤ 0    in `surplus_hours`
        """
        problem, model = self._problem, self._model
        smallest, largest = problem.loss_curvature_range
        every_hour = np.ones(problem.hour_count, dtype=bool)
        for sign, curvature, hours in ((1, smallest, every_hour), (-1, largest, surplus_hours)):
            surplus = linearise_surplus(problem, at, curvature)
            rows = model.add_constraints(hours.sum(), low=-sign * surplus.constant[hours])[:, None]
            model.add_terms(rows, self._segment_output[hours], sign * surplus.per_output[hours])
            model.add_terms(rows, self._in_use[hours], sign * surplus.per_use[hours])

    def _add_sums_by_unit(
        self, by_segment: Indices, low: Array | Mask, high: Array | Mask
    ) -> Indices:
        """Return variables, between `low` and `high`, that are each unit's sum over its segments.

        A unit with one segment reuses that segment's variable, and needs no constraint.
        """
        model, units = self._model, self._problem.unit_of_segment
        _, first_segment, segment_count = np.unique(units, return_index=True, return_counts=True)
        is_split = segment_count > 1
        shape = low[:, is_split].shape
        sums = by_segment[:, first_segment]
        sums[:, is_split] = model.add_variables(shape, low[:, is_split], high[:, is_split])
        rows = np.zeros_like(sums)
        rows[:, is_split] = model.add_constraints(shape, 0, 0)
        model.add_terms(rows[:, is_split], sums[:, is_split], -1)
        of_split_unit = is_split[units]
        model.add_terms(rows[:, units[of_split_unit]], by_segment[:, of_split_unit])
        return sums

    def _assigned_segments(self, assignment: Indices) -> Mask:
        """Return whether an assignment uses each segment, by hour and then segment."""
        is_assigned: Mask = assignment[:, self._problem.unit_of_segment] == self._problem.segments
        return is_assigned

    def _hour_pairs(self, min_lag: int, max_lag: int) -> tuple[Indices, Indices]:
        """Return every pair of hours t and τ with min_lag ≤ t − τ ≤ max_lag, as two arrays."""
        hours = np.arange(self._problem.hour_count)
        lag = np.subtract.outer(hours, hours)
        t, tau = np.nonzero((lag >= min_lag) & (lag <= max_lag))
        return t, tau
