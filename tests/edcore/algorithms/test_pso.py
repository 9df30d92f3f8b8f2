import numpy as np
import pytest

from edcore.algorithms.pso import Pso, ring_best_indices
from tests.support.scripted import bowl, positions


def test_two_moves_by_hand():
    first, second = positions(Pso(inertia="constant", w=0.5, c1=1, c2=1), bowl([1, 5]), 2)
    assert first == [1, 3]  # v = ½·(1 − 5)
    assert second == [1, 1]  # v = ½·(−2) + ½·(1 − 3)


def test_a_particle_that_overshoots_is_pulled_back_to_its_own_best():
    swarm = Pso(inertia="constant", w=0, c1=1, c2=4, vmax=1)
    # 2 → −4, which is worse; then v = ½·(2 + 4) + 2·(−1 + 4)
    assert positions(swarm, bowl([-1, 2]), 2) == [[-1, -4], [-1, 5]]


def test_constriction_scales_every_component():
    assert positions(Pso(inertia="constriction", chi=0.5, c2=2), bowl([1, 5]), 1) == [[1, 3]]


def test_the_velocity_limit_is_a_share_of_the_range():
    assert positions(Pso(vmax=0.05), bowl([1, 5]), 1) == [[1, 4]]


def test_inertia_falls_linearly():
    assert [Pso().factors(k)[0] for k in (0, 0.2, 1)] == pytest.approx([0.9, 0.8, 0.4])


def test_in_a_ring_a_particle_follows_only_its_neighbours():
    assert ring_best_indices(np.array([1.0, 5, 4, 3, 6])).tolist() == [0, 0, 3, 3, 0]
    assert positions(Pso(neighbourhood="ring", vmax=1, c2=2), bowl([1, 5, 4, 3, 6]), 1) == [
        [1, 1, 3, 3, 1]
    ]


@pytest.mark.parametrize(("rule", "velocity"), [("keep", -14), ("stop", 0), ("bounce", 7)])
def test_what_a_limit_does_to_the_velocity(rule, velocity):
    # From 4, v = ½·4·(−3 − 4) aims at −10, beyond the limit at −8. The other stays within.
    steps = Pso(c2=4, vmax=1, at_limit=rule).search(bowl([[-3, 0], [4, 1]], bound=8))
    next(steps)
    assert next(steps).velocity[1].tolist() == [velocity, -2]


def test_random_initial_velocities_are_within_a_tenth_of_the_limit():
    starts = [Pso(first_velocity="random").search(bowl([1], dice=dice)) for dice in (0, 0.75)]
    assert [next(steps).velocity[0, 0] for steps in starts] == pytest.approx([-0.4, 0.2])
