"""A lesson's view `swarm`, which plays a search on the whole case with a lane for each unit."""

from dashboard.analysis.lanes import nearest_equivalent_optimum
from dashboard.analysis.optimum import optimal_outputs
from dashboard.analysis.recording import recorder_for
from dashboard.charts.style import algorithm_colour
from dashboard.features.solve.diagnosis import describe_ending
from dashboard.features.solve.lanes_chart import lanes_picture
from dashboard.labels import describe_setup
from dashboard.session.state import current_session
from dashboard.widgets import jobs
from dashboard.widgets.player import RunDisplay, cost_format_for, player, run_entry, start_recording
from edcore.case import Case
from edcore.method import Result
from edcore.run import Setup


def show(case: Case, proof: Result, setup: Setup, space_above: float, *, at_end: bool) -> None:
    """Draw the player. It opens at the last iteration if `at_end`, and otherwise at the first."""
    recording = start_recording(recorder_for, case, setup)
    jobs.wait_for(recording)
    optimum = optimal_outputs(proof)
    details = RunDisplay(
        label="",
        about=describe_setup(setup, ["seed"]),
        optimum=optimum,
        listed=at_end,
        plays=True,
        replays=True,
    )
    result = next((chunk.result for chunk in recording.ordered_results() if chunk.is_last), None)
    if result:
        details["ending"] = describe_ending(case, result, proof)
        details["optimum"] = optimum and nearest_equivalent_optimum(case, optimum, result.dispatch)

    def handle_action(action: str, name: str) -> None:
        if action == "stop":
            recording.stop()

    player(
        [run_entry(recording, algorithm_colour(setup.method.name), details)],
        [recording.id],
        cost_format_for(case, proof),
        [],
        handle_action,
        above=space_above,
        lanes=current_session().resources.offer_picture(lanes_picture, case, proof.dispatch),
    )
