"""The proven optimum."""

import math
from dataclasses import dataclass
from time import perf_counter

from edcore.case import Case, Model, check
from edcore.exact.tree import Tree
from edcore.method import Direct, History, IterationRecord, Result, parameter

_SPARE_NODES = 100
"""Spent after the proof on a tighter one, so that a search rarely undercuts it even by a cent."""


@dataclass(frozen=True, kw_only=True)
class BranchAndBound(Direct):
    name = "exact"
    title = "Proven optimum"
    citation = "Lagrangian branch and bound"
    explanation = r"""
Pay every unit a price $\lambda$ for its output and let each choose alone. Whatever the price, no
dispatch that meets the demand $D$ can cost less than

$$L(\lambda) = \lambda D + \sum_i \min_{P_i} \left[ F_i(P_i) - \lambda P_i \right]$$

At the best price about one unit is torn between two outputs. Setting it in between gives a real
dispatch; splitting its range there gives two smaller problems with higher bounds. When the lowest
bound left ties with the cheapest dispatch (on the samples, to 0.01), that dispatch is proven
optimal. Where that is slow, a second bound lists the totals that the valve points can add up to.
"""

    time_limit: float = parameter(
        20.0,
        "Time limit (s)",
        "After this long, give the best dispatch so far and the gap that remains, unproven.",
        (0.0, 3_600.0),
    )

    def solve(self, case: Case) -> Result:
        started = perf_counter()
        tree, history = Tree(Model(case)), History()
        last_node, tie = math.inf, case.scale.tie
        while True:
            tree.step()
            history.add(
                IterationRecord(tree.nodes, 0, tree.cost, tree.cost, True, bound=tree.bound)
            )
            if tree.cost - tree.bound <= tie:
                last_node = min(last_node, tree.nodes + _SPARE_NODES)
            timed_out = perf_counter() - started >= self.time_limit
            if tree.finished or tree.nodes >= last_node or timed_out:
                break
        tree.refine()
        audit = check(case, tree.dispatch)
        bound = min(tree.bound, audit.cost)
        proven = audit.feasible and audit.cost - bound <= tie
        stopped = "proven" if proven else "time limit" if timed_out else "limit of precision"
        unproven = (
            f"Unproven at the {stopped}: the optimum may be up to "
            f"{case.scale.cost(audit.cost - bound)} {case.currency}/h cheaper than this dispatch."
        )
        return Result(
            **vars(audit),
            algorithm=self.name,
            seconds=perf_counter() - started,
            stopped=stopped,
            iterations=tree.nodes,
            lower_bound=bound,
            proven=proven,
            notes=() if proven else (unproven,),
            history=history.records,
        )
