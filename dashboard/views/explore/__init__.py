"""Explore: why is that the answer? Each view is a module with `show(case, controls)`."""

from dashboard.views.explore import (
    constraints,
    dispatcher,
    emissions,
    equal_lambda,
    landscape,
    sweep,
)
from dashboard.widgets.bound import tabs
from dashboard.widgets.case_picker import case_controls, usable_case
from dashboard.widgets.layout import controls_and_stage

_VIEWS = {
    "lambda": ("Equal incremental cost", equal_lambda.show),
    "dispatcher": ("Be the dispatcher", dispatcher.show),
    "sweep": ("Demand sweep", sweep.show),
    "constraints": ("What constraints cost", constraints.show),
    "landscape": ("Landscape", landscape.show),
    "emissions": ("Emissions", emissions.show),
}


def show() -> None:
    titles = {name: title for name, (title, _) in _VIEWS.items()}
    view = tabs("View", "explore.view", titles, wrap=True)
    controls, stage = controls_and_stage()
    with controls:
        case_controls()
    with stage:
        if case := usable_case(emissions=view == "emissions"):
            _VIEWS[view][1](case, controls)
