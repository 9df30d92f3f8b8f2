"""What scheduling returns."""

from dataclasses import dataclass
from typing import Any

from edcore.scheduling.checking import ScheduleAudit


@dataclass(frozen=True, kw_only=True)
class Schedule(ScheduleAudit):
    """Outputs by hour and then unit, priced and checked afresh on the case, and their proof."""

    lower_bound: float
    """No schedule costs less. Under an emission price: none that emits no more than this one."""
    proven: bool
    prices: tuple[float | None, ...]
    """What one more MW would cost in each hour, with the commitment held."""
    emission_price: float | None
    """The price given, or what the cap's last unit of emission costs."""
    notes: tuple[str, ...]
    seconds: float
    stopped: str
    """Why it ended, as a phrase."""
    unpriced_hours: tuple[int, ...] = ()
    """The hours, counted from 1, whose price is None because the time limit came first."""

    def to_dict(self) -> dict[str, Any]:
        """The figures as the command prints them with `--json`."""
        left_out = ("hours", "unpriced_hours")
        figures = {name: value for name, value in vars(self).items() if name not in left_out}
        return figures | {"feasible": self.feasible}
