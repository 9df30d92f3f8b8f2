"""Validation of the load profile, spinning reserve, unit commitment data and emission curves."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from edcore import limits
from edcore.case.columns import COMMITMENT_COLUMNS, EMISSION_COLUMNS
from edcore.case.equipment import Commitment, Emission, Unit
from edcore.case.validation.values import is_text, number_problems
from edcore.errors import CaseProblem
from edcore.text import number

_MAX_RESERVE = 3


def profile_problems(details: Mapping[str, Any]) -> Iterator[CaseProblem]:
    """Check the load profile, the spinning reserve and the emission unit."""
    profile, reserve = details["profile"], details["reserve"]
    if len(profile) > limits.MAX_HOURS:
        error = f"The profile has {len(profile):,} hours. The most is {limits.MAX_HOURS}, a month."
        yield CaseProblem("profile", error)
    else:
        for hour, demand in enumerate(profile, 1):
            for error in number_problems(
                f"Hour {hour}'s demand", demand, limits.MAX_MW, signed=False
            ):
                yield CaseProblem("profile", error)
    if errors := list(number_problems("The reserve", reserve, limits.MAX_MW)):
        yield CaseProblem("profile", errors[0])
    elif not 0 <= reserve <= _MAX_RESERVE:
        yield CaseProblem(
            "profile",
            f"The reserve is {number(reserve)} times the demand, or {number(100 * reserve)}%. "
            f"Give a share from 0 to {_MAX_RESERVE}: 0.1 is 10%.",
        )
    if not is_text(label := details["emission_unit"], 40) or "\n" in label:
        yield CaseProblem("emissions", "The emission unit must be a line of at most 40 characters.")


def commitment_problems(unit: Unit) -> Iterator[str]:
    commitment = unit.commitment
    if commitment is None:
        return
    if not isinstance(commitment, Commitment):
        yield f"its commitment is {commitment!r:.40}. Give a Commitment."
        return
    for column in COMMITMENT_COLUMNS:
        value = getattr(commitment, column.name)
        is_time = column.unit_of_measure == "h"
        largest = limits.MAX_COMMITMENT_HOURS if is_time else column.max_magnitude
        if errors := list(number_problems(column.noun, value, largest)):
            yield from errors
        elif is_time and value != int(value):
            yield f"{column.noun} is {number(value)} h. Give a whole number of hours."
        elif column.name != "initial_hours" and value < 0:
            yield f"{column.noun} is {number(value)}. It cannot be negative."
        elif column.name == "initial_hours" and value == 0:
            yield "initial state is 0 h. Give the hours it has been on, or minus the hours off."


def emission_problems(unit: Unit) -> Iterator[str]:
    curve = unit.emission
    if curve is None:
        return
    if not isinstance(curve, Emission):
        yield f"its emission is {curve!r:.40}. Give an Emission."
        return
    errors = [
        m
        for c in EMISSION_COLUMNS
        for m in number_problems(c.noun, getattr(curve, c.name), c.max_magnitude)
    ]
    yield from errors
    if not errors and curve.k:
        output = max(unit.pmin, unit.pmax, 0, key=lambda p: curve.r * p)
        if curve.r * output > min(math.log(limits.MAX_COEFFICIENT / abs(curve.k)), 200):
            yield (
                f"its emission k·exp(r·P) is beyond {limits.MAX_COEFFICIENT:.0e} at "
                f"{number(output)} MW. r is in 1/MW: if it is in per unit, divide it by the base."
            )


def schedule_warnings(unit: Unit) -> Iterator[CaseProblem]:
    """Yield warnings about commitment and emission data that are valid but probably a mistake."""
    if commitment := unit.commitment:
        if commitment.cold_start < commitment.hot_start:
            yield CaseProblem(
                "commitment",
                f"{unit.name}: a cold start, at {number(commitment.cold_start)}, costs less than a "
                f"hot one, at {number(commitment.hot_start)}. Are the two swapped?",
            )
        if (
            commitment.initial_hours < 0
            and unit.p0 is not None
            and unit.effective_limits != (unit.pmin, unit.pmax)
        ):
            yield CaseProblem(
                "ramps",
                f"{unit.name} is off before hour 1, yet ramps from p0 = {number(unit.p0)} MW "
                "if it starts then. Without a p0 it may start at any output.",
            )
    if (curve := unit.emission) and (curve.k == 0) != (curve.r == 0):
        yield CaseProblem("emissions", f"{unit.name}: only one of k and r in k·exp(r·P) is given.")
