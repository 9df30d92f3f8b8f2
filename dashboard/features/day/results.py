"""The Day page's results: every strategy's cost, and the chosen strategy's schedule in full."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.features.day import controls, load_editing, manual_commitment
from dashboard.features.day.captions import (
    DYNAMIC_DISPATCH,
    STRATEGY_LABELS,
    UNIT_COMMITMENT,
    describe_totals,
    problem_type,
    summarise_plan,
)
from dashboard.features.day.downloads import schedule_csv, schedule_report
from dashboard.features.day.loads import LoadProfile
from dashboard.features.day.plans import (
    OnOffTable,
    Plan,
    ScheduleOptions,
    Strategy,
    plan_by_priority_list,
    plan_hour_by_hour,
    plan_optimally,
    uncapped_emissions,
)
from dashboard.features.day.schedule_chart import day_chart
from dashboard.session.draft import Draft
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets import jobs, result_display
from dashboard.widgets.bound import bound_select, stored_choice
from dashboard.widgets.chart import chart, outdated_by_drag
from edcore.case import Case
from edcore.formats import case_file
from edcore.scheduling import hour_rows, output_rows

_EXTENDED_TIME_LIMIT = 60.0
_MAX_FAILURES_SHOWN = 2
_EXPLANATIONS: dict[Strategy, str] = {
    "hourly": "Each hour is solved at least cost, given the hour before and without looking ahead.",
    "priority": "Units are started in order of their cost per MWh at full output, until the demand "
    "and the spinning reserve are covered. They stay on for their minimum up times. The outputs "
    "are then optimised.",
}
_EXAMPLE_CASES = {DYNAMIC_DISPATCH.name: "day-ten", UNIT_COMMITMENT.name: "commit-ten"}


def show(
    load: LoadProfile, side: DeltaGenerator, top_bar: DeltaGenerator, *, as_tables: bool
) -> None:
    """Draw the results, with their controls and notes in `side` and downloads in `top_bar`."""
    case, widget_state = load.case, current_session().widget_state
    kind = problem_type(case)
    st.caption(f"**{kind.name}:** {kind.explanation}.")
    is_extended = widget_state.get("day.longer") == case
    seconds = _EXTENDED_TIME_LIMIT if is_extended else ScheduleOptions().seconds
    unconstrained = _request_plan(plan_optimally, case, ScheduleOptions(seconds=seconds))
    with side:
        options = controls.choose_options(case, unconstrained, seconds)

    strategy = stored_choice("day.way", _strategies(case))
    default_on = None
    if strategy == "hand":
        default_on = manual_commitment.default_commitment(case, options or ScheduleOptions())
    on = manual_commitment.current_commitment(case, default_on) if default_on else None
    plans = _request_plans(load, options, unconstrained, on) if options and unconstrained else {}
    plan = plans.get(strategy)

    _show_strategy_picker(case, plans, options or ScheduleOptions())
    if strategy == "hand":
        manual_commitment.show(case, on, default_on, plans.get("best"))
    with outdated_by_drag("failures"):
        if plan and plan.failures:
            _show_failures(load, plan, strategy)
    if as_tables:
        _show_tables(case, plan)
    else:
        side.caption("Drag the demand curve to change it, or click an hour for its details.")
        _show_chart(load, plan, on)
    if plan and options:
        with side, outdated_by_drag("notes"):
            _show_notes(load, plan, options, strategy)
    if not is_extended and any(other.timed_out for other in plans.values()):
        extend = partial(widget_state.update, {"day.longer": case})
        side.button(f"Keep trying for {_EXTENDED_TIME_LIMIT:g} s", on_click=extend)
    with top_bar.popover(
        "Download", icon=":material/download:", disabled=not (plan and plan.complete_schedule)
    ):
        if plan and options:
            _show_downloads(load, options, plans, strategy)


def _strategies(case: Case) -> list[Strategy]:
    """Return the strategies on offer. A priority list needs units that can be switched off."""
    return [
        strategy for strategy in STRATEGY_LABELS if case.has_commitment or strategy != "priority"
    ]


def _request_plan(
    make_plan: Callable[..., Plan], case: Case, options: ScheduleOptions, *arguments: Any
) -> Plan | None:
    """Have a worker make a plan, and return it, or None if it is not ready yet."""
    is_slow = options.seconds == _EXTENDED_TIME_LIMIT
    batch = jobs.start_shared(make_plan, [(case, options, *arguments)], slow=is_slow)
    with st.bottom:
        return batch.results[0] if jobs.wait_for(batch) else None


def _request_plans(
    load: LoadProfile, options: ScheduleOptions, unconstrained: Plan, on: OnOffTable | None
) -> dict[Strategy, Plan]:
    """Return the plans that are ready.

    They are requested one at a time, so that a session never occupies more than one worker.
    """
    case = load.case
    requests: dict[Strategy, Callable[[], Plan | None]] = {}
    requests["best"] = partial(_request_plan, plan_optimally, case, options)
    if on:
        requests["hand"] = partial(_request_plan, plan_optimally, case, options, on)
    if case.has_commitment:
        requests["priority"] = partial(_request_plan, plan_by_priority_list, case, options)
    shares = uncapped_emissions(unconstrained, options)
    requests["hourly"] = partial(_request_plan, plan_hour_by_hour, case, options, shares)
    plans = {}
    for strategy, request in requests.items():
        plan = request()
        if plan is None:
            break
        plans[strategy] = plan.with_curtailment_prices(load)
    return plans


def _waiting_message() -> str:
    return jobs.waiting_text("Solving…")


def _show_strategy_picker(
    case: Case, plans: dict[Strategy, Plan], options: ScheduleOptions
) -> None:
    """Draw a radio button for each strategy, with its cost beneath."""
    captions = []
    for strategy in _strategies(case):
        if plan := plans.get(strategy):
            optimal = None if strategy == "best" else plans["best"]
            cost, assessment = summarise_plan(case, plan, options, optimal)
            captions.append(f"**{escape_markdown(cost)}**  \n{escape_markdown(assessment)}")
        elif strategy == "hand":
            captions.append("Switch units  \non and off")
        else:
            captions.append(f"{_waiting_message()}  \n&nbsp;")
    with st.container(key="scoreboard"):
        bound_select(
            st.radio,
            "Show the schedule made by",
            "day.way",
            {strategy: STRATEGY_LABELS[strategy] for strategy in _strategies(case)},
            captions=captions,
            horizontal=True,
            label_visibility="collapsed",
        )


def _show_failures(load: LoadProfile, plan: Plan, strategy: Strategy) -> None:
    """Say why a plan has no schedule: as an error if the case is at fault, else as a warning."""
    lines = list(plan.failures[:_MAX_FAILURES_SHOWN])
    if hidden := len(plan.failures) - len(lines):
        lines.append(f"…and {hidden} more.")
    if plan.failed_hour and load.has_renewables:
        lines.append("That demand is the net load, after wind and solar power are subtracted.")
    show_message = st.error if strategy == "best" else st.warning
    show_message("  \n".join(map(escape_markdown, lines)))


def _show_tables(case: Case, plan: Plan | None) -> None:
    if plan and plan.schedule:
        result_display.text_table(
            hour_rows(case, plan.schedule, plan.price_reasons), 250, last_width=340
        )
        result_display.text_table(output_rows(case, plan.schedule), 250)


def _show_chart(load: LoadProfile, plan: Plan | None, on: OnOffTable | None) -> None:
    """Draw the schedule, on which the demand can be dragged."""
    widget_state = current_session().widget_state
    if plan and plan.complete_schedule:
        widget_state["day.drawn"] = load.case.units, plan.complete_schedule
    units, previous = widget_state.get("day.drawn", ((), None))
    figure = partial(
        day_chart,
        load,
        plan,
        on=on,
        waiting="" if plan else _waiting_message(),
        previous=previous if units == load.case.units else None,
        is_editable=True,
    )
    chart(
        "day",
        figure,
        320 if on else 490,
        "The demand, the outputs and the marginal price in each hour",
        on_release=partial(load_editing.save_drag, load),
    )


def _show_notes(
    load: LoadProfile, plan: Plan, options: ScheduleOptions, strategy: Strategy
) -> None:
    """Draw a plan's totals, and the notes on how it was made."""
    case = load.case
    st.markdown(escape_markdown(describe_totals(load, plan, options)))
    notes = [_EXPLANATIONS[strategy]] if strategy in _EXPLANATIONS else []
    if strategy == "hourly" and options.cap is not None:
        notes.append("Every hour reduces its emission by the same percentage.")
    if strategy != "best" and case.has_valve_points:
        notes.append("The outputs are chosen without the valve-point effect. The cost includes it.")
    if plan.schedule and (strategy == "best" or plan.timed_out):
        notes += plan.schedule.notes
    if load.has_renewables:
        notes.append("For wind and solar power, hour 1 starts at midnight.")
    st.caption(escape_markdown(" ".join(notes)))
    links_hours = any(unit.commitment or unit.ramp_up or unit.ramp_down for unit in case.units)
    if not (case.has_emissions or links_hours):
        st.caption("No ramp limits or start-ups link this case's hours. Open a case that has them:")
        with st.container(horizontal=True, gap="xsmall"):
            for label, name in _EXAMPLE_CASES.items():
                st.button(
                    label, on_click=current_session().open_draft, args=(Draft.from_sample(name),)
                )


def _show_downloads(
    load: LoadProfile, options: ScheduleOptions, plans: dict[Strategy, Plan], strategy: Strategy
) -> None:
    schedule = plans[strategy].complete_schedule
    if schedule is None:
        return
    if load.has_renewables:
        st.caption("The case file holds the net load: the demand minus wind and solar power.")
    report = partial(schedule_report, load, options, plans, strategy)
    result_display.download_buttons(
        {
            "Schedule (CSV)": ("schedule.csv", lambda: schedule_csv(load, schedule)),
            "Report (HTML)": ("schedule.html", report),
            "This day as a case file": ("case.json", lambda: case_file.dumps(load.case)),
        }
    )
