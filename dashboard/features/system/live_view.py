"""The live part of the System page: the optimum, the curves, the handles and the sliders.

They are drawn by frontend/system/. During a drag the browser asks preview.py for the optimum, and
on release it sends the change here, as one edit.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from dashboard.features.system import spans
from dashboard.features.system.changes import MAX_CHANGES, apply_change
from dashboard.features.system.drawing import describe_units
from dashboard.features.system.optimum import Optimum
from dashboard.features.system.preview import PageState, preview, proven_cost
from dashboard.features.system.status import Baseline, Status, status_of, status_without_optimum
from dashboard.server.job_cache import PROOF_TIMEOUT
from dashboard.session.draft import Draft
from dashboard.session.state import Session, current_session
from dashboard.widgets import jobs
from dashboard.widgets.bound import store_choice, stored_choice
from dashboard.widgets.component import Component
from edcore.case import COST_COLUMNS, Case

MAX_MATRIX_UNITS = 100
"""A larger case has no table and no sliders for its B matrix."""

_PANEL = Component("system/panel")
_DEMAND = Component("system/demand")
_COEFFICIENT = Component("system/coefficient")
_HANDLED_ACTION = "system.handled_action"
_MAX_EDITS_BACK = 12
"""How far to look for a version that could be solved: enough to type in a new unit."""


class CoefficientTable(NamedTuple):
    """A table on the page whose selected cell the coefficient's slider follows."""

    key: str
    name: str
    """With `rows` and `columns`, what its cells are called in a change. See changes.py."""
    rows: Sequence[Mapping[str, object]]
    columns: Sequence[str]


def show_demand_slider() -> None:
    """Draw the demand's slider and box. The panel gives them their values."""
    _DEMAND("system-demand", {})


def show_coefficient_slider() -> None:
    """Draw the slider of one cost or loss coefficient. The panel gives it its values."""
    _COEFFICIENT("system-coefficient", {})


def show_panel(
    open_part: str, table: CoefficientTable | None = None, *, is_compact: bool = False
) -> None:
    """Draw the optimum, and unless `is_compact` the cost curves and the units' ranges too."""
    session = current_session()
    draft = session.draft
    optimum = _optimum_of(draft)
    is_pinned = session.pinned_baseline is not None
    earlier = _optimum_of(session.pinned_baseline or _draft_before_edit(session))
    baseline = Baseline(earlier, is_pinned) if earlier else None
    drag_baseline = Baseline(optimum, is_pinned) if optimum and not is_pinned else baseline
    page = PageState(
        draft, baseline, drag_baseline, open_part, _keeps_b_symmetric(), session.constant_first
    )
    data: dict[str, Any] = {
        "address": session.resources.offer_preview(preview, page),
        "handledActionId": session.widget_state.get(_HANDLED_ACTION),
        "status": _status(page, optimum),
        "demand": {"text": draft.fields["demand"]},
        "isPinned": is_pinned,
        "isCompact": is_compact,
        "caseName": draft.name,
        "table": table._asdict() if table else None,
        "units": [],
        "shapes": {},
    }
    if session.last_valid_case and not is_compact:
        data |= _describe_case(session, session.last_valid_case)
    _PANEL("system-panel", data, partial(_receive, session))


def _optimum_of(draft: Draft | None) -> Optimum | None:
    """Return a draft's optimum, or None if it has none or the page is still waiting for it."""
    case = draft.parsed.case if draft else None
    result = jobs.proof_of(case) if case else None
    return Optimum.of(case, list(draft.unit_labels), result) if draft and case and result else None


def _draft_before_edit(session: Session) -> Draft | None:
    """Return the latest earlier version of the open case that could be solved."""
    for step in reversed(session.undo_stack[-_MAX_EDITS_BACK:]):
        if step.switched_case:
            return None
        draft = replace(step.draft)  # The stack's own drafts stay unparsed, to save memory.
        if draft.parsed.case:
            return draft
    return None


def _status(page: PageState, optimum: Optimum | None) -> Status | None:
    """Return the draft's status, or None to have the browser ask for the best so far."""
    if page.draft.parsed.case is None:
        return status_without_optimum(page.draft, page.open_part)
    if optimum is None:
        return None
    lossless_cost = None
    if optimum.case.losses:
        job = jobs.start_shared(proven_cost, [(optimum.case.without(losses=True), PROOF_TIMEOUT)])
        lossless_cost = job.results[0] if jobs.wait_for(job) else None
    return status_of(page.draft, optimum, page.baseline, lossless_cost)


def _describe_case(session: Session, case: Case) -> dict[str, Any]:
    """Describe the open case, or its last valid version, which has no handles."""
    draft = session.draft
    is_current = draft.parsed.preview is not None
    unit_ids = list(draft.unit_labels) if is_current else list(map(str, range(len(case.units))))
    data = describe_units(case, unit_ids, constant_first=session.constant_first) | {
        "isCurrent": is_current,
        "unitCount": len(case.units),
        "currency": case.currency,
        "highestOutput": spans.highest_output_shown(case),
        "hasLosses": case.losses is not None,
        "allowsZones": "zones" not in draft.disabled_features,
        "view": {
            "curves": stored_choice(
                "system.curves", ("incremental", "cost"), "cost" if case.has_valve_points else None
            ),
            "unit": stored_choice("system.unit", ("", *(unit.name for unit in case.units))),
        },
    }
    if is_current:
        typed = {"text": draft.fields["demand"], "value": case.demand}
        data["demand"] = typed | spans.demand_span(case)
        data["coefficients"] = _describe_coefficients(draft, case)
    return data


def _describe_coefficients(draft: Draft, case: Case) -> dict[str, Any]:
    """Describe the coefficients that have a slider, and how far each kind of them can go."""
    reach = spans.coefficient_spans(case)
    has_valve_columns = "ripples" not in draft.disabled_features
    described: dict[str, Any] = {
        "columns": [
            {
                "name": column.name,
                "label": column.noun,
                "measure": column.measured_in(case.currency),
                "span": reach[column.name],
            }
            for column in COST_COLUMNS
            if has_valve_columns or column.name not in ("e", "f")
        ]
    }
    if "losses" not in draft.disabled_features and len(case.units) <= MAX_MATRIX_UNITS:
        base = draft.loss_base
        described["losses"] = {
            "B": case.losses.B if case.losses else (),
            "B0": case.losses.B0 if case.losses else (),
            "measure": "per unit" if base else "1/MW",
            "span": reach["B"] * (base or 1),
            "linearSpan": reach["B0"],
        }
    return described


def _keeps_b_symmetric() -> bool:
    return stored_choice("system.mirror", (True, False))


def _receive(session: Session, actions: list[dict[str, Any]]) -> None:
    """Carry out the browser's actions. A message repeats those that it has not seen handled."""
    ids = [action["id"] for action in actions]
    handled = session.widget_state.get(_HANDLED_ACTION)
    first = ids.index(handled) + 1 if handled in ids else 0
    for action in actions[first:][:MAX_CHANGES]:
        session.widget_state[_HANDLED_ACTION] = action["id"]
        if "change" in action:
            with session.report_errors():
                mirror = _keeps_b_symmetric()
                session.edit(apply_change(session.draft, action["change"], mirror=mirror))
        elif "isPinned" in action:
            session.pinned_baseline = session.draft if action["isPinned"] else None
        else:
            for name in action["view"].keys() & {"curves", "unit"}:
                store_choice(f"system.{name}", action["view"][name])
