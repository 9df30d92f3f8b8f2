"""A dispatch problem: frozen, and validated once when the Case is made."""

from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Literal

from edcore.case import validation
from edcore.case.columns import DETAILS
from edcore.case.equipment import Fuel, Losses, Unit, strip_names
from edcore.case.scale import Scale
from edcore.errors import CaseError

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

    def __post_init__(self) -> None:
        strip_names(self, "name", "source", "description", "currency")
        object.__setattr__(self, "units", tuple(self.units))
        details = {name: getattr(self, name) for name in DETAILS}
        if problems := validation.problems(self.demand, self.units, self.losses, details):
            raise CaseError(problems)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What is valid but probably not meant."""
        return tuple(problem.message for problem in validation.doubts(self.units, self.losses))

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
