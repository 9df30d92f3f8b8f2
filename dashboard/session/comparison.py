"""A study on the Compare page: its plan, and the trials that carry it out."""

from collections.abc import Callable
from dataclasses import dataclass, field

from dashboard.labels import NAMES
from dashboard.papers.experiments import Experiment, PaperTrialKey, run_paper_trial
from dashboard.server.workers import Batch
from edcore.method import Value
from edcore.run import Setup
from edcore.trials import PairwiseTest, Study, Task, Trial, TrialGroups, pairwise_tests, run_trial

# A study within both limits takes a few seconds. An output is one unit in one evaluation.
_MAX_QUICK_RUNS = 100
_MAX_QUICK_OUTPUTS = 50_000_000


@dataclass(frozen=True)
class StudyPlan:
    """A plan to compare algorithms on one case, or to sweep one algorithm's parameters."""

    study: Study
    sweep: dict[str, list[Value]] | None = None
    """The values of each swept parameter, or None if this is not a sweep."""
    run = staticmethod(run_trial)

    @property
    def first_setup(self) -> Setup:
        return next(iter(self.study.setups.values()))

    @property
    def title(self) -> str:
        name = self.study.case.name
        return f"{name} · {self.first_setup.method.title}" if self.sweep else name

    @property
    def is_quick(self) -> bool:
        """Whether it takes only a few seconds."""
        study = self.study
        return _is_quick(list(study.setups.values()), study.trials, len(study.case.units))

    def calls(self) -> list[tuple[Task]]:
        """Return the arguments for each call of `run`."""
        return [(task,) for task in self.study.tasks()]


@dataclass(frozen=True)
class PaperPlan:
    """A plan to repeat an experiment from a paper."""

    experiment: Experiment
    trials: int
    run = staticmethod(run_paper_trial)

    @property
    def title(self) -> str:
        experiment = self.experiment
        title = f"{experiment.paper}, {experiment.title}"
        if any(row.variant for row in experiment.rows):
            title += f", {NAMES[experiment.rows[0].algorithm]}"
        return title

    @property
    def is_quick(self) -> bool:
        """Whether it takes only a few seconds."""
        experiment = self.experiment
        setups = [
            experiment.setup(row, is_paper_model=model)
            for row in experiment.rows
            for model in experiment.models
        ]
        units = len(experiment.case(is_paper_model=True).units) if experiment.sample else 2
        return _is_quick(setups, self.trials, units)

    def calls(self) -> list[tuple[PaperTrialKey]]:
        """Return the arguments for each call of `run`."""
        return [(repeat,) for repeat in self.experiment.trial_keys(self.trials)]


def _is_quick(setups: list[Setup], trials: int, units: int) -> bool:
    evaluations_per_trial = sum(
        options.evaluations or options.population * (options.iteration_limit or 0)
        for options in (setup.options for setup in setups)
    )
    outputs = trials * evaluations_per_trial * max(units, 20)
    return trials * len(setups) <= _MAX_QUICK_RUNS and outputs <= _MAX_QUICK_OUTPUTS


@dataclass
class Comparison:
    """A plan, and the batch of trials that carries it out."""

    plan: StudyPlan | PaperPlan
    batch: Batch[Trial]
    _cached_tests: dict[int, list[PairwiseTest]] = field(default_factory=dict)
    """The latest tests, keyed by the number of trials that they cover."""

    def stopped_copy(self, is_wanted: Callable[[], bool]) -> "Comparison":
        """Return a stopped copy with the trials so far, since other users may share this batch."""
        batch = Batch(self.batch.function, self.batch.calls, is_wanted)
        batch.results = self.batch.results.copy()
        batch.stop(self.batch.error)
        return Comparison(self.plan, batch)

    def pairwise_tests(self, groups: TrialGroups) -> list[PairwiseTest]:
        """Return the statistical test of each pair of setups, on the trials so far.

        The tests are cached, since a large sweep has thousands of pairs.
        """
        finished = sum(map(len, groups.values()))
        if finished not in self._cached_tests:
            self._cached_tests = {finished: pairwise_tests(groups)}
        return self._cached_tests[finished]
