"""The importer's current question, and the controls that correct how a file is read."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, Literal

import streamlit as st

from dashboard.features.upload.uploads import UploadPanel
from dashboard.text import escape_markdown
from dashboard.widgets.bound import bind
from edcore.errors import QuestionError
from edcore.importer import (
    IGNORE,
    REPEATABLE_ROLES,
    ROLES,
    Answers,
    ColumnReading,
    Reading,
    is_schedule_data_required,
)

_BASE_HELP = "Give it if the loss coefficients are in per unit. 100 is usual; 1 means none."
_HINTS = {
    "columns": "Choose what each column is. If they are not the right cells, select those below.",
    "role": "Choose it among the columns. If they are not the right cells, select those below.",
    "demand": "Type the demand to meet.",
    "base_mva": "Type the per-unit base, or 1 if B is in 1/MW.",
    "table": "Choose one under Table.",
}


def show_question(panel: UploadPanel, reading: Reading) -> None:
    """Draw the reading's question or error, if it has one, with the ways to resolve it."""
    _draw_error(panel, reading)
    if reading.error in reading.state.schedule_errors and not is_schedule_data_required(
        reading.state, Answers()
    ):
        st.button(
            "Leave out the hours, start-ups and emissions",
            disabled="profile" in panel.active_uploads,
            on_click=panel.set_option,
            args=("purpose", "hour"),
        )


def _draw_error(panel: UploadPanel, reading: Reading) -> None:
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
                **_bind_option(panel, "quadratic", error.choices),
            )
        elif error.option == "column":
            assign = partial(_assign_role, panel, reading.state.columns, error.subject)
            _draw_role_picker("It is the", f"answer.{error.subject}", None, assign, "collapsed")
            st.button("Ignore this column", on_click=assign, args=(IGNORE,))
            unclear = [column.key for column in reading.state.columns if column.is_ambiguous]
            if len(unclear) > 1:
                roles = dict.fromkeys(unclear, IGNORE)
                st.button(
                    f"Ignore all {len(roles)} unclear columns",
                    on_click=panel.answers.roles.update,
                    args=(roles,),
                )
        elif error.option == "ignore":
            st.button(
                "It changes nothing: ignore it",
                on_click=panel.answers.ignored.append,
                args=(error.subject,),
            )


def show_settings(panel: UploadPanel, reading: Reading) -> None:
    """Draw the controls for the demand, the per-unit base, the table and each column's role."""
    state, error = reading.state, reading.error
    with st.container(horizontal=True, gap="small"):
        file_demand = "needed" if state.demand is None else f"{state.demand:g}"
        number_input = partial(st.number_input, format="%g", step=10.0, width=170)
        number_input(
            "Demand to meet (MW)", placeholder=file_demand, **_bind_option(panel, "demand")
        )
        asks_for_base = isinstance(error, QuestionError) and error.option == "base_mva"
        has_losses = state.loss_grid or state.is_base_applied or "losses" in panel.active_uploads
        if asks_for_base or has_losses or "base_mva" in panel.answers.options:
            base_mva = state.losses.base_mva if state.losses else None
            base = f"{base_mva:g}" if base_mva else "none"
            number_input(
                "Per-unit base (MVA)",
                placeholder=base,
                help=_BASE_HELP,
                **_bind_option(panel, "base_mva"),
            )
        if len(state.table_places) > 1:
            tables = dict(enumerate(state.table_places, 1))
            st.selectbox(
                "Table",
                tables,
                format_func=tables.__getitem__,
                **_bind_option(panel, "table", tables),
            )
    with st.container(horizontal=True, gap="xsmall"):
        for k, column in enumerate(state.columns):
            label = f"{_truncate(column.heading, 16)}: {_truncate(column.examples[0], 11)}"
            _draw_role_picker(
                escape_markdown(label),
                f"column.{k}.{column.key}",
                None if column.is_ambiguous else column.role,
                partial(_assign_role, panel, state.columns, column.key),
            )


def _truncate(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[: length - 1]}…"


def _bind_option(
    panel: UploadPanel, name: str, among: Iterable[object] | None = None
) -> dict[str, Any]:
    """Return the arguments that bind a widget to one of the user's answers."""
    return bind(
        f"import.{name}", panel.answers.options.get(name), partial(panel.set_option, name), among
    )


def _draw_role_picker(
    label: str,
    name: str,
    role: str | None,
    save: Callable[[str | None], None],
    label_visibility: Literal["visible", "collapsed"] = "visible",
) -> None:
    """Draw a select box for a column's role."""
    st.selectbox(
        label,
        ROLES,
        format_func=ROLES.__getitem__,
        placeholder="Choose what it is",
        label_visibility=label_visibility,
        width=184,
        **bind(f"import.{name}", role, save, ROLES),
    )


def _assign_role(
    panel: UploadPanel, columns: list[ColumnReading], key: str, role: str | None
) -> None:
    """Give a column a role. If another has it, the two swap roles, as a and c often need to."""
    old_role = next((c.role for c in columns if c.key == key and not c.is_ambiguous), IGNORE)
    if role not in REPEATABLE_ROLES:
        for other in columns:
            if other.role == role and other.key != key:
                panel.answers.roles[other.key] = old_role
    panel.answers.roles[key] = role or IGNORE
