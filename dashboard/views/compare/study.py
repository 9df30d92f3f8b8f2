"""What the trials of algorithms, or of a sweep, show."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard.analysis.parameter_sweep import best_of
from dashboard.charts import trials as charts
from dashboard.exports.markup import to_latex, to_markdown
from dashboard.exports.study import contest_table, trial_rows
from dashboard.names import HANDLINGS
from dashboard.visitor.comparison import Comparison, Plan
from dashboard.widgets import findings
from dashboard.widgets.bound import tabs
from dashboard.widgets.chart import chart
from dashboard.words import hourly, literal
from edcore.files.safe_csv import to_csv
from edcore.method.result import Result
from edcore.trials import statistics
from edcore.trials.statistics import Contest, Groups, Summary
from edcore.trials.summary_rows import summary_table

_VIEWS = {"gaps": "Gaps", "bands": "Convergence", "tests": "Rank tests"}


def show(comparison: Comparison, plan: Plan, running: bool) -> None:
    view = "sweep" if plan.sweep else tabs("View", "compare.view", _VIEWS)
    proof, done = findings.awaited_proof(plan.study.case), comparison.batch.finished()
    study, case = plan.study, plan.study.case
    groups = statistics.grouped(study.setups, done)
    summaries = [statistics.summarise(group, proof) for group in groups.values()]
    # Testing before the end would invite stopping at the first lucky moment.
    tests = [] if running else comparison.contests(groups)
    with st.container(gap="xsmall"):
        progress(comparison, running)
        if groups and not running:
            verdict = (best_of if plan.sweep else statistics.verdict)(groups, tests)
            st.markdown(f"**{literal(verdict)}**" * bool(verdict))
    optimum = f" · proven optimum {hourly(proof.cost, case)}" if proof and proof.proven else ""
    worded = [replace(own, constraints=HANDLINGS.get(own.constraints, "")) for own in summaries]
    handlings = {own.constraints for own in worded}
    shared = f" · {min(handlings).lower()}" if len(handlings) == 1 else ""
    st.caption(literal(f"{plan.title}{shared}{optimum}"))
    if not groups:
        return
    if view == "tests":
        rank_tests(tests)
    elif proof:
        _chart(plan, view, groups, summaries, proof)
    table = summary_table(worded, case)
    findings.text_table([[label, *rest] for label, _, *rest in table] if shared else table)
    for caution in statistics.cautions(summaries)[-4:]:
        st.caption(f":orange[{literal(caution)}]")
    if not running:
        exports: dict[str, tuple[str, Callable[[], str | bytes]]] = {
            "Trials (CSV)": ("trials.csv", lambda: to_csv(trial_rows(study, done))),
            "Summary (Markdown)": ("summary.md", lambda: to_markdown(table, 2)),
            "Summary (LaTeX)": ("summary.tex", lambda: to_latex(table, 2)),
        }
        findings.downloads(exports)


def _chart(plan: Plan, view: str, groups: Groups, summaries: list[Summary], proof: Result) -> None:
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


def rank_tests(tests: list[Contest]) -> None:
    if tests:
        findings.text_table(contest_table(tests), 290)
    else:
        st.info("Rank tests need two algorithms or more, and are made when the trials end.")
