"""`compare --scheduler`, on a scheduler and a worker of our own on loopback."""

import json
import os
import shutil
import subprocess
import sys
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
from distributed import Client

from edcore.trials import cluster
from tests.support.imports import ROOT
from tests.support.plugins import written
from tests.support.server import free_port

COMPARE = ["compare", "fifteen", "--algorithms", "pso,gsa", "--evaluations", "600", "--json"]
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]

pytestmark = pytest.mark.slow


@pytest.fixture
def start(tmp_path):
    """A scheduler and one worker of one thread, for which `path` comes before the real edcore."""
    with ExitStack() as stack:

        def process(*words, path):
            command = [sys.executable, "-m", "dask", *words, *LOOPBACK]
            env = os.environ | {"PYTHONPATH": str(path)}
            child = subprocess.Popen(command, cwd=tmp_path, env=env, stderr=subprocess.DEVNULL)
            stack.enter_context(child)
            stack.callback(child.kill)
            return child

        def cluster_with(path=tmp_path):
            port = free_port()
            address = f"tcp://127.0.0.1:{port}"
            scheduler = process("scheduler", "--port", str(port), path=path)
            worker = process("worker", address, "--nthreads", "1", "--no-nanny", path=path)
            with Client(address, timeout=60) as client:
                client.wait_for_workers(1, timeout=60)
            return SimpleNamespace(address=address, scheduler=scheduler, worker=worker)

        yield cluster_with


def runs(done):
    return [(run["label"], run["seed"], run["dispatch"]) for run in json.loads(done.out)["runs"]]


def test_a_single_thread_runs_the_trials_and_gives_the_same_numbers(start, edcore_command):
    address = start().address
    done = edcore_command(*COMPARE, "--scheduler", address)
    assert (done.status, runs(done)) == (0, runs(edcore_command(*COMPARE, "--jobs", 1)))
    with Client(address) as client:
        counts = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert list(counts.values()) == [1 + 20]  # The case, and each trial.


def test_a_file_travels_to_the_worker_and_its_mistake_comes_back(start, edcore_command, tmp_path):
    (here := tmp_path / "here").mkdir()
    command = ["compare", "six", "--evaluations", 600, "--json", "--algorithms", written(here)]
    address = start().address
    done = edcore_command(*command, "--scheduler", address)
    assert (done.status, runs(done)) == (0, runs(edcore_command(*command, "--jobs", 1)))
    written(here, "members.x + steps", "1 / 0")
    assert edcore_command(*command, "--scheduler", address).err == (
        "edcore: climb.py, line 24: ZeroDivisionError: division by zero.\n"
    )


def test_a_worker_without_edcore(start, edcore_command, tmp_path):
    (tmp_path / "edcore.py").write_text("raise ModuleNotFoundError(\"No module named 'edcore'\")")
    done = edcore_command(*COMPARE, "--scheduler", start().address)
    assert done.status == 2
    assert "worker cannot import this version of edcore (No module named 'edcore')" in done.err


def test_a_worker_with_other_code(start, edcore_command, tmp_path):
    shutil.copytree(ROOT / "edcore", tmp_path / "edcore")
    (tmp_path / "edcore" / "extra.py").write_text("CHANGED = True")
    done = edcore_command(*COMPARE, "--scheduler", start().address)
    assert (done.status, "another version of edcore" in done.err) == (2, True)


@pytest.mark.parametrize(("lost", "cause"), [("scheduler", "was lost"), ("worker", "its workers")])
def test_a_loss_keeps_the_finished_trials(lost, cause, start, edcore_command, monkeypatch):
    running, unpack, seen = start(), cluster._unpack_trial, []

    def unpack_and_kill(future):
        seen.append(unpack(future))
        if len(seen) == 3:
            getattr(running, lost).kill()
        return seen[-1]

    monkeypatch.setattr(cluster, "_unpack_trial", unpack_and_kill)
    monkeypatch.setattr(cluster, "SCHEDULER_TIMEOUT", 4)
    done = edcore_command(*COMPARE, "--trials", 400, "--scheduler", running.address)
    assert (done.status, len(runs(done))) == (2, len(seen))
    assert cause in done.err
    assert cause in json.loads(done.out)["stopped"]
    assert f"{len(seen)} of 800 trials" in done.err
    assert "Traceback" not in done.err
