import os
from functools import partial

import pytest

from dashboard import labels
from dashboard.analysis.recording import recorder_for
from dashboard.server import plugins, recorders, workers
from dashboard.server.recorders import RecorderPool, Recording
from dashboard.server.workers import Batch, Pool
from edcore import InputError, load
from edcore.algorithms import METHODS
from edcore.run import Setup, setup_from_argument, solve_with
from tests.support.plugins import written
from tests.support.waiting import eventually

CASE = load("six")
TOP, YIELD = "from dataclasses", "yield Step(members)"


@pytest.fixture
def add_folder():
    registries = METHODS, labels.NAMES, labels.TITLES, labels.SEARCH_TITLES
    before = set(METHODS)
    yield plugins.add_folder
    plugins.LOAD_ERRORS.clear()
    for name in set(METHODS) - before:
        for registry in registries:
            del registry[name]


def hanging_setup(folder):
    """A plugin that sleeps, which its watchdog cannot stop. Each of its processes leaves a file."""
    wait = (
        f"import os, time; open(f'{folder.as_posix()}/{{os.getpid()}}.pid', 'w'); time.sleep(999)"
    )
    return setup_from_argument(written(folder, YIELD, f"{wait}; {YIELD}", name="stuck"))


def test_a_folder_is_read_in_a_worker_and_its_broken_files_harm_no_other(
    add_folder, tmp_path, capsys
):
    written(tmp_path, TOP, f"import os; os.environ['SPOILT'] = '1'\n{TOP}")
    written(tmp_path, TOP, f"import os; os._exit(1)\n{TOP}", name="crash")
    written(tmp_path, '"copy"', '"climb"', name="copy")
    written(tmp_path, "True:", "True", name="syntax")
    written(tmp_path, name="twin")
    (tmp_path / "._climb.py").write_bytes(b"\0")
    assert add_folder(tmp_path) == ["climb.py", "twin.py"]
    assert (
        plugins.LOAD_ERRORS
        == capsys.readouterr().err.splitlines()
        == [
            "copy.py, line 8: The name 'climb' is taken by Hill climbing (climb.py).",
            "crash.py: Its process crashed, or was killed for lack of memory.",
            "syntax.py, line 21: SyntaxError: expected ':'.",
        ]
    )
    assert (labels.NAMES["climb"], labels.NAMES["twin"]) == (
        "Hill climbing",
        "Hill climbing (twin.py)",
    )
    assert "SPOILT" not in os.environ


def test_a_preset_is_checked_for_the_size_that_it_is_asked_for(tmp_path, monkeypatch):
    method = setup_from_argument(written(tmp_path, ": 100", ": 20 - units")).method
    monkeypatch.setattr(plugins, "POOL", pool := Pool(bulk_workers=1))
    try:
        assert plugins.preset_for(method, 13)["iterations"] == 7
        with pytest.raises(InputError, match=r"climb\.py, line 16: In the preset for 40 units"):
            plugins.preset_for(method, 40)
    finally:
        pool.stop()


def test_a_stuck_recording_delays_no_other_and_times_out(tmp_path, monkeypatch):
    def record(setup):
        pool.submit(recording := Recording(partial(recorder_for, CASE, setup), lambda: True))
        return recording

    pool = RecorderPool(workers=1)
    try:
        first = record(hanging_setup(tmp_path))
        eventually(lambda: list(tmp_path.glob("*.pid")))
        for setup in (Setup.of("pso"), setup_from_argument(written(tmp_path))):
            eventually((other := record(setup)).ended.is_set)
            assert other.ordered_results()[-1].result.cost == solve_with(CASE, setup).cost
        assert not first.ended.is_set()
        monkeypatch.setattr(recorders, "PLUGIN_TIMEOUT", 0)
        eventually(first.ended.is_set)
        assert first.error == workers.timeout_message("stuck.py")
    finally:
        pool.stop()


def test_a_stuck_study_delays_no_other(tmp_path):
    pool = Pool(bulk_workers=1)
    try:
        pool.submit(first := Batch(solve_with, [(CASE, hanging_setup(tmp_path))] * 9, lambda: True))
        eventually(lambda: list(tmp_path.glob("*.pid")))
        for setup in (Setup.of("pso"), setup_from_argument(written(tmp_path))):
            pool.submit(other := Batch(solve_with, [(CASE, setup)] * 3, lambda: True))
            eventually(other.ended.is_set)
            assert other.complete
        assert not first.ended.is_set()
    finally:
        pool.stop()
