"""What goes into reading a file, and what is known partway through."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from edcore.case.equipment import Losses, Unit
from edcore.files.run_file import SavedRun
from edcore.files.table_reader.grids import Grid


@dataclass(frozen=True, kw_only=True)
class Answers:
    """What a person can add to a file. `losses`, `zones` and `fuels` are further files' bytes."""

    demand: float | None = None
    losses: bytes | None = None
    base_mva: float | None = None
    zones: bytes | None = None
    fuels: bytes | None = None
    quadratic: str | None = None
    columns: Sequence[str] | None = None
    table: int | None = None


class ColumnReading(NamedTuple):
    heading: str
    role: str
    examples: tuple[str, ...]


@dataclass
class Parts:
    """A case not yet validated, and how it was read."""

    details: dict[str, Any]
    """The case's name, currency and so on."""
    units: list[Unit] = field(default_factory=list)
    demand: float | None = None
    losses: Losses | None = None
    loss_grid: Grid | None = None
    """Read last, when the units are final."""
    literal: bool = False
    """From one of our own formats, so nothing in it is second-guessed."""
    run: SavedRun | None = None
    columns: list[ColumnReading] = field(default_factory=list)
    tables: list[str] = field(default_factory=list)
    """Where each table of units is."""
    notes: list[str] = field(default_factory=list)
    """What was ignored or assumed."""
