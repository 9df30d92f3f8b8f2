"""Whether the papers' reported results reproduce, and why their models and ours differ."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from statistics import mean, median

from dashboard.papers.claims import claims
from dashboard.papers.experiments import Experiment, PaperTrialKey, ReportedResult
from dashboard.papers.functions import BENCHMARK_FUNCTIONS
from edcore.method import Result
from edcore.report import RoundedAudit, Table, check_rounded, format_percent, percent_above
from edcore.text import fixed, number
from edcore.trials import Trial

CLOSE_PERCENT = 0.01
"""Our figure reproduces a reported one if it is at most this many percent above it."""


class ReproductionKind(StrEnum):
    """How our trials compare with a reported result. The value is the label that users see."""

    REPRODUCED = "Reproduced"
    BEST_ONLY = "Best only"
    NOT_REPRODUCED = "Not reproduced"
    BELOW_OPTIMUM = "Reported below the optimum"


REPRODUCTION_KINDS = tuple(ReproductionKind)

Proofs = Mapping[bool, Result]
"""An experiment's proven optima: True is the key of the paper's model, and False of ours."""


@dataclass(frozen=True)
class Reproduction:
    """A reported result and our trials of it, under one model."""

    experiment: Experiment
    row: ReportedResult
    is_paper_model: bool
    """Whether the trials are under the paper's model, rather than ours."""
    trials: Sequence[Trial]
    optimum: float
    allowance: float
    """How far below the optimum a reported figure can be through rounding alone."""

    def value(self, result: Result) -> float | None:
        """Return a trial's objective value, or None if this model counts it as infeasible."""
        if self.is_paper_model and self.experiment.penalty is not None:
            return result.cost + self.experiment.penalty * result.mismatch**2
        return result.cost if result.feasible else None

    @property
    def values(self) -> list[float]:
        """The objective values of the trials that count."""
        values = (self.value(trial.result) for trial in self.trials)
        return [value for value in values if value is not None]

    @property
    def best(self) -> float | None:
        return min(self.values, default=None)

    @property
    def mean(self) -> float | None:
        values = self.values
        return mean(values) if values else None

    @property
    def median_mismatch(self) -> str:
        """The median size of the trials' mismatch or constraint violation, as text."""
        size = median(abs(trial.result.mismatch) for trial in self.trials)
        return f"{size:.2g}" if size > self.trials[0].result.scale.tolerance else "0"

    @property
    def mismatch_heading(self) -> str:
        """The heading of that median's column."""
        return "Median violation" if self.row.function else "Median mismatch (MW)"

    @property
    def kind(self) -> ReproductionKind:
        kind, _ = self._judge()
        return kind

    @property
    def finding(self) -> str:
        """The kind in words, with the size of any difference."""
        _, finding = self._judge()
        return finding

    def format_value(self, value: float | None) -> str:
        """Format an objective value, with more digits for a benchmark function than for a cost."""
        if value is None:
            return "–"
        if not self.row.function:
            return fixed(value)
        return f"{value:.3g}" if abs(value) < 1e-3 else fixed(value, 5)

    def _judge(self) -> tuple[ReproductionKind, str]:
        reported, our_best, our_mean = self.row, self.best, self.mean
        if reported.best < self.optimum - self.allowance:
            distance = self.format_value(self.optimum - reported.best)
            return ReproductionKind.BELOW_OPTIMUM, f"Reported {distance} below the optimum"
        if our_best is None or our_mean is None:
            return ReproductionKind.NOT_REPRODUCED, "Not reproduced: no feasible trial"
        best_excess = percent_above(our_best, reported.best, 0) or 0.0
        if best_excess > CLOSE_PERCENT:
            return (
                ReproductionKind.NOT_REPRODUCED,
                f"Not reproduced: {format_percent(best_excess)} higher",
            )
        if reported.mean:
            mean_excess = percent_above(our_mean, reported.mean, 0) or 0.0
            if mean_excess > CLOSE_PERCENT:
                return (
                    ReproductionKind.BEST_ONLY,
                    f"Best only: mean {format_percent(mean_excess)} higher",
                )
        if best_excess < -CLOSE_PERCENT:
            return ReproductionKind.REPRODUCED, "Reproduced, and improved"
        return ReproductionKind.REPRODUCED, "Reproduced"


def judge_reproductions(
    experiment: Experiment, finished: Mapping[PaperTrialKey, Trial], proofs: Proofs
) -> list[Reproduction]:
    """Compare each row with its finished trials, under the paper's model and then under ours.

    A row is left out until it has a trial under each of the experiment's models.
    """
    cost_rounding = 0.0
    if experiment.claim:
        cost_rounding = _check_reported_dispatch(experiment, paper_model=True).cost_rounding
    reproductions = []
    for index, row in enumerate(experiment.rows):
        keys = [key for key in sorted(finished) if key.row == index]
        trials_by_model = {
            paper_model: [finished[key] for key in keys if key.is_paper_model == paper_model]
            for paper_model in experiment.models
        }
        if not all(trials_by_model.values()):
            continue
        for paper_model, trials in trials_by_model.items():
            if row.function:
                optimum = BENCHMARK_FUNCTIONS[row.function].penalised_optimum(experiment.penalty)
                allowance = 0.0
            else:
                optimum = proofs[paper_model].cost
                allowance = proofs[paper_model].scale.cost_tolerance + (
                    cost_rounding if paper_model else 0
                )
            reproductions.append(
                Reproduction(experiment, row, paper_model, trials, optimum, allowance)
            )
    return reproductions


def reproduction_table(reproductions: Sequence[Reproduction]) -> Table:
    """Return a table with a line for each reported result, and our figures beside it.

    The columns of means are left out if the paper reports none.
    """
    under_paper = [item for item in reproductions if item.is_paper_model]
    under_ours = [item for item in reproductions if not item.is_paper_model]
    columns = {
        "Row": [item.row.label for item in under_paper],
        "The paper's model": [item.finding for item in under_paper],
        "Our model": [item.finding for item in under_ours],
        "Reported best": [item.format_value(item.row.best) for item in under_paper],
        "Best, paper's model": [item.format_value(item.best) for item in under_paper],
        under_paper[0].mismatch_heading: [item.median_mismatch for item in under_paper],
        "Best, our model": [item.format_value(item.best) for item in under_ours],
    }
    if any(item.row.mean for item in under_paper):
        columns["Reported mean"] = [item.format_value(item.row.mean) for item in under_paper]
        columns["Mean, paper's model"] = [item.format_value(item.mean) for item in under_paper]
        columns["Mean, our model"] = [item.format_value(item.mean) for item in under_ours]
    # A benchmark function has only the paper's model, so the columns of ours are empty.
    columns = {heading: cells for heading, cells in columns.items() if cells}
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def explain_models(experiment: Experiment, proofs: Proofs) -> list[str]:
    """Return sentences on the paper's model, each model's optimum, and the reported dispatch."""
    sentences = [experiment.basis] if experiment.basis else []
    if not experiment.sample:
        function = BENCHMARK_FUNCTIONS[experiment.rows[0].function]
        if function.violation_formula:
            sentences.append(
                f"The optimum is {fixed(function.penalised_optimum(experiment.penalty), 5)} under "
                f"the paper's model, and {fixed(function.optimum, 5)} with the constraints met."
            )
        return sentences
    if experiment.penalty is not None:
        mismatch = abs(proofs[True].dispatch[-1])  # The last unit represents the penalty.
        sentences.append(
            f"The paper minimises the cost plus {number(experiment.penalty)} times the squared "
            f"mismatch. At that minimum, the mismatch is {mismatch:.2g} MW."
        )
    paper_optimum, our_optimum = fixed(proofs[True].cost), fixed(proofs[False].cost)
    if paper_optimum == our_optimum:
        sentences.append(f"The proven optimum is {our_optimum} $/h.")
    else:
        sentences.append(
            f"The proven optimum is {paper_optimum} $/h under the paper's model, and "
            f"{our_optimum} $/h under our model."
        )
    if experiment.claim:
        under_paper = _check_reported_dispatch(experiment, paper_model=True)
        balance = _describe_balance(under_paper)
        if experiment.b00_mw:
            under_ours = _check_reported_dispatch(experiment, paper_model=False)
            balance += f" under the paper's model, and {_describe_balance(under_ours)} under ours"
        sentences.append(f"The reported dispatch is {balance}.")
        sentences += claims()[experiment.claim].findings(under_paper, None)
    return sentences


def _check_reported_dispatch(experiment: Experiment, *, paper_model: bool) -> RoundedAudit:
    outputs = claims()[experiment.claim].outputs.split()
    return check_rounded(experiment.case(is_paper_model=paper_model), outputs)


def _describe_balance(checked: RoundedAudit) -> str:
    mismatch = checked.audit.mismatch
    if abs(mismatch) <= checked.balance_tolerance:
        return "in balance to within its rounding"
    return f"{abs(mismatch):.3g} MW {'over' if mismatch > 0 else 'short'}"
