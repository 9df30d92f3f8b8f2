"""What the trials of algorithms, or of a sweep, show."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard.exports.markup import to_latex, to_markdown
from dashboard.features.compare import trials_chart as charts
from dashboard.features.compare.parameter_sweep import best_of
from dashboard.features.compare.study_tables import contest_table, trial_rows
from dashboard.labels import HANDLINGS
from dashboard.session.comparison import Comparison, StudyPlan
from dashboard.text import escape_markdown, hourly
from dashboard.widgets import findings, jobs
from dashboard.widgets.bound import tabs
from dashboard.widgets.chart import chart
from edcore.formats import to_csv
from edcore.method import Result
from edcore.trials import (
    Groups,
    PairwiseTest,
    Summary,
    cautions,
    conclusion,
    grouped,
    summarise,
    summary_table,
)

_VIEWS = {"gaps": "Gaps", "bands": "Convergence", "tests": "Rank tests"}


def show(comparison: Comparison, plan: StudyPlan, running: bool) -> None:
    view = "sweep" if plan.sweep else tabs("View", "compare.view", _VIEWS)
    proof, done = jobs.proof_of(plan.study.case), comparison.batch.finished()
    study, case = plan.study, plan.study.case
    groups = grouped(study.setups, done)
    summaries = [summarise(group, proof) for group in groups.values()]
    # Testing before the end would invite stopping at the first lucky moment.
    tests = [] if running else comparison.pairwise_tests(groups)
    with st.container(gap="xsmall"):
        progress(comparison, running)
        if groups and not running:
            verdict = (best_of if plan.sweep else conclusion)(groups, tests)
            st.markdown(f"**{escape_markdown(verdict)}**" * bool(verdict))
    optimum = f" · proven optimum {hourly(proof.cost, case)}" if proof and proof.proven else ""
    worded = [replace(own, constraints=HANDLINGS.get(own.constraints, "")) for own in summaries]
    handlings = {own.constraints for own in worded}
    shared = f" · {min(handlings).lower()}" if len(handlings) == 1 else ""
    st.caption(escape_markdown(f"{plan.title}{shared}{optimum}"))
    if not groups:
        return
    if view == "tests":
        rank_tests(tests)
    elif proof:
        _chart(plan, view, groups, summaries, proof)
    table = summary_table(worded, case)
    findings.text_table([[label, *rest] for label, _, *rest in table] if shared else table)
    for caution in cautions(summaries)[-4:]:
        st.caption(f":orange[{escape_markdown(caution)}]")
    if not running:
        exports: dict[str, tuple[str, Callable[[], str | bytes]]] = {
            "Trials (CSV)": ("trials.csv", lambda: to_csv(trial_rows(study, done))),
            "Summary (Markdown)": ("summary.md", lambda: to_markdown(table, 2)),
            "Summary (LaTeX)": ("summary.tex", lambda: to_latex(table, 2)),
        }
        findings.downloads(exports)


def _chart(
    plan: StudyPlan, view: str, groups: Groups, summaries: list[Summary], proof: Result
) -> None:
    study = plan.study
    if plan.sweep:
        by_label = {summary.label: summary for summary in summaries}
        in_order = [by_label.get(label) for label in study.setups]
        drawn = partial(charts.sweep, study.case, plan.sweep, in_order, proof, plan.first)
    else:
        drawn = partial(
            charts.bands if view == "bands" else charts.gap_boxes, study.case, groups, proof
        )
    chart(f"trials-{view}", drawn, 320, "The gap of each setting to the optimum")


def progress(comparison: Comparison, running: bool) -> None:
    done, total = len(comparison.batch.results), len(comparison.batch.calls)
    if done < total:
        st.progress(done / total, f"{done:,} of {total:,} trials{', then stopped' * (not running)}")


def rank_tests(tests: list[PairwiseTest]) -> None:
    if tests:
        findings.text_table(contest_table(tests), 290)
    else:
        st.info("Rank tests need two algorithms or more, and are made when the trials end.")
