"""The view "Demand sweep", which shows the optimum across the whole range of demands."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.features.explore.demand_sweep import sweep_demands, sweep_point
from dashboard.features.explore.demand_sweep_chart import demand_sweep_chart
from dashboard.text import escape_markdown
from dashboard.widgets import jobs
from dashboard.widgets.chart import chart
from edcore.case import Case, Interval
from edcore.text import count

_MAX_LISTED_GAPS = 4


def show(case: Case, controls: DeltaGenerator) -> None:
    """Draw the view, with its explanation in the controls column."""
    explanation = (
        "The case is solved again at each demand. Drag the slider to read the optimum.\n\n"
        "The **marginal price λ** is the cost of one more MW. Its dots have the colour of the "
        "**marginal unit**, which would supply it, or are hollow when several would share it.\n\n"
        "With valve points or prohibited zones the optimal outputs can jump, so the lines between "
        "dots are only a guide."
    )
    if case.has_valve_points:
        explanation += (
            " Just below a valve point a cost can fall as output rises, so λ can be "
            "low, or even negative."
        )
    controls.markdown(explanation)
    show_chart(case)


def show_chart(case: Case, height: int = 510) -> None:
    """Solve the case at each demand and draw the chart, with any demands that cannot be met."""
    sweep = jobs.result_of(sweep_demands, case)
    if sweep is None:
        return
    feasible_demands, gaps = sweep
    batch = jobs.start_shared(sweep_point, [(case, demand) for demand in feasible_demands])
    jobs.wait_for(batch, "demands")
    if batch.complete:
        chart(
            "sweep",
            lambda: demand_sweep_chart(case, batch.ordered_results(), gaps),
            height,
            "The optimum against demand",
        )
    if gaps:
        st.markdown(escape_markdown(_describe_gaps(case, gaps)))


def _describe_gaps(case: Case, gaps: list[Interval]) -> str:
    power = case.scale.format_power
    spans = [f"{power(low)} to {power(high)} MW" for low, high in gaps[:_MAX_LISTED_GAPS]]
    if len(gaps) > _MAX_LISTED_GAPS:
        spans.append(f"and {count(len(gaps) - _MAX_LISTED_GAPS, 'more gap')}")
    return f"Prohibited zones make these demands impossible: {', '.join(spans)}."
