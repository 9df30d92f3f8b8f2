"""What a lesson draws: a view of a case, read from a question's keys."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from dashboard.features.learn.facts import Enquiry
from dashboard.features.learn.figures.merit_order import has_merit_order
from edcore.case import COMMITMENT, UNIT_COLUMNS, Case, Unit
from edcore.errors import InputError
from edcore.formats import sample_names
from edcore.loading import load
from edcore.method import Algorithm
from edcore.run import Setup
from edcore.text import suggest

VIEWS = (
    *("curves", "outputs", "costs", "average", "slopes", "trade", "net", "lambda", "merit"),
    *("sweep", "constraints", "matrix", "loss", "unit-losses"),
    *("landscape", "swarm", "trials", "progress", "day", "emissions", "front"),
)
OF_TRIALS, OF_SCHEDULES = ("trials", "progress"), ("day", "front")
CASE_KEYS = ("case", "demand", "without", "change", "profile", "reserve")
SCENE_KEYS = (*CASE_KEYS, "view", "show", "units", "solved", "hour")


@dataclass(frozen=True)
class Scene:
    case: Case
    view: str
    solved: bool
    """Whether it has what the solver finds."""
    shows: Mapping[str, Enquiry]
    """The facts that it draws: trials, or one dispatch."""
    units: tuple[int, ...]
    """Those that it was asked to draw."""
    search: Setup
    """What it plays."""
    hour: int = 0
    """The hour of a day that it points to."""


def read_case(data: Mapping[str, Any], folder: Path, default: Case | None = None) -> Case:
    if default is None or "case" in data:
        with warnings.catch_warnings(action="ignore"):
            source = data["case"] if data["case"] in sample_names() else folder / data["case"]
            default = load(source, demand=data.get("demand"))
    case = default.without(**dict.fromkeys(data.get("without", ()), True))
    units = list(case.units)
    for name, fields in data.get("change", {}).items():
        units[_place(case, name)] = _changed(units[_place(case, name)], fields)
    daily = {key: data[key] for key in ("profile", "reserve") if key in data}
    case = replace(case, units=tuple(units), **daily)
    if case != default:
        case = replace(case, name=f"{len(case.units)} units, for a lesson", description="")
    return replace(
        case, demand=data.get("demand", max(daily.get("profile", ()), default=case.demand))
    )


def read_scene(
    data: Mapping[str, Any], case: Case, enquiries: Mapping[str, Enquiry], search: Setup
) -> Scene:
    """`data` has the keys `view`, `solved`, `show` and `units`."""
    if (view := data["view"]) not in VIEWS:
        raise InputError(f"There is no view {view!r}. {suggest(view, VIEWS)}")
    shows = {name: _shown(name, view, case, enquiries) for name in _names(data["show"])}
    searches = [own.setup for own in shows.values() if isinstance(own.setup.method, Algorithm)]
    units = tuple(dict.fromkeys(_place(case, name) for name in _names(data["units"])))
    if view in OF_TRIALS and not shows:
        view = "curves"
    if not isinstance(hour := data.get("hour", 0), int) or hour < 0:
        raise InputError("The value of 'hour' must be a whole number, from 1.")
    search = next(iter(searches), search)
    scene = Scene(case, view, bool(data["solved"]), shows, units, search, hour)
    if need := _lacking(scene):
        raise InputError(f"The view {view!r} needs {need}.")
    return scene


def require_known(data: Mapping[str, Any], known: list[str], what: str) -> None:
    for key in data:
        if key not in known:
            raise InputError(f"{what} cannot have {key!r}. {suggest(key, known)}")


def _changed(unit: Unit, fields: Mapping[str, Any]) -> Unit:
    ruled = [column.name for column in COMMITMENT] if unit.commitment else []
    require_known(fields, [*(own.name for own in UNIT_COLUMNS), *ruled], f"A change to {unit.name}")
    rules = {name: value for name, value in fields.items() if name in ruled}
    rest = {name: value for name, value in fields.items() if name not in ruled}
    return replace(unit, commitment=unit.commitment and replace(unit.commitment, **rules), **rest)


def _names(given: str | list[str]) -> list[str]:
    return [given] if isinstance(given, str) else given


def _place(case: Case, name: str) -> int:
    names = [unit.name for unit in case.units]
    if name not in names:
        raise InputError(f"There is no unit {name!r}. {suggest(name, names)}")
    return names.index(name)


def _shown(name: str, view: str, case: Case, enquiries: Mapping[str, Enquiry]) -> Enquiry:
    if name not in enquiries:
        raise InputError(f"There is no fact {name!r} to show. {suggest(name, enquiries)}")
    enquiry = enquiries[name]
    kind = (
        "trials" if view in OF_TRIALS else "a schedule" if view in OF_SCHEDULES else "one dispatch"
    )
    if kind != (
        "trials" if enquiry.trials else "a schedule" if enquiry.schedule else "one dispatch"
    ):
        raise InputError(f"The view {view!r} shows {kind}, which {name!r} is not.")
    alike = [unit.name for unit in enquiry.case.units] == [unit.name for unit in case.units]
    if not alike or (enquiry.trials and enquiry.case != case):
        raise InputError(f"The fact {name!r} cannot be shown, as it is about another case.")
    return enquiry


def _lacking(scene: Scene) -> str:
    case, units = scene.case, scene.units
    lossless = case.losses is None, 'a case without losses: add without = ["losses"]'
    lossy = case.losses is not None, "a case with losses"
    start = bool(scene.shows), "a dispatch to start from: name a fact in show"
    needs = {
        "average": [(case.units[units[0] if units else 0].pmax > 0, "a unit that generates")],
        "trade": [lossless, start, (len(units) == 2, "two units: the giver, then the taker")],
        "net": [lossless],
        "merit": [
            (has_merit_order(case), "straight costs from no output, with no zones or losses")
        ],
        "day": [(bool(scene.shows) or not scene.solved, "a schedule: name a fact in show")],
        "emissions": [(case.emits, "a case with emission curves")],
        "front": [(case.emits, "a case with emission curves")],
        "matrix": [lossy],
        "loss": [lossy, start],
        "unit-losses": [lossy, start],
        "landscape": [(len(units or case.units) >= 3, "three units or more")],
    }.get(scene.view, [])
    needs.append(
        (scene.view in OF_TRIALS or len(scene.shows) <= 1, "one fact to show, not several")
    )
    return next((need for met, need in needs if not met), "")
