import os
from functools import partial

import psutil
import pytest

from dashboard.analysis.recording import recorder_for
from dashboard.server.recorders import RecorderPool, Recording
from edcore import load, solve
from edcore.run import Setup
from edcore.trials import KILLED
from tests.support.waiting import eventually

CASE, ENDLESS = load("thirteen"), {"iterations": 10**6}


@pytest.fixture(scope="module")
def studio():
    made = RecorderPool(workers=1)
    yield made
    made.stop()


def record(studio, wanted=lambda: True, **settings):
    studio.submit(
        recording := Recording(partial(recorder_for, CASE, Setup.of("pso", **settings)), wanted)
    )
    return recording


def outcome(recording):
    eventually(recording.ended.is_set)
    return recording.error or recording.finished()[-1].result


def test_a_short_run_waits_for_no_long_one_which_arrives_in_pieces_and_can_be_stopped(studio):
    long = record(studio, **ENDLESS)
    eventually(lambda: len(long.results) > 2)
    assert outcome(record(studio, seed=3)).dispatch == solve(CASE, "pso", seed=3).dispatch
    assert not long.ended.is_set()
    long.stop()
    assert outcome(long).stopped == "stopped early"


def test_a_run_ends_when_its_tab_closes(studio):
    tabs = ["open"]
    recording = record(studio, lambda: bool(tabs), **ENDLESS)
    eventually(lambda: recording.results)
    tabs.clear()
    assert outcome(recording).stopped == "stopped early"


def test_a_run_that_fails_says_why(studio):
    assert outcome(record(studio, restarts=1)).startswith("A restart follows a stall")


def test_a_killed_worker_fails_its_runs_and_is_replaced(studio, tmp_path):
    def telling():
        (tmp_path / "pid").write_text(str(os.getpid()))
        return recorder_for(CASE, Setup.of("pso", **ENDLESS))

    studio.submit(recording := Recording(partial(telling), lambda: True))
    eventually(lambda: recording.results)
    psutil.Process(int((tmp_path / "pid").read_text())).kill()
    assert outcome(recording) == KILLED
    assert outcome(record(studio, iterations=3)).iterations == 3


def test_a_run_that_kills_every_worker_is_given_up(studio):
    studio.submit(recording := Recording(partial(os._exit, 1), lambda: True))
    assert outcome(recording) == KILLED
