"""A schedule as CSV, and as one HTML file to hand in."""

from collections.abc import Mapping

from dashboard.exports.html_charts import chart_places, chart_scripts
from dashboard.exports.markup import NAME_LINE, heading, html_page, paragraphs, to_html
from dashboard.exports.problem import data_doubts, day_rules, how_to_repeat, problem
from dashboard.features.day.captions import score, totals
from dashboard.features.day.loads import Load
from dashboard.features.day.plans import Plan, Terms
from dashboard.features.day.schedule_chart import day_chart
from dashboard.samples import name_of
from edcore.case import Case
from edcore.formats import to_csv
from edcore.scheduling import hour_rows, output_rows
from edcore.text import count, number

WAYS = {
    "best": "The whole day at once",
    "hourly": "Hour by hour",
    "priority": "Priority list",
    "hand": "By hand",
}
_UNITS_ACROSS = 7


def table(load: Load, plan: Plan) -> bytes:
    """A row for each hour."""
    case, found, money = load.case, plan.found, load.case.currency
    given = {"demand (MW)": load.demand, "solar (MW)": load.solar, "wind (MW)": load.wind}
    given = {heading: hours for heading, hours in given.items() if hours}
    top = ["hour", *given, *(f"{unit.name} (MW)" for unit in case.units)]
    top += [f"{unit.name} on" for unit in case.units if unit.commitment]
    top += ["loss (MW)", f"fuel ({money})", f"starts ({money})", f"price ({money}/MWh)"]
    rows: list[list[object]] = [[*top, *[f"emission ({case.emitted_in})"] * case.emits]]
    if found:
        for t, hour in enumerate(found.hours):
            on = [
                int(runs) for u, runs in zip(case.units, found.on[t], strict=True) if u.commitment
            ]
            costs = [hour.loss, hour.fuel_cost, hour.start_cost, found.prices[t]]
            emitted = [hour.emission] * case.emits
            own = [
                *(hours[t] for hours in given.values()),
                *found.dispatch[t],
                *on,
                *costs,
                *emitted,
            ]
            rows.append([t + 1, *(x and float(f"{x:.12g}") for x in own)])
    return to_csv(rows)


def report(load: Load, terms: Terms, made: Mapping[str, Plan], way: str) -> str:
    case, plan, best = load.case, made[way], made["best"]
    scores = [
        [WAYS[name], *score(case, own, terms, None if name == "best" else best)]
        for name, own in made.items()
    ]
    faults = [f"{WAYS[name]}. {own.faults[0]}" for name, own in made.items() if own.faults]
    return html_page(
        case.name,
        heading(case.name, 1),
        NAME_LINE,
        heading("The problem"),
        paragraphs(_task(load, terms), case.source and f"Data: {case.source}."),
        problem(case),
        day_rules(case),
        data_doubts(case),
        heading("The answers"),
        to_html([["Method", "Cost", "Standing"], *scores]),
        paragraphs(*(best.found.notes if best.found else ()), *faults),
        heading(f"The schedule: {WAYS[way].lower()}"),
        paragraphs(totals(load, plan, terms)),
        chart_places(1, 520),
        _schedule(case, plan),
        how_to_repeat("To repeat the whole day at once", _script(case, terms), case),
        chart_scripts([lambda: day_chart(load, plan)]),
    )


def _task(load: Load, terms: Terms) -> str:
    case = load.case
    said = f"Meet the demand of {count(len(case.demands), 'hour')}"
    said += ", less wind and solar power," * bool(load.solar or load.wind) + " at least cost"
    if terms.cap is not None:
        said += f", emitting at most {number(terms.cap)} {case.emitted_in} in all"
    if terms.price is not None:
        said += (
            f", with emissions charged at {number(terms.price)} {case.currency}/{case.emitted_in}"
        )
    return f"{said}."


def _schedule(case: Case, plan: Plan) -> str:
    if (found := plan.found) is None:
        return ""
    outputs = output_rows(case, found)
    return to_html(hour_rows(case, found, plan.reasons)) + "".join(
        to_html([[row[0], *row[k : k + _UNITS_ACROSS]] for row in outputs])
        for k in range(1, len(case.units) + 1, _UNITS_ACROSS)
    )


def _script(case: Case, terms: Terms) -> str:
    given = {"emission_cap": terms.cap, "emission_price": terms.price}
    arguments = "".join(f", {name}={value!r}" for name, value in given.items() if value is not None)
    return (
        f"import edcore\n\ncase = edcore.load({name_of(case) or 'case.json'!r})\n"
        f"found = edcore.schedule(case{arguments})\nprint(found.cost, found.prices)\n"
    )
