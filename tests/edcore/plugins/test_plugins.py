import json
import pickle
import subprocess
import sys
from dataclasses import replace

import pytest

from edcore import Run, load, solve
from edcore.algorithms import METHODS, SEARCHES
from edcore.formats import run_file
from edcore.run import AlgorithmEntry, setup_from_argument, solve_with
from tests.support.plugins import EXAMPLE, trap, written
from tests.support.reading import reading

CASE = load("six")
TRY = "tried = space.evaluate(members.x + steps)"


def untimed(result):
    return replace(result, seconds=0, algorithm="")


@pytest.mark.parametrize("name", SEARCHES)
@pytest.mark.parametrize("constraints", ["repair", "valve", "slack", "penalty", "feasibility"])
@pytest.mark.parametrize("sample", ["ten-fuels", "fifteen"])
def test_supervision_changes_nothing_in_a_sound_search(name, constraints, sample):
    settings = {"population": 12, "evaluations": 401, "constraints": constraints, "watch": True}
    copy = type("Copy", (METHODS[name],), {"name": "copy"})
    runs = [Run(load(sample), algorithm, **settings) for algorithm in (copy, METHODS[name])]
    for run in runs:
        run.advance()
    assert untimed(runs[0].result()) == untimed(runs[1].result())


@pytest.mark.parametrize(
    "changes",
    [
        (TRY, f"{TRY}; spoilt = tried; tried = tried.take([*range(50)]); spoilt.x[:] = 0"),
        (TRY, f"try: {TRY}\n            except Exception: continue"),
        (TRY, f"try: {TRY}\n            except: pass"),
        ("from dataclasses", "from __future__ import annotations\nfrom dataclasses"),
        ("from dataclasses", "\ufefffrom edcore.algorithms.pso import Pso\nfrom dataclasses"),
        ("tried)\n", "tried)\nif __name__ == '__main__': 1 / 0\n"),
    ],
)
def test_what_does_no_harm(changes, tmp_path):
    plain = solve(CASE, written(tmp_path), evaluations=520)
    assert untimed(solve(CASE, written(tmp_path, *changes), evaluations=520)) == untimed(plain)


def test_a_setup_travels_with_its_file_and_no_run_affects_the_next(tmp_path):
    counting = ("from dataclasses", "runs = []\nfrom dataclasses", "self.size", "1 / len(runs)")
    path = written(tmp_path, *counting, "        while", "        runs.append(1)\n        while")
    setup = setup_from_argument(path, size=0.3, iterations=5)
    path.unlink()
    sent = pickle.loads(pickle.dumps(setup))
    assert (sent, sent.non_defaults()) == (setup, {"size": 0.3, "iterations": 5})
    assert untimed(solve_with(CASE, sent)) == untimed(solve_with(CASE, setup))


def test_a_class_in_a_script():
    script = (
        f"{EXAMPLE}\nimport edcore\nprint(edcore.solve(edcore.load('six'), HillClimb).feasible)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "True\n"


def test_compare_tells_plugins_of_one_name_apart_in_any_number_of_workers(
    tmp_path, monkeypatch, edcore_command
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bo").mkdir()
    written(tmp_path)
    written(tmp_path / "bo", "size:", "reach:", "self.size", "self.reach")
    command = (
        "compare six --algorithms climb.py,climb.py:size=0.2,bo/climb.py,pso --json --trials 1"
    )
    alone, shared = (
        [
            (run["label"], run["dispatch"])
            for run in json.loads(edcore_command(*command.split(), "--jobs", jobs).out)["runs"]
        ]
        for jobs in (1, 2)
    )
    assert alone == shared
    assert list(dict(alone)) == ["climb.py size=0.1", "climb.py size=0.2", "bo/climb.py", "pso"]


@pytest.mark.parametrize(
    "command", ["solve --algorithm", "compare --jobs 2 --trials 2 --algorithms"]
)
def test_printing_leaves_json_whole(command, tmp_path):
    loud = "try: yield Step(members)\n            finally: print('step')"
    path = written(tmp_path, "yield Step(members)", loud, "@dataclass", "print('top')\n@dataclass")
    main = [sys.executable, "-c", "from edcore.cli import main; main()"]
    words = [*command.split(), path, "six", "--iterations", "2", "--json"]
    done = subprocess.run([*main, *words], capture_output=True, text=True, check=True)
    assert isinstance(json.loads(done.stdout), dict)
    assert all(word in done.stderr for word in ("top", "step"))


@pytest.mark.parametrize(
    ("entry", "parts"),
    [
        ("pso:c1=1:c2=2", ("pso", {"c1": "1", "c2": "2"})),
        (r"C:\my.python\Climb.PY:size=0.2", (r"C:\my.python\Climb.PY", {"size": "0.2"})),
        ("C:climb.py", ("C:climb.py", {})),
    ],
)
def test_an_entry_may_be_a_windows_path(entry, parts):
    assert AlgorithmEntry.parse(entry) == parts
    assert str(AlgorithmEntry.parse(entry)) == entry


def test_a_saved_run_never_runs_a_file_and_keeps_its_case(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    setup = setup_from_argument(written(tmp_path), iterations=2)
    text = run_file.dumps(run_file.SavedRun(CASE, setup, solve_with(CASE, setup)))
    assert ".py" not in text
    path, sprung = trap(tmp_path)
    for name in ("climb", "something", path.name, str(path)):
        read = reading(text.replace('"climb"', json.dumps(name)), demand=None)
        assert (read.case(), read.state.run) == (CASE, None)
        assert "has not been added here" in read.notes[0]
    assert reading(path.read_text(), demand=None).error
    assert not sprung.exists()


def test_a_saved_run_opens_where_its_algorithm_is_as_it_was(tmp_path, monkeypatch):
    setup = setup_from_argument(written(tmp_path), iterations=2)
    text = run_file.dumps(run_file.SavedRun(CASE, setup, solve_with(CASE, setup)))
    monkeypatch.setitem(METHODS, "climb", type(setup.method))
    assert reading(text, demand=None).state.run.setup == setup
    METHODS["climb"] = type(setup_from_argument(written(tmp_path, "size:", "reach:")).method)
    assert "has changed since: climb has no setting 'size'" in reading(text, demand=None).notes[0]
