"""Try it yourself: a step's case, on the page that does most with its view."""

from typing import Any

import streamlit as st

from dashboard import navigation
from dashboard.features.compare.entries import entry_of
from dashboard.features.learn.scenes import OF_SCHEDULES, OF_TRIALS, Scene
from dashboard.features.learn.schedule_facts import Scheduling
from dashboard.papers.claims import claims
from dashboard.session.state import current_session

_ON_EXPLORE = {
    "slopes": "lambda",
    "lambda": "lambda",
    "loss": "constraints",
    "unit-losses": "lambda",
    "merit": "sweep",
    "sweep": "sweep",
    "constraints": "constraints",
    "landscape": "landscape",
}


def open_in_full(scene: Scene) -> None:
    session = current_session()
    daily = [own.case for own in scene.shows.values() if scene.view == "day"]
    session.open_case(next(iter(daily), scene.case))
    page, choices = _destination(scene)
    session.choices |= choices
    if scene.view == "swarm":
        session.adopt(scene.search)
        session.start_run()
    st.switch_page(navigation.page(page))


def _destination(scene: Scene) -> tuple[str, dict[str, Any]]:
    shown, search = list(scene.shows.values()), scene.search
    if scene.view in (*OF_SCHEDULES, "emissions"):
        return _of_a_schedule(scene.view, (shown[0].schedule if shown else None) or Scheduling())
    if scene.view in OF_TRIALS:
        return "compare", {
            "compare.mode": "Algorithms",
            "compare.entries": [entry_of(own.setup.changed(evaluations=None)) for own in shown],
            "compare.trials": shown[0].trials,
            "compare.shared": {"evaluations": shown[0].setup.options.evaluations},
        }
    if shown and (claim := shown[0].claim):
        paper = claims()[claim].paper
        return "check", {"check.source": "paper", "check.paper": paper, "check.claim": claim}
    if scene.view in ("swarm", "net"):
        return "solve", {"solve.view": "net"}
    if scene.view == "matrix":
        return "system", {"system.section": "losses"}
    return "explore", {
        "explore.view": _ON_EXPLORE.get(scene.view, "dispatcher"),
        "explore.part": "factors" if scene.view == "unit-losses" else "move",
        "explore.problem": "",
        "explore.algorithm": search.method.name,
        f"explore.settings.{search.method.name}": search.non_defaults(),
    }


def _of_a_schedule(view: str, asked: Scheduling) -> tuple[str, dict[str, Any]]:
    policy = "price" if asked.price is not None else "cap" if asked.cap is not None else "free"
    if view == "day":
        own = asked._asdict() | {"policy": policy, "shape": "own", "section": "schedule"}
        return "day", {f"day.{name}": value for name, value in own.items() if value is not None}
    return "explore", {
        "explore.view": "emissions",
        "explore.emissions": policy,
        "explore.emission_cap": asked.cap,
        "explore.emission_price": asked.price,
    }
