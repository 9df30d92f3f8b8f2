"""The imperialist competitive algorithm of Rabii et al. 2011."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from edcore.algorithms.operators import crossover, fitness_shares, random_pull
from edcore.arrays import Array, Indices
from edcore.method import Algorithm, Space, Step, Value, parameter


@dataclass(frozen=True, kw_only=True)
class Ica(Algorithm):
    name = "ica"
    title = "Imperialist competitive algorithm"
    citation = "Rabii et al. 2011"
    explanation = r"""
Each country is a dispatch. The cheapest become imperialists, and divide the others, the colonies,
in proportion to their power. In each iteration the colonies move towards their imperialist
(*assimilation*), and a colony that becomes cheaper than its imperialist replaces it. Then the
weakest empire loses its weakest colony to another empire, and collapses once it has none.

$$x \leftarrow x + \beta\,r\,(x_\text{imp} - x), \qquad
\text{empire's cost} = F_\text{imp} + \xi\,\overline{F}_\text{colonies}$$

*Choices made here:* eqs. 10 to 12 are misprinted, so we define power as the highest cost minus the
imperialist's cost. The crossover rate is the probability that a unit's output makes the move above.
The mutation rate is the probability that one output of a colony gets a new random value. The paper
adapts the weights in an empire's power without saying how; here $\xi$ is fixed. The search
continues when one empire is left. The paper names no constraint handling; repair is used.
"""

    empires: int = parameter(
        10, "Empires", "The initial number of empires, at most half the population.", (1, 50)
    )
    crossover: float = parameter(
        0.6,
        "Crossover rate",
        "The probability that an output moves towards the imperialist's.",
        (0.0, 1.0),
    )
    mutation: float = parameter(
        0.2, "Mutation rate", "The probability that a colony has one output redrawn.", (0.0, 1.0)
    )
    beta: float = parameter(
        2.0,
        "Assimilation β",
        "How far a colony may move; above 1, past its imperialist.",
        (0.0, 4.0),
    )
    xi: float = parameter(
        0.1, "Colonies' weight ξ", "How much its colonies count in an empire's power.", (0.0, 1.0)
    )

    @classmethod
    def preset(cls, units: int) -> dict[str, Value]:
        return {"population": 100, "iterations": 600, "constraints": "repair"}

    def search(self, space: Space) -> Iterator[Step]:
        rng = space.rng
        countries = space.evaluate(space.random(space.size))  # steps 1 to 3
        empire_count = min(self.empires, space.size // 2)
        empire, imperialists = create_empires(countries.fitness, empire_count)  # steps 4 and 5
        while True:
            sizes = np.bincount(empire, minlength=empire_count).tolist()
            named_sizes = {f"Empire {k}": size for k, size in enumerate(sizes, 1)}
            yield Step(countries, state={"Empire sizes": named_sizes}, groups=empire)

            colonies = np.flatnonzero(imperialists[empire] != np.arange(space.size))
            moved = self.assimilate(
                space, countries.x[colonies], countries.x[imperialists[empire[colonies]]]
            )
            countries = countries.updated(colonies, space.evaluate(moved))  # step 6
            imperialists = find_imperialists(countries.fitness, empire, empire_count)  # step 7
            empire = self.compete(countries.fitness, empire, imperialists, float(rng.random(1)[0]))

    def assimilate(self, space: Space, colonies: Array, imperialists: Array) -> Array:
        """Return the colonies' positions after they move towards their imperialists and mutate."""
        rng = space.rng
        attracted = colonies + random_pull(rng, self.beta, colonies, imperialists)
        moved = crossover(rng, colonies, attracted, self.crossover)
        mutant = crossover(rng, moved, space.random(len(moved)), rate=0.0)  # One output only.
        return np.where(rng.random((len(moved), 1)) < self.mutation, mutant, moved)

    def compete(
        self, fitness: Array, empire: Indices, imperialists: Indices, draw: float
    ) -> Indices:
        """Return each country's empire after the weakest has lost a colony (steps 8 to 10).

        `draw`, a random number from [0, 1), picks the winner by roulette-wheel selection.
        """
        sizes = np.bincount(empire)
        alive = np.flatnonzero(sizes)
        if len(alive) == 1:
            return empire
        imperialist_cost = fitness[imperialists[alive]]
        colonies_sum = np.bincount(empire, fitness)[alive] - imperialist_cost
        colonies_mean = colonies_sum / (sizes[alive] - 1)
        total_cost = imperialist_cost + self.xi * colonies_mean
        loser = total_cost.argmax()
        rivals = np.delete(alive, loser)
        cumulative = np.delete(fitness_shares(total_cost), loser).cumsum()
        winner = rivals[min(int(cumulative.searchsorted(draw * cumulative[-1])), len(rivals) - 1)]
        countries = np.flatnonzero(empire == alive[loser])
        empire = empire.copy()
        weakest = countries[fitness[countries].argsort(stable=True)[-1]]
        # An empire that loses its last colony collapses, and the winner takes its imperialist too.
        empire[countries if len(countries) == 2 else weakest] = winner
        return empire


def create_empires(fitness: Array, count: int) -> tuple[Indices, Indices]:
    """Return each country's empire and each empire's imperialist. Every empire gets a colony."""
    imperialists = fitness.argsort(stable=True)[:count]
    spare = len(fitness) - 2 * count
    running_total = np.round(fitness_shares(fitness[imperialists]).cumsum() * spare)
    sizes = 1 + np.diff(running_total, prepend=0).astype(int)
    empire = np.empty(len(fitness), dtype=np.intp)
    empire[imperialists] = np.arange(count)
    empire[np.delete(np.arange(len(fitness)), imperialists)] = np.repeat(np.arange(count), sizes)
    return empire, imperialists


def find_imperialists(fitness: Array, empire: Indices, count: int) -> Indices:
    """Return the index of the fittest country of each empire."""
    best: Indices = np.where(empire == np.arange(count)[:, None], fitness, np.inf).argmin(axis=1)
    return best
