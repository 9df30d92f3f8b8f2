"""The files that a visitor has brought but not yet applied, and what they have said about them."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from edcore.case import Case, Model, feasible_box
from edcore.errors import AnswerError, DemandError, InputError
from edcore.importer import (
    Answers,
    Diagnostics,
    File,
    Grid,
    ImportState,
    Reading,
    Row,
    as_grids,
    is_header,
    is_hour,
    is_series,
    open_file,
    read,
    take_profile,
)

KINDS = {
    "units": "Units",
    "losses": "Losses",
    "zones": "Zones",
    "fuels": "Fuel segments",
    "profile": "Hours, starts, emissions",
    "nothing": "Not used",
}
_PASTED = "Pasted text"
_MOST = 6


@dataclass
class Said:
    """A visitor's answers about a set of units."""

    answers: dict[str, Any] = field(default_factory=dict)
    roles: dict[str, str] = field(default_factory=dict)
    ignored: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes = field(repr=False)
    holds: str = "units"
    encoding: str = ""
    """Empty to have it recognised."""
    sheet: int = 0
    block: str = ""
    """Such as B3:G9, to read those cells of that sheet alone."""
    across: bool = False
    """Whether the block has a column for each unit."""
    said: Said = field(default_factory=Said, compare=False)

    @cached_property
    def content(self) -> str | list[Grid]:
        return open_file(self._recoded(), [])

    @cached_property
    def sheets(self) -> list[Grid]:
        return as_grids(self.content)

    @cached_property
    def fault(self) -> str:
        """Why it is neither text nor a workbook, if it is not."""
        try:
            return "" if self.content else "The workbook has no sheet to read."
        except InputError as error:
            return str(error)

    @property
    def file(self) -> File:
        """What is to be read."""
        if not self.block:
            return self._recoded()
        grid, (rows, columns) = self.sheets[self.sheet], self.spans
        width = min(columns.stop, max((len(row.cells) for row in grid.rows), default=0))
        kept = [
            Row(row.number, [row.cell(k) * (k in columns) for k in range(width)])
            for row in grid.rows
            if row.number in rows
        ]
        if not (kept := [row for row in kept if row.filled]):
            raise InputError(f"The cells {self.block} are empty.")
        block = Grid(kept, grid.sheet).turned() if self.across else Grid(kept, grid.sheet)
        kept = [row for row in block.rows if row.filled]
        return replace(block, rows=kept, whole=not any(is_header(row.cells) for row in kept[:5]))

    @property
    def spans(self) -> tuple[range, range]:
        """The block's rows, counted from 1 as they are shown, and its columns from 0."""
        from openpyxl.utils import range_boundaries

        try:
            left, top, right, bottom = range_boundaries(self.block.replace(" ", "").upper())
        except ValueError:
            raise InputError(f"{self.block!r:.40} is no block of cells, such as B3:G9.") from None
        top, bottom = sorted((top or 0, bottom or 10**9))
        left, right = sorted((left or 1, right or 10**9))
        return range(top, bottom + 1), range(left - 1, right)

    def as_text(self) -> "Upload":
        """A workbook's sheets follow each other under their names, unless a block is chosen."""
        if isinstance(self.content, str):
            return replace(self, data=self.content.encode(), encoding="")
        file, lines = self.file, []
        for grid in [file] if isinstance(file, Grid) else self.sheets:
            lines += [grid.sheet, *("\t".join(row.cells) for row in grid.rows), ""] * bool(
                grid.rows
            )
        return Upload(self.name, "\n".join(lines).encode(), self.holds, said=self.said)

    def _recoded(self) -> bytes:
        try:
            return self.data.decode(self.encoding).encode() if self.encoding else self.data
        except UnicodeError:
            raise InputError(f"{self.name} is not {self.encoding} text. Try another.") from None


@dataclass
class Import:
    """Of several uploads that hold the same thing, the last counts."""

    uploads: list[Upload] = field(default_factory=list)
    shown: Upload | None = None
    """The one whose cells the visitor last worked on."""
    sheet: int | None = None
    """The sheet that they chose to look at, if they did."""
    typed: Upload | None = None
    """The one in the paste box."""
    pasting: bool = False
    view: str = ""
    brought: int = 0
    unmet: str = ""
    """Why the demand of the last reading cannot be met, if it cannot."""
    _of_present: Said = field(default_factory=Said)
    _last: tuple[object, Reading] | None = None

    @property
    def counted(self) -> dict[str, Upload]:
        return {upload.holds: upload for upload in self.uploads if upload.holds != "nothing"}

    @property
    def said(self) -> Said:
        return self.counted["units"].said if "units" in self.counted else self._of_present

    def add(self, name: str, data: bytes) -> Upload:
        upload = Upload(name, data)
        self.change(None, upload := replace(upload, holds=self._contents_of(upload)))
        self.view, self.sheet, self.brought = "", None, self.brought + 1
        return upload

    def paste(self, text: str) -> None:
        data, old = text.encode(errors="replace"), self.typed
        if not text.strip():
            self.change(old, None)
        elif old is None:
            self.typed = self.add(_PASTED, data)
        else:
            self.change(old, replace(old, data=data))

    def paste_more(self) -> None:
        self.typed, self.pasting = None, True

    def edit(self, upload: Upload) -> None:
        """Move a file's text into the paste box."""
        self.change(upload, text := upload.as_text())
        self.typed, self.sheet = text, None

    def change(self, old: Upload | None, new: Upload | None) -> None:
        """Add, replace or discard. Answers about what has changed are void."""
        before = self.counted
        place = next((k for k, own in enumerate(self.uploads) if own is old), len(self.uploads))
        self.uploads[place : place + 1] = [new] if new else []
        if len(self.uploads) > _MOST:
            self.uploads.remove(next(u for u in self.uploads if u is not self.counted.get(u.holds)))
        self.shown = new if old else None
        self.typed = new if old and old is self.typed else self.typed
        said, changed = self.said, {k for k in KINDS if before.get(k) is not self.counted.get(k)}
        # Other units bring their own answers, but lines may have moved in these.
        changed -= set() if old and new else {"units"}
        said.ignored[:] = [key for key in said.ignored if _about(key) not in changed]
        if "losses" in changed:
            said.answers.pop("base_mva", None)
        if old and new and (old.block, old.across) != (new.block, new.across):
            new.said.roles.clear()
            new.said.answers = {"demand": new.said.answers.get("demand")}

    def answer(self, name: str, value: object) -> None:
        if name == "table":
            self.said.roles.clear()
            self.said.answers.pop("quadratic", None)
            self.sheet = None
        self.said.answers[name] = value

    def reading(self, present: Case | None) -> Reading:
        """The units, or else the present case, with whatever has been brought to go with them."""
        key = (present, tuple(self.counted.values()), repr(self.said))
        if self._last is None or self._last[0] != key:
            found = self._read(present)
            if isinstance(found.error, AnswerError):
                # An edit has taken away the column or the table that an answer was about.
                self.answer("table", None)
                found = self._read(present)
            self._last, self.unmet = (key, found), _why_unmet(found)
        return self._last[1]

    def _read(self, present: Case | None) -> Reading:
        counted, said = self.counted, self.said
        files: dict[str, Any] = {kind: upload.file for kind, upload in counted.items()}
        if (source := files.pop("units", present)) is None:
            raise InputError("The present case has problems, so nothing can be added to it yet.")
        columns = [f"{column}={role}" for column, role in said.roles.items()]
        given: dict[str, Any] = {"purpose": "day"} | said.answers
        answers = Answers(**files, **given, columns=columns, ignore=said.ignored)
        return read(source, answers, counted["units"].name if "units" in counted else "")

    def _contents_of(self, upload: Upload) -> str:
        units = self.counted.get("units")
        parts = read(upload.data, Answers(), upload.name).parts
        if not parts.tables and not parts.units and upload.fault:
            return "nothing" if self.counted else "units"
        if units and parts.units and all(unit.fuels for unit in parts.units):
            return "fuels" if read(units.data, Answers(fuels=upload.data)).preview else "units"
        return "profile" if not parts.units and _is_a_bare_profile(upload) else parts.holds


def _is_a_bare_profile(upload: Upload) -> bool:
    parts = ImportState({}, Diagnostics())
    with suppress(InputError):
        take_profile(grids := as_grids(open_file(upload.data, [])), parts, alone=True)
        if any(is_hour(row.cell(0)) and len(row.cell(0)) > 1 for row in grids[0].rows[:3]):
            return True  # Reading it as one will say what it lacks.
        left = any(row.numbers for grid in grids for row in grid.rows)
        demands = parts.details.get("profile", ())
        return not left and len(demands) > 2 and is_series(demands) and min(demands) >= 1
    return False


def _why_unmet(reading: Reading) -> str:
    try:
        if not reading.error and not reading.case().profile:
            feasible_box(Model(reading.case()))
    except DemandError as error:
        return str(error)
    return ""


def _about(key: str) -> str:
    """A key such as "losses:4" is about a further file, and any other about the units."""
    kind = key.partition(":")[0]
    return kind if kind in KINDS else "units"
