"""The inputs of an import, and the state that its stages share."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from edcore.case import Losses, Unit
from edcore.errors import InputError
from edcore.formats import SavedRun
from edcore.importer.diagnostics import Diagnostics, SideFile
from edcore.importer.grid.grids import Grid

File = bytes | Grid
"""A file's contents, or a selection of its cells."""
Purpose = Literal["hour", "day", "either"]
"""What the case is read for.

For "day", an error in data that only a schedule uses stops the import. Otherwise all such data is
left out, with a note. Only for "hour" must a file with a profile also give a single demand.
"""


@dataclass(frozen=True, kw_only=True)
class Answers:
    """The user's answers about a file, and any side files: losses, zones, fuels and a profile."""

    demand: float | None = None
    losses: File | None = None
    base_mva: float | None = None
    zones: File | None = None
    fuels: File | None = None
    profile: File | None = None
    quadratic: str | None = None
    """The column that holds the quadratic coefficient."""
    columns: Sequence[str] | None = None
    """A role for each column in order, or for single columns as HEADING=ROLE."""
    table: int | None = None
    """The table of units to read, counted from 1."""
    ignore: Sequence[str] = ()
    """The keys of the rows and lines that were asked about, and may be ignored."""
    purpose: Purpose = "hour"


class ColumnReading(NamedTuple):
    """The role that one column of the table of units was given."""

    key: str
    """The name by which an answer refers to the column."""
    heading: str
    role: str
    examples: tuple[str, ...]
    is_ambiguous: bool


@dataclass
class ImportState:
    """A case that is not yet validated, and the record of how it was read."""

    details: dict[str, Any]
    """The case's name, currency and so on."""
    diagnostics: Diagnostics
    units: list[Unit] = field(default_factory=list)
    demand: float | None = None
    losses: Losses | None = None
    loss_grid: Grid | None = None
    """The cells of a loss matrix. They are read last, when the units are final."""
    is_native_format: bool = False
    """Whether Dispatch Lab wrote the file. If so, no heuristics are applied to it."""
    is_base_applied: bool = False
    """Whether the per-unit base in the answers has been applied to the losses."""
    no_demand_message: str = "No demand was found in the file."
    """The message for when neither the file nor the answers give one demand."""
    file_kind: SideFile | Literal["units"] = "units"
    """The kind of data that the main file contains."""
    run: SavedRun | None = None
    columns: list[ColumnReading] = field(default_factory=list)
    table_places: list[str] = field(default_factory=list)
    """The place of each table of units."""
    sheet: str = ""
    """The name of the sheet that the units are on."""
    notes: list[str] = field(default_factory=list)
    """The assumptions that were made, as sentences."""
    schedule_errors: list[InputError] = field(default_factory=list)
    """Errors and questions about data that only a schedule uses."""

    def record_demands(self, values: Collection[float]) -> None:
        """Set the demand if the file gives exactly one, and clear it if the file gives several."""
        if len(values) > 1:
            self.demand = None
            self.no_demand_message = "The file gives several demands."
            self.notes.append("The file's several demands are not used.")
        elif values:
            (self.demand,) = values

    def side_file_error(self, kind: SideFile) -> InputError:
        """Record that the main file is really a side file, and return the error that says so."""
        self.file_kind = kind
        contents = (
            "hourly demands, unit commitment data or emissions" if kind == "profile" else kind
        )
        return InputError(
            f"The file seems to hold {contents}, but no units. Add it to a case with --{kind}."
        )
