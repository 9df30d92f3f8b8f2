"""The importer's entry point, which both the dashboard and the command line use."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import PurePath

from edcore.case import SCHEDULE_FIELDS, TEXT_FIELDS, Case, coefficient_order_warning, loss_warning
from edcore.errors import InputError, QuestionError
from edcore.formats import case_file, numbers, run_file, table_file, without_placeholder_profile
from edcore.importer.assembly import assemble_case, is_schedule_data_required
from edcore.importer.diagnostics import Diagnostics, SideFile
from edcore.importer.grid.decoding import decode
from edcore.importer.grid.grids import Grid, split_text
from edcore.importer.grid.workbook import read_workbook
from edcore.importer.layout.tables import find_tables
from edcore.importer.scripts.case import read_script, read_script_of_losses
from edcore.importer.scripts.languages import parse_script
from edcore.importer.state import Answers, File, ImportState
from edcore.importer.values.case import (
    read_fuel_file,
    read_profile_file,
    read_tables,
    read_zone_file,
)
from edcore.importer.values.losses import read_losses
from edcore.limits import MAX_FILE_BYTES
from edcore.text import join_words

_NATIVE_JSON = re.compile(r'"format"\s*:\s*"edcore-')


@dataclass(frozen=True)
class Reading:
    """The result of an import, which may have stopped at an error or a question."""

    state: ImportState
    preview: Case | None = None
    """The case so far, even if a question is still open. A missing demand is then zero."""
    error: InputError | None = None

    @property
    def notes(self) -> list[str]:
        """The assumptions made, the rows not used, and the case's warnings."""
        warnings = self.preview.warnings if self.preview else ()
        return list(dict.fromkeys([*self.state.notes, *self.state.diagnostics.notes, *warnings]))

    def case(self) -> Case:
        """Return the case, or raise the error or question that stopped the import."""
        if self.error or self.preview is None:
            raise self.error or InputError("Nothing was read.")
        return self.preview


def read(source: File | Case, answers: Answers, name: str = "Imported case") -> Reading:
    """Read a file called `name`, or add to an existing case. Errors are returned, not raised."""
    path = PurePath("".join(filter(str.isprintable, name)))
    state = ImportState({"name": path.stem[:100]}, Diagnostics(answers.ignore))
    preview = None
    try:
        if isinstance(source, Case):
            _load_case(source, state)
        else:
            _read_main_file(source, path.suffix, answers, state)
        _read_side_files(answers, state)
        demand = state.demand if answers.demand is None else answers.demand
        preview = _update_placeholder(assemble_case(state, demand or 0.0, answers), state, answers)
        if demand is None and preview.profile and answers.purpose != "hour":
            demand = max(preview.profile)
            preview = replace(preview, demand=demand)
            state.notes.append(
                f"A single hour is solved at the peak, {numbers.format_exact(demand)} MW."
            )
        _note_minimums_and_demand(answers, state)
        if state.diagnostics.questions:
            raise state.diagnostics.questions[0]
        needs_profile = demand is None and answers.purpose != "hour"
        if state.schedule_errors and (is_schedule_data_required(state, answers) or needs_profile):
            raise state.schedule_errors[0]
        if demand is None:
            raise QuestionError(state.no_demand_message, "demand")
        _check_plausibility(preview, answers, state)
    except QuestionError as question:
        return Reading(state, preview, question)
    except InputError as error:
        if state.diagnostics.questions and not state.units:  # An unused row may be the cause.
            return Reading(state, preview, state.diagnostics.questions[0])
        return Reading(state, preview, error)
    return Reading(state, preview)


def _check_plausibility(case: Case, answers: Answers, state: ImportState) -> None:
    """Note unlikely losses or coefficients. Such losses are an error, unless they were saved."""
    if warning := loss_warning(case):
        if not state.is_native_format or answers.losses or answers.base_mva:
            raise InputError(warning)
        state.notes.append(warning)
    if not answers.quadratic and (warning := coefficient_order_warning(case)):
        state.notes.append(warning)


def _update_placeholder(case: Case, state: ImportState, answers: Answers) -> Case:
    """Let a new demand replace a native file's profile, if that only repeats the old demand."""
    if not state.is_native_format or answers.profile or case.profile != (state.demand,):
        return case
    if case.demand == state.demand:
        return case
    as_saved = without_placeholder_profile(replace(case, demand=case.profile[0]))
    return replace(as_saved, demand=case.demand)


def open_file(file: File, notes: list[str]) -> str | list[Grid]:
    """Return a file's text, or its sheets if it is a workbook or a grid."""
    if isinstance(file, Grid):  # Copied, because reading blanks the cells that it uses.
        return [replace(file, rows=[row.copy() for row in file.rows])]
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
    """Return the result of `open_file` as grids, splitting text into cells."""
    return [split_text(content)] if isinstance(content, str) else content


def _load_case(case: Case, state: ImportState) -> None:
    state.units = list(case.units)
    state.demand = case.demand
    state.losses = case.losses
    state.details = {key: getattr(case, key) for key in (*TEXT_FIELDS, *SCHEDULE_FIELDS)}
    state.is_native_format = True


def _read_main_file(file: File, suffix: str, answers: Answers, state: ImportState) -> None:
    """Read the units from a saved case or run, from a script, or from tables."""
    content = open_file(file, state.notes)
    text = content if isinstance(content, str) else ""
    is_native_table = table_file.FORMAT in text or table_file.DAY_FORMAT in text
    if text.lstrip().startswith("{") and _NATIVE_JSON.search(text):
        stored = case_file.parse(text)
        if isinstance(stored, dict) and str(stored.get("format")).startswith("edcore-run/"):
            try:
                state.run = run_file.from_dict(stored)
            except run_file.MissingPluginError as error:
                state.notes.append(str(error))
                stored = stored["case"]
        _load_case(state.run.case if state.run else case_file.from_dict(stored), state)
    elif not is_native_table and (script := parse_script(text, suffix, state.diagnostics)):
        read_script(script, answers, state)
    else:
        read_tables(as_grids(content), answers, state)
    if not state.columns and not answers.fuels and (answers.columns or answers.quadratic):
        state.notes.append("This file is not a table, so the choice of columns is not used.")


def _read_side_files(answers: Answers, state: ImportState) -> None:
    """Add the zones, the fuels and the profile, and then the losses, which need the final units."""
    if answers.zones is not None:
        with _in_side_file("zones", state):
            read_zone_file(as_grids(open_file(answers.zones, state.notes)), answers, state)
    if answers.fuels is not None:
        with _in_side_file("fuels", state):
            read_fuel_file(as_grids(open_file(answers.fuels, state.notes)), answers, state)
    if answers.profile is not None:
        with _in_side_file("profile", state):
            read_profile_file(as_grids(open_file(answers.profile, state.notes)), answers, state)
    for unit in state.units:
        if math.isnan(unit.b):
            raise InputError(
                f"{unit.name} has no cost. Give its coefficients or its fuel segments."
            )
    if sum(map(bool, (state.losses, state.loss_grid, answers.losses))) > 1:
        state.notes.append("These losses replace those that came with the units.")
    if answers.losses is not None:
        with _in_side_file("losses", state):
            _read_loss_file(open_file(answers.losses, state.notes), answers, state)
    elif state.loss_grid is not None:
        _read_loss_file([state.loss_grid], answers, state)
    elif answers.base_mva is not None and not state.is_base_applied:
        if state.losses is None:
            raise InputError(
                "A per-unit base is given, but there are no losses for it to apply to."
            )
        state.losses = replace(state.losses, base_mva=answers.base_mva)


def _read_loss_file(content: str | list[Grid], answers: Answers, state: ImportState) -> None:
    """Read the losses from a script, or from the first block or sheet that can hold them."""
    if not isinstance(content, str):
        blocks = find_tables(content).loss_blocks if len(content) > 1 else []
        sheets = [sheet for sheet in content if sheet.rows]
        grid, *others = blocks or sheets or [Grid([])]
        for other in others:
            state.diagnostics.ask(other.span(other.rows), "may be losses too, but is not used.")
        with_losses = {block.sheet for block in (grid, *others)}
        for sheet in sheets:
            if sheet.sheet not in with_losses:
                state.diagnostics.note_unused(sheet.span(sheet.rows))
        content = [grid]
    text = content if isinstance(content, str) else content[0].as_text()
    is_native_table = state.is_native_format and answers.losses is None
    if not is_native_table and (
        script := parse_script(text, "", state.diagnostics, of_losses=True)
    ):
        read_script_of_losses(script, answers, state)
    else:
        state.losses = read_losses(as_grids(content)[0], answers.base_mva, state)


def _note_minimums_and_demand(answers: Answers, state: ImportState) -> None:
    """Note any negative minimum outputs, and whether the file's demand is used."""
    if state.is_native_format:
        return
    if names := [unit.name for unit in state.units if unit.pmin < 0]:
        shown = join_words([*names[:10], "others"] if len(names) > 10 else names)
        state.notes.append(f"With a negative minimum, and so able to take power in: {shown}.")
    if state.demand is not None and answers.demand in (None, state.demand):
        state.notes.append(
            f"The demand, {numbers.format_exact(state.demand)} MW, is read from the file."
        )
    elif state.demand is not None:
        state.notes.append(
            f"The file's own demand, {numbers.format_exact(state.demand)} MW, is not used."
        )


@contextmanager
def _in_side_file(side_file: SideFile, state: ImportState) -> Iterator[None]:
    """Make errors and diagnostics name the side file. After an error it stays the current file."""
    state.diagnostics.file = side_file
    try:
        yield
    except QuestionError:
        raise
    except InputError as error:
        raise InputError(f"In the {side_file}: {error}") from None
    state.diagnostics.file = ""
