import os
from functools import partial

import psutil
import pytest

from dashboard.analysis.recording import recorder_for
from dashboard.server.recorders import RecorderPool, Recording
from edcore import load, solve
from edcore.method import Stopped
from edcore.run import Setup
from edcore.trials import WORKER_KILLED_MESSAGE
from tests.support.waiting import eventually

CASE, ENDLESS = load("thirteen"), {"iterations": 10**6}


@pytest.fixture(scope="module")
def pool():
    recorder_pool = RecorderPool(workers=1)
    yield recorder_pool
    recorder_pool.stop()


def record(pool, is_wanted=lambda: True, **settings):
    pool.submit(
        recording := Recording(partial(recorder_for, CASE, Setup.of("pso", **settings)), is_wanted)
    )
    return recording


def outcome(recording):
    eventually(recording.ended.is_set)
    return recording.error or recording.ordered_results()[-1].result


def test_a_short_run_waits_for_no_long_one_which_arrives_in_chunks_and_can_be_stopped(pool):
    long = record(pool, **ENDLESS)
    eventually(lambda: len(long.results) > 2)
    assert outcome(record(pool, seed=3)).dispatch == solve(CASE, "pso", seed=3).dispatch
    assert not long.ended.is_set()
    long.stop()
    assert outcome(long).stopped == Stopped.EARLY


def test_a_run_ends_when_its_tab_closes(pool):
    tabs = ["open"]
    recording = record(pool, lambda: bool(tabs), **ENDLESS)
    eventually(lambda: recording.results)
    tabs.clear()
    assert outcome(recording).stopped == Stopped.EARLY


def test_a_run_that_fails_says_why(pool):
    assert outcome(record(pool, restarts=1)).startswith("A restart follows a stall")


def test_a_killed_worker_fails_its_runs_and_is_replaced(pool, tmp_path):
    def recorder_that_writes_its_pid():
        (tmp_path / "pid").write_text(str(os.getpid()))
        return recorder_for(CASE, Setup.of("pso", **ENDLESS))

    pool.submit(recording := Recording(partial(recorder_that_writes_its_pid), lambda: True))
    eventually(lambda: recording.results)
    psutil.Process(int((tmp_path / "pid").read_text())).kill()
    assert outcome(recording) == WORKER_KILLED_MESSAGE
    assert outcome(record(pool, iterations=3)).iterations == 3


def test_a_run_that_kills_every_worker_fails(pool):
    pool.submit(recording := Recording(partial(os._exit, 1), lambda: True))
    assert outcome(recording) == WORKER_KILLED_MESSAGE
