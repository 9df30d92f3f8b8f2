"""Showing results: a dispatch's cost, balance and violations, tables, and download buttons."""

from collections.abc import Callable, Mapping, Sequence

import streamlit as st

from dashboard.session.state import current_session
from dashboard.text import escape_markdown, format_hourly_cost
from edcore.case import Audit, Case
from edcore.method import Result
from edcore.report import describe_gap, is_at_optimum, is_numeric_column

_MAX_VIOLATIONS = 6


def cost_headline(case: Case, audit: Audit, proof: Result | None, rounding: float = 0.0) -> str:
    """Return Markdown that gives a dispatch's cost and its gap to the optimum."""
    cost = escape_markdown(format_hourly_cost(audit.cost, case))
    if not audit.feasible:
        return f"**{cost}** · :red[**infeasible**, so it cannot be compared with the optimum]"
    if proof is None:
        has_failed = bool(current_session().resources.shown_failures)
        state = "is not known" if has_failed else "is still being proven"
        return f"**{cost}** · feasible; the optimum {state}"
    gap = escape_markdown(describe_gap(audit, proof, case.currency, rounding))
    if is_at_optimum(audit, proof, rounding):
        gap = f":green[{gap}]"
    return f"**{cost}** · {gap}"


def show_violations(audit: Audit) -> None:
    """Show the first few constraints that a dispatch violates, if there are any."""
    lines = list(audit.violations[:_MAX_VIOLATIONS])
    if len(audit.violations) > _MAX_VIOLATIONS:
        lines.append(f"…and {len(audit.violations) - _MAX_VIOLATIONS} more, marked in the table.")
    if lines:
        st.error("  \n".join(map(escape_markdown, lines)))


def text_table(
    rows: Sequence[Sequence[str]], height: int | None = None, last_width: int | None = None
) -> None:
    """Show a table whose first row is its heading. The text is never read as Markdown."""
    heading, *body = rows
    data = {name: [row[k] for row in body] for k, name in enumerate(heading)}
    right_aligned = st.column_config.TextColumn(alignment="right")
    column_config = {name: right_aligned for name in heading[1:] if is_numeric_column(data[name])}
    longest_label = max((len(row[0]) for row in rows), default=0)
    if longest_label > 10:  # Streamlit sizes a column by its first rows, and would clip later ones.
        column_config[heading[0]] = st.column_config.TextColumn(
            width=min(7 * longest_label + 20, 300)
        )
    if last_width:
        column_config[heading[-1]] = st.column_config.TextColumn(width=last_width)
    st.dataframe(
        data,
        hide_index=True,
        row_height=30,
        height=height or "auto",
        column_config=column_config,
    )


def download_buttons(files: Mapping[str, tuple[str, Callable[[], str | bytes]]]) -> None:
    """Show a download button for each label, given a file name and a function for the contents.

    The function is called only when the button is pressed.
    """
    with st.container(horizontal=True, gap="xsmall"):
        for label, (name, make) in files.items():
            st.download_button(label, make, name, icon=":material/download:", on_click="ignore")
