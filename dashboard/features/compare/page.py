"""Compare: which algorithm or setting is better, and is the difference real?"""

import streamlit as st

from dashboard.features.compare import forms, papers_view, study_view
from dashboard.server.workers import Batch
from dashboard.session.comparison import Comparison, PaperPlan, StudyPlan
from dashboard.session.state import Session, current_session, tab_is_open
from dashboard.text import escape_markdown
from dashboard.widgets import jobs
from dashboard.widgets.bound import tabs
from dashboard.widgets.case_picker import usable_case
from dashboard.widgets.layout import controls_and_results
from edcore.errors import InputError

_FORMS = {
    "Algorithms": forms.algorithms_form,
    "Sweep": forms.sweep_form,
    "Papers": forms.experiment_form,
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
    session = current_session()
    controls, stage = controls_and_results(28)
    with controls:
        mode = tabs("Kind of study", "compare.mode", list(_FORMS), width="stretch")
        planner = _FORMS[mode]()
        try:
            plan, problem = planner(), ""
        except InputError as error:
            plan, problem = None, str(error)
        own = session.comparisons.get(mode)
        comparison = own or _unasked(plan)
        # Asked once, so that a study that ends while the page is drawn has it drawn again.
        running = comparison is not None and not jobs.wait_for(comparison.batch, managed=True)
        if comparison and not own and not running:
            comparison = session.comparisons[mode] = comparison.taken_over(tab_is_open())
        _buttons(session, mode, plan, comparison, running)
    with stage:
        with st.container():
            if (mode == "Papers" or usable_case()) and problem:
                st.error(escape_markdown(problem))
        if comparison:
            _stage(comparison, comparison.plan != plan, running)
        else:
            st.info(_INVITATIONS[mode])


def _unasked(plan: StudyPlan | PaperPlan | None) -> Comparison | None:
    """Something to see on arrival. A class that arrives together shares the work."""
    if plan is None or not plan.is_quick:
        return None
    return Comparison(plan, jobs.shared(plan.run, plan.calls()))


def _buttons(
    session: Session,
    mode: str,
    plan: StudyPlan | PaperPlan | None,
    shown: Comparison | None,
    running: bool,
) -> None:
    def cancel() -> None:
        if mode in session.comparisons:
            session.comparisons[mode].batch.stop()
        elif shown:  # It began by itself, and goes on for as long as another visitor waits for it.
            session.comparisons[mode] = shown.taken_over(tab_is_open())

    with st.container(horizontal=True, gap="xsmall", wrap=False):
        # Not a callback: that would see the settings as they were before the last change.
        if st.button("Run", type="primary", width="stretch") and plan:
            for (
                earlier
            ) in session.comparisons.values():  # One at a time, to leave others their turn.
                if not earlier.batch.ended.is_set():
                    earlier.batch.stop()
            session.comparisons[mode] = Comparison(
                plan, Batch(plan.run, plan.calls(), tab_is_open())
            )
            session.comparisons[mode].batch.start()
            st.rerun()
        if shown and not running and not shown.batch.complete:
            st.button("Resume", width="stretch", on_click=shown.batch.start)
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
            st.error(escape_markdown(f"{batch.error} The finished trials are kept{resume}."))
    if isinstance(plan, PaperPlan):
        papers_view.show(comparison, plan, running)
    else:
        study_view.show(comparison, plan, running)
