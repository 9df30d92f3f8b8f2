"""A schedule as tables of text, in words that claim no more than is proven."""

from collections.abc import Sequence

from edcore.case import Binding, Case
from edcore.report import Table, format_gap_percent
from edcore.scheduling.checking import Hour
from edcore.scheduling.result import Schedule
from edcore.text import count, fixed, join_words, number

_MAX_NAMED_UNITS = 4
_RAMP_LIMITS = (Binding.RAMP_UP, Binding.RAMP_DOWN)


def format_emission(value: float) -> str:
    """Format an emission or an emission price to six significant figures.

    A fixed number of decimals would not do, since cases count emissions in grams or in tonnes.
    """
    return number(float(f"{value:.6g}")) if abs(value) < 1e5 else fixed(value, 0)


def describe_optimality(case: Case, schedule: Schedule) -> str:
    """Return "infeasible", "proven optimal", or how far above the optimum a schedule may be."""
    if not schedule.feasible:
        return "infeasible"
    if schedule.proven:
        return "proven optimal"
    gap = schedule.cost - schedule.lower_bound
    percentage = format_gap_percent(schedule.cost, schedule.lower_bound, case.scale.cost_tolerance)
    return f"at most {case.scale.format_cost(gap)} {case.currency}{percentage} above the optimum"


def total_rows(case: Case, schedule: Schedule, *, charged: bool) -> Table:
    """Return the totals as rows of a name and a value, with no heading.

    If `charged`, a last row gives the cost with the charge on emissions added.
    """

    def money(value: float) -> str:
        return f"{case.scale.format_cost(value)} {case.currency}"

    rows = [["Cost", f"{money(schedule.cost)}, {describe_optimality(case, schedule)}"]]
    if case.has_commitment:
        start_ups = count(schedule.start_count, "start-up")
        rows.append(["Fuel cost", money(sum(hour.fuel_cost for hour in schedule.hours))])
        rows.append(["Start-up cost", f"{money(schedule.start_cost)}, {start_ups}"])
    rows.append(["Lower bound", money(schedule.lower_bound)])
    if schedule.emission is not None:
        rows.append(
            ["Emission", f"{format_emission(schedule.emission)} {case.emission_total_unit}"]
        )
    if schedule.emission_price is not None:
        price = (
            f"{format_emission(schedule.emission_price)} {case.currency}/{case.emission_total_unit}"
        )
        rows.append(["Emission price", price])
    if charged:
        charge = (schedule.emission_price or 0) * (schedule.emission or 0)
        rows.append(["With the charge", money(schedule.cost + charge)])
    return rows


def output_rows(case: Case, schedule: Schedule) -> Table:
    """Return a table of the outputs, with a row for each hour and a dash for a unit that is off."""
    rows = [["Hour", *(f"{unit.name} (MW)" for unit in case.units)]]
    for t, (outputs, on) in enumerate(zip(schedule.dispatch, schedule.on, strict=True), 1):
        cells = [
            case.scale.format_power(p) if is_on else "–"
            for p, is_on in zip(outputs, on, strict=True)
        ]
        rows.append([str(t), *cells])
    return rows


def hour_rows(case: Case, schedule: Schedule, reasons: Sequence[str] = ()) -> Table:
    """Return a table of each hour's demand, costs and marginal price.

    Columns that do not apply to the case are left out. `reasons` replaces `price_reasons`.
    """
    scale, currency, hours = case.scale, case.currency, schedule.hours
    columns = {
        "Hour": [str(t) for t in range(1, len(hours) + 1)],
        "Demand (MW)": [number(hour.demand) for hour in hours],
    }
    if case.losses:
        columns["Loss (MW)"] = [scale.format_power(hour.loss) for hour in hours]
    if case.has_commitment or case.reserve:
        columns["Committed (MW)"] = [number(hour.capacity) for hour in hours]
    columns[f"Fuel cost ({currency})"] = [scale.format_cost(hour.fuel_cost) for hour in hours]
    if case.has_commitment:
        columns[f"Start-up cost ({currency})"] = [
            scale.format_cost(hour.start_cost) for hour in hours
        ]
    if case.has_emissions:
        columns[f"Emission ({case.emission_total_unit})"] = [
            format_emission(hour.emission) for hour in hours
        ]
    columns[f"Price λ ({currency}/MWh)"] = [
        "–" if price is None else scale.format_price(price) for price in schedule.prices
    ]
    columns["What sets the price"] = list(reasons or price_reasons(case, schedule))
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def price_reasons(case: Case, schedule: Schedule) -> list[str]:
    """Explain what sets the marginal price in each hour."""
    next_hours = [*schedule.hours[1:], None]
    suffix = "; λ includes the emission price" if schedule.emission_price else ""
    reasons = []
    for t, (hour, next_hour, price) in enumerate(
        zip(schedule.hours, next_hours, schedule.prices, strict=True), 1
    ):
        if t in schedule.unpriced_hours:
            reasons.append("The time limit came before this price was computed")
        elif price is None:
            reasons.append("The demand can neither rise nor fall")
        else:
            reasons.append(_price_reason(case, hour, next_hour) + suffix)
    return reasons


def _price_reason(case: Case, hour: Hour, next_hour: Hour | None) -> str:
    """Name an hour's marginal units, or say why it has none."""
    marginal, ramp_limited, at_minimum = [], [], []
    for i, (unit, binding) in enumerate(zip(case.units, hour.binding, strict=True)):
        if binding in _RAMP_LIMITS or (next_hour and next_hour.binding[i] in _RAMP_LIMITS):
            ramp_limited.append(unit.name)
        elif binding == Binding.NONE:
            marginal.append(unit.name)
        elif binding == Binding.MINIMUM:
            at_minimum.append(unit.name)
    if len(marginal) == 1:
        return f"{marginal[0]} is the marginal unit"
    if marginal:
        return f"{_list_names(marginal)} are marginal units"
    if ramp_limited:
        return f"No marginal unit: ramp limits bind on {_list_names(ramp_limited)}"
    if at_minimum:
        return (
            f"No marginal unit: the next MW raises {_list_names(at_minimum, 'or')} from its minimum"
        )
    if set(hour.binding) <= {Binding.MAXIMUM, Binding.OFF}:
        return "Every running unit is at its maximum: this is the cost of the last MW"
    return "No marginal unit: each is at a limit, a zone edge or a change of fuel"


def _list_names(names: list[str], conjunction: str = "and") -> str:
    """Join names into a phrase, shortening a long list as in "A, B, C and 5 more"."""
    if len(names) > _MAX_NAMED_UNITS:
        shown = names[: _MAX_NAMED_UNITS - 1]
        names = [*shown, f"{len(names) - len(shown):,} more"]
    return join_words(names, conjunction)
