"""The Algorithm list, with the algorithms in groups under headings."""

import streamlit as st

from dashboard.labels import TITLES, algorithm_groups
from dashboard.session.state import Session
from dashboard.widgets.bound import bind

_LIST = '[role="listbox"][aria-label="Algorithm"]'


def algorithm_selector(session: Session) -> None:
    """Show the list. Choosing an algorithm runs it."""

    def choose_algorithm(algorithm: str) -> None:
        session.algorithm = algorithm
        session.start_run()

    groups = algorithm_groups()
    algorithms = [name for names in groups.values() for name in names]
    st.html(f"<style>{_heading_styles(groups, algorithms)}</style>")
    st.selectbox(
        "Algorithm",
        algorithms,
        format_func=TITLES.__getitem__,
        filter_mode="contains",  # It keeps the order, so "PSO" finds PSO before its variants.
        **bind("algorithm", session.algorithm, choose_algorithm, algorithms),
    )


def _heading_styles(groups: dict[str, list[str]], algorithms: list[str]) -> str:
    """Return CSS that puts each group's heading above the first of its options that is listed.

    Streamlit's list has no groups, and a group's name in every label would not fit. An option's
    `data-key` is its index. Streamlit gives the rows of a list of more than 25 a wrapper and a
    fixed height, so such a list gets no headings.
    """
    rules = [
        f"{_LIST} > [data-key] {{ position: relative; }}",
        f"{_LIST} > [data-key]::before {{ position: absolute; bottom: 100%; left: 0.4rem;"
        " font-size: 0.8rem; font-weight: 700; pointer-events: none; }",
    ]
    for heading, names in groups.items():
        members = ", ".join(f'[data-key="{algorithms.index(name)}"]' for name in names)
        first = f"{_LIST} > :nth-child(1 of {members})"
        rules.append(f"{first} {{ margin-top: 1.5rem; }}")
        # The empty text after the slash keeps the heading out of the option's accessible name.
        rules.append(f'{first}::before {{ content: "{heading}" / ""; }}')
    return " ".join(rules)
