"""What goes into reading a file, and what is known partway through."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from edcore.case import Losses, Unit
from edcore.errors import InputError
from edcore.formats import SavedRun
from edcore.importer.diagnostics import Diagnostics
from edcore.importer.grid.grids import Grid

File = bytes | Grid
"""A file's contents, or some cells picked out of it."""
Purpose = Literal["hour", "day", "either"]
"""For a day, a fault in what only a schedule uses stops the reading; otherwise all that is left
out, with a note. Only for an hour must a file with a profile name its one demand."""


@dataclass(frozen=True, kw_only=True)
class Answers:
    """What a person can add to a file. `losses`, `zones`, `fuels` and `profile` are files too."""

    demand: float | None = None
    losses: File | None = None
    base_mva: float | None = None
    zones: File | None = None
    fuels: File | None = None
    profile: File | None = None
    quadratic: str | None = None
    columns: Sequence[str] | None = None
    """A role for each column in order, or for single ones as HEADING=ROLE."""
    table: int | None = None
    ignore: Sequence[str] = ()
    """The rows and lines that were asked about, and may be passed over."""
    purpose: Purpose = "hour"


class ColumnReading(NamedTuple):
    key: str
    """What an answer calls it."""
    heading: str
    role: str
    examples: tuple[str, ...]
    doubtful: bool


@dataclass
class ImportState:
    """A case not yet validated, and how it was read."""

    details: dict[str, Any]
    """The case's name, currency and so on."""
    diagnostics: Diagnostics
    units: list[Unit] = field(default_factory=list)
    demand: float | None = None
    losses: Losses | None = None
    loss_grid: Grid | None = None
    """Read last, when the units are final."""
    is_native_format: bool = False
    """From one of our own formats, so nothing in it is second-guessed."""
    base_applied: bool = False
    """Whether the losses have had any base that was answered."""
    no_demand: str = "No demand was found in the file."
    holds: str = "units"
    run: SavedRun | None = None
    columns: list[ColumnReading] = field(default_factory=list)
    tables: list[str] = field(default_factory=list)
    """Where each table of units is."""
    sheet: str = ""
    """The one that the units are on."""
    notes: list[str] = field(default_factory=list)
    """What was assumed."""
    day_faults: list[InputError] = field(default_factory=list)
    """Errors and questions about what only a schedule uses."""

    def offer_demands(self, values: Collection[float]) -> None:
        if len(values) > 1:
            self.demand, self.no_demand = None, "The file gives several demands."
            self.notes.append("The file's several demands are not used.")
        elif values:
            (self.demand,) = values

    def holding_only(self, what: str) -> InputError:
        self.holds = what
        held = "hourly demands, rules for starting or emissions" if what == "profile" else what
        return InputError(
            f"The file seems to hold {held}, but no units. Add it to a case with --{what}."
        )
