"""A dispatch problem: frozen, and validated once when the Case is made."""

import re
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Literal

from edcore.arguments import as_tuple
from edcore.case.columns import DAY_DETAILS, DETAILS
from edcore.case.equipment import Fuel, Losses, Unit, strip_names
from edcore.case.scale import Scale
from edcore.case.validation.problems import find_problems, find_warnings
from edcore.errors import CaseError, InputError
from edcore.text import count

RippleOrigin = Literal["segment", "unit"]


@dataclass(frozen=True)
class Case:
    """Units, and a demand in MW to share among them. Raises CaseError when invalid."""

    name: str
    demand: float
    units: tuple[Unit, ...]
    _: KW_ONLY
    losses: Losses | None = None
    ripple_origin: RippleOrigin = "segment"
    source: str = ""
    description: str = ""
    currency: str = "$"
    profile: tuple[float, ...] = ()
    """The demand in each hour of a schedule."""
    reserve: float = 0.0
    """In a schedule, the running units' maxima exceed the demand by this share of it."""
    emission_unit: str = ""

    def __post_init__(self) -> None:
        strip_names(self, "name", "source", "description", "currency", "emission_unit")
        object.__setattr__(self, "units", as_tuple(self.units, "The units", Unit))
        object.__setattr__(self, "profile", as_tuple(self.profile, "The profile"))
        details = {name: getattr(self, name) for name in (*DETAILS, *DAY_DETAILS)}
        if problems := find_problems(self.demand, self.units, self.losses, details):
            raise CaseError(problems)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What is valid but probably not meant."""
        return tuple(problem.message for problem in find_warnings(self.units, self.losses))

    @property
    def demands(self) -> tuple[float, ...]:
        """What a schedule must meet: the profile, or else the one demand."""
        return self.profile or (self.demand,)

    @property
    def extras(self) -> tuple[str, ...]:
        """What it holds that only a schedule uses, in words."""
        held = {
            f"a profile of {count(len(self.profile), 'hour')}": self.demands != (self.demand,),
            "ramp limits with no previous output": any(u.ramps_from_nothing for u in self.units),
            "rules for starting and stopping": self.commits,
            "a reserve": bool(self.reserve),
            "emission curves": self.emits,
        }
        return tuple(what for what, present in held.items() if present)

    @property
    def scheduled(self) -> bool:
        """Whether it uses any field that only a schedule does."""
        return bool(self.extras or self.profile or self.emission_unit)

    @property
    def rippled(self) -> bool:
        return any(curve.has_ripple for unit in self.units for curve in unit.curves)

    @property
    def commits(self) -> bool:
        """Whether any unit may be switched off."""
        return any(unit.commitment for unit in self.units)

    @property
    def emits(self) -> bool:
        return any(unit.emission for unit in self.units)

    @property
    def emitted_in(self) -> str:
        """What a total of emissions is counted in: t, where the rate is in t/h."""
        return re.sub(r"(?i)\s*(/|\bper\b)\s*(h|hr|hour)$", "", self.emission_unit) or "units"

    @cached_property
    def scale(self) -> Scale:
        return Scale.of(self.demand, self.units)

    def ripple_start(self, unit: Unit, curve: Fuel) -> float:
        """The output at which the ripple of one of a unit's curves is first zero."""
        return unit.pmin if self.ripple_origin == "unit" else curve.pmin

    def without(
        self,
        *,
        ripples: bool = False,
        zones: bool = False,
        ramps: bool = False,
        losses: bool = False,
    ) -> "Case":
        """The same case with the named features taken out."""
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
    """Raise InputError unless this is a Case: the name of one is a likely slip."""
    if isinstance(case, Case):
        return
    source = repr(case) if isinstance(case, str) and len(case) <= 40 else "a name or a path"
    raise InputError(f"The case is {case!r:.40}. Give a Case, such as edcore.load({source}).")
