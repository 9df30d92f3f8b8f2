"""The seven benchmark functions of Prakash and Sedani, which any search can minimise."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from edcore.arrays import Array
from edcore.case import Scale
from edcore.constraints import rank_by_feasibility_rules, rank_by_penalty
from edcore.method import Objective, Population, Result
from edcore.run import Search, Setup

Formula = Callable[[Array, Array], Array]


@dataclass(frozen=True)
class BenchmarkFunction:
    """A test problem: minimise f(x, y), with x and y both within `bounds`."""

    title: str
    latex: str
    bounds: tuple[float, float]
    f: Formula
    optimum: float
    minimisers: tuple[tuple[float, float], ...]
    violation_formula: Formula | None = None
    """The constraint violation at a point, or None if there are no constraints."""
    plot_radius: float = math.inf
    """How far from the origin a plot can go before the local minima are too small to see."""
    multipliers: tuple[float, ...] = ()
    """The Lagrange multipliers of the constraints at the optimum."""

    def penalised_optimum(self, penalty: float | None) -> float:
        """Return the minimum of f + penalty·violation², or the constrained minimum for None."""
        return self.optimum - sum(m**2 / (4 * (penalty or math.inf)) for m in self.multipliers)

    @property
    def plot_bounds(self) -> tuple[float, float]:
        """The bounds of a plot, which may be narrower than those of the problem."""
        return max(self.bounds[0], -self.plot_radius), min(self.bounds[1], self.plot_radius)

    def cost(self, points: Array) -> Array:
        """Return f at each point. The last axis holds x and y."""
        return self.f(points[..., 0], points[..., 1])

    def violation(self, points: Array) -> Array:
        """Return the constraint violation at each point."""
        x, y = points[..., 0], points[..., 1]
        return np.zeros_like(x) if self.violation_formula is None else self.violation_formula(x, y)

    def search(self, setup: Setup) -> Search:
        """Start a search for the minimum.

        There is no power balance to repair, so any handling but `feasibility` means `penalty`.
        """
        lower, upper = np.full(2, float(self.bounds[0])), np.full(2, float(self.bounds[1]))
        options = setup.options
        weight, tolerance = options.penalty_at(Scale()), options.tolerance_at(Scale())
        # The constrained problems are convex, so their maximum is at a corner.
        ceiling = float(self.f(*np.meshgrid(self.bounds, self.bounds)).max())

        def evaluate(points: Array, rng: Generator) -> Population:
            x = np.clip(points, lower, upper)
            cost, violation = self.cost(x), self.violation(x)
            if options.constraints == "feasibility":
                return rank_by_feasibility_rules(x, cost, violation, tolerance, ceiling)
            return rank_by_penalty(x, cost, violation, weight)

        return Search(
            Objective(lower, upper, evaluate, self.cost),
            setup,
            self.violation,
            tolerance=Scale().tolerance,
        )

    def solve(self, setup: Setup) -> Result:
        """Run a search to its end.

        The result's dispatch is the point (x, y), and its mismatch is the constraint violation.
        """
        search = self.search(setup)
        while not search.stopped:
            search.step()
        is_feasible = search.history.records[-1].feasible
        return Result(
            dispatch=tuple(search.best.x[0].tolist()),
            cost=float(search.best.cost[0]),
            loss=0.0,
            mismatch=search.imbalance,
            violations=() if is_feasible else ("A constraint is violated.",),
            units=(),
            algorithm=setup.method.name,
            seconds=search.seconds,
            stopped=search.stopped,
            constraints=setup.options.constraints,
            iterations=search.iteration,
            evaluations=search.evaluations,
            history=search.history.records,
        )


def _rastrigin(x: Array, y: Array) -> Array:
    value: Array = 20 + x**2 + y**2 - 10 * (np.cos(2 * np.pi * x) + np.cos(2 * np.pi * y))
    return value


def _beale(x: Array, y: Array) -> Array:
    return (1.5 - x * (1 - y)) ** 2 + (2.25 - x * (1 - y**2)) ** 2 + (2.625 - x * (1 - y**3)) ** 2


# The paper misplaces Rosenbrock's bracket, subtracts the second square of the equality problem,
# and says "maximise" of the last; its own results fit the forms below.
BENCHMARK_FUNCTIONS = {
    "sphere": BenchmarkFunction(
        "Sphere", "x^2 + y^2", (-100, 100), lambda x, y: x**2 + y**2, 0, ((0, 0),)
    ),
    "rastrigin": BenchmarkFunction(
        "Rastrigin",
        r"20 + x^2 + y^2 - 10\cos 2\pi x - 10\cos 2\pi y",
        (-30, 30),
        _rastrigin,
        0,
        ((0, 0),),
        plot_radius=4.5,
    ),
    "rosenbrock": BenchmarkFunction(
        "Rosenbrock",
        "100(y - x^2)^2 + (x - 1)^2",
        (-5.12, 5.12),
        lambda x, y: 100 * (y - x**2) ** 2 + (x - 1) ** 2,
        0,
        ((1, 1),),
        plot_radius=2.5,
    ),
    "booth": BenchmarkFunction(
        "Booth",
        "(x + 2y - 7)^2 + (2x + y - 5)^2",
        (-30, 30),
        lambda x, y: (x + 2 * y - 7) ** 2 + (2 * x + y - 5) ** 2,
        0,
        ((1, 3),),
        plot_radius=10,
    ),
    "beale": BenchmarkFunction(
        "Beale",
        "(1.5 - x + xy)^2 + (2.25 - x + xy^2)^2 + (2.625 - x + xy^3)^2",
        (-15, 15),
        _beale,
        0,
        ((3, 0.5),),
        plot_radius=4.5,
    ),
    "equality": BenchmarkFunction(
        "Equality constraint",
        r"x^2 + (y - 1)^2 \ \text{ with } \ y = x^2",
        (-1, 1),
        lambda x, y: x**2 + (y - 1) ** 2,
        0.75,
        ((0.5**0.5, 0.5), (-(0.5**0.5), 0.5)),
        lambda x, y: np.abs(y - x**2),
        multipliers=(1,),
    ),
    "inequality": BenchmarkFunction(
        "Inequality constraints",
        r"170 - 14x - 22y \ \text{ with } \ 4x + y \le 20,\ 2x + 12y \le 73",
        (0, 6),
        lambda x, y: 170 - 14 * x - 22 * y,
        -31 / 23,
        ((167 / 46, 126 / 23),),
        lambda x, y: np.hypot(np.maximum(4 * x + y - 20, 0), np.maximum(2 * x + 12 * y - 73, 0)),
        multipliers=(62 / 23, 37 / 23),
    ),
}
