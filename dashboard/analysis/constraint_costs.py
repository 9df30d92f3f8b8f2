"""What each complication adds to the optimum."""

from collections.abc import Mapping

from edcore.case import Case
from edcore.errors import DemandError
from edcore.method import Result
from edcore.report import Table
from edcore.run import solve

FEATURES = ("ripples", "zones", "ramps", "losses")
"""What `Case.without` can take out."""


def variants(case: Case) -> dict[str, Case]:
    """The case as it is, without each feature that it has, and without them all."""
    present = [name for name in FEATURES if case.without(**{name: True}) != case]
    found = {"As it is": case} | {
        f"Without {name}": case.without(**{name: True}) for name in present
    }
    if len(present) > 1:
        found["Without any of them"] = case.without(**dict.fromkeys(present, True))
    return found


def optimum_if_any(case: Case) -> Result | None:
    """None where the demand cannot be met: without losses, it may be too low."""
    try:
        return solve(case, "exact", time_limit=10)
    except DemandError:
        return None


def saved_by(optima: Mapping[str, Result | None]) -> dict[str, float]:
    """How much cheaper each variant is than the first, where both are proven."""
    (_, whole), *others = optima.items()
    if whole is None or not whole.proven:
        return {}
    return {name: whole.cost - other.cost for name, other in others if other and other.proven}


def variants_table(optima: Mapping[str, Result | None], case: Case) -> Table:
    currency, scale = case.currency, case.scale
    rows = [["Case", f"Optimum ({currency}/h)", f"Saving ({currency}/h)", "Loss (MW)", "Status"]]
    saved = saved_by(optima)
    for name, result in optima.items():
        if result is None:
            rows.append([name, "–", "–", "–", "the demand cannot be met"])
        else:
            status = "proven" if result.proven else "unproven: the best found"
            costs = map(scale.cost, (result.cost, saved.get(name)))
            rows.append([name, *costs, scale.power(result.loss), status])
    return rows
