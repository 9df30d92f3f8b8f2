import csv
import io
import re
from functools import partial

from dashboard.server.workers import POOL
from edcore import load, solve
from edcore.trials import WORKER_KILLED_MESSAGE


def trials(user):
    return list(csv.DictReader(io.StringIO(user.download("Trials (CSV)").decode("utf-8-sig"))))


def test_a_first_study_is_there_on_arrival_until_any_input_dates_it(visit):
    user = visit("compare")
    user.sees("DE does better than PSO")
    for change, undo in [
        (
            partial(user.select, "Constraint handling", "Repair to valve points"),
            partial(user.select, "Constraint handling", "Repair"),
        ),
        (partial(user.type, "Trials", 11), partial(user.type, "Trials", 10)),
        (partial(user.type, "Demand (MW)", 1900), partial(user.type, "Demand (MW)", 1800)),
    ]:
        change().sees("Out of date")
        assert "Out of date" not in undo().text


def test_algorithms_and_a_variant_are_compared_with_the_librarys_numbers(visit):
    user = visit('compare?v=2&case=forty&view.compare.entries=["napso"]&view.compare.trials=6')
    user.press("Add a variant")
    user.type("Social c2", 0)
    user.press("Add PSO, c2 = 0")
    assert "Out of date" not in user.press("Run").text
    rows = trials(user)
    assert len(rows) == 12
    assert float(rows[2]["cost"]) == solve(load("forty"), "napso", seed=2, evaluations=20_000).cost
    user.sees("NAPSO does better than PSO, c2 = 0, and the difference is statistically")
    assert len(user.trace("trials-gaps", "NAPSO")["y"]) == 6
    user.choose("Convergence")
    assert user.trace("trials-bands", "PSO, c2 = 0")["x"].count(20_000) == 2
    assert user.download("Summary (LaTeX)").startswith(b"\\begin{tabular}")
    assert user.download("Summary (Markdown)").startswith(b"| Algorithm |")


def test_a_cancelled_study_keeps_what_it_has(visit_with_workers):
    user = visit_with_workers("compare?v=2&case=forty&view.compare.trials=100", wait=False)
    user.press("Run")
    while not re.search(r"(?m)^([5-9]|\d\d+) of 500 trials", user.text):
        user.await_results()
    user.waits = True
    user.press("Cancel").sees("then stopped")
    assert 5 <= len(trials(user)) < 500
    assert not user.button("Resume").disabled


def paused_study(visit, monkeypatch, seed):
    """Return two users and the automatic study that they share, paused after one trial."""
    study = 'compare?v=2&case=six&view.compare.entries=["de"]&view.compare.trials=3'
    study += f'&view.compare.shared={{"evaluations":200,"seed":{seed}}}'
    paused, submit = [], POOL.submit

    def pause(batch):
        submit(batch)
        if len(batch.calls) > 1 and not paused:
            del batch.results[1], batch.results[2]
            batch.ended.clear()
            paused.append(batch)

    monkeypatch.setattr(POOL, "submit", pause)
    return visit(study, wait=False), visit(study, wait=False), paused[0]


def test_a_study_that_began_by_itself_is_cancelled_for_one_user_only(visit, monkeypatch):
    user, other, shared = paused_study(visit, monkeypatch, seed=1)
    user.press("Cancel").sees("1 of 3 trials, then stopped")
    assert "poller" not in user.browser.components
    assert not shared.ended.is_set()
    assert not other.draw().button("Cancel").disabled
    assert len(trials(user.press("Resume"))) == 3


def test_one_whose_worker_is_killed_can_be_resumed(visit, monkeypatch):
    user, _, shared = paused_study(visit, monkeypatch, seed=2)
    shared.stop(WORKER_KILLED_MESSAGE)
    user.draw().sees("Resume runs the rest")
    assert len(trials(user.press("Resume"))) == 3


def test_two_parameters_are_swept_as_a_heat_map(visit):
    user = visit(
        'compare?v=2&case=thirteen&view.compare.trials=1&view.compare.shared={"evaluations":1000}'
    )
    user.choose("Sweep").select("and", "Neighbourhood").press("Run")
    assert len(trials(user)) == 10
    heat = user.figure("trials-sweep")["data"][0]
    assert (heat["y"], len(heat["z"][1])) == (["global", "ring"], 5)


def test_a_papers_experiment_stands_beside_its_reported_results(visit):
    user = visit('compare?v=2&view.compare.trials=2&view.compare.mode="Papers"')
    assert trials(user)
    user.select("Experiment", "Table 10")
    user.sees("Out of date")
    user.sees("Niknam et al. 2011, Table 4")
    user.press("Run").sees("Niknam et al. 2011, Table 10")
    findings = {(row["label"], row["model"]): row["finding"] for row in trials(user)}
    assert findings["All three parts", "the paper's"] == "Reproduced"
    assert findings["All three parts", "ours"] == "Reported 6.13 below the optimum"
    user.sees("With the paper's model: 4 reproduced. With our model: 4 reported below the optimum.")
    verdicts, costs = (list(table.value.columns) for table in user.test.dataframe)
    assert verdicts == ["Row", "The paper's model", "Our model", "Median mismatch (MW)"]
    assert (costs[:2], len(costs)) == (["Row", "Reported best"], 7)
    summary = user.download("Summary (Markdown)").decode()
    assert summary.startswith("Niknam et al. 2011, Table 10")
    assert "| Reproduced | 15,443.08 | 15,443.77 |" in summary
    assert user.download("Summary (LaTeX)")
    user.choose("Our model").choose("Convergence")
    assert user.figure("trials-bands")["data"]
    assert user.choose("Rank tests").test.dataframe


def test_a_first_releases_link_to_a_sweep_repeats_its_trials(visit):
    user = visit('compare?v=1&case=thirteen&view.compare.mode="Sweep"&view.compare.trials=1')
    assert "at_limit=keep" in trials(user)[0]["settings"]
    user.press("Other settings (2 changed)")
    assert user.widget("Boundary handling", "selectbox").value == "keep"
