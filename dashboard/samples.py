"""Recognising and grouping the sample cases, relabelling edited ones, and a new case's template."""

import re
from dataclasses import replace
from importlib.resources import files
from typing import Any

from edcore.case import Case
from edcore.formats import sample, sample_names

_GROUPS = ("Smooth", "Valve points", "Zones", "Fuels", "Emissions", "Day")


def units_template() -> bytes:
    """Return a table of units to fill in, as CSV."""
    return (files("sample_cases") / "templates" / "units.csv").read_bytes()


def sample_name_of(case: Case) -> str | None:
    """Return the name of the sample that equals this case, or None."""
    return next((name for name in sample_names() if sample(name) == case), None)


def samples_by_group() -> dict[str, list[str]]:
    """Return the samples' names under the title of each group, from the simplest to the hardest."""
    groups: dict[str, list[str]] = {group: [] for group in _GROUPS}
    for name in sample_names():
        groups[_group_of(sample(name))].append(name)
    return groups


def _group_of(case: Case) -> str:
    """Return the last of the groups whose feature the case has."""
    if case.profile:
        return "Day"
    if case.has_emissions:
        return "Emissions"
    if any(unit.fuels for unit in case.units):
        return "Fuels"
    if any(unit.zones for unit in case.units):
        return "Zones"
    if case.has_valve_points:
        return "Valve points"
    return "Smooth"


def sample_label(name: str) -> str:
    """Return a sample's title, with the author and year of its main source."""
    case = sample(name)
    return f"{case.name} · {re.split('[,;]', case.source)[0]}"


def relabel_if_edited(case: Case, original: Case) -> Case:
    """Change the name, source and description of a sample case that has been edited.

    It must not be mistaken for the published test system, nor credit its authors with numbers
    that are not theirs. Any of the three that the user has typed is kept.
    """
    if case == original:
        return case
    original_curves = {
        (curve.a, curve.b, curve.c) for unit in original.units for curve in unit.curves
    }
    unchanged_units = sum(
        all((curve.a, curve.b, curve.c) in original_curves for curve in unit.curves)
        for unit in case.units
    )
    details = {"name": "My case", "source": "", "description": ""}
    if case.units == original.units and case.losses == original.losses:
        details |= {"name": f"{original.name} (edited)", "source": original.source}
    elif 2 * unchanged_units >= len(case.units):
        details |= {
            "name": f"{original.name} (edited)",
            "source": f"Adapted from {original.source}",
        }
    changes: dict[str, Any] = {
        key: text for key, text in details.items() if getattr(case, key) == getattr(original, key)
    }
    return replace(case, **changes)
