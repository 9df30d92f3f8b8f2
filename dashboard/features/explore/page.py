"""Explore: why is that the answer? Each view is a module with `show(case, controls)`."""

from dashboard.features.explore import (
    constraints_view,
    demand_sweep_view,
    dispatcher_view,
    emissions_view,
    equal_lambda_view,
    landscape_view,
)
from dashboard.widgets.bound import tabs
from dashboard.widgets.case_picker import case_controls, usable_case
from dashboard.widgets.layout import controls_and_results

_VIEWS = {
    "lambda": ("Equal incremental cost", equal_lambda_view.show),
    "dispatcher": ("Be the dispatcher", dispatcher_view.show),
    "sweep": ("Demand sweep", demand_sweep_view.show),
    "constraints": ("What constraints cost", constraints_view.show),
    "landscape": ("Landscape", landscape_view.show),
    "emissions": ("Emissions", emissions_view.show),
}


def show() -> None:
    titles = {name: title for name, (title, _) in _VIEWS.items()}
    view = tabs("View", "explore.view", titles, wrap=True)
    controls, stage = controls_and_results()
    with controls:
        case_controls()
    with stage:
        if case := usable_case(emissions=view == "emissions"):
            _VIEWS[view][1](case, controls)
