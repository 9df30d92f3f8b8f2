"""What the dashboard needs of the samples, beyond loading one."""

from dataclasses import replace
from importlib.resources import files
from typing import Any

from edcore.case import Case
from edcore.formats import sample, sample_names


def template() -> bytes:
    """A table of units to fill in, as CSV."""
    return (files("sample_cases") / "templates" / "units.csv").read_bytes()


def name_of(case: Case) -> str | None:
    """The name of the sample that this case is, if it is one."""
    return next((name for name in sample_names() if sample(name) == case), None)


def relabel_if_edited(case: Case, original: Case) -> Case:
    """An edited sample must not pass for the published system, nor credit its authors with
    another's numbers. Whatever the visitor has typed about it stays."""
    if case == original:
        return case
    theirs = {(k.a, k.b, k.c) for unit in original.units for k in unit.curves}
    kept = sum(all((k.a, k.b, k.c) in theirs for k in unit.curves) for unit in case.units)
    details = {"name": "My case", "source": "", "description": ""}
    if (case.units, case.losses) == (original.units, original.losses):
        details |= {"name": f"{original.name} (edited)", "source": original.source}
    elif 2 * kept >= len(case.units):
        details |= {
            "name": f"{original.name} (edited)",
            "source": f"Adapted from {original.source}",
        }
    untouched: dict[str, Any] = {
        key: text for key, text in details.items() if getattr(case, key) == getattr(original, key)
    }
    return replace(case, **untouched)
