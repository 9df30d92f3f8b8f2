"""The player, which replays searches on every page that shows one. frontend/player draws it."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any, TypedDict

from dashboard.analysis.recording import Chunk, Recorder
from dashboard.charts.plotly_js import PLOTLY_URL
from dashboard.charts.style import PALETTE, Figure
from dashboard.server.recorders import Recording
from dashboard.server.workers import Job
from dashboard.session.state import current_session, make_tab_open_check
from dashboard.widgets import jobs
from dashboard.widgets.component import Component
from edcore.case import Case
from edcore.method import Result
from edcore.report import reference_cost

_PLAYER = Component("player/player")
_CHOICES = ("view", "pace", "chart", "against", "units", "pair")
"""The player's controls whose values are saved. frontend/player/choices.js describes them."""


class ContourSpec(TypedDict):
    """A contour plot over two units' outputs, on which the player draws the population."""

    picture: str
    """The name from `SessionResources.offer_picture`."""
    label: str
    about: str
    """The caption."""
    units: Sequence[int]
    """The indices in a dispatch of the units on the x and y axes."""
    columns: Sequence[int]
    """Their indices among the units whose positions are recorded in fine detail."""
    limits: Sequence[tuple[float, float]]
    """Their minimum and maximum outputs."""


class CostFormat(TypedDict):
    """How the player writes costs, and what it compares them with."""

    standard: dict[str, Any] | None
    """The reference cost that gaps are measured from, or None until it is known."""
    currency: str
    unit: str
    """The unit of cost, such as $/h."""
    powerUnit: str
    decimals: int


class RunDisplay(TypedDict, total=False):
    """What the player shows of a run besides its frames."""

    label: str
    about: str
    """The sentence under the headline."""
    hint: str
    """A second line of text."""
    ending: str
    """Replaces `about` at the last frame."""
    advice: str
    """Replaces `hint` at the last frame."""
    headline: str
    """The headline at the last frame."""
    stepHeadlines: Sequence[str]
    """For a lambda iteration, the headline of each iteration, which has no cost to show."""
    lambdaChart: Figure
    """For a lambda iteration, the chart that takes the place of the convergence chart."""
    optimum: Sequence[float] | None
    dispatch: Sequence[str | Sequence[Sequence[str]]]
    """The paragraphs and tables of the Dispatch view."""
    seeds: dict[str, Any] | None
    """The convergence bands of its trials with other seeds."""
    steps: str
    """What its iterations are called on the chart's axis."""
    length: int | None
    """Its number of iterations, if it has not been run yet."""
    isStart: bool
    """Whether it is only the random start of a run. The controls that need a run are hidden."""
    listed: bool
    """Whether it is in the list of runs."""
    pinned: bool
    busy: bool
    """Whether its trials are being computed."""
    plays: bool
    """Whether it has a population to animate. Otherwise it is shown at its last frame."""
    replays: bool
    """Whether Run can play it again without the server."""


def cost_format_for(case: Case, proof: Result | None) -> CostFormat:
    """Return the format of a case's costs, with its optimum or lower bound as the reference."""
    reference = None
    if proof:
        reference = cost_reference(
            reference_cost(proof), case.scale.cost_tolerance, proven=proof.proven
        )
    return CostFormat(
        standard=reference,
        currency=case.currency,
        unit=f"{case.currency}/h",
        powerUnit="MW",
        decimals=case.scale.cost_decimals(),
    )


def cost_reference(
    cost: float, precision: float, *, proven: bool = True, name: str = "the proven optimum"
) -> dict[str, Any]:
    """Return a reference to measure gaps from. A gap within `precision` counts as zero."""
    return {"cost": cost, "precision": precision, "proven": proven, "name": name}


def run_entry(job: Job[Chunk], colour: str, display: RunDisplay) -> dict[str, Any]:
    """Return a run as the player takes it, and let the browser fetch its recording."""
    return {"id": current_session().resources.offer_recording(job), "colour": colour, **display}


def start_recording(
    make_recorder: Callable[..., Recorder], *arguments: Hashable, all_frames: bool = True
) -> Recording:
    """Start the recording that a page shows before Run is pressed, replacing any earlier one.

    Unless `all_frames`, only its first frame is recorded.
    """
    recording = Recording(
        partial(make_recorder, *arguments), make_tab_open_check(), all_frames=all_frames
    )
    return jobs.start_private("recording", recording)


def player(
    runs: Sequence[dict[str, Any]],
    playing: Sequence[str],
    cost_format: CostFormat,
    maps: Sequence[ContourSpec],
    on_action: Callable[[str, str], None],
    *,
    above: float,
    lanes: str | None = None,
    backdrops: dict[str, Figure] | None = None,
    cue: str = "",
    title: str = "",
    verdict: str = "",
    caveat: str = "",
    against: str = "iteration",
) -> None:
    """Show the player.

    Args:
        runs: The runs, each from `run_entry`.
        playing: The id of the current run, and of any run that plays beside it.
        cost_format: How to write costs.
        maps: The contour plots on offer.
        on_action: Called with an action, such as "run" or "stop", and the id of a run.
        above: The height in rem of what is above the player, which fills the rest of the screen.
        lanes: The name of the picture of the units' curves. Without it, the only view is a
            contour plot.
        backdrops: The empty convergence charts. Without them, no such chart is shown.
        cue: A token. Whenever it is new, the current run plays from its start.
        title: The heading of the list of runs.
        verdict: A summary of the trials, which replaces the run's hint.
        caveat: Why the runs should be compared with care, which is shown below their list.
        against: The convergence chart's horizontal axis, until the user chooses one.
    """
    session = current_session()
    # With only one view, only the speed is saved: the page may use the other names itself.
    saved_names = ("pace",) if lanes is None else _CHOICES
    choice_keys = {name: f"{session.page}.{name}" for name in saved_names}

    def on_message(message: dict[str, Any]) -> None:
        choices = message["choices"]
        session.choices |= {
            key: choices[name] for name, key in choice_keys.items() if name in choices
        }
        on_action(message["action"], message["run"])

    context = {
        "lanes": lanes,
        "maps": maps,
        "backdrops": backdrops,
        "against": against,
        "palette": PALETTE,
    }
    data = {
        "key": session.resources.key,
        "plotly": PLOTLY_URL,
        "runs": runs,
        "playing": playing,
        "context": {**context, **cost_format},
        "cue": cue,
        "title": title,
        "verdict": verdict,
        "caveat": caveat,
        "above": above,
        "choices": {
            name: session.choices[key]
            for name, key in choice_keys.items()
            if key in session.choices
        },
    }
    _PLAYER(f"player-{session.page}", data, on_message)
