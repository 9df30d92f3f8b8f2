"""The Try it yourself button, which opens a step's case on the page that best matches its view."""

from typing import Any, NamedTuple

import streamlit as st

from dashboard import navigation
from dashboard.features.compare.entries import format_entry
from dashboard.features.learn.facts import FactSpec
from dashboard.features.learn.scenes import SCHEDULE_VIEWS, TRIAL_VIEWS, Scene, View
from dashboard.papers.claims import claims
from dashboard.session.state import current_session

_EXPLORE_VIEWS: dict[View, str] = {
    "slopes": "lambda",
    "lambda": "lambda",
    "loss": "constraints",
    "unit-losses": "lambda",
    "merit": "sweep",
    "sweep": "sweep",
    "constraints": "constraints",
    "landscape": "landscape",
}
"""The view on Explore that matches each view of a lesson."""


class _Destination(NamedTuple):
    """A page, and the choices with which to open it."""

    page: str
    choices: dict[str, Any]


def open_scene(scene: Scene) -> None:
    """Make the scene's case the current one, and switch to the page that shows it."""
    session = current_session()
    session.open_case(scene.drawn_case)
    destination = _destination(scene)
    session.choices |= destination.choices
    if scene.view == "swarm":
        session.apply_setup(scene.search)
        session.start_run()
    st.switch_page(navigation.page(destination.page))


def _destination(scene: Scene) -> _Destination:
    specs = list(scene.shown_facts.values())
    if scene.view in (*SCHEDULE_VIEWS, "emissions"):
        return _schedule_destination(scene)
    if scene.view in TRIAL_VIEWS:
        return _trials_destination(specs)
    if specs and specs[0].claim:
        claim = specs[0].claim
        paper = claims()[claim].paper
        choices = {"check.source": "paper", "check.paper": paper, "check.claim": claim}
        return _Destination("check", choices)
    if scene.view in ("swarm", "net"):
        return _Destination("solve", {"solve.view": "net"})
    if scene.view == "matrix":
        return _Destination("system", {"system.section": "losses"})
    algorithm = scene.search.method.name
    return _Destination(
        "explore",
        {
            "explore.view": _EXPLORE_VIEWS.get(scene.view, "dispatcher"),
            "explore.part": "factors" if scene.view == "unit-losses" else "move",
            "explore.problem": "",
            "explore.algorithm": algorithm,
            f"explore.settings.{algorithm}": scene.search.non_defaults(),
        },
    )


def _trials_destination(specs: list[FactSpec]) -> _Destination:
    entries = [format_entry(spec.setup.with_settings(evaluations=None)) for spec in specs]
    return _Destination(
        "compare",
        {
            "compare.mode": "Algorithms",
            "compare.entries": entries,
            "compare.trials": specs[0].trials,
            "compare.shared": {"evaluations": specs[0].setup.options.evaluations},
        },
    )


def _schedule_destination(scene: Scene) -> _Destination:
    spec = scene.schedule
    if spec.price is not None:
        policy = "price"
    elif spec.cap is not None:
        policy = "cap"
    else:
        policy = "free"
    if scene.view == "day":
        choices = {
            "day.way": spec.method,
            "day.cap": spec.cap,
            "day.price": spec.price,
            "day.solar": spec.solar,
            "day.wind": spec.wind,
            "day.policy": policy,
            "day.shape": "own",
            "day.section": "schedule",
        }
        return _Destination(
            "day", {key: value for key, value in choices.items() if value is not None}
        )
    return _Destination(
        "explore",
        {
            "explore.view": "emissions",
            "explore.emissions": policy,
            "explore.emission_cap": spec.cap,
            "explore.emission_price": spec.price,
        },
    )
