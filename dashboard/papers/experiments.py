"""The papers' experiments, each to be repeated on its own terms and on ours.

A paper's own terms are its objective, its data and its handling of the balance. Ours are the
sample's data, a strict balance and the handling `auto`.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from dashboard.papers.claims import with_constant_loss
from dashboard.papers.functions import FUNCTIONS
from edcore.algorithms import METHODS
from edcore.case import Case, Unit
from edcore.formats import sample
from edcore.method import Value
from edcore.run import Setup, solve_with
from edcore.trials import Trial, trial_of


@dataclass(frozen=True)
class ReportedResult:
    algorithm: str
    best: float
    mean: float | None = None
    worst: float | None = None
    variant: str = ""
    settings: Mapping[str, Value] = field(default_factory=dict)
    """Beyond the algorithm's preset."""
    function: str = ""
    """A test problem, in place of the experiment's sample."""

    @property
    def label(self) -> str:
        return self.variant or METHODS[self.algorithm].title


class Repeat(NamedTuple):
    """One run of one row."""

    experiment: str
    row: int
    own: bool
    """Whether it is on the paper's own terms."""
    seed: int


@dataclass(frozen=True)
class Experiment:
    id: str
    paper: str
    title: str
    rows: tuple[ReportedResult, ...]
    sample: str = ""
    trials: int | None = None
    """None where the paper does not say."""
    b00_mw: float | None = None
    """The paper's constant loss, where it is not the sample's."""
    penalty: float | None = None
    """Where the paper's objective adds this times the squared imbalance."""
    claim: str = ""
    """The dispatch that it prints."""
    basis: str = ""
    """What its terms rest on."""

    @property
    def terms(self) -> tuple[bool, ...]:
        """A test problem has no sample, and so only its own."""
        return (True, False) if self.sample else (True,)

    def case(self, *, own: bool) -> Case:
        return with_constant_loss(sample(self.sample), self.b00_mw if own else None)

    def objective(self, *, own: bool) -> Case:
        """The case whose optimum is that of those terms. A penalty is a unit that makes up the
        imbalance, at that cost."""
        case = self.case(own=own)
        if not own or self.penalty is None:
            return case
        charge = Unit("Imbalance", -case.demand, case.demand, self.penalty)
        return replace(case, units=(*case.units, charge))

    def setup(self, row: ReportedResult, *, own: bool, seed: int = 1) -> Setup:
        preset = METHODS[row.algorithm].preset(len(sample(self.sample).units) if self.sample else 2)
        setup = Setup.of(row.algorithm, **{**preset, **row.settings, "seed": seed})
        return setup.changed(penalty=self.penalty) if own else setup.changed(constraints="auto")

    def repeats(self, trials: int) -> list[Repeat]:
        """Seed by seed, so that an experiment cut short is still even."""
        return [
            Repeat(self.id, row, own, seed)
            for seed in range(1, trials + 1)
            for own in self.terms
            for row in range(len(self.rows))
        ]


def run_repeat(repeat: Repeat) -> Trial:
    experiment = experiments()[repeat.experiment]
    row = experiment.rows[repeat.row]
    setup = experiment.setup(row, own=repeat.own, seed=repeat.seed)
    if row.function:
        return trial_of(row.label, setup, FUNCTIONS[row.function].solve(setup))
    return trial_of(row.label, setup, solve_with(experiment.case(own=repeat.own), setup))


@cache
def experiments() -> dict[str, Experiment]:
    stored = json.loads(files("dashboard.papers").joinpath("experiments.json").read_bytes())
    return {
        entry["id"]: Experiment(
            **(entry | {"rows": tuple(ReportedResult(**row) for row in entry["rows"])})
        )
        for entry in stored
    }
