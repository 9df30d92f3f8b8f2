"""The imperialist competitive algorithm of Rabii et al. 2011."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from edcore.algorithms.operators import crossover, pull, shares
from edcore.arrays import Array, Indices
from edcore.method import Algorithm, Space, Step, Value, parameter


@dataclass(frozen=True, kw_only=True)
class Ica(Algorithm):
    name = "ica"
    title = "Imperialist competition"
    citation = "Rabii et al. 2011"
    explanation = r"""
The cheapest dispatches become imperialists and share the rest, the colonies, by their power. Each
iteration the colonies move towards their imperialist, and one that does better takes its place.
Then the weakest empire loses its weakest colony to another, and collapses once it has none.

$$x \leftarrow x + \beta\,r\,(x_\text{imp} - x), \qquad
\text{empire's cost} = F_\text{imp} + \xi\,\overline{F}_\text{colonies}$$

*Choices made here:* eqs. 10 to 12 are garbled, so power is how much cheaper one is than the
dearest. Crossover is the chance that a unit's output makes the move above; mutation is the chance
that a colony has one output drawn afresh. The paper adapts the weights in an empire's power without
saying how; here $\xi$ is fixed. The search goes on when one empire is left. The paper names
no constraint handling; repair is used.
"""

    empires: int = parameter(
        10, "Empires", "How many there are at first; at most half the population.", (1, 50)
    )
    crossover: float = parameter(
        0.6, "Crossover", "The chance that an output moves towards the imperialist's.", (0.0, 1.0)
    )
    mutation: float = parameter(
        0.2, "Mutation", "The chance that a colony has one output drawn afresh.", (0.0, 1.0)
    )
    beta: float = parameter(
        2.0, "Reach β", "How far a colony may move; above 1, past its imperialist.", (0.0, 4.0)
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
        founded = min(self.empires, space.size // 2)
        empire, rulers = found_empires(countries.fitness, founded)  # steps 4 and 5
        while True:
            sizes = np.bincount(empire, minlength=founded).tolist()
            named = {f"Empire {k}": size for k, size in enumerate(sizes, 1)}
            yield Step(countries, state={"Empire sizes": named}, groups=empire)

            colonies = np.flatnonzero(rulers[empire] != np.arange(space.size))
            moved = self.assimilate(
                space, countries.x[colonies], countries.x[rulers[empire[colonies]]]
            )
            countries = countries.updated(colonies, space.evaluate(moved))  # step 6
            rulers = fittest(countries.fitness, empire, founded)  # step 7
            empire = self.compete(countries.fitness, empire, rulers, float(rng.random(1)[0]))

    def assimilate(self, space: Space, colonies: Array, imperialists: Array) -> Array:
        rng = space.rng
        drawn = colonies + pull(rng, self.beta, colonies, imperialists)
        moved = crossover(rng, colonies, drawn, self.crossover)
        mutant = crossover(rng, moved, space.random(len(moved)), rate=0.0)  # One output only.
        return np.where(rng.random((len(moved), 1)) < self.mutation, mutant, moved)

    def compete(self, fitness: Array, empire: Indices, rulers: Indices, draw: float) -> Indices:
        """Steps 8 to 10: each country's empire after the weakest has lost a colony."""
        sizes = np.bincount(empire)
        alive = np.flatnonzero(sizes)
        if len(alive) == 1:
            return empire
        own = fitness[rulers[alive]]
        colonies_mean = (np.bincount(empire, fitness)[alive] - own) / (sizes[alive] - 1)
        total = own + self.xi * colonies_mean
        loser = total.argmax()
        rivals, chances = np.delete(alive, loser), np.delete(shares(total), loser).cumsum()
        winner = rivals[min(int(chances.searchsorted(draw * chances[-1])), len(rivals) - 1)]
        members = np.flatnonzero(empire == alive[loser])
        empire = empire.copy()
        weakest = members[fitness[members].argsort(stable=True)[-1]]
        # With its last colony gone an empire collapses, and its imperialist goes too.
        empire[members if len(members) == 2 else weakest] = winner
        return empire


def found_empires(fitness: Array, count: int) -> tuple[Indices, Indices]:
    """Each country's empire, and each empire's imperialist. Every empire gets a colony."""
    rulers = fitness.argsort(stable=True)[:count]
    spare = len(fitness) - 2 * count
    sizes = 1 + np.diff(np.round(shares(fitness[rulers]).cumsum() * spare), prepend=0).astype(int)
    empire = np.empty(len(fitness), dtype=np.intp)
    empire[rulers] = np.arange(count)
    empire[np.delete(np.arange(len(fitness)), rulers)] = np.repeat(np.arange(count), sizes)
    return empire, rulers


def fittest(fitness: Array, empire: Indices, count: int) -> Indices:
    """The best country of each empire."""
    best: Indices = np.where(empire == np.arange(count)[:, None], fitness, np.inf).argmin(axis=1)
    return best
