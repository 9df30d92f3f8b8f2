"""The hybrid of Ashouri and Hosseini 2013: MPSO with gravity as its cognitive component."""

from dataclasses import dataclass

from edcore.algorithms.gsa import acceleration, gravitational_constant
from edcore.algorithms.mpso import C_LIMITS, Mpso
from edcore.arrays import Array
from edcore.method import Population, Space, parameter


@dataclass(frozen=True, kw_only=True)
class Psogsa(Mpso):
    name = "psogsa"
    title = "Hybrid particle swarm and gravitational search"
    explanation = r"""
The modified particle swarm (`mpso`), with its cognitive component replaced by the acceleration $a$
of the gravitational search algorithm (`gsa`). The global best $g$ supplies the memory that
gravitational search lacks:

$$v \leftarrow w\,v + c_1 r_1\,a + c_2 r_2 (g - x) + c_3 r_3 (x - q)$$

*Choices made here:* those of `mpso` and `gsa`. Distances are in fractions of each unit's range, and
$c_3$ falls to zero by default because the paper's rising $c_3$ harms convergence.
"""

    main_parameters = ("w_start", "c2_end", "c3_end", "g0")
    c1_component = "Gravity"

    c1_start: float = parameter(2.5, "c1, start", "Initial weight of gravity.", C_LIMITS)
    c1_end: float = parameter(0.5, "c1, end", "Final weight of gravity.", C_LIMITS)
    g0: float = parameter(1.0, "Gravitational constant G0", "The initial value of G.", (0.0, 100.0))
    alpha: float = parameter(20.0, "Decay α", "How fast G decreases.", (0.0, 100.0))

    def c1_direction(self, space: Space, swarm: Population, pbest: Population) -> Array:
        g = gravitational_constant(self.g0, self.alpha, space.progress)
        return acceleration(space, swarm, g)  # eq. 25

    def state(self, progress: float) -> dict[str, dict[str, float]]:
        g = gravitational_constant(self.g0, self.alpha, progress)
        return {"Gravitational constant": {"G": g}} | super().state(progress)
