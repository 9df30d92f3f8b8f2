"""Repeat the papers' experiments: python -m tests.benchmarks.papers > docs/papers.md"""

import sys
from collections import Counter
from itertools import groupby

from dashboard.exports.markup import to_markdown
from edcore import load, solve
from edcore.published.experiments import CLOSE_PERCENT, experiments
from edcore.text import fixed
from edcore.trials import statistics
from edcore.trials.parallel import run_study

MOST_TRIALS = 20

INTRODUCTION = f"""# The papers' results beside ours

Written by `python -m tests.benchmarks.papers > docs/papers.md`. The Compare page sets up any of
these experiments in one click.

Each row uses the paper's population and iterations, once with the paper's own constraint handling
and once with `auto`. Seeds count up from 1. The number of trials is the paper's, up to
{MOST_TRIALS}, and {MOST_TRIALS} where it gives none. `valve` spends two evaluations on a candidate,
so the two rows share iterations, not evaluations. Costs are in $/h, of feasible trials only.

| Finding | Meaning |
| --- | --- |
| Reproduced | Our best, and our mean where one is printed, are at most {CLOSE_PERCENT}% dearer |
| Bettered | Our best is over {CLOSE_PERCENT}% cheaper |
| Not reproduced | Our best is dearer than that, or no trial balanced to 1e-6 MW |
| Below the optimum | No feasible dispatch of our copy of the data costs so little |

`penalty` and `feasibility` do not balance exactly, so their trials count as infeasible here
however close they come. Ashouri and Hosseini, and Rabii et al., name no constraint handling;
`repair` stands in for it.
"""


def measured(experiment, proof):
    trials = min(experiment.trials or MOST_TRIALS, MOST_TRIALS)
    tables = []
    for own_handling in (True, False):
        study = experiment.study(trials, own_handling=own_handling)
        groups = statistics.grouped(study.setups, run_study(study))
        heading, *rows = experiment.beside(
            [statistics.summarise(group, proof) for group in groups.values()], proof
        )
        tables.append(rows)
    own, auto = tables
    auto = [[label, f"auto ({handling})", *rest] for label, handling, *rest in auto]
    return trials, heading, own, auto


def kind(finding):
    kinds = {"below": "Below the optimum", "Not": "Not reproduced", "mean": "Best only"}
    return next((name for word, name in kinds.items() if word in finding), "Reproduced or bettered")


def main():
    sections, tally = [], []
    kinds = ["Reproduced or bettered", "Best only", "Not reproduced", "Below the optimum"]
    for paper, of_paper in groupby(experiments().values(), key=lambda e: e.paper):
        sections.append(f"## {paper}\n")
        counts = {"the paper's": Counter(), "auto": Counter()}
        for experiment in of_paper:
            print(experiment.id, file=sys.stderr)
            proof = solve(load(experiment.sample))
            trials, heading, own, auto = measured(experiment, proof)
            for count, rows in zip(counts.values(), (own, auto), strict=True):
                count.update(kind(row[2]) for row in rows)
            paired = [row for pair in zip(own, auto, strict=True) for row in pair]
            sections.append(
                f"### {experiment.title}\n\n`{experiment.sample}`, proven optimum "
                f"**{fixed(proof.cost)}**, {trials} trials.\n\n{to_markdown([heading, *paired], 3)}"
            )
        tally += [[paper, how, *(str(count[k]) for k in kinds)] for how, count in counts.items()]
    summary = to_markdown([["Paper", "Handling", *kinds], *tally], 2)
    print(
        INTRODUCTION,
        f"## How many printed results reproduce\n\n{summary}",
        *sections,
        sep="\n",
        end="",
    )


if __name__ == "__main__":
    main()
