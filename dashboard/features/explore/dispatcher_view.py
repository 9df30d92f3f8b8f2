"""The view "Be the dispatcher", in which the user sets the outputs by hand."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.analysis.optimum import optimal_outputs
from dashboard.charts.cost_curves import MAX_PANELS
from dashboard.features.explore.dispatcher import default_slack_unit, starting_outputs
from dashboard.features.explore.dispatcher_chart import (
    HandDispatch,
    dispatcher_chart,
    preview_dispatch,
)
from dashboard.session.state import current_session
from dashboard.widgets import jobs, result_display
from dashboard.widgets.bound import bound_select, bound_toggle, store_choice
from dashboard.widgets.chart import chart, outdated_by_drag
from edcore.case import Case
from edcore.report import dispatch_rows

_NO_SLACK_UNIT = -1
_MAX_STORED_OUTPUT = 2e7


def show(case: Case, controls: DeltaGenerator) -> None:
    """Draw a dot to drag for each output, with the cost and any violations of that dispatch."""
    names = dict(enumerate(unit.name for unit in case.units))
    with controls:
        slack = bound_select(
            st.selectbox,
            "Slack unit",
            "explore.slack",
            {_NO_SLACK_UNIT: "None: I will keep the balance"} | names,
            default_slack_unit(case) if len(names) > 1 else _NO_SLACK_UNIT,
            help="This unit supplies whatever the others do not, even beyond its limits.",
        )
        shown = _choose_units(case)
        show_optimum = bound_toggle("Show the optimum", "explore.reveal", False)
        st.button("Start again", on_click=store_choice, args=("explore.outputs", None))
        st.markdown("Drag each dot along its cost curve, and look for the cheapest dispatch.")
    if slack != _NO_SLACK_UNIT and slack not in shown:
        shown = (*shown, slack)
    dispatch = HandDispatch(
        case, tuple(_current_outputs(case)), None if slack == _NO_SLACK_UNIT else slack, shown
    )
    proof = jobs.proof_of(case)
    optimum = optimal_outputs(proof) if show_optimum else None

    def store_outputs(message: object) -> None:
        outputs = list(dispatch.after_drag(message).audit().dispatch)
        store_choice("explore.outputs", {"for": _limits_fingerprint(case), "outputs": outputs})

    chart(
        "dispatcher",
        partial(dispatcher_chart, dispatch, proof, optimum),
        520,
        "Each unit's cost curve, with its output",
        on_release=store_outputs,
        preview=current_session().resources.offer_preview(preview_dispatch, dispatch, proof),
    )
    with outdated_by_drag("dispatch"):
        result_display.text_table(dispatch_rows(case, dispatch.audit(), optimum))


def _choose_units(case: Case) -> tuple[int, ...]:
    """Return the indices of the units to draw. If there are many, show a list of their groups."""
    indices = range(len(case.units))
    if len(indices) <= MAX_PANELS:
        return tuple(indices)
    labels = {}
    for first in indices[::MAX_PANELS]:
        names = [unit.name for unit in case.units[first : first + MAX_PANELS]]
        labels[first] = f"{names[0]} to {names[-1]}" if len(names) > 1 else names[0]
    first = bound_select(st.selectbox, "Units shown", "explore.units", labels)
    return tuple(indices[first : first + MAX_PANELS])


def _current_outputs(case: Case) -> list[float]:
    """Return the outputs that the user last set for these limits, or else the starting outputs."""
    stored = current_session().choices.get("explore.outputs")
    if isinstance(stored, dict) and stored.get("for") == _limits_fingerprint(case):
        outputs = stored.get("outputs")
        if (
            isinstance(outputs, list)
            and len(outputs) == len(case.units)
            and all(isinstance(p, int | float) and abs(p) < _MAX_STORED_OUTPUT for p in outputs)
        ):
            return [float(p) for p in outputs]
    return starting_outputs(case)


def _limits_fingerprint(case: Case) -> list[float]:
    """Summarise the units' limits, to tell whether stored outputs were set for this case."""
    return [len(case.units), sum(unit.pmin + unit.pmax for unit in case.units)]
