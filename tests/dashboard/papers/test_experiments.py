import pytest

from dashboard.papers.experiments import experiments
from dashboard.papers.verdicts import verdicts
from edcore import solve
from tests.support.trials import repeated


@pytest.mark.parametrize("experiment", experiments().values(), ids=experiments())
def test_every_experiment_can_be_set_up_and_proven_on_each_of_its_terms(experiment):
    assert len({row.label for row in experiment.rows}) == len(experiment.rows)
    assert len(experiment.repeats(2)) == 2 * len(experiment.rows) * len(experiment.terms)
    for own in experiment.terms:
        handlings = {experiment.setup(row, own=own).options.constraints for row in experiment.rows}
        assert (handlings == {"auto"}) != own
        assert not experiment.sample or solve(experiment.objective(own=own)).proven


@pytest.mark.parametrize(
    ("name", "own", "ours"),
    [
        ("niknam-six", 15443.08, 15449.90),
        ("niknam-fifteen", 32547.91, 32553.30),
        # G1 is marginal at 18.3 $/MWh, and a penalty of 100 gains λ²/400 on it.
        ("prakash-three", 8234.07 - 18.3**2 / 400, 8234.07),
    ],
)
def test_the_optimum_on_each_set_of_terms(name, own, ours):
    optima = [solve(experiments()[name].objective(own=side)).cost for side in (True, False)]
    assert optima == pytest.approx([own, ours], abs=0.01)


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
def test_these_reproduce_on_their_own_terms(name, trials):
    found = verdicts(experiments()[name], *repeated(experiments()[name], trials))
    assert {verdict.kind for verdict in found if verdict.own} == {"Reproduced"}
