"""Seeded random days of every mix, and two oracles that share no code with the scheduler."""

import math
from dataclasses import replace
from functools import cache
from itertools import groupby, pairwise, product
from types import SimpleNamespace

import numpy as np
from pyscipopt import Model, exp, quicksum

from edcore import Case, Commitment, DemandError, Emission, Fuel, InputError, Losses, Unit, solve
from tests.support import plain
from tests.support.scip import loss_of

# Each found by at least two of Clarabel, HiGHS, SCIP and dynamic programming, without edcore.
SCHEDULED = {
    "day-five": 40121.1077,
    "day-ten": 1002055.5102,
    "commit-four": 74004.64,
    "commit-ten": 563937.6875,
    "emission-six": 605.9984,
    "emission-six-lossless": 600.1114,
}
FEATURES = ("ramps", "losses", "zones", "fuels", "commitment", "reserve", "emission")


def rules(min_up=1, min_down=1, hot=0, cold=None, cooling=0, initial=1):
    return Commitment(
        min_up=min_up,
        min_down=min_down,
        hot_start=hot,
        cold_start=hot if cold is None else cold,
        cold_hours=cooling,
        initial_hours=initial,
    )


def mix(seed):
    """Every subset of the features comes once in 128 seeds."""
    return {name for k, name in enumerate(FEATURES) if seed >> k & 1}


def random_day(seed, features, units=3, hours=4, awkward=False):
    """Not always possible. `awkward` allows concave curves, storage and an indefinite B."""
    rng = np.random.default_rng([seed, units, hours])
    while True:
        made = [_unit(rng, f"G{i + 1}", features, awkward) for i in range(units)]
        low, high = sum(u.pmin for u in made), sum(u.pmax for u in made)
        low = max(low * (0.4 if "commitment" in features else 1), 0)
        shares = np.clip(rng.uniform(0.2, 0.6) + rng.normal(0, 0.15, hours).cumsum(), 0.03, 0.85)
        profile = (low + shares * (high - low)).round(-1).tolist()
        raw = rng.normal(size=(units, units))
        matrix = (raw + raw.T if awkward and seed % 2 else raw @ raw.T) * 1e-4 / units
        losses = Losses(matrix.tolist(), rng.normal(0, 0.003, units).tolist(), 0.2)
        try:
            return Case(
                "random",
                profile[0],
                made,
                profile=profile,
                losses=losses if "losses" in features else None,
                reserve=0.15 * ("reserve" in features),
            )
        except InputError:
            continue


def _unit(rng, name, features, awkward):
    def curve():
        a = rng.choice([rng.uniform(0.001, 0.02), 0, -0.003 * awkward], p=[0.75, 0.15, 0.1])
        return float(a), round(rng.uniform(6, 14), 1), float(rng.integers(0, 300))

    pmin = 10.0 * rng.integers(0, 7) - 80 * bool(awkward and rng.random() < 0.1)
    pmax = pmin + 10.0 * rng.integers(4, 20)
    more = {}
    if "ramps" in features and rng.random() < 0.85:
        more["ramp_up"], more["ramp_down"] = (10.0 * rng.integers(2, 8, 2)).tolist()
        more["p0"] = round(rng.uniform(pmin, pmax)) if rng.random() < 0.4 else None
    if "zones" in features and rng.random() < 0.7:
        starts = rng.uniform(pmin, pmax, rng.integers(1, 3)).round().tolist()
        more["zones"] = [(start, start + int(rng.integers(5, 30))) for start in starts]
    if "commitment" in features and rng.random() < 0.85:
        up, down, cooling = rng.integers(0, 4, 3).tolist()
        hot = float(rng.integers(0, 200))
        cold = hot * float(rng.choice([1, 3, 0.3], p=[0.2, 0.65, 0.15]))
        initial = int(rng.choice([-5, -2, -1, 1, 2, 5]))
        more["commitment"] = rules(up, down, hot, cold, cooling, initial)
    if "emission" in features:
        a = rng.choice([rng.uniform(0.001, 0.01), 0, -0.0005 * awkward], p=[0.75, 0.15, 0.1])
        rising = (rng.uniform(0.1, 1), 0.015) if rng.random() < 0.5 else ()
        more["emission"] = Emission(float(a), rng.uniform(-0.3, 1), rng.uniform(30, 60), *rising)
    if "fuels" in features and rng.random() < 0.7:
        edges = (pmin, round(rng.uniform(pmin + 5, pmax - 5)), pmax)
        fuels = [Fuel(str(k), *ends, *curve()) for k, ends in enumerate(pairwise(edges))]
        return Unit(name, pmin, pmax, fuels=fuels, **more)
    return Unit(name, pmin, pmax, *curve(), **more)


def cost_of_starts(rule, on):
    """Infinite if a minimum time is broken."""
    past = [rule.initial_hours > 0] * abs(rule.initial_hours)
    spells = [(runs, len(list(hours))) for runs, hours in groupby([*past, *on])][:-1]
    if any(length < (rule.min_up if runs else rule.min_down) for runs, length in spells):
        return math.inf
    warm = rule.min_down + rule.cold_hours
    return sum(rule.hot_start if n <= warm else rule.cold_start for runs, n in spells if not runs)


def by_trying_all(case):
    """The least cost over every commitment, for a day without ramps."""

    @cache
    def hour_cost(demand, on):
        kept = [i for i, runs in enumerate(on) if runs]
        if sum(case.units[i].pmax for i in kept) < (1 + case.reserve) * demand - 1e-9:
            return math.inf
        if losses := case.losses:
            matrix, linear = np.array(losses.B)[np.ix_(kept, kept)], np.array(losses.B0)[kept]
            losses = replace(losses, B=matrix.tolist(), B0=linear.tolist())
        try:
            return solve(Case("", demand, [case.units[i] for i in kept], losses=losses)).cost
        except DemandError:
            return math.inf

    patterns = list(product([False, True], repeat=len(case.profile)))
    options = [
        [(on, cost_of_starts(unit.commitment, on)) for on in patterns]
        if unit.commitment
        else [(patterns[-1], 0)]
        for unit in case.units
    ]
    return min(
        sum(starts) + sum(map(hour_cost, case.profile, zip(*ons, strict=True)))
        for ons, starts in (zip(*choice, strict=True) for choice in product(*options))
    )


def by_scip(case, cap=None, price=0, cost=1, seconds=60, careful=True):
    """The least of `cost` times the cost plus `price` times the emission, or infinity."""
    model = Model()
    model.hideOutput()
    model.setParams(
        {"limits/time": seconds, "limits/absgap": 1e-3, "limits/gap": 1e-7 * (not careful)}
    )
    if careful:  # With its dual reductions, it has called possible days impossible.
        model.setParams({"misc/allowstrongdualreds": False, "misc/allowweakdualreds": False})
        model.setParam("numerics/feastol", 1e-7)
    hours = case.profile or [case.demand]
    outputs, running, costs, emissions = [], [], [], []
    for unit in case.units:
        on = [model.addVar(vtype="B", lb=0 if unit.commitment else 1) for _ in hours]
        p = [_output(model, unit, runs, costs) for runs in on]
        _ramps(model, unit, p, on)
        if unit.commitment:
            costs += _starts(model, unit.commitment, on)
        if (k := unit.emission) and (price or cap is not None):
            for x, runs in zip(p, on, strict=True):
                emissions.append(model.addVar(lb=None))
                rising = k.k * (exp(k.r * x) - 1 + runs) if k.k else 0
                model.addCons(emissions[-1] >= k.a * x * x + k.b * x + k.c * runs + rising)
        outputs.append(p)
        running.append(on)
    for t, demand in enumerate(hours):
        p = [hourly[t] for hourly in outputs]
        model.addCons(quicksum(p) - loss_of(case, p) == demand)
        capacity = quicksum(u.pmax * on[t] for u, on in zip(case.units, running, strict=True))
        model.addCons(capacity >= round((1 + case.reserve) * demand, 7))
    if cap is not None:
        model.addCons(quicksum(emissions) <= cap)
    model.setObjective(cost * quicksum(costs) + price * quicksum(emissions))
    model.optimize()
    return SimpleNamespace(
        closed=model.getStatus() in ("optimal", "gaplimit", "infeasible"),
        cost=model.getPrimalbound() if model.getNSols() else math.inf,
        seconds=model.getSolvingTime(),
    )


def _output(model, unit, on, costs):
    parts, switches = [], []
    for k in unit.fuels or [unit]:
        used = model.addVar(vtype="B") if unit.fuels else on
        x, cost = model.addVar(lb=min(k.pmin, 0), ub=max(k.pmax, 0)), model.addVar(lb=None)
        model.addCons(x >= k.pmin * used)
        model.addCons(x <= k.pmax * used)
        model.addCons(cost >= k.a * x * x)
        costs.append(cost + k.b * x + k.c * used)
        parts.append(x)
        switches.append(used)
    if unit.fuels:
        model.addCons(quicksum(switches) == on)
    p, far = quicksum(parts), 2 * (abs(unit.pmin) + abs(unit.pmax))
    for start, end in unit.zones:
        above = model.addVar(vtype="B")
        model.addCons(p <= start + far * (above + 1 - on))
        model.addCons(p >= end - far * (2 - above - on))
    return p


def _ramps(model, unit, p, on):
    far = abs(unit.pmin) + abs(unit.pmax)
    for (last, ran), (now, runs) in pairwise([(unit.p0, 1), *zip(p, on, strict=True)]):
        for sign, limit in ((1, unit.ramp_up), (-1, unit.ramp_down)):
            if last is not None and limit is not None:
                model.addCons(sign * (now - last) <= limit + far * (2 - ran - runs))


def _starts(model, rule, on):
    past = [int(rule.initial_hours < 0), *[int(rule.initial_hours > 0)] * abs(rule.initial_hours)]
    x, costs = [*past, *on], []
    for t in range(1, len(x)):
        for later in range(max(t + 1, len(past)), len(x)):
            if later - t < rule.min_up:
                model.addCons(x[later] >= x[t] - x[t - 1])
            if later - t < rule.min_down:
                model.addCons(1 - x[later] >= x[t - 1] - x[t])
        if t >= len(past):
            costs.append(model.addVar())
            recent = x[max(t - 1 - rule.min_down - rule.cold_hours, 0) : t]
            model.addCons(costs[-1] >= rule.cold_start * (x[t] - quicksum(recent)))
            for earlier in [1] if rule.hot_start <= rule.cold_start else recent:
                model.addCons(costs[-1] >= rule.hot_start * (x[t] - x[t - 1] + earlier - 1))
    return costs


def priced(case, found):
    """A schedule's cost, worked out again; it fails if the schedule breaks anything."""
    total = 0
    for demand, p, on in zip(case.profile or [case.demand], found.dispatch, found.on, strict=True):
        assert abs(sum(p) - plain.loss(case, p) - demand) < 1e-6
        capacity = sum(unit.pmax * runs for unit, runs in zip(case.units, on, strict=True))
        assert capacity > (1 + case.reserve) * demand - 1e-6
    for i, unit in enumerate(case.units):
        on, last = [row[i] for row in found.on], unit.p0
        total += cost_of_starts(unit.commitment, on) if unit.commitment else 0
        assert unit.commitment or all(on)
        for runs, p in zip(on, (row[i] for row in found.dispatch), strict=True):
            assert unit.pmin <= p <= unit.pmax if runs else p == 0
            if runs:
                assert not any(start + 1e-6 < p < end - 1e-6 for start, end in unit.zones)
                if last is not None and unit.ramp_up is not None:
                    assert -unit.ramp_down - 1e-6 < p - last < unit.ramp_up + 1e-6
                total += plain.cost(SimpleNamespace(**vars(case) | {"units": [unit]}), [p])
            last = p if runs else None
    return total
