"""Demand sweep: the optimum across the whole range."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.features.explore.demand_sweep import demands, sweep_point
from dashboard.features.explore.demand_sweep_chart import demand_sweep
from dashboard.text import escape_markdown
from dashboard.widgets import jobs
from dashboard.widgets.chart import chart
from edcore.case import Case
from edcore.text import count


def show(case: Case, controls: DeltaGenerator) -> None:
    controls.markdown(
        "The optimum is solved afresh at each demand. Drag the slider to read it off.\n\n"
        "The **marginal cost** is the price of one more MW. Its dots have the colour of the "
        "**marginal unit**, which would supply it, or are hollow when several would share it.\n\n"
        "With ripples or zones the best outputs jump about, and the lines between dots are only "
        "a guide."
        + " Just below a valve point a cost can fall as output rises, so the marginal cost can "
        "be low, or even negative." * case.rippled
    )
    picture(case)


def picture(case: Case, height: int = 510) -> None:
    if (planned := jobs.result_of(demands, case)) is None:
        return
    wanted, gaps = planned
    calls = [(case, demand) for demand in wanted]
    batch = jobs.shared(sweep_point, calls)
    jobs.wait_for(batch, "demands")
    if batch.complete:
        chart(
            "sweep",
            lambda: demand_sweep(case, batch.finished(), gaps),
            height,
            "The optimum against demand",
        )
    if gaps:
        shown = case.scale.power
        spans = ", ".join(f"{shown(low)} to {shown(high)} MW" for low, high in gaps[:4])
        more = f", and {count(len(gaps) - 4, 'more gap')}" if len(gaps) > 4 else ""
        st.markdown(escape_markdown(f"Zones make these demands impossible: {spans}{more}."))
