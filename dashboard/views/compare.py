"""Compare: which algorithm or setting is better, and is the difference real?"""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from dashboard.analysis.parameter_sweep import best_of
from dashboard.charts import trials as charts
from dashboard.exports.markup import to_latex, to_markdown
from dashboard.exports.study import contest_table, trial_rows
from dashboard.names import HANDLINGS
from dashboard.server import background
from dashboard.server.workers import POOL, Batch
from dashboard.visitor.comparison import Comparison, Plan
from dashboard.visitor.state import Visitor, tab_is_open, visitor
from dashboard.widgets import findings, study_forms
from dashboard.widgets.bound import tabs
from dashboard.widgets.case_picker import usable_case
from dashboard.widgets.chart import chart
from dashboard.widgets.layout import controls_and_stage
from dashboard.words import hourly, literal
from edcore.errors import InputError
from edcore.files.safe_csv import to_csv
from edcore.method.result import Result
from edcore.trials import statistics
from edcore.trials.statistics import Groups, Summary
from edcore.trials.study import run_trial
from edcore.trials.summary_rows import summary_table

_FORMS = {
    "Algorithms": study_forms.algorithms_form,
    "Sweep": study_forms.sweep_form,
    "Papers": study_forms.experiment_form,
}
_INVITATIONS = {
    "Algorithms": "One run proves little, because a search depends on its seed. Press **Run** to "
    "repeat each choice over many seeds on the same budget, and to test whether the differences "
    "are larger than chance.",
    "Sweep": "Press **Run** to try each value over many seeds. One parameter gives a curve of the "
    "gap, and two give a heat map.",
    "Papers": "Press **Run** to repeat the paper's experiment, and to set its printed figures "
    "beside ours and the proven optimum.",
}


def show() -> None:
    me = visitor()
    controls, stage = controls_and_stage(28)
    with controls:
        mode = tabs("Kind of study", "compare.mode", list(_FORMS), width="stretch")
        planner = _FORMS[mode]()
        try:
            plan, problem = planner(), ""
        except InputError as error:
            plan, problem = None, str(error)
        own = me.comparisons.get(mode)
        comparison = own or _unasked(plan)
        # Asked once, so that a study that ends while the page is drawn has it drawn again.
        running = bool(comparison and not comparison.batch.ended.is_set())
        if comparison and not running and comparison.batch.complete:
            me.comparisons[mode] = comparison
        _buttons(me, mode, plan, own, running)
    with stage:
        with st.container():
            if (mode == "Papers" or usable_case()) and problem:
                st.error(literal(problem))
        if comparison:
            _stage(comparison, comparison.plan != plan, running)
        else:
            st.info(_INVITATIONS[mode])


def _unasked(plan: Plan | None) -> Comparison | None:
    """Something to see on arrival. A class that arrives together shares the work."""
    if plan is None or not plan.is_quick:
        return None
    return Comparison(plan, background.computed(run_trial, plan.calls()))


def _buttons(
    me: Visitor, mode: str, plan: Plan | None, own: Comparison | None, running: bool
) -> None:
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        # Not a callback: that would see the settings as they were before the last change.
        if st.button("Run", type="primary", width="stretch") and plan:
            for earlier in me.comparisons.values():  # One at a time, to leave others their turn.
                if not earlier.batch.ended.is_set():
                    earlier.batch.stop()
            me.comparisons[mode] = Comparison(plan, Batch(run_trial, plan.calls(), tab_is_open()))
            POOL.submit(me.comparisons[mode].batch)
            st.rerun()
        if own and not running and not own.batch.complete:
            st.button("Resume", width="stretch", on_click=POOL.submit, args=(own.batch,))
        else:
            st.button(
                "Cancel",
                width="stretch",
                disabled=not (own and running),
                on_click=own.batch.stop if own else None,
            )


def _stage(comparison: Comparison, dated: bool, running: bool) -> None:
    plan, batch = comparison.plan, comparison.batch
    with st.container(gap="xsmall"):
        if dated:
            st.warning(
                "**Out of date.** These results are from before your last change. Press **Run** "
                "for the present settings."
            )
        if batch.error:
            st.error(literal(f"{batch.error} The finished trials are kept; Resume runs the rest."))
    views = {"gaps": "Gaps", "bands": "Convergence", "tests": "Rank tests"}
    view = "sweep" if plan.sweep else tabs("View", "compare.view", views)
    if running:
        visitor().desk.expect(batch, progress=True)
    _results(comparison, view, running, findings.awaited_proof(plan.study.case))


def _results(comparison: Comparison, view: str, running: bool, proof: Result | None) -> None:
    plan, done = comparison.plan, comparison.batch.finished()
    study, case = plan.study, plan.study.case
    groups = statistics.grouped(study.setups, done)
    summaries = [statistics.summarise(group, proof) for group in groups.values()]
    # Testing before the end would invite stopping at the first lucky moment.
    tests = [] if running else comparison.contests(groups)
    with st.container(gap="xsmall"):
        if len(done) < study.size:
            state = "" if running else ", then stopped"
            st.progress(len(done) / study.size, f"{len(done):,} of {study.size:,} trials{state}")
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
        if tests:
            findings.text_table(contest_table(tests), 290)
        else:
            st.info("Rank tests need two algorithms or more, and are made when the trials end.")
    elif proof:
        _chart(plan, view, groups, summaries, proof)
    if plan.experiment:
        findings.text_table(plan.experiment.beside(worded, proof))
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
        drawn = charts.sweep(study.case, plan.sweep, in_order, proof, plan.first)
    else:
        drawn = (charts.bands if view == "bands" else charts.gap_boxes)(study.case, groups, proof)
    chart(f"trials-{view}", drawn, 320, "The gap of each setting to the optimum")
