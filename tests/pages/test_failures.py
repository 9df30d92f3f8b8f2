"""When a chart fails, a worker dies or time runs out, the page says so and offers a way on."""

import re
from collections import OrderedDict

import pytest

from dashboard.analysis import emissions
from dashboard.charts import failure, style
from dashboard.server import job_cache
from dashboard.server.recorders import RECORDER_POOL
from dashboard.server.workers import POOL
from edcore.scheduling.engine import outer_approximation
from edcore.trials import WORKER_KILLED_MESSAGE
from tests.support.app import work_at_once

WAITING = re.compile("Solving…|Finding the optimum|Proving the optimum|still being proven")


@pytest.fixture(autouse=True)
def nothing_worked_out_yet(monkeypatch):
    monkeypatch.setattr(job_cache, "_cache", OrderedDict())


def broken(*arguments, **settings):
    raise ZeroDivisionError


@pytest.mark.parametrize(
    ("address", "rest"),
    [
        ('system?v=2&case=six&view.system.section="losses"', "Optimum 15,449.90"),
        ("explore?v=2&case=six", "Drag the λ line"),
        ('explore?v=2&case=six&view.explore.view="dispatcher"', "Drag each dot"),
        ("day?v=2&case=commit-four", "74,004.64"),
        ('compare?v=2&view.compare.trials=1&view.compare.entries=["de"]', "Trials (CSV)"),
        ("check?v=2&case=six", "Type or paste"),
        ("learn", "Predict (1 of"),
    ],
)
def test_a_chart_that_fails_leaves_a_message_and_the_rest(
    visit, monkeypatch, caplog, address, rest
):
    monkeypatch.setattr(style, "figure", broken)
    user = visit(address, expects_failures=True)
    user.sees(failure.MESSAGE)
    user.sees(rest)
    assert "ZeroDivisionError" in caplog.text


def test_the_players_picture_and_a_reports_chart_fail_likewise(visit, monkeypatch):
    monkeypatch.setattr("dashboard.features.solve.results.lanes_picture", broken)
    monkeypatch.setattr("dashboard.features.solve.report.cost_curves", broken)
    user = visit("?v=2&case=six&algorithm=lambda")
    assert user.pictures()[0] == {"failure": failure.MESSAGE}
    report = user.saved("Report (HTML)").decode()
    assert (report.count(failure.MESSAGE), "The answer" in report) == (1, True)


@pytest.mark.parametrize(
    ("address", "then"),
    [
        ("day?v=2&case=commit-four", "proven optimal"),
        ("day?v=2&case=six", "proven optimal"),
        ("?v=2&case=six", "Optimum 15,449.90"),
        ("explore?v=2&case=six", "λ ="),
        ('explore?v=2&case=six&view.explore.view="dispatcher"', "above the proven optimum"),
        ('explore?v=2&case=three-smooth&view.explore.view="sweep"', "$/MWh"),
        ('explore?v=2&case=six&view.explore.view="landscape"', "PSO"),
        ('explore?v=2&case=emission-six&view.explore.view="emissions"', "Cheapest"),
        ('check?v=2&view.check.source="paper"', "15,4"),
        ("learn", "Predict (1 of"),
    ],
)
def test_after_a_worker_is_killed_nothing_claims_to_be_working(visit, monkeypatch, address, then):
    monkeypatch.setattr(POOL, "submit", lambda batch: batch.stop(WORKER_KILLED_MESSAGE))
    user = visit(address, expects_failures=True)
    assert user.text.count(WORKER_KILLED_MESSAGE) == 1
    assert not WAITING.search(user.text + str(user.browser.components))
    monkeypatch.setattr(POOL, "submit", work_at_once)
    user.expects_failures = False
    user.press("Try again").sees(then)


def test_a_set_of_exercises_is_finished_after_its_worker_is_killed(visit, monkeypatch):
    user = visit('learn?v=2&case=six&view.learn.section="exercises"', expects_failures=True)
    user.type("Variants", 2)
    monkeypatch.setattr(POOL, "submit", lambda batch: batch.stop(WORKER_KILLED_MESSAGE))
    user.press("Make the set").sees(WORKER_KILLED_MESSAGE)
    monkeypatch.setattr(POOL, "submit", work_at_once)
    user.press("Try again").sees("has 2 variants")


@pytest.mark.parametrize(
    "address", ['explore?v=2&view.explore.view="landscape"', 'learn?v=2&view.learn.lesson="swarms"']
)
def test_a_search_whose_recorder_is_killed_can_be_recorded_again(visit, monkeypatch, address):
    def killed(recording):
        recording.error = WORKER_KILLED_MESSAGE
        recording.ended.set()

    with monkeypatch.context() as patched:
        patched.setattr(RECORDER_POOL, "submit", killed)
        user = visit(address, expects_failures=True)
    user.sees(WORKER_KILLED_MESSAGE)
    assert WORKER_KILLED_MESSAGE not in user.press("Try again").text


@pytest.mark.parametrize(
    ("address", "first_limit", "then"),
    [
        ('explore?v=2&case=emission-six&view.explore.view="emissions"', 2, "Cheapest: 605.9984"),
        ("day?v=2&case=commit-four", 5, "74,004.64"),
    ],
)
def test_a_page_that_runs_out_of_time_offers_more(visit, monkeypatch, address, first_limit, then):
    real = outer_approximation.optimise

    def slow(day, deadline):
        if deadline - outer_approximation.perf_counter() <= first_limit:
            return outer_approximation.OptimisationResult(timed_out=True)
        return real(day, deadline)

    monkeypatch.setattr(outer_approximation, "optimise", slow)
    user = visit(address)
    assert "Allow more time" not in user.text
    (offer,) = [
        button.label for button in user.test.button if button.label.startswith("Keep trying")
    ]
    user.press(offer).sees(then)
    assert "Keep trying" not in user.text


def test_the_curve_of_emissions_is_drawn_without_the_points_that_ran_out_of_time(
    visit, monkeypatch
):
    real = emissions.schedule

    def slow_at_high_prices(case, **terms):
        if terms.get("emission_price", 0) > 20_000:
            raise emissions.TimeLimitError("", "")
        return real(case, **terms)

    monkeypatch.setattr(emissions, "schedule", slow_at_high_prices)
    view = 'view.explore.view="emissions"&view.explore.emissions="price"'
    user = visit(f"explore?v=2&case=emission-six&{view}")
    user.sees("At 0 $/t")
    user.sees("Keep trying for 20 s")
