"""The text that has been typed for a case."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

Row = Mapping[str, str]


@dataclass(frozen=True)
class Tables:
    """Zones, fuels and losses refer to a unit by its row's "id", so they follow it when renamed."""

    fields: Row
    units: tuple[Row, ...]
    zones: tuple[Row, ...]
    fuels: tuple[Row, ...]
    losses: Mapping[str, Row]
    """For each unit, its row of B by unit, and its "B0". What is absent is zero."""
    off: frozenset[str] = frozenset()
    """Features that are left out of the case but keep their data."""
    sample: str = ""
    """The sample that it began as."""
    profile: tuple[str, ...] = ()

    @cached_property
    def labels(self) -> dict[str, str]:
        """Each unit's name by its id, told apart while two are the same. Blank rows have none."""
        labels: dict[str, str] = {}
        taken = set()
        for k, row in enumerate(self.units, 1):
            if not is_blank(row):
                name = row.get("name", "").strip() or f"Row {k}"
                labels[row["id"]] = f"{name} (row {k})" if name in taken else name
                taken.add(name)
        return labels


def is_blank(row: Row) -> bool:
    return not any(text.strip() for name, text in row.items() if name != "id")
