"""The player on Solve: the runs on this case, or the population that a run would start from."""

from functools import partial
from itertools import combinations

import streamlit as st

from dashboard.analysis.lanes import mapped_units
from dashboard.analysis.optimum import optimal_outputs
from dashboard.analysis.tape import camera_on
from dashboard.charts.convergence import backdrops
from dashboard.charts.landscape import net_cost_map, units_map
from dashboard.charts.lanes import lanes_picture
from dashboard.charts.style import algorithm_colour
from dashboard.names import told_apart
from dashboard.server import background
from dashboard.views.solve import commentary
from dashboard.visitor.runs import MOST_RUNS, Attempt
from dashboard.visitor.state import Visitor
from dashboard.widgets import findings
from dashboard.widgets.case_picker import show_doubts, usable_case
from dashboard.widgets.player import Map, measure_of, player, recorded, run_entry
from dashboard.words import literal
from edcore.case import Case
from edcore.errors import InputError
from edcore.method import Algorithm
from edcore.method.result import Result
from edcore.run.search import require_runnable


def show(me: Visitor) -> None:
    with (notices := st.container(gap="xsmall")):
        case = usable_case()
        if case is None or not _runnable(me, case):
            return
        show_doubts()
    if me.attempt is None and not isinstance(me.setup.method, Algorithm):
        me.run()  # It has no starting population to show.
    attempts, current, playing = me.runs.of(case), me.attempt, me.playing
    for attempt in attempts:
        _await(me, attempt)
    proof = findings.awaited_proof(case)
    labels = dict(zip(attempts, told_apart([own.setup for own in attempts]), strict=True))
    runs = [
        run_entry(own.work, own.colour, commentary.of_run(own, label, proof, own in playing))
        for own, label in labels.items()
    ]
    shown = [own.work for own in playing]
    if current is None:
        start = recorded(camera_on, case, me.setup, whole=False)
        about = commentary.of_start(case, me.setup, proof)
        if start.files and not start.ended.is_set():  # Only these can fail so soon.
            me.desk.expect(start)
        if start.error:
            about.update({"about": "", "hint": ""})
        runs.append(run_entry(start, algorithm_colour(me.algorithm), about))
        shown = [start]
    for error in dict.fromkeys(work.error for work in shown if work.error):
        notices.error(literal(error))
    player(
        runs,
        [work.id for work in shown],
        measure_of(case, proof),
        _maps(me, case, proof) if proof else [],
        partial(_act, me),
        above=5.2,
        lanes=me.desk.offer_picture(lanes_picture, case, proof and proof.dispatch),
        backdrops=backdrops(case, proof),
        cue=me.runs.cue if current else "",
        title="Runs" if len(me.runs.attempts) < MOST_RUNS else f"Runs (at most {MOST_RUNS})",
        verdict=commentary.of_seeds(labels, current, proof),
    )


def _runnable(me: Visitor, case: Case) -> bool:
    try:
        if isinstance(me.setup.method, Algorithm):
            require_runnable(me.setup, len(case.units))
    except InputError as error:
        st.error(literal(str(error)), title="These settings cannot be run")
        return False
    return True


def _await(me: Visitor, attempt: Attempt) -> None:
    for work in (attempt.work, attempt.seeds):
        if work and not work.ended.is_set():
            me.desk.expect(work, progress=work is attempt.seeds)
    if attempt.result and attempt.result.proven:
        background.offer_proof(attempt.case, attempt.result)


def _maps(me: Visitor, case: Case, proof: Result) -> list[Map]:
    """Of three units, the whole problem, first with the widest keeping the balance."""
    mapped, units, maps = mapped_units(case), case.units, []
    pairs = list(combinations(mapped, 2))
    whole = len(units) == len(mapped) == 3
    if whole:
        pairs.sort(key=lambda pair: sum(units[i].window[1] - units[i].window[0] for i in pair))
    for pair in pairs:
        if whole:
            (third,) = set(mapped) - set(pair)
            picture = me.desk.offer_picture(units_map, case, proof.dispatch, (*pair, third))
            about = f"{units[third].name} keeps the balance, so this is the whole problem."
        else:
            picture = me.desk.offer_picture(net_cost_map, case, proof.dispatch, pair)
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


def _act(me: Visitor, action: str, name: str) -> None:
    runs = me.runs
    if action == "run":
        me.run()
    elif attempt := next((own for own in runs.attempts if own.work.id == name), None):
        if action == "stop":
            attempt.stop()
        elif action == "remove":
            runs.remove(attempt)
        elif action == "pin":
            with me.reporting():
                runs.pin(attempt)
        elif action == "beside":
            runs.beside = None if runs.beside is attempt else attempt
            runs.play()
        elif action == "restore":
            if runs.beside is attempt:  # They change sides.
                runs.beside = me.attempt
            me.adopt(attempt.setup)
            runs.play()
