"""A case from a sample's name or a file on this machine. The dashboard never comes this way."""

import math
import os
import warnings
from collections.abc import Sequence
from pathlib import Path

from edcore.arguments import as_tuple, is_within
from edcore.case import Case
from edcore.case.limits import MAX_FILE_BYTES
from edcore.errors import InputError
from edcore.files.parts import Answers
from edcore.files.reading import Reading, read
from edcore.files.samples import sample, sample_names
from edcore.text import suggest

Source = str | os.PathLike[str]


def load(
    source: Source,
    *,
    demand: float | None = None,
    losses: Source | None = None,
    base_mva: float | None = None,
    zones: Source | None = None,
    fuels: Source | None = None,
    quadratic: str | None = None,
    columns: Sequence[str] | None = None,
    table: int | None = None,
    ignore: Sequence[str | int] = (),
    profile: Source | None = None,
) -> Case:
    """The sample of that name, or else the case in that file.

    The other arguments are the command line's options of the same names. Whatever had to be
    ignored or assumed is reported as a warning.
    """
    if isinstance(columns, str):
        columns = columns.split(",")
    if isinstance(ignore, str):
        ignore = ignore.split(",")
    if not isinstance(quadratic, str | None):
        raise InputError(f"quadratic is {quadratic!r:.40}. Give a column's heading.")
    if table is not None and not is_within(table, -math.inf):
        raise InputError(f"table is {table!r:.40}. Give a table's number.")
    answers = Answers(
        demand=demand,
        losses=contents(losses),
        base_mva=base_mva,
        zones=contents(zones),
        fuels=contents(fuels),
        profile=contents(profile),
        purpose="either",
        quadratic=quadratic,
        columns=None if columns is None else as_tuple(columns, "columns", str),
        table=table,
        ignore=[str(key) for key in as_tuple(ignore, "ignore")],
    )
    reading = read_source(source, answers)
    case = reading.case()
    if reading.notes:
        warnings.warn(" ".join(reading.notes), stacklevel=2)
    return case


def read_source(source: Source, answers: Answers) -> Reading:
    if isinstance(source, str) and source in sample_names():
        return read(sample(source), answers)
    _require_path(source)
    if not os.path.lexists(source):
        raise InputError(
            f"{source} is neither a file nor a sample. {suggest(str(source), sample_names())}"
        )
    return read(contents(source) or b"", answers, Path(source).name)


def contents(path: Source | None) -> bytes | None:
    """A file's bytes, or just enough of them to show that it is too large."""
    if path is None:
        return None
    _require_path(path)
    try:
        with open(path, "rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None


def _require_path(path: object) -> None:
    if not isinstance(path, str | bytes | os.PathLike):
        raise InputError(f"{path!r:.40} is not a file's name. Give a path.")
