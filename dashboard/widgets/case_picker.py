"""Choosing the system and its demand, and sharing what is on the page."""

import streamlit as st

from dashboard.session import links
from dashboard.session.draft import Draft
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets.bound import bind, remember
from edcore.case import Case
from edcore.formats import case_file, sample, sample_names
from edcore.run import Setup
from edcore.text import count, listed


def system_picker() -> None:
    """The samples, after the visitor's own cases."""
    session = current_session()
    own = (
        session.saved_cases
        if session.draft.is_a_sample and not session.draft.off
        else [session.draft, *session.saved_cases]
    )
    drafts: dict[str, Draft] = {}
    for draft in own:
        whose = "Deleted" if draft is session.deleted_elsewhere else "Mine"
        label = f"{whose}: {draft.name} · {in_brief(draft)}"
        drafts[f"{label} ({len(drafts) + 1})" if label in drafts else label] = draft
    samples = {sample(name).name: name for name in sample_names()}
    current = next((label for label, draft in drafts.items() if draft is session.draft), None)
    system = session.draft.parsed.system
    about = (
        " ".join(filter(None, [system.description, system.source and f"Data: {system.source}."]))
        if system
        else ""
    )
    st.selectbox(
        "System",
        [*drafts, *samples],
        help=escape_markdown(about or "A sample, or a case of your own from the System page."),
        **bind(
            "system",
            current or sample(session.draft.sample).name,
            lambda label: session.open(drafts.get(label) or Draft.of_sample(samples[label])),
            [*drafts, *samples],
        ),
    )


def in_brief(draft: Draft) -> str:
    """What tells a case from another of the same name."""
    demand = draft.fields["demand"].strip()[:12]
    return count(len(draft.labels), "unit") + f", {demand} MW" * bool(demand)


def field_input(
    label: str, name: str, meaning: str | None = None, width: int | None = None
) -> None:
    """One of the case's single values, as text."""
    session = current_session()
    st.text_input(
        label,
        help=meaning,
        width=width or "stretch",
        **bind(
            f"field.{name}",
            session.draft.fields[name],
            lambda text: session.edit(session.draft.with_field(name, text)),
        ),
    )


def demand_input(width: int | None = None) -> None:
    field_input(
        "Demand (MW)", "demand", "The power that the units must deliver, after losses.", width
    )


def case_controls(setup: Setup | None = None) -> None:
    """The top of a page's column of controls."""
    system_picker()
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        demand_input()
        share_button(setup)


def share_button(setup: Setup | None = None, *, with_case: bool = True) -> None:
    popover = st.popover("Share", icon=":material/link:", key="share", on_change="rerun")
    if not popover.open:
        return
    session = current_session()
    case = (
        (session.draft.parsed.for_a_day if session.page == "day" else session.case)
        if with_case
        else None
    )
    choices = {
        name: value
        for name, value in session.choices.items()
        if name.startswith(f"{session.page}.")
    }
    url = links.address(st.context.url or "", links.Link(case, setup, choices))
    with popover:
        if with_case and case is None:
            st.write("A link needs a valid case. Put its problems right first.")
        elif url:
            st.write("This link opens the page as you have set it up.")
            st.code(url, language=None, width=420)
            if url.split("/")[2].startswith(("127.", "localhost")):
                st.caption("It works on any computer that is running Dispatch Lab at this address.")
        elif case:
            st.write("This case is too large for a link. Send the file instead.")
            st.download_button(
                "Case file", lambda: case_file.dumps(case), "case.json", on_click="ignore"
            )


def usable_case(*, emissions: bool = False) -> Case | None:
    """The case for one hour; or None, having said what is wrong with it."""
    case = current_session().case
    show_problems(case)
    if case:
        extras = [own for own in case.extras if not (emissions and "emission" in own)]
        if extras:
            st.caption(f"One hour, every unit running. Only the Day page uses {listed(extras)}.")
    return case


def show_problems(case: Case | None) -> None:
    """Why there is no case, if there is none."""
    parsed = current_session().draft.parsed
    if case is None:
        lines = "\n".join(
            f"- {escape_markdown(problem.message)}" for problem in parsed.problems[:5]
        )
        where = "" if parsed.system else "\n\nPut this right on the System page."
        st.error(f"{lines}{where}", title="This case cannot be solved yet")
    order_query()


def order_query() -> None:
    """Until it is answered, wherever the case is used: the numbers would be far out."""
    session = current_session()
    query = session.draft.parsed.query
    if query and query != session.choices.get("case.as_typed"):
        with st.container(gap="xxsmall"):
            st.warning(escape_markdown(query))
            with st.container(horizontal=True, gap="xsmall"):
                st.button(
                    "Swap them",
                    type="primary",
                    on_click=lambda: session.edit(session.draft.unswapped()),
                )
                st.button("They are right", on_click=remember, args=("case.as_typed", query))


def show_doubts() -> None:
    for doubt in current_session().draft.parsed.doubts[:3]:
        st.warning(escape_markdown(doubt.message))
