"""The plans side by side, and the one that is chosen in full."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.features.day import controls, manual_commitment, plans
from dashboard.features.day import downloads as exports
from dashboard.features.day.captions import score, totals
from dashboard.features.day.loads import Load
from dashboard.features.day.plans import Plan, Terms
from dashboard.features.day.schedule_chart import day_chart
from dashboard.session.draft import Draft
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets import findings, jobs
from dashboard.widgets.bound import chosen, pick
from dashboard.widgets.chart import chart
from edcore.case import Case
from edcore.formats import case_file
from edcore.scheduling import hour_rows, output_rows

_LONGER = 60.0
_HOW = {
    "best": "",
    "hourly": "Each hour is solved at least cost given the last, blind to the next.",
    "priority": "Units are started in order of their cost per MWh at full output, until demand "
    "and reserve are covered, and kept on for their minimum times. The outputs are then optimised.",
    "hand": "",
}


def show(load: Load, side: DeltaGenerator, bar: DeltaGenerator, *, tables: bool) -> None:
    case, scratch = load.case, current_session().widget_state
    seconds = _LONGER if scratch.get("day.longer") == case else Terms().seconds
    free = _awaited(plans.best, case, Terms(seconds=seconds))
    with side:
        terms = controls.terms(case, free, seconds)
    way = chosen("day.way", _ways(case))
    listed = manual_commitment.starting_point(case, terms or Terms()) if way == "hand" else None
    on = manual_commitment.commitment(case, listed) if listed else None
    made = _made(case, terms, free, on) if terms and free else {}
    made = {name: own.under(load) for name, own in made.items()}
    _scoreboard(case, made, terms or Terms())
    plan, best = made.get(way), made.get("best")
    if way == "hand":
        manual_commitment.show(case, on, listed, best)
    with st.container(gap="xsmall"):
        if plan and plan.faults:
            more = [f"…and {len(plan.faults) - 2} more."] * (len(plan.faults) > 2)
            if plan.stuck and (load.solar or load.wind):
                more.append("That demand is what is left after wind and solar power.")
            say = st.error if way == "best" else st.warning
            say("  \n".join(map(escape_markdown, [*plan.faults[:2], *more])))
    if tables:
        _tables(case, plan)
    else:
        drawn = partial(day_chart, load, plan, on=on, waiting="" if plan else _solving())
        height = 250 if on else 405 if plan and plan.faults else 470
        height -= 55 * (not on and current_session().choices.get("projector") is True)
        chart("day", drawn, height, "The outputs and the price in each hour")
    if plan and terms:
        with side:
            _remarks(load, plan, terms, way)
    if seconds < _LONGER and any(own.timed_out for own in made.values()):
        longer = {"day.longer": case}
        side.button(f"Keep trying for {_LONGER:g} s", on_click=scratch.update, args=(longer,))
    with bar.popover("Download", icon=":material/download:", disabled=not (plan and plan.whole)):
        if plan and plan.whole and terms:
            _downloads(load, terms, made, way)


def _awaited(function: Callable[..., Plan], case: Case, terms: Terms, *more: Any) -> Plan | None:
    batch = jobs.shared(function, [(case, terms, *more)], slow=terms.seconds == _LONGER)
    with st.bottom:
        return batch.results[0] if jobs.wait_for(batch) else None


def _made(case: Case, terms: Terms, free: Plan, on: plans.On | None) -> dict[str, Plan]:
    """One at a time, so that a visitor never has more than one worker."""
    uncapped = plans.uncapped(free, terms)
    calls: dict[str, tuple[Any, ...]] = {"best": (plans.best,), "hand": (plans.best, on)}
    calls |= {"priority": (plans.by_priority,), "hourly": (plans.hour_by_hour, uncapped)}
    wanted = [way for way in calls if way in _ways(case) and (on or way != "hand")]
    made = {}
    for way in wanted:
        function, *more = calls[way]
        if (plan := _awaited(function, case, terms, *more)) is None:
            break
        made[way] = plan
    return made


def _solving() -> str:
    return jobs.while_waiting("Solving…")


def _ways(case: Case) -> list[str]:
    return [way for way in exports.WAYS if case.commits or way != "priority"]


def _scoreboard(case: Case, made: dict[str, Plan], terms: Terms) -> None:
    captions = []
    for way in _ways(case):
        if plan := made.get(way):
            cost, standing = score(case, plan, terms, None if way == "best" else made["best"])
            captions.append(f"**{escape_markdown(cost)}**  \n{escape_markdown(standing)}")
        else:
            waiting = f"{_solving()}  \n&nbsp;"
            captions.append("Switch units  \non and off" if way == "hand" else waiting)
    with st.container(key="scoreboard"):
        pick(
            st.radio,
            "Show the schedule made by",
            "day.way",
            {way: exports.WAYS[way] for way in _ways(case)},
            captions=captions,
            horizontal=True,
            label_visibility="collapsed",
        )


def _tables(case: Case, plan: Plan | None) -> None:
    if plan and (found := plan.found):
        findings.text_table(hour_rows(case, found, plan.reasons), 250, last_width=340)
        findings.text_table(output_rows(case, found), 250)


def _remarks(load: Load, plan: Plan, terms: Terms, way: str) -> None:
    st.markdown(escape_markdown(totals(load, plan, terms)))
    said = [_HOW[way]]
    if way == "hourly" and terms.cap is not None:
        said.append("Each cuts its emission by the same percentage.")
    if way != "best" and load.case.rippled:
        said.append("The outputs are chosen without the ripples, and priced with them.")
    if plan.found and (way == "best" or plan.timed_out):
        said += plan.found.notes
    if load.solar or load.wind:
        said.append("For wind and sun, hour 1 is taken to follow midnight.")
    st.caption(escape_markdown(" ".join(filter(None, said))))
    units = load.case.units
    if not (load.case.emits or any(u.commitment or u.ramp_up or u.ramp_down for u in units)):
        st.caption("No ramp limits or starts link these units' hours. For a day that has them:")
        with st.container(horizontal=True, gap="xsmall"):
            for label, name in (("Ramps", "day-ten"), ("Starts", "commit-ten")):
                st.button(label, on_click=current_session().open, args=(Draft.of_sample(name),))


def _downloads(load: Load, terms: Terms, made: dict[str, Plan], way: str) -> None:
    if load.solar or load.wind:
        st.caption("The case file's demands are what wind and solar power leave.")
    findings.downloads(
        {
            "Schedule (CSV)": ("schedule.csv", lambda: exports.table(load, made[way])),
            "Report (HTML)": ("schedule.html", lambda: exports.report(load, terms, made, way)),
            "This day as a case file": ("case.json", lambda: case_file.dumps(load.case)),
        }
    )
