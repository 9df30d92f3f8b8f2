"""What every search must do, whatever its method."""

from itertools import pairwise

import pytest

from edcore import Run, load, solve
from edcore.algorithms import METHODS, SEARCHES
from edcore.run import Setup
from tests.support import plain
from tests.support.cases import OPTIMA, system

HANDLINGS = ["repair", "valve", "slack", "penalty", "feasibility"]
pytestmark = pytest.mark.parametrize("name", SEARCHES)


def test_the_seed_alone_decides_the_result(name):
    case, settings = load("fifteen"), {"population": 12, "iterations": 15}
    stepped = Run(case, name, watch=True, seed=5, **settings)
    while not stepped.done:
        stepped.step()
        stepped.result()
    assert stepped.result().dispatch == solve(case, name, seed=5, **settings).dispatch
    assert stepped.result().dispatch != solve(case, name, seed=6, **settings).dispatch


@pytest.mark.parametrize("constraints", HANDLINGS)
@pytest.mark.parametrize("budget", [2, 7, 501])
def test_the_budget_is_kept_and_used(name, constraints, budget):
    result = solve(load("six"), name, population=10, evaluations=budget, constraints=constraints)
    assert budget - 1 <= result.evaluations <= budget


@pytest.mark.parametrize("constraints", HANDLINGS)
def test_the_best_never_worsens_and_is_what_the_result_reports(name, constraints):
    case = load("ten-fuels")
    result = solve(case, name, population=10, iterations=30, constraints=constraints)
    assert all(a.fitness >= b.fitness for a, b in pairwise(result.history))
    assert result.history[-1].fitness < result.history[0].fitness
    assert result.cost == pytest.approx(plain.cost(case, result.dispatch))
    assert result.cost == pytest.approx(result.history[-1].cost)
    assert result.feasible == plain.feasible(case, result.dispatch) == result.history[-1].feasible


@pytest.mark.parametrize("population", [2, 3, 4, 5])
def test_tiny_populations(name, population):
    assert solve(load("six"), name, population=population, iterations=25).feasible


@pytest.mark.parametrize("unit", [(10, 100, 0.01, 8, 5), (40, 40, 0.01, 8, 5)])
def test_one_unit(name, unit):
    run = Run(system(40, unit), name, watch=True, population=6, iterations=25)
    run.advance()
    assert run.result().cost == pytest.approx(341)


@pytest.mark.parametrize("constant", [0, -7])
def test_identical_fitness(name, constant):
    case = system(90, *[(0, 100, 0, 0, constant)] * 3)
    result = solve(case, name, population=8, iterations=25)
    assert (result.feasible, result.cost) == (True, 3 * constant)


def test_it_solves_the_textbook_case(name):
    assert solve(load("three-smooth"), name).cost == pytest.approx(OPTIMA["three-smooth"], abs=0.05)


def test_every_parameter_works_at_both_ends_of_its_range(name):
    for declared in METHODS[name].parameters():
        needed = {declared.needs[0]: declared.needs[1][0]} if declared.needs else {}
        for value in declared.limits or declared.choices or (False, True):
            settings = {"population": 8, "iterations": 12, **needed, declared.name: value}
            assert solve(load("three-valve"), name, **settings).feasible


@pytest.mark.parametrize("units", [1, 6, 40, 2000])
def test_its_preset_names_the_papers_budget_and_constraint_handling(name, units):
    options = Setup.of(name, **METHODS[name].preset(units)).options
    assert options.constraints != "auto"
    assert options.iterations


def test_its_main_parameters_are_declared_ones(name):
    assert set(METHODS[name].main_parameters) <= set(METHODS[name]().values())


@pytest.mark.parametrize("sample", ["fifteen", "forty"])
@pytest.mark.slow
def test_its_worst_seed_beats_the_best_of_random_search(name, sample):
    costs = {
        algorithm: [
            solve(load(sample), algorithm, seed=seed, evaluations=10_000, constraints="repair").cost
            for seed in range(3)
        ]
        for algorithm in {name, "random"}
    }
    assert (max(costs[name]) < min(costs["random"])) == (name != "random")
