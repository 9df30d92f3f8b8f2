"""What a dispatch amounts to, and waiting for the proof that it is measured against."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

import streamlit as st

from dashboard.server import background
from dashboard.server.workers import POOL, Batch, Work
from dashboard.visitor.state import visitor
from dashboard.words import balance, hourly, literal
from edcore.case import Case
from edcore.case.audit import Audit
from edcore.method.result import Result
from edcore.report import gap
from edcore.report.dispatch_rows import is_figures

T = TypeVar("T")


def follow(batch: Batch[T], what: str = "") -> Batch[T]:
    """Until it ends, its progress in `what` is shown; the page is then redrawn."""
    done, total = len(batch.results), len(batch.calls)
    if batch.error:
        show_failure(batch, lambda: POOL.submit(batch))
    elif done < total:
        visitor().desk.expect(batch, progress=total > 1)
        if what:
            text = f"Worked out {done:,} of {total:,} {what}" if total > 1 else "Working…"
            st.progress(done / total, text)
    return batch


def show_failure(work: Work[Any], retry: Callable[[], None]) -> None:
    """Say why some work failed, once on the page, with a button to try it again."""
    shown = visitor().desk.failures
    if work.id not in shown:
        shown.add(work.id)
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            st.error(literal(work.error))
            st.button("Try again", key=f"retry-{work.id}", on_click=retry)


def while_waiting(text: str) -> str:
    """Give the words for what is still being worked out, unless that work has failed."""
    return "Stopped" if visitor().desk.failures else text


def awaited(function: Callable[..., T], *arguments: Any) -> T | None:
    """The answer if it is ready. If it is not, the page is redrawn when it is."""
    return follow(background.computed(function, [arguments]), "answers").results.get(0)


def awaited_proof(case: Case) -> Result | None:
    """Likewise, but without a word, because a page does not wait for its proof.

    Call it before drawing with the proof, or one that arrives in between is never shown.
    """
    with st.bottom:
        return follow(background.proving(case)).results.get(0)


def headline(case: Case, audit: Audit, proof: Result | None, rounding: float = 0.0) -> str:
    """Markdown for the cost and its standing against the optimum."""
    cost = literal(hourly(audit.cost, case))
    if not audit.feasible:
        return f"**{cost}** · :red[**infeasible**, so it cannot be ranked against the optimum]"
    if proof is None:
        state = "is not known" if visitor().desk.failures else "is still being proven"
        return f"**{cost}** · feasible; the optimum {state}"
    standing = literal(gap.describe(audit, proof, case.currency, rounding))
    return f"**{cost}** · " + (f":green[{standing}]" if standing.startswith("at the") else standing)


def balance_line(audit: Audit, decimals: int = 2) -> str:
    scale = audit.scale
    return f"Loss {scale.power(audit.loss, decimals)} MW · {balance(audit.mismatch, scale)}"


def show_violations(audit: Audit) -> None:
    if audit.violations:
        more = [f"…and {len(audit.violations) - 6} more, marked in the table."] * (
            len(audit.violations) > 6
        )
        st.error("  \n".join(map(literal, [*audit.violations[:6], *more])))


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
