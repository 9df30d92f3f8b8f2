"""A run's dispatch as CSV, and the Python script that repeats the run."""

from dashboard.labels import edcore_name
from dashboard.samples import sample_name_of
from edcore.case import Audit, Case
from edcore.formats import to_csv
from edcore.method import Result, Stopped
from edcore.run import Setup


def dispatch_csv(case: Case, audit: Audit) -> bytes:
    """Return a CSV file of each unit's output, cost, fuel and binding constraint."""
    heading = ["unit", "output (MW)", f"cost ({case.currency}/h)", "fuel", "at"]
    rows = [[unit.name, unit.output, unit.cost, unit.fuel, unit.binding] for unit in audit.units]
    return to_csv([heading, *rows])


def python_script(case: Case, setup: Setup, result: Result) -> str:
    """Return a short script that repeats a run. It reads an edited case or a plugin from a file."""
    source = sample_name_of(case) or "case.json"
    algorithm = edcore_name(setup.method.name)
    settings = setup.non_defaults()
    if result.seed is None:  # The method is not a search, so the search options do not apply.
        parameters = setup.method.values()
        settings = {name: value for name, value in settings.items() if name in parameters}
    else:
        settings = {"seed": result.seed} | settings
    arguments = "".join(f", {name}={value!r}" for name, value in settings.items())
    lines = ["import edcore", "", f"case = edcore.load({source!r})"]
    if result.stopped == Stopped.EARLY:
        lines += [
            f"run = edcore.Run(case, {algorithm!r}{arguments})",
            f"for _ in range({result.iterations}):",
            "    run.step()",
            "result = run.result()",
        ]
    else:
        lines.append(f"result = edcore.solve(case, {algorithm!r}{arguments})")
    return "\n".join([*lines, "print(result.cost, result.dispatch)", ""])
