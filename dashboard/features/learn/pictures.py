"""The picture beside a step of a lesson."""

from collections.abc import Callable

import streamlit as st

from dashboard.analysis import equal_lambda as equal_lambda_figures
from dashboard.analysis.landscape import telling_units
from dashboard.analysis.optimum import optimal_outputs
from dashboard.charts.cost_curves import PANELS, cost_curves
from dashboard.charts.emissions import emission_curves
from dashboard.charts.outputs import outputs
from dashboard.charts.style import Figure
from dashboard.features.compare.trials_chart import bands, gap_boxes
from dashboard.features.day.loads import Load
from dashboard.features.day.schedule_chart import day_chart
from dashboard.features.explore import (
    constraints_view,
    demand_sweep_view,
    emissions_view,
    equal_lambda_view,
    landscape_view,
)
from dashboard.features.explore.demand_sweep import sweep_point
from dashboard.features.learn import swarm
from dashboard.features.learn.facts import Facts
from dashboard.features.learn.figures import losses_chart, shared_axes_chart
from dashboard.features.learn.figures.average_cost_chart import average_cost
from dashboard.features.learn.figures.merit_order_chart import merit_order
from dashboard.features.learn.figures.price_response_chart import net_costs
from dashboard.features.learn.figures.shared_axes_chart import Marked
from dashboard.features.learn.figures.trade_chart import trading
from dashboard.features.learn.scenes import OF_SCHEDULES, OF_TRIALS, Scene
from dashboard.features.learn.schedule_facts import Scheduling
from dashboard.features.system.loss_matrix_chart import loss_matrix
from dashboard.text import escape_markdown
from dashboard.widgets import jobs
from dashboard.widgets.chart import chart
from edcore.method import Result
from edcore.text import number

_HEIGHT, _ROW, _SLIDER, _ABOVE = 530, 360, 65, 11.7
_ABOUT = {
    "curves": "Each unit's cost, on its own axes",
    "outputs": "The outputs at which each unit may run",
    "costs": "The units' costs, on the same axes",
    "average": "One unit's cost, and below it the slope of each line",
    "slopes": "The slope of each unit's cost",
    "trade": "Output moves between two units",
    "net": "Each unit's cost, less λ for every MWh",
    "merit": "The merit order",
    "emissions": "Each unit's emission",
    "matrix": "The loss coefficients B",
    "loss": "The loss against generation",
    "unit-losses": "What each unit does to the loss",
    "trials": "A dot for each seed",
    "progress": "The median seed, in a band that holds half of them",
}


def show(scene: Scene, facts: Facts) -> None:
    case, view = scene.case, scene.view
    when = f"at {number(case.demand)} MW"
    daily = next((own.case for own in scene.shows.values()), case)
    about = [daily.name if view == "day" else f"{case.name}, {when}", _ABOUT.get(view)]
    st.caption(escape_markdown(". ".join(filter(None, about)) + "."))
    if view in OF_SCHEDULES:
        _schedule(scene, facts)
    elif view == "sweep":
        demand_sweep_view.picture(case, _HEIGHT - _SLIDER)
    elif view == "constraints":
        constraints_view.picture(case)
    elif view == "lambda":
        if found := jobs.result_of(equal_lambda_figures.equal_lambda, case):
            equal_lambda_view.picture(case, found, _HEIGHT - _SLIDER)
    elif scene.solved or view in (*OF_TRIALS, "landscape", "swarm"):
        if proof := jobs.proof_of(case):
            _against(scene, facts, proof)
    else:
        _draw(view, lambda: _figure(scene, facts, None))


def _schedule(scene: Scene, facts: Facts) -> None:
    name = next(iter(scene.shows), "")
    asked = (scene.shows[name].schedule if name else None) or Scheduling()
    if scene.view == "front":
        by_price = asked.price is not None
        emissions_view.picture(scene.case, by_price, asked.price if by_price else asked.cap, 400)
        return
    load = facts[name]["load"] if name else Load.of(scene.case)
    plan = facts[name]["plan"] if scene.solved else None
    for fault in plan.faults if plan else ():
        st.warning(escape_markdown(fault))
    height = _HEIGHT - (_SLIDER + 80 * bool(plan.faults) if plan else 0)
    chart(
        "day",
        lambda: day_chart(load, plan, hour=scene.hour),
        height,
        "The demand, and any schedule, in each hour",
    )


def _against(scene: Scene, facts: Facts, proof: Result) -> None:
    """What is drawn against the optimum."""
    case, view = scene.case, scene.view
    if view == "landscape":
        chosen = scene.units or telling_units(case, proof.dispatch)
        landscape_view.picture(case, proof, scene.search, chosen[:3], above=_ABOVE)
    elif view == "swarm":
        swarm.picture(case, proof, scene.search, _ABOVE, ended=scene.solved)
    elif view in OF_TRIALS:
        groups = {own.label or name: facts[name]["all"] for name, own in scene.shows.items()}
        _draw(view, lambda: (gap_boxes if view == "trials" else bands)(case, groups, proof))
    else:
        _draw(view, lambda: _figure(scene, facts, optimal_outputs(proof)))


def _draw(view: str, make: Callable[[], Figure]) -> None:
    chart(view, make, _height, _ABOUT[view])


def _height(figure: Figure) -> int:
    one_row = figure["layout"].get("grid", {}).get("rows") == 1
    return _ROW if one_row else _HEIGHT - _SLIDER * ("frames" in figure)


def _figure(scene: Scene, facts: Facts, optimum: tuple[float, ...] | None) -> Figure:
    case, shown = scene.case, scene.units or tuple(range(len(scene.case.units)))
    name = next(iter(scene.shows), "")
    label = (scene.shows[name].label if name else "") or "This dispatch"
    marked = Marked(label, facts[name]["dispatch"]) if name else None
    dispatch = marked.dispatch if marked else None
    match scene.view:
        case "outputs":
            return outputs(case, dispatch, optimum, label)
        case "costs":
            return shared_axes_chart.costs(case, shown, marked, optimum)
        case "average":
            output = dispatch[shown[0]] if dispatch else None
            return average_cost(case, shown[0], output, tangent=scene.solved)
        case "slopes":
            point = jobs.result_of(sweep_point, case, case.demand) if optimum else None
            price = point.marginal_cost if point and point.proven else None
            return shared_axes_chart.slopes(case, shown, marked, optimum, price)
        case "trade" if dispatch:
            return trading(case, dispatch, *shown)
        case "net":
            offered = facts[name].get("price") if name else None
            return net_costs(case, shown, offered, sliding=scene.solved)
        case "emissions":
            return emission_curves(case, optimum)
        case "merit":
            return merit_order(case, priced=scene.solved)
        case "matrix" if case.losses:
            return loss_matrix(case, case.losses)
        case "loss" if marked:
            return losses_chart.total_loss(case, marked)
        case "unit-losses" if marked:
            return losses_chart.losses_by_unit(case, shown, marked)
    return cost_curves(case, shown[:PANELS], dispatch, optimum, label=label, columns=3)
