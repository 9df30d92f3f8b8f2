import os
import time

import psutil
import pytest

from dashboard.server.workers import Batch, Pool
from edcore.trials import WORKER_KILLED_MESSAGE
from tests.support.waiting import eventually


@pytest.fixture
def pool():
    worker_pool = Pool(bulk_workers=1)
    yield worker_pool
    worker_pool.stop()


def run(pool, function, calls, is_wanted=lambda: True):
    batch = Batch(function, calls, is_wanted)
    pool.submit(batch)
    return batch


def blocking_call():
    """Return a function that writes its process id to a file, and waits until that is gone."""

    def block(path):
        if path is not None:
            path.with_suffix(".part").write_text(str(os.getpid()))
            path.with_suffix(".part").rename(path)
            while path.exists():
                time.sleep(0.02)
        return time.monotonic()

    return block


def test_sessions_take_turns_and_a_proof_waits_for_none_of_them(pool, tmp_path):
    gate = tmp_path / "gate"
    large = run(pool, blocking_call(), [(gate,), *[(None,)] * 20])
    assert eventually(gate.exists)
    small = run(pool, blocking_call(), [(None,)] * 3)
    proof = run(pool, abs, [(-7,)])
    assert proof.ended.wait(30)
    assert (proof.ordered_results(), small.results) == ([7], {})
    gate.unlink()
    assert large.ended.wait(30)
    assert sum(when < max(small.ordered_results()) for when in large.ordered_results()) <= 4


def test_slow_calls_wait_for_each_other_and_keep_nobody_else_waiting(tmp_path):
    pool, gate = Pool(bulk_workers=2), tmp_path / "gate"
    slow = [Batch(blocking_call(), [(path,)], lambda: True, slow=True) for path in (gate, None)]
    try:
        pool.submit(slow[0])
        assert eventually(gate.exists)
        pool.submit(slow[1])
        assert run(pool, abs, [(-1,), (-2,)]).ended.wait(30)
        assert slow[1].results == {}
        gate.unlink()
        assert slow[1].ended.wait(30)
    finally:
        pool.stop()


def test_a_killed_worker_costs_a_message_and_no_finished_call(pool, tmp_path):
    gate = tmp_path / "gate"
    batch = run(pool, blocking_call(), [(None,), (None,), (gate,), (None,)])
    assert eventually(gate.exists)
    bystander = run(pool, abs, [(-1,), (-2,)])
    os.kill(int(gate.read_text()), 9)
    assert batch.ended.wait(30)
    assert (batch.error, sorted(batch.results)) == (WORKER_KILLED_MESSAGE, [0, 1])
    assert bystander.ended.wait(30)
    assert bystander.ordered_results() == [1, 2]

    gate.unlink()
    earlier_results = batch.ordered_results()
    pool.submit(batch)
    assert eventually(gate.exists)
    gate.unlink()
    assert batch.ended.wait(30)
    assert (batch.complete, batch.error, batch.ordered_results()[:2]) == (True, "", earlier_results)


def test_a_batch_stops_mid_call_once_it_is_not_wanted(pool, tmp_path):
    gate, tab = tmp_path / "gate", ["open"]
    batch = run(pool, blocking_call(), [(gate,), (None,)], lambda: bool(tab))
    assert eventually(gate.exists)
    tab.clear()
    assert eventually(lambda: not psutil.pid_exists(int(gate.read_text())))
    assert (batch.ended.is_set(), batch.results, batch.error) == (True, {}, "")


def test_a_failing_call_does_not_end_the_pool(pool):
    failed = run(pool, int, [("x",)])
    assert failed.ended.wait(30)
    assert "ValueError" in failed.error
    after = run(pool, int, [("3",)])
    assert after.ended.wait(30)
    assert after.ordered_results() == [3]
