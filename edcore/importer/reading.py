"""Any file to a case: the one way in, for the dashboard and the command line alike."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import PurePath

from edcore.case import DAY_DETAILS, DETAILS, Case, coefficient_order_warning, loss_warning
from edcore.errors import InputError, QuestionError
from edcore.formats import case_file, numbers, run_file, table_file, without_placeholder_profile
from edcore.importer.assembly import assembled, insists
from edcore.importer.diagnostics import Diagnostics
from edcore.importer.grid.decoding import decode
from edcore.importer.grid.grids import Grid, split
from edcore.importer.grid.workbook import read_workbook
from edcore.importer.layout.tables import find_tables
from edcore.importer.scripts.case import read_script, read_script_of_losses
from edcore.importer.scripts.languages import script_in
from edcore.importer.state import Answers, File, ImportState
from edcore.importer.values.case import day_from, fuels_from, read_tables, zones_from
from edcore.importer.values.losses import read_losses
from edcore.limits import MAX_FILE_BYTES
from edcore.text import listed

_OURS = re.compile(r'"format"\s*:\s*"edcore-')


@dataclass(frozen=True)
class Reading:
    """How a file was read, as far as it could be."""

    parts: ImportState
    preview: Case | None = None
    """Also where a question is still open. A missing demand is then zero."""
    error: InputError | None = None

    @property
    def notes(self) -> list[str]:
        warnings = self.preview.warnings if self.preview else ()
        return list(dict.fromkeys([*self.parts.notes, *self.parts.diagnostics.notes, *warnings]))

    def case(self) -> Case:
        if self.error or self.preview is None:
            raise self.error or InputError("Nothing was read.")
        return self.preview


def read(source: File | Case, answers: Answers, name: str = "Imported case") -> Reading:
    """Read a file of this name, or add to a case. Whatever is wrong is returned, not raised."""
    path, preview = PurePath("".join(filter(str.isprintable, name))), None
    parts = ImportState({"name": path.stem[:100]}, Diagnostics(answers.ignore))
    try:
        if isinstance(source, Case):
            _take_case(source, parts)
        else:
            _read_main(source, path.suffix, answers, parts)
        _add_side_files(answers, parts)
        demand = parts.demand if answers.demand is None else answers.demand
        preview = _at_demand(assembled(parts, demand or 0.0, answers), parts, answers)
        if demand is None and preview.profile and answers.purpose != "hour":
            preview = replace(preview, demand=(demand := max(preview.profile)))
            parts.notes.append(f"A single hour is solved at the peak, {numbers.typed(demand)} MW.")
        _note_the_unusual(answers, parts)
        for question in parts.diagnostics.questions:
            raise question
        if parts.day_faults and (
            insists(parts, answers) or (demand is None and answers.purpose != "hour")
        ):
            raise parts.day_faults[0]
        if demand is None:
            raise QuestionError(parts.no_demand, "demand")
        if doubt := loss_warning(preview):
            if not parts.is_native_format or answers.losses or answers.base_mva:
                raise InputError(doubt)
            parts.notes.append(doubt)
        if not answers.quadratic and (doubt := coefficient_order_warning(preview)):
            parts.notes.append(doubt)
    except QuestionError as question:
        return Reading(parts, preview, question)
    except InputError as error:  # What was passed over may be its cause.
        return Reading(
            parts,
            preview,
            next(iter(parts.diagnostics.questions), error) if not parts.units else error,
        )
    return Reading(parts, preview)


def _at_demand(case: Case, parts: ImportState, answers: Answers) -> Case:
    """Let a new demand replace a profile that one of our own files only made up from the old."""
    if not parts.is_native_format or answers.profile or case.profile != (parts.demand,):
        return case
    if case.demand == parts.demand:
        return case
    as_saved = without_placeholder_profile(replace(case, demand=case.profile[0]))
    return replace(as_saved, demand=case.demand)


def open_file(file: File, notes: list[str]) -> str | list[Grid]:
    """A file's text, or its sheets."""
    if isinstance(file, Grid):  # Reading takes cells out of it.
        return [replace(file, rows=[row._replace(cells=list(row.cells)) for row in file.rows])]
    if len(file) > MAX_FILE_BYTES:
        raise InputError(
            f"The file is larger than {MAX_FILE_BYTES // 10**6} MB, which is the most."
        )
    if file.startswith(b"PK\x03\x04"):
        return read_workbook(file, notes)
    text = decode(file, notes)
    if not text.strip():
        raise InputError("The file is empty.")
    return text


def as_grids(content: str | list[Grid]) -> list[Grid]:
    return [split(content)] if isinstance(content, str) else content


def _take_case(case: Case, parts: ImportState) -> None:
    parts.units, parts.demand, parts.losses = list(case.units), case.demand, case.losses
    parts.details = {key: getattr(case, key) for key in (*DETAILS, *DAY_DETAILS)}
    parts.is_native_format = True


def _read_main(file: File, suffix: str, answers: Answers, parts: ImportState) -> None:
    content = open_file(file, parts.notes)
    text = content if isinstance(content, str) else ""
    if text.lstrip().startswith("{") and _OURS.search(text):
        stored = case_file.parse(text)
        if isinstance(stored, dict) and str(stored.get("format")).startswith("edcore-run/"):
            try:
                parts.run = run_file.from_dict(stored)
            except run_file.MissingPluginError as error:
                parts.notes.append(str(error))
                stored = stored["case"]
        _take_case(parts.run.case if parts.run else case_file.from_dict(stored), parts)
    elif (
        table_file.FORMAT not in text
        and table_file.DAY_FORMAT not in text
        and (script := script_in(text, suffix, parts.diagnostics))
    ):
        read_script(script, answers, parts)
    else:
        read_tables(as_grids(content), answers, parts)
    if not parts.columns and not answers.fuels and (answers.columns or answers.quadratic):
        parts.notes.append("This file is not a table, so the choice of columns is not used.")


def _add_side_files(answers: Answers, parts: ImportState) -> None:
    if answers.zones is not None:
        with _about("zones", parts):
            parts.units = zones_from(
                as_grids(open_file(answers.zones, parts.notes)), answers, parts
            )
    if answers.fuels is not None:
        with _about("fuels", parts):
            parts.units = fuels_from(
                as_grids(open_file(answers.fuels, parts.notes)), answers, parts
            )
    if answers.profile is not None:
        with _about("profile", parts):
            day_from(as_grids(open_file(answers.profile, parts.notes)), answers, parts)
    for unit in parts.units:
        if math.isnan(unit.b):
            raise InputError(
                f"{unit.name} has no cost. Give its coefficients or its fuel segments."
            )
    if (parts.losses and parts.loss_grid) or ((parts.losses or parts.loss_grid) and answers.losses):
        parts.notes.append("These losses replace those that came with the units.")
    if answers.losses is not None:
        with _about("losses", parts):
            _take_losses(open_file(answers.losses, parts.notes), answers, parts)
    elif parts.loss_grid is not None:
        _take_losses([parts.loss_grid], answers, parts)
    elif answers.base_mva is not None and not parts.base_applied:
        if parts.losses is None:
            raise InputError(
                "A per-unit base is given, but there are no losses for it to apply to."
            )
        parts.losses = replace(parts.losses, base_mva=answers.base_mva)


def _take_losses(content: str | list[Grid], answers: Answers, parts: ImportState) -> None:
    if not isinstance(content, str):
        blocks = find_tables(content).loss_blocks if len(content) > 1 else []
        grid, *others = blocks or [own for own in content if own.rows] or [Grid([])]
        for other in others:
            parts.diagnostics.ask(other.span(other.rows), "may be losses too, but is not used.")
        taken = {own.sheet for own in (grid, *others)}
        for sheet in (own for own in content if own.rows and own.sheet not in taken):
            parts.diagnostics.note_unused(sheet.span(sheet.rows))
        content = [grid]
    text = content if isinstance(content, str) else content[0].as_text()
    ours = parts.is_native_format and answers.losses is None
    if not ours and (script := script_in(text, "", parts.diagnostics, of_losses=True)):
        read_script_of_losses(script, answers, parts)
    else:
        parts.losses = read_losses(as_grids(content)[0], answers.base_mva, parts)


def _note_the_unusual(answers: Answers, parts: ImportState) -> None:
    if parts.is_native_format:
        return
    if takers := [unit.name for unit in parts.units if unit.pmin < 0]:
        names = listed(takers[:10] + ["others"] * (len(takers) > 10))
        parts.notes.append(f"With a negative minimum, and so able to take power in: {names}.")
    if parts.demand is not None and answers.demand in (None, parts.demand):
        parts.notes.append(f"The demand, {numbers.typed(parts.demand)} MW, is read from the file.")
    elif parts.demand is not None:
        parts.notes.append(f"The file's own demand, {numbers.typed(parts.demand)} MW, is not used.")


@contextmanager
def _about(side_file: str, parts: ImportState) -> Iterator[None]:
    parts.diagnostics.file = side_file
    try:
        yield
    except QuestionError:
        raise
    except InputError as error:
        raise InputError(f"In the {side_file}: {error}") from None
    parts.diagnostics.file = ""
