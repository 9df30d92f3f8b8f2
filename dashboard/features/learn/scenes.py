"""Scenes: the descriptions of a lesson's pictures, read from the keys of its questions."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path
from typing import Any, Literal, get_args

from dashboard.features.learn.facts import FactSpec
from dashboard.features.learn.figures.merit_order import has_merit_order
from dashboard.features.learn.schedule_facts import ScheduleSpec
from edcore.case import COMMITMENT_COLUMNS, UNIT_COLUMNS, Case, Unit
from edcore.errors import InputError
from edcore.formats import sample_names
from edcore.loading import load
from edcore.method import Algorithm
from edcore.run import Setup
from edcore.text import suggest

View = Literal[
    "curves",
    "outputs",
    "costs",
    "average",
    "slopes",
    "trade",
    "net",
    "lambda",
    "merit",
    "sweep",
    "constraints",
    "matrix",
    "loss",
    "unit-losses",
    "landscape",
    "swarm",
    "trials",
    "progress",
    "day",
    "emissions",
    "front",
]
"""The kinds of picture, by the names that lesson files use."""

VIEWS: tuple[View, ...] = get_args(View)
TRIAL_VIEWS: tuple[View, ...] = ("trials", "progress")
SCHEDULE_VIEWS: tuple[View, ...] = ("day", "front")
CASE_KEYS = ("case", "demand", "without", "change", "profile", "reserve")
SCENE_KEYS = (*CASE_KEYS, "view", "show", "units", "solved", "hour")


class _FactKind(StrEnum):
    """The kinds of fact that a view can show. Each value is its name in an error message."""

    TRIALS = "trials"
    SCHEDULE = "a schedule"
    DISPATCH = "one dispatch"


@dataclass(frozen=True)
class Scene:
    """One picture of a lesson: a view of a case, and what to show in it."""

    case: Case
    view: View
    solved: bool
    """Whether the picture includes the solver's result."""
    shown_facts: Mapping[str, FactSpec]
    """The facts to draw, by name: several sets of trials, or at most one dispatch or schedule."""
    units: tuple[int, ...]
    """The indices of the units to draw. It is empty if the lesson does not choose them."""
    search: Setup
    """The search that the views `landscape` and `swarm` play."""
    hour: int = 0
    """The hour to highlight in the view `day`, counted from 1, or 0 for none."""

    @property
    def fact_name(self) -> str:
        """The name of the first fact shown, or "" if there is none."""
        return next(iter(self.shown_facts), "")

    @property
    def schedule(self) -> ScheduleSpec:
        """The schedule of the fact shown, or the default one."""
        spec = self.shown_facts.get(self.fact_name)
        return spec.schedule if spec and spec.schedule else ScheduleSpec()

    @property
    def drawn_case(self) -> Case:
        """The case in the picture. A day is drawn for its fact's case, with that load profile."""
        if self.view == "day" and self.shown_facts:
            return self.shown_facts[self.fact_name].case
        return self.case


def read_case(table: Mapping[str, Any], folder: Path, inherited: Case | None = None) -> Case:
    """Return the case that a table names, or else the inherited one, with the table's changes."""
    if inherited is None or "case" in table:
        with warnings.catch_warnings(action="ignore"):
            source = table["case"] if table["case"] in sample_names() else folder / table["case"]
            original = load(source, demand=table.get("demand"))
    else:
        original = inherited
    case = original.without(**dict.fromkeys(table.get("without", ()), True))
    units = list(case.units)
    for name, changes in table.get("change", {}).items():
        i = _unit_index(case, name)
        units[i] = _change_unit(units[i], changes)
    day_settings = {key: table[key] for key in ("profile", "reserve") if key in table}
    case = replace(case, units=tuple(units), **day_settings)
    if case != original:
        case = replace(case, name=f"{len(case.units)} units, for a lesson", description="")
    peak_demand = max(table.get("profile", ()), default=case.demand)
    return replace(case, demand=table.get("demand", peak_demand))


def read_scene(
    table: Mapping[str, Any], case: Case, specs: Mapping[str, FactSpec], default_search: Setup
) -> Scene:
    """Read a scene from a table that has the keys `view`, `solved`, `show` and `units`.

    Raises InputError if the view cannot be drawn for this case and these facts.
    """
    view = table["view"]
    if view not in VIEWS:
        raise InputError(f"There is no view {view!r}. {suggest(view, VIEWS)}")
    shown = {name: _fact_to_show(name, view, case, specs) for name in _as_list(table["show"])}
    searches = [spec.setup for spec in shown.values() if isinstance(spec.setup.method, Algorithm)]
    units = tuple(dict.fromkeys(_unit_index(case, name) for name in _as_list(table["units"])))
    if view in TRIAL_VIEWS and not shown:
        view = "curves"
    hour = table.get("hour", 0)
    if not isinstance(hour, int) or hour < 0:
        raise InputError("The value of 'hour' must be a whole number, from 1.")
    search = searches[0] if searches else default_search
    scene = Scene(case, view, bool(table["solved"]), shown, units, search, hour)
    if requirement := _unmet_requirement(scene):
        raise InputError(f"The view {view!r} needs {requirement}.")
    return scene


def require_known_keys(table: Mapping[str, Any], known: list[str], subject: str) -> None:
    """Raise InputError for a key that is not known. The message begins with `subject`."""
    for key in table:
        if key not in known:
            raise InputError(f"{subject} cannot have {key!r}. {suggest(key, known)}")


def _change_unit(unit: Unit, changes: Mapping[str, Any]) -> Unit:
    """Return the unit with new values for its fields, or for those of its unit commitment data."""
    unit_keys = [column.name for column in UNIT_COLUMNS]
    commitment_keys = [column.name for column in COMMITMENT_COLUMNS] if unit.commitment else []
    require_known_keys(changes, unit_keys + commitment_keys, f"A change to {unit.name}")
    commitment_changes = {key: value for key, value in changes.items() if key in commitment_keys}
    unit_changes = {key: value for key, value in changes.items() if key not in commitment_keys}
    commitment = replace(unit.commitment, **commitment_changes) if unit.commitment else None
    return replace(unit, commitment=commitment, **unit_changes)


def _as_list(names: str | list[str]) -> list[str]:
    return [names] if isinstance(names, str) else names


def _unit_index(case: Case, name: str) -> int:
    names = [unit.name for unit in case.units]
    if name not in names:
        raise InputError(f"There is no unit {name!r}. {suggest(name, names)}")
    return names.index(name)


def _fact_to_show(name: str, view: View, case: Case, specs: Mapping[str, FactSpec]) -> FactSpec:
    """Return the named fact, after checking that this view of this case can show it."""
    if name not in specs:
        raise InputError(f"There is no fact {name!r} to show. {suggest(name, specs)}")
    spec, kind = specs[name], _kind_shown_by(view)
    if _kind_of(spec) is not kind:
        raise InputError(f"The view {view!r} shows {kind}, which {name!r} is not.")
    same_units = [unit.name for unit in spec.case.units] == [unit.name for unit in case.units]
    if not same_units or (spec.trials and spec.case != case):
        raise InputError(f"The fact {name!r} cannot be shown, as it is about another case.")
    return spec


def _kind_shown_by(view: View) -> _FactKind:
    if view in TRIAL_VIEWS:
        return _FactKind.TRIALS
    return _FactKind.SCHEDULE if view in SCHEDULE_VIEWS else _FactKind.DISPATCH


def _kind_of(spec: FactSpec) -> _FactKind:
    if spec.trials:
        return _FactKind.TRIALS
    return _FactKind.SCHEDULE if spec.schedule else _FactKind.DISPATCH


def _unmet_requirement(scene: Scene) -> str:
    """Describe the first thing that the scene's view needs and lacks, or return ""."""
    case, view, units = scene.case, scene.view, scene.units
    if view == "average" and case.units[units[0] if units else 0].pmax <= 0:
        return "a unit that generates"
    if view in ("trade", "net") and case.losses is not None:
        return 'a case without losses: add without = ["losses"]'
    if view in ("matrix", "loss", "unit-losses") and case.losses is None:
        return "a case with losses"
    if view in ("trade", "loss", "unit-losses") and not scene.shown_facts:
        return "a dispatch to start from: name a fact in show"
    if view == "trade" and len(units) != 2:
        return "two units: the one whose output falls, then the one whose output rises"
    if view == "merit" and not has_merit_order(case):
        return "linear costs from zero output, with no prohibited zones or losses"
    if view == "day" and scene.solved and not scene.shown_facts:
        return "a schedule: name a fact in show"
    if view in ("emissions", "front") and not case.has_emissions:
        return "a case with emission curves"
    if view == "landscape" and len(units or case.units) < 3:
        return "three units or more"
    if view not in TRIAL_VIEWS and len(scene.shown_facts) > 1:
        return "one fact to show, not several"
    return ""
