"""What a dispatch amounts to."""

from collections.abc import Callable, Mapping, Sequence

import streamlit as st

from dashboard.session.state import current_session
from dashboard.text import balance, escape_markdown, hourly
from edcore.case import Audit, Case
from edcore.method import Result
from edcore.report import describe_gap, is_at_optimum, is_figures


def headline(case: Case, audit: Audit, proof: Result | None, rounding: float = 0.0) -> str:
    """Markdown for the cost and its standing against the optimum."""
    cost = escape_markdown(hourly(audit.cost, case))
    if not audit.feasible:
        return f"**{cost}** · :red[**infeasible**, so it cannot be ranked against the optimum]"
    if proof is None:
        state = "is not known" if current_session().resources.failures else "is still being proven"
        return f"**{cost}** · feasible; the optimum {state}"
    standing = escape_markdown(describe_gap(audit, proof, case.currency, rounding))
    return f"**{cost}** · " + (
        f":green[{standing}]" if is_at_optimum(audit, proof, rounding) else standing
    )


def balance_line(audit: Audit, decimals: int = 2) -> str:
    scale = audit.scale
    return f"Loss {scale.power(audit.loss, decimals)} MW · {balance(audit.mismatch, scale)}"


def show_violations(audit: Audit) -> None:
    if audit.violations:
        more = [f"…and {len(audit.violations) - 6} more, marked in the table."] * (
            len(audit.violations) > 6
        )
        st.error("  \n".join(map(escape_markdown, [*audit.violations[:6], *more])))


def text_table(
    rows: Sequence[Sequence[str]], height: int | None = None, last_width: int | None = None
) -> None:
    """A heading and rows of text, which is never read as Markdown."""
    heading, *body = rows
    data = {name: [row[k] for row in body] for k, name in enumerate(heading)}
    right = st.column_config.TextColumn(alignment="right")
    looks = {name: right for name in heading[1:] if is_figures(data[name])}
    if last_width:
        looks[heading[-1]] = st.column_config.TextColumn(width=last_width)
    st.dataframe(
        data,
        hide_index=True,
        row_height=30,
        height=height or "auto",
        column_config=looks,
    )


def downloads(files: Mapping[str, tuple[str, Callable[[], str | bytes]]]) -> None:
    """A button for each label. A file is made only when it is asked for."""
    with st.container(horizontal=True, gap="xsmall"):
        for label, (name, make) in files.items():
            st.download_button(label, make, name, icon=":material/download:", on_click="ignore")
