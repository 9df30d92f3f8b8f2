"""Check: is this dispatch, mine or a paper's, feasible, and how far from optimal?"""

import streamlit as st

from dashboard.analysis.optimum import optimal_outputs
from dashboard.charts.outputs import outputs
from dashboard.features.check.dispatch_file import dispatch_text
from dashboard.papers.claims import Claim, claims
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets import findings, jobs
from dashboard.widgets.bound import amount, pick, remember, switch, tabs, typed_text
from dashboard.widgets.case_picker import case_controls, share_button, usable_case
from dashboard.widgets.chart import chart
from dashboard.widgets.layout import controls_and_results
from edcore.case import Case
from edcore.errors import InputError
from edcore.formats import sample
from edcore.limits import MAX_MW
from edcore.method import Result
from edcore.report import RoundedAudit, check_rounded, dispatch_rows, split_outputs
from edcore.text import count, fixed


def show() -> None:
    controls, stage = controls_and_results(30)
    with controls:
        source = tabs(
            "Dispatch",
            "check.source",
            {"mine": "My dispatch", "paper": "From a paper"},
            width="stretch",
        )
    if source == "mine":
        with controls:
            text, tolerance = _own_controls()
        with stage:
            _own(text, tolerance)
    else:
        with controls:
            claim, case = _claim_controls()
        with stage:
            _claimed(claim, case)


def _own_controls() -> tuple[str, float | None]:
    case_controls()
    text = typed_text(
        st.text_area,
        f"Outputs in MW, for {count(len(current_session().draft.labels), 'unit')}",
        "check.outputs",
        height=130,
        placeholder="447.5, 173.3, 263.5, …",
        help="In the units' order: a row, a column, or each after its unit's name. Or the "
        "dispatch CSV that Solve saves.",
    )
    with st.container(horizontal=True, gap="xsmall"):
        st.button("Check", type="primary", width="stretch")
        attempt = current_session().current_run
        if attempt and attempt.result:
            decimals = attempt.case.scale.power_decimals(4)
            last = ", ".join(f"{p:.{decimals}f}" for p in attempt.result.dispatch)
            st.button("Use the last run", on_click=remember, args=("check.outputs", last))
    st.file_uploader("Or a dispatch file", key="check-file", on_change=_take_the_file)
    if switch(
        "Tolerance from the digits given",
        "check.digits",
        True,
        help="Each output may be off by half its last digit. Whole numbers are taken as exact.",
    ):
        return text, None
    usual = 10 * current_session().scale.near
    return text, amount(
        st.number_input, "Tolerance (MW)", "check.tolerance", usual, 0.0, MAX_MW, format="%g"
    )


def _take_the_file() -> None:
    """Into the box, where it can be seen and corrected."""
    if file := st.session_state.get("check-file"):
        with current_session().reporting():
            remember("check.outputs", dispatch_text(file.getvalue()))


def _own(text: str, tolerance: float | None) -> None:
    if (case := usable_case()) is None:
        return
    proof = jobs.proof_of(case)
    try:
        checked = (
            check_rounded(case, split_outputs(text, case), tolerance) if text.strip() else None
        )
    except InputError as error:
        st.error(escape_markdown(str(error)))
        return
    if checked:
        _verdict(case, checked, proof)
        _detail(case, checked, proof, 330)
    else:
        st.info(
            "Type or paste an output for each unit to get its true cost, what it breaks, and "
            "its gap."
        )
        chart("outputs", lambda: outputs(case), 400, "Each unit's allowed outputs")


def _claim_controls() -> tuple[Claim, Case]:
    papers = sorted({claim.paper for claim in claims().values()})
    paper = pick(
        st.selectbox,
        "Paper",
        "check.paper",
        papers,
        "Rabii et al. 2011",
        help="Prakash and Sedani print costs but no dispatch.",
    )
    own = {
        key: f"Table {c.table}: {sample(c.sample).name}"
        for key, c in claims().items()
        if c.paper == paper
    }
    claim = claims()[pick(st.radio, "Dispatch", "check.claim", own)]
    readings, b00 = claim.b00_readings, None
    if readings:
        options = dict(enumerate(readings))
        meaning = (
            "The constant loss. Papers print it with and without its 100 MVA base, and a zero "
            "more or less."
        )
        b00 = readings[options[pick(st.radio, "Read B00 as", "check.b00", options, help=meaning)]]
    share_button(with_case=False)
    return claim, claim.case(b00)


def _claimed(claim: Claim, case: Case) -> None:
    proof = jobs.proof_of(case)
    checked = check_rounded(case, claim.outputs.split())
    audit = checked.audit
    with st.container(horizontal=True):
        st.metric(f"Printed cost of {claim.method}", escape_markdown(f"{claim.printed_cost} $/h"))
        st.metric("Recomputed from its outputs", escape_markdown(f"{fixed(audit.cost)} $/h"))
        st.metric(
            "Proven optimum",
            escape_markdown(f"{fixed(proof.cost)} $/h") if proof and proof.proven else "…",
        )
    st.markdown(escape_markdown(" ".join(claim.findings(checked, proof))))
    _verdict(case, checked, proof)
    _detail(case, checked, proof, 290)


def _verdict(case: Case, checked: RoundedAudit, proof: Result | None) -> None:
    audit = checked.audit
    st.markdown(
        f"#### {findings.headline(case, audit, proof, checked.cost_rounding)}", anchors=False
    )
    state = "Feasible. " if audit.feasible else ""
    st.caption(escape_markdown(f"{state}{findings.balance_line(audit, 4)}. {checked.allowance}"))
    findings.show_violations(audit)


def _detail(case: Case, checked: RoundedAudit, proof: Result | None, height: int) -> None:
    optimum = optimal_outputs(proof)
    chart(
        "outputs",
        lambda: outputs(case, checked.audit.dispatch, optimum, "This dispatch"),
        height,
        "Each unit's output",
    )
    findings.text_table(dispatch_rows(case, checked.audit, optimum))
