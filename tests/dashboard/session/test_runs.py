import pytest

from dashboard.charts.style import algorithm_colour
from dashboard.session.runs import MAX_PINNED, MAX_RUNS, Runs
from edcore import InputError, load, solve
from edcore.formats import SavedRun
from edcore.run import Setup

CASE = load("three-smooth")
RESULT = solve(CASE, "pso", iterations=1)


def with_seeds(seeds, runs=None, case=CASE):
    runs = runs or Runs()
    for seed in seeds:
        runs.add_saved(SavedRun(case, Setup.of("pso", seed=seed), RESULT))
    return runs


def seeds_of(runs):
    return [record.setup.options.seed for record in runs.records]


def test_the_oldest_run_goes_unless_it_is_pinned_or_beside_and_colours_stay_apart():
    runs = with_seeds(range(MAX_RUNS))
    runs.toggle_pin(runs.records[0])
    runs.compared_run = runs.records[1]
    assert seeds_of(with_seeds([20, 21], runs)) == [0, 1, 4, 5, 6, 7, 20, 21]
    assert len({record.colour for record in runs.records}) == MAX_RUNS
    assert runs.records[0].colour == algorithm_colour("pso")


def test_runs_on_another_case_go_first():
    runs = with_seeds([99], with_seeds(range(MAX_RUNS - 1)), load("three-valve"))
    assert seeds_of(with_seeds([20], runs)) == [0, 1, 2, 3, 4, 5, 6, 20]


def test_pins_leave_room_for_new_runs():
    runs = with_seeds(range(MAX_RUNS))
    for record in runs.records[:MAX_PINNED]:
        runs.toggle_pin(record)
    with pytest.raises(InputError, match="At most 6"):
        runs.toggle_pin(runs.records[-1])
    runs.compared_run = runs.records[-2]
    assert seeds_of(with_seeds([20], runs))[-2:] == [6, 20]


def test_settings_without_effect_make_no_other_run():
    runs = with_seeds([1, 1])
    assert runs.find(CASE, Setup.of("pso", w=0.1, penalty=5, iterations=200)) is runs.records[0]
    assert runs.find(CASE, Setup.of("pso", w_end=0.1)) is None
    assert len(runs.records) == 1
