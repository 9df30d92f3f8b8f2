"""The cost curves of some of the units, or the outputs of all, as the visitor chooses."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from dashboard.charts.cost_curves import PANELS, cost_curves
from dashboard.charts.outputs import outputs
from dashboard.widgets.bound import pick
from dashboard.widgets.chart import chart
from edcore.case import Case

ALL_OUTPUTS = -1


def choose_units(case: Case, name: str, *, everyone: bool = True) -> int:
    """The first unit to draw, or ALL_OUTPUTS."""
    names = [unit.name[:12] for unit in case.units]
    groups = {first: names[first : first + PANELS] for first in range(0, len(names), PANELS)}
    what = "Cost curves" if everyone else "Units"
    options = {
        first: f"{what}: {own[0]}" + f" to {own[-1]}" * (len(own) > 1)
        for first, own in groups.items()
    }
    if len(set(options.values())) < len(options):
        options = {first: f"{what}: from unit {first + 1}" for first in groups}
    if everyone:
        options[ALL_OUTPUTS] = "Outputs of all units"
    return pick(st.selectbox, "Units shown", name, options, label_visibility="collapsed", width=240)


def unit_chart(
    case: Case,
    first: int,
    height: int,
    dispatch: Sequence[float] | None = None,
    optimum: Sequence[float] | None = None,
    *,
    label: str = "Best so far",
    columns: int = PANELS,
) -> None:
    if first == ALL_OUTPUTS:
        chart(
            "outputs", lambda: outputs(case, dispatch, optimum, label), height, "Each unit's output"
        )
    else:
        shown = range(len(case.units))[first : first + PANELS]
        drawn = partial(cost_curves, case, shown, dispatch, optimum, label=label, columns=columns)
        chart("curves", drawn, height, "Cost curves")
