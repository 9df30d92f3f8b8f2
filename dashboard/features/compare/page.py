"""The Compare page: which algorithm or setting is better, and is the difference significant?"""

import streamlit as st

from dashboard.features.compare import forms, papers_view, study_view
from dashboard.server.workers import Batch
from dashboard.session.comparison import Comparison, PaperPlan, StudyPlan
from dashboard.session.state import Session, current_session, make_tab_open_check
from dashboard.text import escape_markdown
from dashboard.widgets import jobs
from dashboard.widgets.bound import bound_tabs
from dashboard.widgets.case_picker import case_or_show_errors
from dashboard.widgets.layout import controls_and_results
from edcore.errors import InputError

# The modes are stored in links and saved work, so these values must not change.
_ALGORITHMS, _SWEEP, _PAPERS = "Algorithms", "Sweep", "Papers"
_FORMS = {
    _ALGORITHMS: forms.algorithms_form,
    _SWEEP: forms.sweep_form,
    _PAPERS: forms.experiment_form,
}
_INTRODUCTIONS = {
    _ALGORITHMS: "One run proves little, because its result depends on the random seed. Press "
    "**Run** to repeat each algorithm with many seeds and the same number of evaluations, and to "
    "test whether the differences are statistically significant.",
    _SWEEP: "Press **Run** to try each value of a parameter with many seeds. One parameter gives "
    "a curve of the gap to the optimum, and two give a heat map.",
    _PAPERS: "Press **Run** to repeat the paper's experiment, with the paper's model and with our "
    "model. Its reported results are compared with ours and with the proven optimum.",
}


def show() -> None:
    """Draw the page."""
    session = current_session()
    controls, results = controls_and_results(28)
    with controls:
        mode = bound_tabs("Kind of study", "compare.mode", list(_FORMS), width="stretch")
        planner = _FORMS[mode]()
        try:
            plan, input_error = planner(), ""
        except InputError as error:
            plan, input_error = None, str(error)
        private = session.comparisons.get(mode)
        comparison = private or _start_automatically(plan)
        # This is checked only once, so a study that ends while the page is drawn causes a rerun.
        running = comparison is not None and not jobs.wait_for(comparison.batch, managed=True)
        if comparison and not private and not running:
            comparison = session.comparisons[mode] = comparison.stopped_copy(make_tab_open_check())
        _show_buttons(session, mode, plan, comparison, running)
    with results:
        with st.container():
            if (mode == _PAPERS or case_or_show_errors()) and input_error:
                st.error(escape_markdown(input_error))
        if comparison:
            _show_results(comparison, out_of_date=comparison.plan != plan, running=running)
        else:
            st.info(_INTRODUCTIONS[mode])


def _start_automatically(plan: StudyPlan | PaperPlan | None) -> Comparison | None:
    """Start a quick study without waiting for Run, so that the page opens with results.

    The trials are shared by all the users who ask for the same study, such as a whole class.
    """
    if plan is None or not plan.is_quick:
        return None
    return Comparison(plan, jobs.start_shared(plan.run, plan.calls()))


def _start(session: Session, mode: str, plan: StudyPlan | PaperPlan) -> None:
    """Start a study, and stop the user's other ones so that the workers are shared fairly."""
    for earlier in session.comparisons.values():
        if not earlier.batch.ended.is_set():
            earlier.batch.stop()
    session.comparisons[mode] = Comparison(
        plan, Batch(plan.run, plan.calls(), make_tab_open_check())
    )
    session.comparisons[mode].batch.start()


def _show_buttons(
    session: Session,
    mode: str,
    plan: StudyPlan | PaperPlan | None,
    comparison: Comparison | None,
    running: bool,
) -> None:
    def cancel() -> None:
        if mode in session.comparisons:
            session.comparisons[mode].batch.stop()
        elif comparison:  # It started automatically, and continues while another user waits for it.
            session.comparisons[mode] = comparison.stopped_copy(make_tab_open_check())

    with st.container(horizontal=True, gap="xsmall", wrap=False):
        # A callback would see the settings as they were before the last change.
        if st.button("Run", type="primary", width="stretch") and plan:
            _start(session, mode, plan)
            st.rerun()
        if comparison and not running and not comparison.batch.complete:
            st.button("Resume", width="stretch", on_click=comparison.batch.start)
        else:
            st.button("Cancel", width="stretch", disabled=not running, on_click=cancel)


def _show_results(comparison: Comparison, *, out_of_date: bool, running: bool) -> None:
    plan, batch = comparison.plan, comparison.batch
    with st.container(gap="xsmall"):
        if out_of_date:
            st.warning(
                "**Out of date.** These results are from before your last change. Press **Run** "
                "to use the current settings."
            )
        if batch.error:
            # Resuming is not suggested with a plugin, whose error would only occur again.
            advice = "" if batch.plugin_files else "; Resume runs the rest"
            st.error(escape_markdown(f"{batch.error} The finished trials are kept{advice}."))
    if isinstance(plan, PaperPlan):
        papers_view.show(comparison, plan, running)
    else:
        study_view.show(comparison, plan, running)
