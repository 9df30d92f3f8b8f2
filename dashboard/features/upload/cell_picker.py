"""A file's own cells, from which the visitor picks the block to read."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from dashboard.features.upload.uploads import Import, Upload
from dashboard.text import escape_markdown
from dashboard.widgets.bound import bind
from edcore.errors import InputError
from edcore.importer import Grid

_ENCODINGS = {
    "": "Automatic",
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "utf-16-be": "UTF-16, big-endian",
    "cp1252": "Western",
    "mac_roman": "Western, old Mac",
    "cp850": "Western, DOS",
    "cp1250": "Central European",
    "cp1257": "Baltic",
    "cp1251": "Cyrillic",
    "koi8_r": "Cyrillic, KOI8-R",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic and Persian",
    "cp874": "Thai",
    "cp1258": "Vietnamese",
    "gb18030": "Simplified Chinese",
    "big5": "Traditional Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
}
_BLOCK = "Drag over the cells, with their header if they have one, or type their corners."
_MOST_ROWS, _MOST_COLUMNS, _MOST_SHADED, _MOST_TYPED = 2_500, 60, 10_000, 200_000


def show(job: Import, upload: Upload, read_from: str) -> None:
    """`read_from` is the sheet that the units were found on."""
    sheets = _sheets(upload)
    names = {k: grid.sheet for k, grid in enumerate(sheets)}
    found = upload.sheet if upload.block else next((k for k in names if names[k] == read_from), 0)
    sheet = job.sheet if job.sheet in names else found

    def save(name: str, value: object) -> None:
        own: dict[str, Any] = {name: value} | ({"sheet": sheet} if name == "block" else {})
        job.change(upload, replace(upload, **own))

    def said(name: str, among: Any = None) -> dict[str, Any]:
        return bind(f"import.{name}", getattr(upload, name), partial(save, name), among)

    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        if len(job.uploads) > 1:
            _file_picker(job, upload)
        if not upload.data.startswith((b"PK", b"%PDF")) and upload is not job.typed:
            st.selectbox(
                "Encoding",
                _ENCODINGS,
                format_func=_labelled,
                width=170,
                **said("encoding", _ENCODINGS),
            )
        if len(sheets) > 1:
            looked = bind("import.sheet", sheet, partial(setattr, job, "sheet"), names)
            st.selectbox("Sheet", names, format_func=names.__getitem__, width=140, **looked)
        if sheets:
            st.text_input(
                "Block", placeholder="such as B3:G9", help=_BLOCK, width=130, **said("block")
            )
        if upload.block:
            st.checkbox("Units run across", **said("across"))
        if sheets and upload is not job.typed and len(upload.data) <= _MOST_TYPED:
            st.button("Edit as text", on_click=job.edit, args=(upload,))
    if sheet != found and read_from and upload.holds == "units":
        st.caption(
            escape_markdown(f"The units are read from {read_from}. To read these, pick a block.")
        )
    if sheets:
        _table(sheets[sheet], _chosen(upload) if sheet == found else None, partial(save, "block"))
    if _chosen(upload):
        st.caption(
            escape_markdown(f"Only {upload.block} is read. Empty Block to read the whole file.")
        )


def _sheets(upload: Upload) -> list[Grid]:
    try:
        return upload.sheets
    except InputError:
        return []  # Reading has said why.


def _labelled(code: str) -> str:
    return _ENCODINGS[code] + f" ({code})" * code.startswith("cp")


def _chosen(upload: Upload) -> tuple[range, range] | None:
    try:
        return upload.spans if upload.block else None
    except InputError:
        return None


def _file_picker(job: Import, upload: Upload) -> None:
    names = {k: own.name for k, own in enumerate(job.uploads)}
    shown = next(k for k, own in enumerate(job.uploads) if own is upload)
    bound = bind("import.shown", shown, lambda k: setattr(job, "shown", job.uploads[k]), names)
    st.selectbox("File", names, format_func=names.__getitem__, width=140, **bound)


def _table(grid: Grid, block: tuple[range, range] | None, save: Callable[[str], None]) -> None:
    from openpyxl.utils import get_column_letter

    rows = grid.rows[:_MOST_ROWS]
    widest = max((len(row.cells) for row in rows), default=0)
    letters = [get_column_letter(k + 1) for k in range(min(widest, _MOST_COLUMNS))]
    frame = pd.DataFrame(
        [[row.cell(k)[:200] for k in range(len(letters))] for row in rows],
        index=[row.number for row in rows],
        columns=letters,
        dtype="string",
    )
    key = f"cells-{id(grid)}"

    def picked() -> None:
        selection = st.session_state[key]["selection"]
        columns = sorted(
            map(letters.index, [*selection["columns"], *(c for _, c in selection["cells"])])
        )
        numbers = sorted(rows[k].number for k, _ in selection["cells"]) or ["", ""]
        if len(set(columns)) > 1:
            save(f"{letters[columns[0]]}{numbers[0]}:{letters[columns[-1]]}{numbers[-1]}")

    with st.container(key="file-cells"):
        st.dataframe(
            frame.style.apply(partial(_shading, *block), axis=None)
            if block and frame.size <= _MOST_SHADED
            else frame,
            key=key,
            on_select=picked,
            selection_mode=["multi-cell", "multi-column"],
            column_config={
                letter: st.column_config.TextColumn(f"{letter} ({k})", width=74)
                for k, letter in enumerate(letters, 1)
            },
            row_height=26,
            height=min(26 * len(rows) + 40, 270),
        )
    if len(rows) < len(grid.rows) or len(letters) < widest:
        st.caption("Only the first cells are shown. A block that is typed can reach further.")


def _shading(rows: range, columns: range, frame: pd.DataFrame) -> pd.DataFrame:
    shade = "background-color: rgba(0, 114, 178, 0.22)"
    styles = [
        [shade * (n in rows and k in columns) for k in range(frame.shape[1])] for n in frame.index
    ]
    return pd.DataFrame(styles, index=frame.index, columns=frame.columns)
