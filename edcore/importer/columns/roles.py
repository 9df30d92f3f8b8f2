"""The roles that a column can have, and questions and answers about them."""

import re
from collections.abc import Sequence

from edcore.case import COMMITMENT, EMISSION, UNIT_COLUMNS
from edcore.errors import AnswerError, InputError, QuestionError
from edcore.importer.grid.table import Table
from edcore.importer.vocabulary.headers import name_of
from edcore.text import count, suggest

IGNORE = "-"
DAY_ROLES = {
    **{column.name: column.noun for column in COMMITMENT},
    "start_cost": "start-up cost, hot or cold",
    "hours_off": "hours off before hour 1",
    "committable": "may be switched off (1 or 0)",
    **{f"emission_{column.name}": column.noun for column in EMISSION},
}
"""Those that only a schedule uses."""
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
    "loss": "own loss coefficient Bii",
    "status": "in service (1 or 0)",
    "count": "number of such units",
    **DAY_ROLES,
}
COST_ROLES = frozenset(
    {"a", "b", "c", "cost", "points", "point_cost", "heat_rate", "efficiency", "vom"}
)
REPEATABLE = frozenset({IGNORE, "zones", "zone_start", "zone_end", "point_output", "point_cost"})


def shown(table: Table) -> list[int]:
    """The columns that have anything in them."""
    return [k for k, heading in enumerate(table.headings) if heading or any(table.column(k))]


def key_of(table: Table, k: int) -> str:
    """What an answer can call a column."""
    heading = table.headings[k]
    plain = re.fullmatch(r"[^,=]{1,40}", heading) and find_column(table, heading) == k
    return heading if plain else f"column {k + 1}"


def find_column(table: Table, name: str) -> int | None:
    """By its heading, with or without its unit of measurement, or by its number."""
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


def no_such_column(table: Table, name: str) -> AnswerError:
    keys = [key_of(table, k) for k in shown(table)]
    return AnswerError(f"There is no column {name!r:.40}. {suggest(name, keys)}")


def answered(table: Table, answers: Sequence[str], *, strict: bool = True) -> dict[int, str]:
    """Roles as a person gave them: one for each column in order, or as HEADING=ROLE, or both.
    Unless `strict`, a heading may belong to another table."""
    in_order, columns = [answer for answer in answers if "=" not in answer], shown(table)
    if in_order and len(in_order) != len(columns):
        raise InputError(
            f"The table has {count(len(columns), 'column')} but {len(in_order)} were named. "
            "Name each in order, with skip for one to ignore, or single ones as HEADING=ROLE."
        )
    roles = dict(zip(columns, map(_role, in_order), strict=False))
    for name, _, role in (answer.rpartition("=") for answer in answers if "=" in answer):
        if (k := find_column(table, name)) is not None:
            roles[k] = _role(role)
        elif strict:
            raise no_such_column(table, name)
    for role in set(roles.values()) - REPEATABLE:
        if len(twins := [table.heading(k) for k in roles if roles[k] == role]) > 1:
            raise InputError(f"The columns {twins[0]} and {twins[1]} are both named {role}.")
    return roles


def answered_by_heading(table: Table, answers: Sequence[str]) -> dict[int, str]:
    """For a table beside the units', to which answers by place or in order do not refer."""
    named = [answer for answer in answers if re.match(r"(?!column )\D.*=", answer)]
    return answered(table, named, strict=False)


def about(table: Table, k: int, why: str) -> QuestionError:
    values = [cell[:20] for cell in table.column(k) if cell]
    examples = ", ".join(values[:3] + ["…"] * (len(values) > 3))
    name = f"the column {table.headings[k][:60]}" if table.headings[k] else table.heading(k)
    return QuestionError(f"What is {name} ({examples})? {why}.", "column", key_of(table, k))


def which_holds(role: str) -> QuestionError:
    what = "maximum output" if role == "pmax" else "costs"
    return QuestionError(f"Which column holds the units' {what}?", "role", role)


def _role(answer: str) -> str:
    role = answer.strip().lower()
    role = IGNORE if role in ("", "_", "skip") else role
    if role not in ROLES:
        raise InputError(
            f"There is no role {answer!r:.40}. {suggest(role, ['skip', *list(ROLES)[1:]])}"
        )
    return role
