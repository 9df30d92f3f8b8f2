"""The exact method as users see it: its settings, its stopping rule and its result."""

import math
from dataclasses import dataclass
from time import perf_counter

from edcore.case import Case, Model, check
from edcore.exact.tree import Tree
from edcore.method import DirectMethod, History, IterationRecord, Result, Stopped, parameter

_EXTRA_NODES = 100
"""Nodes explored after the proof, so that a search rarely beats the result even by a cent."""


@dataclass(frozen=True, kw_only=True)
class BranchAndBound(DirectMethod):
    """Lagrangian branch and bound, which finds the global optimum and proves it."""

    name = "exact"
    title = "Branch and bound (exact)"
    citation = "Lagrangian branch and bound"
    explanation = r"""
Relax the power balance with a multiplier $\lambda$, so that each unit minimises its cost minus
$\lambda P$ on its own. For any $\lambda$, no dispatch that meets the demand $D$ can cost less than
the lower bound

$$L(\lambda) = \lambda D + \sum_i \min_{P_i} \left[ F_i(P_i) - \lambda P_i \right]$$

At the best $\lambda$, usually one unit has two equally good outputs. An output between them gives a
feasible dispatch. Branching splits that unit's range there, into two smaller problems with higher
bounds. When the lowest remaining bound equals the cost of the best dispatch (to 0.01 on the sample
cases), that dispatch is proven optimal. If this is slow, a second bound uses dynamic programming
over the totals that the valve points can add up to.
"""

    time_limit: float = parameter(
        20.0,
        "Time limit (s)",
        "Stop after this long, and report the best dispatch so far with its remaining gap.",
        (0.0, 3_600.0),
    )

    def solve(self, case: Case) -> Result:
        started = perf_counter()
        tree, history = Tree(Model(case)), History()
        last_node = math.inf
        tie = case.scale.cost_tolerance
        while True:
            tree.step()
            history.add(
                IterationRecord(tree.nodes, 0, tree.cost, tree.cost, True, bound=tree.bound)
            )
            if tree.cost - tree.bound <= tie:
                last_node = min(last_node, tree.nodes + _EXTRA_NODES)
            timed_out = perf_counter() - started >= self.time_limit
            if tree.finished or tree.nodes >= last_node or timed_out:
                break
        tree.refine()
        audit = check(case, tree.dispatch)
        bound = min(tree.bound, audit.cost)
        proven = audit.feasible and audit.cost - bound <= tie
        if proven:
            stopped = Stopped.PROVEN
        else:
            stopped = Stopped.TIME_LIMIT if timed_out else Stopped.LIMIT_OF_PRECISION
        unproven = (
            f"Unproven at the {stopped}: the optimum may be up to "
            f"{case.scale.format_cost(audit.cost - bound)} {case.currency}/h cheaper than this "
            "dispatch."
        )
        return Result(
            **vars(audit),
            algorithm=self.name,
            seconds=perf_counter() - started,
            stopped=stopped.value,
            iterations=tree.nodes,
            lower_bound=bound,
            proven=proven,
            notes=() if proven else (unproven,),
            history=history.records,
        )
