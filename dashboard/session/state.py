"""What a visitor's state holds. No other module keeps anything of a visitor's between runs."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from itertools import count
from typing import Any

import streamlit as st
from streamlit.runtime import get_instance
from streamlit.runtime.scriptrunner import get_script_run_ctx

from dashboard.samples import name_of
from dashboard.server.resources import SessionResources
from dashboard.session.comparison import Comparison
from dashboard.session.draft import Draft
from dashboard.session.runs import RunRecord, Runs
from edcore.case import Case, Scale
from edcore.errors import InputError
from edcore.method import DEFAULT_ITERATIONS, Value
from edcore.run import Setup

MOST_SHELVED, _MOST_UNDONE, _MOST_DELETED = 50, 100, 200

# A first visit starts from searches that are slow enough to watch, and that differ. These are
# stored like any choice, so a link or kept work that lacks them means the usual defaults.
_FIRST_SAMPLE = "thirteen"
_FIRST_OPTIONS: dict[str, Value] = {
    "iterations": DEFAULT_ITERATIONS,
    "constraints": "repair",
    "seed": 39,
}
_FIRST_CHOICES = {
    "compare.entries": ["pso", "napso", "gsa", "de", "random"],
    "compare.shared": {"constraints": "repair"},
}
_OF_ONE_CASE = {f"day.{own}" for own in ("shape", "solar", "wind", "policy", "cap", "price", "on")}
_OF_ONE_CASE |= {"explore.emission_cap", "explore.emission_price"}
_setup_of = lru_cache(maxsize=256)(Setup.of)  # A page asks many times.


@dataclass
class Session:
    # Kept in the browser between visits.
    draft: Draft = field(default_factory=lambda: Draft.of_sample(_FIRST_SAMPLE))
    saved_cases: list[Draft] = field(default_factory=list)
    """Their own cases, set aside when another was loaded. The latest is first."""
    deleted_digests: list[str] = field(default_factory=list)
    """Of the cases that were deleted, so that a tab which has one open does not save it again."""
    algorithm: str = "pso"
    options: dict[str, Value] = field(default_factory=_FIRST_OPTIONS.copy)
    parameters: dict[str, dict[str, Value]] = field(default_factory=dict)
    """By algorithm."""
    choices: dict[str, Any] = field(default_factory=_FIRST_CHOICES.copy)
    """Each page's own controls, as "page.name". They may come from a link, so trust none."""

    # For this visit only.
    restored: bool = False
    page: str = ""
    widgets: dict[str, tuple[str, object]] = field(default_factory=dict)
    """Each bound widget's key, and the value that it was last known to show."""
    notices: list[str] = field(default_factory=list)
    undoable: list[tuple[Draft, bool]] = field(default_factory=list)
    """Earlier drafts, and whether each was left for another case rather than edited."""
    deleted: Draft | None = None
    """The last of their own cases to go, which can be brought back."""
    deleted_elsewhere: Draft | None = None
    """The open case, if another tab has deleted it. It is not kept unless it is edited."""
    drawable: Case | None = None
    """The last system that was valid."""
    resources: SessionResources = field(default_factory=SessionResources, compare=False)
    runs: Runs = field(default_factory=Runs)
    comparisons: dict[str, Comparison] = field(default_factory=dict)
    """The latest of each kind of study."""
    widget_state: dict[str, Any] = field(default_factory=dict)
    """What a widget needs to remember for itself."""

    @property
    def case(self) -> Case | None:
        return self.draft.parsed.case

    @property
    def scale(self) -> Scale:
        return self.case.scale if self.case else Scale()

    @property
    def constant_first(self) -> bool:
        """The order in which they write a cost."""
        return self.choices.get("case.constant_first") is True

    @property
    def setup(self) -> Setup:
        return _setup_of(self.algorithm, **self.options, **self.parameters.get(self.algorithm, {}))

    @property
    def current_run(self) -> RunRecord | None:
        """The run of the present case and settings, if one has been made."""
        return self.runs.find(self.case, self.setup) if self.case else None

    @property
    def playing(self) -> list[RunRecord]:
        """That run, and the one chosen to stand beside it."""
        current, beside = self.current_run, self.runs.beside
        if current and beside and beside is not current and beside.case == current.case:
            return [current, beside]
        return [current] if current else []

    def adopt(self, setup: Setup) -> None:
        self.algorithm = setup.method.name
        self.options, self.parameters[self.algorithm] = (
            setup.options.values(),
            setup.method.values(),
        )

    @property
    def own_cases(self) -> list[Draft]:
        if self.draft.is_a_sample or self.draft is self.deleted_elsewhere:
            return self.saved_cases
        return [self.draft, *self.saved_cases]

    @property
    def kept_drafts(self) -> list[Draft]:
        """What the browser is to keep. The first is opened on the next visit."""
        if self.draft is self.deleted_elsewhere:
            return self.saved_cases or [Draft.of_sample(_FIRST_SAMPLE)]
        return [self.draft, *self.saved_cases]

    def edit(self, draft: Draft, *, another: bool = False) -> None:
        if draft != self.draft:
            # A copy, which leaves behind what the draft had worked out about itself.
            self.undoable = [*self.undoable[1 - _MOST_UNDONE :], (replace(self.draft), another)]
            self.draft, self.drawable = draft, None if another else self.drawable
            if another:
                self._leave_the_case()

    def _leave_the_case(self) -> None:
        """A cap, say, would mean something else for another."""
        self.choices = {k: value for k, value in self.choices.items() if k not in _OF_ONE_CASE}

    def undo(self) -> None:
        if self.undoable and (not self.undoable[-1][1] or self._shelve(self.undoable[-1][0])):
            self.draft, another = self.undoable.pop()
            if another:
                self._leave_the_case()

    def open(self, draft: Draft) -> None:
        """Turn to another case, setting the present one aside if it is the visitor's own."""
        if self._shelve(draft):
            self.edit(draft, another=True)

    def start_a_case(self) -> None:
        taken = {own.name for own in self.own_cases if own != Draft.blank(own.name)}
        names = (f"My case {k}" if k > 1 else "My case" for k in count(1))
        self.open(Draft.blank(next(name for name in names if name not in taken)))

    def rename(self, draft: Draft, name: str) -> None:
        renamed = draft.with_field("name", name)
        if draft == self.draft:
            self.edit(renamed)
        self.saved_cases = [renamed if other == draft else other for other in self.saved_cases]

    def delete(self, draft: Draft) -> None:
        self.saved_cases = [other for other in self.saved_cases if other != draft]
        if draft == self.draft:
            self.draft = (
                self.saved_cases.pop(0) if self.saved_cases else Draft.of_sample(_FIRST_SAMPLE)
            )
            self._leave_the_case()
        self.deleted, self.undoable, self.drawable = draft, [], None
        self.note_deleted([draft.digest])

    def note_deleted(self, digests: Iterable[str]) -> None:
        new = [digest for digest in digests if digest not in self.deleted_digests]
        self.deleted_digests = [*new, *self.deleted_digests][:_MOST_DELETED]

    def _shelve(self, instead: Draft) -> bool:
        """False if there is no room, for nothing is dropped to make some."""
        kept = [own for own in self.own_cases if own not in (instead, Draft.blank(own.name))]
        if len(kept) > MOST_SHELVED:
            self.notices.append(
                f"No other case can be opened while you have {len(kept)} of your own. Delete one "
                "under My cases on the System page."
            )
            return False
        self.saved_cases = kept
        self.deleted_digests = [own for own in self.deleted_digests if own != instead.digest]
        return True

    def open_case(self, case: Case) -> None:
        if case != self.case:
            name = name_of(case)
            self.open(Draft.of_sample(name) if name else Draft.of(case))

    def start_run(self) -> None:
        """Play the present settings. Solve itself says why, if they or the case cannot be run."""
        if self.case:
            with suppress(InputError):
                self.runs.start(self.case, self.setup, tab_is_open())

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Turns bad input into a notice on the page."""
        try:
            yield
        except InputError as error:
            self.notices.append(str(error))


def current_session() -> Session:
    if "session" not in st.session_state:
        st.session_state.session = Session()
    own: Session = st.session_state.session
    return own


def tab_is_open() -> Callable[[], bool]:
    """A test, for any thread to make later, of whether this visitor is still connected."""
    context = get_script_run_ctx()
    return partial(get_instance().is_active_session, context.session_id if context else "")
