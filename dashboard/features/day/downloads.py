"""A schedule as a CSV file, and as an HTML report."""

from collections.abc import Mapping

from dashboard.exports.html_charts import chart_placeholders, chart_scripts
from dashboard.exports.markup import NAME_LINE, heading, html_page, paragraphs, to_html
from dashboard.exports.problem import (
    data_warnings_html,
    problem_html,
    repeat_script_html,
    schedule_data_html,
)
from dashboard.features.day.captions import (
    STRATEGY_LABELS,
    describe_totals,
    problem_type,
    summarise_plan,
)
from dashboard.features.day.loads import LoadProfile
from dashboard.features.day.plans import Plan, ScheduleOptions, Strategy
from dashboard.features.day.schedule_chart import day_chart
from dashboard.samples import sample_name_of
from edcore.case import Case
from edcore.formats import to_csv
from edcore.scheduling import Schedule, hour_rows, output_rows
from edcore.text import count, number

_UNITS_PER_TABLE = 7


def schedule_csv(load: LoadProfile, schedule: Schedule) -> bytes:
    """Return a CSV file with a row for each hour."""
    case = load.case
    series = {"demand (MW)": load.demand, "solar (MW)": load.solar, "wind (MW)": load.wind}
    series = {title: values for title, values in series.items() if values}
    switchable = [i for i, unit in enumerate(case.units) if unit.commitment]
    header: list[object] = ["hour", *series, *(f"{unit.name} (MW)" for unit in case.units)]
    header += [f"{case.units[i].name} on" for i in switchable]
    header += ["loss (MW)", f"fuel ({case.currency})", f"starts ({case.currency})"]
    header.append(f"price ({case.currency}/MWh)")
    if case.has_emissions:
        header.append(f"emission ({case.emission_total_unit})")
    rows = [header]
    for t, hour in enumerate(schedule.hours):
        figures: list[float | None] = [values[t] for values in series.values()]
        figures += schedule.dispatch[t]
        figures += [int(schedule.on[t][i]) for i in switchable]
        figures += [hour.loss, hour.fuel_cost, hour.start_cost, schedule.prices[t]]
        if case.has_emissions:
            figures.append(hour.emission)
        rows.append([t + 1, *(float(f"{x:.12g}") if x else x for x in figures)])
    return to_csv(rows)


def schedule_report(
    load: LoadProfile, options: ScheduleOptions, plans: Mapping[Strategy, Plan], chosen: Strategy
) -> str:
    """Return an HTML page with the problem, every plan's cost, and the chosen plan in full."""
    case, optimal = load.case, plans["best"]
    comparison = [["Method", "Cost", "Result"]]
    failures = []
    for strategy, plan in plans.items():
        label = STRATEGY_LABELS[strategy]
        summary = summarise_plan(case, plan, options, None if strategy == "best" else optimal)
        comparison.append([label, *summary])
        if plan.failures:
            failures.append(f"{label}. {plan.failures[0]}")
    kind = problem_type(case)
    return html_page(
        case.name,
        heading(case.name, 1),
        NAME_LINE,
        heading("The problem"),
        paragraphs(
            f"{kind.name}: {kind.explanation}.",
            _describe_task(load, options),
            f"Data: {case.source}." if case.source else "",
        ),
        problem_html(case),
        schedule_data_html(case),
        data_warnings_html(case),
        heading("The answers"),
        to_html(comparison),
        paragraphs(*(optimal.schedule.notes if optimal.schedule else ()), *failures),
        heading(f"The schedule: {STRATEGY_LABELS[chosen].lower()}"),
        paragraphs(describe_totals(load, plans[chosen], options)),
        chart_placeholders(1, 520),
        _schedule_tables(case, plans[chosen]),
        repeat_script_html("To repeat the whole day at once", _python_script(case, options), case),
        chart_scripts([lambda: day_chart(load, plans[chosen])]),
    )


def _describe_task(load: LoadProfile, options: ScheduleOptions) -> str:
    case = load.case
    task = f"Meet the demand of {count(len(case.demands), 'hour')}"
    if load.has_renewables:
        task += ", minus wind and solar power,"
    task += " at least cost"
    if options.cap is not None:
        task += f", emitting at most {number(options.cap)} {case.emission_total_unit} in all"
    if options.price is not None:
        price = f"{number(options.price)} {case.currency}/{case.emission_total_unit}"
        task += f", with emissions charged at {price}"
    return f"{task}."


def _schedule_tables(case: Case, plan: Plan) -> str:
    """Return the table of hours, and the outputs split into tables that fit a page."""
    if plan.schedule is None:
        return ""
    outputs = output_rows(case, plan.schedule)
    return to_html(hour_rows(case, plan.schedule, plan.price_reasons)) + "".join(
        to_html([[row[0], *row[first : first + _UNITS_PER_TABLE]] for row in outputs])
        for first in range(1, len(case.units) + 1, _UNITS_PER_TABLE)
    )


def _python_script(case: Case, options: ScheduleOptions) -> str:
    """Return the Python code that finds the optimal schedule again."""
    keywords = {"emission_cap": options.cap, "emission_price": options.price}
    arguments = "".join(
        f", {name}={value!r}" for name, value in keywords.items() if value is not None
    )
    return (
        f"import edcore\n\ncase = edcore.load({sample_name_of(case) or 'case.json'!r})\n"
        f"result = edcore.schedule(case{arguments})\nprint(result.cost, result.prices)\n"
    )
