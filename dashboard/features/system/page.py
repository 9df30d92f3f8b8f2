"""System: the units, zones, fuels and losses, edited beside their curves."""

from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard import navigation
from dashboard.analysis.constraint_costs import FEATURES
from dashboard.charts.emissions import emission_curves
from dashboard.charts.profile import profile_chart
from dashboard.features.system import editors
from dashboard.features.system.curve_fit_view import curve_fit
from dashboard.features.system.loss_matrix_chart import loss_matrix
from dashboard.features.system.saved_cases import own_cases
from dashboard.features.upload.page import importer
from dashboard.samples import template
from dashboard.session.draft import Draft
from dashboard.session.state import Session, current_session
from dashboard.text import a_few, escape_markdown
from dashboard.widgets import schedule_editors
from dashboard.widgets.bound import bind, chosen, remember, tabs
from dashboard.widgets.case_picker import demand_input, order_query, share_button, system_picker
from dashboard.widgets.chart import chart
from dashboard.widgets.unit_charts import choose_units, unit_chart
from edcore.case import Case, typical_loss
from edcore.formats import case_file, table_file

_SECTIONS = {
    "units": ("Units", editors.units),
    "ramps": ("Ramps", editors.ramps),
    "zones": ("Zones", editors.zones),
    "fuels": ("Fuels", editors.fuels),
    "losses": ("Losses", editors.losses),
    "day": ("Day, emissions", schedule_editors.show),
    "case": ("About", editors.about),
}


def show() -> None:
    session = current_session()
    session.drawable = session.draft.parsed.system or session.drawable
    toolbar = st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall")
    bar = st.container(
        horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"
    )
    with bar:
        titles = {name: title for name, (title, _) in _SECTIONS.items()}
        titles["fit"] = "Fit a curve"
        titles["import"] = ":material/upload: Upload or paste"
        section = tabs("Section", "system.section", titles, wrap=True)
    if section == "import":
        importer()
    elif section == "fit":
        curve_fit()
    else:
        _editor(session, section)
    with bar:
        _switches(session)
    with toolbar:
        _toolbar(session, importing=section == "import")


def _editor(session: Session, section: str) -> None:
    """The chart is sent before all else, since it is what an edit is waiting for."""
    table, side = st.columns([71, 29], gap="xsmall")
    part = chosen("system.day", schedule_editors.PARTS) if section == "day" else section
    with side, st.container(gap="xsmall"):
        with st.container(gap="xsmall"):
            _problems(session.draft, part)
        if session.drawable:
            _picture(session.drawable, part)
    with table, st.container(gap="xsmall"):
        _SECTIONS[section][1]()


def _toolbar(session: Session, *, importing: bool) -> None:
    def start() -> None:
        session.start_a_case()
        remember("system.section", "units")

    with st.container(width=350):
        system_picker()
    if not importing:  # The import has a demand of its own.
        demand_input(width=120)
    st.button("New case", icon=":material/add:", on_click=start)
    own_cases()
    st.space("stretch")
    st.button("Undo", icon=":material/undo:", disabled=not session.undoable, on_click=session.undo)
    st.button(
        "Reset",
        help="Back to the sample that this case began as.",
        disabled=not session.draft.sample or (session.draft.is_a_sample and not session.draft.off),
        on_click=lambda: session.edit(Draft.of_sample(session.draft.sample)),
    )
    with st.popover("Download", icon=":material/download:"):
        _downloads(session)
    share_button()


def _downloads(session: Session) -> None:
    parsed = session.draft.parsed
    # A case whose demand cannot be met is still worth keeping; one with no demand typed is not.
    case = parsed.system if parsed.system and (parsed.system.demand or parsed.case) else None
    download = partial(st.download_button, on_click="ignore", width="stretch")
    if case:
        download("Case file (JSON)", lambda: case_file.dumps(case), "case.json")
        download("Unit table (CSV)", lambda: table_file.case_csv(case), "case.csv")
        download("Workbook (XLSX)", lambda: table_file.case_workbook(case), "case.xlsx")
        if session.draft.off:
            st.caption("What is switched off is left out of these files.")
    else:
        st.caption("The case can be downloaded once its problems are put right.")
    download("Template to fill in (CSV)", template, "template.csv")


def _switches(session: Session) -> None:
    def turn(feature: str, on: bool) -> None:
        off = session.draft.off - {feature} if on else session.draft.off | {feature}
        session.edit(replace(session.draft, off=off))

    with st.container(horizontal=True, width="content", gap="xxsmall"):
        for feature in FEATURES:
            st.toggle(
                feature.capitalize(),
                help=f"Switch off to solve without the {feature}. Their numbers are kept.",
                **bind(f"on.{feature}", feature not in session.draft.off, partial(turn, feature)),
            )


def _problems(draft: Draft, section: str) -> None:
    parsed = draft.parsed
    order_query()
    if parsed.unfinished:
        st.info(f"Still to fill in: {escape_markdown(a_few(parsed.unfinished, 6, 'unit'))}.")
    errors = () if parsed.unfinished else parsed.problems
    for found, alert in ((errors, st.error), (parsed.doubts, st.warning)):
        here_first = sorted(found, key=lambda problem: problem.part != section)
        lines = [
            escape_markdown(message)
            + ("" if part in (section, "case") else f" *(See {_where(part)}.)*")
            for part, message in here_first[:4]
        ]
        if found:
            alert("\n\n".join(lines + [f"…and {len(found) - 4:,} more."] * (len(found) > 4)))
    if parsed.system is None and current_session().drawable:
        st.caption("The chart shows the case as it last was when valid.")


def _where(part: str) -> str:
    return _SECTIONS[part if part in _SECTIONS else "day"][0]


def _picture(case: Case, section: str) -> None:
    if section == "emissions":
        about = "Each unit's emission against its output"
        chart("emissions", lambda: emission_curves(case), 470, about)
    elif section in schedule_editors.PARTS:
        if case.demands != (case.demand,):
            chart("profile", lambda: profile_chart(case), 380, "The demand in each hour")
        st.page_link(navigation.page("day"), label="Schedule it on the Day page")
    elif section != "losses":
        unit_chart(case, choose_units(case, "system.units"), 470, columns=2)
    elif case.losses is None:
        st.info("There are no losses. Type a coefficient, or upload a matrix, to add them.")
    else:
        loss, share = typical_loss(case)
        st.markdown(
            f"Loss at even loading: **{case.scale.power(loss)} MW**, or **{share:.2%}** of demand",
            help="With the demand spread evenly over the units' ranges. 1% to 10% is usual.",
        )
        chart("matrix", partial(loss_matrix, case, case.losses), 400, "Heat map of the loss matrix")
