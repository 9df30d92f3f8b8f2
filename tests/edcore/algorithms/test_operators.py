"""The operators that define each algorithm, checked against moves worked by hand."""

import math

import numpy as np
import pytest

from edcore import Run, load
from edcore.algorithms.de import De
from edcore.algorithms.fapso import Fapso
from edcore.algorithms.fast_cpso import FastCpso, gaussian_sample
from edcore.algorithms.ga import Ga, tournament_winners
from edcore.algorithms.growing_pso import GrowingPso
from edcore.algorithms.gsa import Gsa, acceleration, gravitational_constant
from edcore.algorithms.ica import Ica, create_empires, find_imperialists
from edcore.algorithms.mpso import Mpso
from edcore.algorithms.operators import fitness_shares
from edcore.algorithms.psogsa import Psogsa
from tests.support.scripted import Dice, bowl, population, positions


def test_fapso_moves_with_the_controllers_inertia():
    first, second = positions(Fapso(c1=1, c2=1), bowl([1, 5]), 2)
    assert first == [1, 3]
    # Normalised fitness is 1, then 8/24; the rules lower 0.9 to 0.833, and that to 0.812.
    assert second == pytest.approx([1, 3 - 2 * 0.812 - 1], abs=0.01)


def test_growing_pso_moves_its_best_particle_towards_a_random_one():
    assert positions(GrowingPso(c1=1, c2=1), bowl([5, 1]), 1) == [[3, 3]]


def test_growing_pso_grows_and_narrows_on_a_stall_up_to_its_limit():
    swarm = GrowingPso(c1=0, c2=0, patience=2, growth=0.5, largest=2, shrink=0.5)
    moves = positions(swarm, bowl([0, 8], dice=0.75), 6)
    assert [len(move) for move in moves] == [2, 3, 3, 4, 4, 4]
    assert (moves[1][2], moves[3][3]) == (2.5, 1.25)  # ¾ of the way across ±5, then ±2.5


def test_mpso_coefficients_change_with_k_over_k_max():
    assert Mpso(c3_end=2.5).coefficients(0.25) == pytest.approx(
        {"w": 0.8, "c1": 2.0, "c2": 1.0, "c3": 1.0}
    )


def test_mpso_is_pushed_away_from_its_own_worst():
    first, second = positions(
        Mpso(w_start=0, c1_start=0, c2_start=1, c3_start=0.5), bowl([1, 5]), 2
    )
    assert first == [1, 3]
    assert second == [1, 1.5]  # ½·(1 − 3) + ¼·(3 − 5)


def test_masses_by_hand_and_for_equal_fitness():
    assert fitness_shares(np.array([1.0, 3, 5])) == pytest.approx([2 / 3, 1 / 3, 0])
    assert fitness_shares(np.array([4.0, 4])).tolist() == [0.5, 0.5]


def test_the_gravitational_constant_decays():
    assert gravitational_constant(2, 20, 0.1) == pytest.approx(2 * math.exp(-2))


def test_acceleration_by_hand():
    agents = population([[0, 0], [3, 4], [3, 0]], [1, 3, 5])
    # G·r·range = 0.3·½·20 = 3, times mass ⅔ or ⅓ along each unit vector.
    expected = [[0.6, 0.8], [-1.2, -1.6], [-2, 1]]
    assert acceleration(bowl(agents.x), agents, 0.3) == pytest.approx(np.array(expected), abs=1e-5)


def test_acceleration_is_the_same_across_blocks_of_a_large_population():
    x = np.random.default_rng(0).uniform(-10, 10, (300, 2))
    agents = population(x, (x**2).sum(axis=1))
    apart = x - x[299]
    pulls = (
        fitness_shares(agents.fitness)[:299, None] * apart[:299] / np.hypot(*apart[:299].T)[:, None]
    )
    assert acceleration(bowl(x), agents, 0.1)[299] == pytest.approx(pulls.sum(axis=0), abs=1e-5)


def test_gsa_keeps_a_random_share_of_its_velocity():
    first, second = positions(Gsa(g0=0.1), bowl([1, 5]), 2)
    assert [*first, *second] == pytest.approx([1, 4, 1, 2.5], abs=1e-5)


def test_psogsa_adds_gravity_to_the_social_component():
    (moved,) = positions(Psogsa(g0=0.1, c1_start=2, c2_start=1), bowl([1, 5]), 1)
    assert moved == pytest.approx([1, 2], abs=1e-5)  # 2·½·(−1) + ½·(1 − 5)


def test_ica_gives_cheaper_imperialists_more_colonies():
    empire, imperialists = create_empires(np.array([9.0, 1, 9, 3, 9, 5, 9, 9, 9]), 3)
    assert imperialists.tolist() == [1, 3, 5]
    assert np.bincount(empire).tolist() == [4, 3, 2]


def test_ica_crossover_and_mutation():
    colony, imperialist = np.array([[4.0, 4.0]]), np.zeros((1, 2))
    space = bowl([[9, 9]])
    assert Ica(beta=1).assimilate(space, colony, imperialist).tolist() == [[2, 2]]
    assert Ica(beta=1, crossover=0.4).assimilate(space, colony, imperialist).tolist() == [[2, 4]]
    assert Ica(beta=1, mutation=0.6).assimilate(space, colony, imperialist).tolist() == [[9, 2]]


def test_ica_exchange_competition_and_collapse():
    fitness, empire = np.array([2.0, 1, 5, 6, 9]), np.array([0, 0, 1, 1, 1])
    imperialists = find_imperialists(fitness, empire, 2)
    assert imperialists.tolist() == [1, 2]
    empire = Ica().compete(fitness, empire, imperialists, 0.5)
    assert empire.tolist() == [0, 0, 1, 1, 0]
    assert Ica().compete(fitness, empire, imperialists, 0.5).tolist() == [0] * 5


def test_fast_cpso_swarms_follow_only_their_own_leader():
    (moved,) = positions(FastCpso(), bowl([1, 3, -6, -8]), 1)
    assert moved == pytest.approx([1, 3 - 1.44, -6, -8 + 1.44])  # 0.8·1.8·½·2


def test_fast_cpso_gaussian_move():
    assert gaussian_sample(Dice(), np.array([5.0]), np.array([1.0])) == 7  # mean 3, deviation 4
    assert positions(FastCpso(gaussian=0.6), bowl([1, 3, -6, -8]), 1) == [[1, 4, -6, -5]]


def test_fast_cpso_shakes_towards_a_random_best():
    x, velocity = np.array([[4.0], [8.0]]), np.array([[1.0], [0.0]])
    FastCpso(shake=0.6).shake_swarm(Dice(), x, velocity, bests=np.array([[2.0], [0.0]]))
    assert x.ravel() == pytest.approx([4 + 0.8 - 1.8, 8 - 5.4])


@pytest.mark.parametrize(("constraints", "shakes"), [("feasibility", True), ("repair", False)])
def test_fast_cpso_shakes_only_an_infeasible_swarm(constraints, shakes):
    run = Run(load("six"), "fast-cpso", watch=True, iterations=3, constraints=constraints)
    run.advance()
    assert any(run.history[-1].inside["Particles shaken"].values()) == shakes


def test_de_keeps_a_mutant_only_if_it_is_no_worse():
    # Individual 0: 3 + ½·(5 − 2). Individual 1: 5 + ½·(9 − 3), which is worse than 2.
    assert positions(De(), bowl([9, 2, 3, 5]), 1)[0][:2] == [4.5, 2]


def test_ga_tournament_blend_mutation_and_elite():
    rng = np.random.default_rng(0)
    assert (tournament_winners(rng, np.array([5.0, 1]), 2, 4000) == 1).mean() == pytest.approx(
        0.75, abs=0.02
    )
    parents = np.array([[2.0]]), np.array([[6.0]])
    assert Ga(mutations=0).breed(bowl([0], dice=0.875), *parents) == 7  # u = 1.25
    assert Ga(crossover=0, sigma=0.1).breed(bowl([0]), *parents) == 4
    assert positions(Ga(elite=1, mutations=0), bowl([7, 1, 3]), 1) == [[1, 7, 7]]
