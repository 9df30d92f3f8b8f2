"""What a step reports about a move, besides the positions."""

import numpy as np
import pytest

from edcore.algorithms import METHODS
from tests.support.scripted import bowl


def moves(name, start, count, **settings):
    steps = METHODS[name](**settings).search(bowl(start, bound=1000))
    return [next(steps) for _ in range(count + 1)]


def test_a_particles_velocity_components_worked_by_hand():
    """From 4, halfway along a pull of 3 towards 1 is −4.5. Being at −0.5 then makes it the best."""
    start, first, second = moves("pso", [4, 1], 2, inertia="constant", w=0.5, c2=3)
    assert start.pulls == {}
    assert {name: component[0, 0] for name, component in first.pulls.items()} == {
        "Inertia": 0,
        "Cognitive": 0,
        "Social": -4.5,
    }
    assert [component[:, 0].tolist() for component in second.pulls.values()] == [
        [-2.25, 0],
        [0, 0],
        [0, -2.25],
    ]


@pytest.mark.parametrize(
    "name", ["pso", "growing-pso", "fapso", "napso", "mpso", "gsa", "psogsa", "fast-cpso"]
)
def test_the_components_add_up_to_the_velocity(name):
    gentle = {"g0": 0.01} if "gsa" in name else {}  # So that no limit shortens the move.
    for step in moves(name, [[4, 1], [1, -2], [-3, 5], [7, 7]], 3, **gentle)[1:]:
        assert np.abs(step.velocity).max() > 0
        assert sum(step.pulls.values()) == pytest.approx(step.velocity)


def test_individuals_know_their_sub_swarm_or_empire():
    assert moves("fast-cpso", [1, 2, 3, 4, 5], 0)[0].groups.tolist() == [0, 0, 1, 1, 1]
    assert moves("ica", [1, 2, 3, 4, 5], 0, empires=2)[0].groups.tolist() == [0, 1, 0, 0, 1]
