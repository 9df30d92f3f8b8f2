"""Editable tables of text, which keep whatever is typed or pasted into them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal
from uuid import uuid4

import pandas as pd
import streamlit as st

from dashboard.session.state import current_session
from dashboard.session.tables import Row
from edcore.text import count

_ROW_HEIGHT = 26
_HEADING_HEIGHT = 37
_CHARACTER_WIDTH, _CELL_PADDING, _MAX_COLUMN_WIDTH = 6.5, 16, 170
_MAX_ROWS_SHOWN = 16
_ROWS_SHOWN_WHEN_SCROLLING = 12.5
"""The half row shows that more follow."""


@dataclass
class EditorState:
    """The state of one table editor.

    `st.data_editor` reports all changes relative to the rows that it was first given, `base`.
    Giving it its own output would lose every second edit, so `base` stays the same until
    something else changes the table.
    """

    base: list[Row]
    shown: list[Row]
    columns: list[str] = field(default_factory=list)
    key: str = field(default_factory=lambda: f"grid-{uuid4().hex}")
    added: list[tuple[str, Mapping[str, Any]]] = field(default_factory=list)

    def apply(self, changes: Mapping[str, Any]) -> list[Row]:
        """Apply the editor's changes to the base rows, and return the rows that it shows."""
        edited = {int(k): cells for k, cells in changes["edited_rows"].items()}
        rows: list[Row] = [
            {**row, **_as_text(edited.get(k, {}))}
            for k, row in enumerate(self.base)
            if k not in changes["deleted_rows"]
        ]
        self.added = list(zip(self._ids(changes["added_rows"]), changes["added_rows"], strict=True))
        self.shown = rows + [{**_as_text(cells), "id": id_} for id_, cells in self.added]
        return self.shown

    def _ids(self, added_rows: Sequence[Mapping[str, Any]]) -> list[str]:
        """Return an id for each added row: the one that it had before, or a new one.

        The editor gives added rows no identity. They are matched by position, or by content if
        some have been deleted.
        """
        earlier = iter(self.added)
        by_position = len(added_rows) >= len(self.added)
        ids = []
        for cells in added_rows:
            matches = (id_ for id_, old_cells in earlier if by_position or old_cells == cells)
            ids.append(next(matches, uuid4().hex[:8]))
        return ids


def rows_editor(
    name: str,
    rows: Sequence[Row],
    columns: Mapping[str, Any],
    save: Callable[[list[Row]], None],
    *,
    noun: str,
) -> None:
    """Show a table whose rows can be edited, added and deleted, and pass them to `save`.

    A row keeps any keys that are not columns, such as "id". `noun` says what a row is.
    """
    widget_state = current_session().widget_state
    state: EditorState | None = widget_state.get(name)
    if (
        not state
        or state.key not in st.session_state
        or state.columns != list(columns)
        or not _has_same_cells(state.shown, rows, columns)
    ):
        state = widget_state[name] = EditorState(list(rows), list(rows), list(columns))
    current = state
    # The editor forgets its changes if any argument differs, so they all come from the base rows.
    first_rows = len(current.base) + 1  # The last row is for adding another.
    with st.container(key=name, gap=None):
        st.data_editor(
            _data_frame(current.base, columns),
            key=current.key,
            on_change=lambda: save(current.apply(st.session_state[current.key])),
            column_config=_widened_to_fit(columns, current.base),
            num_rows="dynamic",
            hide_index=True,
            placeholder="",
            row_height=_ROW_HEIGHT,
            height=_height(first_rows),
        )
        _note_scrolling(first_rows, count(len(rows), noun))


def matrix_editor(
    name: str,
    labels: Mapping[str, str],
    columns: Mapping[str, Any],
    rows: Mapping[str, Row],
    save: Callable[[dict[tuple[str, str], str]], None],
    *,
    empty: str = "0",
    corner: str = "",
    noun: str = "unit",
) -> None:
    """Show a table with fixed rows, and pass edited cells to `save` by row id and column id.

    Because the rows are fixed, the editor can be given new values, such as a mirrored entry of
    the B matrix, without losing the selected cell. `labels` gives each row's heading by its id,
    `corner` is the heading above those, `noun` says what a row is, and `empty` is what an empty
    cell shows.
    """
    ids = list(labels)

    def on_change() -> None:
        edits = st.session_state[key]["edited_rows"].items()
        cells = {(ids[int(k)], j): text for k, row in edits for j, text in _as_text(row).items()}
        save({(i, j): text for (i, j), text in cells.items() if text != rows.get(i, {}).get(j, "")})

    key = f"grid-{name}"
    shown = [{**rows.get(i, {}), "unit": label} for i, label in labels.items()]
    columns = {
        "unit": st.column_config.TextColumn(corner, disabled=True, pinned=True, width=60),
        **columns,
    }
    with st.container(key=name, gap=None):
        st.data_editor(
            _data_frame(shown, columns),
            key=key,
            on_change=on_change,
            column_config=_widened_to_fit(columns, shown),
            hide_index=True,
            placeholder=empty,
            row_height=_ROW_HEIGHT,
            height=_height(len(ids)),
        )
        if noun:
            _note_scrolling(len(ids), count(len(ids), noun))


def number_column(label: str, help_text: str | None, width: int | None = None) -> Any:
    """Return a column for numbers. It holds text, so that a mistyped number is not lost."""
    return st.column_config.TextColumn(label, help=help_text, width=width, alignment="right")


def _widened_to_fit(columns: Mapping[str, Any], rows: Sequence[Row]) -> dict[str, Any]:
    """Widen each column to its longest text, since a clipped number reads as another number."""
    widened = {}
    for name, config in columns.items():
        longest = max((len(row.get(name, "")) for row in rows), default=0)
        needed = min(round(_CHARACTER_WIDTH * longest) + _CELL_PADDING, _MAX_COLUMN_WIDTH)
        widened[name] = (
            config | {"width": max(config["width"], needed)} if config["width"] else config
        )
    return widened


def _data_frame(rows: Sequence[Row], columns: Mapping[str, Any]) -> pd.DataFrame:
    cells = [[row.get(name) or None for name in columns] for row in rows]
    return pd.DataFrame(cells, columns=list(columns), dtype="string")


def _as_text(cells: Mapping[str, Any]) -> dict[str, str]:
    """Return the editor's cells as text, without its index column."""
    return {
        name: "" if value is None else str(value)
        for name, value in cells.items()
        if name != "_index"
    }


def _has_same_cells(one: Sequence[Row], other: Sequence[Row], columns: Mapping[str, Any]) -> bool:
    return len(one) == len(other) and all(
        a.get(name, "") == b.get(name, "")
        for a, b in zip(one, other, strict=True)
        for name in (*columns, "id")
    )


def _height(rows: int) -> int | Literal["content"]:
    """Return a table's height: that of all its rows, unless there are too many."""
    if rows <= _MAX_ROWS_SHOWN:
        return "content"
    return round(_ROWS_SHOWN_WHEN_SCROLLING * _ROW_HEIGHT) + _HEADING_HEIGHT


def _note_scrolling(rows: int, total: str) -> None:
    if rows > _MAX_ROWS_SHOWN:
        st.caption(f"{total} in all: scroll the table to see the rest.")
