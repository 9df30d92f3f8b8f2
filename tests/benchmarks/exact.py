"""The exact method, beside SCIP."""

from time import perf_counter

from dashboard.analysis.demand_sweep import demands, sweep_point
from edcore import load, sample_names, solve
from tests.benchmarks.timing import different_units
from tests.support.scip import solve_with_scip


def measure():
    ours = {name: solve(load(name)) for name in sample_names()}
    for name in ("forty", "eighty"):
        scip = solve_with_scip(load(name), seconds=60, gap=0.01, tolerance=1e-6)
        state = "closed" if scip.closed else f"still {100 * (1 - scip.bound / scip.cost):.2g}% open"
        ratio = scip.seconds / ours[name].seconds
        result = (
            f"{ours[name].seconds:.3f} s, {ours[name].iterations} nodes. SCIP: {state} at "
            f"{scip.seconds:.0f} s, {ratio:,.0f} times as long"
        )
        yield name, result, "at least 100", ours[name].proven and ratio >= 100
    slowest = max(ours, key=lambda name: ours[name].seconds)
    seconds = ours[slowest].seconds
    yield "The slowest sample", f"{slowest}, {seconds:.2f} s", "about 1 s", seconds <= 1
    for size in (400, 2_000):
        result, aimed = solve(different_units(size)), size == 400
        shown = f"{result.stopped} in {result.seconds:.2f} s, {result.iterations:,} nodes"
        yield (
            f"{size:,} different valve-point units",
            shown,
            "10 s" * aimed,
            (result.proven and result.seconds <= 10) if aimed else None,
        )
    started, case = perf_counter(), load("thirteen")
    points = [sweep_point(case, demand) for demand in demands(case)[0]]
    yield (
        f"A sweep of {len(points)} demands on thirteen, on one core",
        f"{perf_counter() - started:.2f} s",
        "",
        None,
    )
