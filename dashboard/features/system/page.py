"""The System page, where the user edits a case's data beside its charts."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from dashboard import navigation
from dashboard.analysis.constraint_costs import FEATURE_NAMES
from dashboard.charts.emissions import emission_curves
from dashboard.charts.profile import profile_chart
from dashboard.features.system import editors
from dashboard.features.system.curve_fit_view import show_curve_fit
from dashboard.features.system.loss_matrix_chart import loss_matrix_chart
from dashboard.features.system.saved_cases import show_saved_cases
from dashboard.features.upload.page import show_upload_panel
from dashboard.samples import units_template
from dashboard.session.draft import Draft
from dashboard.session.state import Session, current_session
from dashboard.text import escape_markdown, list_first_few
from dashboard.widgets import schedule_editors
from dashboard.widgets.bound import bind, bound_tabs, store_choice, stored_choice
from dashboard.widgets.case_picker import (
    ask_coefficient_order,
    case_selector,
    demand_input,
    share_button,
)
from dashboard.widgets.chart import chart
from dashboard.widgets.unit_charts import choose_units, unit_chart
from edcore.case import Case, typical_loss
from edcore.errors import CaseProblem
from edcore.formats import case_file, table_file


class _Section(NamedTuple):
    title: str
    show_editor: Callable[[], None]


_SECTIONS = {
    "units": _Section("Units", editors.edit_units),
    "ramps": _Section("Ramp limits", editors.edit_ramp_limits),
    "zones": _Section("Prohibited zones", editors.edit_zones),
    "fuels": _Section("Fuels", editors.edit_fuels),
    "losses": _Section("B matrix", editors.edit_losses),
    "day": _Section("Day, emissions", schedule_editors.show),
    "case": _Section("About", editors.edit_details),
}
# The switches share a row with the tabs, so their labels are short.
_SWITCH_LABELS = {"ripples": "Valve points", "zones": "Zones", "ramps": "Ramps", "losses": "Losses"}
_MAX_MESSAGES = 4


def show() -> None:
    """Draw the toolbar, the tabs and the chosen tab."""
    session = current_session()
    session.last_valid_case = session.draft.parsed.preview or session.last_valid_case
    toolbar = st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall")
    tab_bar = st.container(
        horizontal=True,
        vertical_alignment="center",
        horizontal_alignment="distribute",
        gap="xxsmall",
    )
    with tab_bar:
        titles = {name: section.title for name, section in _SECTIONS.items()}
        titles["fit"] = "Curve fit"
        titles["import"] = ":material/upload: Upload or paste"
        section = bound_tabs("Section", "system.section", titles, wrap=True)
    if section == "import":
        show_upload_panel()
    elif section == "fit":
        show_curve_fit()
    else:
        _show_section(session, section)
    with tab_bar:
        _show_switches(session)
    with toolbar:
        _show_toolbar(session, is_importing=section == "import")


def _show_section(session: Session, section: str) -> None:
    """Draw a section's table beside its chart.

    The chart is sent first, since it is what the user waits for after an edit.
    """
    table_column, chart_column = st.columns([74, 26], gap="xsmall")
    part = stored_choice("system.day", schedule_editors.PARTS) if section == "day" else section
    with chart_column, st.container(gap="xsmall"):
        with st.container(gap="xsmall"):
            _show_problems(session.draft, part)
        if session.last_valid_case:
            _show_part_chart(session.last_valid_case, part)
    with table_column, st.container(gap="xsmall"):
        _SECTIONS[section].show_editor()


def _show_toolbar(session: Session, *, is_importing: bool) -> None:
    def start_new_case() -> None:
        session.create_case()
        store_choice("system.section", "units")

    with st.container(width=350):
        case_selector()
    if not is_importing:  # The upload tab has its own field for the demand.
        demand_input(width=120)
    st.button("New case", icon=":material/add:", on_click=start_new_case)
    show_saved_cases()
    st.space("stretch")
    st.button(
        "Undo", icon=":material/undo:", disabled=not session.undo_stack, on_click=session.undo
    )
    st.button(
        "Reset",
        help="Go back to the sample case that this case was made from.",
        disabled=not session.draft.sample
        or (session.draft.is_unedited_sample and not session.draft.disabled_features),
        on_click=lambda: session.edit(Draft.from_sample(session.draft.sample)),
    )
    with st.popover("Download", icon=":material/download:"):
        _show_downloads(session)
    share_button()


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


def _show_switches(session: Session) -> None:
    """Draw a switch for each feature that the case can be solved without."""

    def set_feature(feature: str, is_on: bool) -> None:
        off = (
            session.draft.disabled_features - {feature}
            if is_on
            else session.draft.disabled_features | {feature}
        )
        session.edit(replace(session.draft, disabled_features=off))

    with st.container(horizontal=True, width="content", gap="xxsmall"):
        for feature, name in FEATURE_NAMES.items():
            is_on = feature not in session.draft.disabled_features
            st.toggle(
                _SWITCH_LABELS[feature],
                help=f"Switch off to solve without the {name}. Their numbers are kept.",
                **bind(f"on.{feature}", is_on, partial(set_feature, feature)),
            )


def _show_problems(draft: Draft, open_part: str) -> None:
    """Show what is still to be filled in or else the errors, and then the warnings."""
    parsed = draft.parsed
    ask_coefficient_order()
    if parsed.unfinished:
        st.info(
            f"Still to fill in: {escape_markdown(list_first_few(parsed.unfinished, 6, 'unit'))}."
        )
    elif parsed.problems:
        st.error(_format_problems(parsed.problems, open_part))
    if parsed.warnings:
        st.warning(_format_problems(parsed.warnings, open_part))
    if parsed.preview is None and current_session().last_valid_case:
        st.caption("The chart shows the last valid version of the case.")


def _format_problems(problems: Sequence[CaseProblem], open_part: str) -> str:
    """Format the first few errors or warnings as Markdown.

    Those about the open part come first. The others name the tab where they can be corrected.
    """
    open_part_first = sorted(problems, key=lambda problem: problem.part != open_part)
    lines = []
    for part, message in open_part_first[:_MAX_MESSAGES]:
        line = escape_markdown(message)
        if part not in (open_part, "case"):
            section = _SECTIONS.get(part, _SECTIONS["day"])
            line += f" *(See {section.title}.)*"
        lines.append(line)
    if len(problems) > _MAX_MESSAGES:
        lines.append(f"…and {len(problems) - _MAX_MESSAGES:,} more.")
    return "\n\n".join(lines)


def _show_part_chart(case: Case, part: str) -> None:
    """Draw the chart that goes with the part of the case that is being edited."""
    if part == "emissions":
        description = "Each unit's emission against its output"
        chart("emissions", lambda: emission_curves(case), 470, description)
    elif part in schedule_editors.PARTS:
        if case.demands != (case.demand,):
            chart("profile", lambda: profile_chart(case), 380, "The demand in each hour")
        st.page_link(navigation.page("day"), label="Schedule it on the Day page")
    elif part != "losses":
        unit_chart(case, choose_units(case, "system.units"), 470, columns=2)
    elif case.losses is None:
        st.info("There are no losses. Type a coefficient, or upload a matrix, to add them.")
    else:
        loss, share = typical_loss(case)
        st.markdown(
            f"Loss with all units evenly loaded: **{case.scale.format_power(loss)} MW**, or "
            f"**{share:.2%}** of "
            "demand",
            help="With the demand spread evenly over the units' ranges. 1% to 10% is usual.",
        )
        chart(
            "matrix", partial(loss_matrix_chart, case, case.losses), 400, "Heat map of the B matrix"
        )
