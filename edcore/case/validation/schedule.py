"""What can be wrong with a profile, a reserve, rules of commitment and emission curves."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from edcore import limits
from edcore.case.columns import COMMITMENT, EMISSION
from edcore.case.equipment import Commitment, Emission, Unit
from edcore.case.validation.values import bad_number, is_text
from edcore.errors import Problem
from edcore.text import number

_MOST_RESERVE = 3


def problems(details: Mapping[str, Any]) -> Iterator[Problem]:
    profile, reserve = details["profile"], details["reserve"]
    if len(profile) > limits.MAX_HOURS:
        most = f"The profile has {len(profile):,} hours. The most is {limits.MAX_HOURS}, a month."
        yield Problem("profile", most)
    else:
        for hour, demand in enumerate(profile, 1):
            for bad in bad_number(f"Hour {hour}'s demand", demand, limits.MAX_MW, signed=False):
                yield Problem("profile", bad)
    if wrong := list(bad_number("The reserve", reserve, limits.MAX_MW)):
        yield Problem("profile", wrong[0])
    elif not 0 <= reserve <= _MOST_RESERVE:
        yield Problem(
            "profile",
            f"The reserve is {number(reserve)} times the demand, or {number(100 * reserve)}%. "
            f"Give a share from 0 to {_MOST_RESERVE}: 0.1 is 10%.",
        )
    if not is_text(label := details["emission_unit"], 40) or "\n" in label:
        yield Problem("emissions", "The emission unit must be a line of at most 40 characters.")


def commitment(unit: Unit) -> Iterator[str]:
    rules = unit.commitment
    if rules is None:
        return
    if not isinstance(rules, Commitment):
        yield f"its commitment is {rules!r:.40}. Give a Commitment."
        return
    for column in COMMITMENT:
        value, timed = getattr(rules, column.name), column.measure == "h"
        largest = limits.MAX_RULE_HOURS if timed else column.largest
        if bad := list(bad_number(column.noun, value, largest)):
            yield from bad
        elif timed and value != int(value):
            yield f"{column.noun} is {number(value)} h. Give a whole number of hours."
        elif column.name != "initial_hours" and value < 0:
            yield f"{column.noun} is {number(value)}. It cannot be negative."
        elif column.name == "initial_hours" and value == 0:
            yield "initial state is 0 h. Give the hours it has been on, or minus the hours off."


def emission(unit: Unit) -> Iterator[str]:
    curve = unit.emission
    if curve is None:
        return
    if not isinstance(curve, Emission):
        yield f"its emission is {curve!r:.40}. Give an Emission."
        return
    bad = [m for c in EMISSION for m in bad_number(c.noun, getattr(curve, c.name), c.largest)]
    yield from bad
    if not bad and curve.k:
        output = max(unit.pmin, unit.pmax, 0, key=lambda p: curve.r * p)
        if curve.r * output > min(math.log(limits.MAX_COEFFICIENT / abs(curve.k)), 200):
            yield (
                f"its emission k·exp(r·P) is beyond {limits.MAX_COEFFICIENT:.0e} at "
                f"{number(output)} MW. r is in 1/MW: divide one in per unit by its base."
            )


def doubts(unit: Unit) -> Iterator[Problem]:
    if rules := unit.commitment:
        if rules.cold_start < rules.hot_start:
            yield Problem(
                "commitment",
                f"{unit.name}: a cold start, at {number(rules.cold_start)}, costs less than a "
                f"hot one, at {number(rules.hot_start)}. Are the two swapped?",
            )
        if (
            rules.initial_hours < 0
            and unit.p0 is not None
            and unit.window != (unit.pmin, unit.pmax)
        ):
            yield Problem(
                "ramps",
                f"{unit.name} is off before hour 1, yet ramps from p0 = {number(unit.p0)} MW "
                "if it starts then. Without a p0 it may start at any output.",
            )
    if (curve := unit.emission) and (curve.k == 0) != (curve.r == 0):
        yield Problem("emissions", f"{unit.name}: only one of k and r in k·exp(r·P) is given.")
