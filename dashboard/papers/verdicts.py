"""Whether printed results reproduce, by arithmetic alone, and why the two sets of terms differ."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import mean, median

from dashboard.papers.claims import claims
from dashboard.papers.experiments import Experiment, Repeat, ReportedResult
from dashboard.papers.functions import FUNCTIONS
from edcore.method import Result
from edcore.report import RoundedAudit, Table, check_rounded, percent, percent_above
from edcore.text import fixed, number
from edcore.trials import Trial

CLOSE_PERCENT = 0.01
"""Our figure reproduces a printed one when it is no more than this far above it."""
REPRODUCED, BEST_ONLY, DEARER, BELOW = KINDS = (
    "Reproduced",
    "Best only",
    "Not reproduced",
    "Printed below the optimum",
)

Proofs = Mapping[bool, Result]
"""Of an experiment's objective, by whether that is the paper's own."""


@dataclass(frozen=True)
class Reproduction:
    """A printed row beside our trials of it, on one set of terms."""

    experiment: Experiment
    row: ReportedResult
    own: bool
    trials: Sequence[Trial]
    optimum: float
    allowance: float
    """How far below the optimum the rounding of what is printed can put a figure."""

    def value(self, result: Result) -> float | None:
        """By the objective. None for a trial that is out of balance where that is not allowed."""
        if self.own and self.experiment.penalty is not None:
            return result.cost + self.experiment.penalty * result.mismatch**2
        return result.cost if result.feasible else None

    @property
    def values(self) -> list[float]:
        return [v for trial in self.trials if (v := self.value(trial.result)) is not None]

    @property
    def best(self) -> float | None:
        return min(self.values, default=None)

    @property
    def mean(self) -> float | None:
        return mean(values) if (values := self.values) else None

    @property
    def imbalance(self) -> str:
        """Its median size."""
        size = median(abs(trial.result.mismatch) for trial in self.trials)
        return f"{size:.2g}" if size > self.trials[0].result.scale.tolerance else "0"

    @property
    def judged(self) -> tuple[str, str]:
        """One of KINDS, and the finding in words."""
        row, best, average = self.row, self.best, self.mean
        if row.best < self.optimum - self.allowance:
            return BELOW, f"Printed {self.shown(self.optimum - row.best)} below the optimum"
        if best is None or average is None:
            return DEARER, f"{DEARER}: none in balance"
        above = percent_above(best, row.best, 0) or 0.0
        if above > CLOSE_PERCENT:
            return DEARER, f"{DEARER}: {percent(above)} dearer"
        if row.mean and (on_average := percent_above(average, row.mean, 0) or 0.0) > CLOSE_PERCENT:
            return BEST_ONLY, f"{BEST_ONLY}: mean {percent(on_average)} dearer"
        return REPRODUCED, REPRODUCED + ", and bettered" * (above < -CLOSE_PERCENT)

    @property
    def kind(self) -> str:
        return self.judged[0]

    @property
    def finding(self) -> str:
        return self.judged[1]

    @property
    def imbalance_heading(self) -> str:
        return "Median breach" if self.row.function else "Median imbalance (MW)"

    def shown(self, value: float | None) -> str:
        if value is None:
            return "–"
        if not self.row.function:
            return fixed(value)
        return f"{value:.3g}" if abs(value) < 1e-3 else fixed(value, 5)


def verdicts(
    experiment: Experiment, done: Mapping[Repeat, Trial], proofs: Proofs
) -> list[Reproduction]:
    """Of every row that has trials on all the experiment's terms: its own, and then ours."""
    found, rounding = [], _printed(experiment, own=True).cost_rounding if experiment.claim else 0.0
    for k, row in enumerate(experiment.rows):
        groups = {
            own: [done[key] for key in sorted(done) if (key.row, key.own) == (k, own)]
            for own in experiment.terms
        }
        for own, trials in groups.items() if all(groups.values()) else ():
            if row.function:
                optimum, allowance = FUNCTIONS[row.function].least(experiment.penalty), 0.0
            else:
                optimum, allowance = proofs[own].cost, proofs[own].scale.tie + rounding * own
            found.append(Reproduction(experiment, row, own, trials, optimum, allowance))
    return found


def beside(found: Sequence[Reproduction]) -> Table:
    """A line for each printed row. Columns of means are left out where none is printed."""
    sides = {"its terms": [v for v in found if v.own], "ours": [v for v in found if not v.own]}
    sides = {name: side for name, side in sides.items() if side}
    own = sides["its terms"]
    columns = [
        ["Row", *(v.row.label for v in own)],
        *([f"On {name}", *(v.finding for v in side)] for name, side in sides.items()),
        ["Printed best", *(v.shown(v.row.best) for v in own)],
        *([f"Best, {name}", *(v.shown(v.best) for v in side)] for name, side in sides.items()),
    ]
    columns.insert(len(sides) + 3, [own[0].imbalance_heading, *(v.imbalance for v in own)])
    if any(v.row.mean for v in own):
        columns.append(["Printed mean", *(v.shown(v.row.mean) for v in own)])
        columns += [[f"Mean, {n}", *(v.shown(v.mean) for v in side)] for n, side in sides.items()]
    return [list(line) for line in zip(*columns, strict=True)]


def reasons(experiment: Experiment, proofs: Proofs) -> list[str]:
    """What the paper's terms are, the optimum on each, and what its printed dispatch shows."""
    said = [experiment.basis] * bool(experiment.basis)
    if not experiment.sample:
        function = FUNCTIONS[experiment.rows[0].function]
        least = fixed(function.least(experiment.penalty), 5)
        strictly = f", and {fixed(function.optimum, 5)} with its constraints met"
        return said + [f"The optimum is {least} on its terms{strictly}."] * bool(function.breach)
    own, ours = fixed(proofs[True].cost), fixed(proofs[False].cost)
    if experiment.penalty is not None:
        off = abs(proofs[True].dispatch[-1])
        said.append(
            f"It minimises the cost plus {number(experiment.penalty)} times the squared "
            f"imbalance, which at its least leaves {off:.2g} MW out of balance."
        )
    both = f"{ours} $/h" if own == ours else f"{own} $/h on its terms, and {ours} $/h on ours"
    said.append(f"The proven optimum is {both}.")
    if experiment.claim:
        its, on_ours = (_printed(experiment, own=side) for side in experiment.terms)
        differently = f" on its terms, and {_balance(on_ours)} on ours" * bool(experiment.b00_mw)
        said.append(f"Its printed dispatch is {_balance(its)}{differently}.")
        said += claims()[experiment.claim].findings(its, None)
    return said


def _printed(experiment: Experiment, *, own: bool) -> RoundedAudit:
    return check_rounded(experiment.case(own=own), claims()[experiment.claim].outputs.split())


def _balance(checked: RoundedAudit) -> str:
    mismatch = checked.audit.mismatch
    if abs(mismatch) <= checked.balance_tolerance:
        return "in balance to its digits"
    return f"{abs(mismatch):.3g} MW {'over' if mismatch > 0 else 'short'}"
