"""The Case: a dispatch problem, frozen, and validated when it is made."""

import re
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Literal

from edcore.arguments import as_tuple
from edcore.case.columns import SCHEDULE_FIELDS, TEXT_FIELDS
from edcore.case.equipment import Fuel, Losses, Unit, strip_text_fields
from edcore.case.scale import Scale
from edcore.case.validation.problems import find_problems, find_warnings
from edcore.errors import CaseError, InputError
from edcore.text import count

ValvePointOrigin = Literal["segment", "unit"]


@dataclass(frozen=True)
class Case:
    """A dispatch problem: generating units, and a demand to share among them.

    A case is frozen. Make a changed copy with `dataclasses.replace` or `without`.

    Args:
        name: The name of the case.
        demand: The demand in MW, for the methods that solve one hour. Whether it can be met is
            tested only when the case is solved.
        units: The generating units, as a list of `Unit`.
        losses: The transmission losses, or None to leave them out.
        ripple_origin: Which pmin a `Fuel` uses in |e·sin(f·(pmin − P))|: that of its "segment",
            or that of the "unit". The literature uses both.
        source: Where the data come from.
        description: Any text about the case.
        currency: The label for money.
        profile: The load profile for `schedule`: the demand in each hour, in MW.
        reserve: The spinning reserve for `schedule`, from 0 to 3 times the demand: 0.1 is 10%.
        emission_unit: The label for the rate of emission, such as "t/h".

    Raises:
        InputError: The case or any part of it is invalid. The message lists the problems.

    Example:
        >>> import edcore
        >>> coal = edcore.Unit("Coal", pmin=50, pmax=250, a=0.01, b=2)
        >>> gas = edcore.Unit("Gas", pmin=0, pmax=200, a=0.02, b=2)
        >>> round(edcore.solve(edcore.Case("Two units", 300, [coal, gas])).cost)
        1200
    """

    name: str
    demand: float
    units: tuple[Unit, ...]
    _: KW_ONLY
    losses: Losses | None = None
    ripple_origin: ValvePointOrigin = "segment"
    source: str = ""
    description: str = ""
    currency: str = "$"
    profile: tuple[float, ...] = ()
    reserve: float = 0.0
    emission_unit: str = ""

    def __post_init__(self) -> None:
        strip_text_fields(self, "name", "source", "description", "currency", "emission_unit")
        object.__setattr__(self, "units", as_tuple(self.units, "The units", Unit))
        object.__setattr__(self, "profile", as_tuple(self.profile, "The profile"))
        details = {name: getattr(self, name) for name in (*TEXT_FIELDS, *SCHEDULE_FIELDS)}
        if problems := find_problems(self.demand, self.units, self.losses, details):
            raise CaseError(problems)

    @property
    def warnings(self) -> tuple[str, ...]:
        """Messages about data that are valid but probably a mistake."""
        return tuple(problem.message for problem in find_warnings(self.units, self.losses))

    @property
    def demands(self) -> tuple[float, ...]:
        """The hourly demands of a schedule in MW: the load profile, or else the one demand."""
        return self.profile or (self.demand,)

    @property
    def schedule_features(self) -> tuple[str, ...]:
        """A phrase for each feature of the case that only a schedule uses."""
        features = []
        if self.demands != (self.demand,):
            features.append(f"a load profile of {count(len(self.profile), 'hour')}")
        if any(unit.has_ramps_without_p0 for unit in self.units):
            features.append("ramp limits with no previous output")
        if self.has_commitment:
            features.append("unit commitment data")
        if self.reserve:
            features.append("a spinning reserve")
        if self.has_emissions:
            features.append("emission curves")
        return tuple(features)

    @property
    def uses_schedule_fields(self) -> bool:
        """Whether it sets any field of a schedule, even one with no effect, such as a label."""
        return bool(self.schedule_features or self.profile or self.emission_unit)

    @property
    def has_valve_points(self) -> bool:
        return any(curve.has_valve_points for unit in self.units for curve in unit.curves)

    @property
    def has_commitment(self) -> bool:
        """Whether any unit may be switched off."""
        return any(unit.commitment for unit in self.units)

    @property
    def has_emissions(self) -> bool:
        return any(unit.emission for unit in self.units)

    @property
    def emission_total_unit(self) -> str:
        """The unit of a total emission: t, if the rate is in t/h."""
        return re.sub(r"(?i)\s*(/|\bper\b)\s*(h|hr|hour)$", "", self.emission_unit) or "units"

    @cached_property
    def scale(self) -> Scale:
        """The tolerances and number formats that suit the size of the case."""
        return Scale.of(self.demand, self.units)

    def valve_point_origin(self, unit: Unit, curve: Fuel) -> float:
        """Return the output in MW from which the valve points of a unit's curve are counted."""
        return unit.pmin if self.ripple_origin == "unit" else curve.pmin

    def without(
        self,
        *,
        ripples: bool = False,
        zones: bool = False,
        ramps: bool = False,
        losses: bool = False,
    ) -> "Case":
        """Return a copy without valve points (`ripples`), zones, ramp limits or losses."""
        units = self.units
        if ripples:
            units = tuple(
                replace(u, e=0.0, f=0.0, fuels=tuple(replace(k, e=0.0, f=0.0) for k in u.fuels))
                for u in units
            )
        if zones:
            units = tuple(replace(u, zones=()) for u in units)
        if ramps:
            units = tuple(replace(u, p0=None, ramp_up=None, ramp_down=None) for u in units)
        return replace(self, units=units, losses=None if losses else self.losses)


def require_case(case: object) -> None:
    """Raise InputError unless this is a Case. Passing a case's name is a common mistake."""
    if isinstance(case, Case):
        return
    source = repr(case) if isinstance(case, str) and len(case) <= 40 else "'six'"
    raise InputError(f"The case is {case!r:.40}. Give a Case, such as edcore.load({source}).")
