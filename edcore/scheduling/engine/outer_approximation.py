"""Minimisation of a schedule's objective by outer approximation (Duran and Grossmann 1986).

The master problem assigns the segments and gives a lower bound. The subproblem finds the best
outputs on those segments, and the best feasible solution so far is the *incumbent*. The tangents at
those outputs become cuts in the master problem. This repeats until the bound meets the incumbent.
"""

import math
from dataclasses import dataclass
from itertools import pairwise
from time import perf_counter

import numpy as np

from edcore.arrays import Array, Indices, Mask
from edcore.scheduling.engine.bounds import assignment_lower_bound, relaxation_lower_bound
from edcore.scheduling.engine.master_problem import MasterProblem
from edcore.scheduling.engine.subproblem import SubproblemSolution, solve_subproblem
from edcore.scheduling.engine.tightening import (
    MAX_TERM,
    BoundTightening,
    clip_start_up_costs,
    largest_cost,
    largest_term,
)
from edcore.scheduling.priority import priority_list
from edcore.scheduling.problem import OFF, TOLERANCE, ScheduleProblem
from edcore.scheduling.switching import find_switches

RELATIVE_GAP = 1e-7
"""A gap that is this share of the objective counts as a proof."""
_MIN_ABSOLUTE_GAP = 1e-5
"""The solvers' tolerances are absolute, so they cannot prove a smaller gap than this."""
_INITIAL_MASTER_GAP = 1e-3
_MAX_NO_GOOD_CUTS = 20


@dataclass
class OptimisationResult:
    """The incumbent and the lower bound of a problem, which are updated while it is solved."""

    share_of_hours: float = 1.0
    """The share of the whole problem's hours that this covers, and so of its tolerance."""
    incumbent: SubproblemSolution | None = None
    lower_bound: float = -math.inf
    """It is +∞ when the problem is proven infeasible."""
    timed_out: bool = False
    failed: bool = False
    """Whether a solver failed, or gave a bound that a feasible schedule disproves."""

    @property
    def gap_tolerance(self) -> float:
        """The largest gap that is a proof: a cent in a typical case, or one part in ten million."""
        if self.incumbent is None:
            return 0.0
        absolute = max(self.incumbent.problem.objective_tolerance, _MIN_ABSOLUTE_GAP)
        relative = RELATIVE_GAP * abs(self.incumbent.objective_value)
        return max(absolute * self.share_of_hours, relative)

    @property
    def proven(self) -> bool:
        """Whether the incumbent is proven optimal or, without one, the problem infeasible."""
        return self._is_gap_within(self.gap_tolerance)

    @property
    def converged(self) -> bool:
        """Whether it is proven so tightly that several blocks of hours add up to a proof."""
        return self._is_gap_within(self.gap_tolerance / 3)

    def update_incumbent(self, solution: SubproblemSolution) -> None:
        """Make a solution the incumbent if it is feasible and better."""
        if not solution.is_feasible:
            return
        if self.incumbent is None or solution.objective_value < self.incumbent.objective_value:
            self.incumbent = solution
            self._discard_disproved_bound()

    def update_lower_bound(self, bound: float) -> None:
        """Raise the lower bound to `bound`, if that is higher."""
        self.lower_bound = max(self.lower_bound, bound)
        self._discard_disproved_bound()

    def _is_gap_within(self, gap: float) -> bool:
        if self.incumbent is None:
            return self.lower_bound == math.inf
        return self.lower_bound >= self.incumbent.objective_value - gap

    def _discard_disproved_bound(self) -> None:
        if (
            self.incumbent
            and self.lower_bound > self.incumbent.objective_value + self.gap_tolerance
        ):
            self.lower_bound = -math.inf
            self.failed = True


def optimise(problem: ScheduleProblem, deadline: float) -> OptimisationResult:
    """Minimise the objective until it is proven or `perf_counter()` reaches the deadline.

    The initial guess is always finished, however near the deadline is.
    """
    tightened = problem
    if problem.emission_cap is not None and largest_term(problem, problem.emission) > MAX_TERM:
        emissions = BoundTightening(problem, problem.emission)
        tightened = emissions.tighten(max(problem.emission_cap - emissions.floor, MAX_TERM))
    if largest_cost(tightened) > MAX_TERM:
        result = _optimise_badly_scaled(tightened, deadline)
    else:
        result = _optimise_well_scaled(tightened, deadline)
    if result.incumbent:
        result.incumbent = result.incumbent.transferred_to(problem)
        if result.lower_bound == -math.inf:
            result.update_lower_bound(relaxation_lower_bound(problem, result.incumbent))
        if result.lower_bound == -math.inf:
            result.lower_bound = BoundTightening(problem, problem.objective).floor
    return result


def _optimise_badly_scaled(problem: ScheduleProblem, deadline: float) -> OptimisationResult:
    """Solve without the most expensive outputs, and with the largest start-up costs clipped.

    The margin is widened until what is removed cannot be better than the incumbent.
    """
    costs = BoundTightening(problem, problem.objective)
    result = OptimisationResult()
    margin = costs.initial_margin()
    while True:
        tightened = clip_start_up_costs(costs.tighten(margin), 2 * margin)
        factor = max(largest_cost(tightened) / MAX_TERM, 1)
        partial = _optimise_well_scaled(tightened.rescaled(factor), deadline)
        if partial.incumbent:
            result.update_incumbent(partial.incumbent.transferred_to(problem))
        nothing_removed = margin >= 2 * largest_cost(problem)
        bound_on_removed = math.inf if nothing_removed else costs.floor + margin
        bound_on_kept = partial.lower_bound * factor - _MIN_ABSOLUTE_GAP * (factor - 1)
        result.update_lower_bound(min(bound_on_kept, bound_on_removed))
        result.timed_out = partial.timed_out
        result.failed |= partial.failed
        beats_removed = result.incumbent and result.incumbent.objective_value <= bound_on_removed
        if nothing_removed or partial.timed_out or beats_removed:
            return result
        margin *= 1000
        if result.incumbent:
            margin = min(margin, 2 * (result.incumbent.objective_value - costs.floor))


def _optimise_well_scaled(problem: ScheduleProblem, deadline: float) -> OptimisationResult:
    result = OptimisationResult()
    guess = _initialise(problem, result)
    only_ramps_link_hours = (
        problem.emission_cap is None and not any(problem.commitments) and problem.hour_count > 1
    )
    has_split_units = len(problem.segments) > problem.unit_count
    if only_ramps_link_hours and has_split_units and not result.converged:
        _solve_in_blocks(problem, result, deadline)
    else:
        _run_outer_approximation(problem, guess, result, deadline)
    return result


def _initialise(problem: ScheduleProblem, result: OptimisationResult) -> SubproblemSolution | None:
    """Give `result` a first incumbent and bound if possible, and return the initial guess."""
    usable_segments = problem.reduce_by_unit(np.add, problem.usable.astype(float))
    if (problem.must_run & (usable_segments == 0)).any():
        result.lower_bound = math.inf
        return None
    guess = _initial_guess(problem)
    if guess:
        result.update_incumbent(guess)
        is_only_assignment = (usable_segments == np.where(problem.must_run, 1, 0)).all()
        if is_only_assignment:
            result.update_lower_bound(assignment_lower_bound(guess, problem))
        # An infeasible guess belongs to a copy of the problem, and its multipliers are not prices.
        if guess.problem is problem and not result.converged:
            result.update_lower_bound(relaxation_lower_bound(problem, guess))
    return guess


def _solve_in_blocks(problem: ScheduleProblem, result: OptimisationResult, deadline: float) -> None:
    """Solve each hour alone, and merge neighbouring blocks wherever a ramp limit is violated.

    Only ramp limits may link the hours. One search over all of them would try each hour's
    segments with those of every other hour.
    """
    hours = problem.hour_count
    cache: dict[tuple[bool, bytes], OptimisationResult] = {}

    def solve_block(start: int, end: int) -> OptimisationResult:
        # Blocks with equal demands are the same problem, except that p0 limits the first hour.
        key = (start == 0, problem.demand[start:end].tobytes())
        if key not in cache:
            block = problem.restricted_to(slice(start, end))
            cache[key] = OptimisationResult(share_of_hours=(end - start) / hours)
            guess = _initialise(block, cache[key])
            _run_outer_approximation(block, guess, cache[key], deadline)
        return cache[key]

    boundaries = list(range(hours + 1))
    while True:
        blocks = [solve_block(start, end) for start, end in pairwise(boundaries)]
        result.timed_out = any(block.timed_out for block in blocks)
        result.failed |= any(block.failed for block in blocks)
        bounds = [block.lower_bound for block in blocks]
        result.update_lower_bound(math.inf if math.inf in bounds else sum(bounds))
        solutions = [block.incumbent for block in blocks if block.incumbent]
        if len(solutions) < len(blocks):
            return
        assignment = np.vstack([solution.assignment for solution in solutions])
        p = np.vstack([solution.p for solution in solutions])
        result.update_incumbent(solve_subproblem(problem, assignment, p))
        changes = np.diff(p, axis=0, prepend=p[:1], append=p[-1:])
        ramp_excess = np.maximum(changes - problem.ramp_up, -changes - problem.ramp_down)
        meets_ramp_limits = ramp_excess.max(axis=1) <= TOLERANCE
        if meets_ramp_limits[boundaries].all() or result.timed_out:
            return
        boundaries = [hour for hour in boundaries if meets_ramp_limits[hour]]


def _run_outer_approximation(
    problem: ScheduleProblem,
    guess: SubproblemSolution | None,
    result: OptimisationResult,
    deadline: float,
) -> None:
    """Alternate between the master problem and the subproblem, updating `result`."""
    if result.converged:
        return
    master = MasterProblem(problem)
    if guess:
        master.add_cuts_at(guess.assignment, guess.p)
    tried_bounds: dict[bytes, float] = {}
    excluded_bounds: list[float] = []
    while not result.converged and (
        result.incumbent is None or len(excluded_bounds) < _MAX_NO_GOOD_CUTS
    ):
        seconds_left = deadline - perf_counter()
        if seconds_left <= 0:
            result.timed_out = True
            return
        gap = _INITIAL_MASTER_GAP
        if tried_bounds and result.incumbent:
            gap = result.gap_tolerance / 6 / max(abs(result.incumbent.objective_value), 1)
        master_result = master.solve(seconds_left, gap)
        result.failed |= master_result.failed
        if (
            not result.failed
        ):  # After one false bound, HiGHS is trusted only to suggest assignments.
            result.update_lower_bound(min([master_result.lower_bound, *excluded_bounds]))
        if master_result.x is None:
            result.timed_out = master_result.timed_out
            return
        if result.converged:
            return
        assignment, p = master.read_solution(master_result.x)
        key = assignment.tobytes()
        if key in tried_bounds:
            # More cuts cannot improve this assignment's bound, so record it and exclude it.
            master.add_no_good_cut(assignment)
            excluded_bounds.append(max(tried_bounds[key], master_result.lower_bound))
            continue
        solution = solve_subproblem(problem, assignment, p)
        result.update_incumbent(solution)
        tried_bounds[key] = assignment_lower_bound(solution, problem)
        master.add_cuts_at(assignment, solution.p)
        if not solution.is_feasible or problem.has_losses:
            master.add_cuts_at(assignment, p)


def _initial_guess(problem: ScheduleProblem) -> SubproblemSolution | None:
    """Dispatch the priority list's units, on the segments nearest to an even loading.

    Return None if the priority list's commitment is infeasible.
    """
    on = priority_list(problem)
    violates_minimum_time = any(
        switch.violates_minimum_time
        for commitment, unit_on in zip(problem.commitments, on.T, strict=True)
        if commitment
        for switch in find_switches(commitment, unit_on)
    )
    low, high = problem.output_range
    commits_unusable_unit = (on & (low > high)).any()
    lacks_capacity = (on @ problem.pmax < problem.required_capacity - TOLERANCE).any()
    if violates_minimum_time or commits_unusable_unit or lacks_capacity:
        return None
    low, high = np.where(on, low, 0), np.where(on, high, 0)
    loading = (problem.demand - low.sum(axis=1)) / np.maximum((high - low).sum(axis=1), TOLERANCE)
    p = low + np.clip(loading, 0, 1)[:, None] * (high - low)
    return solve_subproblem(problem, _nearest_assignment(problem, on, p), p)


def _nearest_assignment(problem: ScheduleProblem, on: Mask, p: Array) -> Indices:
    """Assign each running unit the usable segment that is nearest to its output in `p`."""
    at = p[:, problem.unit_of_segment]
    distance = np.maximum(problem.low[:, :OFF] - at, at - problem.high[:, :OFF])
    distance = np.where(problem.usable, distance, np.inf)
    is_nearest = (
        distance == problem.reduce_by_unit(np.minimum, distance)[:, problem.unit_of_segment]
    )
    segments = problem.reduce_by_unit(np.maximum, np.where(is_nearest, problem.segments, 0.0))
    return np.where(on, segments.astype(np.intp), OFF)
