"""The view "Be the dispatcher", in which the user sets the outputs by hand."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.analysis.optimum import optimal_outputs
from dashboard.charts.cost_curves import MAX_PANELS
from dashboard.features.explore.dispatcher import (
    balance_with_slack,
    default_slack_unit,
    slider_step,
    starting_outputs,
)
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets import jobs, result_display
from dashboard.widgets.bound import bind, bound_select, bound_toggle, store_choice
from dashboard.widgets.unit_charts import choose_units, unit_chart
from edcore.case import Case, check
from edcore.report import dispatch_rows

_NO_SLACK_UNIT = -1
_MAX_STORED_OUTPUT = 2e7


def show(case: Case, controls: DeltaGenerator) -> None:
    """Draw a slider for each output, with the cost and any violations of that dispatch."""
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
        show_optimum = bound_toggle("Show the optimum", "explore.reveal", False)
        st.button("Start again", on_click=store_choice, args=("explore.outputs", None))
    outputs = _current_outputs(case)
    if slack != _NO_SLACK_UNIT:
        outputs = balance_with_slack(case, outputs, slack)
    audit = check(case, outputs)
    proof = jobs.proof_of(case)
    st.markdown(
        f"### {result_display.cost_headline(case, audit, proof)}\n"
        f"{result_display.balance_line(audit)}",
        anchors=False,
    )
    with controls:
        first = (
            choose_units(case, "explore.units", with_outputs=False)
            if len(names) > MAX_PANELS
            else 0
        )
        result_display.show_violations(audit)
    with st.container(horizontal=True, gap="medium"):
        for i in list(names)[first : first + MAX_PANELS]:
            _show_slider(case, outputs, i, is_slack=i == slack)
    optimum = optimal_outputs(proof) if show_optimum else None
    unit_chart(case, first, 340, outputs, optimum, label="Yours", columns=3)
    result_display.text_table(dispatch_rows(case, audit, optimum))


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


def _show_slider(case: Case, outputs: list[float], i: int, *, is_slack: bool) -> None:
    def set_output(output: float) -> None:
        changed = [output if k == i else p for k, p in enumerate(outputs)]
        store_choice("explore.outputs", {"for": _limits_fingerprint(case), "outputs": changed})

    unit = case.units[i]
    low, high = float(unit.pmin), float(unit.pmax)
    step, decimals = slider_step(case, unit)
    label = escape_markdown(f"{unit.name[:20]} (MW)")
    if is_slack:
        label += " · slack unit"
    st.slider(
        label,
        low,
        high if high > low else low + step,
        step=step,
        format=f"%.{decimals}f",
        disabled=is_slack or high == low,
        width=245,
        **bind(f"hand.{i}.{low}.{high}", min(max(outputs[i], low), high), set_output),
    )
