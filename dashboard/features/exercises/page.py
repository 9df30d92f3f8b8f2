"""Exercise sets, on the Learn page: a variant of the current case for each student."""

import streamlit as st

from dashboard.features.exercises import handouts, marking_view
from dashboard.features.exercises.variants import SPREAD, Exercise, Recipe, binding_limits, exercise
from dashboard.server.workers import Batch
from dashboard.session.state import current_session, tab_is_open
from dashboard.widgets import findings, jobs
from dashboard.widgets.bound import amount, switch, tabs
from dashboard.widgets.case_picker import demand_input, system_picker, usable_case
from dashboard.widgets.layout import controls_and_results
from edcore.text import count, number

_MOST_VARIANTS = 2_000
_PARTS = {"sheet": "Preview a sheet", "key": "Its answer", "all": "All variants", "mark": "Mark"}


def show() -> None:
    controls, stage = controls_and_results()
    with controls:
        variants, seed, equally_hard = _settings()
        make = st.button(
            "Make the set", type="primary", width="stretch", disabled=not current_session().case
        )
    with stage:
        if (case := usable_case()) is None:
            return
    recipe = Recipe(case, seed, equally_hard)
    with controls:
        calls = [(recipe, k) for k in range(1, variants + 1)]
        wanted = Batch(exercise, calls, tab_is_open())
        batch = jobs.private("exercises", wanted) if make else jobs.held("exercises", wanted)
        made = batch.finished() if batch and jobs.wait_for(batch, "variants") else None
        if made:
            _downloads(recipe, made)
    with stage:
        bar = st.container(horizontal=True, vertical_alignment="center")
        with bar:
            part = tabs("Part", "exercises.part", _PARTS)
        if part in ("sheet", "key"):
            with bar:
                hidden = {"label_visibility": "collapsed", "width": 130}
                k = amount(st.number_input, "Variant", "exercises.shown", 1, 1, variants, **hidden)
            _preview(recipe, k, answered=part == "key")
        elif not made:
            again = " To mark an earlier set, make it again from its case and seed."
            st.info("Make the set first." + again * (part == "mark"))
        elif part == "all":
            _overview(made)
        else:
            marking_view.show(recipe, made)


def _settings() -> tuple[int, int, bool]:
    system_picker()
    demand_input()
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        meaning = (
            f"One for each student. Each changes the costs and the demand by up to {SPREAD:.0%}, "
            "and can be met."
        )
        variants = amount(
            st.number_input, "Variants", "exercises.count", 30, 1, _MOST_VARIANTS, help=meaning
        )
        meaning = "The same case and seed give the same set. Only the answer key shows the seed."
        seed = amount(st.number_input, "Seed", "exercises.seed", 1, 0, 10**9, help=meaning)
    meaning = "Every variant's optimum has as many units at a limit as the case's own."
    return variants, seed, switch("Equally hard", "exercises.equal", False, help=meaning)


def _downloads(recipe: Recipe, made: list[Exercise]) -> None:
    order, code = current_session().constant_first, recipe.code
    st.markdown(f"**Set {code}** has {count(len(made), 'variant')}.")
    findings.downloads(
        {
            "Sheets to print": (
                f"sheets-{code}.html",
                lambda: handouts.sheets(recipe, made, order),
            ),
            "Answer key": (f"key-{code}.zip", lambda: handouts.answer_key(recipe, made)),
            "Separate sheets and case files": (
                f"variants-{code}.zip",
                lambda: handouts.separate_sheets(recipe, made, order),
            ),
            "Template for the answers": (
                f"answers-{code}.csv",
                lambda: handouts.answer_template(recipe, len(made)),
            ),
        }
    )


def _preview(recipe: Recipe, k: int, *, answered: bool) -> None:
    if own := jobs.result_of(exercise, recipe, k):
        order = current_session().constant_first
        page = (
            handouts.answers(recipe, [own]) if answered else handouts.sheets(recipe, [own], order)
        )
        st.iframe(page, height=510)


def _overview(made: list[Exercise]) -> None:
    currency = made[0].case.currency
    heading = ["Variant", "Demand (MW)", f"Cost ({currency}/h)", "Binding limits", "Status"]
    rows = [
        [
            str(k),
            number(case.demand),
            case.scale.cost(best.cost),
            str(binding_limits(best)),
            best.stopped,
        ]
        for k, case, best, _ in made
    ]
    findings.text_table([heading, *rows], 500 if len(rows) > 15 else None)
