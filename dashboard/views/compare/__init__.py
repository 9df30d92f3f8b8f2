"""Compare: which algorithm or setting is better, and is the difference real?"""

import streamlit as st

from dashboard.server import background
from dashboard.server.workers import POOL, Batch
from dashboard.views.compare import papers, study
from dashboard.visitor.comparison import Comparison, PaperPlan, Plan
from dashboard.visitor.state import Visitor, tab_is_open, visitor
from dashboard.widgets import study_forms
from dashboard.widgets.bound import tabs
from dashboard.widgets.case_picker import usable_case
from dashboard.widgets.layout import controls_and_stage
from dashboard.words import literal
from edcore.errors import InputError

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
    "beside ours and the proven optimum: on its own terms, and on ours.",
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
        if comparison and not own and not running:
            comparison = me.comparisons[mode] = comparison.taken_over(tab_is_open())
        _buttons(me, mode, plan, comparison, running)
    with stage:
        with st.container():
            if (mode == "Papers" or usable_case()) and problem:
                st.error(literal(problem))
        if comparison:
            _stage(comparison, comparison.plan != plan, running)
        else:
            st.info(_INVITATIONS[mode])


def _unasked(plan: Plan | PaperPlan | None) -> Comparison | None:
    """Something to see on arrival. A class that arrives together shares the work."""
    if plan is None or not plan.is_quick:
        return None
    return Comparison(plan, background.computed(plan.run, plan.calls()))


def _buttons(
    me: Visitor, mode: str, plan: Plan | PaperPlan | None, shown: Comparison | None, running: bool
) -> None:
    def cancel() -> None:
        if mode in me.comparisons:
            me.comparisons[mode].batch.stop()
        elif shown:  # It began by itself, and goes on for as long as another visitor waits for it.
            me.comparisons[mode] = shown.taken_over(tab_is_open())

    with st.container(horizontal=True, gap="xsmall", wrap=False):
        # Not a callback: that would see the settings as they were before the last change.
        if st.button("Run", type="primary", width="stretch") and plan:
            for earlier in me.comparisons.values():  # One at a time, to leave others their turn.
                if not earlier.batch.ended.is_set():
                    earlier.batch.stop()
            me.comparisons[mode] = Comparison(plan, Batch(plan.run, plan.calls(), tab_is_open()))
            POOL.submit(me.comparisons[mode].batch)
            st.rerun()
        if shown and not running and not shown.batch.complete:
            st.button("Resume", width="stretch", on_click=POOL.submit, args=(shown.batch,))
        else:
            st.button("Cancel", width="stretch", disabled=not running, on_click=cancel)


def _stage(comparison: Comparison, dated: bool, running: bool) -> None:
    plan, batch = comparison.plan, comparison.batch
    with st.container(gap="xsmall"):
        if dated:
            st.warning(
                "**Out of date.** These results are from before your last change. Press **Run** "
                "for the present settings."
            )
        if batch.error:
            # An own algorithm's mistake would only be met again.
            resume = "; Resume runs the rest" * (not batch.files)
            st.error(literal(f"{batch.error} The finished trials are kept{resume}."))
    if running:
        visitor().desk.expect(batch, progress=True)
    if isinstance(plan, PaperPlan):
        papers.show(comparison, plan, running)
    else:
        study.show(comparison, plan, running)
