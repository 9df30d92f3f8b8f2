"""The Learn page's exercise sets: a variant of the current case for each student."""

import streamlit as st

from dashboard.features.exercises import handouts, marking_view
from dashboard.features.exercises.variants import (
    MAX_VARIATION,
    Exercise,
    Recipe,
    count_binding_limits,
    make_variant,
)
from dashboard.server.workers import Batch
from dashboard.session.state import current_session, make_tab_open_check
from dashboard.widgets import jobs, result_display
from dashboard.widgets.bound import bound_number, bound_tabs, bound_toggle
from dashboard.widgets.case_picker import case_or_show_errors, case_selector, demand_input
from dashboard.widgets.layout import controls_and_results
from edcore.text import count, number

_MAX_VARIANTS = 2_000
_TABS = {
    "sheet": "Preview a sheet",
    "key": "Answer key",
    "all": "All variants",
    "mark": "Mark answers",
}


def show() -> None:
    """Draw the controls that make a set, and the tabs that preview, list and mark it."""
    controls, results = controls_and_results()
    with controls:
        variant_count, seed, equally_hard = _settings_inputs()
        pressed = st.button(
            "Make the set", type="primary", width="stretch", disabled=not current_session().case
        )
    with results:
        case = case_or_show_errors()
    if case is None:
        return
    recipe = Recipe(case, seed, equally_hard)
    with controls:
        calls = [(recipe, k) for k in range(1, variant_count + 1)]
        wanted = Batch(make_variant, calls, make_tab_open_check())
        batch = (
            jobs.start_private("exercises", wanted)
            if pressed
            else jobs.existing_job("exercises", wanted)
        )
        exercises = batch.ordered_results() if batch and jobs.wait_for(batch, "variants") else None
        if exercises:
            _show_downloads(recipe, exercises)
    with results:
        _show_tabs(recipe, variant_count, exercises)


def _settings_inputs() -> tuple[int, int, bool]:
    """Draw the settings, and return the number of variants, the seed and Equally hard."""
    case_selector()
    demand_input()
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        help_text = (
            "Make one variant for each student. Each changes the cost coefficients and the demand "
            f"by up to {MAX_VARIATION:.0%}, and has a feasible dispatch."
        )
        variant_count = bound_number(
            st.number_input, "Variants", "exercises.count", 30, 1, _MAX_VARIANTS, help=help_text
        )
        help_text = "The same case and seed give the same set. Only the answer key shows the seed."
        seed = bound_number(st.number_input, "Seed", "exercises.seed", 1, 0, 10**9, help=help_text)
    help_text = "At its optimum, every variant has as many units at a limit as the original case."
    return (
        variant_count,
        seed,
        bound_toggle("Equally hard", "exercises.equal", False, help=help_text),
    )


def _show_downloads(recipe: Recipe, exercises: list[Exercise]) -> None:
    constant_first, code = current_session().constant_first, recipe.code
    st.markdown(f"**Set {code}** has {count(len(exercises), 'variant')}.")
    result_display.download_buttons(
        {
            "Sheets to print": (
                f"sheets-{code}.html",
                lambda: handouts.sheets_html(recipe, exercises, constant_first),
            ),
            "Answer key": (f"key-{code}.zip", lambda: handouts.answer_key_zip(recipe, exercises)),
            "Separate sheets and case files": (
                f"variants-{code}.zip",
                lambda: handouts.sheets_zip(recipe, exercises, constant_first),
            ),
            "Template for the answers": (
                f"answers-{code}.csv",
                lambda: handouts.answer_template(recipe, len(exercises)),
            ),
        }
    )


def _show_tabs(recipe: Recipe, variant_count: int, exercises: list[Exercise] | None) -> None:
    """Draw the chosen tab. A preview works before the set is made, when `exercises` is None."""
    toolbar = st.container(horizontal=True, vertical_alignment="center")
    with toolbar:
        tab = bound_tabs("Part", "exercises.part", _TABS)
    if tab in ("sheet", "key"):
        with toolbar:
            layout = {"label_visibility": "collapsed", "width": 130}
            k = bound_number(
                st.number_input, "Variant", "exercises.shown", 1, 1, variant_count, **layout
            )
        _show_preview(recipe, k, answer_key=tab == "key")
    elif not exercises:
        message = "Make the set first."
        if tab == "mark":
            message += " To mark an earlier set, make it again from its case and seed."
        st.info(message)
    elif tab == "all":
        _show_all_variants(exercises)
    else:
        marking_view.show(recipe, exercises)


def _show_preview(recipe: Recipe, variant_number: int, *, answer_key: bool) -> None:
    variant = jobs.result_of(make_variant, recipe, variant_number)
    if variant is None:
        return
    if answer_key:
        html = handouts.answer_key_html(recipe, [variant])
    else:
        html = handouts.sheets_html(recipe, [variant], current_session().constant_first)
    st.iframe(html, height=510)


def _show_all_variants(exercises: list[Exercise]) -> None:
    currency = exercises[0].case.currency
    headings = ["Variant", "Demand (MW)", f"Cost ({currency}/h)", "Binding limits", "Status"]
    rows = [
        [
            str(variant.number),
            number(variant.case.demand),
            variant.case.scale.format_cost(variant.optimum.cost),
            str(count_binding_limits(variant.optimum)),
            variant.optimum.stopped,
        ]
        for variant in exercises
    ]
    result_display.text_table([headings, *rows], 500 if len(rows) > 15 else None)
