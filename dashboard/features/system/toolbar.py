"""The System page's toolbar: choosing, starting, uploading, undoing and saving a case."""

from functools import partial

import streamlit as st

from dashboard.features.system.saved_cases import show_saved_cases
from dashboard.samples import units_template
from dashboard.session.draft import Draft
from dashboard.session.state import Session
from dashboard.widgets.bound import store_choice
from dashboard.widgets.case_picker import case_selector, share_button
from edcore.formats import case_file, table_file

TOOLS = {"import": "Upload or paste", "fit": "Curve fit"}
"""They take the place of the tables, and so are values of the choice "system.section" too."""


def show_case_row(session: Session, open_section: str) -> None:
    """Draw the controls that open a case, in the present container."""

    def start_new_case() -> None:
        session.create_case()
        store_choice("system.section", "units")

    case_selector(show_label=False)
    st.button("New case", icon=":material/add:", on_click=start_new_case)
    _show_tool_button("import", open_section, ":material/upload:")


def show_action_row(session: Session, open_section: str) -> None:
    """Draw the controls that act on the open case, in the present container."""
    st.button(
        "Reset",
        help="Go back to the sample case that this case was made from.",
        disabled=not session.draft.sample
        or (session.draft.is_unedited_sample and not session.draft.disabled_features),
        on_click=lambda: session.edit(Draft.from_sample(session.draft.sample)),
    )
    _show_tool_button("fit", open_section)
    st.space("stretch")
    show_saved_cases()
    with st.popover("Download", icon=":material/download:"):
        _show_downloads(session)
    share_button()


def _show_tool_button(tool: str, open_section: str, icon: str | None = None) -> None:
    is_open = tool == open_section
    st.button(
        TOOLS[tool],
        icon=icon,
        type="primary" if is_open else "secondary",
        on_click=store_choice,
        args=("system.section", "units" if is_open else tool),
    )


def show_undo(session: Session) -> None:
    st.button(
        "Undo", icon=":material/undo:", disabled=not session.undo_stack, on_click=session.undo
    )


def _show_downloads(session: Session) -> None:
    parsed = session.draft.parsed
    # A case can be downloaded even if its demand cannot be met, but not if no demand is typed.
    case = parsed.preview if parsed.preview and (parsed.preview.demand or parsed.case) else None
    download = partial(st.download_button, on_click="ignore", width="stretch")
    if case:
        download("Case file (JSON)", lambda: case_file.dumps(case), "case.json")
        download("Unit table (CSV)", lambda: table_file.case_csv(case), "case.csv")
        download("Workbook (XLSX)", lambda: table_file.case_workbook(case), "case.xlsx")
        if session.draft.disabled_features:
            st.caption("What is switched off is left out of these files.")
    else:
        st.caption("The case can be downloaded once its errors are corrected.")
    download("Template to fill in (CSV)", units_template, "template.csv")
