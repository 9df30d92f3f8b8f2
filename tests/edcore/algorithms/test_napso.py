import numpy as np
import pytest

from edcore import Run, load, solve
from edcore.algorithms.fuzzy import FuzzyInertia, inertia_change
from edcore.algorithms.napso import mutate
from edcore.algorithms.operators import crossover, pick_donors
from tests.support.scripted import Dice

EDGE = 0.2 / 3  # the centroid of a right triangle over [0, 0.1]


@pytest.mark.parametrize(
    ("fitness", "changes"),
    [(0, [0, -EDGE, -EDGE]), (0.5, [EDGE, 0, -EDGE]), (1, [EDGE, 0, -EDGE])],
)
def test_the_nine_rules_of_table_1(fitness, changes):
    assert [inertia_change(fitness, w) for w in (0.4, 0.65, 0.9)] == pytest.approx(
        changes, abs=1e-5
    )


def test_two_rules_half_fired_by_hand():
    # NE and ZE cut at ½: area ½·0.15 + ½·½·0.05, moment −0.075·0.025 + 0.0125·(0.05 + 0.05/3)
    assert inertia_change(1, 0.775) == pytest.approx(-0.00104167 / 0.0875, abs=1e-5)


def test_normalised_fitness_runs_from_the_worst_median_to_the_best():
    controller = FuzzyInertia()
    assert controller.update(np.array([10.0, 30, 90]), best=10) == pytest.approx(0.9 - EDGE, 1e-4)
    controller.update(np.array([10.0, 15, 90]), best=10)
    assert controller.normalised_fitness == 0.25


def test_mutation_by_hand():
    x = np.array([[0.0], [10], [30], [70], [150]])
    # Particle 0 draws 3, 2, 4, 1: 70 + ½·(30 − 150) + ½·(2 − 10)
    assert mutate(Dice(), x, best=np.array([2.0]))[0] == 6


@pytest.mark.parametrize("size", [5, 6, 50])
def test_four_distinct_donors_none_the_target(size):
    rng = np.random.default_rng(0)
    draws = np.array([pick_donors(rng, size, 4) for _ in range(300)])
    assert all(len({target, *four}) == 5 for draw in draws for target, four in enumerate(draw.T))
    assert set(draws[:, :, 0].ravel()) == set(range(1, size))


def test_crossover_takes_at_least_one_coordinate():
    crossed = crossover(np.random.default_rng(0), np.zeros((9, 4)), np.ones((9, 4)), rate=0.0)
    assert crossed.sum(axis=1).tolist() == [1] * 9


def watched(chart, curve, **settings):
    run = Run(load("fifteen"), "napso", watch=True, iterations=50, **settings)
    run.advance()
    return [record.inside[chart][curve] for record in run.history]


def test_each_part_can_be_switched_off():
    assert solve(load("six"), "napso", iterations=9, mutation=False).evaluations == 500
    assert solve(load("six"), "napso", iterations=9).evaluations == 950
    assert watched("Inertia", "w", fuzzy=False)[26] == pytest.approx(0.65)
    assert watched("Inertia", "w")[26] < 0.5
    assert set(watched("Mean parameters", "c1", self_adaptive=False)) == {2}
    assert np.ptp(watched("Mean parameters", "c1")) > 0.1
