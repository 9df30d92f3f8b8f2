import json
import os
import subprocess
from types import SimpleNamespace

from edcore import load, solve
from edcore.trials import parallel, run_trial
from tests.support.server import installed

COMPARE = "compare fifteen --algorithms pso,gsa --trials 3 --evaluations 600 --json"


def dispatches(done):
    return [(run["label"], run["seed"], run["dispatch"]) for run in json.loads(done.out)["runs"]]


def test_any_number_of_workers_gives_the_numbers_of_a_single_run(edcore_command):
    alone = dispatches(edcore_command(*COMPARE.split(), "--jobs", 1))
    assert dispatches(edcore_command(*COMPARE.split(), "--jobs", 3)) == alone
    single = solve(load("fifteen"), "gsa", seed=3, evaluations=600)
    assert alone[-1] == ("gsa", 3, list(single.dispatch))


def test_a_killed_worker_keeps_the_finished_trials(edcore_command, monkeypatch):
    def dying(task):
        return os._exit(1) if task.setup.options.seed == 3 else run_trial(task)

    monkeypatch.setattr(parallel, "run_trial", dying)
    done = edcore_command(*COMPARE.split(), "--jobs", 2)
    assert (done.status, "was killed" in done.err) == (2, True)
    assert 0 < len(dispatches(done)) <= 4


def test_compare_prints_a_table_on_an_equal_budget(edcore_command):
    arguments = "compare three-valve --algorithms de,pso:c1=1,pso --trials 2 --jobs 1 --set cr=0.5"
    done = edcore_command(*arguments.split())
    assert done.status == 0
    assert done.out.count("20,000") == 3
    assert "pso c1=1" in done.out
    assert "proven optimum 8,234.07" in done.out


def test_compare_warns_of_unequal_budgets_and_refuses_stray_settings(edcore_command):
    arguments = [
        "compare",
        "six",
        "--algorithms",
        "pso,napso",
        "--trials",
        "1",
        "--jobs",
        "1",
        "--iterations",
        "5",
    ]
    assert "budgets are unequal" in edcore_command(*arguments).err
    assert edcore_command(*arguments, "--set", "cr=1").status == 2


def test_workers_ignore_the_files_in_the_working_folder(edcore_command, cluttered):
    command = [installed("edcore"), *COMPARE.split(), "--jobs", "2"]
    done = subprocess.run(command, cwd=cluttered, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    alone = edcore_command(*COMPARE.split(), "--jobs", 1)
    assert dispatches(SimpleNamespace(out=done.stdout)) == dispatches(alone)
