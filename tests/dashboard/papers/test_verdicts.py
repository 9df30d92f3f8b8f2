from dataclasses import replace

import pytest

from dashboard.papers.experiments import ReportedResult, experiments
from dashboard.papers.verdicts import Reproduction, beside, reasons, verdicts
from tests.support.trials import PROOF, repeated, trials


@pytest.mark.parametrize(
    ("printed", "ours", "finding"),
    [
        ([99], [100], "Printed 1.00 below the optimum"),
        ([99.995], [100], "Reproduced"),
        ([101], [102.01], "Not reproduced: 1.00% dearer"),
        ([101], [101], "Reproduced"),
        ([101, 102], [101, 107.08], "Best only: mean 2.00% dearer"),
        ([101], [100], "Reproduced, and bettered"),
        ([101], [], "Not reproduced: none in balance"),
    ],
)
def test_findings_on_printed_figures(printed, ours, finding):
    made = trials("ica", *ours, infeasible=[1])
    verdict = Reproduction(
        experiments()["rabii-six"], ReportedResult("ica", *printed), True, made, 100, 0.01
    )
    assert verdict.finding == finding


def test_an_imbalance_is_charged_on_a_penaltys_terms_and_forbidden_on_ours():
    short = replace(PROOF, cost=90, mismatch=-0.2, violations=("short",))
    own = Reproduction(experiments()["prakash-three"], ReportedResult("pso", 95), True, [], 0, 0)
    assert (own.value(short), replace(own, own=False).value(short)) == (pytest.approx(94), None)


def test_both_findings_stand_side_by_side_with_the_reason():
    experiment = experiments()["niknam-six"]
    done, proofs = repeated(experiment, 1)
    heading, first, *_ = beside(verdicts(experiment, done, proofs))
    assert dict(zip(heading[1:7], first[1:7], strict=True)) == {
        "On its terms": "Reproduced",
        "On ours": "Printed 6.13 below the optimum",
        "Printed best": "15,443.77",
        "Best, its terms": "15,443.08",
        "Median imbalance (MW)": "0",
        "Best, ours": "15,449.90",
    }
    assert "0.465 MW short on ours" in " ".join(reasons(experiment, proofs))


def test_a_row_waits_for_a_trial_on_both_sets_of_terms():
    experiment = experiments()["niknam-six"]
    done, proofs = repeated(experiment, 1)
    found = verdicts(experiment, dict(list(done.items())[:4]), proofs)
    assert [(v.row.algorithm, v.own) for v in found] == [("napso", True), ("napso", False)]
