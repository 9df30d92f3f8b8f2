"""Emissions: what a cleaner dispatch costs, under a cap or a price."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.analysis import emissions
from dashboard.analysis.emissions import Ends
from dashboard.charts.emissions import front
from dashboard.server.background import computed
from dashboard.visitor.draft import Draft
from dashboard.visitor.state import visitor
from dashboard.widgets import findings
from dashboard.widgets.bound import remembered, tabs
from dashboard.widgets.chart import chart
from dashboard.words import hourly, literal
from edcore.case import Case
from edcore.report.schedule_rows import amount

_BY = {"cap": "A cap", "price": "A carbon price"}


def show(case: Case, controls: DeltaGenerator) -> None:
    if not case.emits:
        st.info("This case has no emission curves. Add them on System, under *Day, emissions*.")
        opened = (Draft.of_sample("emission-six"),)
        st.button("Open a case that has them", type="primary", on_click=visitor().open, args=opened)
        return
    with controls:
        by = tabs("Cut emissions with", "explore.emissions", _BY, label_visibility="visible")
        name, mass = f"explore.emission_{by}", case.emitted_in
        stored = visitor().choices.get(name)
        typed = float(stored) if isinstance(stored, int | float) and 0 <= stored <= 1e15 else None
        st.number_input(
            literal(
                f"Go to a {by} of ({f'{mass}/h' if by == 'cap' else f'{case.currency}/{mass}'})"
            ),
            0.0,
            1e15,
            format="%g",
            placeholder="or drag the slider",
            **remembered(name, typed),
        )
        st.markdown(
            "No dispatch lies below the curve. Its slope is the cost of the last cut, such as the "
            "**last tonne**: a cap's shadow price.\n\nA carbon price leads to the point where the "
            "slope equals it, so a cap and its shadow price give the same dispatch."
        )
    picture(case, by == "price", typed)


def picture(case: Case, by_price: bool, wanted: float | None, height: int = 480) -> None:
    case = emissions.one_hour(case)
    if (ends := findings.awaited(emissions.ends, case)) is None:
        return
    if not ends.apart:
        st.info(literal(f"The cheapest dispatch is also the cleanest. {_tips(case, ends)}"))
        return
    stops = emissions.prices(ends) if by_price else emissions.caps(ends)
    if wanted is not None and not by_price and wanted < ends.least:
        least = f"{amount(ends.least)} {case.emitted_in}/h"
        st.warning(literal(f"That cap is too low: the least found is {least}."))
        wanted = ends.least
    solve = emissions.at_price if by_price else emissions.at_cap
    batch = findings.follow(computed(solve, [(case, stop) for stop in stops]), "dispatches")
    start = stops[len(stops) * (1 if by_price else 2) // 3] if wanted is None else wanted
    if not batch.complete:
        return
    points = dict(zip(stops, batch.finished(), strict=True))
    if (typed := points.get(start) or findings.awaited(solve, case, start)) is None:
        return
    points = dict(sorted((points | {start: typed}).items()))
    chart("front", front(case, ends, points, by_price, start), height, "Cost against emission")
    notes = [note for note in ends.cheapest.notes if note.startswith("Taken")]
    if any(unit.zones or unit.fuels for unit in case.units):
        notes.append("With zones or fuels, the line between the dots is only a guide.")
    if not all(point.proven for point in points.values()):
        gap = hourly(max(point.cost - point.lower_bound for point in points.values()), case)
        rippled = ends.cheapest.stopped == "ripples left out"
        notes += ["Ripples were left out, and each dispatch then priced with them."] * rippled
        notes.append(f"A point may lie up to {gap} above the true curve.")
    st.caption(literal(" ".join([_tips(case, ends), *notes])))


def _tips(case: Case, ends: Ends) -> str:
    tips = {"Cheapest": ends.cheapest} | ({"Cleanest": ends.cleanest} if ends.apart else {})
    return " ".join(
        f"{name}: {hourly(own.cost, case)} and {amount(own.emission or 0)} {case.emitted_in}/h."
        for name, own in tips.items()
    )
