"""A schedule as tables of text, and in words that claim no more than is proven."""

from collections.abc import Sequence

from edcore.case import Binding, Case
from edcore.report import Table, bracketed_percent
from edcore.scheduling.checking import Hour
from edcore.scheduling.result import Schedule
from edcore.text import count, fixed, listed, number

_MOST_NAMED = 4


def amount(value: float) -> str:
    """An emission or its price, to six figures: cases count them in anything from grams up."""
    return number(float(f"{value:.6g}")) if abs(value) < 1e5 else fixed(value, 0)


def standing(case: Case, found: Schedule) -> str:
    """Such as "proven optimal"."""
    if not found.feasible:
        return "infeasible"
    if found.proven:
        return "proven optimal"
    gap = found.cost - found.lower_bound
    share = bracketed_percent(found.cost, found.lower_bound, case.scale.tie)
    return f"at most {case.scale.cost(gap)} {case.currency}{share} above the optimum"


def total_rows(case: Case, found: Schedule, *, charged: bool) -> Table:
    """A name and a value in each row, with no heading."""
    money, mass, hours = case.currency, case.emitted_in, found.hours
    rows = [["Cost", f"{case.scale.cost(found.cost)} {money}, {standing(case, found)}"]]
    if case.commits:
        starts = count(found.start_count, "start")
        rows.append(["Fuel", f"{case.scale.cost(sum(h.fuel_cost for h in hours))} {money}"])
        rows.append(["Starts", f"{case.scale.cost(found.start_cost)} {money}, {starts}"])
    rows.append(["Lower bound", f"{case.scale.cost(found.lower_bound)} {money}"])
    if found.emission is not None:
        rows.append(["Emission", f"{amount(found.emission)} {mass}"])
    if found.emission_price is not None:
        rows.append(["Emission price", f"{amount(found.emission_price)} {money}/{mass}"])
    if charged:
        charge = (found.emission_price or 0) * (found.emission or 0)
        rows.append(["With the charge", f"{case.scale.cost(found.cost + charge)} {money}"])
    return rows


def output_rows(case: Case, found: Schedule) -> Table:
    return [
        ["Hour", *(f"{unit.name} (MW)" for unit in case.units)],
        *(
            [str(t), *(case.scale.power(p) if runs else "–" for p, runs in zip(*own, strict=True))]
            for t, own in enumerate(zip(found.dispatch, found.on, strict=True), 1)
        ),
    ]


def hour_rows(case: Case, found: Schedule, reasons: Sequence[str] = ()) -> Table:
    """Columns that the case has no use for are left out."""
    scale, money, hours = case.scale, case.currency, found.hours
    columns = [
        ["Hour", *(str(t) for t, _ in enumerate(hours, 1))],
        ["Demand (MW)", *(number(hour.demand) for hour in hours)],
        ["Loss (MW)", *(scale.power(hour.loss) for hour in hours if case.losses)],
        ["Running (MW)", *(number(h.capacity) for h in hours if case.commits or case.reserve)],
        [f"Fuel ({money})", *(scale.cost(hour.fuel_cost) for hour in hours)],
        [f"Starts ({money})", *(scale.cost(hour.start_cost) for hour in hours if case.commits)],
        [f"Emission ({case.emitted_in})", *(amount(h.emission) for h in hours if case.emits)],
        [f"Price ({money}/MWh)", *("–" if x is None else scale.price(x) for x in found.prices)],
        ["What sets the price", *(reasons or price_reasons(case, found))],
    ]
    return [list(row) for row in zip(*(c for c in columns if c[1:]), strict=True)]


def price_reasons(case: Case, found: Schedule) -> list[str]:
    following = [*found.hours[1:], None]
    charged = ", emissions included" * bool(found.emission_price)
    reasons = [
        "The demand can move neither way" if price is None else _reason(case, hour, later) + charged
        for hour, later, price in zip(found.hours, following, found.prices, strict=True)
    ]
    for hour in found.unpriced_hours:
        reasons[hour - 1] = "The time limit came before this price was worked out"
    return reasons


def _reason(case: Case, hour: Hour, later: Hour | None) -> str:
    free, ramped, floored = [], [], []
    for i, (unit, held) in enumerate(zip(case.units, hour.binding, strict=True)):
        if {held, later.binding[i] if later else ""} & {Binding.RAMP_UP, Binding.RAMP_DOWN}:
            ramped.append(unit.name)
        elif not held:
            free.append(unit.name)
        elif held == "minimum":
            floored.append(unit.name)
    if free:
        return f"{_named(free)} {'is' if len(free) == 1 else 'are'} free to move"
    if ramped:
        return f"No unit is free: ramps hold {_named(ramped)}"
    if floored:
        return f"No unit is free: more would lift {_named(floored, 'or')} off a minimum"
    if set(hour.binding) <= {"maximum", "off"}:
        return "Every running unit is full: this is what the last MW cost"
    return "No unit is free: each is at a limit, a zone's edge or a change of fuel"


def _named(names: list[str], last: str = "and") -> str:
    if len(names) > _MOST_NAMED:
        names = [*names[: _MOST_NAMED - 1], f"{len(names) - _MOST_NAMED + 1:,} more"]
    return listed(names, last)
