"""Choosing the case and its demand, showing its errors, and sharing the page as a link."""

from dataclasses import replace
from html import escape

import streamlit as st

from dashboard.samples import sample_label, samples_by_group
from dashboard.session import links
from dashboard.session.draft import Draft
from dashboard.session.state import Session, current_session
from dashboard.text import escape_markdown
from dashboard.widgets.bound import bind, store_choice
from dashboard.widgets.component import Component
from dashboard.widgets.layout import is_projector_on
from edcore.case import Case
from edcore.formats import case_file
from edcore.run import Setup
from edcore.text import count, join_words

_DISMISSED_SWAP_WARNING = "case.as_typed"
"""The key of the stored choice that holds the warning to which the user said "They are right"."""
_SUGGESTED_CASE = Component("suggested_case")


def case_selector(*, show_label: bool = True) -> None:
    """Show the Case list: the user's cases, and then the sample cases in their groups."""
    session = current_session()
    drafts = _drafts_by_label(session)
    groups = samples_by_group()
    samples = {sample_label(name): name for names in groups.values() for name in names}
    options = [*drafts, *samples]
    current = next((label for label, draft in drafts.items() if draft is session.draft), None)

    def open_case(label: str) -> None:
        session.open_draft(drafts.get(label) or Draft.from_sample(samples[label]))

    st.selectbox(
        "Case",
        options,
        help=escape_markdown(_picker_help(session.draft.parsed.preview)),
        label_visibility="visible" if show_label else "collapsed",
        **bind("case", current or sample_label(session.draft.sample), open_case, options),
    )
    sizes = {"My cases": len(drafts)} | {title: len(names) for title, names in groups.items()}
    st.html(f"<style>{_group_styles(sizes)}</style>")
    if is_projector_on():  # The list may be folded away, so projector.css puts this in the header.
        st.html(f'<p class="edlab-case-name">{escape(session.draft.name)}</p>')


def _group_styles(sizes: dict[str, int]) -> str:
    """Return the CSS that gives each option its group's title, since a selectbox has no groups.

    `sizes` has the number of options in each group, in order. page.css shows the titles.
    """
    option = '[role="listbox"][aria-label="Case"] [data-key="{}"]'.format
    rules, start = [], 0
    for title, size in sizes.items():
        if size:
            members = ", ".join(map(option, range(start, start + size)))
            rules.append(f'{members} {{ --group: "{title}"; }}')
            rules.append(f"{option(start)} {{ --group-rule: 1px; }}")
        start += size
    return " ".join(rules)


def watch_suggested_case() -> None:
    """Let the user choose the suggested case in the Case list, which reports only a change."""
    session = current_session()
    if not session.is_case_chosen:
        _SUGGESTED_CASE("suggested-case", {}, lambda _: session.choose_open_case())


def _drafts_by_label(session: Session) -> dict[str, Draft]:
    """Return the user's cases, each under a different label."""
    drafts = list(session.saved_cases)
    if not session.draft.is_unedited_sample or session.draft.disabled_features:
        drafts.insert(0, session.draft)
    by_label: dict[str, Draft] = {}
    for draft in drafts:
        prefix = "Deleted" if draft is session.deleted_elsewhere else "Mine"
        label = f"{prefix}: {draft.name} · {summarise_draft(draft)}"
        if label in by_label:
            label = f"{label} ({len(by_label) + 1})"
        by_label[label] = draft
    return by_label


def _picker_help(case: Case | None) -> str:
    """Return the case's description and source, or a general sentence if it has neither."""
    sentences = []
    if case and case.description:
        sentences.append(case.description)
    if case and case.source:
        sentences.append(f"Data: {case.source}.")
    return " ".join(sentences) or "Choose a sample case, or one that you made on the System page."


def summarise_draft(draft: Draft) -> str:
    """Give a case's size and demand, which tell it from another of the same name."""
    units = count(len(draft.unit_labels), "unit")
    demand = draft.fields["demand"].strip()[:12]
    return f"{units}, {demand} MW" if demand else units


def field_input(
    label: str, name: str, help_text: str | None = None, width: int | None = None
) -> None:
    """Show a text box for one field of the open case, such as its demand."""
    session = current_session()
    st.text_input(
        label,
        help=help_text,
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
    """Show the Case list, the demand and Share, which head a page's column of controls."""
    case_selector()
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        demand_input()
        share_button(setup)


def share_button(setup: Setup | None = None, *, with_case: bool = True) -> None:
    """Show Share, which gives a link to the page with its case, setup and choices."""
    popover = st.popover("Share", icon=":material/link:", key="share", on_change="rerun")
    if not popover.open:
        return
    session = current_session()
    case = None
    if with_case:
        case = session.draft.parsed.schedule_case if session.page == "day" else session.case
    choices = {
        name: value
        for name, value in session.choices.items()
        if name.startswith(f"{session.page}.")
    }
    url = links.make_url(st.context.url or "", links.Link(case, setup, choices))
    with popover:
        if with_case and case is None:
            st.write("A link needs a valid case. Correct its errors first.")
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


def case_or_show_errors(*, emissions: bool = False) -> Case | None:
    """Return the open case for a dispatch of one hour, or show its errors and return None.

    A caption lists the data that such a dispatch ignores. Set `emissions` if the page uses the
    emission curves.
    """
    case = current_session().case
    show_problems(case)
    if case:
        ignored = (_without_emissions(case) if emissions else case).schedule_features
        if ignored:
            st.caption(
                "This is one hour with every unit on. Only the Day page uses "
                f"{join_words(ignored)}."
            )
    return case


def _without_emissions(case: Case) -> Case:
    return replace(case, units=tuple(replace(unit, emission=None) for unit in case.units))


def show_problems(case: Case | None) -> None:
    """Show the open case's errors if `case` is None, and any question about its coefficients."""
    parsed = current_session().draft.parsed
    if case is None:
        message = "\n".join(
            f"- {escape_markdown(problem.message)}" for problem in parsed.problems[:5]
        )
        if not parsed.preview:
            message += "\n\nCorrect this on the System page."
        st.error(message, title="This case cannot be solved yet")
    ask_coefficient_order()


def ask_coefficient_order() -> None:
    """Ask whether the coefficients a and c were swapped, if they seem to be.

    Every page that uses the case asks until the user answers, because all its results would be
    badly wrong.
    """
    session = current_session()
    question = session.draft.parsed.swap_warning
    if question and question != session.choices.get(_DISMISSED_SWAP_WARNING):
        with st.container(gap="xxsmall"):
            st.warning(escape_markdown(question))
            with st.container(horizontal=True, gap="xsmall"):
                st.button(
                    "Swap them",
                    type="primary",
                    on_click=lambda: session.edit(session.draft.with_swap_corrected()),
                )
                st.button(
                    "They are right",
                    on_click=store_choice,
                    args=(_DISMISSED_SWAP_WARNING, question),
                )


def show_case_warnings() -> None:
    """Show the first few warnings about implausible values in the open case."""
    for warning in current_session().draft.parsed.warnings[:3]:
        st.warning(escape_markdown(warning.message))
