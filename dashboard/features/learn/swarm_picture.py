"""A search on a lesson's whole case, in the player."""

from dashboard.analysis.lanes import matched
from dashboard.analysis.optimum import optimal_outputs
from dashboard.analysis.recording import recorder_for
from dashboard.charts.style import algorithm_colour
from dashboard.features.solve.diagnosis import ending
from dashboard.features.solve.lanes_chart import lanes_picture
from dashboard.labels import described
from dashboard.session.state import current_session
from dashboard.widgets import jobs
from dashboard.widgets.player import (
    Shown,
    measure_of,
    player,
    recorded,
    run_entry,
)
from edcore.case import Case
from edcore.method import Result
from edcore.run import Setup


def picture(case: Case, proof: Result, setup: Setup, above: float, *, ended: bool) -> None:
    """It opens at its last iteration if `ended`, and otherwise at its first."""
    recording, desk = recorded(recorder_for, case, setup), current_session().resources
    jobs.wait_for(recording)
    optimum, about = optimal_outputs(proof), described(setup, ["seed"])
    said = Shown(label="", about=about, optimum=optimum, listed=ended, plays=True, replays=True)
    if result := next((piece.result for piece in recording.finished() if piece.last), None):
        said["ending"] = ending(case, result, proof)
        said["optimum"] = optimum and matched(case, optimum, result.dispatch)

    def act(action: str, name: str) -> None:
        if action == "stop":
            recording.stop()

    player(
        [run_entry(recording, algorithm_colour(setup.method.name), said)],
        [recording.id],
        measure_of(case, proof),
        [],
        act,
        above=above,
        lanes=desk.offer_picture(lanes_picture, case, proof.dispatch),
    )
