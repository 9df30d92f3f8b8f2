from dataclasses import replace

import pytest

from edcore.published.experiments import experiments
from edcore.trials import statistics
from tests.support.trials import PROOF, trials


@pytest.mark.parametrize("experiment", experiments().values(), ids=experiments())
def test_every_experiment_can_be_set_up_either_way(experiment):
    own, auto = (experiment.study(2, own_handling=choice) for choice in (True, False))
    assert own.size == 2 * len(experiment.rows)
    assert "auto" not in {setup.options.constraints for setup in own.setups.values()}
    assert {setup.options.constraints for setup in auto.setups.values()} == {"auto"}


@pytest.mark.parametrize(
    ("printed", "ours", "finding"),
    [
        (99, [100], "Printed best is 1.00 below the optimum"),
        (101, [102.01], "Not reproduced: best is 1.00% dearer"),
        (101, [101], "Reproduced"),
        (101, [100], "Bettered"),
        (101, [], "Not reproduced: none in balance"),
    ],
)
def test_findings_on_a_printed_best(printed, ours, finding):
    row = replace(experiments()["rabii-six"].rows[0], best=printed)
    summary = statistics.summarise(trials("ica", *ours, infeasible=[1]), PROOF)
    assert row.finding(summary, PROOF).startswith(finding)
