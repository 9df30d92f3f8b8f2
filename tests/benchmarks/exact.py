"""The exact method, beside SCIP."""

from dataclasses import replace
from time import perf_counter

import numpy as np

from dashboard.features.explore.demand_sweep import sweep_demands, sweep_point
from edcore import Losses, load, sample_names, solve
from tests.benchmarks.timing import different_units
from tests.support.cases import one_ripple
from tests.support.scip import solve_with_scip


def measure():
    ours = {name: solve(load(name)) for name in sample_names()}
    for name in ("forty", "eighty"):
        scip = solve_with_scip(load(name), seconds=60, gap=0.01, tolerance=1e-6)
        state = "closed" if scip.closed else f"still {100 * (1 - scip.bound / scip.cost):.2g}% open"
        ratio = scip.seconds / ours[name].seconds
        result = (
            f"{ours[name].stopped} in {ours[name].seconds:.3f} s, "
            f"{ours[name].iterations} nodes. SCIP: {state} at "
            f"{scip.seconds:.0f} s, {ratio:,.0f} times as long"
        )
        yield name, result
    slowest = max(ours, key=lambda name: ours[name].seconds)
    seconds = ours[slowest].seconds
    yield "The slowest sample", f"{slowest}, {seconds:.2f} s"
    for size in (400, 2_000):
        result = solve(different_units(size))
        shown = f"{result.stopped} in {result.seconds:.2f} s, {result.iterations:,} nodes"
        yield (f"{size:,} different valve-point units", shown)
    shared = [solve(one_ripple(seed, size)) for size in (20, 40, 60) for seed in range(5)]
    proven, seconds = sum(run.proven for run in shared), max(run.seconds for run in shared)
    shown = f"{proven} of {len(shared)} proven, the slowest in {seconds:.2f} s"
    yield "20, 40 and 60 units that share one e and f", shown
    for name, shape in (
        ("semidefinite", lambda r: r @ r.T / 60),
        ("indefinite", lambda r: (r + r.T) / 8),
    ):
        matrix = 5e-5 * shape(np.random.default_rng(0).normal(size=(60, 60)))
        result = solve(replace(one_ripple(0, 60), losses=Losses(matrix.tolist())))
        left = 100 * (1 - result.lower_bound / result.cost)
        shown = f"{result.stopped} at {result.seconds:.1f} s, {left:.2g}% open"
        yield f"60 of them with a full, {name} B", shown
    started, case = perf_counter(), load("thirteen")
    points = [sweep_point(case, demand) for demand in sweep_demands(case)[0]]
    yield (
        f"A sweep of {len(points)} demands on thirteen, on one core",
        f"{perf_counter() - started:.2f} s",
    )
