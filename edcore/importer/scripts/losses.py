"""A script's B, B0, B00 and per-unit base."""

import re
from collections.abc import Sequence
from itertools import pairwise

from edcore.case import Losses
from edcore.errors import InputError, QuestionError
from edcore.importer.diagnostics import Diagnostics
from edcore.importer.grid.grids import Grid, Row
from edcore.importer.scripts.fields import Field, cell, names_losses
from edcore.importer.scripts.names import lineage
from edcore.importer.scripts.tokens import Statement
from edcore.importer.state import ImportState
from edcore.importer.values.losses import read_losses
from edcore.importer.vocabulary.headers import name_of
from edcore.text import number

_LOWER_PART = re.compile("(?:loss(?:es)?)?b(?:[0o]{1,2}[0-9i]?|i[0o]|[1-3])(?:vec|vector|pu)?")
_BASE = re.compile("[sp]?base(?:mva|mw|power)?|mva(?:base)?|sb")
# Under this share of output, the losses would be as believable if B were in 1/MW.
_EITHER_WAY = 0.0025


def part_of(field: Field) -> str:
    """People number the parts in many ways, so their shapes tell them apart."""
    name = name_of(field.name)
    if _LOWER_PART.fullmatch(name) and (field.name[0] != "b" or name[1:] not in "123"):
        return "B" if field.width else "B0" if field.length > 1 or name in ("b0", "bo") else "B00"
    if names_losses(name) and (field.width or field.name == "B"):
        return "B"
    return "base" * bool(_BASE.fullmatch(name))


def loss_fields(fields: Sequence[Field], *, alone: bool) -> list[Field]:
    """`alone` in a file that holds nothing but losses, where a list needs no name."""
    named: dict[str, Field] = {}
    for field in (own for own in fields if own.value is not None):
        if (part := part_of(field)) and (part != "B" or field.width or alone):
            named.setdefault(part, field)
    matrices = [own for own in fields if own.width]
    if alone and len(matrices) == 1:
        named.setdefault("B", matrices[0])
    nameless = [own for own in fields if alone and own.name.startswith("line ")]
    return list(dict.fromkeys([*named.values(), *nameless])) if "B" in named or alone else []


def losses_of(
    fields: Sequence[Field], prose: Sequence[Statement], base_mva: float | None, parts: ImportState
) -> Losses:
    """`prose` is what stands between the lists without being code: labels, a scale, a base."""
    rows = [Row(statement.line, [statement.text]) for statement in prose]
    stated = next((own for own in fields if part_of(own) == "base"), None)
    for field in (own for own in fields if own is not stated):
        line, values = field.statement.line, field.value
        rows += [Row(line, [part_of(field) or "B"])] * (not field.name.startswith("line "))
        rows += [Row(line, ["", *field.columns])] * bool(field.columns)
        for k, row in enumerate(values if field.width else [values if field.length else [values]]):
            labels = field.labels[k : k + 1] if field.width else ()
            rows.append(Row(line, [*labels, *(cell(own) or "nothing" for own in row)]))
    grid = Grid(sorted(rows, key=lambda row: row.number))
    base = stated.value if stated and isinstance(stated.value, float) else None
    if stated and base is None and base_mva is None:
        raise InputError(f"Line {stated.statement.line}: {stated.name} is not a single number.")
    if (base_mva is not None and base_mva <= 0) or (base is not None and base <= 0):
        raise InputError("The per-unit base must be above zero; 100 is usual, and 1 means none.")
    if (base := base_mva or base) in (None, 1):
        return read_losses(grid, base_mva, parts)
    on_trial = read_losses(grid, base, ImportState({}, Diagnostics(), parts.units))
    return read_losses(grid, _base_to_apply(fields, on_trial, base_mva, parts), parts)


def _base_to_apply(
    fields: Sequence[Field], losses: Losses, answered: float | None, parts: ImportState
) -> float | None:
    """A script may have applied its base to B already, or have it for some other purpose."""
    base, tops = losses.base_mva or 1.0, [unit.pmax for unit in parts.units]
    loss = sum(
        b * p * q
        for row, p in zip(losses.B, tops, strict=True)
        for b, q in zip(row, tops, strict=True)
    )
    if abs(loss) / base >= _EITHER_WAY * sum(tops) or not loss:
        return base
    by_part = {part_of(own) or "B": own for own in fields}
    divides = _applies(by_part["B"], "/", base)
    if divides and answered:
        raise InputError(
            f"{divides.passage.cited} already divides B by "
            f"{number(base)}, so that base would be applied twice. Give a base of 1."
        )
    if divides and (not losses.B00 or _applies(by_part.get("B00", by_part["B"]), "*", base)):
        parts.notes.append(
            f"Line {divides.line} applies the base to B, so it is not applied again."
        )
        return 1.0
    if answered:
        return base
    why = (
        f"line {divides.line} divides B by it and leaves B00"
        if divides
        else "B is small enough to be in 1/MW"
    )
    raise QuestionError(
        f"Are the losses in per unit? The file has a base of {number(base)} MVA, but {why}.",
        "base_mva",
    )


def _applies(field: Field, sign: str, base: float) -> Statement | None:
    """The statement that multiplies or divides the field by the base."""
    for statement in (own.statement for own in lineage(field.bindings)):
        tokens = (
            statement.tokens if sign == "/" else [*statement.tokens, *reversed(statement.tokens)]
        )
        for operator, token in pairwise(tokens):
            is_base = (
                _BASE.fullmatch(name_of(token.text))
                if token.kind == "name"
                else token.kind == "number" and token.text.removesuffix(".0") == f"{base:g}"
            )
            if operator.text.strip(".=") == sign and is_base:
                return statement
    return None
