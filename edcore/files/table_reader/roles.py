"""The roles that a column can have."""

from collections import Counter
from collections.abc import Sequence

from edcore.case.columns import UNIT_COLUMNS
from edcore.errors import InputError, QuestionError
from edcore.files.table_reader.layout import Table
from edcore.text import count, listed, suggest

IGNORE = "-"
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
    "heat_rate": "heat rate or heat curve",
    "efficiency": "efficiency",
    "fuel_price": "fuel price",
    "vom": "variable cost beyond fuel",
    "cubic": "cubic coefficient",
    "min_pu": "minimum as a share of capacity",
    "max_pu": "maximum as a share of capacity",
    "status": "in service (1 or 0)",
    "count": "number of such units",
}
COST_ROLES = frozenset({"a", "b", "c", "cost", "heat_rate", "efficiency", "vom"})
_REPEATABLE = (IGNORE, "zones", "zone_start", "zone_end")


def named(table: Table, shown: Sequence[int], names: Sequence[str]) -> list[str]:
    """Roles as a person gave them, one for each column that has anything in it."""
    if len(names) != len(shown):
        raise InputError(
            f"The table has {count(len(shown), 'column')} but {len(names)} were named. "
            "Name each in order, with skip for one to ignore."
        )
    roles = [IGNORE] * len(table.headings)
    for k, name in zip(shown, names, strict=True):
        roles[k] = IGNORE if name.strip() in ("", "_", "skip") else name.strip().lower()
        if roles[k] not in ROLES:
            raise InputError(f"There is no column {name!r:.40}. {suggest(name, ROLES)}")
    return roles


def require_distinct(table: Table, roles: Sequence[str]) -> None:
    for role, times in Counter(roles).items():
        if times > 1 and role not in _REPEATABLE:
            which = [table.heading(k) for k, own in enumerate(roles) if own == role]
            raise QuestionError(
                f"The columns {listed(which)} are each read as the {ROLES[role]}.", "columns"
            )
