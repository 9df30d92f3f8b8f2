import csv
import io
import re
from functools import partial

from dashboard.server.workers import POOL
from edcore import load, solve
from edcore.trials import KILLED


def trials(me):
    return list(csv.DictReader(io.StringIO(me.download("Trials (CSV)").decode("utf-8-sig"))))


def test_a_first_study_is_there_on_arrival_until_any_input_dates_it(visit):
    me = visit("compare")
    me.sees("Differential evolution does better than Particle swarm")
    for change, undo in [
        (
            partial(me.select, "Constraint handling", "Move"),
            partial(me.select, "Constraint handling", "Share"),
        ),
        (partial(me.type, "Trials", 11), partial(me.type, "Trials", 10)),
        (partial(me.type, "Demand (MW)", 1900), partial(me.type, "Demand (MW)", 1800)),
    ]:
        change().sees("Out of date")
        assert "Out of date" not in undo().text


def test_algorithms_and_a_variant_are_compared_with_the_librarys_numbers(visit):
    me = visit('compare?v=2&case=forty&view.compare.entries=["napso"]&view.compare.trials=6')
    me.press("Add a variant")
    me.type("Social pull c2", 0)
    me.press("Add Particle swarm, c2 = 0")
    assert "Out of date" not in me.press("Run").text
    rows = trials(me)
    assert len(rows) == 12
    assert float(rows[2]["cost"]) == solve(load("forty"), "napso", seed=2, evaluations=20_000).cost
    me.sees("New adaptive particle swarm does better than Particle swarm, c2 = 0 by more than")
    assert len(me.trace("trials-gaps", "New adaptive particle swarm")["y"]) == 6
    me.choose("Convergence")
    assert me.trace("trials-bands", "Particle swarm, c2 = 0")["x"].count(20_000) == 2
    assert me.download("Summary (LaTeX)").startswith(b"\\begin{tabular}")
    assert me.download("Summary (Markdown)").startswith(b"| Algorithm |")


def test_a_cancelled_study_keeps_what_it_has(visit_with_workers):
    me = visit_with_workers("compare?v=2&case=forty&view.compare.trials=100", wait=False)
    me.press("Run")
    while not re.search(r"(?m)^([5-9]|\d\d+) of 500 trials", me.text):
        me.await_news()
    me.waits = True
    me.press("Cancel").sees("then stopped")
    assert 5 <= len(trials(me)) < 500
    assert not me.button("Resume").disabled


def held_study(visit, monkeypatch, seed):
    """Two visitors at a study that began by itself, and has one trial done."""
    study = 'compare?v=2&case=six&view.compare.entries=["de"]&view.compare.trials=3'
    study += f'&view.compare.shared={{"evaluations":200,"seed":{seed}}}'
    held, at_once = [], POOL.submit

    def hold(batch):
        at_once(batch)
        if len(batch.calls) > 1 and not held:
            del batch.results[1], batch.results[2]
            batch.ended.clear()
            held.append(batch)

    monkeypatch.setattr(POOL, "submit", hold)
    return visit(study, wait=False), visit(study, wait=False), held[0]


def test_a_study_that_began_by_itself_is_cancelled_for_one_visitor_only(visit, monkeypatch):
    me, other, shared = held_study(visit, monkeypatch, seed=1)
    me.press("Cancel").sees("1 of 3 trials, then stopped")
    assert "waiter" not in me.browser.components
    assert not shared.ended.is_set()
    assert not other.draw().button("Cancel").disabled
    assert len(trials(me.press("Resume"))) == 3


def test_one_whose_worker_is_killed_can_be_resumed(visit, monkeypatch):
    me, _, shared = held_study(visit, monkeypatch, seed=2)
    shared.stop(KILLED)
    me.draw().sees("Resume runs the rest")
    assert len(trials(me.press("Resume"))) == 3


def test_two_parameters_are_swept_as_a_heat_map(visit):
    me = visit(
        'compare?v=2&case=thirteen&view.compare.trials=1&view.compare.shared={"evaluations":1000}'
    )
    me.choose("Sweep").select("and", "Neighbourhood").press("Run")
    assert len(trials(me)) == 10
    heat = me.figure("trials-sweep")["data"][0]
    assert (heat["y"], len(heat["z"][1])) == (["global", "ring"], 5)


def test_a_papers_experiment_stands_beside_its_printed_figures(visit):
    me = visit('compare?v=2&view.compare.trials=2&view.compare.mode="Papers"')
    assert trials(me)
    me.select("Experiment", "Table 10")
    me.sees("Out of date")
    me.sees("Niknam et al. 2011, Table 4")
    me.press("Run").sees("Niknam et al. 2011, Table 10")
    findings = {(row["label"], row["terms"]): row["finding"] for row in trials(me)}
    assert findings["All three parts", "the paper's"] == "Reproduced"
    assert findings["All three parts", "ours"] == "Printed 6.13 below the optimum"
    me.sees("On its own terms: 4 reproduced. On ours: 4 printed below the optimum.")
    summary = me.download("Summary (Markdown)").decode()
    assert summary.startswith("Niknam et al. 2011, Table 10")
    assert "| Reproduced | 15,443.08 | 15,443.77 |" in summary
    assert me.download("Summary (LaTeX)")
    me.choose("On ours").choose("Convergence")
    assert me.figure("trials-bands")["data"]
    assert me.choose("Rank tests").test.dataframe


def test_a_first_releases_link_to_a_sweep_repeats_its_trials(visit):
    me = visit('compare?v=1&case=thirteen&view.compare.mode="Sweep"&view.compare.trials=1')
    assert "at_limit=keep" in trials(me)[0]["settings"]
    me.press("Its other settings (2 changed)")
    assert me.widget("At a limit", "selectbox").value == "keep"
