"""A user's session. No other module keeps a user's data between reruns of the page."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from itertools import count
from typing import Any, NamedTuple

import streamlit as st
from streamlit.runtime import get_instance
from streamlit.runtime.scriptrunner import get_script_run_ctx

from dashboard.samples import sample_name_of
from dashboard.server.resources import SessionResources
from dashboard.session.comparison import Comparison
from dashboard.session.draft import Draft
from dashboard.session.runs import RunRecord, Runs
from edcore.case import Case, Scale
from edcore.errors import InputError
from edcore.method import DEFAULT_ITERATIONS, Value
from edcore.run import Setup

MAX_SAVED_CASES = 50
_MAX_UNDO_STEPS = 100
_MAX_DELETED_DIGESTS = 200

# A first visit starts from searches that are slow enough to watch, and whose results differ. These
# are stored like any choice, so a link or saved work that lacks them means the usual defaults.
_INITIAL_SAMPLE = "thirteen"
_INITIAL_OPTIONS: dict[str, Value] = {
    "iterations": DEFAULT_ITERATIONS,
    "constraints": "repair",
    "seed": 39,
}
_INITIAL_CHOICES = {
    "compare.entries": ["pso", "napso", "gsa", "de", "random"],
    "compare.shared": {"constraints": "repair"},
}
# Until the user chooses a case, these pages and views of Explore open on a sample that suits them.
_SAMPLE_BY_PAGE = {"system": "six", "explore": "three-smooth", "day": "commit-ten"}
_SAMPLE_BY_EXPLORE_VIEW = {"constraints": "six", "emissions": "emission-six"}
_CASE_SPECIFIC_CHOICES = {
    **{
        f"day.{name}": _SAMPLE_BY_PAGE["day"]
        for name in ("shape", "solar", "wind", "policy", "cap", "price", "on")
    },
    "explore.emission_cap": _SAMPLE_BY_EXPLORE_VIEW["emissions"],
    "explore.emission_price": _SAMPLE_BY_EXPLORE_VIEW["emissions"],
}
"""The choices that make sense for only one case, with the sample that their page suggests."""
_cached_setup = lru_cache(maxsize=256)(Setup.of)  # A page asks for its setup many times.


class UndoStep(NamedTuple):
    draft: Draft
    """The draft before the change."""
    switched_case: bool
    """Whether the change opened another case, rather than editing this one."""


@dataclass
class Session:
    """Everything that the dashboard knows about the user of one browser tab."""

    # These are saved in the browser between visits.
    draft: Draft = field(default_factory=lambda: Draft.from_sample(_INITIAL_SAMPLE))
    """The open case."""
    is_case_chosen: bool = True
    """False from a first visit until the user chooses or edits a case. See `suggest_case`."""
    saved_cases: list[Draft] = field(default_factory=list)
    """The user's cases other than the open one, with the latest first."""
    deleted_digests: list[str] = field(default_factory=list)
    """The digests of deleted cases, so that a tab which has one open does not save it again."""
    algorithm: str = "pso"
    options: dict[str, Value] = field(default_factory=_INITIAL_OPTIONS.copy)
    """The settings that all algorithms share."""
    parameters: dict[str, dict[str, Value]] = field(default_factory=dict)
    """Each algorithm's parameters, by the algorithm's name."""
    choices: dict[str, Any] = field(default_factory=_INITIAL_CHOICES.copy)
    """The value of each control, by "page.name". They may come from a link, so validate them."""

    # These last for this visit only.
    is_restored: bool = False
    """Whether the saved work has been loaded from the browser."""
    page: str = ""
    bound_widgets: dict[str, tuple[str, object]] = field(default_factory=dict)
    """Each bound widget's key, and the value that it was last known to show."""
    notices: list[str] = field(default_factory=list)
    """Messages that are waiting to be shown on the page."""
    undo_stack: list[UndoStep] = field(default_factory=list)
    last_deleted: Draft | None = None
    """The case that the user deleted last, which can be restored."""
    deleted_elsewhere: Draft | None = None
    """The open case, if another tab has deleted it. It is not saved unless it is edited."""
    last_valid_case: Case | None = None
    """The last case that was valid enough to draw. It is shown while the draft has errors."""
    pinned_baseline: Draft | None = None
    """The version of the open case that System compares with, if the user has pinned one."""
    resources: SessionResources = field(default_factory=SessionResources, compare=False)
    runs: Runs = field(default_factory=Runs)
    comparisons: dict[str, Comparison] = field(default_factory=dict)
    """The latest comparison of each kind."""
    widget_state: dict[str, Any] = field(default_factory=dict)
    """Whatever else a widget needs to remember between reruns."""

    @property
    def case(self) -> Case | None:
        """The open case if it is ready to solve, or else None."""
        return self.draft.parsed.case

    @property
    def scale(self) -> Scale:
        return self.case.scale if self.case else Scale()

    @property
    def constant_first(self) -> bool:
        """Whether the user writes a cost function with its constant term first."""
        return self.choices.get("case.constant_first") is True

    @property
    def setup(self) -> Setup:
        """The chosen algorithm with its settings."""
        parameters = self.parameters.get(self.algorithm, {})
        return _cached_setup(self.algorithm, **self.options, **parameters)

    @property
    def current_run(self) -> RunRecord | None:
        """The run of the open case with the current settings, if one has been made."""
        return self.runs.find(self.case, self.setup) if self.case else None

    @property
    def playing_runs(self) -> list[RunRecord]:
        """The runs in the player: the current run, and any that is compared with it."""
        current, other = self.current_run, self.runs.compared_run
        if current and other and other is not current and other.case == current.case:
            return [current, other]
        return [current] if current else []

    def apply_setup(self, setup: Setup) -> None:
        """Make this the chosen algorithm, with these settings."""
        self.algorithm = setup.method.name
        self.options = setup.options.values()
        self.parameters[self.algorithm] = setup.method.values()

    @property
    def user_cases(self) -> list[Draft]:
        """All the user's cases. The open one is first, unless it is a sample or was deleted."""
        if self.draft.is_unedited_sample or self.draft is self.deleted_elsewhere:
            return self.saved_cases
        return [self.draft, *self.saved_cases]

    @property
    def drafts_to_save(self) -> list[Draft]:
        """The drafts that the browser is to save. The first is opened on the next visit."""
        if self.draft is self.deleted_elsewhere:
            return self.saved_cases or [Draft.from_sample(_INITIAL_SAMPLE)]
        return [self.draft, *self.saved_cases]

    def suggest_case(self) -> None:
        """Open the sample that suits the page, unless the user has chosen a case.

        This is not an edit, so it cannot be undone, and each page keeps its choices.
        """
        if self.is_case_chosen:
            return
        name = _SAMPLE_BY_PAGE.get(self.page, _INITIAL_SAMPLE)
        if self.page == "explore":
            name = _SAMPLE_BY_EXPLORE_VIEW.get(str(self.choices.get("explore.view")), name)
        elif self.page == "system" and self.runs.records:
            name = _INITIAL_SAMPLE  # The user has seen it solved, and has come to see its data.
        if name != self.draft.sample:
            self.draft = Draft.from_sample(name)
            self.last_valid_case = None
            self.pinned_baseline = None

    def choose_open_case(self) -> None:
        """Make every page show the open case, without the choices made for other suggested ones."""
        if not self.is_case_chosen:
            self.is_case_chosen = True
            for key, sample_name in _CASE_SPECIFIC_CHOICES.items():
                if sample_name != self.draft.sample:
                    self.choices.pop(key, None)

    def edit(self, draft: Draft, *, switches_case: bool = False) -> None:
        """Replace the open draft, in a way that can be undone."""
        self.choose_open_case()
        if draft == self.draft:
            return
        # The copy has none of the draft's cached properties, which would take up memory.
        step = UndoStep(replace(self.draft), switches_case)
        self.undo_stack = [*self.undo_stack, step][-_MAX_UNDO_STEPS:]
        self.draft = draft
        if switches_case:
            self.last_valid_case = None
            self._forget_case_choices()

    def _forget_case_choices(self) -> None:
        """Forget the choices that make sense for only one case, such as an emission cap."""
        self.pinned_baseline = None
        self.choices = {
            key: value for key, value in self.choices.items() if key not in _CASE_SPECIFIC_CHOICES
        }

    def undo(self) -> None:
        """Undo the last edit or change of case."""
        if not self.undo_stack:
            return
        step = self.undo_stack[-1]
        if step.switched_case:
            if not self._save_open_case(step.draft):
                return
            self._forget_case_choices()
        self.draft = self.undo_stack.pop().draft

    def open_draft(self, draft: Draft) -> None:
        """Open another draft. If the open case is one of the user's, it joins the saved cases."""
        if self._save_open_case(draft):
            self.edit(draft, switches_case=True)

    def create_case(self) -> None:
        """Open a blank case, with a name that is not in use."""
        taken = {draft.name for draft in self.user_cases if draft != Draft.blank(draft.name)}
        names = (f"My case {k}" if k > 1 else "My case" for k in count(1))
        self.open_draft(Draft.blank(next(name for name in names if name not in taken)))

    def rename(self, draft: Draft, name: str) -> None:
        """Rename one of the user's cases, whether or not it is open."""
        renamed = draft.with_field("name", name)
        if draft == self.draft:
            self.edit(renamed)
        self.saved_cases = [renamed if other == draft else other for other in self.saved_cases]

    def delete(self, draft: Draft) -> None:
        """Delete one of the user's cases. If it is open, open the latest saved case or a sample."""
        self.saved_cases = [other for other in self.saved_cases if other != draft]
        if draft == self.draft:
            self.draft = (
                self.saved_cases.pop(0) if self.saved_cases else Draft.from_sample(_INITIAL_SAMPLE)
            )
            self._forget_case_choices()
        self.last_deleted = draft
        self.undo_stack = []
        self.last_valid_case = None
        self.note_deleted([draft.digest])

    def note_deleted(self, digests: Iterable[str]) -> None:
        """Record that the cases with these digests were deleted."""
        new = [digest for digest in digests if digest not in self.deleted_digests]
        self.deleted_digests = [*new, *self.deleted_digests][:_MAX_DELETED_DIGESTS]

    def _save_open_case(self, opening: Draft) -> bool:
        """Put the open case among the saved cases, and take out the one that is being opened.

        Return False and add a notice if there is no room, since no case is dropped to make room.
        """
        kept = [
            draft for draft in self.user_cases if draft not in (opening, Draft.blank(draft.name))
        ]
        if len(kept) > MAX_SAVED_CASES:
            self.notices.append(
                f"No other case can be opened while you have {len(kept)} of your own. Delete one "
                "under My cases on the System page."
            )
            return False
        self.saved_cases = kept
        self.deleted_digests = [
            digest for digest in self.deleted_digests if digest != opening.digest
        ]
        return True

    def open_case(self, case: Case) -> None:
        """Open a case, unless it is open already. A sample case is recognised as one."""
        self.choose_open_case()
        if case != self.case:
            name = sample_name_of(case)
            self.open_draft(Draft.from_sample(name) if name else Draft.from_case(case))

    def start_run(self) -> None:
        """Run the current settings on the open case. If that fails, the Solve page says why."""
        if self.case:
            with suppress(InputError):
                self.runs.start(self.case, self.setup, make_tab_open_check())

    @contextmanager
    def report_errors(self) -> Iterator[None]:
        """Catch an InputError, and show it as a notice on the page."""
        try:
            yield
        except InputError as error:
            self.notices.append(str(error))


def current_session() -> Session:
    """Return this tab's session, which is created on first use."""
    if "session" not in st.session_state:
        st.session_state.session = Session(is_case_chosen=False)
    session: Session = st.session_state.session
    return session


def make_tab_open_check() -> Callable[[], bool]:
    """Return a function, for any thread, that tells whether this user is still connected."""
    context = get_script_run_ctx()
    return partial(get_instance().is_active_session, context.session_id if context else "")
