"""System: the units, zones, fuels and losses, edited beside their curves."""

from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard import navigation
from dashboard.analysis.constraint_costs import FEATURES
from dashboard.analysis.day.loads import Load
from dashboard.charts.day import day_chart
from dashboard.charts.emissions import emission_curves
from dashboard.charts.loss_matrix import loss_matrix
from dashboard.samples import template
from dashboard.visitor.draft import Draft
from dashboard.visitor.state import Visitor, visitor
from dashboard.widgets import day_editors, editors
from dashboard.widgets.bound import bind, chosen, remember, tabs
from dashboard.widgets.case_picker import demand_input, order_query, share_button, system_picker
from dashboard.widgets.chart import chart
from dashboard.widgets.curve_fit import curve_fit
from dashboard.widgets.importer import importer
from dashboard.widgets.own_cases import own_cases
from dashboard.widgets.unit_charts import choose_units, unit_chart
from dashboard.words import a_few, literal
from edcore.case import Case
from edcore.case.plausibility import typical_loss
from edcore.files import case_file, export

_SECTIONS = {
    "units": ("Units", editors.units),
    "ramps": ("Ramps", editors.ramps),
    "zones": ("Zones", editors.zones),
    "fuels": ("Fuels", editors.fuels),
    "losses": ("Losses", editors.losses),
    "day": ("Day, emissions", day_editors.show),
    "case": ("About", editors.about),
}


def show() -> None:
    me = visitor()
    me.drawable = me.draft.parsed.system or me.drawable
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
        _editor(me, section)
    with bar:
        _switches(me)
    with toolbar:
        _toolbar(me, importing=section == "import")


def _editor(me: Visitor, section: str) -> None:
    """The chart is sent before all else, since it is what an edit is waiting for."""
    table, side = st.columns([71, 29], gap="xsmall")
    part = chosen("system.day", day_editors.PARTS) if section == "day" else section
    with side, st.container(gap="xsmall"):
        with st.container(gap="xsmall"):
            _problems(me.draft, part)
        if me.drawable:
            _picture(me.drawable, part)
    with table, st.container(gap="xsmall"):
        _SECTIONS[section][1]()


def _toolbar(me: Visitor, *, importing: bool) -> None:
    def start() -> None:
        me.start_a_case()
        remember("system.section", "units")

    with st.container(width=350):
        system_picker()
    if not importing:  # The import has a demand of its own.
        demand_input(width=120)
    st.button("New case", icon=":material/add:", on_click=start)
    own_cases()
    st.space("stretch")
    st.button("Undo", icon=":material/undo:", disabled=not me.undoable, on_click=me.undo)
    st.button(
        "Reset",
        help="Back to the sample that this case began as.",
        disabled=not me.draft.sample or (me.draft.is_a_sample and not me.draft.off),
        on_click=lambda: me.edit(Draft.of_sample(me.draft.sample)),
    )
    with st.popover("Download", icon=":material/download:"):
        _downloads(me)
    share_button()


def _downloads(me: Visitor) -> None:
    parsed = me.draft.parsed
    # A case whose demand cannot be met is still worth keeping; one with no demand typed is not.
    case = parsed.system if parsed.system and (parsed.system.demand or parsed.case) else None
    download = partial(st.download_button, on_click="ignore", width="stretch")
    if case:
        download("Case file (JSON)", lambda: case_file.dumps(case), "case.json")
        download("Unit table (CSV)", lambda: export.case_csv(case), "case.csv")
        download("Workbook (XLSX)", lambda: export.case_workbook(case), "case.xlsx")
        if me.draft.off:
            st.caption("What is switched off is left out of these files.")
    else:
        st.caption("The case can be downloaded once its problems are put right.")
    download("Template to fill in (CSV)", template, "template.csv")


def _switches(me: Visitor) -> None:
    def turn(feature: str, on: bool) -> None:
        off = me.draft.off - {feature} if on else me.draft.off | {feature}
        me.edit(replace(me.draft, off=off))

    with st.container(horizontal=True, width="content", gap="xxsmall"):
        for feature in FEATURES:
            st.toggle(
                feature.capitalize(),
                help=f"Switch off to solve without the {feature}. Their numbers are kept.",
                **bind(f"on.{feature}", feature not in me.draft.off, partial(turn, feature)),
            )


def _problems(draft: Draft, section: str) -> None:
    parsed = draft.parsed
    order_query()
    if parsed.unfinished:
        st.info(f"Still to fill in: {literal(a_few(parsed.unfinished, 6, 'unit'))}.")
    errors = () if parsed.unfinished else parsed.problems
    for found, alert in ((errors, st.error), (parsed.doubts, st.warning)):
        here_first = sorted(found, key=lambda problem: problem.part != section)
        lines = [
            literal(message) + ("" if part in (section, "case") else f" *(See {_where(part)}.)*")
            for part, message in here_first[:4]
        ]
        if found:
            alert("\n\n".join(lines + [f"…and {len(found) - 4:,} more."] * (len(found) > 4)))
    if parsed.system is None and visitor().drawable:
        st.caption("The chart shows the case as it last was when valid.")


def _where(part: str) -> str:
    return _SECTIONS[part if part in _SECTIONS else "day"][0]


def _picture(case: Case, section: str) -> None:
    if section == "emissions":
        about = "Each unit's emission against its output"
        chart("emissions", lambda: emission_curves(case), 470, about)
    elif section in day_editors.PARTS:
        if case.demands != (case.demand,):
            chart("profile", lambda: day_chart(Load.of(case)), 380, "The demand in each hour")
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
