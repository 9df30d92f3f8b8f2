import numpy as np
import pytest

from dashboard.papers.functions import BENCHMARK_FUNCTIONS
from edcore.algorithms import SEARCHES
from edcore.run import Setup


def best(function, algorithm, **settings):
    search = BENCHMARK_FUNCTIONS[function].search(Setup.of(algorithm, **settings))
    while not search.stopped:
        search.step()
    return search.best


@pytest.mark.parametrize("function", BENCHMARK_FUNCTIONS.values(), ids=BENCHMARK_FUNCTIONS)
def test_the_stated_optimum_is_feasible_and_has_the_stated_value(function):
    points = np.array(function.minimisers, dtype=float)
    assert function.cost(points) == pytest.approx(function.optimum, abs=1e-12)
    assert function.violation(points) == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("name", ["sphere", "rastrigin", "rosenbrock", "booth", "beale"])
def test_the_papers_swarm_solves_its_unconstrained_problems(name):
    assert best(name, "growing-pso").cost[0] < 1e-5


def test_a_penalty_of_100_gives_the_papers_value_for_the_equality_problem():
    assert best("equality", "growing-pso").fitness[0] == pytest.approx(0.7475, abs=1e-4)


@pytest.mark.parametrize("name", ["equality", "inequality"])
def test_the_optimum_under_a_penalty_is_what_a_search_finds(name):
    minimum = best(name, "de", constraints="penalty", cr=0.9, iterations=400).fitness[0]
    assert BENCHMARK_FUNCTIONS[name].penalised_optimum(100) == pytest.approx(minimum, abs=1e-6)


def test_feasibility_rules_find_the_corner_of_the_inequality_problem():
    point = best("inequality", "fast-cpso", constraints="feasibility", tolerance=0, iterations=600)
    assert point.x[0] == pytest.approx([167 / 46, 126 / 23], abs=1e-3)


@pytest.mark.parametrize("algorithm", SEARCHES)
def test_every_search_runs_on_a_test_problem(algorithm):
    near = 0.5 if algorithm == "random" else 0.05
    assert best("booth", algorithm).x[0] == pytest.approx([1, 3], abs=near)
