"""The parts of a case. They are validated when a Case is made from them, and not before."""

import math
from dataclasses import KW_ONLY, dataclass

from edcore.arguments import as_tuple

Interval = tuple[float, float]


def strip_text_fields(instance: object, *fields: str) -> None:
    """Strip the space around text fields, which is invisible and is lost in a spreadsheet."""
    for field in fields:
        if isinstance(text := getattr(instance, field), str):
            object.__setattr__(instance, field, text.replace("\r\n", "\n").strip())


@dataclass(frozen=True)
class Fuel:
    """A fuel segment: the cost curve for one part of a unit's range.

    The cost in $/h is a·P² + b·P + c + |e·sin(f·(pmin − P))|. A unit's segments must cover its
    range with no gap or overlap. Where two meet, the cheaper one counts.

    Args:
        fuel: The name of the fuel.
        pmin, pmax: The outputs at which the segment starts and ends, in MW.
        a, b, c: The quadratic ($/MW²h), linear ($/MWh) and constant ($/h) coefficients.
        e, f: The amplitude ($/h) and frequency (rad/MW) of the valve-point effect.

    Example:
        >>> import edcore
        >>> fuels = [edcore.Fuel("gas", 20, 90, b=8), edcore.Fuel("oil", 90, 150, b=9)]
        >>> case = edcore.Case("One unit", 100, [edcore.Unit("Dual", 20, 150, fuels=fuels)])
        >>> edcore.solve(case).units[0].fuel
        'oil'
    """

    fuel: str
    pmin: float
    pmax: float
    a: float = 0.0
    b: float = 0.0
    c: float = 0.0
    e: float = 0.0
    f: float = 0.0

    def __post_init__(self) -> None:
        strip_text_fields(self, "fuel")

    @property
    def has_valve_points(self) -> bool:
        return self.e != 0 and self.f != 0


@dataclass(frozen=True)
class Emission:
    """A running unit's rate of emission, a·P² + b·P + c + k·exp(r·P), with P in MW.

    Args:
        a, b, c: The quadratic, linear and constant coefficients. If the case's `emission_unit`
            is t/h, they are in t/MW²h, t/MWh and t/h.
        k, r: The factor (t/h) and rate (1/MW) of the optional exponential term.

    Example:
        >>> import edcore
        >>> edcore.Emission(a=0.001, b=0.9, c=2).at(100)
        102.0
    """

    a: float = 0.0
    b: float = 0.0
    c: float = 0.0
    k: float = 0.0
    r: float = 0.0

    def at(self, output: float) -> float:
        """Return the rate of emission at an output in MW."""
        exponential = self.k and self.k * math.exp(self.r * output)
        return (self.a * output + self.b) * output + self.c + exponential


@dataclass(frozen=True, kw_only=True)
class Commitment:
    """The unit commitment data of a unit that `schedule` may switch off. Times are whole hours.

    Args:
        min_up, min_down: The minimum up and down times.
        hot_start, cold_start: The start-up costs in $.
        cold_hours: How long the unit stays warm after its minimum down time.
        initial_hours: How long it has been on before the first hour; negative if off.

    Example:
        >>> import edcore
        >>> commitment = edcore.Commitment(
        ...     min_up=2, min_down=1, hot_start=50, cold_start=90, cold_hours=2, initial_hours=-5
        ... )
        >>> gas = edcore.Unit("Gas", 10, 100, b=30, commitment=commitment)
    """

    min_up: int
    min_down: int
    hot_start: float
    cold_start: float
    cold_hours: int
    initial_hours: int

    def __post_init__(self) -> None:
        for field in ("min_up", "min_down", "cold_hours", "initial_hours"):
            if isinstance(hours := getattr(self, field), float) and hours.is_integer():
                object.__setattr__(self, field, int(hours))

    @property
    def hot_hours(self) -> int:
        """The longest time off after which a start is still hot."""
        return self.min_down + self.cold_hours

    def hours_until_switch(self, hours: int) -> int:
        """Return the hours until the unit may switch, after `hours` on (or off, if negative)."""
        return max((self.min_up if hours > 0 else self.min_down) - abs(hours), 0)


@dataclass(frozen=True)
class Unit:
    """A generating unit, whose cost in $/h is a·P² + b·P + c + |e·sin(f·(pmin − P))|.

    Its values are validated when a `Case` is made from it.

    Args:
        name: A name that no other unit of the case has.
        pmin, pmax: The limits on the output P, in MW. A negative output is power taken in.
        a, b, c: The quadratic ($/MW²h), linear ($/MWh) and constant ($/h) coefficients.
        e, f: The amplitude ($/h) and frequency (rad/MW) of the valve-point effect.
        fuels: A list of `Fuel` segments, in place of the five coefficients.
        zones: The prohibited zones, as (start, end) pairs in MW. Their edges are allowed.
        p0: The output in the previous period, in MW.
        ramp_up, ramp_down: The ramp limits in MW per period. In one hour they apply from `p0`.
        emission: The `Emission` curve, for `schedule`.
        commitment: The `Commitment` data, for `schedule`. Without them the unit is always on.

    Example:
        >>> import edcore
        >>> coal = edcore.Unit("Coal", pmin=50, pmax=250, a=0.01, b=2, zones=[(190, 220)])
        >>> edcore.check(edcore.Case("One unit", 200, [coal]), [200]).units[0].binding
        'inside a prohibited zone'
    """

    name: str
    pmin: float
    pmax: float
    a: float = 0.0
    b: float = 0.0
    c: float = 0.0
    e: float = 0.0
    f: float = 0.0
    _: KW_ONLY
    fuels: tuple[Fuel, ...] = ()
    zones: tuple[Interval, ...] = ()
    p0: float | None = None
    ramp_up: float | None = None
    ramp_down: float | None = None
    emission: Emission | None = None
    commitment: Commitment | None = None

    def __post_init__(self) -> None:
        strip_text_fields(self, "name")
        object.__setattr__(self, "fuels", as_tuple(self.fuels, "A unit's fuels", Fuel))
        zones = as_tuple(self.zones, "A unit's zones")
        object.__setattr__(self, "zones", tuple(as_tuple(zone, "Each zone") for zone in zones))

    @property
    def curves(self) -> tuple[Fuel, ...]:
        """The cost segments in order of output. A unit without fuels has one, with no name."""
        if self.fuels:
            return tuple(sorted(self.fuels, key=lambda fuel: (fuel.pmin, fuel.pmax)))
        return (Fuel("", self.pmin, self.pmax, self.a, self.b, self.c, self.e, self.f),)

    @property
    def ramp_range(self) -> Interval:
        """The outputs that the ramp limits alone allow. An end with no limit is infinite."""
        low, high = -math.inf, math.inf
        # Rounded, so that 0.8 − 0.1 meets a limit of 0.7.
        if self.p0 is not None and self.ramp_down is not None:
            low = round(self.p0 - self.ramp_down, 10)
        if self.p0 is not None and self.ramp_up is not None:
            high = round(self.p0 + self.ramp_up, 10)
        return low, high

    @property
    def has_ramps_without_p0(self) -> bool:
        """Whether it has a ramp limit but no p0. That applies only between hours of a schedule."""
        return self.p0 is None and (self.ramp_up, self.ramp_down) != (None, None)

    @property
    def effective_limits(self) -> Interval:
        """The output limits, narrowed by the ramp limits."""
        low, high = self.ramp_range
        return max(self.pmin, low), min(self.pmax, high)

    @property
    def allowed_ranges(self) -> tuple[Interval, ...]:
        """The ranges that the limits, ramp limits and zones allow, in order. Some may be points."""
        return self.ranges_within(*self.effective_limits)

    def ranges_within(self, low: float, high: float) -> tuple[Interval, ...]:
        """Return what the prohibited zones leave of the outputs from `low` to `high`."""
        ranges = []
        for start, end in sorted(self.zones):
            if low <= start < high:
                ranges.append((low, start))
            if start < high:
                low = max(low, end)
        if low <= high:
            ranges.append((low, high))
        return tuple(ranges)


@dataclass(frozen=True)
class Losses:
    """Transmission losses by Kron's formula: PᵀBP/base + B0·P + B00·base, in MW.

    Args:
        B: The B matrix, with a row and a column for each unit, in 1/MW or per unit.
        B0: The linear coefficients, one for each unit or none. They are dimensionless.
        B00: The constant, in MW or per unit.
        base_mva: The base in MVA, for coefficients in per unit. With None, the base is 1.

    Example:
        >>> import edcore
        >>> losses = edcore.Losses(B=[[0.0005]])
        >>> case = edcore.Case("One unit", 95, [edcore.Unit("G1", 0, 200, b=8)], losses=losses)
        >>> round(edcore.solve(case).loss, 2)
        5.0
    """

    B: tuple[tuple[float, ...], ...]
    B0: tuple[float, ...] = ()
    B00: float = 0.0
    base_mva: float | None = None

    def __post_init__(self) -> None:
        rows = as_tuple(self.B, "B")
        object.__setattr__(self, "B", tuple(as_tuple(row, "Each row of B") for row in rows))
        object.__setattr__(self, "B0", as_tuple(self.B0, "B0"))
