"""A paper's printed figures beside our trials, on its own terms and on ours."""

from collections import Counter
from functools import partial

import streamlit as st

from dashboard.exports.markup import to_latex, to_markdown
from dashboard.features.compare import papers_tables as exports
from dashboard.features.compare.papers_chart import against_printed
from dashboard.features.compare.study_view import progress, rank_tests
from dashboard.features.compare.trials_chart import bands
from dashboard.papers.verdicts import KINDS, Proofs, Reproduction, beside, reasons, verdicts
from dashboard.session.comparison import Comparison, PaperPlan
from dashboard.text import escape_markdown
from dashboard.widgets import findings, jobs
from dashboard.widgets.bound import tabs
from dashboard.widgets.chart import chart
from edcore.formats import to_csv
from edcore.text import count, listed
from edcore.trials import pairwise_tests

_VIEWS = {"gaps": "Beside the printed", "bands": "Convergence", "tests": "Rank tests"}
_TERMS = {"paper": "On its terms", "auto": "On ours"}


def show(comparison: Comparison, plan: PaperPlan, running: bool) -> None:
    experiment, results = plan.experiment, comparison.batch.results.copy()
    asked = {
        own: jobs.proof_of(experiment.objective(own=own))
        for own in (experiment.terms if experiment.sample else ())
    }
    proofs = {own: proof for own, proof in asked.items() if proof and proof.proven}
    progress(comparison, running)
    made = f" · {count(plan.trials, 'trial')} of each row" * comparison.batch.complete
    st.caption(escape_markdown(plan.title + made))
    if len(proofs) < len(asked):
        st.markdown(jobs.while_waiting("Proving the optimum…"))
        return
    repeats = experiment.repeats(plan.trials)
    found = verdicts(experiment, {repeats[k]: trial for k, trial in results.items()}, proofs)
    if not found:
        return
    if comparison.batch.complete:
        st.markdown(f"**{_headline(found)}**")
    findings.text_table(beside(found))
    why = reasons(experiment, proofs)
    st.markdown(escape_markdown(" ".join(why)))
    _detail(plan, found, proofs, running)
    if not running:
        about, table = [f"{plan.title}.", *why], exports.summary_table(found)
        findings.downloads(
            {
                "Trials (CSV)": ("trials.csv", lambda: to_csv(exports.trial_rows(found))),
                "Summary (Markdown)": ("summary.md", lambda: to_markdown(table, 4, about)),
                "Summary (LaTeX)": ("summary.tex", lambda: to_latex(table, 4, about)),
            }
        )


def _headline(found: list[Reproduction]) -> str:
    said = []
    for own, terms in ((True, "On its own terms"), (False, "On ours")):
        if counts := Counter(verdict.kind for verdict in found if verdict.own == own):
            parts = [f"{counts[kind]} {kind.lower()}" for kind in KINDS if counts[kind]]
            said.append(f"{terms}: {listed(parts)}.")
    return " ".join(said)


def _detail(plan: PaperPlan, found: list[Reproduction], proofs: Proofs, running: bool) -> None:
    view, own = "gaps", True
    if plan.experiment.sample:
        with st.container(horizontal=True, horizontal_alignment="distribute"):
            view = tabs("View", "compare.view", _VIEWS)
            own = tabs("Terms", "compare.handling", _TERMS) == "paper"
    side = [verdict for verdict in found if verdict.own == own]
    groups = {verdict.row.label: verdict.trials for verdict in side}
    if view == "gaps":
        chart(
            "printed", lambda: against_printed(side), 300, "Our trials beside the printed figures"
        )
    elif own and plan.experiment.penalty is not None:
        st.info("This view needs trials that are in balance, and a penalty leaves none. See ours.")
    elif view == "bands":
        drawn = partial(bands, plan.experiment.case(own=own), groups, proofs[own])
        chart("trials-bands", drawn, 300, "The gap of each row to the optimum")
    else:
        rank_tests([] if running else pairwise_tests(groups))
