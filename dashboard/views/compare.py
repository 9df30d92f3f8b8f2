"""Compare: which algorithm or setting is better, and is the difference real?"""

from collections.abc import Callable

import streamlit as st

from dashboard.analysis.parameter_sweep import best_of
from dashboard.charts import trials as charts
from dashboard.exports.markup import to_latex, to_markdown
from dashboard.exports.study import contest_table, trial_rows
from dashboard.server import background
from dashboard.server.workers import POOL, Batch
from dashboard.visitor.state import Comparison, Visitor, tab_is_open, visitor
from dashboard.widgets import findings, study_forms
from dashboard.widgets.bound import tabs
from dashboard.widgets.case_picker import usable_case
from dashboard.widgets.chart import chart
from dashboard.widgets.layout import controls_and_stage
from dashboard.widgets.repeating import repeating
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
        comparison = me.comparisons.get(mode)
        # Asked once, so that a study that ends while the page is drawn has it drawn again.
        running = bool(comparison and not comparison.batch.ended.is_set())
        _buttons(me, mode, planner, running)
    with stage:
        with st.container():
            if mode != "Papers":
                usable_case()
        if comparison:
            _stage(me, comparison, running)
        else:
            st.info(_INVITATIONS[mode])


def _buttons(me: Visitor, mode: str, planner: study_forms.Planner, running: bool) -> None:
    def start() -> None:
        try:
            study, sweep, experiment = planner()
        except InputError as error:
            me.notices.append(str(error))
            return
        for earlier in me.comparisons.values():  # One at a time, to leave others their turn.
            earlier.batch.stop()
        batch = Batch(run_trial, [(task,) for task in study.tasks()], tab_is_open())
        POOL.submit(batch)
        me.comparisons[mode] = Comparison(study, batch, sweep, experiment)

    batch = me.comparisons[mode].batch if mode in me.comparisons else None
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        # Not a callback: that would see the settings as they were before the last change.
        if st.button("Run", type="primary", width="stretch"):
            start()
            st.rerun()
        if batch and not running and not batch.complete:
            st.button("Resume", width="stretch", on_click=POOL.submit, args=(batch,))
        else:
            st.button(
                "Cancel",
                width="stretch",
                disabled=not running,
                on_click=batch.stop if batch else None,
            )


def _stage(me: Visitor, comparison: Comparison, running: bool) -> None:
    study, batch = comparison.study, comparison.batch
    with st.container(gap="xsmall"):
        if not comparison.experiment and study.case != me.case:
            st.warning(
                literal(f"Out of date. These trials are of the case as it was: {study.case.name}.")
            )
        if batch.error:
            st.error(literal(f"{batch.error} The finished trials are kept; Resume runs the rest."))
    views = {"gaps": "Gaps", "bands": "Convergence", "tests": "Rank tests"}
    view = "sweep" if comparison.sweep else tabs("View", "compare.view", views)

    def draw() -> None:
        _results(comparison, view, running)

    def refresh() -> None:
        if batch.ended.is_set():
            st.rerun()
        draw()

    if not running:
        findings.awaited_proof(study.case)
    repeating(draw, 1.0 if running else None, refresh)


def _results(comparison: Comparison, view: str, running: bool) -> None:
    study, case = comparison.study, comparison.study.case
    proof, done = background.proof(case), comparison.batch.finished()
    groups = statistics.grouped(study.setups, done)
    summaries = [statistics.summarise(group, proof) for group in groups.values()]
    # Testing before the end would invite stopping at the first lucky moment.
    tests = statistics.contests(groups) if not running and not comparison.sweep else []
    with st.container(gap="xsmall"):
        if len(done) < study.size:
            state = "" if running else ", then stopped"
            st.progress(len(done) / study.size, f"{len(done):,} of {study.size:,} trials{state}")
        verdict = (
            best_of(summaries, case.currency)
            if comparison.sweep
            else statistics.verdict(groups, tests)
        )
        if groups and verdict and not running:
            st.markdown(f"**{literal(verdict)}**")
    optimum = (
        f" · proven optimum {hourly(proof.cost, case.currency)}" if proof and proof.proven else ""
    )
    st.caption(literal(f"{case.name}{optimum}"))
    if not groups:
        return
    if view == "tests":
        if tests:
            findings.text_table(contest_table(tests), 290)
        else:
            st.info("Rank tests need two algorithms or more, and are made when the trials end.")
    elif proof:
        _chart(comparison, view, groups, summaries, proof)
    if comparison.experiment:
        findings.text_table(comparison.experiment.beside(summaries, proof))
    table = summary_table(summaries, case.currency)
    findings.text_table(table)
    for caution in statistics.cautions(summaries)[-4:]:
        st.caption(f":orange[{literal(caution)}]")
    if not running:
        exports: dict[str, tuple[str, Callable[[], str | bytes]]] = {
            "Trials (CSV)": ("trials.csv", lambda: to_csv(trial_rows(study, done))),
            "Summary (Markdown)": ("summary.md", lambda: to_markdown(table, 2)),
            "Summary (LaTeX)": ("summary.tex", lambda: to_latex(table, 2)),
        }
        findings.downloads(exports)


def _chart(
    comparison: Comparison, view: str, groups: Groups, summaries: list[Summary], proof: Result
) -> None:
    study = comparison.study
    if comparison.sweep:
        by_label = {summary.label: summary for summary in summaries}
        name = next(iter(study.setups.values())).method.name
        drawn = charts.sweep(
            study.case,
            comparison.sweep,
            [by_label.get(label) for label in study.setups],
            proof,
            name,
        )
    else:
        drawn = (charts.bands if view == "bands" else charts.gap_boxes)(study.case, groups, proof)
    chart(f"trials-{view}", drawn, 300, "The gap of each setting to the optimum")
