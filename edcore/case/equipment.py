"""What a case is made of: units, their fuels, and the network's losses. Not yet validated."""

import math
from dataclasses import KW_ONLY, dataclass

from edcore.arguments import as_tuple

Interval = tuple[float, float]


def strip_names(owner: object, *fields: str) -> None:
    """Space around a name could not be seen, and would not survive a spreadsheet."""
    for field in fields:
        if isinstance(text := getattr(owner, field), str):
            object.__setattr__(owner, field, text.replace("\r\n", "\n").strip())


@dataclass(frozen=True)
class Fuel:
    """The cost a·P² + b·P + c + |e·sin(f·(pmin − P))| over one stretch of a unit's output."""

    fuel: str
    pmin: float
    pmax: float
    a: float = 0.0
    b: float = 0.0
    c: float = 0.0
    e: float = 0.0
    f: float = 0.0

    def __post_init__(self) -> None:
        strip_names(self, "fuel")

    @property
    def has_ripple(self) -> bool:
        return self.e != 0 and self.f != 0


@dataclass(frozen=True)
class Emission:
    """What a running unit emits in an hour: a·P² + b·P + c + k·exp(r·P)."""

    a: float = 0.0
    b: float = 0.0
    c: float = 0.0
    k: float = 0.0
    r: float = 0.0

    def at(self, output: float) -> float:
        rising = self.k and self.k * math.exp(self.r * output)
        return (self.a * output + self.b) * output + self.c + rising


@dataclass(frozen=True, kw_only=True)
class Commitment:
    """The rules of a unit that may be switched off. Times are whole hours."""

    min_up: int
    min_down: int
    hot_start: float
    cold_start: float
    cold_hours: int
    initial_hours: int
    """How long it has been on before the first hour; negative if off."""

    def __post_init__(self) -> None:
        for field in ("min_up", "min_down", "cold_hours", "initial_hours"):
            if isinstance(hours := getattr(self, field), float) and hours.is_integer():
                object.__setattr__(self, field, int(hours))

    @property
    def hot_hours(self) -> int:
        """A start is hot after at most this long off."""
        return self.min_down + self.cold_hours

    def wait(self, hours: int) -> int:
        """How much longer it must stay as it is, after so many hours on, or off if negative."""
        return max((self.min_up if hours > 0 else self.min_down) - abs(hours), 0)


@dataclass(frozen=True)
class Unit:
    """A generator, with either its own coefficients or `fuels`. Power is in MW."""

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
        strip_names(self, "name")
        object.__setattr__(self, "fuels", as_tuple(self.fuels, "A unit's fuels", Fuel))
        zones = as_tuple(self.zones, "A unit's zones")
        object.__setattr__(self, "zones", tuple(as_tuple(zone, "Each zone") for zone in zones))

    @property
    def curves(self) -> tuple[Fuel, ...]:
        """The cost segments from lowest output to highest; one, unnamed, without fuels."""
        if self.fuels:
            return tuple(sorted(self.fuels, key=lambda fuel: (fuel.pmin, fuel.pmax)))
        return (Fuel("", self.pmin, self.pmax, self.a, self.b, self.c, self.e, self.f),)

    @property
    def ramp_reach(self) -> Interval:
        """How far the ramp limits alone let the output go; infinite where there is none."""
        low, high = -math.inf, math.inf
        # Rounded, so that 0.8 − 0.1 meets a limit of 0.7.
        if self.p0 is not None and self.ramp_down is not None:
            low = round(self.p0 - self.ramp_down, 10)
        if self.p0 is not None and self.ramp_up is not None:
            high = round(self.p0 + self.ramp_up, 10)
        return low, high

    @property
    def ramps_from_nothing(self) -> bool:
        """Whether it has a ramp limit but no p0, which binds only between hours of a schedule."""
        return self.p0 is None and (self.ramp_up, self.ramp_down) != (None, None)

    @property
    def window(self) -> Interval:
        """The limits, narrowed by the ramp limits."""
        low, high = self.ramp_reach
        return max(self.pmin, low), min(self.pmax, high)

    @property
    def ranges(self) -> tuple[Interval, ...]:
        """The allowed outputs in rising order: the window less the zones. Some may be points."""
        return self.ranges_within(*self.window)

    def ranges_within(self, low: float, high: float) -> tuple[Interval, ...]:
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
    """Kron's formula. In MW the loss is PᵀBP/base + B0·P + B00·base, with base 1 when None."""

    B: tuple[tuple[float, ...], ...]
    B0: tuple[float, ...] = ()
    B00: float = 0.0
    base_mva: float | None = None

    def __post_init__(self) -> None:
        rows = as_tuple(self.B, "B")
        object.__setattr__(self, "B", tuple(as_tuple(row, "Each row of B") for row in rows))
        object.__setattr__(self, "B0", as_tuple(self.B0, "B0"))
