import pytest

from dashboard.exports.markup import to_latex
from dashboard.features.compare.papers_chart import reproduction_chart
from dashboard.features.compare.papers_tables import summary_table, trial_rows
from dashboard.papers.experiments import experiments
from dashboard.papers.verdicts import explain_models, judge_reproductions
from tests.support.trials import repeated


def test_every_trial_carries_the_paper_its_figures_the_finding_and_the_optimum():
    experiment = experiments()["ashouri-six"]
    heading, *rows = trial_rows(judge_reproductions(experiment, *repeated(experiment, 1)))
    paper_model, our_model = (dict(zip(heading, row, strict=True)) for row in rows)
    assert (paper_model["paper"], paper_model["reported best"]) == (
        "Ashouri and Hosseini 2013",
        15444,
    )
    assert (paper_model["B00 (MW)"], our_model["B00 (MW)"]) == (0.056, 0.56)
    assert (paper_model["optimum"], our_model["optimum"]) == pytest.approx(
        (15443.08, 15449.90), abs=0.01
    )
    assert our_model["finding"] == "Reported 5.90 below the optimum"


@pytest.mark.parametrize("name", ["prakash-three", "prakash-equality", "prakash-functions"])
def test_a_summary_and_a_chart_of_each_kind_of_experiment(name):
    experiment = experiments()[name]
    trials, proofs = repeated(experiment, 1)
    reproductions = judge_reproductions(experiment, trials, proofs)
    assert to_latex(summary_table(reproductions), 4, explain_models(experiment, proofs)).isascii()
    assert len({len(row) for row in trial_rows(reproductions)}) == 1
    reported = reproduction_chart([row for row in reproductions if row.is_paper_model])["data"][-1]
    assert reported["y"] == [row.best for row in experiment.rows]
