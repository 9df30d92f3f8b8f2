"""The papers' own experiments, with the figures that they print."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files

from edcore.algorithms import METHODS
from edcore.case.scale import Scale
from edcore.files.samples import sample
from edcore.method.parameters import Value
from edcore.method.result import Result
from edcore.report.dispatch_rows import Table
from edcore.report.gap import percent, percent_above
from edcore.run.settings import Setup
from edcore.text import fixed
from edcore.trials.statistics import Summary
from edcore.trials.study import Study

CLOSE_PERCENT = 0.01
"""Our best reproduces a printed one when it is no more than this far above it."""


@dataclass(frozen=True)
class Row:
    label: str
    algorithm: str
    best: float
    mean: float | None = None
    worst: float | None = None
    settings: Mapping[str, Value] = field(default_factory=dict)
    """Beyond the algorithm's preset."""

    def finding(self, ours: Summary, proof: Result | None) -> str:
        """Whether the printed best reproduces, by arithmetic alone."""
        if (
            proof
            and proof.lower_bound is not None
            and self.best < proof.lower_bound - proof.scale.tie
        ):
            return f"Printed best is {fixed(proof.lower_bound - self.best)} below the optimum"
        if ours.best is None:
            return (
                f"Not reproduced: none in balance (median {Scale().cost(ours.infeasible_cost)} at "
                f"{ours.imbalance:.2g} MW off)"
            )
        above = percent_above(ours.best, self.best, 0) or 0.0
        if above > CLOSE_PERCENT:
            return f"Not reproduced: best is {percent(above)} dearer"
        mean_above = percent_above(ours.mean, self.mean, 0) if ours.mean and self.mean else None
        if mean_above and mean_above > CLOSE_PERCENT:
            return f"Best reproduced; mean is {percent(mean_above)} dearer"
        return "Bettered" if above < -CLOSE_PERCENT else "Reproduced"


@dataclass(frozen=True)
class Experiment:
    id: str
    paper: str
    title: str
    sample: str
    rows: tuple[Row, ...]
    trials: int | None = None
    """None where the paper does not say."""

    def study(self, trials: int, *, own_handling: bool = True, seed: int = 1) -> Study:
        case = sample(self.sample)
        changes: dict[str, Value] = {"seed": seed} | (
            {} if own_handling else {"constraints": "auto"}
        )
        setups = {
            row.label: Setup.of(
                row.algorithm,
                **{**METHODS[row.algorithm].preset(len(case.units)), **row.settings, **changes},
            )
            for row in self.rows
        }
        return Study(case, setups, trials)

    def beside(self, summaries: list[Summary], proof: Result | None) -> Table:
        """The printed figures beside ours, in $/h."""
        rows = {row.label: row for row in self.rows}
        table = [
            [
                "Algorithm",
                "Handling",
                "Finding",
                "Printed best",
                "Our best",
                "Printed mean",
                "Our mean",
            ]
        ]
        for ours in summaries:
            row = rows[ours.label]
            costs = map(Scale().cost, (row.best, ours.best, row.mean, ours.mean))
            table.append([ours.label, ours.constraints, row.finding(ours, proof), *costs])
        return table


@cache
def experiments() -> dict[str, Experiment]:
    stored = json.loads(files("edcore.published").joinpath("experiments.json").read_bytes())
    return {
        entry["id"]: Experiment(**(entry | {"rows": tuple(Row(**row) for row in entry["rows"])}))
        for entry in stored
    }
