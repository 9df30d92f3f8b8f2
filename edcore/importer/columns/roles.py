"""The roles that a column can have, and questions and answers about them."""

import re
from collections.abc import Sequence
from typing import Literal

from edcore.case import COMMITMENT_COLUMNS, EMISSION_COLUMNS, UNIT_COLUMNS
from edcore.errors import AnswerError, InputError, QuestionError
from edcore.importer.grid.table import Table
from edcore.importer.vocabulary.headers import name_of
from edcore.text import count, suggest

# fmt: off
Role = Literal[
    "-", "name", "pmin", "pmax", "a", "b", "c", "e", "f", "p0", "ramp_up", "ramp_down", "ramp",
    "zones", "zone_start", "zone_end", "fuel", "cost", "points", "point_output", "point_cost",
    "heat_rate", "efficiency", "fuel_price", "vom", "cubic", "min_pu", "max_pu", "sign", "loss",
    "status", "count", "min_up", "min_down", "hot_start", "cold_start", "cold_hours",
    "initial_hours", "start_cost", "hours_off", "committable",
    "emission_a", "emission_b", "emission_c", "emission_k", "emission_r",
]
"""The keys of `ROLES`, so that the type checker finds a misspelt role where a cell is read."""
# fmt: on

IGNORE = "-"
SCHEDULE_ROLES = {
    **{column.name: column.noun for column in COMMITMENT_COLUMNS},
    "start_cost": "start-up cost, hot or cold",
    "hours_off": "hours off before hour 1",
    "committable": "may be switched off (1 or 0)",
    **{f"emission_{column.name}": column.noun for column in EMISSION_COLUMNS},
}
"""The roles that only a schedule uses, with their descriptions."""
ROLES = {
    IGNORE: "ignored",
    "name": "name",
    **{column.name: column.noun for column in UNIT_COLUMNS},
    "ramp": "ramp limit, up and down",
    "zones": "prohibited zones",
    "zone_start": "start of a zone",
    "zone_end": "end of a zone",
    "fuel": "fuel of a segment",
    "cost": "cost as an equation",
    "points": "cost as a list of points",
    "point_output": "output at a point",
    "point_cost": "cost at a point",
    "heat_rate": "heat rate or heat curve",
    "efficiency": "efficiency",
    "fuel_price": "fuel price",
    "vom": "variable cost beyond fuel",
    "cubic": "cubic coefficient",
    "min_pu": "minimum as a share of capacity",
    "max_pu": "maximum as a share of capacity",
    "sign": "MW for each unit of the row's power",
    "loss": "diagonal loss coefficient Bii",
    "status": "in service (1 or 0)",
    "count": "number of such units",
    **SCHEDULE_ROLES,
}
"""Every role, with its description."""
COST_ROLES: frozenset[Role] = frozenset(
    {"a", "b", "c", "cost", "points", "point_cost", "heat_rate", "efficiency", "vom"}
)
REPEATABLE_ROLES = frozenset(
    {IGNORE, "zones", "zone_start", "zone_end", "point_output", "point_cost"}
)


def filled_columns(table: Table) -> list[int]:
    """Return the indices of the columns that have a heading or any value."""
    return [k for k, heading in enumerate(table.headings) if heading or any(table.column(k))]


def key_of(table: Table, k: int) -> str:
    """Return the name by which an answer refers to a column: its heading, or else its number."""
    heading = table.headings[k]
    is_usable = re.fullmatch(r"[^,=]{1,40}", heading) and find_column(table, heading) == k
    return heading if is_usable else f"column {k + 1}"


def find_column(table: Table, name: str) -> int | None:
    """Find a column by its heading, with or without its unit of measurement, or by its number."""
    name = name.strip()
    places = range(1, len(table.headings) + 1)
    for wanted, spellings in (
        (name.lower(), [f"column {k}" for k in places]),
        (name, table.headings),
        (name_of(name), list(map(name_of, table.headings))),
        (name, list(map(str, places))),
    ):
        if wanted and spellings.count(wanted) == 1:
            return spellings.index(wanted)
    return None


def unknown_column_error(table: Table, name: str) -> AnswerError:
    keys = [key_of(table, k) for k in filled_columns(table)]
    return AnswerError(f"There is no column {name!r:.40}. {suggest(name, keys)}")


def parse_answers(table: Table, answers: Sequence[str], *, strict: bool = True) -> dict[int, str]:
    """Return the roles that the user gave, by column.

    The answers give a role for each column in order, or single roles as HEADING=ROLE, or both.
    Unless `strict`, an unknown heading is skipped, because it may belong to another table.
    """
    in_order = [answer for answer in answers if "=" not in answer]
    columns = filled_columns(table)
    if in_order and len(in_order) != len(columns):
        raise InputError(
            f"The table has {count(len(columns), 'column')} but {len(in_order)} were named. "
            "Name each in order, with skip for one to ignore, or single ones as HEADING=ROLE."
        )
    roles = dict(zip(columns, map(_parse_role, in_order), strict=False))
    for name, _, role in (answer.rpartition("=") for answer in answers if "=" in answer):
        if (k := find_column(table, name)) is not None:
            roles[k] = _parse_role(role)
        elif strict:
            raise unknown_column_error(table, name)
    for role in set(roles.values()) - REPEATABLE_ROLES:
        headings = [table.heading(k) for k in roles if roles[k] == role]
        if len(headings) > 1:
            raise InputError(f"The columns {headings[0]} and {headings[1]} are both named {role}.")
    return roles


def parse_heading_answers(table: Table, answers: Sequence[str]) -> dict[int, str]:
    """Return the roles given by heading. Those given by position are only for the main table."""
    named = [answer for answer in answers if re.match(r"(?!column )\D.*=", answer)]
    return parse_answers(table, named, strict=False)


def column_question(table: Table, k: int, reason: str) -> QuestionError:
    """Return the question of what a column is, quoting its first values."""
    values = [cell[:20] for cell in table.column(k) if cell]
    examples = ", ".join([*values[:3], "…"] if len(values) > 3 else values)
    name = f"the column {table.headings[k][:60]}" if table.headings[k] else table.heading(k)
    return QuestionError(f"What is {name} ({examples})? {reason}.", "column", key_of(table, k))


def missing_role_question(role: Literal["pmax", "b"]) -> QuestionError:
    what = "maximum output" if role == "pmax" else "costs"
    return QuestionError(f"Which column holds the units' {what}?", "role", role)


def _parse_role(answer: str) -> str:
    role = answer.strip().lower()
    role = IGNORE if role in ("", "_", "skip") else role
    if role not in ROLES:
        raise InputError(
            f"There is no role {answer!r:.40}. {suggest(role, ['skip', *list(ROLES)[1:]])}"
        )
    return role
