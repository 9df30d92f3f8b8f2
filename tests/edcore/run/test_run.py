import pytest

from edcore import InputError, Run, load, solve
from edcore.method import MAX_RECORDS
from tests.support import plain
from tests.support.cases import OPTIMA, system


@pytest.mark.parametrize("name", ["six", "fifteen"])
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_napso_reaches_the_optimum_in_100_iterations(name, seed):
    result = solve(load(name), "napso", iterations=100, seed=seed)
    assert result.cost == pytest.approx(OPTIMA[name], abs=0.005)
    assert plain.feasible(load(name), result.dispatch)


def test_a_run_is_advanced_by_progress_and_can_be_read_early():
    run = Run(load("six"), "pso", iterations=40)
    run.advance(progress=0.25)
    assert (run.result().iterations, run.result().stopped, run.done) == (10, "stopped early", False)
    run.advance()
    run.step()
    assert (run.result().iterations, run.result().stopped) == (40, "iteration limit")


def test_evaluations_alone_lift_the_iteration_limit():
    result = solve(load("three-smooth"), "pso", population=4, evaluations=2002)
    assert (result.iterations, result.evaluations) == (500, 2002)


def test_a_time_limit_stops_a_run():
    assert solve(load("six"), "pso", seconds=0.01).stopped == "time limit"


def test_a_stall_stops_a_run_and_each_restart_allows_another():
    flat = system(50, (0, 100, 0, 0, 7), (0, 100, 0, 0, 7))
    assert solve(flat, "pso", stall=5).iterations == 5
    restarted = solve(flat, "pso", stall=5, restarts=2)
    assert (restarted.iterations, restarted.stopped) == (17, "stall limit")


def test_history_is_bounded_and_keeps_both_ends():
    history = solve(load("three-smooth"), "pso", population=2, iterations=4321).history
    assert MAX_RECORDS / 2 <= len(history) <= MAX_RECORDS
    assert (history[0].iteration, history[-1].iteration) == (0, 4321)


@pytest.mark.parametrize(
    ("algorithm", "settings", "message"),
    [
        ("npaso", {}, "Did you mean napso"),
        ("pso", {"c3": 1}, "pso has no setting 'c3'"),
        ("pso", {"c1": "fast"}, "c1 is 'fast'. It must be a number from 0 to 4"),
        ("pso", {"c1": float("nan")}, "c1 is nan"),
        ("pso", {"population": 10**9}, "whole number from 2 to 5,000"),
        ("pso", {"iterations": 2.5}, "whole number"),
        ("pso", {"seed": -1}, "seed is -1"),
        ("pso", {"inertia": "liner"}, "Did you mean linear"),
        ("napso", {"fuzzy": "maybe"}, "true or false"),
        ("pso", {"restarts": 1}, "Give a stall limit"),
    ],
)
def test_bad_settings_are_named(algorithm, settings, message):
    with pytest.raises(InputError, match=message):
        solve(load("six"), algorithm, **settings)


def test_gains_smaller_than_epsilon_do_not_end_a_stall():
    case, settings = load("six"), {"stall": 10, "iterations": 1000}
    loose, strict = solve(case, "de", epsilon=0.5, **settings), solve(case, "de", **settings)
    assert loose.stopped == "stall limit"
    assert loose.iterations < strict.iterations
    assert 0 < loose.history[-11].cost - loose.cost <= 0.5
    with pytest.raises(InputError, match="Give a stall limit"):
        solve(case, "de", epsilon=0.5)
