from dataclasses import replace

import pytest

from dashboard.papers.experiments import ReportedResult, experiments
from dashboard.papers.verdicts import (
    Reproduction,
    explain_models,
    judge_reproductions,
    reproduction_table,
)
from tests.support.trials import PROOF, repeated, trials


@pytest.mark.parametrize(
    ("reported", "costs", "finding"),
    [
        ([99], [100], "Reported 1.00 below the optimum"),
        ([99.995], [100], "Reproduced"),
        ([101], [102.01], "Not reproduced: 1.00% higher"),
        ([101], [101], "Reproduced"),
        ([101, 102], [101, 107.08], "Best only: mean 2.00% higher"),
        ([101], [100], "Reproduced, and improved"),
        ([101], [], "Not reproduced: no feasible trial"),
    ],
)
def test_findings_on_reported_figures(reported, costs, finding):
    our_trials = trials("ica", *costs, infeasible=[1])
    verdict = Reproduction(
        experiments()["rabii-six"], ReportedResult("ica", *reported), True, our_trials, 100, 0.01
    )
    assert verdict.finding == finding


def test_a_mismatch_is_penalised_under_the_papers_model_and_infeasible_under_ours():
    short = replace(PROOF, cost=90, mismatch=-0.2, violations=("short",))
    penalised = Reproduction(
        experiments()["prakash-three"], ReportedResult("pso", 95), True, [], 0, 0
    )
    assert (penalised.value(short), replace(penalised, is_paper_model=False).value(short)) == (
        pytest.approx(94),
        None,
    )


def test_both_findings_stand_side_by_side_with_the_reason():
    experiment = experiments()["niknam-six"]
    done, proofs = repeated(experiment, 1)
    heading, first, *_ = reproduction_table(judge_reproductions(experiment, done, proofs))
    assert dict(zip(heading[1:7], first[1:7], strict=True)) == {
        "The paper's model": "Reproduced",
        "Our model": "Reported 6.13 below the optimum",
        "Reported best": "15,443.77",
        "Best, paper's model": "15,443.08",
        "Median mismatch (MW)": "0",
        "Best, our model": "15,449.90",
    }
    assert "0.465 MW short under ours" in " ".join(explain_models(experiment, proofs))


def test_a_row_waits_for_a_trial_under_both_models():
    experiment = experiments()["niknam-six"]
    done, proofs = repeated(experiment, 1)
    reproductions = judge_reproductions(experiment, dict(list(done.items())[:4]), proofs)
    assert [(v.row.algorithm, v.is_paper_model) for v in reproductions] == [
        ("napso", True),
        ("napso", False),
    ]
