"""A case as a mixed-integer program for SCIP, an oracle that shares no code with edcore."""

from types import SimpleNamespace

from pyscipopt import Model, quicksum, sin


def solve_with_scip(case, seconds=60.0, gap=1e-3, tolerance=1e-8):
    model = Model()
    model.hideOutput()
    model.setParams({"limits/time": seconds, "limits/absgap": gap, "numerics/feastol": tolerance})
    outputs, costs = [], []
    for unit in case.units:
        low = unit.pmin if unit.ramp_down is None else max(unit.pmin, unit.p0 - unit.ramp_down)
        high = unit.pmax if unit.ramp_up is None else min(unit.pmax, unit.p0 + unit.ramp_up)
        p = model.addVar(lb=low, ub=high)
        for start, end in unit.zones:
            above = model.addVar(vtype="B")
            model.addCons(p <= start + (high - start) * above)
            model.addCons(p >= low + (end - low) * above)
        costs += _cost_terms(model, case, unit, p)
        outputs.append(p)
    model.addCons(quicksum(outputs) - loss_of(case, outputs) == case.demand)
    model.setObjective(quicksum(costs))
    model.optimize()
    return SimpleNamespace(
        closed=model.getStatus() in ("optimal", "gaplimit"),
        cost=model.getPrimalbound(),
        bound=model.getDualbound(),
        dispatch=[model.getVal(p) for p in outputs] if model.getNSols() else None,
        seconds=model.getSolvingTime(),
    )


def _cost_terms(model, case, unit, p):
    """Each fuel has a switch and an offset from its minimum, which is zero when it is off."""
    curves = unit.fuels or [unit]
    switches = [model.addVar(vtype="B") for _ in curves]
    offsets = [model.addVar(lb=0, ub=k.pmax - k.pmin) for k in curves]
    model.addCons(quicksum(switches) == 1)
    model.addCons(
        p == quicksum(k.pmin * on + x for k, on, x in zip(curves, switches, offsets, strict=True))
    )
    terms = []
    for k, on, x in zip(curves, switches, offsets, strict=True):
        model.addCons(x <= (k.pmax - k.pmin) * on)
        smooth = model.addVar(lb=None)
        at_minimum = k.a * k.pmin**2 + k.b * k.pmin + k.c
        model.addCons(smooth >= k.a * x * x + (2 * k.a * k.pmin + k.b) * x + at_minimum * on)
        terms.append(smooth)
        if k.e and k.f:
            lead = k.pmin - unit.pmin if case.ripple_origin == "unit" else 0
            ripple = model.addVar(lb=0, ub=1)
            for sign in (1, -1):
                model.addCons(ripple >= sign * sin(k.f * (x + lead * on)))
            terms.append(abs(k.e) * ripple)
    return terms


def loss_of(case, outputs):
    if case.losses is None:
        return 0
    losses, base = case.losses, case.losses.base_mva or 1
    square = quicksum(
        b / base * p * q
        for p, row in zip(outputs, losses.B, strict=True)
        for q, b in zip(outputs, row, strict=True)
    )
    linear = quicksum(b * p for b, p in zip(losses.B0, outputs, strict=False))
    return square + linear + losses.B00 * base
