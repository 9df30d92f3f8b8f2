"""Be the dispatcher: set the outputs by hand."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.analysis.optimum import optimal_outputs
from dashboard.charts.cost_curves import PANELS
from dashboard.features.explore.dispatcher import (
    balanced_by,
    slider_step,
    starting_outputs,
    widest_unit,
)
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets import findings, jobs
from dashboard.widgets.bound import bind, pick, remember, switch
from dashboard.widgets.unit_charts import choose_units, unit_chart
from edcore.case import Case, check
from edcore.report import dispatch_rows

_NOBODY = -1


def show(case: Case, controls: DeltaGenerator) -> None:
    names = dict(enumerate(unit.name for unit in case.units))
    with controls:
        slack = pick(
            st.selectbox,
            "Keep the balance with",
            "explore.slack",
            {_NOBODY: "nobody: I will do it"} | names,
            widest_unit(case) if len(names) > 1 else _NOBODY,
            help="This unit makes up whatever the others leave, even beyond its limits.",
        )
        reveal = switch("Show the optimum", "explore.reveal", False)
        st.button("Start again", on_click=remember, args=("explore.outputs", None))
    outputs = _outputs(case)
    outputs = outputs if slack == _NOBODY else balanced_by(case, outputs, slack)
    audit, proof = check(case, outputs), jobs.proof_of(case)
    st.markdown(
        f"### {findings.headline(case, audit, proof)}\n{findings.balance_line(audit)}",
        anchors=False,
    )
    with controls:
        first = choose_units(case, "explore.units", everyone=False) if len(names) > PANELS else 0
        findings.show_violations(audit)
    with st.container(horizontal=True, gap="medium"):
        for i in list(names)[first : first + PANELS]:
            _slider(case, outputs, i, fixed=i == slack)
    optimum = optimal_outputs(proof) if reveal else None
    unit_chart(case, first, 340, outputs, optimum, label="Yours", columns=3)
    findings.text_table(dispatch_rows(case, audit, optimum))


def _outputs(case: Case) -> list[float]:
    """As the visitor left them, if they were set for limits like these."""
    stored = current_session().choices.get("explore.outputs")
    if isinstance(stored, dict) and stored.get("for") == _limits(case):
        kept = stored.get("outputs")
        if (
            isinstance(kept, list)
            and len(kept) == len(case.units)
            and all(isinstance(p, int | float) and abs(p) < 2e7 for p in kept)
        ):
            return [float(p) for p in kept]
    return starting_outputs(case)


def _limits(case: Case) -> list[float]:
    return [len(case.units), sum(unit.pmin + unit.pmax for unit in case.units)]


def _slider(case: Case, outputs: list[float], i: int, *, fixed: bool) -> None:
    def move(output: float) -> None:
        moved = [output if k == i else p for k, p in enumerate(outputs)]
        remember("explore.outputs", {"for": _limits(case), "outputs": moved})

    unit = case.units[i]
    low, high = float(unit.pmin), float(unit.pmax)
    step, decimals = slider_step(case, unit)
    st.slider(
        escape_markdown(f"{unit.name[:20]} (MW)") + " · keeps the balance" * fixed,
        low,
        high if high > low else low + step,
        step=step,
        format=f"%.{decimals}f",
        disabled=fixed or high == low,
        width=245,
        **bind(f"hand.{i}.{low}.{high}", min(max(outputs[i], low), high), move),
    )
