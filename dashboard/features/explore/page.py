"""The Explore page, whose views explain why a dispatch is optimal.

Each view is a module with a function `show(case, controls)`.
"""

from collections.abc import Callable
from typing import NamedTuple

from streamlit.delta_generator import DeltaGenerator

from dashboard.features.explore import (
    constraints_view,
    demand_sweep_view,
    dispatcher_view,
    emissions_view,
    equal_lambda_view,
    landscape_view,
)
from dashboard.widgets.bound import bound_tabs
from dashboard.widgets.case_picker import case_controls, case_or_show_errors
from dashboard.widgets.layout import controls_and_results
from edcore.case import Case


class _View(NamedTuple):
    title: str
    show: Callable[[Case, DeltaGenerator], None]


_VIEWS = {
    "lambda": _View("Equal incremental cost", equal_lambda_view.show),
    "dispatcher": _View("Be the dispatcher", dispatcher_view.show),
    "sweep": _View("Demand sweep", demand_sweep_view.show),
    "constraints": _View("What constraints cost", constraints_view.show),
    "landscape": _View("Landscape", landscape_view.show),
    "emissions": _View("Emissions", emissions_view.show),
}


def show() -> None:
    """Draw the page with the view that the user has chosen."""
    titles = {name: view.title for name, view in _VIEWS.items()}
    view_name = bound_tabs("View", "explore.view", titles, wrap=True)
    controls, results = controls_and_results()
    with controls:
        case_controls()
    with results:
        if case := case_or_show_errors(emissions=view_name == "emissions"):
            _VIEWS[view_name].show(case, controls)
