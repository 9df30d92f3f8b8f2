"""The player, which every page that shows a search uses. frontend/player draws what it is told."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any, TypedDict

from dashboard.analysis.recording import Chunk, Recorder
from dashboard.charts.plotly_js import PLOTLY_URL
from dashboard.charts.style import PALETTE, Figure
from dashboard.server.recorders import Recording
from dashboard.server.workers import Job
from dashboard.session.state import current_session, tab_is_open
from dashboard.widgets import jobs
from dashboard.widgets.component import Component
from edcore.case import Case
from edcore.method import Result
from edcore.report import reference_cost

_PLAYER = Component("player/player")
_CHOICES = ("view", "pace", "chart", "against", "units", "pair")


class Map(TypedDict):
    picture: str
    label: str
    about: str
    units: Sequence[int]
    """Across and up: their places in a dispatch."""
    columns: Sequence[int]
    """Their places among the mapped units."""
    limits: Sequence[tuple[float, float]]


class Measure(TypedDict):
    """How costs are put into words."""

    standard: dict[str, Any] | None
    currency: str
    unit: str
    powerUnit: str
    decimals: int


class Shown(TypedDict, total=False):
    """What is said of a run, beyond its frames."""

    label: str
    about: str
    hint: str
    ending: str
    advice: str
    """These two take the place of those two at its last frame."""
    headline: str
    """Of the last frame."""
    optimum: Sequence[float] | None
    dispatch: Sequence[str | Sequence[Sequence[str]]]
    """Paragraphs and tables."""
    seeds: dict[str, Any] | None
    steps: str
    """What its iterations are called."""
    length: int | None
    """Its iterations, if it is yet to be run."""
    listed: bool
    """False for a start that is yet to be run."""
    pinned: bool
    busy: bool
    """Whether its seeds are being worked out."""
    plays: bool
    """Whether it has a population to watch, or is shown at its end."""
    replays: bool
    """Whether Run can play it again without the server."""


def measure_of(case: Case, proof: Result | None) -> Measure:
    money, scale = case.currency, case.scale
    standard = standard_of(reference_cost(proof), scale.tie, proven=proof.proven) if proof else None
    return Measure(
        standard=standard,
        currency=money,
        unit=f"{money}/h",
        powerUnit="MW",
        decimals=scale.cost_decimals(),
    )


def standard_of(
    cost: float, precision: float, *, proven: bool = True, name: str = "the proven optimum"
) -> dict[str, Any]:
    return {"cost": cost, "precision": precision, "proven": proven, "name": name}


def run_entry(work: Job[Chunk], colour: str, shown: Shown) -> dict[str, Any]:
    return {"id": current_session().resources.offer_recording(work), "colour": colour, **shown}


def recorded(
    camera: Callable[..., Recorder], *arguments: Hashable, whole: bool = True
) -> Recording:
    """Start the one recording that a page shows unasked, or its first frame, in place of the last."""
    recording = Recording(partial(camera, *arguments), tab_is_open(), whole=whole)
    return jobs.private("recording", recording)


def player(
    runs: Sequence[dict[str, Any]],
    playing: Sequence[str],
    measure: Measure,
    maps: Sequence[Map],
    act: Callable[[str, str], None],
    *,
    above: float,
    lanes: str | None = None,
    backdrops: dict[str, Figure] | None = None,
    cue: str = "",
    title: str = "",
    verdict: str = "",
) -> None:
    """`act` is given an action and a run's id. The player fills the screen but for `above` rem."""
    session = current_session()
    names = {name: f"{session.page}.{name}" for name in _CHOICES}
    if lanes is None:  # It has one view, and its page may have a choice by the same name.
        names = {"pace": names["pace"]}

    def receive(message: dict[str, Any]) -> None:
        chosen = message["choices"]
        session.choices |= {
            stored: chosen[name] for name, stored in names.items() if name in chosen
        }
        act(message["action"], message["run"])

    stage = {"lanes": lanes, "maps": maps, "backdrops": backdrops, "palette": PALETTE, **measure}
    data = {
        "key": session.resources.key,
        "plotly": PLOTLY_URL,
        "runs": runs,
        "playing": playing,
        "stage": stage,
        "cue": cue,
        "title": title,
        "verdict": verdict,
        "above": above,
        "choices": {
            name: session.choices[own] for name, own in names.items() if own in session.choices
        },
    }
    _PLAYER(f"player-{session.page}", data, receive)
