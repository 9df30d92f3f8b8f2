"""The view "Equal incremental cost": a line at λ to drag, the lambda iteration, and the factors."""

from dataclasses import replace
from functools import partial
from typing import cast

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.analysis.equal_lambda import EqualLambda, solve_equal_lambda
from dashboard.features.explore.equal_lambda_chart import incremental_cost_chart, iteration_chart
from dashboard.text import describe_balance, escape_markdown, format_hourly_cost
from dashboard.widgets import jobs, result_display
from dashboard.widgets.bound import bound_number, bound_select
from dashboard.widgets.chart import chart
from dashboard.widgets.parameter_form import parameter_inputs, settings_saver, stored_setup
from dashboard.widgets.worked_solution import show_worked_solution
from edcore.case import Case
from edcore.classical import LambdaIteration
from edcore.report import WorkedSolution, lambda_rows
from edcore.text import fixed

_PARTS = {
    "move": "Move λ by hand",
    "steps": "Step through the iteration",
    "factors": "Penalty and participation factors",
}


def show(case: Case, controls: DeltaGenerator) -> None:
    """Draw the chosen part of the view. The solution is stated only once the part reveals it."""
    with controls:
        part = bound_select(st.radio, "Show", "explore.part", _PARTS)
    solution = jobs.result_of(solve_equal_lambda, case)
    if solution is None:
        return
    if part == "move":
        show_chart(case, solution)
        controls.markdown(
            "Each unit runs where its own curve meets the **marginal price λ**. Drag the λ line up "
            "or down until the units just meet the demand."
        )
    elif part == "steps":
        with controls:
            method = _method_inputs()
        is_finished = _show_iterations(case, solution, method)
        if is_finished:
            controls.markdown(_describe_solution(case, solution))
        else:
            controls.markdown("Calculate the next λ yourself, then press **+** to see it.")
    else:
        _show_factors(case, solution)
        controls.markdown(_describe_solution(case, solution))
    if solution.caveats:
        warning = f"{' '.join(solution.caveats)} So this may not be the case's optimum."
        controls.warning(escape_markdown(warning))


def show_chart(case: Case, solution: EqualLambda, height: int = 545) -> None:
    """Draw the incremental cost curves with their line at λ."""
    make_figure = partial(incremental_cost_chart, case, solution)
    chart("lambda", make_figure, height, "Incremental costs, and a line at λ")


def _describe_solution(case: Case, solution: EqualLambda) -> str:
    """State λ and the cost in Markdown, with the saving over simpler ways to share the demand."""

    def bold_cost(cost: float) -> str:
        return f"**{escape_markdown(format_hourly_cost(cost, case))}**"

    price = (
        f"{case.scale.format_price(solution.steps[-1].lambda_)} "
        f"{escape_markdown(case.currency)}/MWh"
    )
    is_smoothed = case.scale.format_cost(solution.audit.cost) != case.scale.format_cost(
        solution.cost
    )
    summary = f"In balance at λ = **{price}**, costing {bold_cost(solution.audit.cost)}"
    if is_smoothed:
        summary += f", or {bold_cost(solution.cost)} on the smooth curves used here"
    summary += "."
    if not solution.audit.feasible:
        summary += " But that dispatch is :red[**infeasible**]: it is inside a prohibited zone."
    paragraphs = [summary]
    if len(case.units) > 1:
        paragraphs.append(
            f"{'On those curves it' if is_smoothed else 'That'} saves "
            f"{bold_cost(solution.equal_sharing_cost - solution.cost)} over giving each unit the "
            "same output, as far as its limits allow."
        )
        if solution.cost_ignoring_losses is not None:
            paragraphs.append(
                "Ignoring the penalty factors, but still supplying the losses, would add "
                f"{bold_cost(solution.cost_ignoring_losses - solution.cost)}."
            )
    return "\n\n".join(paragraphs)


def _method_inputs() -> LambdaIteration:
    """Draw the settings of the lambda iteration, and return the method that they describe."""
    key = "explore.settings.lambda"
    setup = stored_setup(key, "lambda")
    parameter_inputs("explore", setup, ["update"], settings_saver(key))
    parameter_inputs(
        "explore", setup, ["start", "balance_tolerance"], settings_saver(key), per_row=2
    )
    return cast(LambdaIteration, setup.method)


def _show_iterations(case: Case, solution: EqualLambda, method: LambdaIteration) -> bool:
    """Show the worked solution up to the chosen iteration, and tell whether that is the last."""
    worked = jobs.result_of(WorkedSolution, case, method)
    if worked is None:
        return False
    steps = worked.steps
    with st.container(horizontal=True, vertical_alignment="bottom"):
        iteration = bound_number(
            st.number_input, "Iteration", "explore.steps", 1, 1, len(steps), width=150
        )
        step = steps[iteration - 1]
        is_last = iteration == len(steps)
        if is_last:
            advice = "Done"
        elif step.mismatch < 0:
            advice = "Next, raise λ"
        else:
            advice = "Next, lower λ"
        price, mismatch = (
            case.scale.format_price(step.lambda_),
            describe_balance(step.mismatch, case.scale),
        )
        st.markdown(f"##### λ = {price} is {mismatch}. {advice}.", anchors=False)
    text_column, chart_column = st.columns([62, 38], gap="small")
    with text_column:
        sections = [worked.iteration_section(iteration - 1)]
        if is_last:
            sections += worked.closing_sections()
        show_worked_solution(sections)
        with st.expander("The equations", type="compact"):
            show_worked_solution([worked.equations_section()])
    with chart_column:
        make_figure = partial(iteration_chart, case, replace(solution, steps=steps), iteration)
        chart("lambda-steps", make_figure, 330, "Each estimate of λ on the supply curve")
    result_display.text_table(lambda_rows(case, steps[:iteration]))
    return is_last


def _show_factors(case: Case, solution: EqualLambda) -> None:
    """Tabulate and explain each unit's penalty factor and participation factor."""
    per_mwh = f"({case.currency}/MWh)"
    rows = [
        [
            "Unit",
            "Output (MW)",
            f"Incremental cost {per_mwh}",
            "Penalty factor",
            f"Their product {per_mwh}",
            "Participation factor",
        ]
    ]
    columns = (
        (unit.name for unit in case.units),
        map(case.scale.format_power, solution.steps[-1].dispatch),
        map(case.scale.format_price, solution.incremental),
        (fixed(factor, 4) for factor in solution.penalty_factors),
        map(case.scale.format_price, solution.delivered_incremental),
        (fixed(factor, 4) for factor in solution.participation_factors),
    )
    rows += map(list, zip(*columns, strict=True))
    result_display.text_table(rows)
    st.markdown(
        "The **penalty factor**, 1 / (1 − ∂loss/∂P), is the output needed to deliver one more MW. "
        "Its product with the incremental cost equals λ for every unit that is not at a limit.\n\n"
        "The **participation factor** is a unit's extra output for one more MW of demand. It is "
        "largest for the flattest incremental cost, and zero for a unit at a limit. With losses, "
        "these factors add up to a little over 1."
    )
