"""The results of a comparison of algorithms, or of a parameter sweep."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard.exports.markup import to_latex, to_markdown
from dashboard.features.compare import trials_chart
from dashboard.features.compare.parameter_sweep import sweep_conclusion
from dashboard.features.compare.study_tables import rank_test_table, trial_rows
from dashboard.labels import HANDLING_LABELS
from dashboard.session.comparison import Comparison, StudyPlan
from dashboard.text import escape_markdown, format_hourly_cost
from dashboard.widgets import jobs, result_display
from dashboard.widgets.bound import bound_tabs
from dashboard.widgets.chart import chart
from edcore.formats import to_csv
from edcore.method import Result
from edcore.trials import (
    PairwiseTest,
    Summary,
    TrialGroups,
    fairness_warnings,
    group_trials,
    state_conclusion,
    summarise,
    summary_table,
)

_VIEWS = {"gaps": "Gaps", "bands": "Convergence", "tests": "Rank tests"}
_MAX_CAUTIONS = 4


def show(comparison: Comparison, plan: StudyPlan, running: bool) -> None:
    """Draw the conclusion, a chart, the summary and the downloads, for the finished trials."""
    view = "sweep" if plan.sweep else bound_tabs("View", "compare.view", _VIEWS)
    study, case = plan.study, plan.study.case
    proof = jobs.proof_of(case)
    trials = comparison.batch.ordered_results()
    groups = group_trials(study.setups, trials)
    summaries = [summarise(group, proof) for group in groups.values()]
    # Testing before the end would tempt the user to stop at the first significant result.
    tests = [] if running else comparison.pairwise_tests(groups)
    with st.container(gap="xsmall"):
        show_progress(comparison, running)
        if groups and not running:
            headline = (
                sweep_conclusion(groups, tests) if plan.sweep else state_conclusion(groups, tests)
            )
            if headline:
                st.markdown(f"**{escape_markdown(headline)}**")

    labelled = [
        replace(summary, constraints=HANDLING_LABELS.get(summary.constraints, ""))
        for summary in summaries
    ]
    handlings = {summary.constraints for summary in labelled}
    same_handling = len(handlings) == 1
    caption = plan.title
    if same_handling:
        caption += f" · constraint handling: {min(handlings).lower()}"
    if proof and proof.proven:
        caption += f" · proven optimum {format_hourly_cost(proof.cost, case)}"
    st.caption(escape_markdown(caption))
    if not groups:
        return

    if view == "tests":
        show_rank_tests(tests)
    elif proof:
        _show_chart(plan, view, groups, summaries, proof)
    table = summary_table(labelled, case)
    without_handling = [[label, *rest] for label, _, *rest in table]
    result_display.text_table(without_handling if same_handling else table)
    for caution in fairness_warnings(summaries)[-_MAX_CAUTIONS:]:
        st.caption(f":orange[{escape_markdown(caution)}]")
    if not running:
        exports: dict[str, tuple[str, Callable[[], str | bytes]]] = {
            "Trials (CSV)": ("trials.csv", lambda: to_csv(trial_rows(study, trials))),
            "Summary (Markdown)": ("summary.md", lambda: to_markdown(table, 2)),
            "Summary (LaTeX)": ("summary.tex", lambda: to_latex(table, 2)),
        }
        result_display.download_buttons(exports)


def show_progress(comparison: Comparison, running: bool) -> None:
    """Draw a progress bar, unless every trial has finished."""
    done, total = len(comparison.batch.results), len(comparison.batch.calls)
    if done < total:
        text = f"{done:,} of {total:,} trials"
        st.progress(done / total, text if running else f"{text}, then stopped")


def show_rank_tests(tests: list[PairwiseTest]) -> None:
    """Draw the table of rank tests, or say why there are none."""
    if tests:
        result_display.text_table(rank_test_table(tests), 290)
    else:
        st.info("Rank tests need two algorithms or more, and are made when the trials end.")


def _show_chart(
    plan: StudyPlan, view: str, groups: TrialGroups, summaries: list[Summary], proof: Result
) -> None:
    case = plan.study.case
    if plan.sweep:
        by_label = {summary.label: summary for summary in summaries}
        in_order = [by_label.get(label) for label in plan.study.setups]
        make_figure = partial(
            trials_chart.parameter_sweep_chart, case, plan.sweep, in_order, proof, plan.first_setup
        )
    elif view == "bands":
        make_figure = partial(trials_chart.convergence_bands_chart, case, groups, proof)
    else:
        make_figure = partial(trials_chart.gap_box_chart, case, groups, proof)
    chart(f"trials-{view}", make_figure, 320, "The gap of each setting to the optimum")
