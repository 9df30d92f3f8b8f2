"""The hybrid of Ashouri and Hosseini 2013: their modified swarm, with gravity as its own pull."""

from dataclasses import dataclass

from edcore.algorithms.gsa import acceleration, gravity
from edcore.algorithms.mpso import Mpso
from edcore.arrays import Array
from edcore.method import Population, Space, parameter


@dataclass(frozen=True, kw_only=True)
class Psogsa(Mpso):
    name = "psogsa"
    title = "Particle swarm with gravity"
    explanation = r"""
The modified swarm (`mpso`) with the pull towards a particle's own best replaced by the
acceleration $a$ of gravitational search (`gsa`). The swarm's best $g$ gives gravity the memory
that it lacks:

$$v \leftarrow w\,v + c_1 r_1\,a + c_2 r_2 (g - x) + c_3 r_3 (x - q)$$

*Choices made here:* those of `mpso` and `gsa`. Distances are in shares of each unit's range, and
$c_3$ falls to zero by default because the paper's rising $c_3$ hurts convergence.
"""

    main_parameters = ("w_start", "c2_end", "c3_end", "g0")
    pulled_by = "Gravity"

    g0: float = parameter(1.0, "First gravity G0", "Gravity at the start.", (0.0, 100.0))
    alpha: float = parameter(20.0, "Fading α", "How fast gravity fades.", (0.0, 100.0))

    def own_pull(self, space: Space, swarm: Population, best: Population) -> Array:
        return acceleration(space, swarm, gravity(self.g0, self.alpha, space.progress))  # eq. 25

    def state(self, progress: float) -> dict[str, dict[str, float]]:
        shown = {"Gravitational constant": {"G": gravity(self.g0, self.alpha, progress)}}
        return shown | super().state(progress)
