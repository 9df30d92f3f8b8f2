"""Equal incremental cost: slide λ, work the iteration, and see what the rule is worth."""

from dataclasses import replace
from functools import partial
from typing import cast

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.analysis.equal_lambda import EqualLambda, equal_lambda
from dashboard.features.explore.equal_lambda_chart import guesses, incremental_costs
from dashboard.text import balance, escape_markdown, hourly
from dashboard.widgets import findings, jobs
from dashboard.widgets.bound import amount, pick
from dashboard.widgets.chart import chart
from dashboard.widgets.parameter_form import parameter_inputs, stored_setup, storing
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
    with controls:
        part = pick(st.radio, "Show", "explore.part", _PARTS)
    if (found := jobs.result_of(equal_lambda, case)) is None:
        return
    done = part == "factors"
    if part == "move":
        picture(case, found)
        controls.markdown(
            "Each unit runs where its own curve meets the price λ. Drag the slider until the "
            "units just meet the demand."
        )
    elif part == "steps":
        with controls:
            method = _method()
        done = _steps(case, found, method)
        if not done:
            controls.markdown("Work out the next guess yourself, then press **+** to see it.")
    else:
        _factors(case, found)
    if done:
        controls.markdown(_worth(case, found))
    if found.ignored:
        caveat = f"{' '.join(found.ignored)} So this need not be the case's optimum."
        controls.warning(escape_markdown(caveat))


def picture(case: Case, found: EqualLambda, height: int = 490) -> None:
    chart(
        "lambda", lambda: incremental_costs(case, found), height, "Incremental costs, and a price"
    )


def _worth(case: Case, found: EqualLambda) -> str:
    def money(cost: float) -> str:
        return f"**{escape_markdown(hourly(cost, case))}**"

    price = f"**{case.scale.price(found.steps[-1].lambda_)} {escape_markdown(case.currency)}/MWh**"
    smoothed = case.scale.cost(found.real.cost) != case.scale.cost(found.cost)
    lines = [
        f"In balance at λ = {price}, costing {money(found.real.cost)}"
        + f", or {money(found.cost)} on the smooth curves used here" * smoothed
        + "."
        + " But that dispatch is :red[**infeasible**]: it is inside a zone."
        * (not found.real.feasible)
    ]
    if len(case.units) > 1:
        lines.append(
            f"{'On those curves it' if smoothed else 'That'} saves "
            f"{money(found.equal_sharing_cost - found.cost)} over giving each unit the same "
            "output, as far as its limits allow."
        )
        if found.loss_blind_cost is not None:
            lines.append(
                "Ignoring losses when sharing, but still covering them, would add "
                f"{money(found.loss_blind_cost - found.cost)}."
            )
    return "\n\n".join(lines)


def _method() -> LambdaIteration:
    key = "explore.settings.lambda"
    setup = stored_setup(key, "lambda")
    parameter_inputs("explore", setup, ["update"], storing(key))
    parameter_inputs("explore", setup, ["start", "balance_tolerance"], storing(key), abreast=2)
    return cast(LambdaIteration, setup.method)


def _steps(case: Case, found: EqualLambda, method: LambdaIteration) -> bool:
    """Whether the last step is shown."""
    if (worked := jobs.result_of(WorkedSolution, case, method)) is None:
        return False
    steps = worked.steps
    with st.container(horizontal=True, vertical_alignment="bottom"):
        shown = amount(
            st.number_input, "Steps worked", "explore.steps", 1, 1, len(steps), width=150
        )
        latest, done = steps[shown - 1], shown == len(steps)
        advice = "Done" if done else f"Next, {'raise' if latest.mismatch < 0 else 'lower'} λ"
        price, off = case.scale.price(latest.lambda_), balance(latest.mismatch, case.scale)
        st.markdown(f"##### λ = {price} is {off}. {advice}.", anchors=False)
    words, picture = st.columns([62, 38], gap="small")
    with words:
        show_worked_solution([worked.step(shown - 1), *worked.conclusions() * done])
        with st.expander("The equations", type="compact"):
            show_worked_solution([worked.equations()])
    with picture:
        drawn = partial(guesses, case, replace(found, steps=steps), shown)
        chart("lambda-steps", drawn, 330, "Each guess at λ on the supply curve")
    findings.text_table(lambda_rows(case, steps[:shown]))
    return done


def _factors(case: Case, found: EqualLambda) -> None:
    per_mwh = f"({case.currency}/MWh)"
    rows = [
        [
            "Unit",
            "Output (MW)",
            f"Incremental cost {per_mwh}",
            "Penalty factor",
            f"Their product {per_mwh}",
            "Participation",
        ]
    ]
    columns = (
        (unit.name for unit in case.units),
        map(case.scale.power, found.steps[-1].dispatch),
        map(case.scale.price, found.incremental),
        (fixed(factor, 4) for factor in found.penalty_factors),
        map(case.scale.price, found.delivered_incremental),
        (fixed(share, 4) for share in found.participation),
    )
    rows += map(list, zip(*columns, strict=True))
    findings.text_table(rows)
    st.markdown(
        "The **penalty factor**, 1 / (1 − ∂loss/∂P), is the output needed to deliver one more MW. "
        "Times the incremental cost it equals λ, for every unit that is not at a limit.\n\n"
        "The **participation factor** is a unit's extra output for one more MW of demand. Flat "
        "incremental costs take the most, and a unit at a limit takes none. With losses, they add "
        "up to a little over 1."
    )
