"""The one thing that is still in doubt, and everything that a visitor can say about a file."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import streamlit as st

from dashboard.features.upload.uploads import Import
from dashboard.text import escape_markdown
from dashboard.widgets.bound import bind
from edcore.errors import QuestionError
from edcore.importer import IGNORE, REPEATABLE, ROLES, Answers, ColumnReading, Reading, insists

_BASE = "Give it if the loss coefficients are in per unit. 100 is usual; 1 means none."
_HINTS = {
    "columns": "Choose what each column is. If they are not the right cells, pick those below.",
    "role": "Choose it among the columns. If they are not the right cells, pick those below.",
    "demand": "Type the demand to meet.",
    "base_mva": "Type the per-unit base, or 1 if B is in 1/MW.",
    "table": "Choose one under Table.",
}


def open_question(job: Import, reading: Reading) -> None:
    _ask(job, reading)
    if reading.error in reading.parts.day_faults and not insists(reading.parts, Answers()):
        st.button(
            "Leave out the hours, starts and emissions",
            disabled="profile" in job.counted,
            on_click=job.answer,
            args=("purpose", "hour"),
        )


def _ask(job: Import, reading: Reading) -> None:
    error = reading.error
    if not isinstance(error, QuestionError):
        if error:
            st.error(escape_markdown(str(error)))
        return
    st.warning(escape_markdown(f"{error.question} {_HINTS.get(error.option, '')}"))
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        if error.option == "quadratic":
            st.radio(
                "The quadratic coefficient is",
                error.choices,
                format_func=escape_markdown,
                horizontal=True,
                **_asked(job, "quadratic", error.choices),
            )
        elif error.option == "column":
            assign = partial(_assign, job, reading.parts.columns, error.subject)
            _role_picker("It is the", f"answer.{error.subject}", None, assign, "collapsed")
            st.button("Ignore this column", on_click=assign, args=(IGNORE,))
            doubtful = [column.key for column in reading.parts.columns if column.doubtful]
            if len(doubtful) > 1:
                rest = dict.fromkeys(doubtful, IGNORE)
                st.button(
                    f"Ignore all {len(rest)} unclear", on_click=job.said.roles.update, args=(rest,)
                )
        elif error.option == "ignore":
            st.button(
                "It changes nothing: ignore it",
                on_click=job.said.ignored.append,
                args=(error.subject,),
            )


def settings(job: Import, reading: Reading) -> None:
    parts, error = reading.parts, reading.error
    with st.container(horizontal=True, gap="small"):
        known = "needed" if parts.demand is None else f"{parts.demand:g}"
        number = partial(st.number_input, format="%g", step=10.0, width=170)
        number("Demand to meet (MW)", placeholder=known, **_asked(job, "demand"))
        asked = isinstance(error, QuestionError) and error.option == "base_mva"
        lossy = parts.loss_grid or parts.base_applied or "losses" in job.counted
        if asked or lossy or "base_mva" in job.said.answers:
            own = parts.losses.base_mva if parts.losses else None
            base = f"{own:g}" if own else "none"
            number("Per-unit base (MVA)", placeholder=base, help=_BASE, **_asked(job, "base_mva"))
        if len(parts.tables) > 1:
            tables = dict(enumerate(parts.tables, 1))
            st.selectbox(
                "Table", tables, format_func=tables.__getitem__, **_asked(job, "table", tables)
            )
    with st.container(horizontal=True, gap="xsmall"):
        for k, column in enumerate(parts.columns):
            _role_picker(
                escape_markdown(f"{_cut(column.heading, 16)}: {_cut(column.examples[0], 11)}"),
                f"column.{k}.{column.key}",
                None if column.doubtful else column.role,
                partial(_assign, job, parts.columns, column.key),
            )


def _cut(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[: length - 1]}…"


def _asked(job: Import, name: str, among: Iterable[object] | None = None) -> dict[str, Any]:
    return bind(f"import.{name}", job.said.answers.get(name), partial(job.answer, name), among)


def _role_picker(
    label: str, name: str, role: str | None, save: Any, shown: Any = "visible"
) -> None:
    st.selectbox(
        label,
        ROLES,
        format_func=ROLES.__getitem__,
        placeholder="Choose what it is",
        label_visibility=shown,
        width=184,
        **bind(f"import.{name}", role, save, ROLES),
    )


def _assign(job: Import, columns: list[ColumnReading], key: str, role: str | None) -> None:
    """Giving a column another's role swaps the two, as when a and c are the wrong way round."""
    old = next((c.role for c in columns if c.key == key and not c.doubtful), IGNORE)
    for other in columns if role not in REPEATABLE else ():
        if other.role == role and other.key != key:
            job.said.roles[other.key] = old
    job.said.roles[key] = role or IGNORE
