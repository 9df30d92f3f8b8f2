"""The player on the Solve page, with the runs on this case or the initial population of one."""

from functools import partial
from itertools import combinations

import streamlit as st

from dashboard.analysis.lanes import mapped_units
from dashboard.analysis.recording import recorder_for
from dashboard.charts.convergence import backdrops
from dashboard.charts.landscape import lagrangian_chart, units_chart
from dashboard.charts.style import algorithm_colour
from dashboard.features.solve import commentary, run_comparison
from dashboard.features.solve.lanes_chart import lanes_picture
from dashboard.labels import distinct_labels
from dashboard.server import job_cache
from dashboard.server.recorders import Recording
from dashboard.session.runs import MAX_RUNS, RunRecord
from dashboard.session.state import Session
from dashboard.text import escape_markdown
from dashboard.widgets import jobs
from dashboard.widgets.case_picker import case_or_show_errors, show_case_warnings
from dashboard.widgets.player import (
    ContourSpec,
    RunDisplay,
    cost_format_for,
    player,
    run_entry,
    start_recording,
)
from edcore.case import Case
from edcore.errors import InputError
from edcore.method import Algorithm, Result
from edcore.run import require_runnable


def show(session: Session) -> None:
    """Draw the player, below any errors and warnings about the case or the settings."""
    notices = st.container(gap="xsmall")
    with notices:
        case = case_or_show_errors()
        if case is None or not _check_settings(session, case):
            return
        show_case_warnings()
    if session.current_run is None and not isinstance(session.setup.method, Algorithm):
        session.start_run()  # This method has no initial population to show.
    records = session.runs.for_case(case)
    current, playing = session.current_run, session.playing_runs
    for record in records:
        _wait_for_run(record)
    proof = jobs.proof_of(case)
    labels = dict(zip(records, distinct_labels([record.setup for record in records]), strict=True))
    entries = []
    for record, label in labels.items():
        description = commentary.describe_run(record, label, proof, record in playing)
        entries.append(run_entry(record.job, record.colour, description))
    playing_jobs = [record.job for record in playing]
    if current is None:
        start, description = _record_initial_population(session, case, proof)
        entries.append(run_entry(start, algorithm_colour(session.algorithm), description))
        playing_jobs = [start]
    for error in dict.fromkeys(job.error for job in playing_jobs if job.error):
        notices.error(escape_markdown(error))
    compared = playing if len(playing) > 1 else records
    player(
        entries,
        [job.id for job in playing_jobs],
        cost_format_for(case, proof),
        _contour_plots(session, case, proof) if proof else [],
        partial(_handle_action, session),
        above=5.2,
        lanes=session.resources.offer_picture(lanes_picture, case, proof and proof.dispatch),
        backdrops=backdrops(case, proof),
        cue=session.runs.playback_token if current else "",
        title="Runs" if len(session.runs.records) < MAX_RUNS else f"Runs (at most {MAX_RUNS})",
        verdict=run_comparison.describe_trials(labels, current, proof),
        caveat=run_comparison.describe_fairness(compared),
        against="evaluations" if run_comparison.have_unequal_budgets(compared) else "iteration",
    )


def _check_settings(session: Session, case: Case) -> bool:
    """Tell whether the settings can be run on this case, and show an error if they cannot."""
    try:
        if isinstance(session.setup.method, Algorithm):
            require_runnable(session.setup, len(case.units))
    except InputError as error:
        st.error(escape_markdown(str(error)), title="These settings cannot be run")
        return False
    return True


def _wait_for_run(record: RunRecord) -> None:
    """Have the page redrawn when a run or its trials end, and cache any proof that it made."""
    for job in (record.job, record.trials):
        if job:
            jobs.wait_for(job, managed=True)
    if record.result and record.result.proven:
        job_cache.offer_proof(record.case, record.result)


def _record_initial_population(
    session: Session, case: Case, proof: Result | None
) -> tuple[Recording, RunDisplay]:
    """Record and describe the first frame of the run that pressing Run would start."""
    start = start_recording(recorder_for, case, session.setup, all_frames=False)
    description = commentary.describe_start(case, session.setup, proof)
    if start.plugin_files:  # Only a plugin can fail in its first frame.
        jobs.wait_for(start, managed=True)
    if start.error:
        description.update({"about": "", "hint": ""})
    return start, description


def _contour_plots(session: Session, case: Case, proof: Result) -> list[ContourSpec]:
    """Offer the player a contour plot for each pair of the mapped units.

    With three units, each plot shows the whole problem, and the first has the widest unit as its
    slack unit. Otherwise each shows its two units' cost − λP.
    """
    units, mapped = case.units, mapped_units(case)
    pairs = list(combinations(mapped, 2))
    shows_whole_problem = len(units) == len(mapped) == 3
    if shows_whole_problem:
        pairs.sort(
            key=lambda pair: sum(
                units[i].effective_limits[1] - units[i].effective_limits[0] for i in pair
            )
        )
    resources = session.resources
    plots = []
    for pair in pairs:
        if shows_whole_problem:
            (slack,) = set(mapped) - set(pair)
            picture = resources.offer_picture(units_chart, case, proof.dispatch, (*pair, slack))
            caption = f"{units[slack].name} is the slack unit, so this is the whole problem."
        else:
            picture = resources.offer_picture(lagrangian_chart, case, proof.dispatch, pair)
            caption = f"Two of each individual's {len(units)} outputs, on those units' cost − λP."
        if not proof.proven:
            caption += " The optimum marked is only the best found."
        plots.append(
            ContourSpec(
                picture=picture,
                label=" and ".join(units[i].name[:12] for i in pair),
                about=caption,
                units=pair,
                columns=[mapped.index(i) for i in pair],
                limits=[(units[i].pmin, units[i].pmax) for i in pair],
            )
        )
    return plots


def _handle_action(session: Session, action: str, run_id: str) -> None:
    """Carry out an action that the user chose in the player."""
    if action == "run":
        session.start_run()
        return
    runs = session.runs
    record = next((record for record in runs.records if record.job.id == run_id), None)
    if record is None:
        return
    if action == "stop":
        record.stop()
    elif action == "remove":
        runs.remove(record)
    elif action == "pin":
        with session.report_errors():
            runs.toggle_pin(record)
    elif action == "beside":
        runs.compared_run = None if runs.compared_run is record else record
        runs.restart_playback()
    elif action == "restore":
        if runs.compared_run is record:  # The two runs that are side by side swap places.
            runs.compared_run = session.current_run
        session.apply_setup(record.setup)
        runs.restart_playback()
