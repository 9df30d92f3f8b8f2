"""Lower bounds from a point's multipliers. They hold however far the point is from the best."""

import math

import numpy as np

from edcore.arrays import Array
from edcore.scheduling.engine.subproblem import Subproblem
from edcore.scheduling.problem import OFF, TOLERANCE, ScheduleProblem


def bound_on_choice(point: Subproblem, day: ScheduleProblem) -> float:
    """For every schedule with the point's choice of pieces: infinite if it shows there is none."""
    least = _least_lagrangian(point)
    if point.day is day:
        return least
    return math.inf if least > TOLERANCE / 10 else -math.inf


def _least_lagrangian(point: Subproblem) -> float:
    """Over the pieces' ranges, where it is no less than a parabola in each output."""
    day, choice, p = point.day, point.choice, point.p
    held = np.where(point.ramp_prices < 0, day.rise, -day.fall)
    ramp_prices = np.where(np.isfinite(held), point.ramp_prices, 0)
    spare = np.where(np.isfinite(held), held, 0) - np.diff(p, axis=0)
    value = point.value - point.prices @ day.surplus(p) + point.cap_price * point.excess
    value += (ramp_prices * spare).sum()

    pull = np.diff(ramp_prices, axis=0, prepend=0, append=0) if len(p) > 1 else 0
    slopes = point.slopes - point.prices[:, None] * day.delivery(p) + pull
    low, high = day.ends(choice)
    aim, emission = day.objective.of(choice), day.emission.of(choice)
    bends = np.minimum(*(aim.bend(x) + point.cap_price * emission.bend(x) for x in (low, high)))
    if day.lossy:
        bends = np.linalg.eigvalsh(point.hessians(bends))[:, :1] + 0 * bends
    lowest = np.clip(-slopes / np.maximum(bends, 1e-30), low - p, high - p)
    changes = [(slopes + bends * move / 2) * move for move in (lowest, low - p, high - p)]
    return float(value + np.min(changes, axis=0).sum())


def loss_plane(day: ScheduleProblem, at: Array, bend: float) -> tuple[Array, Array, Array]:
    """The surplus in each hour as a linear form: of each piece's output, of its use, and alone.

    With the least of `day.loss_bends` it is never below the true surplus; with the greatest,
    never above it. The loss is its tangent plus bend·Σ(P − at)², with chords in place of P².
    """
    low, high, delivery = day.low[:, :OFF], day.high[:, :OFF], day.delivery(at)
    of_output = (delivery + 2 * bend * at)[:, day.owner] - bend * (low + high)
    return of_output, bend * low * high, day.surplus(at) - ((delivery + bend * at) * at).sum(axis=1)


def rough_bound(day: ScheduleProblem, point: Subproblem) -> float:
    """For every schedule: each unit does what pays best at the point's prices, free of ramps,
    minimum times and the cost of starts."""
    prices = np.maximum(point.prices, 0)[:, None]
    of_output, of_use, alone = loss_plane(day, point.p, day.loss_bends[0])
    pieces = np.arange(len(day.owner))
    aim, emission = day.objective.of(pieces), day.emission.of(pieces).times(point.cap_price)
    low, high = day.low[:, :OFF], day.high[:, :OFF]
    below, above = low, high
    for _ in range(30):
        middle = (below + above) / 2
        rises = aim.slope(middle) + emission.slope(middle) > prices * of_output
        below, above = np.where(rises, below, middle), np.where(rises, middle, above)
    slope, net = np.add(aim.line_under(below, low, high), emission.line_under(below, low, high))
    slope, net = slope - prices * of_output, net - prices * of_use
    net += np.minimum(slope * low, slope * high)
    best = day.by_unit(np.minimum, np.where(day.usable, net, np.inf))
    best = np.where(day.must_run, best, np.minimum(best, 0))
    return float(best.sum() - prices[:, 0] @ alone - point.cap_price * (day.cap or 0))
