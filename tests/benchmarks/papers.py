"""Repeat the papers' experiments: python -m tests.benchmarks.papers > docs/papers.md"""

import sys
from collections import Counter
from itertools import groupby
from textwrap import fill

from dashboard.exports.markup import to_markdown
from dashboard.papers.experiments import experiments, run_paper_trial
from dashboard.papers.verdicts import (
    CLOSE_PERCENT,
    REPRODUCTION_KINDS,
    explain_models,
    judge_reproductions,
    reproduction_table,
)
from edcore import solve
from edcore.trials.parallel import run_in_processes

MAX_TRIALS = 20

INTRODUCTION = """# The papers' results

We repeat each result that the five papers report, under two models. **The paper's model** is its
own objective, data and constraint handling. **Our model** is the sample case's data, a power
balance to 1e-6 MW, and automatic constraint handling. Each count below is under the paper's
model, followed in brackets by the count under ours.
"""
REASONS = f"""## Why they differ

- **The constant loss B00 is ambiguous.** The papers give it as 0.056 and as 0.0056, with and
  without a base. Our six-unit case takes 0.56 MW. The dispatches of Niknam et al., Ashouri and
  Hosseini, and Rabii et al. balance with a tenth of that, to within 0.07 MW. This alone puts
  their 6- and 15-unit results below our optimum. The result of Rabii et al. stays 0.02 $/h below
  it, which the rounding of its outputs explains.
- **A penalty function never quite balances.** Prakash and Sedani minimise the cost plus a penalty
  on the mismatch, so they are judged on that sum. Their test problems have only the paper's
  model.
- **Cagnina et al. do not say how they keep the balance.** We infer a slack unit from their
  40-unit dispatch. With it, we reproduce each of their results that is not below the optimum.
- **Two results are below the optimum under the paper's own model.** The 10-unit outputs of Niknam
  et al. cost more than is reported. By the loss formula, the 6-unit dispatch of Cagnina et al.
  does not meet the demand.
- **Every result that we do not reproduce has valve points and plain repair.** The papers leave
  some choices open, so the difference may lie in [our choices](algorithms.md). With repair to
  valve points, we reproduce all but one of them.

## Method

`python -m tests.benchmarks.papers > docs/papers.md` writes this page, and the Compare page
repeats any one experiment. Each row uses the paper's population and iterations, with seeds that
count up from 1. It has the paper's number of trials, up to {MAX_TRIALS}, or {MAX_TRIALS} if the
paper gives no number. So our best may be the best of more runs than a reported one. Repair to
valve points spends two evaluations on each candidate. Costs are in $/h, and the mismatch is the
median under the paper's model.

| Finding | Meaning |
| --- | --- |
| Reproduced | Our best, and our mean if one is reported, are at most {CLOSE_PERCENT}% higher |
| Best only | Our best is within that margin, but our mean is not |
| Not reproduced | Our best is higher than that |
| Reported below the optimum | It is lower by more than the rounding of its outputs explains |
"""


def repeat(experiment):
    """Return its number of trials, how each result fared, and sentences on the two models."""
    trials = min(experiment.trials or MAX_TRIALS, MAX_TRIALS)
    keys = experiment.trial_keys(trials)
    done = {keys[k]: trial for k, trial in run_in_processes(run_paper_trial, keys)}
    models = experiment.models if experiment.sample else ()
    proofs = {model: solve(experiment.objective_case(is_paper_model=model)) for model in models}
    return trials, judge_reproductions(experiment, done, proofs), explain_models(experiment, proofs)


def tally_row(name, count):
    cells = [str(count[True, kind]) for kind in REPRODUCTION_KINDS]
    total = sum(map(int, cells))
    if any(not is_paper_model for is_paper_model, _ in count):
        cells = [f"{count[True, kind]} ({count[False, kind]})" for kind in REPRODUCTION_KINDS]
    return [name, str(total), *cells]


def main():
    sections, tally = [], [["Paper", "Results", *REPRODUCTION_KINDS]]
    for paper, of_paper in groupby(experiments().values(), key=lambda e: e.paper):
        sections.append(f"## {paper}\n")
        counts, explained = {}, set()
        for experiment in of_paper:
            print(experiment.id, file=sys.stderr)
            trials, reproductions, sentences = repeat(experiment)
            name = paper if experiment.sample else f"{paper}, test problems"
            counts.setdefault(name, Counter()).update(
                (found.is_paper_model, found.kind) for found in reproductions
            )
            sentences = [s for s in sentences if s != experiment.basis or s not in explained]
            explained.add(experiment.basis)
            case = f" of `{experiment.sample}`" if experiment.sample else ""
            about = " ".join([f"We run {trials} trials{case}.", *sentences])
            table = to_markdown(reproduction_table(reproductions), 1 + len(experiment.models))
            text = fill(about.replace("$", r"\$"), 104)
            sections.append(f"### {experiment.title}\n\n{text}\n\n{table}")
        tally += [tally_row(name, count) for name, count in counts.items()]
    print(INTRODUCTION, to_markdown(tally), REASONS, *sections, sep="\n", end="")


if __name__ == "__main__":
    main()
