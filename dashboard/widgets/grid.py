"""Editable tables of text, which keep whatever is typed or pasted into them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

import pandas as pd
import streamlit as st

from dashboard.session.state import current_session
from dashboard.session.tables import Row

_ROW_HEIGHT = 32


@dataclass
class Editing:
    """`st.data_editor` reports all changes since the rows that it was first given. Giving it
    its own output would lose every second edit, so those rows stay until something else
    changes the table."""

    base: list[Row]
    shown: list[Row]
    columns: list[str] = field(default_factory=list)
    key: str = field(default_factory=lambda: f"grid-{uuid4().hex}")
    added: list[tuple[str, Mapping[str, Any]]] = field(default_factory=list)

    def apply(self, changes: Mapping[str, Any]) -> list[Row]:
        edited = {int(k): cells for k, cells in changes["edited_rows"].items()}
        rows: list[Row] = [
            {**row, **_texts(edited.get(k, {}))}
            for k, row in enumerate(self.base)
            if k not in changes["deleted_rows"]
        ]
        self.added = list(zip(self._ids(changes["added_rows"]), changes["added_rows"], strict=True))
        self.shown = rows + [{**_texts(cells), "id": id_} for id_, cells in self.added]
        return self.shown

    def _ids(self, now: Sequence[Mapping[str, Any]]) -> list[str]:
        """Added rows have no identity: when some are deleted, the rest are known by content."""
        before = iter(self.added)
        kept = len(now) >= len(self.added)
        return [
            next((i for i, old in before if kept or old == cells), uuid4().hex[:8]) for cells in now
        ]


def rows_editor(
    name: str, rows: Sequence[Row], columns: Mapping[str, Any], save: Callable[[list[Row]], None]
) -> None:
    """Rows can be added and deleted. Each keeps any other keys that it has, such as "id"."""
    scratch = current_session().widget_state
    editing: Editing | None = scratch.get(name)
    if (
        not editing
        or editing.key not in st.session_state
        or editing.columns != list(columns)
        or not _alike(editing.shown, rows, columns)
    ):
        editing = scratch[name] = Editing(list(rows), list(rows), list(columns))
    current = editing
    with st.container(key=name):
        st.data_editor(
            _frame(current.base, columns),
            key=current.key,
            on_change=lambda: save(current.apply(st.session_state[current.key])),
            column_config=dict(columns),
            num_rows="dynamic",
            hide_index=True,
            placeholder="",
            row_height=_ROW_HEIGHT,
            height=_height(len(current.base) + 4),
        )


def matrix_editor(
    name: str,
    labels: Mapping[str, str],
    columns: Mapping[str, Any],
    rows: Mapping[str, Row],
    save: Callable[[dict[tuple[str, str], str]], None],
    *,
    empty: str = "0",
    height: int = 300,
    corner: str = "",
) -> None:
    """A fixed table by row and column id. With its rows fixed the editor can be given new
    values, such as a mirrored one, without losing its place."""
    ids = list(labels)

    def changed() -> None:
        edits = st.session_state[key]["edited_rows"].items()
        cells = {(ids[int(k)], j): text for k, row in edits for j, text in _texts(row).items()}
        save({(i, j): text for (i, j), text in cells.items() if text != rows.get(i, {}).get(j, "")})

    key = f"grid-{name}"
    shown = [{**rows.get(i, {}), "unit": label} for i, label in labels.items()]
    columns = {
        "unit": st.column_config.TextColumn(corner, disabled=True, pinned=True, width=60),
        **columns,
    }
    with st.container(key=name):
        st.data_editor(
            _frame(shown, columns),
            key=key,
            on_change=changed,
            column_config=columns,
            hide_index=True,
            placeholder=empty,
            row_height=_ROW_HEIGHT,
            height=min(_height(len(ids)), height),
        )


def number_column(label: str, meaning: str | None, width: int) -> Any:
    return st.column_config.TextColumn(label, help=meaning, width=width, alignment="right")


def _frame(rows: Sequence[Row], columns: Mapping[str, Any]) -> pd.DataFrame:
    cells = [[row.get(name) or None for name in columns] for row in rows]
    return pd.DataFrame(cells, columns=list(columns), dtype="string")


def _texts(cells: Mapping[str, Any]) -> dict[str, str]:
    return {
        name: "" if value is None else str(value)
        for name, value in cells.items()
        if name != "_index"
    }


def _alike(one: Sequence[Row], other: Sequence[Row], columns: Mapping[str, Any]) -> bool:
    return len(one) == len(other) and all(
        a.get(name, "") == b.get(name, "")
        for a, b in zip(one, other, strict=True)
        for name in (*columns, "id")
    )


def _height(rows: int) -> int:
    return min(rows, 12) * _ROW_HEIGHT + 36
