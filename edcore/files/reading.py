"""Any file to a case: the one way in, for the dashboard and the command line alike."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from edcore.case import Case
from edcore.case.columns import DETAILS
from edcore.case.limits import MAX_FILE_BYTES
from edcore.case.plausibility import loss_doubt
from edcore.errors import InputError, QuestionError
from edcore.files import case_file, run_file
from edcore.files.decoding import decode
from edcore.files.matpower import is_matpower, read_matpower
from edcore.files.parts import Answers, Parts
from edcore.files.table_reader.case import fuels_from, read_tables, zones_from
from edcore.files.table_reader.grids import Grid, split
from edcore.files.table_reader.layout import find_tables
from edcore.files.table_reader.losses import read_losses
from edcore.files.table_reader.margins import FORMAT
from edcore.files.workbook import read_workbook

_JSON = re.compile(r'\A\s*(?:\{|\[\s*\{)|"format": *"edcore-')


@dataclass(frozen=True)
class Reading:
    """How a file was read, as far as it could be."""

    parts: Parts
    preview: Case | None = None
    """Also where only the demand is missing, which is then zero."""
    error: InputError | None = None

    @property
    def notes(self) -> list[str]:
        return list(
            dict.fromkeys([*self.parts.notes, *(self.preview.warnings if self.preview else ())])
        )

    def case(self) -> Case:
        if self.error or self.preview is None:
            raise self.error or InputError("Nothing was read.")
        return self.preview


def read(source: bytes | Case, answers: Answers, name: str = "Imported case") -> Reading:
    """Read a file's bytes, or add to a case. Whatever is wrong is returned, not raised."""
    parts, preview = Parts({"name": "".join(filter(str.isprintable, name))[:100]}), None
    try:
        if isinstance(source, Case):
            _take_case(source, parts)
        else:
            _read_main(source, answers, parts)
        _add_side_files(answers, parts)
        demand = parts.demand if answers.demand is None else answers.demand
        preview = Case(
            demand=demand or 0.0, units=tuple(parts.units), losses=parts.losses, **parts.details
        )
        if demand is None:
            raise QuestionError("No demand was found in the file.", "demand")
        if doubt := loss_doubt(preview):
            if not parts.literal or answers.losses or answers.base_mva:
                raise InputError(doubt)
            parts.notes.append(doubt)
    except InputError as error:
        return Reading(parts, preview, error)
    return Reading(parts, preview)


def _take_case(case: Case, parts: Parts) -> None:
    parts.units, parts.demand, parts.losses = list(case.units), case.demand, case.losses
    parts.details, parts.literal = {key: getattr(case, key) for key in DETAILS}, True


def _read_main(data: bytes, answers: Answers, parts: Parts) -> None:
    content = _opened(data, parts)
    if isinstance(content, str) and _JSON.search(content[:2000]):
        stored = case_file.parse(content)
        if isinstance(stored, dict) and str(stored.get("format")).startswith("edcore-run/"):
            parts.run = run_file.from_dict(stored)
        _take_case(parts.run.case if parts.run else case_file.from_dict(stored), parts)
    elif isinstance(content, str) and FORMAT not in content and is_matpower(content):
        read_matpower(content, parts)
    else:
        read_tables(_grids(content), answers, parts)
        return
    if answers.columns or answers.table or (answers.quadratic and not answers.fuels):
        parts.notes.append("This file is not a table, so the choice of columns is not used.")


def _add_side_files(answers: Answers, parts: Parts) -> None:
    if answers.zones is not None:
        with _about("zones"):
            parts.units = zones_from(_grids(_opened(answers.zones, parts)), parts.units)
    if answers.fuels is not None:
        with _about("fuels"):
            parts.units = fuels_from(_grids(_opened(answers.fuels, parts)), answers, parts)
    for unit in parts.units:
        if math.isnan(unit.b):
            raise InputError(
                f"{unit.name} has no cost. Give its coefficients or its fuel segments."
            )
    if answers.losses is not None:
        with _about("losses"):
            grids = _grids(_opened(answers.losses, parts))
            blocks = find_tables(grids).loss_blocks if len(grids) > 1 else []
            grid = next(iter(blocks or [g for g in grids if g.rows]), Grid([]))
            parts.losses = read_losses(grid, parts.units, answers.base_mva, parts.notes)
    elif parts.loss_grid is not None:
        parts.losses = read_losses(parts.loss_grid, parts.units, answers.base_mva, parts.notes)
    elif answers.base_mva is not None:
        if parts.losses is None:
            raise InputError(
                "A per-unit base is given, but there are no losses for it to apply to."
            )
        parts.losses = replace(parts.losses, base_mva=answers.base_mva)


def _opened(data: bytes, parts: Parts) -> str | list[Grid]:
    if len(data) > MAX_FILE_BYTES:
        raise InputError(
            f"The file is larger than {MAX_FILE_BYTES // 10**6} MB, which is the most."
        )
    if data.startswith(b"PK\x03\x04"):
        return read_workbook(data)
    text = decode(data, parts.notes)
    if not text.strip():
        raise InputError("The file is empty.")
    return text


def _grids(content: str | list[Grid]) -> list[Grid]:
    return [split(content)] if isinstance(content, str) else content


@contextmanager
def _about(side_file: str) -> Iterator[None]:
    try:
        yield
    except QuestionError:
        raise
    except InputError as error:
        raise InputError(f"In the {side_file}: {error}") from None
