"""Cases for tests: published optima, and seeded random systems of every mix."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from edcore import Case, Fuel, InputError, Losses, Unit
from tests.support import plain

# Found independently of edcore, by SCIP and by another branch and bound.
OPTIMA = {
    "three-smooth": 8194.3561,
    "three-valve": 8234.0717,
    "six": 15449.8995,
    "six-lossless": 15275.9486,
    "ten-fuels": 623.8266,
    "ten-fuels-unit-origin": 623.8223,
    "thirteen": 17963.8292,
    "thirteen-2520": 24169.9177,
    "fifteen": 32704.4501,
    "fifteen-no-ramps": 32553.3041,
    "fifteen-lossless": 32256.7553,
    "forty": 121412.5355,
    "forty-zones-1": 121412.5355,
    "forty-zones-2": 121487.765,
    "eighty": 242794.7295,
}


def system(demand, *units, **rest):
    """A case from (pmin, pmax, a, b, c, e, f) tuples, each optionally ending in a dict of more."""
    made = []
    for i, unit in enumerate(units, 1):
        more = unit[-1] if isinstance(unit[-1], dict) else {}
        made.append(Unit(f"G{i}", *unit[: len(unit) - bool(more)], **more))
    return Case("test", demand, made, **rest)


def random_case(seed, most_units=5):
    """A valid case whose demand can be met, sometimes only at an end of a range."""
    rng = np.random.default_rng(seed)
    while True:
        try:
            return _attempt(rng, int(rng.integers(1, most_units + 1)), storage=seed % 4 == 3)
        except InputError:
            continue


def _attempt(rng, size, storage):
    features = {name for name in ("ripple", "fuels", "zones", "ramps") if rng.random() < 0.5}
    units = []
    for i in range(size):
        if units and rng.random() < 0.25:
            units.append(replace(units[-1], name=f"G{i + 1}"))
        else:
            units.append(_unit(rng, f"G{i + 1}", features, drop=120 * (storage and i % 2)))
    case = Case(
        "random",
        0,
        units,
        losses=_losses(rng, size) if rng.random() < 0.5 else None,
        ripple_origin=str(rng.choice(["segment", "unit"])),
    )
    mode = rng.choice(["inside", "edges", "bottom", "top"], p=[0.8, 0.1, 0.05, 0.05])
    dispatch = []
    for unit in units:
        low, high = unit.allowed_ranges[rng.integers(len(unit.allowed_ranges))]
        outputs = {
            "inside": low + (high - low) * rng.random(),
            "edges": rng.choice([low, high]),
            "bottom": unit.allowed_ranges[0][0],
            "top": unit.allowed_ranges[-1][1],
        }
        dispatch.append(float(outputs[mode]))
    return replace(case, demand=sum(dispatch) - plain.loss(case, dispatch))


def _coefficients(rng, features):
    a = rng.choice([rng.uniform(0.0005, 0.02), 0.0, -rng.uniform(0, 0.01)], p=[0.7, 0.15, 0.15])
    b = rng.choice([rng.uniform(5, 12), 8.0, rng.uniform(-6, 1)], p=[0.7, 0.2, 0.1])
    e = f = 0.0
    if "ripple" in features and rng.random() < 0.8:
        e = rng.choice([rng.uniform(20, 300), rng.uniform(0.5, 8)]) * rng.choice([1, -1])
        f = rng.uniform(0.02, 0.1) * rng.choice([1, -1])
    return [float(v) for v in (a, b, rng.uniform(0, 300), e, f)]


def _unit(rng, name, features, drop):
    pmin = float(rng.choice([0, rng.integers(10, 100)], p=[0.2, 0.8])) - drop
    width = float(rng.choice([0, rng.integers(20, 250)], p=[0.07, 0.93]))
    pmax = pmin + width
    more = {}
    if "zones" in features:
        starts = rng.uniform(pmin - 10, pmax, rng.integers(0, 4)).round().tolist()
        more["zones"] = [(s, s + float(rng.integers(2, 8 + width // 2))) for s in starts]
    if "ramps" in features and rng.random() < 0.7:
        more["p0"] = float(round(rng.uniform(max(pmin - 20, -drop), pmax + 20)))
        more["ramp_up"], more["ramp_down"] = map(float, rng.integers(10, 150, 2))
    if "fuels" in features and width and rng.random() < 0.7:
        edges = sorted({pmin, pmax, *rng.uniform(pmin, pmax, rng.integers(1, 3)).round().tolist()})
        fuels = [
            Fuel(str(k), low, high, *_coefficients(rng, features))
            for k, (low, high) in enumerate(pairwise(edges), 1)
        ]
        return Unit(name, pmin, pmax, fuels=fuels, **more)
    return Unit(name, pmin, pmax, *_coefficients(rng, features), **more)


def _losses(rng, size):
    raw = rng.normal(size=(size, size))
    shapes = [raw @ raw.T / size, (raw + raw.T) / 2, raw, np.diag(rng.random(size))]
    matrix = shapes[rng.integers(4)] * rng.choice([2e-5, 1e-4, 4e-4])
    base = 100.0 if rng.random() < 0.5 else None
    linear = rng.normal(0, 0.005, size).tolist() if rng.random() < 0.5 else ()
    return Losses((matrix * (base or 1)).tolist(), linear, rng.random() / (base or 1), base)


def one_ripple(seed, size, e=150, f=0.06, pmin=50):
    """Different units with the same e and f. Without `pmin`, each has its own."""
    rng = np.random.default_rng([seed, size])
    units = [
        (
            pmin or int(rng.integers(10, 120)),
            int(rng.integers(200, 400)),
            round(rng.uniform(0.001, 0.009), 5),
            round(rng.uniform(6, 12), 2),
            100,
            e,
            f,
        )
        for _ in range(size)
    ]
    low, high = (sum(unit[k] for unit in units) for k in (0, 1))
    return system(round(low + rng.uniform(0.2, 0.8) * (high - low), 1), *units)


def scaled(case, money, power):
    """The same problem in other units: costs times `money`, and outputs times `power`."""

    def times(owner, **factors):
        known = {k: v for k in factors if (v := getattr(owner, k)) is not None}
        return {name: value * factors[name] for name, value in known.items()}

    def curve(original):
        costs = {"a": money / power**2, "b": money / power, "c": money, "e": money}
        return times(original, pmin=power, pmax=power, f=1 / power, **costs)

    units = [
        replace(
            unit,
            **curve(unit),
            **times(unit, p0=power, ramp_up=power, ramp_down=power),
            fuels=[replace(fuel, **curve(fuel)) for fuel in unit.fuels],
            zones=[(start * power, end * power) for start, end in unit.zones],
        )
        for unit in case.units
    ]
    if losses := case.losses:
        base = (losses.base_mva or 1) * power
        losses = Losses((np.array(losses.B) / base).tolist(), losses.B0, losses.B00 * base)
    return replace(case, demand=case.demand * power, units=units, losses=losses)


def homework():
    """Saadat's example of three units with a diagonal B."""
    costs = [(0.008, 7, 200), (0.009, 6.3, 180), (0.007, 6.8, 140)]
    losses = Losses(np.diag([0.0218, 0.0228, 0.0179]).tolist(), base_mva=100)
    return system(150, *((10, 100, *coefficients) for coefficients in costs), losses=losses)
