"""Repeat the papers' experiments: python -m tests.benchmarks.papers > docs/papers.md"""

import sys
from collections import Counter
from itertools import groupby
from textwrap import fill

from dashboard.exports.markup import to_markdown
from dashboard.papers.experiments import experiments, run_repeat
from dashboard.papers.verdicts import CLOSE_PERCENT, KINDS, beside, reasons, verdicts
from edcore import solve
from edcore.trials.parallel import in_processes

MOST_TRIALS = 20

INTRODUCTION = """# The papers' results

Each printed result is repeated twice. **Its terms** are the paper's own objective, data and
handling of the balance. **Ours** are the sample's data, a balance to 1e-6 MW, and the handling
`auto`. A count on its terms is followed, in brackets, by that on ours.
"""
REASONS = f"""## The reasons

- **The constant loss.** B00 is printed as 0.056 and as 0.0056, with and without a base. The samples
  take 0.56 MW for six units. The dispatches of Niknam et al., Ashouri and Hosseini, and Rabii et
  al. balance with a tenth of that, to within 0.07 MW. This alone puts their 6- and 15-unit results
  below our optimum. That of Rabii et al. stays 0.02 below, which the rounding of its outputs
  explains.
- **A penalty never balances.** Prakash and Sedani minimise the cost plus a charge for imbalance, so
  they are judged on that sum. Their test problems have no terms but their own.
- **Cagnina et al. do not say how they balance.** A slack unit is our inference, from their 40-unit
  dispatch. With it, each of their results that is not below the optimum reproduces.
- **Two results are below the optimum on their own terms.** The 10-unit outputs of Niknam et al.
  cost more than is printed, and the 6-unit dispatch of Cagnina et al. is short by the loss formula.
- **What is not reproduced has valve points and plain repair.** The papers leave choices open, so
  the difference may lie in [ours](algorithms.md). With `valve`, all but one reproduce.

## Method

`python -m tests.benchmarks.papers > docs/papers.md` writes this page, and Compare repeats any
experiment. Each row uses the paper's population and iterations, with seeds counting up from 1, for
the paper's number of trials up to {MOST_TRIALS}, or {MOST_TRIALS} where it gives none. So our best
may be of more runs than a printed one. `valve` spends two evaluations on a candidate. Costs are in
$/h, and the imbalance is the median on the paper's terms.

| Finding | Meaning |
| --- | --- |
| Reproduced | Our best, and our mean where one is printed, are at most {CLOSE_PERCENT}% dearer |
| Best only | Our best is, but not our mean |
| Not reproduced | Our best is dearer than that |
| Printed below the optimum | By more than the rounding of its outputs explains |
"""


def measured(experiment):
    trials = min(experiment.trials or MOST_TRIALS, MOST_TRIALS)
    repeats = experiment.repeats(trials)
    done = {repeats[k]: trial for k, trial in in_processes(run_repeat, repeats)}
    terms = experiment.terms if experiment.sample else ()
    proofs = {own: solve(experiment.objective(own=own)) for own in terms}
    return trials, verdicts(experiment, done, proofs), reasons(experiment, proofs)


def main():
    sections, tally = [], [["Paper", "Results", *KINDS]]
    for paper, of_paper in groupby(experiments().values(), key=lambda e: e.paper):
        sections.append(f"## {paper}\n")
        counts, said = {}, set()
        for experiment in of_paper:
            print(experiment.id, file=sys.stderr)
            trials, found, why = measured(experiment)
            which = paper if experiment.sample else f"{paper}, test problems"
            counts.setdefault(which, Counter()).update((v.own, v.kind) for v in found)
            why = [line for line in why if line != experiment.basis or line not in said]
            said.add(experiment.basis)
            about = " ".join(
                [f"`{experiment.sample}`," * bool(experiment.sample), f"{trials} trials.", *why]
            )
            table = to_markdown(beside(found), 1 + len(experiment.terms))
            text = fill(about.strip().replace("$", r"\$"), 104)
            sections.append(f"### {experiment.title}\n\n{text}\n\n{table}")
        for which, count in counts.items():
            ours = any(not own for own, _ in count)
            cells = [f"{count[True, k]}" + f" ({count[False, k]})" * ours for k in KINDS]
            tally.append([which, str(sum(count[True, k] for k in KINDS)), *cells])
    print(INTRODUCTION, to_markdown(tally), REASONS, *sections, sep="\n", end="")


if __name__ == "__main__":
    main()
