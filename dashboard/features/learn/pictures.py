"""The picture beside a step of a lesson."""

from collections.abc import Callable

import streamlit as st

from dashboard.analysis.equal_lambda import solve_equal_lambda
from dashboard.analysis.landscape import suggest_landscape_units
from dashboard.analysis.optimum import optimal_outputs
from dashboard.charts.cost_curves import MAX_PANELS, cost_curves
from dashboard.charts.emissions import emission_curves
from dashboard.charts.outputs import outputs_chart
from dashboard.charts.style import Figure
from dashboard.features.compare.trials_chart import convergence_bands_chart, gap_box_chart
from dashboard.features.day.loads import LoadProfile
from dashboard.features.day.plans import Plan
from dashboard.features.day.schedule_chart import day_chart
from dashboard.features.explore import (
    constraints_view,
    demand_sweep_view,
    emissions_view,
    equal_lambda_view,
    landscape_view,
)
from dashboard.features.explore.demand_sweep import sweep_point
from dashboard.features.learn import swarm_picture
from dashboard.features.learn.facts import Facts
from dashboard.features.learn.figures.average_cost_chart import average_cost_chart
from dashboard.features.learn.figures.losses_chart import total_loss_chart, unit_losses_chart
from dashboard.features.learn.figures.merit_order_chart import merit_order_chart
from dashboard.features.learn.figures.price_response_chart import price_response_chart
from dashboard.features.learn.figures.shared_axes_chart import (
    MarkedDispatch,
    costs_chart,
    incremental_costs_chart,
)
from dashboard.features.learn.figures.trade_chart import trade_chart
from dashboard.features.learn.scenes import TRIAL_VIEWS, Scene, View
from dashboard.features.system.loss_matrix_chart import loss_matrix_chart
from dashboard.text import escape_markdown
from dashboard.widgets import jobs
from dashboard.widgets.chart import chart
from edcore.method import Result
from edcore.text import number

# Heights, in pixels.
_FULL_HEIGHT = 530
_ONE_ROW_HEIGHT = 360
_PARETO_FRONT_HEIGHT = 400

_SPACE_ABOVE_PLAYER = 11.7
"""The height of the page above the player, in rem."""
_DEFAULT_LABEL = "This dispatch"
_CAPTIONS: dict[View, str] = {
    "curves": "Each unit's cost curve, on separate axes",
    "outputs": "The outputs at which each unit may run",
    "costs": "The cost curves, on the same axes",
    "average": "Top: one unit's cost. Bottom: its cost per MWh",
    "slopes": "Each unit's incremental cost",
    "trade": "Output moves between two units",
    "net": "Each unit's cost − λP",
    "merit": "The merit order",
    "emissions": "Each unit's emission curve",
    "matrix": "The B matrix of loss coefficients",
    "loss": "The loss against total generation",
    "unit-losses": "The loss as each unit's output changes",
    "trials": "Each dot is one trial",
    "progress": "The median trial, in a band that holds half of the trials",
}


def show(scene: Scene, facts: Facts) -> None:
    """Draw a scene, under a caption that names its case."""
    case, view = scene.case, scene.view
    st.caption(escape_markdown(_caption(scene)))
    if view == "day":
        _show_schedule(scene, facts)
    elif view == "front":
        spec = scene.schedule
        by_price = spec.price is not None
        start = spec.price if by_price else spec.cap
        emissions_view.show_chart(case, by_price, start, _PARETO_FRONT_HEIGHT)
    elif view == "sweep":
        demand_sweep_view.show_chart(case, _FULL_HEIGHT)
    elif view == "constraints":
        constraints_view.show_chart(case)
    elif view == "lambda":
        if analysis := jobs.result_of(solve_equal_lambda, case):
            equal_lambda_view.show_chart(case, analysis, _FULL_HEIGHT)
    elif scene.solved or view in (*TRIAL_VIEWS, "landscape", "swarm"):
        if proof := jobs.proof_of(case):
            _show_with_optimum(scene, facts, proof)
    else:
        _show_chart(view, lambda: _make_figure(scene, facts, None))


def _caption(scene: Scene) -> str:
    case = scene.drawn_case
    if scene.view == "day":
        return f"{case.name}."
    caption = f"{case.name}, at {number(case.demand)} MW."
    return f"{caption} {_CAPTIONS[scene.view]}." if scene.view in _CAPTIONS else caption


def _show_schedule(scene: Scene, facts: Facts) -> None:
    """Draw the load profile, and the schedule too if the scene is solved."""
    name = scene.fact_name
    load = facts[name]["load"] if name else LoadProfile.from_case(scene.case)
    plan: Plan | None = facts[name]["plan"] if scene.solved else None
    if plan:
        for message in plan.failures:
            st.warning(escape_markdown(message))
    chart(
        "day",
        lambda: day_chart(load, plan, hour=scene.hour),
        _FULL_HEIGHT,
        "The demand, and any schedule, in each hour",
    )


def _show_with_optimum(scene: Scene, facts: Facts, proof: Result) -> None:
    """Draw a scene that marks the optimum, or measures gaps from it."""
    case, view = scene.case, scene.view
    if view == "landscape":
        units = scene.units or suggest_landscape_units(case, proof.dispatch)
        landscape_view.show_chart(case, proof, scene.search, units[:3], above=_SPACE_ABOVE_PLAYER)
    elif view == "swarm":
        swarm_picture.show(case, proof, scene.search, _SPACE_ABOVE_PLAYER, at_end=scene.solved)
    elif view in TRIAL_VIEWS:
        groups = {
            spec.label or name: facts[name]["all"] for name, spec in scene.shown_facts.items()
        }
        draw = gap_box_chart if view == "trials" else convergence_bands_chart
        _show_chart(view, lambda: draw(case, groups, proof))
    else:
        _show_chart(view, lambda: _make_figure(scene, facts, optimal_outputs(proof)))


def _show_chart(view: View, make_figure: Callable[[], Figure]) -> None:
    chart(view, make_figure, _figure_height, _CAPTIONS[view])


def _figure_height(figure: Figure) -> int:
    if figure["layout"].get("grid", {}).get("rows") == 1:
        return _ONE_ROW_HEIGHT
    return _FULL_HEIGHT


def _marked_dispatch(scene: Scene, facts: Facts) -> MarkedDispatch | None:
    name = scene.fact_name
    if not name:
        return None
    return MarkedDispatch(scene.shown_facts[name].label or _DEFAULT_LABEL, facts[name]["dispatch"])


def _make_figure(scene: Scene, facts: Facts, optimum: tuple[float, ...] | None) -> Figure:
    """Return the figure for a view of at most one dispatch."""
    case, name = scene.case, scene.fact_name
    units = scene.units or tuple(range(len(case.units)))
    marked = _marked_dispatch(scene, facts)
    label = marked.label if marked else _DEFAULT_LABEL
    dispatch = marked.dispatch if marked else None
    match scene.view:
        case "outputs":
            return outputs_chart(case, dispatch, optimum, label)
        case "costs":
            return costs_chart(case, units, marked, optimum)
        case "average":
            output = dispatch[units[0]] if dispatch else None
            return average_cost_chart(case, units[0], output, tangent=scene.solved)
        case "slopes":
            point = jobs.result_of(sweep_point, case, case.demand) if optimum else None
            price = point.marginal_cost if point and point.proven else None
            return incremental_costs_chart(case, units, marked, optimum, price)
        case "trade" if dispatch:
            return trade_chart(case, dispatch, *units)
        case "net":
            price = facts[name].get("price") if name else None
            return price_response_chart(case, units, price, with_slider=scene.solved)
        case "emissions":
            return emission_curves(case, optimum)
        case "merit":
            return merit_order_chart(case, with_price=scene.solved)
        case "matrix" if case.losses:
            return loss_matrix_chart(case, case.losses)
        case "loss" if marked:
            return total_loss_chart(case, marked)
        case "unit-losses" if marked:
            return unit_losses_chart(case, units, marked)
    return cost_curves(case, units[:MAX_PANELS], dispatch, optimum, label=label, columns=3)
