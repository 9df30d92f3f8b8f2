"""A day's plans and hours in words."""

from dashboard.features.day.loads import Load
from dashboard.features.day.plans import Plan, Terms
from dashboard.text import a_few
from edcore.case import Binding, Case
from edcore.report import bracketed_percent
from edcore.scheduling import amount, standing
from edcore.text import count, fixed, number


def score(case: Case, plan: Plan, terms: Terms, best: Plan | None = None) -> tuple[str, str]:
    """Its cost; and its proof, or how it stands against the `best` if that is another."""
    if (total := plan.total(terms)) is None or plan.found is None:
        stuck = f"stuck in hour {plan.stuck}" if plan.stuck else "not feasible"
        return "no schedule", "out of time" if plan.timed_out else stuck
    cost, tie = f"{case.scale.cost(total)} {case.currency}", case.scale.tie
    cost += " with the charge" * bool(terms.price)
    if best is None:
        return cost, standing(case, plan.found)
    if (least := best.total(terms)) is None:
        return cost, "feasible"
    if abs(more := total - least) <= max(tie, 1e-7 * abs(least)):
        return cost, "the same cost"
    share = bracketed_percent(least + abs(more), least, tie)
    side = "more" if more > 0 else "less"
    return cost, f"{case.scale.cost(abs(more))} {case.currency}{share} {side}"


def totals(load: Load, plan: Plan, terms: Terms) -> str:
    """What the cost is made of, what is emitted, and what wind and sun do."""
    case, said = load.case, []
    money, mass, scale = case.currency, case.emitted_in, case.scale
    if found := plan.whole:
        if starts := found.start_count:
            cost = scale.cost(found.start_cost)
            said.append(f"{count(starts, 'start')}, for {cost} {money}.")
        if found.emission is not None:
            said.append(f"It emits {amount(found.emission)} {mass}.")
        if terms.price and found.emission is not None:
            charge = scale.cost(terms.price * found.emission)
            said.append(f"The cost includes a charge of {charge} {money} on that.")
        elif terms.cap is not None and (price := found.emission_price) is not None:
            last = f"The last cut costs {amount(float(f'{price:.4g}'))} {money}/{mass}."
            said.append(last if price else "With these units on, a looser cap saves nothing.")
    if load.solar or load.wind:
        hour, rise = load.steepest
        said += [f"The steepest rise is {number(rise)} MW, into hour {hour}."] * (rise > 0)
    if any(load.spilled):
        spilled = scale.power(sum(load.spilled), 1)
        said.append(f"In all, {spilled} MWh is spilled, as the units can go no lower.")
    return " ".join(said)


def hour_captions(case: Case, plan: Plan) -> list[str]:
    if (found := plan.found) is None:
        return []
    captions = []
    for t, (hour, price) in enumerate(zip(found.hours, found.prices, strict=True)):
        priced = (
            "no price" if price is None else f"{case.scale.price(price, 2)} {case.currency}/MWh"
        )
        said = [f"Hour {t + 1}: {number(hour.demand)} MW at {priced}", plan.reasons[t]]
        for what, kinds, own in (
            ("Starting", ("hot", "cold"), hour.starts),
            ("At a ramp limit", (Binding.RAMP_UP, Binding.RAMP_DOWN), hour.binding),
        ):
            names = [u.name for u, kind in zip(case.units, own, strict=True) if kind in kinds]
            said += [f"{what}: {a_few(names, 2, 'unit')}"] * bool(names)
        if hour.demand and (case.reserve or case.commits):
            said.append(f"Reserve {fixed(100 * (hour.capacity / hour.demand - 1), 1)}%")
        captions.append(" · ".join(said))
    return captions
