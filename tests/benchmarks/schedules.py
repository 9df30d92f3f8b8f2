"""Schedules, beside SCIP."""

from dataclasses import replace

from edcore import load, schedule
from tests.benchmarks.timing import in_turn
from tests.support.days import by_scip


def measure():
    for name in ("day-five", "day-ten", "commit-four", "commit-ten"):
        case = load(name)
        rivals = {
            "ours": lambda _, case=case: schedule(case).proven,
            "SCIP": lambda _, case=case: by_scip(case, seconds=10, careful=False).seconds,
        }
        seconds, results = in_turn(rivals, 5)
        ours, theirs = seconds["ours"], results["SCIP"]  # Without the time to build its model.
        scip = "still open at 10 s" if theirs >= 10 else f"{theirs:.2f} s"
        proof = "proven" if results["ours"] else "not proven"
        shown = f"{proof} in {ours:.2f} s. SCIP: {scip}, a ratio of {ours / theirs:.2g}"
        yield name, shown
    for what, name, copies, days in (
        ("A week of 40 units with ramps", "day-ten", 4, 7),
        ("A day of 20 units to commit", "commit-ten", 2, 1),
        ("A week of 40 units to commit", "commit-ten", 4, 7),
    ):
        case = load(name)
        units = [replace(u, name=f"{u.name}.{k}") for k in range(copies) for u in case.units]
        profile = [copies * demand for demand in case.profile] * days
        found = schedule(replace(case, demand=max(profile), units=units, profile=profile))
        left = "" if found.proven else f", {100 * (1 - found.lower_bound / found.cost):.2g}% open"
        yield what, f"{found.stopped} at {found.seconds:.1f} s{left}"
