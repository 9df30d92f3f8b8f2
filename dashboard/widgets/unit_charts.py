"""A chart of some units' cost curves or of all units' outputs, as the user chooses."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from dashboard.charts.cost_curves import MAX_PANELS, cost_curves
from dashboard.charts.outputs import outputs_chart
from dashboard.widgets.bound import bound_select
from dashboard.widgets.chart import chart
from edcore.case import Case

ALL_OUTPUTS = -1


def choose_units(case: Case, name: str, *, with_outputs: bool = True) -> int:
    """Show a list of groups of units, and return the index of the chosen group's first unit.

    With `with_outputs`, the list also offers the outputs of all units, which returns ALL_OUTPUTS.
    """
    names = [unit.name[:12] for unit in case.units]
    groups = {
        first: names[first : first + MAX_PANELS] for first in range(0, len(names), MAX_PANELS)
    }
    prefix = "Cost curves" if with_outputs else "Units"
    options = {
        first: f"{prefix}: {group[0]} to {group[-1]}" if len(group) > 1 else f"{prefix}: {group[0]}"
        for first, group in groups.items()
    }
    if len(set(options.values())) < len(options):
        options = {first: f"{prefix}: from unit {first + 1}" for first in groups}
    if with_outputs:
        options[ALL_OUTPUTS] = "Outputs of all units"
    return bound_select(
        st.selectbox, "Units shown", name, options, label_visibility="collapsed", width=240
    )


def unit_chart(
    case: Case,
    first: int,
    height: int,
    dispatch: Sequence[float] | None = None,
    optimum: Sequence[float] | None = None,
    *,
    label: str = "Best so far",
    columns: int = MAX_PANELS,
) -> None:
    """Draw the cost curves of the group that starts at unit `first`, or all units' outputs."""
    if first == ALL_OUTPUTS:
        chart(
            "outputs",
            lambda: outputs_chart(case, dispatch, optimum, label),
            height,
            "Each unit's output",
        )
    else:
        shown = range(len(case.units))[first : first + MAX_PANELS]
        make = partial(cost_curves, case, shown, dispatch, optimum, label=label, columns=columns)
        chart("curves", make, height, "Cost curves")
