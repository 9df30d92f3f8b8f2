"""The optimum of a case while one of its values is being dragged. This runs in a worker."""

from functools import lru_cache
from typing import Any, NamedTuple

from dashboard.analysis.constraint_costs import solve_if_feasible
from dashboard.features.system.changes import MAX_CHANGES, apply_change
from dashboard.features.system.drawing import describe_units
from dashboard.features.system.optimum import Optimum
from dashboard.features.system.status import Baseline, status_of, status_without_optimum
from dashboard.session.draft import Draft
from dashboard.session.parsing import DraftParser
from edcore.case import Case
from edcore.errors import InputError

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
    unit_ids = list(draft.unit_labels)
    case = DraftParser(draft).parse_quickly()
    result = solve_if_feasible(case, SOLVE_TIMEOUT) if case else None
    drawn = case or draft.parsed.preview
    answer: dict[str, Any] = {"units": [], "shapes": {}}
    if drawn:
        changed = {change["unit"] for change in changes if "demand" not in change}
        answer = describe_units(drawn, unit_ids, changed, constant_first=page.constant_first)
    if case is None or result is None:
        return answer | {"status": status_without_optimum(draft, page.open_part)}
    lossless_cost = None
    # This needs a second proof, so it waits for the end of a drag that is not about the losses.
    changes_losses = any(change.get("table") == "losses" for change in changes)
    if case.losses and (page.open_part == "losses" or changes_losses):
        lossless_cost = proven_cost(case.without(losses=True), SOLVE_TIMEOUT)
    baseline = page.drag_baseline if changes else page.baseline
    optimum = Optimum.of(case, unit_ids, result)
    return answer | {"status": status_of(draft, optimum, baseline, lossless_cost)}


@lru_cache(maxsize=32)
def proven_cost(case: Case, time_limit: float) -> float | None:
    """Return a case's optimal cost, or None if it is not proven in time or there is none."""
    result = solve_if_feasible(case, time_limit)
    return result.cost if result and result.proven else None
