"""Upload or paste, see how it was read, correct that, and only then apply it."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import PurePath
from typing import Any

import streamlit as st

from dashboard.visitor.state import Visitor, visitor
from dashboard.widgets.bound import bind, remember
from dashboard.widgets.unit_charts import unit_chart
from dashboard.words import literal
from edcore.case import Case
from edcore.errors import QuestionError
from edcore.files.parts import Answers
from edcore.files.reading import Reading, read
from edcore.files.table_reader.roles import ROLES
from edcore.report.formula import formula
from edcore.text import count

_SLOTS = {
    "units": (
        "Units or whole case",
        "CSV, text, XLSX, MATPOWER, PyPSA, a case file or a saved run",
    ),
    "losses": ("Loss matrix", "B, with B0 and B00 if you have them"),
    "zones": ("Zones", "Columns: unit, from, to"),
    "fuels": ("Fuel segments", "Columns: unit, fuel, pmin, pmax, a, b, c"),
}
_HINTS = {
    "columns": "Choose what each column is.",
    "quadratic": "Choose one.",
    "demand": "Type the demand to meet.",
    "base_mva": "Type the per-unit base.",
    "table": "Choose one.",
}


@dataclass
class _Import:
    """Kept while the visitor looks at something else."""

    files: dict[str, tuple[str, bytes]] = field(default_factory=dict)
    pasted: dict[str, str] = field(default_factory=dict)
    answers: dict[str, Any] = field(default_factory=dict)
    last: tuple[object, Reading] | None = None

    def content(self, slot: str) -> bytes | None:
        text = self.pasted.get(slot, "")
        return (
            self.files[slot][1]
            if slot in self.files
            else text.encode(errors="replace")
            if text.strip()
            else None
        )

    def give(self, slot: str, file: Any = None, text: str = "") -> None:
        """The latest of a file and pasted text counts. New units make old answers void."""
        self.files.pop(slot, None)
        self.pasted[slot] = text
        if file is not None:
            self.files[slot] = file.name, file.getvalue()
        if slot == "units":
            self.answers.clear()

    def answer(self, name: str, value: object) -> None:
        if name == "table":
            self.answers.pop("columns", None)
            self.answers.pop("quadratic", None)
        self.answers[name] = None if (name, value) == ("base_mva", 0) else value


def importer() -> None:
    me = visitor()
    job: _Import = me.scratch.setdefault("import", _Import())
    inputs, preview = st.columns([52, 48], gap="medium")
    with inputs, st.container(gap="xsmall"):
        _sources(job)
        reading = _read(me, job)
        if reading:
            _questions(job, reading)
    with preview, st.container(gap="xsmall"):
        if reading:
            _preview(me, reading)
        else:
            st.info(
                "You will see how your table was read, and can correct that, before anything "
                "changes. A loss matrix, zones or fuels on their own are added to the present case."
            )


def _sources(job: _Import) -> None:
    def uploaded(slot: str) -> None:
        job.give(slot, file=st.session_state[f"upload.{slot}"])

    titles = [title for title, _ in _SLOTS.values()]
    for tab, (slot, (title, hint)) in zip(st.tabs(titles), _SLOTS.items(), strict=True):
        with tab, st.container(gap="xsmall"):
            st.file_uploader(hint, key=f"upload.{slot}", on_change=uploaded, args=(slot,))
            if slot in job.files:
                if st.session_state[f"upload.{slot}"] is None:
                    st.button(
                        literal(f"Discard {job.files[slot][0]}"),
                        key=f"discard.{slot}",
                        on_click=job.give,
                        args=(slot,),
                    )
                continue
            st.text_area(
                f"Paste: {title.lower()}",
                placeholder=(
                    "Or paste here, from a spreadsheet, a paper or a web page, and press Ctrl+Enter"
                ),
                label_visibility="collapsed",
                height=100,
                **bind(f"paste.{slot}", job.pasted.get(slot, ""), partial(job.give, slot, None)),
            )


def _read(me: Visitor, job: _Import) -> Reading | None:
    contents = {slot: job.content(slot) for slot in _SLOTS}
    if all(content is None for content in contents.values()):
        return None
    source: bytes | Case | None = contents.pop("units")
    if source is None:
        source = (replace(me.draft, off=frozenset()) if me.draft.off else me.draft).parsed.system
    if source is None:
        st.error("The present case has problems, so nothing can be added to it yet.")
        return None
    answers = Answers(**contents, **job.answers)  # type: ignore[arg-type]
    if job.last is None or job.last[0] != (source, answers):
        name = PurePath(job.files["units"][0]).stem if "units" in job.files else "Pasted table"
        job.last = (source, answers), read(source, answers, name)
    return job.last[1]


def _questions(job: _Import, reading: Reading) -> None:
    parts, error = reading.parts, reading.error

    def asked(name: str, among: Iterable[object] | None = None) -> dict[str, Any]:
        return bind(f"import.{name}", job.answers.get(name), partial(job.answer, name), among)

    with st.container(horizontal=True, gap="small"):
        known = "needed" if parts.demand is None else f"{parts.demand:g}"
        number = partial(st.number_input, format="%g", step=10.0, width=170)
        number("Demand to meet (MW)", placeholder=known, **asked("demand"))
        if job.content("losses") or parts.loss_grid or "base_mva" in job.answers:
            meaning = (
                "Give it if the loss coefficients are in per unit. 100 is usual; 0 means none."
            )
            number("Per-unit base (MVA)", placeholder="none", help=meaning, **asked("base_mva"))
        if len(parts.tables) > 1:
            tables = dict(enumerate(parts.tables, 1))
            st.selectbox("Table", tables, format_func=tables.__getitem__, **asked("table", tables))
    if isinstance(error, QuestionError) and error.choices and not job.answers.get("quadratic"):
        st.radio(
            "The quadratic coefficient is",
            error.choices,
            format_func=literal,
            horizontal=True,
            **asked("quadratic", error.choices),
        )
    roles = [column.role for column in parts.columns]

    def reassign(k: int, role: str) -> None:
        # Giving a column another's role swaps the two, as when a and c are the wrong way round.
        swap = role != "-" and not role.startswith("zone")
        job.answer(
            "columns",
            [
                role if j == k else roles[k] if swap and own == role else own
                for j, own in enumerate(roles)
            ],
        )

    with st.container(horizontal=True, gap="xsmall"):
        for k, column in enumerate(parts.columns):
            st.selectbox(
                literal(f"{column.heading[:16]}: {column.examples[0][:10]}"),
                ROLES,
                format_func=ROLES.__getitem__,
                width=184,
                **bind(f"import.column.{k}", column.role, partial(reassign, k), ROLES),
            )
    if (
        isinstance(error, QuestionError)
        and error.option == "columns"
        and "columns" not in job.answers
    ):
        st.button("These columns are right", on_click=job.answer, args=("columns", roles))


def _preview(me: Visitor, reading: Reading) -> None:
    error, case = reading.error, reading.preview
    if isinstance(error, QuestionError):
        st.warning(literal(f"{error.question} {_HINTS[error.option]}"))
    elif error:
        st.error(literal(str(error)))
    st.button(
        "Use this case", type="primary", disabled=bool(error), on_click=_apply, args=(me, reading)
    )
    if case:
        first = case.units[0]
        st.markdown(
            f"**{count(len(case.units), 'unit')}.** "
            f"{literal(f'{first.name} costs {formula(case, first)}.')}"
        )
    if reading.notes:
        st.caption("\n".join(f"- {literal(note)}" for note in reading.notes[:12]))
    if case:
        unit_chart(case, 0, 230, columns=3)


def _apply(me: Visitor, reading: Reading) -> None:
    me.open_case(reading.case())
    if saved := reading.parts.run:
        me.adopt(saved.setup)
        me.runs.open(saved)
        st.toast("The saved run and its settings are on the Solve page.")
    del me.scratch["import"]
    remember("system.section", "units")
