"""The papers' experiments, each of which is repeated under the paper's model and under ours.

The paper's model is its objective, its data and its constraint handling. Our model is the sample
case's data, a strict power balance and the constraint handling `auto`.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from dashboard.labels import NAMES
from dashboard.papers.claims import with_constant_loss
from dashboard.papers.functions import BENCHMARK_FUNCTIONS
from edcore.algorithms import METHODS
from edcore.case import Case, Unit
from edcore.formats import sample
from edcore.method import Value
from edcore.run import Setup, solve_with
from edcore.trials import Trial, make_trial


@dataclass(frozen=True)
class ReportedResult:
    """One row of a paper's table: an algorithm, and the costs that are reported for it."""

    algorithm: str
    best: float
    mean: float | None = None
    worst: float | None = None
    variant: str = ""
    """The row's label, where the algorithm's title does not identify it."""
    settings: Mapping[str, Value] = field(default_factory=dict)
    """The settings that differ from the algorithm's preset."""
    function: str = ""
    """The name of a benchmark function, if that is solved instead of a sample case."""

    @property
    def label(self) -> str:
        return self.variant or NAMES[self.algorithm]


class PaperTrialKey(NamedTuple):
    """The key of one trial of one row of an experiment."""

    experiment: str
    row: int
    is_paper_model: bool
    """Whether it is under the paper's model, rather than ours."""
    seed: int


@dataclass(frozen=True)
class Experiment:
    """One table of a paper, with what is needed to repeat it."""

    id: str
    paper: str
    title: str
    rows: tuple[ReportedResult, ...]
    sample: str = ""
    """The name of the sample case. It is empty if the rows solve benchmark functions."""
    trials: int | None = None
    """The paper's number of trials, or None if it does not say."""
    b00_mw: float | None = None
    """The paper's constant loss, if that differs from the sample case's."""
    penalty: float | None = None
    """The weight of the squared mismatch in the paper's objective, if it has such a term."""
    claim: str = ""
    """The id of the dispatch that the paper reports, if it does."""
    basis: str = ""
    """Sentences that say what we read or infer about the paper's model."""

    @property
    def models(self) -> tuple[bool, ...]:
        """The models to run: True for the paper's and False for ours.

        A benchmark function has no sample case, so it has only the paper's model.
        """
        return (True, False) if self.sample else (True,)

    def case(self, *, is_paper_model: bool) -> Case:
        """Return the case that the trials solve, under the paper's model or ours."""
        return with_constant_loss(sample(self.sample), self.b00_mw if is_paper_model else None)

    def objective_case(self, *, is_paper_model: bool) -> Case:
        """Return a case whose optimum is that of the paper's model, or of ours.

        A penalty term becomes an extra unit, which covers the mismatch at the penalty's cost.
        """
        case = self.case(is_paper_model=is_paper_model)
        if not is_paper_model or self.penalty is None:
            return case
        penalty_unit = Unit("Mismatch", -case.demand, case.demand, self.penalty)
        return replace(case, units=(*case.units, penalty_unit))

    def setup(self, row: ReportedResult, *, is_paper_model: bool, seed: int = 1) -> Setup:
        """Return the settings of one trial of a row, under the paper's model or ours."""
        dimensions = len(sample(self.sample).units) if self.sample else 2
        preset = METHODS[row.algorithm].preset(dimensions)
        setup = Setup.of(row.algorithm, **{**preset, **row.settings, "seed": seed})
        return (
            setup.with_settings(penalty=self.penalty)
            if is_paper_model
            else setup.with_settings(constraints="auto")
        )

    def trial_keys(self, trials: int) -> list[PaperTrialKey]:
        """List the trials seed by seed, so that the rows have equally many if it is stopped."""
        return [
            PaperTrialKey(self.id, row, paper_model, seed)
            for seed in range(1, trials + 1)
            for paper_model in self.models
            for row in range(len(self.rows))
        ]


def run_paper_trial(key: PaperTrialKey) -> Trial:
    """Run one trial of a paper's experiment."""
    experiment = experiments()[key.experiment]
    row = experiment.rows[key.row]
    setup = experiment.setup(row, is_paper_model=key.is_paper_model, seed=key.seed)
    if row.function:
        return make_trial(row.label, setup, BENCHMARK_FUNCTIONS[row.function].solve(setup))
    return make_trial(
        row.label, setup, solve_with(experiment.case(is_paper_model=key.is_paper_model), setup)
    )


@cache
def experiments() -> dict[str, Experiment]:
    """Return every experiment, by id."""
    stored = json.loads(files("dashboard.papers").joinpath("experiments.json").read_bytes())
    return {
        entry["id"]: Experiment(
            **(entry | {"rows": tuple(ReportedResult(**row) for row in entry["rows"])})
        )
        for entry in stored
    }
