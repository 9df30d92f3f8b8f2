"""The text that has been typed for a case, before it is parsed."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

Row = Mapping[str, str]


@dataclass(frozen=True)
class DraftTables:
    """The text in a case's fields and tables.

    Zones, fuels and losses refer to a unit by its row's "id", so they follow it when it is renamed.
    """

    fields: Row
    """The single values, such as the name and the demand."""
    units: tuple[Row, ...]
    zones: tuple[Row, ...]
    fuels: tuple[Row, ...]
    losses: Mapping[str, Row]
    """For each unit's id, its row of B by id, and its "B0". A missing coefficient is zero."""
    disabled_features: frozenset[str] = frozenset()
    """The features that are switched off. They are left out of the case but keep their data."""
    sample: str = ""
    """The name of the sample case that it began as, if any."""
    profile: tuple[str, ...] = ()
    """The demand in each hour."""

    @cached_property
    def unit_labels(self) -> dict[str, str]:
        """Each unit's name by its id. A repeated name gets its row number; blank rows have none."""
        labels: dict[str, str] = {}
        seen_names = set()
        for k, row in enumerate(self.units, 1):
            if not is_blank(row):
                name = row.get("name", "").strip() or f"Row {k}"
                labels[row["id"]] = f"{name} (row {k})" if name in seen_names else name
                seen_names.add(name)
        return labels


def is_blank(row: Row) -> bool:
    """Tell whether nothing has been typed in a row."""
    return not any(text.strip() for name, text in row.items() if name != "id")
