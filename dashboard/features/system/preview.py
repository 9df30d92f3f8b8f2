"""The optimum of a case while one of its values is being dragged. This runs in a worker."""

from functools import lru_cache
from typing import Any, NamedTuple

from dashboard.features.system.changes import MAX_CHANGES, apply_change
from dashboard.features.system.drawing import describe_units
from dashboard.features.system.optimum import Optimum
from dashboard.features.system.status import Baseline, status_of, status_without_optimum
from dashboard.session.draft import Draft
from edcore.case import Case
from edcore.errors import DemandError, InputError
from edcore.run import solve

SOLVE_TIMEOUT = 0.3
"""A case that takes longer shows its best so far, until the page's longer proof replaces it."""


class PageState(NamedTuple):
    """What the page was showing when the drag began."""

    draft: Draft
    baseline: Baseline | None
    """What the draft itself is compared with."""
    drag_baseline: Baseline | None
    """What the draft is compared with once it has been changed."""
    open_part: str
    mirror: bool
    constant_first: bool


def preview(page: PageState, changes: Any) -> dict[str, Any]:
    """Return the status of the draft with these changes made, and the changed units' curves."""
    if not isinstance(changes, list) or len(changes) > MAX_CHANGES:
        raise InputError(f"Give a list of at most {MAX_CHANGES} changes.")
    draft = page.draft
    for change in changes:
        draft = apply_change(draft, change, mirror=page.mirror)
    parsed, unit_ids = draft.parsed, list(draft.unit_labels)
    answer: dict[str, Any] = {"units": [], "shapes": {}}
    if parsed.preview:
        changed = {change["unit"] for change in changes if "demand" not in change}
        answer = describe_units(
            parsed.preview, unit_ids, changed, constant_first=page.constant_first
        )
    case = parsed.case
    if case is None:
        return answer | {"status": status_without_optimum(draft, page.open_part)}
    optimum = Optimum.of(case, unit_ids, solve(case, "exact", time_limit=SOLVE_TIMEOUT))
    lossless_cost = None
    if case.losses:
        lossless_cost = proven_cost(case.without(losses=True), SOLVE_TIMEOUT)
    baseline = page.drag_baseline if changes else page.baseline
    return answer | {"status": status_of(draft, optimum, baseline, lossless_cost)}


@lru_cache(maxsize=32)
def proven_cost(case: Case, time_limit: float) -> float | None:
    """Return a case's optimal cost, or None if it is not proven in time or there is none."""
    try:
        result = solve(case, "exact", time_limit=time_limit)
    except DemandError:  # A demand that can be met with losses may be too low without them.
        return None
    return result.cost if result.proven else None
