import pytest

from dashboard.exports.markup import to_latex
from dashboard.features.compare.papers_chart import against_printed
from dashboard.features.compare.papers_tables import summary_table, trial_rows
from dashboard.papers.experiments import experiments
from dashboard.papers.verdicts import reasons, verdicts
from tests.support.trials import repeated


def test_every_trial_carries_the_paper_its_figures_the_finding_and_the_optimum():
    experiment = experiments()["ashouri-six"]
    heading, *rows = trial_rows(verdicts(experiment, *repeated(experiment, 1)))
    own, ours = (dict(zip(heading, row, strict=True)) for row in rows)
    assert (own["paper"], own["printed best"]) == ("Ashouri and Hosseini 2013", 15444)
    assert (own["B00 (MW)"], ours["B00 (MW)"]) == (0.056, 0.56)
    assert (own["optimum"], ours["optimum"]) == pytest.approx((15443.08, 15449.90), abs=0.01)
    assert ours["finding"] == "Printed 5.90 below the optimum"


@pytest.mark.parametrize("name", ["prakash-three", "prakash-equality", "prakash-functions"])
def test_a_summary_and_a_chart_of_each_kind_of_experiment(name):
    experiment = experiments()[name]
    done, proofs = repeated(experiment, 1)
    found = verdicts(experiment, done, proofs)
    assert to_latex(summary_table(found), 4, reasons(experiment, proofs)).isascii()
    assert len({len(row) for row in trial_rows(found)}) == 1
    printed = against_printed([own for own in found if own.own])["data"][-1]
    assert printed["y"] == [row.best for row in experiment.rows]
