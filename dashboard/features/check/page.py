"""The Check page: whether a user's or a paper's dispatch is feasible, and how near optimal."""

import streamlit as st

from dashboard.analysis.optimum import optimal_outputs
from dashboard.charts.outputs import outputs_chart
from dashboard.features.check.dispatch_file import read_dispatch_text
from dashboard.papers.claims import Claim, claims
from dashboard.session.state import current_session
from dashboard.text import balance_line, escape_markdown
from dashboard.widgets import jobs, result_display
from dashboard.widgets.bound import (
    bound_number,
    bound_select,
    bound_tabs,
    bound_text,
    bound_toggle,
    store_choice,
)
from dashboard.widgets.case_picker import case_controls, case_or_show_errors, share_button
from dashboard.widgets.chart import chart
from dashboard.widgets.layout import controls_and_results, is_projector_on
from edcore.case import Case
from edcore.errors import InputError
from edcore.formats import sample
from edcore.limits import MAX_MW
from edcore.method import Result
from edcore.report import RoundedAudit, check_rounded, dispatch_rows, split_outputs
from edcore.text import count, fixed


def show() -> None:
    """Draw the page."""
    controls, main = controls_and_results(30)
    with controls:
        source = bound_tabs(
            "Dispatch",
            "check.source",
            {"mine": "My dispatch", "paper": "From a paper"},
            width="stretch",
        )
    if source == "mine":
        with controls:
            text, tolerance = _choose_user_dispatch()
        with main:
            _show_user_dispatch(text, tolerance)
    else:
        with controls:
            claim, case = _choose_claim()
        with main:
            _show_claim(claim, case)


def _choose_user_dispatch() -> tuple[str, float | None]:
    """Draw the controls for the user's dispatch, and return its text and the tolerance in MW.

    The tolerance is None if it is to follow from the digits given.
    """
    case_controls()
    text = bound_text(
        st.text_area,
        f"Outputs in MW, for {count(len(current_session().draft.unit_labels), 'unit')}",
        "check.outputs",
        height=130,
        placeholder="447.5, 173.3, 263.5, …",
        help="Give the outputs in the units' order, as a row or a column, or give each after its "
        "unit's name. You can also paste the dispatch CSV that Solve saves.",
    )
    with st.container(horizontal=True, gap="xsmall"):
        st.button("Check", type="primary", width="stretch")
        record = current_session().current_run
        if record and record.result:
            decimals = record.case.scale.power_decimals(4)
            last_run = ", ".join(f"{p:.{decimals}f}" for p in record.result.dispatch)
            st.button("Use the last run", on_click=store_choice, args=("check.outputs", last_run))
    st.file_uploader("Or a dispatch file", key="check-file", on_change=_copy_file_to_text_box)
    if bound_toggle(
        "Allow for rounding",
        "check.digits",
        True,
        help="Each output may be wrong by half its last digit. Whole numbers are taken as exact.",
    ):
        return text, None
    default = 10 * current_session().scale.binding_tolerance
    return text, bound_number(
        st.number_input, "Tolerance (MW)", "check.tolerance", default, 0.0, MAX_MW, format="%g"
    )


def _copy_file_to_text_box() -> None:
    """Copy an uploaded dispatch into the text box, where it can be seen and corrected."""
    if file := st.session_state.get("check-file"):
        with current_session().report_errors():
            store_choice("check.outputs", read_dispatch_text(file.getvalue()))


def _show_user_dispatch(text: str, tolerance: float | None) -> None:
    case = case_or_show_errors()
    if case is None:
        return
    proof = jobs.proof_of(case)
    if not text.strip():
        where = ", under **Controls**," if is_projector_on() else ""
        st.info(
            f"Type or paste an output for each unit{where} to get the dispatch's true cost, its "
            "violations, and its gap to the optimum."
        )
        chart("outputs", lambda: outputs_chart(case), 400, "Each unit's allowed outputs")
        return
    try:
        checked = check_rounded(case, split_outputs(text, case), tolerance)
    except InputError as error:
        st.error(escape_markdown(str(error)))
        return
    _show_verdict(case, checked, proof)
    _show_outputs(case, checked, proof, 330)


def _choose_claim() -> tuple[Claim, Case]:
    """Draw the controls for a paper's dispatch, and return it with the case to check it on."""
    papers = sorted({claim.paper for claim in claims().values()})
    paper = bound_select(
        st.selectbox,
        "Paper",
        "check.paper",
        papers,
        "Rabii et al. 2011",
        help="Prakash and Sedani are not listed, because they report costs but no dispatch.",
    )
    labels = {
        key: f"Table {claim.table}: {sample(claim.sample).name}"
        for key, claim in claims().items()
        if claim.paper == paper
    }
    claim = claims()[bound_select(st.radio, "Dispatch", "check.claim", labels)]
    readings = claim.b00_readings
    b00 = None
    if readings:
        options = dict(enumerate(readings))
        meaning = (
            "B00 is the constant term of the loss formula. Papers report it with and without its "
            "100 MVA base, and their values differ by a factor of ten."
        )
        index = bound_select(st.radio, "Read B00 as", "check.b00", options, help=meaning)
        b00 = readings[options[index]]
    share_button(with_case=False)
    return claim, claim.case(b00)


def _show_claim(claim: Claim, case: Case) -> None:
    """Draw a paper's reported cost beside the recomputed one, and check its dispatch."""
    proof = jobs.proof_of(case)
    checked = check_rounded(case, claim.outputs.split())
    audit = checked.audit
    with st.container(horizontal=True):
        st.metric(f"Reported cost of {claim.method}", escape_markdown(f"{claim.reported_cost} $/h"))
        st.metric("Recomputed from its outputs", escape_markdown(f"{fixed(audit.cost)} $/h"))
        st.metric(
            "Proven optimum",
            escape_markdown(f"{fixed(proof.cost)} $/h") if proof and proof.proven else "…",
        )
    st.markdown(escape_markdown(" ".join(claim.findings(checked, proof))))
    _show_verdict(case, checked, proof)
    _show_outputs(case, checked, proof, 290)


def _show_verdict(case: Case, checked: RoundedAudit, proof: Result | None) -> None:
    audit = checked.audit
    st.container(key="check-verdict").markdown(
        f"## {result_display.cost_headline(case, audit, proof, checked.cost_rounding)}",
        anchors=False,
    )
    feasible = "Feasible. " if audit.feasible else ""
    st.caption(escape_markdown(f"{feasible}{balance_line(audit, 4)}. {checked.tolerance_note}"))
    result_display.show_violations(audit)


def _show_outputs(case: Case, checked: RoundedAudit, proof: Result | None, height: int) -> None:
    optimum = optimal_outputs(proof)
    chart(
        "outputs",
        lambda: outputs_chart(case, checked.audit.dispatch, optimum, "This dispatch"),
        height,
        "Each unit's output",
    )
    result_display.text_table(dispatch_rows(case, checked.audit, optimum))
