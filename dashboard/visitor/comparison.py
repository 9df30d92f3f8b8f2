"""A study on Compare: what was asked for, and the trials that answer it."""

from dataclasses import dataclass, field

from dashboard.server.workers import Batch
from edcore.method.parameters import Value
from edcore.published.experiments import Experiment
from edcore.run.settings import Setup
from edcore.trials.statistics import Contest, Groups, contests
from edcore.trials.study import Study, Task, Trial

_QUICK_RUNS, _QUICK_OUTPUTS = 100, 50_000_000
"""A study within both takes a few seconds."""


@dataclass(frozen=True)
class Plan:
    study: Study
    sweep: dict[str, list[Value]] | None = None
    experiment: Experiment | None = None

    @property
    def first(self) -> Setup:
        return next(iter(self.study.setups.values()))

    @property
    def title(self) -> str:
        if self.experiment:
            return f"{self.experiment.paper}, {self.experiment.title}"
        return self.study.case.name + f" · {self.first.method.title}" * bool(self.sweep)

    @property
    def is_quick(self) -> bool:
        study, options = self.study, [setup.options for setup in self.study.setups.values()]
        each = sum(
            own.evaluations or own.population * (own.iteration_limit or 0) for own in options
        )
        outputs = study.trials * each * max(len(study.case.units), 20)
        return study.size <= _QUICK_RUNS and outputs <= _QUICK_OUTPUTS

    def calls(self) -> list[tuple[Task]]:
        return [(task,) for task in self.study.tasks()]


@dataclass
class Comparison:
    plan: Plan
    batch: Batch[Trial]
    _tested: dict[int, list[Contest]] = field(default_factory=dict)

    def contests(self, groups: Groups) -> list[Contest]:
        """Of its trials so far. They are kept, since a large sweep has thousands of pairs."""
        done = sum(map(len, groups.values()))
        if done not in self._tested:
            self._tested = {done: contests(groups)}
        return self._tested[done]
