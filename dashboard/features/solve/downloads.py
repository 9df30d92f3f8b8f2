"""A run's dispatch as CSV, and the Python that repeats it."""

from dashboard.labels import known_as
from dashboard.samples import name_of
from edcore.case import Audit, Case
from edcore.formats import to_csv
from edcore.method import Result
from edcore.run import Setup


def dispatch_csv(case: Case, audit: Audit) -> bytes:
    heading = ["unit", "output (MW)", f"cost ({case.currency}/h)", "fuel", "at"]
    return to_csv([heading, *([u.name, u.output, u.cost, u.fuel, u.binding] for u in audit.units)])


def python_script(case: Case, setup: Setup, result: Result) -> str:
    """The few lines that repeat a run. An edited case, or an own algorithm, is read from a file."""
    source, algorithm = name_of(case) or "case.json", known_as(setup.method.name)
    settings = (
        setup.non_defaults()
        if result.seed is None
        else {"seed": result.seed} | setup.non_defaults()
    )
    if result.seed is None:
        settings = {
            name: value for name, value in settings.items() if name in setup.method.values()
        }
    arguments = "".join(f", {name}={value!r}" for name, value in settings.items())
    lines = ["import edcore", "", f"case = edcore.load({source!r})"]
    if result.stopped == "stopped early":
        lines += [
            f"run = edcore.Run(case, {algorithm!r}{arguments})",
            f"for _ in range({result.iterations}):",
            "    run.step()",
            "result = run.result()",
        ]
    else:
        lines.append(f"result = edcore.solve(case, {algorithm!r}{arguments})")
    return "\n".join([*lines, "print(result.cost, result.dispatch)", ""])
