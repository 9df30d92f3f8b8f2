"""How much each feature of a case, such as its losses, adds to the optimal cost."""

from collections.abc import Mapping

from edcore.case import Case
from edcore.errors import DemandError
from edcore.method import Result
from edcore.report import Table
from edcore.run import solve

FEATURE_NAMES = {
    "ripples": "valve points",
    "zones": "prohibited zones",
    "ramps": "ramp limits",
    "losses": "losses",
}
"""What each feature is called on screen, by its keyword in `Case.without`."""
FEATURES = tuple(FEATURE_NAMES)

_SOLVE_TIMEOUT = 10


def relaxed_cases(case: Case) -> dict[str, Case]:
    """Return the full case, the case without each of its features, and the case without any.

    The keys are labels for the chart and the table.
    """
    present = [feature for feature in FEATURES if case.without(**{feature: True}) != case]
    cases = {"The full case": case}
    for feature in present:
        cases[f"Without {FEATURE_NAMES[feature]}"] = case.without(**{feature: True})
    if len(present) > 1:
        cases["Without any of them"] = case.without(**dict.fromkeys(present, True))
    return cases


def solve_if_feasible(case: Case, time_limit: float = _SOLVE_TIMEOUT) -> Result | None:
    """Solve a case exactly, or return None if its demand cannot be met.

    A demand that can be met with losses may be too low without them.
    """
    try:
        return solve(case, "exact", time_limit=time_limit)
    except DemandError:
        return None


def compute_savings(optima: Mapping[str, Result | None]) -> dict[str, float]:
    """Return how much cheaper each optimum is than the first, where both are proven."""
    (_, full), *relaxed = optima.items()
    if full is None or not full.proven:
        return {}
    return {label: full.cost - result.cost for label, result in relaxed if result and result.proven}


def savings_table(optima: Mapping[str, Result | None], case: Case) -> Table:
    """Tabulate the optimum, the saving and the loss of each of `relaxed_cases`."""
    currency, scale = case.currency, case.scale
    rows = [["Case", f"Optimum ({currency}/h)", f"Saving ({currency}/h)", "Loss (MW)", "Status"]]
    savings = compute_savings(optima)
    for label, result in optima.items():
        if result is None:
            rows.append([label, "–", "–", "–", "the demand cannot be met"])
        else:
            status = "proven" if result.proven else "unproven: the best found"
            costs = map(scale.format_cost, (result.cost, savings.get(label)))
            rows.append([label, *costs, scale.format_power(result.loss), status])
    return rows
