"""The player on Solve: the runs on this case, or the population that a run would start from."""

from functools import partial
from itertools import combinations

import streamlit as st

from dashboard.analysis.lanes import mapped_units
from dashboard.analysis.optimum import optimal_outputs
from dashboard.analysis.recording import recorder_for
from dashboard.charts.convergence import backdrops
from dashboard.charts.landscape import net_cost_map, units_map
from dashboard.charts.style import algorithm_colour
from dashboard.features.solve import commentary
from dashboard.features.solve.lanes_chart import lanes_picture
from dashboard.labels import distinct_labels
from dashboard.server import job_cache
from dashboard.session.runs import MOST_RUNS, RunRecord
from dashboard.session.state import Session
from dashboard.text import escape_markdown
from dashboard.widgets import jobs
from dashboard.widgets.case_picker import show_doubts, usable_case
from dashboard.widgets.player import Map, measure_of, player, recorded, run_entry
from edcore.case import Case
from edcore.errors import InputError
from edcore.method import Algorithm, Result
from edcore.run import require_runnable


def show(session: Session) -> None:
    with (notices := st.container(gap="xsmall")):
        case = usable_case()
        if case is None or not _runnable(session, case):
            return
        show_doubts()
    if session.current_run is None and not isinstance(session.setup.method, Algorithm):
        session.start_run()  # It has no starting population to show.
    attempts, current, playing = session.runs.of(case), session.current_run, session.playing
    for attempt in attempts:
        _await(session, attempt)
    proof = jobs.proof_of(case)
    labels = dict(zip(attempts, distinct_labels([own.setup for own in attempts]), strict=True))
    runs = [
        run_entry(own.job, own.colour, commentary.of_run(own, label, proof, own in playing))
        for own, label in labels.items()
    ]
    shown = [own.job for own in playing]
    if current is None:
        start = recorded(recorder_for, case, session.setup, whole=False)
        about = commentary.of_start(case, session.setup, proof)
        if start.files:  # Only these can fail so soon.
            jobs.wait_for(start, managed=True)
        if start.error:
            about.update({"about": "", "hint": ""})
        runs.append(run_entry(start, algorithm_colour(session.algorithm), about))
        shown = [start]
    for error in dict.fromkeys(work.error for work in shown if work.error):
        notices.error(escape_markdown(error))
    player(
        runs,
        [work.id for work in shown],
        measure_of(case, proof),
        _maps(session, case, proof) if proof else [],
        partial(_act, session),
        above=5.2,
        lanes=session.resources.offer_picture(lanes_picture, case, proof and proof.dispatch),
        backdrops=backdrops(case, proof),
        cue=session.runs.cue if current else "",
        title="Runs" if len(session.runs.records) < MOST_RUNS else f"Runs (at most {MOST_RUNS})",
        verdict=commentary.of_seeds(labels, current, proof),
    )


def _runnable(session: Session, case: Case) -> bool:
    try:
        if isinstance(session.setup.method, Algorithm):
            require_runnable(session.setup, len(case.units))
    except InputError as error:
        st.error(escape_markdown(str(error)), title="These settings cannot be run")
        return False
    return True


def _await(session: Session, attempt: RunRecord) -> None:
    for work in (attempt.job, attempt.seeds):
        if work:
            jobs.wait_for(work, managed=True)
    if attempt.result and attempt.result.proven:
        job_cache.offer_proof(attempt.case, attempt.result)


def _maps(session: Session, case: Case, proof: Result) -> list[Map]:
    """Of three units, the whole problem, first with the widest keeping the balance."""
    mapped, units, maps = mapped_units(case), case.units, []
    pairs = list(combinations(mapped, 2))
    whole = len(units) == len(mapped) == 3
    if whole:
        pairs.sort(key=lambda pair: sum(units[i].window[1] - units[i].window[0] for i in pair))
    for pair in pairs:
        if whole:
            (third,) = set(mapped) - set(pair)
            picture = session.resources.offer_picture(
                units_map, case, proof.dispatch, (*pair, third)
            )
            about = f"{units[third].name} keeps the balance, so this is the whole problem."
        else:
            picture = session.resources.offer_picture(net_cost_map, case, proof.dispatch, pair)
            about = f"Two of each member's {len(units)} outputs, on those units' net cost."
        maps.append(
            Map(
                picture=picture,
                label=" and ".join(units[i].name[:12] for i in pair),
                about=about
                + " The optimum marked is only the best found." * (not optimal_outputs(proof)),
                units=pair,
                columns=[mapped.index(i) for i in pair],
                limits=[(units[i].pmin, units[i].pmax) for i in pair],
            )
        )
    return maps


def _act(session: Session, action: str, name: str) -> None:
    runs = session.runs
    if action == "run":
        session.start_run()
    elif attempt := next((own for own in runs.records if own.job.id == name), None):
        if action == "stop":
            attempt.stop()
        elif action == "remove":
            runs.remove(attempt)
        elif action == "pin":
            with session.reporting():
                runs.pin(attempt)
        elif action == "beside":
            runs.beside = None if runs.beside is attempt else attempt
            runs.play()
        elif action == "restore":
            if runs.beside is attempt:  # They change sides.
                runs.beside = session.current_run
            session.adopt(attempt.setup)
            runs.play()
