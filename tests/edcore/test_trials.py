import json
from dataclasses import replace

import numpy as np
import pytest

from dashboard.analysis.convergence_band import convergence_band
from dashboard.analysis.parameter_sweep import spaced, swept
from dashboard.exports.markup import to_latex, to_markdown
from edcore import InputError, load, solve
from edcore.files.tabular import to_csv, unguarded
from edcore.published.experiments import experiments
from edcore.setup import Setup
from edcore.trials import statistics
from edcore.trials.study import Study, Trial, labelled

PROOF = replace(solve(load("three-smooth")), cost=100.0, lower_bound=100.0)
COMPARE = "compare fifteen --algorithms pso,gsa --trials 3 --evaluations 600 --json"


def trials(label, *costs, infeasible=()):
    made = [replace(PROOF, cost=cost) for cost in costs]
    made += [replace(PROOF, cost=cost, violations=("short",)) for cost in infeasible]
    return [Trial(label, result, np.empty((0, 2))) for result in made]


def verdict(**groups):
    return statistics.verdict(groups, statistics.contests(groups))


def test_a_summary_by_hand_leaves_out_infeasible_trials():
    summary = statistics.summarise(trials("a", 100.005, 102, 107.995, infeasible=[50]), PROOF)
    assert (summary.best, summary.median, summary.worst) == (100.005, 102, 107.995)
    assert (summary.mean, summary.deviation) == pytest.approx((103.3333, 4.1585), abs=1e-3)
    assert (summary.feasible_share, summary.optimal_share) == (0.75, 0.25)
    assert "25% of trials ended infeasible" in statistics.cautions([summary])[0]


def test_no_trial_is_called_optimal_without_a_proof():
    assert (
        statistics.summarise(trials("a", 100), replace(PROOF, proven=False)).optimal_share is None
    )


def test_holms_correction_by_hand():
    assert statistics.holm([0.04, 0.01, 0.03, 0.5]) == pytest.approx([0.09, 0.04, 0.09, 0.5])


def test_the_rank_test_by_hand():
    groups = {"a": trials("a", 6, 7, 8, 9, 10), "b": trials("b", 1, 2, 3, 4, 5)}
    (test,) = statistics.contests(groups)
    assert test == ("b", "a", pytest.approx(2 / 252))  # 1 of C(10, 5) orders, either way round


def test_the_verdict_claims_only_what_is_significant():
    assert verdict(
        a=trials("a", *range(1, 20, 2)),
        b=trials("b", *range(2, 21, 2)),
        c=trials("c", *range(30, 40)),
    ).startswith(
        "a does better than c by more than chance, but these trials do not show it better than b"
    )
    assert verdict(a=trials("a", 1, 2), b=trials("b", 3, 4)).startswith("These trials are too few")
    odd, even = trials("a", *range(1, 20, 2)), trials("b", *range(2, 21, 2))
    assert verdict(a=odd, b=even).startswith("No difference")


def test_rounding_noise_is_no_difference():
    a, b = (
        trials(k, *(100 + 1e-9 * (i + shift) for i in range(20)))
        for k, shift in [("a", 0), ("b", 50)]
    )
    assert verdict(a=a, b=b).startswith("Every trial ended at the same cost")


def test_cheap_infeasible_trials_rank_last():
    cheats = trials("a", infeasible=range(8))
    assert verdict(a=cheats, b=trials("b", *range(100, 108))).startswith("b does better than a")
    assert verdict(a=cheats, b=cheats).startswith("No trial ended feasible")


def test_the_band_starts_once_most_trials_are_feasible():
    curves = [[[10, np.inf], [20, 5 + k], [30, k]] for k in range(5)]
    band = convergence_band([Trial("a", PROOF, np.array(c)) for c in curves])
    assert band.tolist() == [[20, 6, 7, 8], [30, 1, 2, 3]]


def test_labels_name_only_what_differs():
    setups = [Setup.of("pso", c1=1, c2=3), Setup.of("pso", c2=3), Setup.of("de", cr=0.9)]
    assert list(labelled(setups)) == ["pso c1=1", "pso c1=2", "de"]
    mixed = [Setup.of("de"), Setup.of("ga"), Setup.of("pso", constraints="repair")]
    assert list(labelled(mixed)) == ["de", "ga", "pso constraints=repair"]
    with pytest.raises(InputError, match="listed twice"):
        labelled([Setup.of("de")] * 2)


def test_a_sweep_switches_on_what_its_parameter_needs():
    setups = swept(Setup.of("pso"), {"w": spaced(0.1, 0.3, 3, whole=False), "population": [5, 9]})
    assert list(setups)[:3] == ["w=0.1 population=5", "w=0.1 population=9", "w=0.2 population=5"]
    assert {setup.method.inertia for setup in setups.values()} == {"constant"}


def test_a_study_refuses_at_once_what_a_trial_would():
    with pytest.raises(InputError, match="can serve"):
        Study(load("six", demand=9), {"pso": Setup.of("pso")}, 3)
    with pytest.raises(InputError, match="from 1 to 10,000"):
        Study(load("six"), {"pso": Setup.of("pso")}, 10**9)


def dispatches(done):
    return [(run["label"], run["seed"], run["dispatch"]) for run in json.loads(done.out)["runs"]]


def test_any_number_of_workers_gives_the_numbers_of_a_single_run(edcore_command):
    alone = dispatches(edcore_command(*COMPARE.split(), "--jobs", 1))
    assert dispatches(edcore_command(*COMPARE.split(), "--jobs", 3)) == alone
    single = solve(load("fifteen"), "gsa", seed=3, evaluations=600)
    assert alone[-1] == ("gsa", 3, list(single.dispatch))


def test_a_dask_cluster_gives_the_same_numbers(edcore_command):
    from distributed import LocalCluster

    alone = dispatches(edcore_command(*COMPARE.split(), "--jobs", 1))
    with LocalCluster(host="127.0.0.1", n_workers=2, dashboard_address="127.0.0.1:0") as cluster:
        done = edcore_command(*COMPARE.split(), "--scheduler", cluster.scheduler_address)
        assert cluster.scheduler.n_tasks
    assert dispatches(done) == alone


def test_compare_prints_a_table_on_an_equal_budget(edcore_command):
    arguments = "compare three-valve --algorithms de,pso:c1=1,pso --trials 2 --jobs 1 --set cr=0.5"
    done = edcore_command(*arguments.split())
    assert done.status == 0
    assert done.out.count("20,000") == 3
    assert "pso c1=1" in done.out
    assert "proven optimum 8,234.07" in done.out


def test_compare_warns_of_unequal_budgets_and_refuses_stray_settings(edcore_command):
    arguments = [
        "compare",
        "six",
        "--algorithms",
        "pso,napso",
        "--trials",
        "1",
        "--jobs",
        "1",
        "--iterations",
        "5",
    ]
    assert "budgets are unequal" in edcore_command(*arguments).err
    assert edcore_command(*arguments, "--set", "cr=1").status == 2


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


def test_text_stays_text_in_every_table():
    assert to_csv([["=1+1", -1.5, "'=x"]]).decode("utf-8-sig") == "'=1+1,-1.5,''=x\r\n"
    assert [unguarded(text) for text in ("'=1+1", "''=x", "'tis")] == ["=1+1", "'=x", "'tis"]
    assert to_markdown([["a|b", "$/h"], ["<b>", "1"]]) == (
        "| a\\|b | \\$/h |\n| --- | ---: |\n| \\<b\\> | 1 |\n"
    )
    assert "w\\_end & 5\\% \\\\" in to_latex([["w_end", "5%"]])
