"""A search on a lesson's whole case, in the player."""

from dashboard.analysis.ending import ending
from dashboard.analysis.lanes import matched
from dashboard.analysis.optimum import optimal_outputs
from dashboard.analysis.tape import camera_on
from dashboard.charts.lanes import lanes_picture
from dashboard.charts.style import algorithm_colour
from dashboard.names import described
from dashboard.visitor.state import visitor
from dashboard.widgets.player import (
    Shown,
    follow_recording,
    measure_of,
    player,
    recorded,
    run_entry,
)
from edcore.case import Case
from edcore.method.result import Result
from edcore.run.settings import Setup


def picture(case: Case, proof: Result, setup: Setup, above: float, *, ended: bool) -> None:
    """It opens at its last iteration if `ended`, and otherwise at its first."""
    recording, desk = recorded(camera_on, case, setup), visitor().desk
    follow_recording(recording)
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
