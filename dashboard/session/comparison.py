"""A study on Compare: what was asked for, and the trials that answer it."""

from collections.abc import Callable
from dataclasses import dataclass, field

from dashboard.labels import NAMES
from dashboard.papers.experiments import Experiment, Repeat, run_repeat
from dashboard.server.workers import Batch
from edcore.method import Value
from edcore.run import Setup
from edcore.trials import Groups, PairwiseTest, Study, Task, Trial, pairwise_tests, run_trial

_QUICK_RUNS, _QUICK_OUTPUTS = 100, 50_000_000
"""A study within both takes a few seconds."""


@dataclass(frozen=True)
class StudyPlan:
    study: Study
    sweep: dict[str, list[Value]] | None = None
    run = staticmethod(run_trial)

    @property
    def first(self) -> Setup:
        return next(iter(self.study.setups.values()))

    @property
    def title(self) -> str:
        return self.study.case.name + f" · {self.first.method.title}" * bool(self.sweep)

    @property
    def is_quick(self) -> bool:
        study = self.study
        return _is_quick(list(study.setups.values()), study.trials, len(study.case.units))

    def calls(self) -> list[tuple[Task]]:
        return [(task,) for task in self.study.tasks()]


@dataclass(frozen=True)
class PaperPlan:
    experiment: Experiment
    trials: int
    run = staticmethod(run_repeat)

    @property
    def title(self) -> str:
        own = self.experiment
        method = f", {NAMES[own.rows[0].algorithm].lower()}" * any(row.variant for row in own.rows)
        return f"{own.paper}, {own.title}{method}"

    @property
    def is_quick(self) -> bool:
        own = self.experiment
        setups = [own.setup(row, own=side) for row in own.rows for side in own.terms]
        return _is_quick(setups, self.trials, len(own.case(own=True).units) if own.sample else 2)

    def calls(self) -> list[tuple[Repeat]]:
        return [(repeat,) for repeat in self.experiment.repeats(self.trials)]


def _is_quick(setups: list[Setup], trials: int, units: int) -> bool:
    options = [setup.options for setup in setups]
    each = sum(own.evaluations or own.population * (own.iteration_limit or 0) for own in options)
    return trials * len(setups) <= _QUICK_RUNS and trials * each * max(units, 20) <= _QUICK_OUTPUTS


@dataclass
class Comparison:
    plan: StudyPlan | PaperPlan
    batch: Batch[Trial]
    _tested: dict[int, list[PairwiseTest]] = field(default_factory=dict)

    def taken_over(self, wanted: Callable[[], bool]) -> "Comparison":
        """Give a stopped copy of a study that others may be sharing, with its trials so far."""
        batch = Batch(self.batch.function, self.batch.calls, wanted)
        batch.results = self.batch.results.copy()
        batch.stop(self.batch.error)
        return Comparison(self.plan, batch)

    def pairwise_tests(self, groups: Groups) -> list[PairwiseTest]:
        """Of its trials so far. They are kept, since a large sweep has thousands of pairs."""
        done = sum(map(len, groups.values()))
        if done not in self._tested:
            self._tested = {done: pairwise_tests(groups)}
        return self._tested[done]
