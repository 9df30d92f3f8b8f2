import csv
import io
import re
from functools import partial

from playwright.sync_api import expect

from edcore import load, solve


def finished(me):
    expect(me.button("Trials (CSV)")).to_be_visible(timeout=120_000)
    me.settle()
    return list(csv.DictReader(io.StringIO(me.download("Trials (CSV)").decode("utf-8-sig"))))


def test_a_first_study_is_there_on_arrival_until_any_input_dates_it(visit):
    me = visit("compare")
    me.sees("Differential evolution does better than Particle swarm")
    dated = me.page.get_by_text("Out of date")
    for change, undo in [
        (
            partial(me.select, "Constraint handling", "Move"),
            partial(me.select, "Constraint handling", "Share"),
        ),
        (partial(me.type, "Trials", 11), partial(me.type, "Trials", 10)),
        (partial(me.type, "Demand (MW)", 1900), partial(me.type, "Demand (MW)", 1800)),
    ]:
        change()
        expect(dated).to_be_visible()
        undo()
        expect(dated).to_have_count(0)


def test_algorithms_and_a_variant_are_compared_with_the_librarys_numbers(visit):
    me = visit('compare?v=2&case=forty&view.compare.entries=["napso"]&view.compare.trials=6')
    me.press("Add a variant")
    me.type("Social pull c2", 0)
    me.press("Add Particle swarm, c2 = 0")
    me.press("Run")
    expect(me.page.get_by_text("Out of date")).to_have_count(0)
    rows = finished(me)
    assert len(rows) == 12
    assert float(rows[2]["cost"]) == solve(load("forty"), "napso", seed=2, evaluations=20_000).cost
    me.sees("New adaptive particle swarm does better than Particle swarm, c2 = 0 by more than")
    assert len(me.trace("trials-gaps", "New adaptive particle swarm")["y"]) == 6
    me.choose("Convergence")
    assert me.trace("trials-bands", "Particle swarm, c2 = 0")["x"].count(20_000) == 2
    assert me.download("Summary (LaTeX)").startswith(b"\\begin{tabular}")
    assert me.download("Summary (Markdown)").startswith(b"| Algorithm |")


def test_a_cancelled_study_keeps_what_it_has(visit):
    me = visit("compare?v=2&case=forty&view.compare.trials=100")
    me.press("Run", settle=False)
    me.sees(re.compile(r"^([5-9]|\d\d+) of 500 trials"))
    me.press("Cancel")
    me.sees("then stopped")
    assert 5 <= len(finished(me)) < 500
    expect(me.button("Resume")).to_be_enabled()


def test_two_parameters_are_swept_as_a_heat_map(visit):
    me = visit(
        'compare?v=2&case=thirteen&view.compare.trials=1&view.compare.shared={"evaluations":1000}'
    )
    me.choose("Sweep")
    me.select("and", "Neighbourhood")
    me.press("Run")
    assert len(finished(me)) == 10
    heat = me.plot("trials-sweep").evaluate("plot => plot.data[0]")
    assert (heat["y"], len(heat["z"][1])) == (["global", "ring"], 5)


def test_a_papers_experiment_stands_beside_its_printed_figures(visit):
    me = visit("compare?v=2&view.compare.trials=2")
    me.choose("Papers")
    finished(me)
    me.select("Experiment", "Table 10")
    me.sees("Out of date")
    me.sees("Niknam et al. 2011, Table 4")
    me.press("Run")
    me.sees("Niknam et al. 2011, Table 10")
    findings = {(row["label"], row["terms"]): row["finding"] for row in finished(me)}
    assert findings["All three parts", "the paper's"] == "Reproduced"
    assert findings["All three parts", "ours"] == "Printed 6.13 below the optimum"
    me.sees("On its own terms: 4 reproduced. On ours: 4 printed below the optimum.")
    summary = me.download("Summary (Markdown)").decode()
    assert summary.startswith("Niknam et al. 2011, Table 10")
    assert "| Reproduced | 15,443.08 | 15,443.77 |" in summary


def test_a_first_releases_link_to_a_sweep_repeats_its_trials(visit):
    me = visit('compare?v=1&case=thirteen&view.compare.mode="Sweep"&view.compare.trials=1')
    assert "at_limit=keep" in finished(me)[0]["settings"]
    me.press("Its other settings (2 changed)")
    me.sees("At a limit")


def test_a_typed_dispatch_is_priced_and_checked(visit):
    me = visit("check")
    me.select("System", "3 units, smooth")
    me.type("Outputs in MW, for 3 units", "400, 300, 150")
    me.sees("6.11 $/h (0.075%) above the proven optimum")
    me.type("Outputs in MW, for 3 units", "610\n100\n100")
    me.sees("G1: 610 MW is above its maximum of 600 MW")
    me.sees("40 MW short of demand")


def test_a_claim_comes_into_balance_with_another_reading_of_b00(visit):
    me = visit("check")
    me.choose("From a paper")
    me.sees("0.5029 MW short")
    me.choose("0.056 MW")
    me.sees("Feasible.")
