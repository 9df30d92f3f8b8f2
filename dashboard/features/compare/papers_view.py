"""The results of repeating a paper's experiment, with the paper's model and with ours."""

from collections import Counter
from functools import partial

import streamlit as st

from dashboard.exports.markup import to_latex, to_markdown
from dashboard.features.compare.papers_chart import reproduction_chart
from dashboard.features.compare.papers_tables import (
    SUMMARY_TEXT_COLUMNS,
    screen_tables,
    summary_table,
    trial_rows,
)
from dashboard.features.compare.study_view import show_progress, show_rank_tests
from dashboard.features.compare.trials_chart import convergence_bands_chart
from dashboard.papers.verdicts import (
    REPRODUCTION_KINDS,
    Proofs,
    Reproduction,
    explain_models,
    judge_reproductions,
)
from dashboard.session.comparison import Comparison, PaperPlan
from dashboard.text import escape_markdown
from dashboard.widgets import jobs, result_display
from dashboard.widgets.bound import bound_tabs
from dashboard.widgets.chart import chart
from edcore.formats import to_csv
from edcore.text import count, join_words
from edcore.trials import pairwise_tests

_VIEWS = {"gaps": "Box plot", "bands": "Convergence", "tests": "Rank tests"}
_MODELS = {"paper": "The paper's model", "auto": "Our model"}


def show(comparison: Comparison, plan: PaperPlan, running: bool) -> None:
    """Draw the findings, a chart and the downloads, for the trials that have finished."""
    experiment, finished = plan.experiment, comparison.batch.results.copy()
    requested = {
        paper_model: jobs.proof_of(experiment.objective_case(is_paper_model=paper_model))
        for paper_model in (experiment.models if experiment.sample else ())
    }
    proofs = {model: proof for model, proof in requested.items() if proof and proof.proven}
    show_progress(comparison, running)
    caption = plan.title
    if comparison.batch.complete:
        caption += f" · {count(plan.trials, 'trial')} of each row"
    st.caption(escape_markdown(caption))
    if len(proofs) < len(requested):
        st.markdown(jobs.waiting_text("Proving the optimum…"))
        return
    repeats = experiment.trial_keys(plan.trials)
    trials = {repeats[k]: trial for k, trial in finished.items()}
    reproductions = judge_reproductions(experiment, trials, proofs)
    if not reproductions:
        return
    if comparison.batch.complete:
        st.markdown(f"**{_headline(reproductions)}**")
    for table in screen_tables(reproductions):
        result_display.text_table(table)
    explanations = explain_models(experiment, proofs)
    st.markdown(escape_markdown(" ".join(explanations)))
    _show_details(plan, reproductions, proofs, running)
    if not running:
        _show_downloads(reproductions, [f"{plan.title}.", *explanations])


def _headline(reproductions: list[Reproduction]) -> str:
    """Return a sentence for each model that counts the rows with each kind of finding."""
    sentences = []
    for paper_model, opening in ((True, "With the paper's model"), (False, "With our model")):
        counts = Counter(row.kind for row in reproductions if row.is_paper_model == paper_model)
        if counts:
            phrases = [
                f"{counts[kind]} {kind.lower()}" for kind in REPRODUCTION_KINDS if counts[kind]
            ]
            sentences.append(f"{opening}: {join_words(phrases)}.")
    return " ".join(sentences)


def _show_details(
    plan: PaperPlan, reproductions: list[Reproduction], proofs: Proofs, running: bool
) -> None:
    """Draw the chosen view of one model's trials. A test function has only the box plot."""
    view, paper_model = "gaps", True
    if plan.experiment.sample:
        with st.container(horizontal=True, horizontal_alignment="distribute"):
            view = bound_tabs("View", "compare.view", _VIEWS)
            paper_model = bound_tabs("Model", "compare.handling", _MODELS) == "paper"
    selected = [
        reproduction for reproduction in reproductions if reproduction.is_paper_model == paper_model
    ]
    groups = {reproduction.row.label: reproduction.trials for reproduction in selected}
    if view == "gaps":
        description = "Our trials beside the reported results"
        chart("printed", lambda: reproduction_chart(selected), 300, description)
    elif paper_model and plan.experiment.penalty is not None:
        st.info(
            "This view needs trials that meet the power balance, and with the paper's penalty "
            "function none does. Choose **Our model**."
        )
    elif view == "bands":
        case = plan.experiment.case(is_paper_model=paper_model)
        make_figure = partial(convergence_bands_chart, case, groups, proofs[paper_model])
        chart("trials-bands", make_figure, 300, "The gap of each row to the optimum")
    else:
        show_rank_tests([] if running else pairwise_tests(groups))


def _show_downloads(reproductions: list[Reproduction], notes: list[str]) -> None:
    table, text_columns = summary_table(reproductions), SUMMARY_TEXT_COLUMNS
    result_display.download_buttons(
        {
            "Trials (CSV)": ("trials.csv", lambda: to_csv(trial_rows(reproductions))),
            "Summary (Markdown)": ("summary.md", lambda: to_markdown(table, text_columns, notes)),
            "Summary (LaTeX)": ("summary.tex", lambda: to_latex(table, text_columns, notes)),
        }
    )
