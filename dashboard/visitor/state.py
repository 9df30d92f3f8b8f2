"""What a visitor's state holds. No other module keeps anything of a visitor's between runs."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

import streamlit as st
from streamlit.runtime import get_instance
from streamlit.runtime.scriptrunner import get_script_run_ctx

from dashboard.samples import name_of
from dashboard.server.live import LiveRun
from dashboard.server.workers import Batch
from dashboard.visitor.draft import Draft
from edcore.case import Case
from edcore.files.run_file import SavedRun
from edcore.method.options import DEFAULT_ITERATIONS
from edcore.method.parameters import Value
from edcore.published.experiments import Experiment
from edcore.run.settings import Setup
from edcore.trials.study import Study, Trial

MOST_SHELVED, _MOST_UNDONE, _MOST_EARLIER = 12, 100, 6


class Comparison(NamedTuple):
    study: Study
    batch: Batch[Trial]
    sweep: dict[str, list[Value]] | None = None
    experiment: Experiment | None = None


@dataclass
class Visitor:
    # Kept in the browser between visits.
    draft: Draft = field(default_factory=lambda: Draft.of_sample("six"))
    shelf: list[Draft] = field(default_factory=list)
    """Their own cases, set aside when another was loaded. The latest is first."""
    algorithm: str = "napso"
    options: dict[str, Value] = field(default_factory=lambda: {"iterations": DEFAULT_ITERATIONS})
    parameters: dict[str, dict[str, Value]] = field(default_factory=dict)
    """By algorithm."""
    choices: dict[str, Any] = field(default_factory=dict)
    """Each page's own controls, as "page.name". They may come from a link, so trust none."""

    # For this visit only.
    restored: bool = False
    page: str = ""
    widgets: dict[str, tuple[str, object]] = field(default_factory=dict)
    """Each bound widget's key, and the value that it was last known to show."""
    notices: list[str] = field(default_factory=list)
    undoable: list[Draft] = field(default_factory=list)
    drawable: Case | None = None
    """The last system that was valid."""
    run: LiveRun | None = None
    earlier: list[SavedRun] = field(default_factory=list)
    comparisons: dict[str, Comparison] = field(default_factory=dict)
    """The latest of each kind of study."""
    scratch: dict[str, Any] = field(default_factory=dict)
    """What a widget needs to remember for itself."""

    @property
    def case(self) -> Case | None:
        return self.draft.parsed.case

    @property
    def setup(self) -> Setup:
        return Setup.of(self.algorithm, **self.options, **self.parameters.get(self.algorithm, {}))

    def adopt(self, setup: Setup) -> None:
        self.algorithm = setup.method.name
        self.options, self.parameters[self.algorithm] = (
            setup.options.values(),
            setup.method.values(),
        )

    def tune(self, name: str, value: Value) -> None:
        self.adopt(self.setup.changed(**{name: value}))

    def edit(self, draft: Draft) -> None:
        if draft != self.draft:
            # A copy, which leaves behind what the draft had worked out about itself.
            self.undoable = [*self.undoable[1 - _MOST_UNDONE :], replace(self.draft)]
            self.draft = draft

    def undo(self) -> None:
        if self.undoable:
            self.draft = self.undoable.pop()
            self.shelf = [draft for draft in self.shelf if draft != self.draft]

    def open(self, draft: Draft) -> None:
        """Turn to another case, setting the present one aside if it is the visitor's own."""
        own = [] if self.draft.is_a_sample else [self.draft]
        shelf = own + [other for other in self.shelf if other not in own]
        self.shelf = [other for other in shelf if other != draft][:MOST_SHELVED]
        self.edit(draft)

    def open_case(self, case: Case) -> None:
        if case != self.case:
            name = name_of(case)
            self.open(Draft.of_sample(name) if name else Draft.of(case))

    def show(self, run: LiveRun) -> None:
        """Make this the run on the Solve page. The one before stays as a faint curve."""
        if self.run:
            self.run.stop()
            if saved := self.run.saved:
                slim = tuple(record._replace(inside={}) for record in saved.result.history)
                saved = saved._replace(result=replace(saved.result, history=slim, units=()))
                self.earlier = [*self.earlier[1 - _MOST_EARLIER :], saved]
        self.run = run


def visitor() -> Visitor:
    if "visitor" not in st.session_state:
        st.session_state.visitor = Visitor()
    own: Visitor = st.session_state.visitor
    return own


def tab_is_open() -> Callable[[], bool]:
    """A test, for any thread to make later, of whether this visitor is still connected."""
    context = get_script_run_ctx()
    return partial(get_instance().is_active_session, context.session_id if context else "")
