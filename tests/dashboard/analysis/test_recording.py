import math

import numpy as np
import pytest

from dashboard.analysis import recording
from dashboard.analysis.lanes import output_limits
from edcore import load, solve
from edcore.algorithms import SEARCHES
from edcore.run import Setup, start_search
from tests.support.cases import system
from tests.support.recordings import filmed, frames_in

THIRTEEN = load("thirteen")


@pytest.mark.parametrize("name", SEARCHES)
@pytest.mark.parametrize(
    "budget", [{"iterations": 30}, {"evaluations": 205, "stall": 4, "restarts": 9}]
)
def test_a_recording_is_the_run_that_solve_makes(name, budget):
    settings = {"population": 10, "seed": 4, "constraints": "repair"} | budget
    recorder, chunks = recording.recorder_for(THIRTEEN, Setup.of(name, **settings)), []
    while not (chunks and chunks[-1].is_last):
        chunks.append(recorder.record(0.001))
    frames, unrecorded = (
        frames_in(b"".join(chunk.frames for chunk in chunks)),
        solve(THIRTEEN, name, **settings),
    )
    assert frames[-1].best == chunks[-1].result.dispatch == unrecorded.dispatch
    assert [(f.iteration, f.cost) for f in frames] == [
        (r.iteration, r.cost) for r in unrecorded.history
    ]
    assert frames[-1].expected == unrecorded.iterations


def test_every_individual_is_placed_to_half_a_level():
    setup, (low, high) = (
        Setup.of("ica", iterations=3, constraints="repair"),
        output_limits(THIRTEEN),
    )
    search = start_search(THIRTEEN, setup, watch=False)
    for frame in filmed(recording.recorder_for(THIRTEEN, setup)):
        shares = (search.latest.population.x - low) / (high - low)
        assert frame.shares == pytest.approx(shares, abs=0.5 / 255)
        assert frame.fine[0] == pytest.approx(shares[:, :4], abs=0.5 / 8192)
        assert frame.groups.tolist() == search.latest.groups.tolist()
        search.step()


def test_a_frames_velocity_components_lead_to_the_next_frame():
    """Under a penalty, and with no velocity limit, only the ends of the range get in the way."""
    setup = Setup.of("pso", iterations=5, vmax=1, c1=1, c2=0.5, constraints="penalty")
    *frames, last = filmed(recording.recorder_for(THIRTEEN, setup))
    for frame, following in zip(frames, [*frames[1:], last], strict=True):
        assert frame.pulls == ["Inertia", "Cognitive", "Social"]
        assert frame.fine.sum(axis=0).clip(0, 1) == pytest.approx(following.fine[0], abs=3 / 8192)
    assert last.pulls == []


@pytest.mark.parametrize(
    ("name", "iterations"), [("thirteen", 600), ("forty", 500), ("eighty", 200)]
)
def test_usual_runs_keep_every_iteration_and_individual(name, iterations):
    setup = Setup.of("pso", iterations=iterations, constraints="penalty")
    frames = filmed(recording.recorder_for(load(name), setup))
    assert [(f.iteration, f.members) for f in frames] == [(k, 50) for k in range(iterations + 1)]


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("three-smooth", {"population": 2, "iterations": 4_000}),
        ("three-smooth", {"population": 2, "evaluations": 8_000}),
        ("forty", {"population": 450, "iterations": 400}),
    ],
)
def test_a_long_or_large_run_is_thinned_but_keeps_its_start_and_end(name, settings):
    chunk = recording.recorder_for(
        load(name), Setup.of("pso", constraints="penalty", **settings)
    ).record(math.inf)
    frames = frames_in(chunk.frames)
    assert len(frames) <= recording.MAX_FRAMES
    assert 0.1 * recording.MAX_BYTES < len(chunk.frames) <= recording.MAX_BYTES
    assert [f.iteration for f in frames[:30]] == list(range(30))
    assert np.diff([f.iteration for f in frames]).max() < 0.04 * chunk.result.iterations
    assert frames[-1].best == chunk.result.dispatch
    assert frames[0].members == {2: 2, 450: 150}[frames[0].population]


def test_a_run_that_is_stopped_ends_where_it_stands():
    recorder = recording.recorder_for(THIRTEEN, Setup.of("pso", iterations=10**6))
    assert not recorder.record(0.005).is_last
    chunk = recorder.stop()
    (frame,) = frames_in(chunk.frames)
    assert (chunk.result.stopped, frame.best) == ("stopped early", chunk.result.dispatch)
    assert frame.iteration == frame.expected == chunk.result.iterations > 0


def test_a_unit_that_cannot_move_is_recorded_but_not_mapped():
    case = system(60, (20, 20, 0, 1, 0), (0, 50, 0.01, 2, 0))
    frame = filmed(recording.recorder_for(case, Setup.of("pso", iterations=1)))[0]
    assert (frame.mapped, frame.best) == (1, pytest.approx((20, 40)))


@pytest.mark.parametrize("name", ["lambda", "exact"])
def test_a_method_without_a_population_plays_its_history(name):
    result = solve(THIRTEEN, name)
    frames = frames_in(recording.chunk_from_result(result).frames)
    assert (len(frames), frames[-1].best) == (len(result.history), result.dispatch)
    assert frames[0].best == (result.steps[0].dispatch if result.steps else ())
