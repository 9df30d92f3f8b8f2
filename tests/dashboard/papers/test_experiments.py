import pytest

from dashboard.papers.experiments import experiments
from dashboard.papers.verdicts import judge_reproductions
from edcore import solve
from tests.support.trials import repeated


@pytest.mark.parametrize("experiment", experiments().values(), ids=experiments())
def test_every_experiment_can_be_set_up_and_proven_under_each_model(experiment):
    assert len({row.label for row in experiment.rows}) == len(experiment.rows)
    assert len(experiment.trial_keys(2)) == 2 * len(experiment.rows) * len(experiment.models)
    for paper_model in experiment.models:
        handlings = {
            experiment.setup(row, is_paper_model=paper_model).options.constraints
            for row in experiment.rows
        }
        assert (handlings == {"auto"}) != paper_model
        assert (
            not experiment.sample
            or solve(experiment.objective_case(is_paper_model=paper_model)).proven
        )


@pytest.mark.parametrize(
    ("name", "paper_optimum", "our_optimum"),
    [
        ("niknam-six", 15443.08, 15449.90),
        ("niknam-fifteen", 32547.91, 32553.30),
        # G1 is marginal at 18.3 $/MWh, and a penalty of 100 gains λ²/400 on it.
        ("prakash-three", 8234.07 - 18.3**2 / 400, 8234.07),
    ],
)
def test_the_optimum_under_each_model(name, paper_optimum, our_optimum):
    optima = [
        solve(experiments()[name].objective_case(is_paper_model=paper_model)).cost
        for paper_model in (True, False)
    ]
    assert optima == pytest.approx([paper_optimum, our_optimum], abs=0.01)


@pytest.mark.parametrize(
    ("name", "trials"),
    [
        ("prakash-three", 20),
        ("prakash-functions", 3),
        ("cagnina-three-valve", 5),
        ("cagnina-fifteen", 2),
        ("niknam-six", 3),
        ("rabii-six", 1),
    ],
)
@pytest.mark.slow
def test_these_reproduce_under_the_papers_model(name, trials):
    reproductions = judge_reproductions(experiments()[name], *repeated(experiments()[name], trials))
    assert {verdict.kind for verdict in reproductions if verdict.is_paper_model} == {"Reproduced"}
